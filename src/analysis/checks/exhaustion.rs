//! Proof by exhaustion: if a program has few runs and all of them end, then a check that none fails is safe.

use crate::cfg::Cfg;
use crate::concrete::{Choice, Driver, Ending, Machine, Odometer};
use crate::limits;
use crate::math::Rational;

/// What all the runs of a program do.
pub struct AllRuns {
    pub count: u64,
    /// By check: the inputs of the first run that fails it.
    pub failures: Vec<Option<Vec<Rational>>>,
}

struct EveryChoice {
    odometer: Odometer,
    runs_left: u64,
}

impl Driver for EveryChoice {
    fn choose(&mut self, choice: &Choice) -> Result<Rational, Ending> {
        self.odometer.choose(choice, self.runs_left)
    }
}

/// None if the runs are too many, or one is too long.
pub fn try_every_run(cfg: &Cfg) -> Option<AllRuns> {
    let machine = Machine::new(cfg);
    let mut driver = EveryChoice { odometer: Odometer::default(), runs_left: 0 };
    let mut failures = vec![None; cfg.checks.len()];
    let mut work = 0;
    for count in 1..=limits::EXHAUSTIVE_RUNS {
        driver.runs_left = limits::EXHAUSTIVE_RUNS - count;
        let run = machine.execute(&mut driver, limits::RUN_STEPS);
        match run.ending {
            Ending::Finished | Ending::Stopped => {}
            Ending::Failed(check) => {
                failures[check.0].get_or_insert(run.inputs);
            }
            Ending::Budget | Ending::BadInput(_) => return None,
        }
        if driver.odometer.overflowed {
            return None;
        }
        if !driver.odometer.advance() {
            return Some(AllRuns { count, failures });
        }
        work += run.work;
        if work > limits::EXHAUSTION_WORK {
            return None;
        }
    }
    None
}
