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
use crate::solver::{Shape, Term};

/// One unknown for each point, and one term for each edge and boundary.
struct Flowchart {
    shape: Shape,
    /// By term.
    origins: Vec<Origin>,
}

impl Flowchart {
    fn new(cfg: &Cfg, direction: Pass) -> Flowchart {
        let term = |unknown: PointId, reads: Vec<usize>| Term { unknown, reads, is_branch: false };
        let mut terms = Vec::new();
        for (from, point) in cfg.points.iter().enumerate() {
            let is_boundary = match direction {
                Pass::Forward => from == cfg.procedures[point.procedure].entry,
                Pass::Backward => point.next.edges().is_empty(),
            };
            terms.extend(is_boundary.then(|| (term(from, Vec::new()), Origin::Boundary)));
            for (index, edge) in point.next.edges().iter().enumerate() {
                let (unknown, read) = if direction == Pass::Forward { (edge.to, from) } else { (from, edge.to) };
                terms.push((term(unknown, vec![read]), Origin::Edge(from, index)));
            }
        }
        terms.sort_by_key(|(term, _)| term.unknown);
        let (terms, origins) = terms.into_iter().unzip();
        let size = cfg.points.len();
        let rank = |point| if direction == Pass::Forward { point } else { size - point };
        Flowchart {
            shape: Shape::new(size, terms, false, &rank, &|point| super::code::is_loop_head(cfg, point)),
            origins,
        }
    }
}
