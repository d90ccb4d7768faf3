//! The states at one step, and the moves from step to step.

use itertools::Itertools;

use crate::analysis::facts::Index;
use crate::analysis::{PassRun, Problem};
use crate::cfg::PointId;
use crate::domain::{Fact, State};
use crate::options::Pass;
use crate::present::answers::*;
use crate::present::location::Location;
use crate::present::rounds::{caption, sign};
use crate::present::subject::{Instant, Subject};
use crate::solver::Step;

impl Subject {
    pub fn frame(&self, request: &FrameRequest) -> Frame {
        let analysis = &self.analysis;
        let instant = self.instant(request.step);
        let event = instant.step.map(|step| self.event(&instant, step));
        let settled = analysis.is_complete() && instant.number == analysis.steps();
        let lines = request.first_line.unwrap_or(0)..=request.last_line.unwrap_or(usize::MAX);
        let points = (0..self.cfg().points.len()).filter(|&point| lines.contains(&self.line(point)));
        let states = points.map(|point| self.point_state(&instant, point)).collect();
        let caption = match event.as_ref().zip(instant.step) {
            Some((event, step)) => caption(analysis, event.pass, step.phase, step.round),
            None if settled => "the result".into(),
            None if instant.number == 0 => "before the first step".into(),
            None => "the last iterate".into(),
        };
        Frame { step: instant.number, caption, event, settled, states }
    }

    fn event(&self, &Instant { number, pass, .. }: &Instant, step: &Step<State>) -> Event {
        let equations = &pass.equations;
        let reads = pass.terms_counted(number, step).into_iter().flat_map(|term| &equations.shape().terms[term].reads);
        let sources = reads.map(|&read| equations.point(read)).sorted().dedup().collect();
        let point = equations.point(step.unknown);
        let title = self.cfg().point_title(point);
        let verb = if step.changed { "becomes" } else { "stays" };
        Event {
            point,
            sources,
            operator: step.operator.into(),
            changed: step.changed,
            phase: step.phase.into(),
            pass: self.analysis.passes.partition_point(|earlier| earlier.first_step < number) - 1,
            backward: pass.direction == Pass::Backward,
            round: step.round,
            announcement: format!("Point {title} {verb} {}", self.text(pass, point, number)),
        }
    }

    /// With its contexts, and with what the step changed marked.
    pub fn point_state(&self, instant: &Instant, point: PointId) -> PointState {
        let contexts = self.contexts(point);
        let view = |context: &Location| {
            let PointState { facts, empty, .. } = self.location_state(instant, context);
            ContextView {
                label: self.label(context).unwrap_or_default(),
                facts,
                empty,
                active: context.is_active(instant),
            }
        };
        let whole = self.location_state(instant, &Location::whole(point));
        let shown = contexts[self.shown_contexts(&contexts, instant)].iter().map(view).collect();
        PointState { context_count: contexts.len(), contexts: shown, ..whole }
    }

    pub fn location_state(&self, instant: &Instant, location: &Location) -> PointState {
        let is_changed = location.is_active(instant) && instant.step.is_some_and(|step| step.changed);
        self.state_view(instant.pass, location, instant.number, is_changed.then(|| instant.number - 1))
    }

    /// A state after so many steps. The facts that it did not have after `since` steps are marked.
    pub fn state_view(&self, pass: &PassRun, location: &Location, steps: usize, since: Option<usize>) -> PointState {
        let point = location.point;
        // What the step at hand changed is shown whatever it costs.
        let is_latest_change = since.is_some_and(|since| since + 1 == steps);
        if let Some(text) = self.over_budget().filter(|_| !is_latest_change) {
            let facts = vec![FactView { text, changed: false, old: None }];
            return PointState { point, facts, empty: false, old: None, context_count: 0, contexts: Vec::new() };
        }
        let model = &self.analysis.model;
        let parts = location.parts(pass, steps);
        let before = since.map(|since| location.parts(pass, since));
        let is_empty = |part: &State| model.numeric().is_some_and(|numeric| numeric.domain.is_empty(part));
        PointState {
            point,
            facts: self.fact_views(point, &parts, before.as_deref()),
            empty: parts.iter().all(is_empty),
            old: before.map(|parts| model.text(point, &parts)),
            context_count: 0,
            contexts: Vec::new(),
        }
    }

    fn fact_views(&self, point: PointId, parts: &[State], before: Option<&[State]>) -> Vec<FactView> {
        let model = &self.analysis.model;
        let old_facts = before.map_or(Vec::new(), |parts| model.facts(point, parts));
        let known = Index::new(&old_facts);
        let mut views = Vec::new();
        for fact in model.facts(point, parts) {
            self.charge_text(&fact.text);
            let changed = before.is_some() && !known.has(&fact);
            let mut old = String::new();
            if changed && !fact.vars.is_empty() {
                let is_related = |old: &&Fact| old.vars.iter().any(|var| fact.vars.contains(var));
                old = self.within_budget(&|| old_facts.iter().filter(is_related).map(|old| &old.text).join(", "));
            }
            views.push(FactView { text: fact.text, changed, old: (!old.is_empty()).then_some(old) });
        }
        if matches!(model.problem, Problem::Sets(_)) {
            if let Some(last) = views.last_mut() {
                last.text.push('}');
                views[0].text.insert(0, '{');
            } else {
                views.push(FactView { text: "∅".into(), changed: before.is_some(), old: None });
            }
        }
        views
    }

    pub fn seek(&self, request: &Seek) -> usize {
        let from = self.clamp(Some(request.step));
        let last = self.analysis.steps();
        let is_stop = |&number: &usize| {
            let Some((pass, step)) = self.analysis.step(number) else { return false };
            let ends_round = || pass.trace().get(number - pass.first_step).is_none_or(|next| next.round != step.round);
            let is_here = request.point.is_none_or(|point| pass.equations.point(step.unknown) == point);
            match request.by {
                Stride::Step => is_here,
                Stride::Round => request.point.map_or_else(ends_round, |_| is_here),
                Stride::Change => is_here && step.changed,
                Stride::Operator => is_here && step.changed && sign(step.operator).is_some(),
            }
        };
        if request.backward {
            (1..from).rfind(is_stop).unwrap_or(0)
        } else {
            (from + 1..last).find(is_stop).unwrap_or(last)
        }
    }
}
