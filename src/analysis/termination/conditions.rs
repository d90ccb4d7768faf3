//! The conditions that the answers rest on, for a solver to confirm. Each says that a path's facts imply a goal.
//!
//! They speak of the paths that Nabla enumerates, those that it found infeasible included.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::path::{Decided, Path, non_negative};
use super::prover::{Prover, unrolled};
use super::recurrence::walk_from;
use super::written;
use crate::analysis::certificates::{Answer, Ranking, Recurrence};
use crate::analysis::{Analysis, Program};
use crate::cfg::{PointId, Repetition};
use crate::limits;
use crate::logic::Work;
use crate::math::{Formula, Type};

pub struct Condition {
    /// The loop or the recursion that it belongs to, and what it shows.
    pub start: PointId,
    pub purpose: &'static str,
    /// By symbol. The first are the program's variables, with their values at the start.
    pub types: Vec<Type>,
    pub facts: Formula,
    pub goal: Formula,
}

/// The conditions of these answers, which are by repetition. `supporting` is shown each analysis whose invariants
/// they assume.
pub fn conditions(
    program: &Rc<Program>,
    answers: &[Answer],
    supporting: &mut dyn FnMut(&Analysis),
) -> Decided<Vec<Condition>> {
    let prover = Prover::new(program);
    let mut writer = Writer { program, prover: &prover, conditions: Vec::new(), levels: BTreeSet::new() };
    for (repetition, answer) in program.repetitions.iter().zip(answers) {
        writer.answer(repetition, answer, &Work::up_to(limits::ATTEMPT_WORK))?;
    }
    for level in writer.levels.clone() {
        let map = prover.map(level);
        if let Some(analysis) = &map.invariants.analysis {
            supporting(analysis);
        }
        for (&head, summary) in &map.summaries {
            for turn in &summary.turns {
                let gained = summary.gains.iter().map(|(form, gain)| (turn.store.value(form) - form).shift(&-gain));
                writer.add(head, "the summary of an inner loop", turn, &Formula::conjunction(gained.map(non_negative)));
            }
        }
    }
    Ok(writer.conditions)
}

struct Writer<'a> {
    program: &'a Program,
    prover: &'a Prover<'a>,
    conditions: Vec<Condition>,
    /// The levels of invariants that have been used.
    levels: BTreeSet<usize>,
}

impl Writer<'_> {
    fn add(&mut self, start: PointId, purpose: &'static str, path: &Path, goal: &Formula) {
        let facts = Formula::conjunction(path.facts.clone());
        self.conditions.push(Condition { start, purpose, types: path.types.clone(), facts, goal: goal.clone() });
    }

    fn add_infeasible(&mut self, start: PointId, purpose: &'static str, paths: &[Path]) {
        for path in paths {
            self.add(start, purpose, path, &Formula::FALSE);
        }
    }

    fn answer(&mut self, repetition: &Repetition, answer: &Answer, work: &Work) -> Decided<()> {
        let start = repetition.start;
        match (answer, repetition.written) {
            (Answer::Unreachable, _) => drop(self.levels.insert(1)),
            (Answer::Ends(ranking), _) => self.ranking(start, ranking, work)?,
            (Answer::Endless(recurrence), _) => self.recurrence(start, recurrence, work)?,
            (Answer::Falls(support), Some(index)) => {
                self.levels.insert(support.level);
                let (map, parts) = (self.prover.map(support.level), &self.program.cfg.measures[index].parts);
                for (path, claim) in written::claims(map, start, parts, &support.invariant, work)? {
                    self.add(start, "the written measure holds", &path, &claim);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn ranking(&mut self, start: PointId, ranking: &Ranking, work: &Work) -> Decided<()> {
        let Ranking { parts, window, support } = ranking;
        self.levels.insert(support.level);
        let unrolled = unrolled(self.prover.map(support.level), start, &support.invariant, *window, work)?;
        for transition in &unrolled.transitions {
            self.add(start, "the measure falls", &transition.path, &transition.ranked_by(parts));
        }
        self.add_infeasible(start, "no run takes this path", &unrolled.refuted);
        Ok(())
    }

    fn recurrence(&mut self, start: PointId, recurrence: &Recurrence, work: &Work) -> Decided<()> {
        let Recurrence { phases, strategy, .. } = recurrence;
        self.levels.insert(0);
        for (phase, next) in phases.iter().zip(phases.iter().cycle().skip(1)) {
            let walk = walk_from(self.prover.map(0), start, strategy, phase, work)?;
            for turn in &walk.turns {
                let stays = Formula::conjunction(next.iter().map(|constraint| turn.store.constraint(constraint)));
                self.add(start, "the turn stays in the recurrent set", turn, &stays);
            }
            self.add_infeasible(start, "no run leaves the recurrent set this way", &walk.escapes);
            self.add_infeasible(start, "no run leaves the recurrent set this way", &walk.refuted);
        }
        Ok(())
    }
}
