//! The phases, the rounds and the steps of ∇ and Δ, as few enough marks to draw.

use crate::options::Pass;
use crate::present::answers::{Mark, Stretch, Timeline};
use crate::present::rounds::sign;
use crate::present::subject::Subject;

/// About how many items of each kind a timeline can draw.
const MOST_ITEMS: usize = 200;

impl Subject {
    pub(super) fn timeline(&self) -> Timeline {
        // Nothing narrower than this can be told apart.
        let grain = self.analysis.steps() / MOST_ITEMS;
        let rounds = if self.rounds().len() <= MOST_ITEMS { self.rounds() } else { &[] };
        let rounds = rounds.iter().map(|round| round.end).collect();
        Timeline { stretches: self.stretches(grain), rounds, marks: self.marks(grain) }
    }

    fn stretches(&self, grain: usize) -> Vec<Stretch> {
        let mut stretches: Vec<Stretch> = Vec::new();
        for (pass, run) in self.analysis.passes.iter().enumerate() {
            let backward = run.direction == Pass::Backward;
            let mut from = run.first_step;
            for steps in run.trace().chunk_by(|a, b| a.phase == b.phase) {
                let to = from + steps.len();
                match stretches.last_mut() {
                    Some(last) if last.pass == pass && last.to - last.from < grain => last.to = to,
                    _ => stretches.push(Stretch { from, to, pass, backward, phase: steps[0].phase.into() }),
                }
                from = to;
            }
        }
        stretches
    }

    /// Each phase is thinned out by itself, so that many ∇ do not hide a Δ.
    fn marks(&self, grain: usize) -> Vec<Mark> {
        let mut marks = Vec::new();
        let mut last_of_phase: [Option<usize>; 2] = [None; 2];
        for run in &self.analysis.passes {
            for (number, step) in (run.first_step + 1..).zip(run.trace()) {
                let last = &mut last_of_phase[step.phase as usize];
                if step.changed && sign(step.operator).is_some() && last.is_none_or(|last| number > last + grain) {
                    *last = Some(number);
                    marks.push(Mark { step: number, operator: step.operator.into() });
                }
            }
        }
        marks
    }
}
