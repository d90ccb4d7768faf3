//! Expressions used as conditions.

use super::value::Value;
use super::{Builder, NODE_SIZE};
use crate::ast::{self, Connective, ExprKind};
use crate::cfg::Cond;
use crate::cfg::pure::connected;
use crate::math::Comparison;
use crate::source::{Diagnostic, Outcome};

impl<'a> Builder<'a> {
    /// Emits the effects that surely happen; the condition holds the others.
    pub(super) fn test(&mut self, expr: &'a ast::Expr) -> Outcome<Cond> {
        self.spend(NODE_SIZE)?;
        match &expr.kind {
            ExprKind::Bool(truth) => Ok(Cond::Bool(*truth)),
            ExprKind::Number(number) => Ok(Cond::Bool(!number.is_zero())),
            ExprKind::Any | ExprKind::AnyBool | ExprKind::AnyOf(_) => Ok(Cond::Random),
            ExprKind::Not(inner) => self.test(inner).map(|inner| Cond::Not(Box::new(inner))),
            ExprKind::Logic(connective, operands) => self.connective(*connective, operands),
            ExprKind::Compare(first, links) => self.chain(first, links),
            ExprKind::Sequence(parts) => self.all_but_last(parts).and_then(|last| self.test(last)),
            _ => self.value(expr).map(|value| self.is_nonzero(value)),
        }
    }

    fn connective(&mut self, connective: Connective, operands: &'a [ast::Expr]) -> Outcome<Cond> {
        let is_strict = matches!(connective, Connective::StrictAnd | Connective::StrictOr);
        let mut conds = Vec::with_capacity(operands.len());
        for operand in operands {
            let (actions, cond) = self.conditionally(|builder| builder.test(operand))?;
            let cond = Cond::after(actions, cond);
            if is_strict && cond.has_actions() {
                let (written, lazy) = if connective == Connective::StrictAnd { ("&", "and") } else { ("|", "or") };
                let message = format!(
                    "both sides of `{written}` are tested on one state, so neither may have a side effect \
                     or need a step of its own: write `{lazy}`"
                );
                return Err(Diagnostic::at(operand.span, message));
            }
            conds.push(cond);
        }
        Ok(connected(connective, conds))
    }

    /// `a ⋈ b ⋈ c` is `a ⋈ b and b ⋈ c`, where the second `b` repeats no check and no choice.
    fn chain(&mut self, first: &'a ast::Expr, links: &'a [(Comparison, ast::Expr)]) -> Outcome<Cond> {
        let quotients_before = self.integer_quotients;
        let mut left = self.value(first)?;
        let mut conds = Vec::with_capacity(links.len());
        for (index, (comparison, right)) in links.iter().enumerate() {
            let link = |builder: &mut Self| {
                builder.holding(left, |builder| match builder.value(right)? {
                    right if right.expr.has_choices() && index + 1 < links.len() => {
                        builder.copied(right.clone(), right.expr.ty())
                    }
                    right => Ok(right),
                })
            };
            let (actions, (before, after)) =
                if index == 0 { (Vec::new(), link(self)?) } else { self.conditionally(link)? };
            if self.integer_quotients > quotients_before && before.expr.ty() != after.expr.ty() {
                let message = "a quotient of two integers drops its fraction before it is compared with a real: \
                    write it as in `0.5 * a`, or make an operand `real`";
                self.warn(before.span.to(after.span), message);
            }
            left = Value { expr: after.expr.unchecked(), unread: false, ..after.clone() };
            conds.push(Cond::after(actions, self.comparison(before, *comparison, after)));
        }
        Ok(Cond::all(conds))
    }
}
