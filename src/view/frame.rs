//! The states at one step, and the moves from step to step.

use super::protocol::*;
use super::subject::Subject;
use crate::analysis::{PassRun, Problem};
use crate::cfg::PointId;
use crate::domain::{Fact, State};
use crate::options::Pass;
use crate::report::rounds::{caption, sign};
use crate::sorting::Arrange;

impl Subject {
    pub fn frame(&self, request: &FrameRequest) -> Frame {
        let (analysis, number) = (&self.analysis, self.clamp(request.step));
        let event = request.step.and_then(|_| self.event(number));
        let pass = event.as_ref().map_or_else(|| analysis.pass_after(number), |event| &analysis.passes[event.pass]);
        let settled = analysis.is_complete() && number == analysis.steps();
        let lines = request.first_line.unwrap_or(0)..=request.last_line.unwrap_or(usize::MAX);
        let points = (0..self.cfg().points.len()).filter(|&point| lines.contains(&self.line(point)));
        let is_changed = |point| event.as_ref().is_some_and(|event| event.changed && event.point == point);
        let states = points.map(|point| self.point_state(pass, point, number, is_changed(point))).collect();
        let caption = match event.as_ref().zip(analysis.step(number)) {
            Some((event, (_, step))) => caption(analysis, event.pass, step.phase, step.round),
            None if settled => "the result".into(),
            None if number == 0 => "before the first step".into(),
            None => "the last iterate".into(),
        };
        Frame { step: number, caption, event, settled, states }
    }

    fn event(&self, number: usize) -> Option<Event> {
        let (pass, step) = self.analysis.step(number)?;
        let (equations, index) = (&pass.equations, number - pass.first_step - 1);
        let (shape, point) = (equations.shape(), equations.point(step.unknown));
        let terms =
            shape.terms_of(step.unknown).filter(|&term| pass.solver.engine.counts_at(term, index, step.entering));
        let mut sources: Vec<_> =
            terms.flat_map(|term| &shape.terms[term].reads).map(|&read| equations.point(read)).collect();
        sources.arrange();
        sources.dedup();
        let (title, verb) = (self.cfg().point_title(point), if step.changed { "becomes" } else { "stays" });
        Some(Event {
            point,
            sources,
            operator: step.operator.into(),
            changed: step.changed,
            phase: step.phase.into(),
            pass: self.analysis.passes.partition_point(|earlier| earlier.first_step < number) - 1,
            backward: pass.direction == Pass::Backward,
            round: step.round,
            announcement: format!("Point {title} {verb} {}", self.text(pass, point, number)),
        })
    }

    pub fn point_state(&self, pass: &PassRun, point: PointId, steps: usize, is_changed: bool) -> PointState {
        let (model, parts) = (&self.analysis.model, pass.parts(point, steps));
        let before = is_changed.then(|| pass.parts(point, steps - 1));
        let old_facts = before.as_ref().map(|parts| model.facts(point, parts));
        let view = |fact: Fact| {
            let old_facts = old_facts.as_ref().filter(|old| !old.contains(&fact));
            let related =
                old_facts.into_iter().flatten().filter(|old| old.vars.iter().any(|var| fact.vars.contains(var)));
            let old = related.map(|old| &*old.text).collect::<Vec<_>>().join(", ");
            FactView { text: fact.text, changed: old_facts.is_some(), old: Some(old).filter(|old| !old.is_empty()) }
        };
        let mut facts: Vec<FactView> = model.facts(point, &parts).into_iter().map(view).collect();
        if matches!(model.problem, Problem::Sets(_)) {
            match facts.last_mut() {
                Some(last) => {
                    last.text.push('}');
                    facts[0].text.insert(0, '{');
                }
                None => facts.push(FactView { text: "∅".into(), changed: is_changed, old: None }),
            }
        }
        let is_empty = |part: &State| model.numeric().is_some_and(|numeric| numeric.domain.is_empty(part));
        PointState {
            point,
            facts,
            empty: parts.iter().all(is_empty),
            old: before.map(|parts| model.text(point, &parts)),
        }
    }

    pub fn seek(&self, request: &Seek) -> usize {
        let (from, last) = (self.clamp(Some(request.step)), self.analysis.steps());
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
