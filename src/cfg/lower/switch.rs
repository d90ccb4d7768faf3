//! `switch`, as a chain of tests in the order of the source. Each case has a point for its test, where the cases
//! before it have missed, and one for its body, which the body before it may fall into.
//!
//! A `default` ahead of other cases tests that none of those matches, so control never flows backward.

use super::Builder;
use super::loops::Exits;
use super::value::{Sort, Value};
use crate::ast::{self, Case, DeclaredType};
use crate::cfg::{Action, Cond, PointKind};
use crate::math::Comparison;
use crate::source::{Outcome, Span};

impl<'a> Builder<'a> {
    #[inline(never)]
    pub(super) fn switch(&mut self, subject: &'a ast::Expr, cases: &'a [Case], span: Span) -> Outcome<()> {
        let outer = self.open_scope();
        let (value, ty) = self.subject(subject, cases)?;
        let scope_of_tests = self.scope()?;
        let has_default = cases.iter().any(|case| case.is_default);
        self.jumps.loops.push(Exits { is_switch: true, ..Exits::default() });
        let mut missed = None;
        let mut falling = None;
        for (index, case) in cases.iter().enumerate() {
            let mut code = subject.span;
            if let Some(edge) = missed.take() {
                let point = self.arrive([edge], PointKind::Else, case.span, case.span.start)?;
                self.points[point].scope = scope_of_tests.clone();
                code = case.span;
            }
            // The jump passes the declarations of earlier cases.
            let passed = self.scope()?[scope_of_tests.len()..].to_vec();
            self.spend(passed.len())?;
            for &var in &passed {
                self.emit(self.leave_unassigned(var))?;
            }
            let here = self.here();
            self.points[here].does_more_than_code = true;
            let later = &cases[index + 1..];
            let test = self.case_test(&value, &ty, case, later)?;
            let matched = if has_default && later.is_empty() {
                // Only its own values are left.
                if !case.is_default {
                    self.emit(Action::Assume(test))?;
                }
                self.leave(self.here(), code)
            } else {
                let [matched, other] = self.branch_on(self.here(), test, code);
                self.drop_on(other, &passed);
                missed = Some(other);
                matched
            };
            self.arrive([matched].into_iter().chain(falling), PointKind::Then, case.span, case.span.end)?;
            self.statements(&case.statements)?;
            falling = Some(self.leave(self.here(), Span::default()));
        }
        let last = falling.unwrap_or_else(|| self.leave(self.here(), subject.span));
        let exits = self.jumps.loops.pop().unwrap_or_default().breaks;
        self.close_scope(outer);
        self.arrive(exits.into_iter().chain(missed).chain([last]), PointKind::After, span, span.end)?;
        Ok(())
    }

    /// The value as each test is to read it, and its type. One that cannot be worked out again is kept in a
    /// variable named `switch`.
    fn subject(&mut self, subject: &'a ast::Expr, cases: &[Case]) -> Outcome<(Value, DeclaredType)> {
        let value = self.value(subject)?;
        let value = self.wrapped(value);
        let ty = match value.sort {
            Sort::Integer(ty) if ty != self.int() => DeclaredType::Integer(ty),
            _ => DeclaredType::Int,
        };
        if !self.actions.is_empty() || value.expr.has_choices() {
            let var = self.bind("switch", subject.span, ty.clone())?;
            self.emit(Action::Assign(var, value.expr))?;
            return Ok((self.assigned(var), ty));
        }
        let is_read_at_once = cases.first().is_some_and(|first| !first.values.is_empty() && !first.is_default);
        let value = if value.expr.has_checks() || !is_read_at_once { self.reusable(value)? } else { value };
        Ok((value, ty))
    }

    fn case_test(&mut self, subject: &Value, ty: &DeclaredType, case: &'a Case, later: &'a [Case]) -> Outcome<Cond> {
        let (comparison, values): (_, Vec<&ast::Expr>) = if case.is_default {
            (Comparison::Ne, later.iter().flat_map(|case| &case.values).collect())
        } else {
            (Comparison::Eq, case.values.iter().collect())
        };
        let mut operands = Vec::new();
        for value in values {
            let value = self.value_for(ty, value, value.span)?;
            operands.push(self.comparison(subject.clone(), comparison, value));
        }
        Ok(match operands.len() {
            0 => Cond::Bool(case.is_default),
            1 => operands.remove(0),
            _ if case.is_default => Cond::And { operands, strict: false },
            _ => Cond::Or { operands, strict: false },
        })
    }
}
