//! Values that a test selects: `c ? a : b`, `abs`, `min`, `max`, and a condition as 0 or 1.
//! Each becomes a branch that assigns a temporary.

use super::Builder;
use super::value::{Sort, Value};
use crate::ast;
use crate::cfg::{Action, Cond, Expr};
use crate::math::Comparison;
use crate::source::{Outcome, Span};

/// A value, after the actions that it needs.
type Arm = (Vec<Action>, Value);

impl<'a> Builder<'a> {
    fn select(&mut self, cond: Cond, (mut if_so, yes): Arm, (mut if_not, no): Arm, span: Span) -> Outcome<Value> {
        let (yes, no) = self.balance(yes, no);
        let chosen = self.temporary(yes.expr.ty().max(no.expr.ty()), span);
        if_so.push(Action::Assign(chosen, yes.expr));
        if_not.push(Action::Assign(chosen, no.expr));
        self.emit(Action::If(cond, if_so, if_not))?;
        let range = yes.range.hull(&no.range);
        Ok(Value { fits: yes.fits && no.fits, span, ..Value::new(self.expr_of(chosen), yes.sort, range) })
    }

    /// 1 if the condition holds, else 0.
    pub(super) fn truth_value(&mut self, cond: Cond, span: Span) -> Outcome<Value> {
        let int = Sort::Integer(self.int());
        let [yes, no] = [1, 0].map(|number| (Vec::new(), Value { sort: int, ..self.leaf(Expr::constant(number)) }));
        self.select(cond, yes, no, span)
    }

    pub(super) fn conditional(&mut self, [cond, yes, no]: &'a [ast::Expr; 3], span: Span) -> Outcome<Value> {
        let cond = self.test(cond)?;
        let yes = self.conditionally(|builder| builder.value(yes))?;
        let no = self.conditionally(|builder| builder.value(no))?;
        self.select(cond, yes, no, span)
    }

    /// Runs the value's checks and choices now, so that it can be used twice.
    pub(super) fn reusable(&mut self, value: Value) -> Outcome<Value> {
        let (value, ()) = self.holding(value, |builder| builder.evaluate_held(|_, _| false))?;
        Ok(value)
    }

    pub(super) fn absolute(&mut self, operand: &'a ast::Expr, span: Span) -> Outcome<Value> {
        let value = self.value(operand)?;
        let value = self.reusable(value)?;
        let is_natural = self.comparison(value.clone(), Comparison::Ge, self.leaf(Expr::constant(0)));
        let opposite = self.negation(value.clone(), span);
        self.select(is_natural, (Vec::new(), value), (Vec::new(), opposite), span)
    }

    /// The operand that stands so to all the others.
    pub(super) fn extremum(&mut self, operands: &'a [ast::Expr], wins: Comparison, span: Span) -> Outcome<Value> {
        let mut best = self.value(&operands[0])?;
        for operand in &operands[1..] {
            let (so_far, next) = self.holding(best, |builder| {
                let next = builder.value(operand)?;
                builder.reusable(next)
            })?;
            let stays = self.comparison(so_far.clone(), wins, next.clone());
            best = self.select(stays, (Vec::new(), so_far), (Vec::new(), next), span)?;
        }
        Ok(best)
    }
}
