//! What a program's conditions suggest to a domain: where a widening may stop, and what disjuncts to keep apart.

use itertools::Itertools;

use crate::cfg::{Cfg, Cond, Expr, ExprKind, Piece};
use crate::limits;
use crate::math::{Bound, Constraint, Linear, Operator, Rational, Relation, Type};

/// The bounds of the variables' declarations, sorted (Cousot & Cousot, 1977, section 9.2).
pub fn declared(cfg: &Cfg) -> Vec<Rational> {
    let bounds = cfg.variables.iter().flat_map(|variable| [variable.range.lo(), variable.range.hi()]);
    bounds.filter_map(Bound::finite).cloned().sorted().dedup().collect()
}

/// The inequalities at and next to the linear comparisons.
pub fn conditions(cfg: &Cfg) -> Vec<Constraint> {
    let mut found = Vec::new();
    cfg.walk(&mut |piece| {
        let Piece::Cond(Cond::Compare(left, _, right)) = piece else { return };
        if found.len() >= limits::CONDITIONS {
            return;
        }
        for condition in around(left, right) {
            if !found.contains(&condition) {
                found.push(condition);
            }
        }
    });
    found
}

/// With d the difference of the sides: ±d ≥ 0, and on integers also ±d ≥ ±1.
fn around(left: &Expr, right: &Expr) -> Vec<Constraint> {
    let Some((a, b)) = linear(left).zip(linear(right)) else { return Vec::new() };
    let difference = a - b;
    if difference.as_constant().is_some() {
        return Vec::new();
    }
    let slacks: &[i64] = if left.ty().max(right.ty()) == Type::Int { &[-1, 0, 1] } else { &[0] };
    let mut found = Vec::new();
    for form in [-&difference, difference] {
        for &slack in slacks {
            found.push(Constraint::new(form.clone().shift(&slack.into()), Relation::NonNegative));
        }
    }
    found
}

/// The sides of each distinct comparison without a choice.
pub fn tests(cfg: &Cfg) -> Vec<(Expr, Expr)> {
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

/// An expression as a person reads it: its checks are invisible, and a quotient of two numbers is a fraction.
fn linear(expr: &Expr) -> Option<Linear> {
    let (operator, left, right) = match expr.kind() {
        ExprKind::Const(value) => return Some(Linear::constant(value.clone())),
        ExprKind::Var(var) => return Some(Linear::var(*var)),
        ExprKind::Neg(operand) => return Some(-linear(operand)?),
        ExprKind::Require(_, _, operand) => return linear(operand),
        ExprKind::Binary(operator, left, right) => (operator, linear(left)?, linear(right)?),
        ExprKind::Bitwise(..) | ExprKind::Wrap(..) => return linear(&expr.as_arithmetic()?),
        ExprKind::Choice(_) | ExprKind::Round(..) | ExprKind::Sqrt(_) => return None,
    };
    let form = match (operator, left.as_constant(), right.as_constant()) {
        (Operator::Add, ..) => left + right,
        (Operator::Sub, ..) => left - right,
        (Operator::Mul, Some(factor), _) => right.scale(factor),
        (Operator::Mul, _, Some(factor)) => left.scale(factor),
        (Operator::Div(_), Some(a), Some(b)) if !b.is_zero() => Linear::constant(a / b),
        _ => return None,
    };
    // Products of long literals would grow without bound.
    (form.constant.bits() <= limits::RUN_VALUE_BITS).then_some(form)
}
