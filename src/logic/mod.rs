//! What follows from what: decision procedures for formulas over integers and rationals.
//!
//! Each file builds on the one before it. `simplex` solves linear constraints in the rationals, `integers` adds whole
//! numbers and congruences, `cases` adds ∨ and ¬, and `entailment` compares two sets of states. `terms` names
//! products and quotients, and `polynomials` reasons about them. `elimination` is Fourier–Motzkin, for callers that want a cheap one-sided
//! answer or the projection itself.

mod cases;
pub mod elimination;
mod entailment;
mod integers;
mod polynomials;
pub mod simplex;
mod substitution;
mod terms;
#[cfg(test)]
mod tests;
mod work;

pub use cases::{satisfy, variables_of};
pub use entailment::{Inclusion, Judge};
pub use simplex::Valuation;
pub use terms::{Terms, compare, multiple_of, sign};
pub use work::{Undecided, Work};
