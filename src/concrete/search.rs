//! The search for runs that fail: every input if there are few, else a guided sample. It is bounded by work.

use super::attempts::{Attempts, Pruner, Useful};
use super::enumerate::Odometer;
use super::machine::Machine;
use super::run::{Choice, Driver, Ending, Run};
use super::{climb, sample, sweep};
use crate::cfg::{Cfg, CheckId, PointId};
use crate::limits;
use crate::math::Rational;

/// The work that one unit of effort buys.
const WORK: u64 = 300_000;
/// The work allowed for trying every input, while there seem to be few enough.
const EXHAUSTIVE_WORK: u64 = 15_000_000;
/// The length of a run at the least effort.
const STEPS: usize = 100_000;

pub struct Hints<'a> {
    /// False only for a state from which no target can fail.
    pub useful: Option<Useful<'a>>,
    /// 1 suits an analysis on each keystroke, and 50 a search for a proof.
    pub effort: usize,
}

/// Inputs on which targets fail within [`limits::RUN_STEPS`], in the order of the checks.
pub fn search(cfg: &Cfg, targets: &[CheckId], hints: &Hints) -> Vec<(CheckId, Vec<Rational>)> {
    let mut attempts = Attempts {
        machine: Machine::new(cfg),
        useful: hints.useful,
        wanted: targets.iter().map(|check| check.0).collect(),
        failures: vec![None; cfg.checks.len()],
        work: 0,
        max_steps: STEPS.saturating_mul(hints.effort).clamp(STEPS / 100, limits::RUN_STEPS),
    };
    let budget = WORK.saturating_mul(hints.effort as u64).max(WORK / 100);
    let exhaustive = attempts.try_all(budget / 4, EXHAUSTIVE_WORK.min(budget.saturating_mul(50)));
    if !exhaustive && !attempts.wanted.is_clear() {
        // What trying every input has found is already the least.
        let unfound = attempts.wanted.clone();
        attempts.work = 0;
        climb::climb(&mut attempts, cfg, budget);
        attempts.work = 0;
        for check in unfound.ones() {
            if let Some(run) = attempts.failures[check].take() {
                attempts.failures[check] = Some(attempts.shrink(run, budget / 4));
            }
        }
    }
    if !exhaustive && hints.effort > 1 && !cfg.arrays.is_empty() {
        sweep::sweep(&mut attempts);
    }
    let failures = attempts.failures.into_iter().enumerate();
    failures.filter_map(|(check, run)| Some((CheckId(check), run?.inputs))).collect()
}

impl Attempts<'_> {
    /// Tells whether it followed every run to its end. It gets the smaller budget once that looks out of reach.
    fn try_all(&mut self, if_doubtful: u64, if_promising: u64) -> bool {
        let mut driver = Counting { odometer: Odometer::default(), room: 0, pruner: self.pruner(true) };
        let (mut budget, mut complete) = (if_promising, true);
        for room in (0..limits::EXHAUSTIVE_RUNS).rev() {
            if self.wanted.is_clear() || self.work + driver.pruner.work > budget {
                break;
            }
            driver.room = room;
            let run = self.attempt(&mut driver, self.max_steps);
            if run.ending == Ending::Budget {
                complete = false;
            }
            if driver.odometer.overflowed {
                break;
            }
            if !complete || driver.odometer.estimate() > limits::EXHAUSTIVE_RUNS {
                budget = if_doubtful;
            }
            if !driver.odometer.advance() {
                return complete;
            }
        }
        false
    }

    /// Moves inputs toward 0 by bisection while the run fails the same way: small numbers are easier to follow.
    fn shrink(&mut self, mut best: Run, budget: u64) -> Run {
        let mut index = 0;
        while index < best.inputs.len() && self.work < budget {
            let (mut passes, mut trial) = (Rational::ZERO, Rational::ZERO);
            while trial != best.inputs[index] && self.work < budget {
                let mut inputs = best.inputs.clone();
                inputs[index] = trial.clone();
                let run = self.attempt(&mut Fitting(&inputs), best.steps);
                if run.ending == best.ending && run.inputs.get(index) == Some(&trial) {
                    best = run;
                } else {
                    passes = trial;
                }
                let half = ((&best.inputs[index] - &passes) / Rational::from(2)).trunc();
                trial = &best.inputs[index] - half;
            }
            index += 1;
        }
        best
    }
}

struct Counting<'a> {
    odometer: Odometer,
    room: u64,
    pruner: Pruner<'a>,
}

impl Driver for Counting<'_> {
    fn choose(&mut self, choice: &Choice) -> Result<Rational, Ending> {
        self.pruner.has_chosen = true;
        self.odometer.choose(choice, self.room)
    }

    fn visit(&mut self, point: PointId, values: &[Option<Rational>]) -> bool {
        self.pruner.admits(point, values)
    }
}

/// Takes the nearest thing to each of these inputs, and no more.
struct Fitting<'a>(&'a [Rational]);

impl Driver for Fitting<'_> {
    fn choose(&mut self, choice: &Choice) -> Result<Rational, Ending> {
        self.0.get(choice.index).and_then(|value| sample::fit(value, choice.viable, choice.ty)).ok_or(Ending::Stopped)
    }
}
