//! The order in which answers are looked for, from cheap to costly, under one budget.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use itertools::Itertools;

use super::invariants::Invariants;
use super::path::{Decided, Path};
use super::ranking::{self, Transition};
use super::recurrence::{self, FEWEST_TURNS};
use super::runs::{Plan, Runner, Watched};
use super::walker::{Map, Walker};
use super::written;
use crate::analysis::Program;
use crate::analysis::certificates::{Answer, Breach, Ranking, Recurrence, Strategy, Support, Window};
use crate::cfg::{Expr, PointId, Repetition};
use crate::limits;
use crate::logic::{Undecided, Work, variables_of};
use crate::math::Formula;

const fn window(before: usize, across: usize, after: usize) -> Window {
    Window { before, across, after }
}

const LONGER_WINDOWS: [Window; 7] = [
    window(0, 1, 1),
    window(1, 1, 0),
    window(0, 2, 0),
    window(1, 2, 0),
    window(0, 3, 0),
    window(0, 1, 4),
    window(0, 4, 0),
];
/// A window of several turns with more paths than this is not tried.
const MOST_WINDOW_PATHS: usize = 64;
/// How many runs are sampled, how long each is, and how many of them may suggest a recurrent set.
const RUNS: u64 = 3_000;
const RUN_STEPS: usize = 4_000;
const MOST_SUSPECTS: usize = 12;

/// The plain measures, real runs, longer windows, and stronger invariants.
pub const STAGES: usize = 4;

pub struct Prover<'a> {
    program: &'a Rc<Program>,
    /// By level of invariants.
    maps: [OnceCell<Map<'a>>; Invariants::LEVELS],
    runner: Runner<'a>,
    work_left: Cell<u64>,
}

/// The paths of a window's turns, and those that were refuted on the way.
pub struct Unrolled {
    pub transitions: Vec<Transition>,
    pub refuted: Vec<Path>,
}

pub fn unrolled(map: &Map, start: PointId, invariant: &Formula, window: Window, work: &Work) -> Decided<Unrolled> {
    let mut walker = Walker::new(map, start, None, work);
    let mut paths = walker.beginnings(invariant)?;
    for _ in 0..window.turns() {
        paths = walker.turn(paths)?;
        if window.turns() > 1 && paths.len() > MOST_WINDOW_PATHS {
            return Err(Undecided);
        }
    }
    let transitions = paths.into_iter().map(|path| Transition::new(path, window)).collect();
    Ok(Unrolled { transitions, refuted: walker.walk.refuted })
}

impl<'a> Prover<'a> {
    pub fn new(program: &'a Rc<Program>) -> Self {
        let work_left = Cell::new(limits::TERMINATION_WORK);
        Prover { program, maps: Default::default(), runner: Runner::new(&program.cfg), work_left }
    }

