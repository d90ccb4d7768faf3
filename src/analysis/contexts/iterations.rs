//! Loop unrolling: the first iterations of each loop are kept apart from the later ones.

use super::loops::enclosing_heads;
use crate::cfg::{Cfg, PointId};

/// For each loop around a point, outermost first: its head, and how often the run has gone round it.
/// The count stops at the number of unrolled iterations. Empty without unrolling.
pub type Iterations = Vec<(PointId, usize)>;

pub struct Unrolling {
    /// How many iterations are kept apart.
    pub unrolled: usize,
    /// By point.
    heads: Vec<Vec<PointId>>,
}

impl Unrolling {
    pub fn new(cfg: &Cfg, unrolled: usize) -> Unrolling {
        let heads = if unrolled > 0 { enclosing_heads(cfg) } else { vec![Vec::new(); cfg.points.len()] };
        Unrolling { unrolled, heads }
    }

    /// An edge back to a head counts one more iteration, and a loop that is entered starts at 0.
    pub fn along(&self, before: &[(PointId, usize)], to: PointId) -> Iterations {
        let count = |depth: usize, head: PointId| match before.get(depth) {
            Some(&(same, count)) if same == head && to == head => self.unrolled.min(count + 1),
            Some(&(same, count)) if same == head => count,
            _ => 0,
        };
        self.heads[to].iter().enumerate().map(|(depth, &head)| (head, count(depth, head))).collect()
    }
}
