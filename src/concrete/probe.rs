//! One run of the guided search: how it makes its choices, and how near it comes to each goal.

use fastrand::Rng;

use super::attempts::Pruner;
use super::run::{Address, Choice, Driver, Ending};
use super::sample::{self, one_in, pick};
use crate::cfg::{CheckId, PointId, Requirement};
use crate::limits;
use crate::math::Rational;

/// The branch distance of search-based testing: the difference that would have to vanish or change sign for a goal to be reached; None if it is reached.
pub(super) type Distance = Option<Rational>;

/// The goals are the failures of the checks, then the two outcomes of each instruction.
pub(super) type Goal = usize;

/// The least distance of one run to each goal.
pub(super) struct Distances {
    pub checks: usize,
    /// By goal; Some for the `touched` ones.
    pub least: Vec<Option<Distance>>,
    pub touched: Vec<Goal>,
}

impl Distances {
    fn note(&mut self, goal: Goal, gap: impl FnOnce() -> Distance) {
        match &mut self.least[goal] {
            Some(None) => {}
            Some(least) => {
                let gap = gap();
                if gap.as_ref().map(Rational::abs) < least.as_ref().map(Rational::abs) {
                    *least = gap;
                }
            }
            untouched => {
                *untouched = Some(gap());
                self.touched.push(goal);
            }
        }
    }
}

/// How one run answers the choices of one instruction. Sticking to an answer is what makes a loop go far.
struct Bias {
    site: Address,
    usual: Rational,
    kind: Persistence,
}

enum Persistence {
    None,
    /// Departs from the usual answer once in so many times.
    Mostly(u32),
    /// Gives it so many more times.
    Times(i64),
}

pub(super) struct Probe<'a, 'h> {
    given: &'a [Rational],
    made: Vec<Rational>,
    /// Sorted by site.
    biases: Vec<Bias>,
    constants: &'a [Rational],
    random: &'a mut Rng,
    pub pruner: Pruner<'h>,
    gaps: &'a mut Distances,
}

impl<'a, 'h> Probe<'a, 'h> {
    pub fn new(
        given: &'a [Rational],
        constants: &'a [Rational],
        random: &'a mut Rng,
        pruner: Pruner<'h>,
        gaps: &'a mut Distances,
    ) -> Self {
        Probe { given, made: Vec::new(), biases: Vec::new(), constants, random, pruner, gaps }
    }

    fn fresh(&mut self, choice: &Choice) -> Option<Rational> {
        let random = &mut *self.random;
        let draw =
            |random: &mut Rng| sample::boundary_value(random, choice.viable, choice.ty, self.constants, &self.made);
        let at = self.biases.partition_point(|bias| bias.site < choice.site);
        let Some(bias) = self.biases.get_mut(at).filter(|bias| bias.site == choice.site) else {
            let constant = pick(random, self.constants).and_then(Rational::to_i64).unwrap_or(0);
            let kind = match random.u32(..6) {
                0 => Persistence::None,
                1 => Persistence::Mostly(u32::MAX),
                2 | 3 => Persistence::Mostly(2 << random.u32(..8)),
                4 => Persistence::Times(constant.saturating_abs().saturating_add(random.i64(-2..=1))),
                _ => Persistence::Times(random.i64(0..10)),
            };
            let usual = draw(random)?;
            self.biases.insert(at, Bias { site: choice.site, usual: usual.clone(), kind });
            return Some(usual);
        };
        let departs = match &mut bias.kind {
            Persistence::None => return draw(random),
            Persistence::Mostly(count) => one_in(random, *count),
            Persistence::Times(left) => {
                *left = left.saturating_sub(1);
                *left < 0
            }
        };
        if !departs {
            return sample::fit(&bias.usual, choice.viable, choice.ty);
        }
        let other_end = choice.viable.lo().finite().filter(|lo| **lo != bias.usual).or(choice.viable.hi().finite());
        match draw(random) {
            Some(value) if value != bias.usual => Some(value),
            _ => other_end.cloned().or_else(|| draw(random)),
        }
    }
}

impl Driver for Probe<'_, '_> {
    fn choose(&mut self, choice: &Choice) -> Result<Rational, Ending> {
        let value = match self.given.get(choice.index) {
            _ if choice.index >= limits::WITNESS_INPUTS => None,
            Some(given) => sample::fit(given, choice.viable, choice.ty),
            None => self.fresh(choice),
        };
        self.pruner.has_chosen = true;
        self.made.extend(value.clone());
        value.ok_or(Ending::Stopped)
    }

    fn visit(&mut self, point: PointId, values: &[Option<Rational>]) -> bool {
        self.pruner.admits(point, values)
    }

    fn tested(&mut self, site: Address, outcome: bool, operands: Option<(&Rational, &Rational)>) {
        let goal = |outcome: bool| self.gaps.checks + 2 * site + usize::from(outcome);
        let (taken, missed) = (goal(outcome), goal(!outcome));
        self.gaps.note(taken, || None);
        self.gaps.note(missed, || Some(operands.map_or(Rational::ONE, |(left, right)| left - right)));
    }

    fn passed(&mut self, check: CheckId, requirement: &Requirement, value: &Rational) {
        self.gaps.note(check.0, || match requirement {
            Requirement::NonZero => Some(value.clone()),
            Requirement::Within(range) => {
                let gaps = [range.lo(), range.hi()].into_iter().filter_map(|end| Some(value - end.finite()?));
                gaps.min_by_key(Rational::abs).or(Some(Rational::ONE))
            }
            _ => Some(Rational::ONE),
        });
    }
}
