//! What every stage of the search shares: the runs it makes, the failures among them, and the work they cost.

use fixedbitset::FixedBitSet;

use super::machine::Machine;
use super::run::{Driver, Ending, Run};
use crate::cfg::PointId;
use crate::math::Rational;

/// What a run and a call of `useful` cost apart from their steps.
const OVERHEAD: u64 = 50;

/// False only for a state from which no target can fail.
pub type Useful<'a> = &'a dyn Fn(PointId, &[Option<Rational>]) -> bool;

pub struct Attempts<'a> {
    pub machine: Machine<'a>,
    pub useful: Option<Useful<'a>>,
    /// The targets that have not failed yet.
    pub wanted: FixedBitSet,
    /// By check.
    pub failures: Vec<Option<Run>>,
    pub work: u64,
    /// No run is longer than this.
    pub max_steps: usize,
}

impl<'a> Attempts<'a> {
    pub fn pruner(&self, enabled: bool) -> Pruner<'a> {
        Pruner { useful: if enabled { self.useful } else { None }, has_chosen: false, work: 0 }
    }

    /// Makes a run, and keeps it if it is the first to fail a target.
    pub fn attempt(&mut self, driver: &mut dyn Driver, max_steps: usize) -> Run {
        let run = self.machine.execute(driver, max_steps.min(self.max_steps));
        self.work += run.work + OVERHEAD;
        if let Ending::Failed(check) = run.ending
            && self.wanted.contains(check.0)
        {
            self.wanted.remove(check.0);
            self.failures[check.0] = Some(run.clone());
        }
        run
    }
}

/// Asks `useful` about the first state after each choice: the states in between add little.
pub struct Pruner<'a> {
    useful: Option<Useful<'a>>,
    pub has_chosen: bool,
    pub work: u64,
}

impl Pruner<'_> {
    pub fn admits(&mut self, point: PointId, values: &[Option<Rational>]) -> bool {
        let follows_choice = std::mem::take(&mut self.has_chosen);
        match self.useful {
            Some(useful) if follows_choice => {
                self.work += OVERHEAD;
                useful(point, values)
            }
            _ => true,
        }
    }
}
