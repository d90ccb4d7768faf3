//! The types of numbers.

/// `Int` promises a whole number; `Real` promises nothing. The greater of two types holds both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Type {
    Int,
    Real,
}
