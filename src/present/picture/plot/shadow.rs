//! From a point's state to pieces of the plane, as exactly as the work allows.

use super::projection::{Fidelity, Plane, Shadow, project};
use crate::domain::State;
use crate::domain::catalog::Group;
use crate::limits;
use crate::math::{Constraint, Formula, Interval, Linear};
use crate::present::picture::focus::Focus;
use crate::present::subject::Subject;

impl Subject {
    /// What the point's state says of the plane's variables after this step. So many `sharers` divide the work.
    pub(in crate::present::picture) fn shadow(
        &self,
        focus: &Focus,
        plane: Plane,
        step: usize,
        sharers: usize,
    ) -> Shadow {
        let (model, parts) = (&self.analysis.model, focus.pass.parts(focus.point, step));
        let cast = |formula: &Formula, work| project(formula, plane, &self.cfg().variables, work);
        let of = |parts: &[State]| cast(&model.formula(focus.point, parts)?, limits::PLOT_WORK / sharers);
        // The domain's own projection is exact for sets of states; for a product or for integers it need not be.
        let is_set = model.domains[0].group == Group::Exact;
        let by_domain = || {
            let domain = &model.numeric()?.domain;
            let forget = |part| domain.forget(part, &|var| !plane.contains(&Some(var)));
            let shadow = of(&parts.iter().map(forget).collect::<Vec<_>>())?;
            Some(if is_set { shadow } else { Shadow { fidelity: Fidelity::Loose, ..shadow } })
        };
        let by_bounds = || {
            let (domain, mut sides) = (&model.numeric()?.domain, Vec::new());
            for var in plane.into_iter().flatten() {
                let bounds = parts.iter().fold(Interval::EMPTY, |all, part| all.hull(&domain.bounds(part, var)));
                sides.extend(Constraint::within(&Linear::var(var), &bounds));
            }
            Some(cast(&Formula::conjunction(sides), limits::PLOT_WORK)?.pieces)
        };
        let found = if is_set { by_domain() } else { of(&parts).or_else(by_domain) };
        found.unwrap_or_else(|| Shadow { pieces: by_bounds().unwrap_or_default(), fidelity: Fidelity::Bounds })
    }
}
