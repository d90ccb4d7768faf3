//! Errors and intervals (Cousot, *The calculational design of a generic abstract interpreter*):
//! γ(E, [a, b]) = E ∪ [a, b], where E ⊆ {Ωi, Ωa}, ordered part by part.

use std::rc::Rc;

use super::errors::Errors;
use super::intervals::Intervals;
use super::{Operand, ShowValue, Unary, ValueDomain, lift, result_type};
use crate::domain::{Domain, Setup};
use crate::math::{Interval, Operator, Rational, Type};
use crate::solver::Lattice;

pub fn build(setup: &Rc<Setup>) -> Domain {
    lift(ErrorIntervals(Intervals::new(setup)), setup)
}

struct ErrorIntervals(Intervals);

#[derive(Clone, PartialEq)]
struct Value {
    errors: Errors,
    numbers: Interval,
}

impl Lattice for ErrorIntervals {
    type Element = Value;

    fn bottom(&self) -> Value {
        Value { errors: Errors::NONE, numbers: Interval::EMPTY }
    }

    fn top(&self) -> Value {
        Value { errors: Errors::BOTH, numbers: Interval::ALL }
    }

    fn leq(&self, a: &Value, b: &Value) -> bool {
        a.errors.is_within(b.errors) && a.numbers.is_within(&b.numbers)
    }

    fn join(&self, a: &Value, b: &Value) -> Value {
        Value { errors: a.errors.union(b.errors), numbers: a.numbers.hull(&b.numbers) }
    }

    fn meet(&self, a: &Value, b: &Value) -> Value {
        Value { errors: a.errors.intersect(b.errors), numbers: a.numbers.intersect(&b.numbers) }
    }

    fn widen(&self, old: &Value, new: &Value) -> Value {
        Value { errors: new.errors, numbers: self.0.widen(&old.numbers, &new.numbers) }
    }

    fn narrow(&self, old: &Value, new: &Value) -> Value {
        Value { errors: new.errors, numbers: self.0.narrow(&old.numbers, &new.numbers) }
    }
}

impl ValueDomain for ErrorIntervals {
    fn alpha(&self, range: &Interval, ty: Type) -> Value {
        Value { errors: Errors::NONE, numbers: range.of_type(ty) }
    }

    fn bounds(&self, value: &Value, _: Type) -> Interval {
        value.numbers.clone()
    }

    fn restrict(&self, value: &Value, range: &Interval, ty: Type) -> Value {
        Value { errors: value.errors, numbers: value.numbers.intersect(range).of_type(ty) }
    }

    fn unary(&self, operator: Unary, a: Operand<Value>) -> Value {
        let fails = operator == Unary::Sqrt && a.value.numbers.lo().sign().is_lt();
        Value { errors: a.value.errors.failing_if(fails), numbers: operator.apply(&a.value.numbers) }
    }

    /// Operands are evaluated from the left, and the first error is the result.
    fn binary(&self, operator: Operator, a: Operand<Value>, b: Operand<Value>) -> Value {
        let (left, right) = (&a.value.numbers, &b.value.numbers);
        let fails = matches!(operator, Operator::Div(_) | Operator::Rem(_)) && right.contains(&Rational::ZERO);
        let later = if left.is_empty() { Errors::NONE } else { b.value.errors.failing_if(fails) };
        let numbers = left.apply(operator, right, (a.ty(), b.ty())).of_type(result_type(operator, a.ty(), b.ty()));
        Value { errors: a.value.errors.union(later), numbers }
    }

    fn unassigned(&self) -> Option<Value> {
        Some(Value { errors: Errors::UNASSIGNED, numbers: Interval::EMPTY })
    }

    fn failure(&self) -> Value {
        Value { errors: Errors::FAILED, numbers: Interval::EMPTY }
    }
}

impl ShowValue for ErrorIntervals {
    fn show(&self, value: &Value) -> String {
        let errors = match value.errors {
            Errors::NONE => return value.numbers.to_string(),
            Errors::UNASSIGNED => "{Ωi}",
            Errors::FAILED => "{Ωa}",
            Errors::BOTH => "{Ωi, Ωa}",
        };
        if value.numbers.is_empty() { errors.to_owned() } else { format!("{} ∪ {errors}", value.numbers) }
    }

    fn fact(&self, name: &str, value: &Value) -> String {
        if value.errors == Errors::NONE {
            self.0.fact(name, &value.numbers)
        } else {
            format!("{name} ∈ {}", self.show(value))
        }
    }
}
