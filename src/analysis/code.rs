//! Questions about the code between points: its text in an equation, its checks, its loops.

use crate::cfg::{Action, Cfg, CheckId, ExprKind, Next, Piece, Point, PointId, PointKind, Variable};
use crate::source::Source;

pub fn edge(cfg: &Cfg, from: PointId, index: usize) -> String {
    edge_with(cfg, &cfg.variables, from, index)
}

/// As [`edge`], with each temporary named after the text whose value it holds: ⟨f(x)⟩.
pub fn quoting_edge(cfg: &Cfg, source: &Source, from: PointId, index: usize) -> String {
    if cfg.points[from].temporaries.is_empty() {
        return edge(cfg, from, index);
    }
    edge_with(cfg, &cfg.variables_at(from, source), from, index)
}

fn edge_with(cfg: &Cfg, variables: &[Variable], from: PointId, index: usize) -> String {
    match &cfg.points[from].next {
        Next::Run(all, _) => actions(variables, all),
        Next::Branch(condition, _) if index == 0 => condition.show(variables),
        Next::Branch(condition, _) => condition.clone().negated().show(variables),
        Next::Return | Next::Stop => String::new(),
    }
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
