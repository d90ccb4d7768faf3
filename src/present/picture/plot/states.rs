//! From a point's state to pieces of the plane, as exactly as the work allows.

use super::projection::{Fidelity, Plane, Projection, project};
use crate::domain::State;
use crate::domain::catalog::Group;
use crate::limits;
use crate::math::{Constraint, Formula, Interval, Linear};
use crate::present::picture::focus::Focus;
use crate::present::subject::Subject;
use crate::solver::Operator;

impl Subject {
    /// What the point's state says of the plane's variables after this step, found within this work.
    pub(in crate::present::picture) fn projection(
        &self,
        focus: &Focus,
        plane: Plane,
        step: usize,
        work: usize,
    ) -> Projection {
        self.project_parts(focus, plane, &focus.parts(step), work)
    }

    /// If ∇ made the state of this step: the join that it went beyond.
    pub(super) fn before_widening(&self, focus: &Focus, plane: Plane, step: usize, work: usize) -> Option<Projection> {
        let (pass, taken) = self.analysis.step(step)?;
        if taken.operator != Operator::Widen || pass.equations.point(taken.unknown) != focus.point {
            return None;
        }
        let working = self.analysis.working(step)?;
        let lattice = pass.equations.lattice();
        let joined = lattice.join(&working.old, &working.right_side);
        if lattice.leq(pass.value(taken.unknown, step), &joined) {
            return None;
        }
        Some(self.project_parts(focus, plane, &[joined], work))
    }

    fn project_parts(&self, focus: &Focus, plane: Plane, parts: &[State], work: usize) -> Projection {
        // The domain's own projection is exact for sets of states; for a product or for integers it need not be.
        if self.analysis.model.domains[0].group == Group::Exact {
            if let Some(projection) = self.project_by_domain(focus, plane, parts, work) {
                return projection;
            }
        } else if let Some(projection) = self.project_formula(focus, plane, parts, work) {
            return projection;
        } else if let Some(Projection { pieces, .. }) = self.project_by_domain(focus, plane, parts, work) {
            return Projection { pieces, fidelity: Fidelity::Loose };
        }
        let pieces = self.project_bounds(plane, parts).map(|projection| projection.pieces);
        Projection { pieces: pieces.unwrap_or_default(), fidelity: Fidelity::Bounds }
    }

    fn project_formula(&self, focus: &Focus, plane: Plane, parts: &[State], work: usize) -> Option<Projection> {
        let formula = self.analysis.model.formula(focus.point, parts)?;
        project(&formula, plane, &self.cfg().variables, work)
    }

    /// The domain forgets the other variables first.
    fn project_by_domain(&self, focus: &Focus, plane: Plane, parts: &[State], work: usize) -> Option<Projection> {
        let domain = &self.analysis.model.numeric()?.domain;
        let parts: Vec<State> =
            parts.iter().map(|part| domain.forget(part, &|var| !plane.contains(&Some(var)))).collect();
        self.project_formula(focus, plane, &parts, work)
    }

    fn project_bounds(&self, plane: Plane, parts: &[State]) -> Option<Projection> {
        let domain = &self.analysis.model.numeric()?.domain;
        let mut sides = Vec::new();
        for var in plane.into_iter().flatten() {
            let bounds = parts.iter().fold(Interval::EMPTY, |all, part| all.hull(&domain.bounds(part, var)));
            sides.extend(Constraint::within(&Linear::var(var), &bounds));
        }
        project(&Formula::conjunction(sides), plane, &self.cfg().variables, limits::PLOT_WORK)
    }

    /// What the drawing of this state leaves unsaid.
    pub(super) fn notes_on(&self, focus: &Focus, projection: &Projection) -> Vec<String> {
        let mut notes = Vec::new();
        if projection.pieces.is_empty() {
            notes.push("The state is empty: it holds no values.".into());
        }
        match projection.fidelity {
            Fidelity::Exact => {}
            Fidelity::Loose => notes.push("The other variables may rule out some of the points drawn.".into()),
            Fidelity::Bounds => notes.push(format!(
                "Only the bounds of the state are drawn: its shape is past the limit of {} units of work in a plot.",
                limits::PLOT_WORK
            )),
        }
        if focus.location.node.is_some() {
            notes.push("Runs are drawn only with all the contexts together.".into());
        }
        if self.follows_backward_pass(focus.pass) {
            notes.push("After a backward pass, a state holds only what may reach the goal.".into());
        }
        notes
    }
}
