//! The exact semantics, as domains: nothing is lost, so iteration need not end.

pub mod predicates;
mod span;
pub mod states;
#[cfg(test)]
mod tests;
