//! What follows from what: decision procedures for formulas over integers and rationals.
//!
//! Each file builds on the one before it. `simplex` solves linear constraints in the rationals, `integers` adds whole
//! numbers and congruences, `cases` adds ∨ and ¬, and `entailment` compares two sets of states. `elimination` is
//! Fourier–Motzkin, for callers that want a cheap one-sided answer or the projection itself.

mod cases;
pub mod elimination;
mod entailment;
mod integers;
pub mod simplex;
#[cfg(test)]
mod tests;
mod work;

pub use cases::satisfy;
pub use entailment::{Inclusion, Judge};
pub use simplex::Valuation;
pub use work::{Undecided, Work};
