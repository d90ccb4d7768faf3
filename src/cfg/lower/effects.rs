//! Effects inside expressions, from left to right.
//!
//! An effect becomes an action that runs ahead of the expression. Operands to its left are *held* meanwhile: their
//! checks and choices run first, and one that the action would change is rewritten, or else copied to a temporary.

use std::mem::{replace, take};

use super::Builder;
use super::value::Value;
use crate::ast::{Arithmetic, DeclaredType};
use crate::cfg::{Action, Expr, ExprKind, Piece};
use crate::math::{Operator, Rational, Type, Var};
use crate::source::{Outcome, Span};

impl Builder<'_> {
    /// Lowers code that may not run, and gives its actions apart.
    pub(super) fn conditionally<T>(
        &mut self,
        lower: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<(Vec<Action>, T)> {
        let (actions, held) = (take(&mut self.actions), take(&mut self.held));
        let lowered = lower(self)?;
        self.held = held;
        Ok((replace(&mut self.actions, actions), lowered))
    }

    /// Lowers what comes after `value`, and gives `value` as it is to be read from then on.
    pub(super) fn holding<T>(
        &mut self,
        value: Value,
        lower: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<(Value, T)> {
        self.held.push(value);
        let lowered = lower(self)?;
        Ok((self.release(), lowered))
    }

    pub(super) fn release(&mut self) -> Value {
        self.held.pop().expect("a value is released after it is held")
    }

    pub(super) fn emit(&mut self, action: Action) -> Outcome<()> {
        if !self.held.is_empty() {
            let (mut targets, mut calls, mut size) = (Vec::new(), false, 0);
            action.walk(&mut |piece| {
                size += 1;
                if let Piece::Action(action) = piece {
                    targets.extend_from_slice(action.targets());
                    calls |= matches!(action, Action::Call(_));
                }
            });
            self.spend(size)?;
            targets.sort();
            self.evaluate_held(|builder, var| {
                targets.binary_search(&var).is_ok() || (calls && builder.is_global(var))
            })?;
        }
        self.actions.push(action);
        Ok(())
    }

    /// Runs the reads, checks and choices of the held values, and copies those that read a variable about to change.
    pub(super) fn evaluate_held(&mut self, changes: impl Fn(&Self, Var) -> bool) -> Outcome<()> {
        for index in 0..self.held.len() {
            let Value { expr, unread, span, .. } = self.held[index].clone();
            let (mut disturbed, mut size) = (expr.has_choices(), 0);
            expr.walk(&mut |node| {
                size += 1;
                disturbed |= matches!(node.kind(), ExprKind::Var(var) if changes(self, *var));
            });
            self.spend(4 * size)?;
            if disturbed {
                let copy = self.temporary(expr.ty(), span);
                self.held[index].expr = self.expr_of(copy);
                self.actions.push(Action::Assign(copy, expr));
            } else if unread || expr.has_checks() {
                self.held[index].expr = expr.unchecked();
                self.actions.push(Action::Evaluate(expr));
            }
            self.held[index].unread = false;
        }
        Ok(())
    }

    /// The value, read from a temporary of this type.
    pub(super) fn copied(&mut self, value: Value, ty: Type) -> Outcome<Value> {
        let copy = self.temporary(ty, value.span);
        self.emit(Action::Assign(copy, value.expr))?;
        Ok(Value { expr: self.expr_of(copy), unread: false, ..value })
    }

    pub(super) fn store(&mut self, var: Var, value: Value, span: Span) -> Outcome<()> {
        let value = self.convert(value, &self.declared(var), span)?;
        self.emit(Action::Assign(var, value.expr))
    }

    /// Adds `by` to a variable. Where that can be undone, its old value is `var − by`, and nothing is copied.
    pub(super) fn increment(&mut self, var: Var, by: i64, yields_old: bool, span: Span) -> Outcome<Value> {
        let old = self.read(var, span);
        let step = |builder: &mut Self, old: Value| {
            let operation = if by < 0 { Arithmetic::Sub } else { Arithmetic::Add };
            let new = builder.arithmetic((operation, None), old, builder.leaf(Expr::constant(by.abs())), span)?;
            builder.store(var, new, span)
        };
        let new = self.assigned(var);
        let can_be_undone = match self.declared(var) {
            DeclaredType::Bool => false,
            DeclaredType::Integer(ty) => !self.wraps(ty),
            _ => true,
        };
        if !can_be_undone {
            let old = if yields_old { self.copied(old, Type::Int)? } else { old };
            step(self, old.clone())?;
            return Ok(if yields_old { old } else { new });
        }
        let back = Rational::from(-by);
        self.evaluate_held(|_, _| false)?;
        let mut held = take(&mut self.held);
        step(self, old)?;
        for value in &mut held {
            value.expr = shifted(&value.expr, var, &back);
        }
        self.held = held;
        Ok(if yields_old { Value { expr: shifted(&new.expr, var, &back), ..new } } else { new })
    }
}

/// With `var + by` in place of `var`. Offsets add up, so that repeated increments do not deepen the tree.
fn shifted(expr: &Expr, var: Var, by: &Rational) -> Expr {
    let is_var = |expr: &Expr| *expr.kind() == ExprKind::Var(var);
    let (base, offset) = match expr.kind() {
        _ if is_var(expr) => (expr, by.clone()),
        ExprKind::Binary(operator @ (Operator::Add | Operator::Sub), base, offset) if is_var(base) => {
            match offset.literal().and_then(|offset| operator.apply(by, offset)) {
                Some(offset) => (base, offset),
                None => return expr.map_operands(|operand| shifted(operand, var, by)),
            }
        }
        _ => return expr.map_operands(|operand| shifted(operand, var, by)),
    };
    let operator = if offset.is_negative() { Operator::Sub } else { Operator::Add };
    if offset.is_zero() { base.clone() } else { Expr::binary(operator, base.clone(), Expr::constant(offset.abs())) }
}
