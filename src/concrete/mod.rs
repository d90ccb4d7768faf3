//! The concrete semantics: real runs, with exact numbers. It defines what every domain approximates.
//!
//! The inputs of a run are its choices, in order: a number for `?` or a range; 0 or 1 for a truth value, and for a
//! rounding that may go down or up; a number for an unassigned variable, at its first read.

mod attempts;
mod climb;
mod code;
mod enumerate;
mod machine;
mod memory;
mod probe;
mod replay;
mod run;
mod sample;
mod search;
mod sweep;
#[cfg(test)]
mod tests;

pub use enumerate::Odometer;
pub use machine::{Machine, rounded_root};
pub use memory::Memory;
pub use replay::{Replayed, replay, run, run_with_arrays};
pub use run::{Choice, Driver, Ending};
pub use sample::ordinary;
pub use search::{Hints, search};
