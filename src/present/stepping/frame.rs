//! The states at one step, and the moves from step to step.

use itertools::Itertools;

use crate::analysis::Problem;
use crate::analysis::facts::Index;
use crate::cfg::PointId;
use crate::domain::{Fact, State};
use crate::options::Pass;
use crate::present::answers::*;
use crate::present::rounds::{caption, sign};
use crate::present::subject::{Scene, Subject};
use crate::solver::Step;

impl Subject {
    pub fn frame(&self, request: &FrameRequest) -> Frame {
        let (analysis, scene) = (&self.analysis, self.scene(request.step));
        let event = scene.step.map(|step| self.event(&scene, step));
        let settled = analysis.is_complete() && scene.number == analysis.steps();
        let lines = request.first_line.unwrap_or(0)..=request.last_line.unwrap_or(usize::MAX);
        let points = (0..self.cfg().points.len()).filter(|&point| lines.contains(&self.line(point)));
        let states = points.map(|point| self.point_state(&scene, point)).collect();
        let caption = match event.as_ref().zip(scene.step) {
            Some((event, step)) => caption(analysis, event.pass, step.phase, step.round),
            None if settled => "the result".into(),
            None if scene.number == 0 => "before the first step".into(),
            None => "the last iterate".into(),
        };
        Frame { step: scene.number, caption, event, settled, states }
    }

    fn event(&self, &Scene { number, pass, .. }: &Scene, step: &Step<State>) -> Event {
        let (equations, mut sources) = (&pass.equations, Vec::new());
        for term in pass.terms_counted(number, step) {
            sources.extend(equations.shape().terms[term].reads.iter().map(|&read| equations.point(read)));
        }
        let point = equations.point(step.unknown);
        let (title, verb) = (self.cfg().point_title(point), if step.changed { "becomes" } else { "stays" });
        Event {
            point,
            sources: sources.into_iter().sorted().dedup().collect_vec(),
            operator: step.operator.into(),
            changed: step.changed,
            phase: step.phase.into(),
            pass: self.analysis.passes.partition_point(|earlier| earlier.first_step < number) - 1,
            backward: pass.direction == Pass::Backward,
            round: step.round,
            announcement: format!("Point {title} {verb} {}", self.text(pass, point, number)),
        }
    }

    pub fn point_state(&self, &Scene { number, pass, step }: &Scene, point: PointId) -> PointState {
        let is_changed = step.is_some_and(|step| step.changed && pass.equations.point(step.unknown) == point);
        if let Some(text) = self.overrun().filter(|_| !is_changed) {
            return PointState {
                point,
                facts: vec![FactView { text, changed: false, old: None }],
                empty: false,
                old: None,
            };
        }
        let (model, parts) = (&self.analysis.model, pass.parts(point, number));
        let before = is_changed.then(|| pass.parts(point, number - 1));
        let old_facts = before.as_ref().map_or(Vec::new(), |parts| model.facts(point, parts));
        let known = Index::new(&old_facts);
        let view = |fact: Fact| {
            self.count_shown(&fact.text);
            let changed = is_changed && !known.has(&fact);
            let is_related = |old: &&Fact| old.vars.iter().any(|var| fact.vars.contains(var));
            let related = || old_facts.iter().filter(is_related).map(|old| &*old.text).collect::<Vec<_>>().join(", ");
            let old = (changed && !fact.vars.is_empty()).then(|| self.rationed(&related));
            FactView { text: fact.text, changed, old: old.filter(|old| !old.is_empty()) }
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
