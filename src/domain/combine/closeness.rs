//! Which disjuncts lose least by being joined: first those that the program's tests do not tell apart, then those
//! whose bounds lie nearest.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use itertools::Itertools;

use crate::cfg::{Atom, Expr};
use crate::domain::{Domain, Setup, State};
use crate::math::{Bound, Comparison, Interval, Rational, Type, Var};

/// How many of the program's tests a disjunct is tried on.
const MOST_TESTS: usize = 24;

/// A state of the inner domain, with its profile once that is needed.
#[derive(Clone)]
pub struct Disjunct {
    pub state: State,
    profile: Rc<OnceCell<Profile>>,
}

struct Profile {
    /// Of each variable that the state constrains.
    bounds: BTreeMap<Var, Interval>,
    /// By the index of a test on those variables.
    outcomes: BTreeMap<usize, Outcomes>,
}

/// Whether a test can find its left side below, equal to, and above its right side.
type Outcomes = [bool; 3];

/// Ordered by its fields, the weightiest first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Distance {
    /// Tests that have no outcome in common.
    opposed_tests: usize,
    /// Tests whose possible outcomes differ.
    differing_tests: usize,
    /// Variables with a hole between their ranges.
    holes: usize,
    /// Bounds that one has and the other has not.
    lost_bounds: usize,
    /// The sum of how far the other bounds move.
    stretch: Rational,
}

impl Distance {
    pub fn is_seen_by_a_test(&self) -> bool {
        self.differing_tests > 0
    }
}

impl Disjunct {
    pub fn new(state: State) -> Disjunct {
        Disjunct { state, profile: Rc::default() }
    }

    pub fn distance(&self, other: &Disjunct, domain: &Domain, setup: &Setup) -> Distance {
        let [a, b] = [self, other].map(|side| side.profile.get_or_init(|| Profile::new(&side.state, domain, setup)));
        setup.meter.charge(4 * (a.bounds.len() + b.bounds.len() + a.outcomes.len()));
        let mut distance =
            Distance { opposed_tests: 0, differing_tests: 0, holes: 0, lost_bounds: 0, stretch: Rational::ZERO };
        for &test in a.outcomes.keys().merge(b.outcomes.keys()).dedup() {
            let (a, b) = (a.outcomes(test), b.outcomes(test));
            let agree_somewhere = a.iter().zip(b).any(|(a, b)| *a && b);
            distance.opposed_tests += usize::from(!agree_somewhere);
            distance.differing_tests += usize::from(a != b);
        }
        for &var in a.bounds.keys().merge(b.bounds.keys()).dedup() {
            let (a, b) = (a.bounds(var), b.bounds(var));
            let step = Bound::from(i64::from(setup.ty(var) == Type::Int));
            distance.holes += usize::from(a.hi() + &step < *b.lo() || b.hi() + &step < *a.lo());
            for (a, b) in [(a.lo(), b.lo()), (a.hi(), b.hi())] {
                match (a.finite(), b.finite()) {
                    (Some(a), Some(b)) => distance.stretch = &distance.stretch + (a - b).abs().ceil(),
                    (None, None) => {}
                    _ => distance.lost_bounds += 1,
                }
            }
        }
        distance
    }
}

impl Profile {
    fn new(state: &State, domain: &Domain, setup: &Setup) -> Profile {
        let constraints = domain.constraints(state);
        let vars: BTreeSet<Var> = constraints.iter().flat_map(|constraint| constraint.form.vars()).collect();
        let mut outcomes = BTreeMap::new();
        setup.meter.charge(4 * setup.tests.len());
        let is_relevant = |(_, (left, right)): &(usize, &(Expr, Expr))| {
            [left, right].iter().all(|side| side.vars().iter().all(|var| vars.contains(var)))
        };
        for (index, (left, right)) in setup.tests.iter().enumerate().filter(is_relevant).take(MOST_TESTS) {
            let can_find = |comparison| {
                !domain.is_empty(&domain.guard(state, &Atom::Compare(left.clone(), comparison, right.clone())))
            };
            outcomes.insert(index, [Comparison::Lt, Comparison::Eq, Comparison::Gt].map(can_find));
        }
        Profile { bounds: vars.iter().map(|&var| (var, domain.bounds(state, var))).collect(), outcomes }
    }

    fn bounds(&self, var: Var) -> Interval {
        self.bounds.get(&var).cloned().unwrap_or(Interval::ALL)
    }

    fn outcomes(&self, test: usize) -> Outcomes {
        self.outcomes.get(&test).copied().unwrap_or([true; 3])
    }
}
