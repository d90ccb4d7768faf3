//! Search-based testing (Korel 1990). Each way out of a test is a goal, and so is each failure. The run that came
//! nearest to a goal is kept and varied; two runs that differ in one input give a secant to aim along.

use std::rc::Rc;

use fastrand::Rng;

use super::attempts::Attempts;
use super::probe::{Distance, Distances, Goal, Probe};
use super::run::Run;
use super::sample::{self, below, one_in, pick};
use crate::cfg::Cfg;
use crate::math::{IntegerType, Interval, Rational, Type};

/// The steps of most runs, besides one for each instruction. A quarter as many runs get four times as long.
const SHORT_RUN: usize = 200;

/// The best run for a goal.
#[derive(Clone)]
struct Approach {
    run: Rc<Run>,
    gap: Distance,
}

struct Climber<'h, 'a> {
    attempts: &'h mut Attempts<'a>,
    constants: &'h [Rational],
    /// The types that the program wraps to.
    wrapping: Vec<IntegerType>,
    random: Rng,
    /// By goal.
    best: Vec<Option<Approach>>,
    /// The goals that have an approach, and those of them that were not reached at first.
    known: Vec<Goal>,
    open: Vec<Goal>,
    gaps: Distances,
    fresh_runs: usize,
}

pub(super) fn climb(attempts: &mut Attempts, cfg: &Cfg, budget: u64) {
    let checks = cfg.checks.len();
    let goals = checks + 2 * attempts.machine.code.instructions.len();
    let mut climber = Climber {
        attempts,
        constants: &cfg.constants(),
        wrapping: cfg.wrapping_types(),
        random: Rng::with_seed(0),
        best: vec![None; goals],
        known: Vec::new(),
        open: Vec::new(),
        fresh_runs: 0,
        gaps: Distances { checks, least: vec![None; goals], touched: Vec::new() },
    };
    while climber.attempts.work < budget && !climber.attempts.wanted.is_clear() {
        climber.advance();
    }
}

impl Climber<'_, '_> {
    fn advance(&mut self) {
        let goal = match self.random.u32(..8) {
            0..=1 => None,
            2 => pick(&mut self.random, &self.known).copied(),
            _ => self.open_goal(),
        };
        let best = goal.and_then(|goal| self.best[goal].clone()).filter(|best| !best.run.inputs.is_empty());
        let (Some(goal), Some(Approach { run, gap })) = (goal, best) else {
            // With nothing to build on, every input is drawn afresh. Where few inputs can fail, pruning ends each such
            // run before it has met a test to aim at.
            self.fresh_runs += 1;
            let prunes = !self.open.is_empty() || self.fresh_runs % 2 == 1;
            self.attempt(&[], 0, prunes, 0);
            return;
        };
        match gap {
            Some(gap) if !self.wrapping.is_empty() && one_in(&mut self.random, 4) => {
                self.solve_wrapped(goal, &run, &gap)
            }
            Some(gap) if self.random.bool() => self.aim(goal, &run, &gap),
            _ => {
                let inputs = self.mutated(&run.inputs);
                let prunes = one_in(&mut self.random, 4);
                self.attempt(&inputs, run.steps, prunes, goal);
            }
        }
    }

    fn open_goal(&mut self) -> Option<Goal> {
        while !self.open.is_empty() {
            let at = below(&mut self.random, self.open.len());
            let goal = self.open[at];
            let is_wanted = goal >= self.gaps.checks || self.attempts.wanted.contains(goal);
            if is_wanted && self.best[goal].as_ref().is_some_and(|best| best.gap.is_some()) {
                return Some(goal);
            }
            self.open.swap_remove(at);
        }
        None
    }

    /// Early inputs are often parameters, and late ones are nearest to the goal.
    fn position(&mut self, count: usize) -> usize {
        const FEW: usize = 4;
        match self.random.u32(..3) {
            0 => below(&mut self.random, count.min(FEW)),
            1 => count - 1 - below(&mut self.random, count.min(FEW)),
            _ => below(&mut self.random, count),
        }
    }

