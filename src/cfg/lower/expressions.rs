//! Expressions used as numbers, or only for their effects.

use super::value::Value;
use super::{Builder, NODE_SIZE};
use crate::ast::{self, DeclaredType, ExprKind};
use crate::cfg::{Action, CheckKind, Expr, Requirement};
use crate::math::{Comparison, Var};
use crate::options::Uninitialized;
use crate::source::{Outcome, Span};

impl<'a> Builder<'a> {
    pub(super) fn value(&mut self, expr: &'a ast::Expr) -> Outcome<Value> {
        self.spend(NODE_SIZE)?;
        let value = self.value_of_kind(expr)?;
        Ok(Value { span: expr.span, ..value })
    }

    fn value_of_kind(&mut self, expr: &'a ast::Expr) -> Outcome<Value> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Number(number) => Ok(self.leaf(Expr::constant(number.clone()))),
            ExprKind::Bool(truth) => Ok(self.leaf(Expr::constant(i64::from(*truth)))),
            ExprKind::Variable(name) => self.resolve(name, span).map(|var| self.read(var, span)),
            ExprKind::Any => Ok(self.any(&self.default_type())),
            ExprKind::AnyBool => Ok(self.any(&DeclaredType::Bool)),
            ExprKind::AnyOf(declared) => Ok(self.any(declared)),
            ExprKind::Between(lo, hi) => self.between(lo, hi, &self.default_type(), span),
            ExprKind::Convert(to, operand) => self.value_for(to, operand, span),
            ExprKind::Negate(operand) => self.value(operand).map(|value| self.negation(value, span)),
            ExprKind::Complement(operand) => self.value(operand).map(|value| self.complement(value)),
            ExprKind::Abs(operand) => self.absolute(operand, span),
            ExprKind::Min(operands) => self.extremum(operands, Comparison::Le, span),
            ExprKind::Max(operands) => self.extremum(operands, Comparison::Ge, span),
            ExprKind::Cast(rounding, operand) => self.value(operand).map(|value| self.rounded(value, *rounding, span)),
            ExprKind::Sqrt(rounding, operand) => {
                self.value(operand).map(|value| self.square_root(value, *rounding, span))
            }
            ExprKind::Arithmetic(operation, rounding, left, right) => {
                let left = self.value(left)?;
                let (left, right) = self.holding(left, |builder| builder.value(right))?;
                self.arithmetic((*operation, *rounding), left, right, span)
            }
            ExprKind::RightFirst(operation, left, right) => {
                let right = self.value(right)?;
                let right = self.reusable(right)?;
                let left = self.value(left)?;
                self.arithmetic((*operation, None), left, right, span)
            }
            ExprKind::Compare(..) | ExprKind::Not(_) | ExprKind::Logic(..) => {
                self.test(expr).and_then(|cond| self.truth_value(cond, span))
            }
            ExprKind::Conditional(parts) => self.conditional(parts, span),
            ExprKind::Assign(name, value) => self.assign(name, value).map(|var| self.assigned(var)),
            ExprKind::Increment { variable, by, yields_old } => {
                self.resolve(&variable.text, variable.span).and_then(|var| self.increment(var, *by, *yields_old, span))
            }
            ExprKind::Call(call) => self.call_for_value(call),
            ExprKind::Element(element) => self.element(element),
            ExprKind::Store(store) => self.store_element(store, span),
            ExprKind::Length(name) => self.length(name),
            ExprKind::Array(_) => unreachable!("it is only the value of a declaration"),
            ExprKind::Sequence(parts) => self.all_but_last(parts).and_then(|last| self.value(last)),
        }
    }

    /// Lowers an expression whose value is not used.
    pub(super) fn discard(&mut self, expr: &'a ast::Expr) -> Outcome<()> {
        match &expr.kind {
            ExprKind::Assign(..) | ExprKind::Element(_) | ExprKind::Store(_) => self.value(expr).map(drop),
            ExprKind::Increment { variable, by, .. } => {
                let var = self.resolve(&variable.text, variable.span)?;
                self.increment(var, *by, false, expr.span).map(drop)
            }
            ExprKind::Call(call) => self.call_for_effects(call),
            ExprKind::Sequence(parts) => self.discard_all(parts),
            ExprKind::Compare(..) | ExprKind::Not(_) | ExprKind::Logic(..) => {
                let cond = self.test(expr)?;
                self.emit(Action::If(cond, Vec::new(), Vec::new()))
            }
            ExprKind::Conditional(parts) => {
                let cond = self.test(&parts[0])?;
                let (yes, ()) = self.conditionally(|builder| builder.discard(&parts[1]))?;
                let (no, ()) = self.conditionally(|builder| builder.discard(&parts[2]))?;
                self.emit(Action::If(cond, yes, no))
            }
            _ => self.value(expr).and_then(|value| self.emit(Action::Evaluate(value.expr))),
        }
    }

    pub(super) fn discard_all(&mut self, exprs: &'a [ast::Expr]) -> Outcome<()> {
        for expr in exprs {
            self.discard(expr)?;
        }
        Ok(())
    }

    /// Runs what stands before the last comma, and gives what follows it.
    pub(super) fn all_but_last(&mut self, parts: &'a [ast::Expr]) -> Outcome<&'a ast::Expr> {
        let (last, others) = parts.split_last().expect("a comma has operands");
        self.discard_all(others)?;
        Ok(last)
    }

    pub(super) fn assign(&mut self, name: &'a ast::Name, value: &'a ast::Expr) -> Outcome<Var> {
        let var = self.resolve(&name.text, name.span)?;
        self.assign_to(var, value)?;
        Ok(var)
    }

    pub(super) fn assign_to(&mut self, var: Var, value: &'a ast::Expr) -> Outcome<()> {
        if let ExprKind::Array(array) = &value.kind {
            return self.create_array(var, array, value.span);
        }
        if let ExprKind::Call(call) = &value.kind {
            return self.call_into(&[var], call);
        }
        let value = self.value_for(&self.declared(var), value, value.span)?;
        self.emit(Action::Assign(var, value.expr))
    }

    /// The value as a variable of this type would hold it. A choice on its own takes that type.
    pub(super) fn value_for(&mut self, to: &DeclaredType, expr: &'a ast::Expr, span: Span) -> Outcome<Value> {
        let quotients_before = self.integer_quotients;
        let value = match &expr.kind {
            ExprKind::Any => return Ok(Value { span: expr.span, ..self.any(to) }),
            ExprKind::Between(lo, hi) => self.between(lo, hi, to, expr.span)?,
            _ => self.value(expr)?,
        };
        if *to == DeclaredType::Real && self.integer_quotients > quotients_before {
            let message = "this divides two integers, so the fraction is dropped before a real gets it: \
                write it as in `0.5 * a`, or make an operand `real`";
            self.warn(expr.span, message);
        }
        self.convert(value, to, span)
    }

    /// A variable that has just been assigned.
    pub(super) fn assigned(&self, var: Var) -> Value {
        self.of_type(self.expr_of(var), &self.declared(var))
    }

    pub(super) fn read(&mut self, var: Var, span: Span) -> Value {
        let value = Value { span, ..self.assigned(var) };
        match self.semantics.uninitialized {
            _ if self.starts_assigned(var) => value,
            Uninitialized::Zero => value,
            Uninitialized::Any => Value { unread: true, ..value },
            Uninitialized::Error => {
                let check = self.check(CheckKind::Uninitialized, span);
                Value { expr: value.expr.require(Requirement::Initialized, check), ..value }
            }
        }
    }
}
