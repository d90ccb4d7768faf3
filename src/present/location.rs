//! A point in one of its contexts, or in all of them.

use crate::analysis::{NodeId, PassRun};
use crate::cfg::PointId;
use crate::domain::State;
use crate::solver::Unknown;

#[derive(Clone)]
pub struct Location {
    pub point: PointId,
    /// None for all.
    pub node: Option<NodeId>,
}

impl Location {
    pub fn whole(point: PointId) -> Location {
        Location { point, node: None }
    }

    pub fn unknowns(&self, pass: &PassRun) -> Vec<Unknown> {
        let mut unknowns = pass.equations.unknowns_at(self.point);
        unknowns.retain(|&unknown| self.node.is_none() || pass.equations.node(unknown) == self.node);
        unknowns
    }

    /// Its state after so many steps, as a disjunction.
    pub fn parts(&self, pass: &PassRun, steps: usize) -> Vec<State> {
        if self.node.is_none() { pass.parts(self.point, steps) } else { vec![self.state(pass, steps)] }
    }

    /// The join of its parts.
    pub fn state(&self, pass: &PassRun, steps: usize) -> State {
        if self.node.is_none() {
            return pass.state(self.point, steps);
        }
        let lattice = pass.equations.lattice();
        let values = self.unknowns(pass).into_iter().map(|unknown| pass.value(unknown, steps));
        values.fold(lattice.bottom(), |all, value| lattice.join(&all, value))
    }
}
