//! What a definition says, with every name resolved.

use crate::domain::laws::Rule;
use crate::math::{Bound, Comparison, Operator};
use crate::source::Span;

/// `value range(a, b) means a <= n <= b shown "[a, b]"`.
pub struct Form {
    pub name: String,
    pub parameters: Vec<String>,
    pub meaning: Condition,
    pub shown: Option<String>,
    pub span: Span,
}

/// `add(range(a, b), range(c, d)) = range(a + c, b + d) when …`.
pub struct Clause {
    pub rule: Rule,
    pub patterns: Vec<Pattern>,
    pub results: Vec<ValueTerm>,
    pub guard: Option<Condition>,
    pub span: Span,
}

pub enum Pattern {
    Any,
    Top,
    /// By the index of the form.
    Form(usize, Vec<Slot>),
    /// An end of the range that `alpha` is given.
    Number(Slot),
}

/// A pattern for a number.
pub enum Slot {
    Any,
    Number(Bound),
    /// A new name. The names of a clause are numbered in the order of their first mention.
    Bind,
    /// A name that was bound before, and must have the same value here.
    Same(usize),
}

/// A number: an integer, −∞ or +∞.
pub enum Term {
    Number(Bound),
    Parameter(usize),
    /// The integer `n` that a meaning speaks of.
    Member,
    Negate(Box<Term>),
    Binary(Operator, Box<Term>, Box<Term>),
    Call(Function, Vec<Term>),
    If(Box<Conditional<Term>>),
}

#[derive(Clone, Copy)]
pub enum Function {
    Min,
    Max,
    Abs,
    Gcd,
}

pub enum Condition {
    Constant(bool),
    Not(Box<Condition>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
    /// `a <= n < b`, with one comparison between each two terms.
    Chain(Vec<Term>, Vec<Comparison>),
    If(Box<Conditional<Condition>>),
}

pub enum ValueTerm {
    Bottom,
    Top,
    Form(usize, Vec<Term>),
    If(Box<Conditional<ValueTerm>>),
}

/// `if … then … else if … then … else …`.
pub struct Conditional<T> {
    pub cases: Vec<(Condition, T)>,
    pub otherwise: T,
}

impl Term {
    /// Whether it depends on `n`. The reader lets `n` stand only in sums, products and remainders.
    pub fn has_member(&self) -> bool {
        match self {
            Term::Member => true,
            Term::Negate(operand) => operand.has_member(),
            Term::Binary(_, left, right) => left.has_member() || right.has_member(),
            Term::Number(_) | Term::Parameter(_) | Term::Call(..) | Term::If(_) => false,
        }
    }

    /// Whether it is a remainder that depends on `n`.
    pub fn is_remainder(&self) -> bool {
        matches!(self, Term::Binary(Operator::Rem(_), dividend, _) if dividend.has_member())
    }
}
