//! What an analysis says of the program's checks.

mod blame;
mod exhaustion;
mod flaws;
mod invariants;
mod ladder;
#[cfg(test)]
mod proof_tests;
pub mod prove;
mod verdicts;

pub use blame::{Blame, Cause};
pub use invariants::{Candidate, Counterexample, Finding, InvariantStatus};
pub use verdicts::Verdict;
