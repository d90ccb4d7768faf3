//! What an analysis says of the program's checks.

mod invariants;
pub mod prove;
mod verdicts;

pub use invariants::Escape;
pub use verdicts::Verdict;
