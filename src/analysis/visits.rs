//! Where and when a pass worked.

use super::PassRun;
use crate::cfg::PointId;

impl PassRun {
    /// The number of an unknown's last step among the first `steps` of the analysis.
    pub fn last_visit(&self, unknown: usize, steps: usize) -> Option<usize> {
        let visits = self.solver.engine.trace.as_ref()?.visits(unknown);
        let taken = visits.partition_point(|&index| self.first_step + index < steps);
        visits[..taken].last().map(|index| self.first_step + index + 1)
    }

    pub fn widens_at(&self, point: PointId) -> bool {
        let plan = &self.solver.engine.plan;
        plan.widens && self.equations.unknowns_at(point).into_iter().any(|unknown| plan.widening_points[unknown])
    }
}
