//! Errors and intervals (Cousot, *The calculational design of a generic abstract interpreter*):
//! γ(E, [a, b]) = E ∪ [a, b], where E ⊆ {Ωi, Ωa}, ordered part by part.

use std::rc::Rc;

use super::intervals::Intervals;
use super::sign_lattice::{Atoms, ERRORS, FAILED, UNASSIGNED};
use super::{Operand, Unary, ValueDomain, lift, result_type};
use crate::domain::{Domain, Setup};
use crate::math::{Interval, Operator, Rational, Type};
use crate::solver::Lattice;

pub fn build(setup: &Rc<Setup>) -> Domain {
    lift(ErrorIntervals(Intervals::new(setup)), setup)
}

struct ErrorIntervals(Intervals);

#[derive(Clone, PartialEq)]
struct Value {
    errors: Atoms,
    numbers: Interval,
}

impl Lattice for ErrorIntervals {
    type Element = Value;

    fn bottom(&self) -> Value {
        Value { errors: 0, numbers: Interval::EMPTY }
    }

    fn top(&self) -> Value {
        Value { errors: ERRORS, numbers: Interval::ALL }
    }

    fn leq(&self, a: &Value, b: &Value) -> bool {
        a.errors & b.errors == a.errors && a.numbers.is_within(&b.numbers)
    }

    fn join(&self, a: &Value, b: &Value) -> Value {
        Value { errors: a.errors | b.errors, numbers: a.numbers.hull(&b.numbers) }
    }

    fn meet(&self, a: &Value, b: &Value) -> Value {
        Value { errors: a.errors & b.errors, numbers: a.numbers.intersect(&b.numbers) }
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
        Value { errors: 0, numbers: range.of_type(ty) }
    }

    fn bounds(&self, value: &Value, _: Type) -> Interval {
        value.numbers.clone()
    }

    fn show(&self, value: &Value) -> String {
        let errors = match value.errors {
            0 => return value.numbers.to_string(),
            UNASSIGNED => "{Ωi}",
            FAILED => "{Ωa}",
            _ => "{Ωi, Ωa}",
        };
        if value.numbers.is_empty() { errors.to_owned() } else { format!("{} ∪ {errors}", value.numbers) }
    }

    fn fact(&self, name: &str, value: &Value) -> String {
        if value.errors == 0 { self.0.fact(name, &value.numbers) } else { format!("{name} ∈ {}", self.show(value)) }
    }

    fn restrict(&self, value: &Value, range: &Interval, ty: Type) -> Value {
        Value { errors: value.errors, numbers: value.numbers.intersect(range).of_type(ty) }
    }

    fn unary(&self, operator: Unary, a: Operand<Value>) -> Value {
        let fails = operator == Unary::Sqrt && a.value.numbers.lo().sign().is_lt();
        Value { errors: a.value.errors | if fails { FAILED } else { 0 }, numbers: operator.apply(&a.value.numbers) }
    }

    /// Operands are evaluated from the left, and the first error is the result.
    fn binary(&self, operator: Operator, a: Operand<Value>, b: Operand<Value>) -> Value {
        let (left, right) = (&a.value.numbers, &b.value.numbers);
        let fails = matches!(operator, Operator::Div(_) | Operator::Rem(_)) && right.contains(&Rational::ZERO);
        let later = if left.is_empty() { 0 } else { b.value.errors | if fails { FAILED } else { 0 } };
        let numbers = left.apply(operator, right, (a.ty(), b.ty())).of_type(result_type(operator, a.ty(), b.ty()));
        Value { errors: a.value.errors | later, numbers }
    }

    fn unassigned(&self) -> Option<Value> {
        Some(Value { errors: UNASSIGNED, numbers: Interval::EMPTY })
    }

    fn failure(&self) -> Value {
        Value { errors: FAILED, numbers: Interval::EMPTY }
    }
}
