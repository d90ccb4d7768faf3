//! The states in which real runs reach a point. The seeds are fixed, so a program always gives the same dots.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use itertools::Itertools;

use super::projection::Plane;
use super::region::{Point, span};
use crate::cfg::{Cfg, PointId};
use crate::concrete::{Choice, Driver, Ending, Machine, ordinary};
use crate::limits;
use crate::math::{Interval, Rational};

/// Many short runs are tried, so that a loop that never ends does not take all the work.
const RUNS: u64 = 120;
const SHORT_RUN_STEPS: usize = 5_000;
const SHORT_RUNS_WORK: u64 = 600_000;
/// A run is dropped at a number this long, which no plot would show.
const LONGEST_BITS: u64 = 256;
/// An open choice stays this near 0 in most runs, so that single dots can be seen.
const REACH: i64 = 10;

#[derive(Default)]
pub struct Runs {
    /// Those to draw, sorted.
    pub points: Vec<Point>,
    /// How many were found. If they are too many to draw, `points` is spread evenly over them.
    pub found: usize,
    /// Along each axis: from the median of the runs' least values to the median of their greatest.
    pub typical: Option<[Interval; 2]>,
    /// Some run was not followed to its end, and may reach more.
    pub is_cut_short: bool,
}

impl Runs {
    /// Says which dots are missing, if any are.
    pub fn note(&self) -> Option<String> {
        let sampled = format!("The {} dots are an even sample of {} states", self.points.len(), self.found);
        match (self.points.len() < self.found, self.is_cut_short) {
            (false, false) => None,
            (false, true) => Some("Long runs were cut short, so they may reach more than the dots show.".into()),
            (true, false) => Some(format!("{sampled} of runs.")),
            (true, true) => Some(format!("{sampled}, and long runs were cut short.")),
        }
    }
}

/// An axis without a variable gets 0. States in which a variable is unassigned are left out.
pub fn sample(cfg: &Cfg, point: PointId, plane: Plane) -> Runs {
    // A program that reads no input has one run. Otherwise inputs are chosen at once, so that each visit has a state.
    let mut probe = Sampler::new(point, plane, 0, REACH);
    let reads_input = !Machine::new(cfg).execute(&mut probe, SHORT_RUN_STEPS).inputs.is_empty();
    let count = if reads_input || probe.met_unassigned { RUNS } else { 1 };
    let machine = Machine::eager(cfg);
    let mut found = BTreeSet::new();
    // By seed.
    let mut extents = BTreeMap::new();
    let mut cut_short = Vec::new();
    let mut work = 0;
    for seed in 0..count {
        // Small inputs may never get there.
        let reach = if seed >= RUNS / 2 && found.is_empty() { 100 * REACH } else { REACH };
        let mut sampler = Sampler::new(point, plane, seed, reach);
        let run = machine.execute(&mut sampler, SHORT_RUN_STEPS);
        extents.extend(sampler.extent().map(|extent| (seed, extent)));
        found.append(&mut sampler.found);
        if run.ending == Ending::Budget || sampler.has_overflowed {
            cut_short.push((seed, reach));
        }
        work += run.work;
        if work > SHORT_RUNS_WORK {
            break;
        }
    }

    // Runs that were cut short are tried again while the steps last. One that still does not end adds nothing.
    let mut steps_left = limits::PLOT_RUN_STEPS;
    let mut is_cut_short = false;
    for (seed, reach) in cut_short {
        let mut sampler = Sampler::new(point, plane, seed, reach);
        let run = machine.execute(&mut sampler, steps_left);
        if run.ending == Ending::Budget || sampler.has_overflowed {
            is_cut_short = true;
            break;
        }
        steps_left -= run.steps;
        extents.extend(sampler.extent().map(|extent| (seed, extent)));
        found.append(&mut sampler.found);
    }
    let typical =
        (!extents.is_empty()).then(|| [0, 1].map(|axis| median(extents.values().map(|it| &it[axis]).collect())));
    Runs { found: found.len(), points: thinned(found.into_iter().collect()), typical, is_cut_short }
}

/// Of the lower ends, and of the upper ends. There is at least one range.
fn median(ranges: Vec<&Interval>) -> Interval {
    let lows = ranges.iter().map(|range| range.lo()).sorted().collect_vec();
    let highs = ranges.iter().map(|range| range.hi()).sorted().collect_vec();
    Interval::new(lows[(ranges.len() - 1) / 2].clone(), highs[ranges.len() / 2].clone())
}

/// As many as a plot may have, spread evenly from the first to the last.
fn thinned(points: Vec<Point>) -> Vec<Point> {
    let most = limits::PLOT_RUN_STATES;
    if points.len() <= most {
        return points;
    }
    (0..most).map(|at| points[at * (points.len() - 1) / (most - 1)].clone()).collect()
}

/// Drives one run.
struct Sampler {
    point: PointId,
    plane: Plane,
    seed: u64,
    random: Rng,
    /// How far from 0 an open choice may be.
    reach: i64,
    found: BTreeSet<Point>,
    met_unassigned: bool,
    has_overflowed: bool,
}

impl Sampler {
    fn new(point: PointId, plane: Plane, seed: u64, reach: i64) -> Sampler {
        let random = Rng::with_seed(seed);
        Sampler {
            point,
            plane,
            seed,
            random,
            reach,
            found: BTreeSet::new(),
            met_unassigned: false,
            has_overflowed: false,
        }
    }

    /// Along each axis; None if the run did not come by.
    fn extent(&self) -> Option<[Interval; 2]> {
        (!self.found.is_empty()).then(|| [0, 1].map(|axis| span(self.found.iter().map(|point| point[axis].clone()))))
    }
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
        let leans = self.seed % 2 == 1 && self.random.u32(..8) > 0;
        let leans_high = Rng::with_seed(self.seed << 32 | choice.site as u64).bool();
        let end = if leans_high { range.hi() } else { range.lo() };
        match end.finite() {
            Some(end) if leans => Ok(end.clone()),
            _ => ordinary(&mut self.random, range, choice.ty).ok_or(Ending::Stopped),
        }
    }

    fn visit(&mut self, point: PointId, values: &[Option<Rational>]) -> bool {
        if point != self.point {
            return true;
        }
        let coordinates = self.plane.map(|axis| axis.map_or(Some(Rational::ZERO), |var| values[var.index()].clone()));
        let [Some(x), Some(y)] = coordinates else {
            self.met_unassigned = true;
            return true;
        };
        self.has_overflowed = x.bits().max(y.bits()) > LONGEST_BITS;
        if !self.has_overflowed {
            self.found.insert([x, y]);
        }
        !self.has_overflowed
    }
}
