//! The loops of a program, found in its graph, so that those made with `goto` count too.

use crate::cfg::{Cfg, PointId};
use crate::graph::Wto;

/// The order of the points, whose components are the program's loops.
pub fn loops(cfg: &Cfg) -> Wto {
    cfg.loops()
}

/// By point: the heads of the loops that hold it, outermost first.
pub fn enclosing_heads(cfg: &Cfg) -> Vec<Vec<PointId>> {
    let wto = loops(cfg);
    let mut heads = vec![Vec::new(); cfg.points.len()];
    for &head in &wto.order {
        for &member in wto.members(head) {
            heads[member].push(head);
        }
    }
    heads
}
