//! Types under the options, and the conversions between them: what wraps, and what is checked.

use super::Builder;
use super::value::{Sort, Value};
use crate::ast::DeclaredType;
use crate::cfg::{CheckId, CheckKind, Cond, Expr, Requirement};
use crate::math::{Comparison, IntegerType, Interval, Type};
use crate::source::{Outcome, Span};

impl Builder<'_> {
    pub(super) fn int(&self) -> IntegerType {
        IntegerType { bits: self.semantics.int_bits(), signed: true }
    }

    pub(super) fn sort_of(&self, declared: &DeclaredType) -> Sort {
        match declared {
            DeclaredType::Integer(ty) => Sort::Integer(ty.promoted(self.int())),
            DeclaredType::Real => Sort::Real,
            _ => Sort::Integer(self.int()),
        }
    }

    /// Whether storing the result of its own arithmetic in this type may wrap.
    pub(super) fn wraps(&self, ty: IntegerType) -> bool {
        !ty.signed || ty.bits < self.int().bits
    }

    pub(super) fn range_of(&self, declared: &DeclaredType) -> Interval {
        match declared {
            DeclaredType::Integer(ty) if self.wraps(*ty) || self.semantics.width.is_some() => ty.range(),
            DeclaredType::Int if self.semantics.width.is_some() => self.int().range(),
            DeclaredType::Integer(_) | DeclaredType::Int | DeclaredType::Real => Interval::ALL,
            DeclaredType::Bool => Interval::new(0, 1),
            DeclaredType::Range(range) => range.of_type(Type::Int).intersect(&self.range_of(&DeclaredType::Int)),
        }
    }

    /// An expression that can have any value of this type.
    pub(super) fn of_type(&self, expr: Expr, declared: &DeclaredType) -> Value {
        Value::new(expr, self.sort_of(declared), self.range_of(declared))
    }

    /// A literal or a choice.
    pub(super) fn leaf(&self, expr: Expr) -> Value {
        let sort = match expr.ty() {
            Type::Real => Sort::Real,
            Type::Int if expr.literal().is_some() && self.default_type() == DeclaredType::Real => Sort::Literal,
            Type::Int => Sort::Integer(self.int()),
        };
        let range = expr.bounds(&|_| Interval::ALL);
        Value { fits: range.is_within(&self.range_of(&DeclaredType::Int)), ..Value::new(expr, sort, range) }
    }

    /// With a new check.
    pub(super) fn require(&mut self, value: Value, requirement: Requirement, kind: CheckKind, span: Span) -> Value {
        let check = self.check(kind, span);
        required(value, requirement, check)
    }

    /// With the overflow check that a signed integer needs.
    pub(super) fn confined(&mut self, value: Value, span: Span) -> Value {
        match value.sort.signed() {
            Some(ty) if !value.fits && self.semantics.width.is_some() => {
                Value { fits: true, ..self.require(value, Requirement::Within(ty.range()), CheckKind::Overflow, span) }
            }
            _ => value,
        }
    }

    /// The number that the value stands for.
    pub(super) fn wrapped(&self, value: Value) -> Value {
        match value.sort.unsigned() {
            Some(ty) => wrap(value, ty),
            None => value,
        }
    }

    /// Both in the sort of an operation on them.
    pub(super) fn balance(&self, left: Value, right: Value) -> (Value, Value) {
        let sort = left.sort.common(right.sort);
        (self.with_sort(left, sort), self.with_sort(right, sort))
    }

    pub(super) fn with_sort(&self, value: Value, sort: Sort) -> Value {
        let converted = match (value.sort, sort) {
            (from, to) if from == to => value,
            (Sort::Literal, _) => value,
            (Sort::Integer(from), Sort::Integer(to)) => self.cast(value, from, to),
            _ => Value { fits: false, ..self.wrapped(value) },
        };
        Value { sort, ..converted }
    }

    /// A value of an unsigned type `to` is not wrapped yet.
    fn cast(&self, value: Value, from: IntegerType, to: IntegerType) -> Value {
        let is_inside = value.expr.literal().is_some_and(|literal| to.range().contains(literal));
        if from == to {
            value
        } else if from.bits < to.bits {
            Value { fits: value.fits || !from.signed || is_inside, ..self.wrapped(value) }
        } else if to.signed {
            Value { fits: true, ..wrap(value, to) }
        } else {
            value
        }
    }

    pub(super) fn comparison(&self, left: Value, comparison: Comparison, right: Value) -> Cond {
        let (left, right) = self.balance(left, right);
        Cond::Compare(self.wrapped(left).expr, comparison, self.wrapped(right).expr)
    }

    pub(super) fn is_nonzero(&self, value: Value) -> Cond {
        Cond::Compare(self.wrapped(value).expr, Comparison::Ne, Expr::constant(0))
    }

    /// The value as a variable of this type would hold it.
    pub(super) fn convert(&mut self, mut value: Value, to: &DeclaredType, span: Span) -> Outcome<Value> {
        if value.expr.ty() == Type::Real && !matches!(to, DeclaredType::Real | DeclaredType::Bool) {
            value = self.require(value, Requirement::Integral, CheckKind::Fraction, span);
        }
        let sort = self.sort_of(to);
        Ok(match (to, value.sort) {
            (DeclaredType::Real, _) => self.with_sort(value, sort),
            (DeclaredType::Bool, _) if value.expr.ty() == Type::Int && value.range.is_within(&self.range_of(to)) => {
                Value { sort, fits: true, ..value }
            }
            (DeclaredType::Bool, _) => self.truth_value(self.is_nonzero(value), span)?,
            (DeclaredType::Range(_), _) => {
                let value = Value { fits: true, ..self.with_sort(value, sort) };
                self.require(value, Requirement::Within(self.range_of(to)), CheckKind::Overflow, span)
            }
            (DeclaredType::Integer(ty), Sort::Integer(from)) if self.wraps(*ty) => {
                Value { sort, fits: true, ..wrap(self.cast(value, from, *ty), *ty) }
            }
            (DeclaredType::Int | DeclaredType::Integer(_), _) => {
                let literal = value.expr.literal().cloned();
                let converted = self.with_sort(value, sort);
                if let (Some(before), Some(after)) = (literal, converted.expr.literal())
                    && before != *after
                {
                    self.warn(span, &format!("{before} does not fit in this type, and wraps to {after}"));
                }
                self.confined(converted, span)
            }
        })
    }
}

pub(super) fn required(value: Value, requirement: Requirement, check: CheckId) -> Value {
    let range = match &requirement {
        Requirement::Within(range) => value.range.intersect(range),
        _ => value.range,
    };
    Value { expr: value.expr.require(requirement, check), range, ..value }
}

/// Into the range of the type, if it may lie outside.
fn wrap(value: Value, ty: IntegerType) -> Value {
    if value.range.is_within(&ty.range()) {
        return value;
    }
    let range = value.range.after_steps(&ty.wrapping_steps());
    Value { expr: value.expr.wrap(ty), range, ..value }.folded()
}
