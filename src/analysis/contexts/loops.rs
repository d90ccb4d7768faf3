//! The loops of a program, found in its graph, so that those made with `goto` count too.

use crate::analysis::code::is_loop_head;
use crate::cfg::{Cfg, PointId};
use crate::graph::{Digraph, Wto};

/// The order of the points, whose components are the program's loops.
pub fn loops(cfg: &Cfg) -> Wto {
    let mut edges = Vec::new();
    for (from, point) in cfg.points.iter().enumerate() {
        edges.extend(point.next.edges().iter().map(|edge| (from, edge.to)));
    }
    Wto::new(&Digraph::new(cfg.points.len(), edges), &|point| point, &|point| is_loop_head(cfg, point))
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
