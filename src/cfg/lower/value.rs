//! A lowered operand, with what the lowering knows of it.

use crate::cfg::{Expr, ExprKind};
use crate::math::{IntegerType, Interval};
use crate::source::Span;

#[derive(Clone)]
pub(super) struct Value {
    /// Unsigned `+ - *` commute with wrapping, so for an unsigned value this may only be congruent to the number
    /// meant. It is wrapped when it is used.
    pub expr: Expr,
    pub sort: Sort,
    /// Bounds on `expr` in any state, from the types of its variables. They spare most conversions their wrapping.
    pub range: Interval,
    /// A signed value needs no check for overflow.
    pub fits: bool,
    /// It reads a variable that may still take an input, so its place in the order of evaluation shows.
    pub unread: bool,
    /// The text that it is the value of.
    pub span: Span,
}

/// The type that an operation works in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    /// Whole literals among rational variables: exact, unless they meet an integer variable.
    Literal,
    /// No narrower than `int`.
    Integer(IntegerType),
    Real,
}

impl Sort {
    /// Of an operation on both.
    pub fn common(self, other: Sort) -> Sort {
        match (self, other) {
            (Sort::Real, _) | (_, Sort::Real) => Sort::Real,
            (Sort::Literal, sort) | (sort, Sort::Literal) => sort,
            (Sort::Integer(a), Sort::Integer(b)) => Sort::Integer(a.common(b)),
        }
    }

    pub fn signed(self) -> Option<IntegerType> {
        match self {
            Sort::Integer(ty) if ty.signed => Some(ty),
            _ => None,
        }
    }

    pub fn unsigned(self) -> Option<IntegerType> {
        match self {
            Sort::Integer(ty) if !ty.signed => Some(ty),
            _ => None,
        }
    }
}

impl Value {
    pub fn new(expr: Expr, sort: Sort, range: Interval) -> Value {
        Value { expr, sort, range, fits: true, unread: false, span: Span::default() }
    }

    /// The result of an operation on this one, before any check or wrapping.
    pub fn then(self, operation: impl FnOnce(Expr) -> Expr, range: Interval) -> Value {
        Value { expr: operation(self.expr), range, fits: false, ..self }
    }

    /// What its literals alone say of it.
    pub fn evident(&self) -> Interval {
        match self.expr.kind() {
            ExprKind::Const(value) => Interval::point(value.clone()),
            ExprKind::Choice(range) => range.clone(),
            _ => Interval::ALL,
        }
    }

    /// A literal, if it is computed from literals with no check.
    pub fn folded(self) -> Value {
        match self.range.single() {
            Some(value) if !self.expr.has_checks() && !self.expr.has_choices() && self.expr.vars().is_empty() => {
                Value { expr: Expr::constant(value.clone()), ..self }
            }
            _ => self,
        }
    }
}
