//! Expressions used as numbers, or only for their effects.

use super::machine::{Sort, Value};
use super::{Builder, NODE_SIZE};
use crate::ast::{self, DeclaredType, ExprKind};
use crate::cfg::{Action, CheckKind, Cond, Expr, Requirement};
use crate::math::{Bound, Comparison, Interval, Type, Var};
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
            ExprKind::Cast(rounding, operand) => self.value(operand).map(|value| self.rounded(value, *rounding, span)),
            ExprKind::Sqrt(rounding, operand) => {
                self.value(operand).map(|value| self.square_root(value, *rounding, span))
            }
            ExprKind::Arithmetic(operation, rounding, left, right) => {
                let left = self.value(left)?;
                let (left, right) = self.holding(left, |builder| builder.value(right))?;
                Ok(self.arithmetic((*operation, *rounding), left, right, span))
            }
            ExprKind::RightFirst(operation, left, right) => {
                let right = self.value(right)?;
                let (right, ()) = self.holding(right, |builder| builder.settle(|_, _| false))?;
                let left = self.value(left)?;
                Ok(self.arithmetic((*operation, None), left, right, span))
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
            ExprKind::Sequence(parts) => self.all_but_last(parts).and_then(|last| self.value(last)),
        }
    }

    /// Lowers an expression whose value is not used.
    pub(super) fn discard(&mut self, expr: &'a ast::Expr) -> Outcome<()> {
        match &expr.kind {
            ExprKind::Assign(..) | ExprKind::Increment { .. } => self.value(expr).map(drop),
            ExprKind::Call(call) => self.call_for_effects(call),
            ExprKind::Sequence(parts) => parts.iter().try_for_each(|part| self.discard(part)),
            ExprKind::Compare(..) | ExprKind::Not(_) | ExprKind::Logic(..) => {
                let cond = self.test(expr)?;
                self.emit(Action::If(cond, Vec::new(), Vec::new()))
            }
            ExprKind::Conditional(parts) => {
                let cond = self.test(&parts[0])?;
                let (yes, ()) = self.apart(|builder| builder.discard(&parts[1]))?;
                let (no, ()) = self.apart(|builder| builder.discard(&parts[2]))?;
                self.emit(Action::If(cond, yes, no))
            }
            _ => self.value(expr).and_then(|value| self.emit(Action::Evaluate(value.expr))),
        }
    }

    /// Runs what stands before the last comma, and gives what follows it.
    pub(super) fn all_but_last(&mut self, parts: &'a [ast::Expr]) -> Outcome<&'a ast::Expr> {
        let (last, others) = parts.split_last().expect("a comma has operands");
        others.iter().try_for_each(|part| self.discard(part)).map(|()| last)
    }

    pub(super) fn assign(&mut self, name: &'a ast::Name, value: &'a ast::Expr) -> Outcome<Var> {
        let var = self.resolve(&name.text, name.span)?;
        self.assign_to(var, value).map(|()| var)
    }

    pub(super) fn assign_to(&mut self, var: Var, value: &'a ast::Expr) -> Outcome<()> {
        if let ExprKind::Call(call) = &value.kind {
            return self.call_into(&[var], call);
        }
        let value = self.value_for(&self.declared(var), value, value.span)?;
        self.emit(Action::Assign(var, value.expr))
    }

    /// The value as a variable of this type would hold it. A choice on its own takes that type.
    pub(super) fn value_for(&mut self, to: &DeclaredType, expr: &'a ast::Expr, span: Span) -> Outcome<Value> {
        let value = match &expr.kind {
            ExprKind::Any => return Ok(Value { span: expr.span, ..self.any(to) }),
            ExprKind::Between(lo, hi) => self.between(lo, hi, to, expr.span)?,
            _ => self.value(expr)?,
        };
        self.convert(value, to, span)
    }

    /// A variable that has just been assigned.
    pub(super) fn assigned(&self, var: Var) -> Value {
        Value::new(self.expr_of(var), Sort::of(&self.declared(var)))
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

    fn any(&self, declared: &DeclaredType) -> Value {
        let ty = if *declared == DeclaredType::Real { Type::Real } else { Type::Int };
        Value::new(Expr::choice(&self.range_of(declared), ty), Sort::of(declared))
    }

    /// An infinite end stops at the end of the type. Ends that are not literals become an assumption.
    fn between(&mut self, lo: &'a ast::Limit, hi: &'a ast::Limit, to: &DeclaredType, span: Span) -> Outcome<Value> {
        let (ty, whole) = match to {
            DeclaredType::Real => (Type::Real, Interval::ALL),
            DeclaredType::Unsigned => (Type::Int, self.range_of(to)),
            _ => (Type::Int, self.range_of(&DeclaredType::Int)),
        };
        let mut ends = [whole.lo().clone(), whole.hi().clone()];
        let mut comparisons = Vec::new();
        for (end, (limit, comparison)) in ends.iter_mut().zip([(lo, Comparison::Ge), (hi, Comparison::Le)]) {
            match limit {
                None => {}
                Some(ast::Expr { kind: ExprKind::Number(number), .. }) => *end = Bound::from(number.clone()),
                Some(limit) => {
                    *end = if comparison == Comparison::Ge { Bound::NegInf } else { Bound::PosInf };
                    let limit = self.value(limit)?;
                    self.held.push(self.wrapped(limit));
                    comparisons.push(comparison);
                }
            }
        }
        let [lo, hi] = ends;
        let choice = Value { span, ..self.leaf(Expr::choice(&Interval::new(lo, hi), ty)) };
        if comparisons.is_empty() {
            return Ok(choice);
        }
        let chosen = self.copied(choice, ty)?;
        let limits = self.held.split_off(self.held.len() - comparisons.len());
        let within = |(limit, comparison): (Value, _)| Cond::Compare(chosen.expr.clone(), comparison, limit.expr);
        self.emit(Action::Assume(Cond::all(limits.into_iter().zip(comparisons).map(within).collect())))?;
        Ok(chosen)
    }

    /// 1 if the condition holds, else 0.
    pub(super) fn truth_value(&mut self, cond: Cond, span: Span) -> Outcome<Value> {
        let truth = self.temporary(Type::Int, span);
        let [yes, no] = [1, 0].map(|number| vec![Action::Assign(truth, Expr::constant(number))]);
        self.emit(Action::If(cond, yes, no))?;
        Ok(Value { span, ..Value::new(self.expr_of(truth), Sort::Int) })
    }

    fn conditional(&mut self, [cond, yes, no]: &'a [ast::Expr; 3], span: Span) -> Outcome<Value> {
        let cond = self.test(cond)?;
        let (mut if_so, yes) = self.apart(|builder| builder.value(yes))?;
        let (mut if_not, no) = self.apart(|builder| builder.value(no))?;
        let (yes, no) = self.balance(yes, no);
        let chosen = self.temporary(yes.expr.ty().max(no.expr.ty()), span);
        if_so.push(Action::Assign(chosen, yes.expr));
        if_not.push(Action::Assign(chosen, no.expr));
        self.emit(Action::If(cond, if_so, if_not))?;
        Ok(Value { fits: yes.fits && no.fits, ..Value::new(self.expr_of(chosen), yes.sort) })
    }
}
