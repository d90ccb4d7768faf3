//! What a program's text suggests of where to cut: its indices, and the way in which its counters move.

use std::collections::BTreeSet;

use crate::cfg::{Access, Action, Cfg, Expr, ExprKind, Piece};
use crate::limits;
use crate::math::{Interval, Linear, Operator, Rational, Type, Var};

pub struct Hints {
    indices: BTreeSet<Linear>,
    /// Each variable that is moved by a constant, with whether that is upward.
    steps: BTreeSet<(Var, bool)>,
}

impl Hints {
    pub fn of(cfg: &Cfg) -> Hints {
        let mut hints = Hints { indices: BTreeSet::new(), steps: BTreeSet::new() };
        let as_written = |expr| linear(expr, &|_, _| true);
        cfg.walk(&mut |piece| match piece {
            Piece::Action(Action::Array(Access::Load { array, index, .. } | Access::Store { array, index, .. }))
                if cfg.arrays.find(*array).is_some_and(|array| array.lengths.len() <= 1) =>
            {
                hints.indices.extend(as_written(index));
            }
            Piece::Action(Action::Assign(var, value)) => {
                if let Some(step) = as_written(value).map(|form| form - Linear::var(*var))
                    && let Some(step) = step.as_constant()
                {
                    hints.steps.insert((*var, step.is_positive()));
                }
            }
            _ => {}
        });
        hints
    }

    /// Whether an access of the program has this cut just below or just above its cell.
    pub fn borders_access(&self, cut: &Linear) -> bool {
        self.indices.contains(cut) || self.indices.contains(&cut.clone().shift(&Rational::from(-1)))
    }

    /// Where the cells that a loop will visit begin, if its counter starts at this value.
    pub fn starts(&self, counter: Var, value: &Linear) -> Vec<Linear> {
        let mut starts = Vec::new();
        for &(_, is_upward) in self.steps.range((counter, false)..=(counter, true)) {
            for index in self.indices.iter().filter(|index| !index.coefficient(counter).is_zero()) {
                let descends = index.coefficient(counter).is_positive() != is_upward;
                starts.push(substitute(index, counter, value).shift(&Rational::from(i64::from(descends))));
            }
        }
        starts.truncate(limits::SEGMENT_BOUNDS / 3);
        starts
    }
}

pub fn substitute(form: &Linear, var: Var, value: &Linear) -> Linear {
    form + &(value - &Linear::var(var)).scale(&form.coefficient(var))
}

/// An integer expression as a linear form. `stays_within` tells whether an operand lies in a range, and so does not
/// wrap.
pub fn linear(expr: &Expr, stays_within: &dyn Fn(&Expr, &Interval) -> bool) -> Option<Linear> {
    let of = |operand| linear(operand, stays_within);
    let form = match expr.kind() {
        _ if expr.ty() != Type::Int => return None,
        ExprKind::Const(value) => Linear::constant(value.clone()),
        ExprKind::Var(var) => Linear::var(*var),
        ExprKind::Neg(a) => -of(a)?,
        ExprKind::Require(_, _, a) => of(a)?,
        ExprKind::Wrap(ty, a) if stays_within(a, &ty.range()) => of(a)?,
        ExprKind::Binary(Operator::Add, a, b) => of(a)? + of(b)?,
        ExprKind::Binary(Operator::Sub, a, b) => of(a)? - of(b)?,
        ExprKind::Binary(Operator::Mul, a, b) => {
            let (a, b) = (of(a)?, of(b)?);
            if let Some(factor) = a.as_constant() { b.scale(factor) } else { a.scale(b.as_constant()?) }
        }
        _ => return None,
    };
    (form.bits() <= limits::BOUND_BITS).then_some(form)
}