    pub fn map(&self, level: usize) -> &Map<'a> {
        self.maps[level].get_or_init(|| Map::new(&self.program.cfg, Invariants::new(self.program, level)))
    }

    /// By repetition. Each stage is tried on all that are still open, so that a hard one cannot starve the others.
    pub fn answers(&self) -> Vec<Answer> {
        let repetitions = &self.program.repetitions;
        let open = |it: &Repetition| if it.written.is_some() { Answer::Unproved } else { Answer::Unranked(None) };
        let mut answers: Vec<Answer> = repetitions.iter().map(open).collect();
        for stage in 0..STAGES {
            for (repetition, answer) in repetitions.iter().zip(&mut answers) {
                if matches!(answer, Answer::Unproved | Answer::Unranked(_))
                    && self.work_left.get() > 0
                    && let Some(better) = self.stage(stage, repetition)
                {
                    *answer = better;
                }
            }
        }
        answers
    }

    fn stage(&self, stage: usize, repetition: &Repetition) -> Option<Answer> {
        let start = repetition.start;
        if stage == 0 && self.map(1).invariants.cases(start) == Formula::FALSE {
            return Some(Answer::Unreachable);
        }
        if let Some(index) = repetition.written {
            return self.written_stage(stage, repetition, &self.program.cfg.measures[index].parts);
        }
        let ranked = |level, window| self.rank(start, level, window)?.ok().map(Answer::Ends);
        match stage {
            0 => Some(match self.rank(start, 1, Window::ONE_TURN)? {
                Ok(ranking) => Answer::Ends(ranking),
                Err(left) => {
                    let variables = self.program.cfg.turn_variables(start);
                    let hardest = self.attempt(|work| ranking::unranked_alone(&left, &variables, work)).flatten();
                    Answer::Unranked(Some(left[hardest.unwrap_or(0)].path.tests.clone()))
                }
            }),
            1 => self.recurrence(repetition).map(Answer::Endless),
            2 => LONGER_WINDOWS.into_iter().find_map(|window| ranked(1, window)),
            _ => [Window::ONE_TURN].into_iter().chain(LONGER_WINDOWS).find_map(|window| ranked(2, window)),
        }
    }

    pub fn written_stage(&self, stage: usize, repetition: &Repetition, parts: &[Expr]) -> Option<Answer> {
        match stage {
            0 => self.confirm(repetition.start, parts, 1).map(Answer::Falls),
            1 => self.refute(repetition, parts).map(Answer::Broken),
            2 => self.confirm(repetition.start, parts, 2).map(Answer::Falls),
            _ => None,
        }
    }

    /// None if it runs out of work.
    fn attempt<T>(&self, task: impl FnOnce(&Work) -> Decided<T>) -> Option<T> {
        let work = Work::up_to(self.work_left.get().min(limits::ATTEMPT_WORK));
        let outcome = task(&work);
        self.work_left.set(self.work_left.get().saturating_sub(work.done()));
        outcome.ok()
    }

    /// A ranking function, or the transitions that are left without one.
    fn rank(&self, start: PointId, level: usize, window: Window) -> Option<Result<Ranking, Vec<Transition>>> {
        let (map, variables) = (self.map(level), self.program.cfg.turn_variables(start));
        let search = |invariant: &Formula| {
            self.attempt(|work| {
                let transitions = unrolled(map, start, invariant, window, work)?.transitions;
                let parts = ranking::synthesise(&transitions, &variables, work)?;
                Ok(parts.map(|parts| ranking::simplified(parts, &transitions, work)))
            })
        };
        // A measure that needs no invariant is the easier to follow.
        if level == 1
            && let Some(Ok(parts)) = search(&Formula::TRUE)
        {
            return Some(Ok(Ranking { parts, window, support: Support { invariant: Formula::TRUE, level } }));
        }
        let invariant = map.invariants.cases(start);
        let parts = match search(&invariant)? {
            Ok(parts) => parts,
            Err(left) => return Some(Err(left)),
        };
        let suffices = |invariant: &Formula, work: &Work| {
            ranking::ranks(&parts, &unrolled(map, start, invariant, window, work)?.transitions, work)
        };
        let support = self.needed(start, level, &suffices);
        Some(Ok(Ranking { parts, window, support }))
    }

    /// As little of the invariant as `suffices`. The whole of it must.
    fn needed(&self, start: PointId, level: usize, suffices: &dyn Fn(&Formula, &Work) -> Decided<bool>) -> Support {
        let invariants = &self.map(level).invariants;
        let mut invariant = invariants.cases(start);
        self.attempt(|work| {
            let hull = Formula::conjunction(invariants.hull(start));
            if hull != invariant && suffices(&hull, work)? {
                invariant = hull;
            }
            // Those on the most variables go first.
            let conjuncts = invariant.clone().conjuncts();
            for conjunct in conjuncts.iter().sorted_by_key(|part| variables_of(part).len()).rev() {
                let weaker =
                    Formula::All(invariant.clone().conjuncts().into_iter().filter(|part| part != conjunct).collect());
                if suffices(&weaker, work)? {
                    invariant = weaker;
                }
            }
            Ok(())
        });
        Support { invariant, level }
    }

    /// Sampled runs, for as long as the work of one attempt lasts.
    fn runs(&self, strategy: Option<Strategy>, run: impl Fn(Plan) -> Watched) -> impl Iterator<Item = Watched> {
        let mut work_left = limits::ATTEMPT_WORK;
        (0..RUNS).map_while(move |seed| {
            if work_left == 0 || self.work_left.get() == 0 {
                return None;
            }
            let run = run(Plan { seed, inputs: &[], strategy: strategy.clone(), steps: RUN_STEPS });
            work_left = work_left.saturating_sub(run.work);
            self.work_left.set(self.work_left.get().saturating_sub(run.work));
            Some(run)
        })
    }

    fn recurrence(&self, repetition: &Repetition) -> Option<Recurrence> {
        let is_suspect = |run: &Watched| run.is_cut_short && run.last_chain().len() >= FEWEST_TURNS;
        let suspects = self.runs(Some(Strategy::new()), |plan| self.runner.run(repetition, plan)).filter(is_suspect);
        let start = repetition.start;
        suspects.take(MOST_SUSPECTS).find_map(|run| {
            self.attempt(|work| recurrence::Search { map: self.map(0), start, run: &run, work }.find())?
        })
    }

    /// Proves a written measure.
    fn confirm(&self, head: PointId, parts: &[Expr], level: usize) -> Option<Support> {
        let map = self.map(level);
        let suffices = |invariant: &Formula, work: &Work| {
            for (path, claim) in written::claims(map, head, parts, invariant, work)? {
                if claim != Formula::FALSE && !path.implies(&claim, work)? {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        let holds = self.attempt(|work| suffices(&map.invariants.cases(head), work))?;
        holds.then(|| self.needed(head, level, &suffices))
    }

    /// The shortest of the first few runs that break a written measure.
    fn refute(&self, repetition: &Repetition, parts: &[Expr]) -> Option<Breach> {
        let breaches =
            self.runs(None, |plan| self.runner.run_against(repetition, plan, parts)).filter_map(|run| run.breach);
        breaches.take(MOST_SUSPECTS).min_by_key(|breach| breach.run.steps)
    }
}
