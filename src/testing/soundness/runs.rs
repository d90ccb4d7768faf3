//! Recorded runs, and the truth of formulas on their states.

use fastrand::Rng;

use crate::cfg::{Cfg, CheckId, Cond, Expr, ExprKind, PointId};
use crate::concrete::{self, Ending, Hints};
use crate::math::{Formula, Rational};

const RANDOM_RUNS: u64 = 5;
const STEPS: usize = 120;

/// By variable; None is unassigned, or out of scope.
pub type Values = Vec<Option<Rational>>;

pub struct Recording {
    pub ending: Ending,
    pub inputs: Vec<Rational>,
    pub states: Vec<(PointId, Values)>,
}

pub fn in_scope(cfg: &Cfg, point: PointId, values: &[Option<Rational>]) -> Values {
    let mut kept = vec![None; values.len()];
    for var in cfg.points[point].scope.iter() {
        kept[var.index()] = values[var.index()].clone();
    }
    kept
}

/// Some random runs, and one that fails each check if a short search finds it.
pub fn record(cfg: &Cfg, random: &mut Rng) -> Vec<Recording> {
    let checks: Vec<CheckId> = (0..cfg.checks.len()).map(CheckId).collect();
    let failing = concrete::search(cfg, &checks, &Hints { useful: None, effort: 0 });
    let given = failing.into_iter().map(|(_, inputs)| (inputs, 20 * STEPS));
    let recording = |(inputs, steps): (Vec<Rational>, usize)| {
        let mut states = Vec::new();
        let mut observe = |point, values: &[Option<Rational>]| {
            if states.len() < STEPS {
                states.push((point, in_scope(cfg, point, values)));
            }
        };
        let run = concrete::run(cfg, &inputs, random.u64(..), steps, &mut observe);
        Recording { ending: run.ending, inputs: run.inputs, states }
    };
    given.chain((0..RANDOM_RUNS).map(|_| (Vec::new(), STEPS))).map(recording).collect()
}

/// A constraint on an unassigned variable counts as true.
pub fn satisfies(values: &Values, formula: &Formula) -> bool {
    match formula {
        Formula::Holds(constraint) => {
            constraint.form.vars().any(|var| values[var.index()].is_none())
                || constraint.holds(|var| values[var.index()].clone().expect("it is assigned"))
        }
        Formula::All(parts) => parts.iter().all(|part| satisfies(values, part)),
        Formula::Any(parts) => parts.iter().any(|part| satisfies(values, part)),
    }
}

/// Of a condition from outside the program. None if it reads an unassigned variable.
pub fn truth(values: &Values, cond: &Cond) -> Option<bool> {
    match cond {
        Cond::Bool(truth) => Some(*truth),
        Cond::Compare(left, comparison, right) => {
            Some(comparison.holds(number(values, left)?.cmp(&number(values, right)?)))
        }
        Cond::Not(inner) => truth(values, inner).map(|truth| !truth),
        Cond::And { operands, .. } | Cond::Or { operands, .. } => {
            let truths = operands.iter().map(|operand| truth(values, operand)).collect::<Option<Vec<_>>>()?;
            Some(if cond.is_and() { !truths.contains(&false) } else { truths.contains(&true) })
        }
        Cond::Random | Cond::After(..) => unreachable!("such a condition is pure"),
    }
}

fn number(values: &Values, expr: &Expr) -> Option<Rational> {
    match expr.kind() {
        ExprKind::Const(value) => Some(value.clone()),
        ExprKind::Var(var) => values[var.index()].clone(),
        ExprKind::Neg(operand) => number(values, operand).map(|value| -value),
        ExprKind::Binary(operator, left, right) => operator.apply(&number(values, left)?, &number(values, right)?),
        _ => unreachable!("such a condition is pure"),
    }
}