    /// Nudges one input or two, sees how the gap moves, and follows the line to 0 and just past it.
    fn aim(&mut self, goal: Goal, from: &Run, gap: &Rational) {
        const SECANTS: usize = 6;
        let mut moved = vec![(self.position(from.inputs.len()), Rational::ONE)];
        if one_in(&mut self.random, 3) {
            moved.push((self.position(from.inputs.len()), sample::leap(&mut self.random, 0)));
        }
        let gap_at = |climber: &mut Self, distance: &Rational| {
            let mut inputs = from.inputs.clone();
            for (at, direction) in &moved {
                inputs[*at] = &inputs[*at] + distance * direction;
            }
            climber.attempt(&inputs, from.steps, false, goal)
        };
        let mut last = (Rational::ZERO, gap.clone());
        let mut distance = sample::leap(&mut self.random, 3);
        for _ in 0..SECANTS {
            let Some(gap) = gap_at(self, &distance).filter(|gap| *gap != last.1) else { return };
            let exact = -&gap * (&distance - &last.0) / (&gap - &last.1);
            if exact.bits() > u64::from(u128::BITS) {
                return;
            }
            let goes_down = exact.is_negative() || (exact.is_zero() && distance < last.0);
            let onward = Rational::from(if goes_down { -1 } else { 1 });
            let step = match exact.trunc() {
                _ if !exact.is_integer() && one_in(&mut self.random, 4) => exact,
                whole if whole.is_zero() => onward,
                whole => whole,
            };
            last = (distance.clone(), gap);
            distance = distance + step;
        }
    }

    /// Where values wrap, the gap may be linear in an input only modulo 2ⁿ. This measures its slope, and solves
    /// slope · d ≡ −gap for the distance d, or for just past it.
    fn solve_wrapped(&mut self, goal: Goal, from: &Run, gap: &Rational) {
        let at = self.position(from.inputs.len());
        let ty = self.wrapping[below(&mut self.random, self.wrapping.len())];
        let gap_at = |climber: &mut Self, input: Rational| {
            let mut inputs = from.inputs.clone();
            inputs[at] = input;
            climber.attempt(&inputs, from.steps, false, goal)
        };
        let step = Rational::from(if self.random.bool() { 1 } else { -1 });
        let Some(next_gap) = gap_at(self, &from.inputs[at] + &step) else { return };
        let slope = (next_gap - gap) * step;
        let wanted = Rational::from(if self.random.bool() { 0 } else { self.random.i64(-1..=1) }) - gap;
        let (divisor, inverse, _) = slope.numerator().bezout(&ty.modulus().numerator());
        let distance = wanted / Rational::from(divisor) * Rational::from(inverse);
        if slope.is_zero() || !distance.is_integer() {
            return;
        }
        for signed in [false, true] {
            gap_at(self, IntegerType { signed, ..ty }.wrap(&(&from.inputs[at] + &distance)));
        }
    }

    /// The inputs cut short, with a stretch repeated or removed, or with one of them changed.
    fn mutated(&mut self, inputs: &[Rational]) -> Vec<Rational> {
        let (mut inputs, at) = (inputs.to_vec(), self.position(inputs.len()));
        let random = &mut self.random;
        let stretch = at..inputs.len().min(at + 1 + below(random, 4));
        match random.u32(..8) {
            0 | 1 => inputs.truncate(at),
            2 => {
                let times = 1 << random.u32(..8);
                let turns: Vec<Rational> = (0..times).flat_map(|_| inputs[stretch.clone()].to_vec()).collect();
                inputs.splice(at..at, turns);
            }
            3 => drop(inputs.drain(stretch)),
            4 => inputs[at] = &inputs[at] + sample::leap(random, 12),
            5 => inputs[at] = Rational::from(i64::from(inputs[at].is_zero())),
            _ => {
                let value = sample::boundary_value(random, &Interval::ALL, Type::Int, self.constants, &inputs);
                inputs[at] = value.unwrap_or(Rational::ZERO);
            }
        }
        inputs
    }

    /// Runs on these inputs and then on fresh ones, keeps what it improves, and gives its gap to the goal.
    fn attempt(&mut self, inputs: &[Rational], steps_before: usize, prunes: bool, goal: Goal) -> Option<Rational> {
        let short = SHORT_RUN + self.attempts.machine.code.instructions.len();
        let quadruplings = self.random.u32(..).trailing_zeros().min(12) / 2;
        let steps = short.saturating_mul(4_usize.pow(quadruplings));
        let mut probe =
            Probe::new(inputs, self.constants, &mut self.random, self.attempts.pruner(prunes), &mut self.gaps);
        let run = Rc::new(self.attempts.attempt(&mut probe, steps.max(steps_before + steps_before / 2)));
        self.attempts.work += probe.pruner.work + run.work / 2 + (inputs.len() + 4 * self.gaps.touched.len()) as u64;
        let outcome = self.gaps.least[goal].clone().flatten();
        for goal in self.gaps.touched.drain(..) {
            let gap = self.gaps.least[goal].take().flatten();
            let rank = |gap: &Distance, run: &Run| (gap.as_ref().map(Rational::abs), run.steps);
            match &self.best[goal] {
                Some(best) if rank(&best.gap, &best.run) < rank(&gap, &run) => continue,
                Some(_) => {}
                None => {
                    self.known.push(goal);
                    if gap.is_some() {
                        self.open.push(goal);
                    }
                }
            }
            self.best[goal] = Some(Approach { run: run.clone(), gap });
        }
        outcome
    }
}
