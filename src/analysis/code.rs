//! Questions about the code between points: its text in an equation, its checks, its loops.

use crate::cfg::{Access, Action, Cfg, CheckId, Cond, ExprKind, Next, Piece, Point, PointId, PointKind, Variable};
use crate::math::Var;
use crate::source::Source;

pub fn edge(cfg: &Cfg, from: PointId, index: usize) -> String {
    edge_over(&cfg.variables, &cfg.points[from], index)
}

/// As [`edge`], with each temporary named by the text that it stands for.
pub fn edge_as_it_runs(cfg: &Cfg, source: &Source, from: PointId, index: usize) -> String {
    edge_over(&cfg.variables_at(from, source), &cfg.points[from], index)
}

fn edge_over(variables: &[Variable], from: &Point, index: usize) -> String {
    match &from.next {
        Next::Run(all, _) => actions(variables, all),
        Next::Branch(condition, _) => outcome(variables, condition, index == 0),
        Next::Return | Next::Stop => String::new(),
    }
}

/// A test that holds, or fails. What runs before it, such as a written invariant, is not negated with it.
fn outcome(variables: &[Variable], condition: &Cond, holds: bool) -> String {
    match condition {
        Cond::After(first, test) => format!("{}; {}", actions(variables, first), outcome(variables, test, holds)),
        _ if holds => condition.show(variables),
        _ => condition.clone().negated().show(variables),
    }
}

fn accesses_arrays(point: &Point) -> bool {
    let mut accesses = false;
    point.next.walk(&mut |piece| accesses |= matches!(piece, Piece::Action(Action::Array(_))));
    accesses
}

/// As [`edge`], but code that was lowered with calls, temporaries or checks of indices is quoted from the text.
pub fn quoting_edge(cfg: &Cfg, source: &Source, from: PointId, index: usize) -> String {
    let point = &cfg.points[from];
    let words: Vec<&str> = source.slice(point.code).trim_end_matches(';').split_whitespace().collect();
    let is_as_written = point.temporaries.is_empty() && point.next.calls().is_empty() && !accesses_arrays(point);
    if words.is_empty() || is_as_written {
        return edge(cfg, from, index);
    }
    if point.does_more_than_code {
        return edge_as_it_runs(cfg, source, from, index);
    }
    if index == 0 { words.join(" ") } else { format!("¬({})", words.join(" ")) }
}

pub fn actions(variables: &[Variable], all: &[Action]) -> String {
    let shown = all.iter().filter(|one| !matches!(one, Action::Skip)).map(|one| one.show(variables));
    shown.collect::<Vec<_>>().join("; ")
}

pub fn is_loop_head(cfg: &Cfg, point: PointId) -> bool {
    cfg.points[point].names.iter().any(|name| name.kind == PointKind::Head)
}

/// Calls `found` with each check of a piece of code.
pub fn checks_in(piece: Piece<'_>, found: &mut dyn FnMut(CheckId)) {
    match piece {
        Piece::Action(Action::Assert(check, _)) => found(*check),
        Piece::Expr(expr) if expr.has_checks() => expr.walk(&mut |node| {
            if let ExprKind::Require(_, check, _) = node.kind() {
                found(*check);
            }
        }),
        _ => {}
    }
}

/// By point: whether its code holds one of these checks.
pub fn points_with_checks(cfg: &Cfg, wanted: &dyn Fn(CheckId) -> bool) -> Vec<bool> {
    let holds_one = |point: &Point| {
        let mut holds = false;
        point.next.walk(&mut |piece| checks_in(piece, &mut |check| holds |= wanted(check)));
        holds
    };
    cfg.points.iter().map(holds_one).collect()
}

/// The variables that the code of these points may change, also through calls. Sorted.
pub fn changed_by(cfg: &Cfg, points: &[PointId]) -> Vec<Var> {
    let mut changed = Vec::new();
    for &point in points {
        cfg.points[point].next.walk(&mut |piece| {
            let Piece::Action(action) = piece else { return };
            changed.extend(action.targets());
            if let Action::Array(Access::Create { array, .. } | Access::Store { array, .. }) = action {
                changed.extend(cfg.arrays.targets(array));
            }
            if let Action::Call(call) = action {
                changed.extend(cfg.arrays.changed_by(call.procedure));
                changed.extend(cfg.procedures[call.procedure].changes.iter().map(|change| change.global));
            }
        });
    }
    changed.sort();
    changed.dedup();
    changed
}
