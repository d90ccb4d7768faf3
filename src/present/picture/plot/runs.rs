//! The states in which real runs reach a point. The seeds are fixed, so a program always gives the same dots.

use fastrand::Rng;

use super::projection::Plane;
use super::region::Spot;
use crate::cfg::{Cfg, PointId};
use crate::concrete::{Choice, Driver, Ending, Machine, ordinary};
use crate::limits;
use crate::math::{Interval, Rational};

const RUNS: u64 = 120;
const STEPS_PER_RUN: usize = 5_000;
const WORK: u64 = 600_000;
/// A run ends at a number this long, which no plot would show.
const LONGEST_BITS: u64 = 256;
/// An open choice stays this near 0 in most runs, so that single dots can be seen.
const REACH: i64 = 10;

/// An axis without a variable gets 0. States in which a variable is unassigned are left out.
pub fn sample(cfg: &Cfg, point: PointId, plane: Plane) -> Vec<Spot> {
    let machine = Machine::new(cfg);
    let mut sampler = Sampler { point, plane, spots: Vec::new(), seed: 0, random: Rng::with_seed(0), reach: 0 };
    let mut work = 0;
    for seed in 0..RUNS {
        // Small inputs may never get there.
        let reach = if seed >= RUNS / 2 && sampler.spots.is_empty() { 100 * REACH } else { REACH };
        sampler = Sampler { seed, random: Rng::with_seed(seed), reach, ..sampler };
        let run = machine.execute(&mut sampler, STEPS_PER_RUN);
        work += run.work;
        if run.inputs.is_empty() || work > WORK || sampler.spots.len() >= limits::PLOT_RUN_STATES {
            break;
        }
    }
    sampler.spots
}

struct Sampler {
    point: PointId,
    plane: Plane,
    /// Sorted.
    spots: Vec<Spot>,
    seed: u64,
    random: Rng,
    reach: i64,
}

impl Driver for Sampler {
    fn choose(&mut self, choice: &Choice) -> Result<Rational, Ending> {
        let range = choice.viable;
        let centre = range.clamp(&Rational::ZERO).ok_or(Ending::Stopped)?;
        let around = |reach: i64| Interval::new(&centre - Rational::from(reach), &centre + Rational::from(reach));
        if !range.is_within(&around(1_000)) {
            return ordinary(&mut self.random, &range.intersect(&around(self.reach)), choice.ty).ok_or(Ending::Stopped);
        }
        // In every other run each choice leans to one end, so that loops last and corners are reached.
        let favours_high = Rng::with_seed(self.seed << 32 | choice.site as u64).bool();
        let end = if favours_high { range.hi() } else { range.lo() }.finite();
        match end.filter(|_| self.seed % 2 == 1 && self.random.u32(..8) > 0) {
            Some(end) => Ok(end.clone()),
            None => ordinary(&mut self.random, range, choice.ty).ok_or(Ending::Stopped),
        }
    }

    fn visit(&mut self, point: PointId, values: &[Option<Rational>]) -> bool {
        let value = |axis: usize| self.plane[axis].map_or(Some(Rational::ZERO), |var| values[var.index()].clone());
        if let Some((x, y)) = (point == self.point).then(|| value(0).zip(value(1))).flatten() {
            if x.bits().max(y.bits()) > LONGEST_BITS {
                return false;
            }
            let spot = [x, y];
            if let Err(at) = self.spots.binary_search(&spot) {
                self.spots.insert(at, spot);
            }
        }
        self.spots.len() < limits::PLOT_RUN_STATES
    }
}
