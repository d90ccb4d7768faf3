//! Values that a run chooses: any value of a type, or one of a range.

use super::Builder;
use super::value::Value;
use crate::ast::{self, DeclaredType, End, ExprKind};
use crate::cfg::{Action, Cond, Expr};
use crate::math::{Bound, Comparison, Interval, Rational, Type};
use crate::source::{Outcome, Span};

impl<'a> Builder<'a> {
    pub(super) fn any(&self, declared: &DeclaredType) -> Value {
        let ty = if *declared == DeclaredType::Real { Type::Real } else { Type::Int };
        self.of_type(Expr::choice(&self.range_of(declared), ty), declared)
    }

    /// An infinite end stops at the end of the type. An end that an interval cannot express becomes an assumption.
    pub(super) fn between(
        &mut self,
        lo: &'a ast::Limit,
        hi: &'a ast::Limit,
        to: &DeclaredType,
        span: Span,
    ) -> Outcome<Value> {
        let (ty, whole) = match to {
            DeclaredType::Real => (Type::Real, Interval::ALL),
            _ => (Type::Int, self.range_of(&DeclaredType::Int)),
        };
        let mut comparisons = Vec::new();
        let lo = match lo {
            Some(end) => self.end(end, Comparison::Ge, ty, &mut comparisons)?.unwrap_or(Bound::NegInf),
            None => whole.lo().clone(),
        };
        let hi = match hi {
            Some(end) => self.end(end, Comparison::Le, ty, &mut comparisons)?.unwrap_or(Bound::PosInf),
            None => whole.hi().clone(),
        };
        let range = Interval::new(lo, hi).of_type(ty);
        if range.is_empty() {
            self.warn(span, "this range holds no value, so every run ends here: write its lower end first");
        }
        let choice = Value { span, ..self.leaf(Expr::choice(&range, ty)) };
        if comparisons.is_empty() {
            return Ok(choice);
        }
        let chosen = self.copied(choice, ty)?;
        let ends = self.held.split_off(self.held.len() - comparisons.len());
        let within = |(end, comparison): (Value, _)| Cond::Compare(chosen.expr.clone(), comparison, end.expr);
        self.emit(Action::Assume(Cond::all(ends.into_iter().zip(comparisons).map(within).collect())))?;
        Ok(chosen)
    }

    /// The bound that a literal end gives. Any other end is held, and `comparisons` notes how a member compares to it.
    fn end(
        &mut self,
        end: &'a End,
        closed: Comparison,
        ty: Type,
        comparisons: &mut Vec<Comparison>,
    ) -> Outcome<Option<Bound>> {
        let is_lower = closed == Comparison::Ge;
        if let ExprKind::Number(number) = &end.value.kind {
            if !end.is_open {
                return Ok(Some(number.clone().into()));
            } else if ty == Type::Int {
                let inside = if is_lower { number.floor() + Rational::ONE } else { number.ceil() - Rational::ONE };
                return Ok(Some(inside.into()));
            }
        }
        let value = self.value(&end.value)?;
        self.held.push(self.wrapped(value));
        let open = if is_lower { Comparison::Gt } else { Comparison::Lt };
        comparisons.push(if end.is_open { open } else { closed });
        Ok(None)
    }
}
