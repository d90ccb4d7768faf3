//! Flow problems: systems over the graph's points that ignore the values of variables. Each procedure stands alone.

mod effects;
mod frequencies;
mod items;
mod sets;

pub use frequencies::Frequencies;
pub use sets::{Sets, set_text};

use super::Origin;
use crate::cfg::{Cfg, PointId};
use crate::options::Pass;
use crate::solver::{Shape, Term, Unknown};

/// One unknown for each point, and one term for each edge and boundary.
struct Flowchart {
    shape: Shape,
    /// By term.
    origins: Vec<Origin>,
}

impl Flowchart {
    fn new(cfg: &Cfg, direction: Pass) -> Flowchart {
        let term = |point: PointId, read: Option<PointId>| Term {
            unknown: Unknown(point),
            reads: read.map(Unknown).into_iter().collect(),
            is_branch: false,
        };
        let mut terms = Vec::new();
        for (from, point) in cfg.points.iter().enumerate() {
            let is_boundary = match direction {
                Pass::Forward => from == cfg.procedures[point.procedure].entry,
                Pass::Backward => point.next.edges().is_empty(),
            };
            if is_boundary {
                terms.push((term(from, None), Origin::Boundary));
            }
            for (index, edge) in point.next.edges().iter().enumerate() {
                let (unknown, read) = if direction == Pass::Forward { (edge.to, from) } else { (from, edge.to) };
                terms.push((term(unknown, Some(read)), Origin::Edge(from, index)));
            }
        }
        terms.sort_by_key(|(term, _)| term.unknown);
        let (terms, origins) = terms.into_iter().unzip();
        let size = cfg.points.len();
        let rank = |Unknown(point)| if direction == Pass::Forward { point } else { size - point };
        let preferred = |Unknown(point)| super::code::is_loop_head(cfg, point);
        Flowchart { shape: Shape::new(size, terms, false, &rank, &preferred), origins }
    }
}
