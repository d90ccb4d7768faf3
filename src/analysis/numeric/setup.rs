//! From options to a domain.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::Numeric;
use crate::analysis::{Layout, Program};
use crate::catalog::{self, Group};
use crate::cfg::{Cfg, Cond, Expr, ExprKind, Piece};
use crate::domain::{Domain, Setup, combine};
use crate::limits;
use crate::math::{Constraint, Interval, Linear, Operator, Rational, Relation, Type};
use crate::options::{Settings, Thresholds, Uninitialized};
use crate::source::Outcome;

pub type Factor = fn(&Rc<Setup>) -> Domain;

impl Numeric {
    pub fn new(program: Rc<Program>, settings: &Settings, factors: &[Factor]) -> Outcome<Numeric> {
        let layout = Layout::new(&program.cfg, settings.unroll)?;
        let (thresholds, conditions) = match &settings.thresholds {
            Thresholds::Auto => landmarks(&program.cfg),
            Thresholds::Given(values) => (values.iter().cloned().collect(), Vec::new()),
        };
        let setup = Rc::new(Setup {
            thresholds: thresholds.into_iter().collect(),
            conditions,
            tests: if settings.partition > 1 { tests(&program.cfg) } else { Vec::new() },
            bounds: settings.bounds.clone(),
            ..Setup::new(program.cfg.variables.clone())
        });
        let mut domain = match factors {
            [only] => only(&setup),
            _ => combine::product(factors.iter().map(|factor| factor(&setup)).collect(), settings.reduce, &setup),
        };
        if settings.semantics.uninitialized == Uninitialized::Error && !domain.tracks_initialization() {
            domain = combine::with_initialization(domain, &setup);
        }
        if settings.partition > 1 {
            domain = combine::partition(domain, settings.partition, &setup);
        }
        let (bottom, top, local_iterations) = (domain.bottom(), domain.top(), settings.local_iterations);
        let is_exact = catalog::find(&settings.domains[0]).is_some_and(|entry| entry.group == Group::Exact);
        Ok(Numeric { program, layout, domain, setup, local_iterations, is_exact, bottom, top })
    }

    pub fn constants(&self) -> Vec<Rational> {
        landmarks(self.cfg()).0.into_iter().collect()
    }
}

/// The program's constants and declared bounds, and the inequalities at and next to its linear comparisons.
fn landmarks(cfg: &Cfg) -> (BTreeSet<Rational>, Vec<Constraint>) {
    let (mut constants, mut conditions) = (BTreeSet::new(), Vec::new());
    let ends = |range: &Interval| [range.lo(), range.hi()].map(|end| end.finite().cloned()).into_iter().flatten();
    constants.extend(cfg.variables.iter().flat_map(|variable| ends(&variable.range)));
    let mut visit = |piece: Piece<'_>| match piece {
        Piece::Expr(expr) => expr.walk(&mut |node| match node.kind() {
            ExprKind::Const(value) => constants.extend([value.clone()]),
            ExprKind::Choice(range) => constants.extend(ends(range)),
            _ => {}
        }),
        Piece::Cond(Cond::Compare(left, _, right)) if conditions.len() < limits::CONDITIONS => {
            let Some(difference) = linear(left).zip(linear(right)).map(|(left, right)| left - right) else { return };
            let slack: &[i64] = if left.ty().max(right.ty()) == Type::Int { &[-1, 0, 1] } else { &[0] };
            for (form, &slack) in
                [-&difference, difference].iter().flat_map(|form| slack.iter().map(move |k| (form, k)))
            {
                let condition = Constraint::new(form.clone().shift(&slack.into()), Relation::NonNegative);
                if !form.terms().is_empty() && !conditions.contains(&condition) {
                    conditions.push(condition);
                }
            }
        }
        _ => {}
    };
    cfg.procedures.iter().flat_map(|procedure| &procedure.prologue).for_each(|action| action.walk(&mut visit));
    cfg.points.iter().for_each(|point| point.next.walk(&mut visit));
    (constants, conditions)
}

/// The sides of each distinct comparison without a choice.
fn tests(cfg: &Cfg) -> Vec<(Expr, Expr)> {
    let mut found = Vec::new();
    for point in &cfg.points {
        point.next.walk(&mut |piece| {
            if let Piece::Cond(Cond::Compare(left, _, right)) = piece
                && !(left.has_choices() || right.has_choices() || found.len() == limits::CONDITIONS)
            {
                let sides = (left.unchecked(), right.unchecked());
                if !found.contains(&sides) {
                    found.push(sides);
                }
            }
        });
    }
    found
}

fn linear(expr: &Expr) -> Option<Linear> {
    match expr.kind() {
        ExprKind::Const(value) => Some(Linear::constant(value.clone())),
        ExprKind::Var(var) => Some(Linear::var(*var)),
        ExprKind::Neg(operand) => Some(-linear(operand)?),
        ExprKind::Require(_, _, operand) => linear(operand),
        ExprKind::Binary(Operator::Add, left, right) => Some(linear(left)? + linear(right)?),
        ExprKind::Binary(Operator::Sub, left, right) => Some(linear(left)? - linear(right)?),
        ExprKind::Binary(Operator::Mul, left, right) => match (left.literal(), right.literal()) {
            (Some(factor), _) => Some(linear(right)?.scale(factor)),
            (_, Some(factor)) => Some(linear(left)?.scale(factor)),
            _ => None,
        },
        _ => None,
    }
}
