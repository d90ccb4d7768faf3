//! The point, the step and the variables that a picture is about. What is chosen for the user depends on the
//! program alone, so that it neither changes while stepping nor gives a later step away.

use std::ops::Range;

use crate::analysis::PassRun;
use crate::analysis::code::is_loop_head;
use crate::cfg::{Action, Cfg, Piece, PointId};
use crate::math::Var;
use crate::present::answers::{Picture, PictureRequest};
use crate::present::subject::{Scene, Subject};
use crate::solver::{Operator, Unknown};
use crate::source::Outcome;

pub struct Focus<'a> {
    pub point: PointId,
    pub pass: &'a PassRun,
    pub step: usize,
    /// The last step that may show.
    pub horizon: usize,
    /// At most two.
    pub vars: Vec<Var>,
    /// The states that the point has had in this pass, up to the horizon: the first one, then one for each change.
    pub changes: Vec<Change>,
    /// Which of them holds at the step.
    pub current: usize,
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Copy)]
pub struct Change {
    pub step: usize,
    pub operator: Operator,
}

impl Subject {
    pub(super) fn focus(&self, request: &PictureRequest) -> Outcome<Focus<'_>> {
        let (cfg, Scene { number: step, pass, .. }) = (self.cfg(), self.scene(request.step));
        let point = request.point.map_or_else(|| Ok(telling_point(cfg)), |point| self.point(point))?;
        let horizon = if request.hide_later == Some(true) { step } else { self.analysis.steps() };
        let scope = &cfg.points[point].scope;
        let named = |name: &String| scope.iter().copied().find(|var| cfg.variables[var.index()].name == *name);
        let mut vars: Vec<Var> = request.variables.iter().filter_map(named).take(2).collect();
        vars.dedup();
        if vars.is_empty() {
            vars = self.telling_variables(point);
        }
        let mut changes = vec![Change { step: pass.first_step, operator: Operator::Assign }];
        for unknown in pass.equations.unknowns_at(point) {
            let visits = pass.solver.trace().into_iter().flat_map(|trace| trace.visits(unknown));
            let steps = visits.map(|&index| (pass.first_step + index + 1, &pass.trace()[index]));
            let changed = steps.filter(|(number, step)| step.changed && *number <= horizon);
            changes.extend(changed.map(|(number, step)| Change { step: number, operator: step.operator }));
        }
        changes.sort_by_key(|change| change.step);
        let current = changes.partition_point(|change| change.step <= step).saturating_sub(1);
        let [width, height] = [request.width, request.height].map(|length| f64::from(length.clamp(200, 4_000)));
        Ok(Focus { point, pass, step, horizon, vars, changes, current, width, height })
    }

    /// Those that the loop at the point updates, then assigns, then reads; outside a loop, the first ones.
    fn telling_variables(&self, point: PointId) -> Vec<Var> {
        let (cfg, equations) = (self.cfg(), &self.analysis.passes[0].equations);
        let (wto, unknown) = (&equations.shape().wto, equations.unknowns_at(point).last().copied());
        let holds = |&&head: &&Unknown| wto.is_head(head) && unknown.is_some_and(|unknown| wto.holds(head, unknown));
        let (mut updated, mut assigned, mut read) = (Vec::new(), Vec::new(), Vec::new());
        for &member in wto.order.iter().rfind(holds).map_or(&[][..], |&head| wto.members(head)) {
            cfg.points[equations.point(member)].next.walk(&mut |piece| match piece {
                Piece::Action(Action::Assign(var, value)) if value.vars().contains(var) => updated.push(*var),
                Piece::Action(action) => assigned.extend_from_slice(action.targets()),
                Piece::Expr(expr) => read.extend(expr.vars()),
                Piece::Cond(_) => {}
            });
        }
        let scope = &cfg.points[point].scope;
        let mut vars = Vec::new();
        for candidates in [&[updated, assigned, read].concat()[..], scope] {
            if vars.is_empty() {
                let mut visible = candidates.iter().copied().filter(|var| scope.binary_search(var).is_ok());
                vars.extend(visible.next());
                vars.extend(visible.find(|var| *var != vars[0]));
            }
        }
        vars.sort();
        vars
    }

    pub(super) fn name(&self, var: Var) -> &str {
        &self.cfg().variables[var.index()].name
    }

    /// With nothing drawn yet.
    pub(super) fn blank(&self, focus: &Focus) -> Picture {
        let names = |vars: &[Var]| vars.iter().map(|&var| self.name(var).to_owned()).collect();
        let (variables, shown) = (names(&self.cfg().points[focus.point].scope), names(&focus.vars));
        Picture { point: focus.point, variables, shown, caption: String::new(), notes: Vec::new(), drawing: None }
    }
}

/// The head of the first loop, or else the end of the program, or the last point that has variables.
fn telling_point(cfg: &Cfg) -> PointId {
    let main = &cfg.procedures[cfg.main];
    let heads = main.points.clone().chain(0..cfg.points.len()).filter(|&point| is_loop_head(cfg, point));
    let mut candidates = heads.chain([main.exit]).chain(main.points.clone().rev());
    candidates.find(|&point| !cfg.points[point].scope.is_empty()).unwrap_or(main.exit)
}

/// The stretch of `size` of `count` items that holds item `at`. Stretches overlap by one, to show where they go on from.
pub fn stretch(at: usize, size: usize, count: usize) -> Range<usize> {
    let first = at.saturating_sub(1) / (size - 1) * (size - 1);
    first..count.min(first + size)
}
