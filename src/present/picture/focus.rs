//! The point, the step and the variables that a picture is about. What is chosen for the user depends on the
//! program alone, so that it neither changes while stepping nor gives a later step away.

use std::ops::Range;

use itertools::Itertools;

use crate::analysis::PassRun;
use crate::analysis::code::is_loop_head;
use crate::cfg::{Action, Cfg, Piece, PointId};
use crate::domain::State;
use crate::limits;
use crate::math::Var;
use crate::present::answers::{Picture, PictureRequest};
use crate::present::location::Location;
use crate::present::subject::{Instant, Subject};
use crate::solver::{Operator, Unknown};
use crate::source::Outcome;

pub struct Focus<'a> {
    pub point: PointId,
    /// The point, or the one of its contexts that is chosen.
    pub location: Location,
    /// All the contexts of the point, if it has several.
    pub contexts: Vec<Location>,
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

impl Focus<'_> {
    /// The point's state after so many steps, as a disjunction.
    pub fn parts(&self, steps: usize) -> Vec<State> {
        self.location.parts(self.pass, steps)
    }

    /// The join of its parts.
    pub fn state(&self, steps: usize) -> State {
        self.location.state(self.pass, steps)
    }

    /// For a picture that shows `state`, which may say less than `parts`.
    pub fn note_on_contexts(&self) -> Option<String> {
        let is_joined = self.location.node.is_none() && !self.contexts.is_empty();
        is_joined.then(|| format!("This is the join of {} contexts.", self.contexts.len()))
    }
}

impl Subject {
    pub(super) fn focus(&self, request: &PictureRequest) -> Outcome<Focus<'_>> {
        let Instant { number: step, pass, .. } = self.instant(request.step);
        let point = self.point(request.point.unwrap_or_else(|| default_point(self.cfg())))?;
        let horizon = if request.hide_later == Some(true) { step } else { self.analysis.steps() };
        let shown = self.cfg().shown(point);
        let named = |name: &String| shown.iter().copied().find(|&var| self.name(var) == name);
        let mut vars: Vec<Var> = request.variables.iter().filter_map(named).take(2).dedup().collect();
        if vars.is_empty() {
            vars = self.default_variables(point);
        }
        let contexts = self.contexts(point);
        let location = request.context.and_then(|index| contexts.get(index).cloned()).unwrap_or(Location::whole(point));
        let changes = changes(pass, &location.unknowns(pass), horizon);
        let current = changes.partition_point(|change| change.step <= step).saturating_sub(1);
        let [width, height] = [request.width, request.height].map(|length| f64::from(length.clamp(200, 4_000)));
        Ok(Focus { point, location, contexts, pass, step, horizon, vars, changes, current, width, height })
    }

    /// Two of those that the loop at the point updates, then assigns, then reads; outside a loop, the first two.
    fn default_variables(&self, point: PointId) -> Vec<Var> {
        let cfg = self.cfg();
        let mut updated = Vec::new();
        let mut assigned = Vec::new();
        let mut read = Vec::new();
        for member in self.innermost_loop(point) {
            cfg.points[member].next.walk(&mut |piece| match piece {
                Piece::Action(Action::Assign(var, value)) if value.vars().contains(var) => updated.push(*var),
                Piece::Action(action) => assigned.extend_from_slice(action.targets()),
                Piece::Expr(expr) => read.extend(expr.vars()),
                Piece::Cond(_) => {}
            });
        }
        let shown = cfg.shown(point);
        let mut candidates = [updated, assigned, read].concat();
        candidates.retain(|var| shown.binary_search(var).is_ok());
        if candidates.is_empty() {
            candidates = shown.to_vec();
        }
        candidates.into_iter().unique().take(2).sorted().collect()
    }

    /// Its points; none outside a loop.
    fn innermost_loop(&self, point: PointId) -> Vec<PointId> {
        let equations = &self.analysis.passes[0].equations;
        let wto = &equations.shape().wto;
        let Some(&unknown) = equations.unknowns_at(point).last() else { return Vec::new() };
        let Some(&head) = wto.order.iter().rfind(|&&head| wto.is_head(head) && wto.holds(head, unknown)) else {
            return Vec::new();
        };
        wto.members(head).iter().map(|&member| equations.point(member)).collect()
    }

    /// With nothing drawn yet.
    pub(super) fn blank(&self, focus: &Focus) -> Picture {
        let names = |vars: &[Var]| vars.iter().map(|&var| self.name(var).to_owned()).collect();
        Picture {
            point: focus.point,
            contexts: focus.contexts.iter().take(limits::VIEW_ROWS).filter_map(|context| self.label(context)).collect(),
            context: focus.contexts.iter().position(|context| context.node == focus.location.node),
            variables: names(&self.cfg().shown(focus.point)),
            shown: names(&focus.vars),
            caption: String::new(),
            notes: Vec::new(),
            drawing: None,
        }
    }
}

/// The start of the pass, then each step up to `horizon` that changed one of these unknowns.
fn changes(pass: &PassRun, unknowns: &[Unknown], horizon: usize) -> Vec<Change> {
    let mut changes = vec![Change { step: pass.first_step, operator: Operator::Assign }];
    let Some(trace) = pass.solver.trace() else { return changes };
    for &index in unknowns.iter().flat_map(|&unknown| trace.visits(unknown)) {
        let number = pass.first_step + index + 1;
        let step = &trace.steps[index];
        if step.changed && number <= horizon {
            changes.push(Change { step: number, operator: step.operator });
        }
    }
    changes.sort_by_key(|change| change.step);
    changes
}

/// The head of the first loop, or else the end of the program, or the last point that has variables.
fn default_point(cfg: &Cfg) -> PointId {
    let main = &cfg.procedures[cfg.main];
    let heads = main.points.clone().chain(0..cfg.points.len()).filter(|&point| is_loop_head(cfg, point));
    let mut candidates = heads.chain([main.exit]).chain(main.points.clone().rev());
    candidates.find(|&point| !cfg.points[point].scope.is_empty()).unwrap_or(main.exit)
}

/// The page of `size` of `count` items that holds item `at`. Pages overlap by one, to show where they go on from.
pub fn overlapping_page(at: usize, size: usize, count: usize) -> Range<usize> {
    let first = at.saturating_sub(1) / (size - 1) * (size - 1);
    first..count.min(first + size)
}
