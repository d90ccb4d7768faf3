//! What is found of whether a loop or a recursion ends. `termination/` does the finding.

use std::collections::BTreeMap;

use crate::cfg::PointId;
use crate::math::{Constraint, Formula, Linear, Rational};

#[derive(Clone, Debug)]
pub enum Answer {
    Unreachable,
    Ends(Ranking),
    Endless(Recurrence),
    /// With the tests on a path through the body that no measure ranks, and how each came out.
    /// None if there were too many paths to try.
    Unranked(Option<Vec<(PointId, bool)>>),
    /// A written measure falls as it claims.
    Falls(Support),
    Broken(Breach),
    /// A written measure is neither proved nor broken.
    Unproved,
}

/// A ranking function.
///
/// Across the turns of its window, some part is at least 0 and falls by at least 1, while each part before it does
/// not rise, or ends below 0. Lexicographic and multiphase ranking functions are both of this kind. No endless run
/// can have one: the first part that falls again and again would pass below 0, and then stay there.
#[derive(Clone, Debug)]
pub struct Ranking {
    /// None are needed if no run takes as many turns as the window has.
    pub parts: Vec<Linear>,
    pub window: Window,
    pub support: Support,
}

/// The invariant that a measure needs.
#[derive(Clone, Debug)]
pub struct Support {
    pub invariant: Formula,
    /// Which of the analyses that `termination` tries found it.
    pub level: usize,
}

/// Consecutive turns. A measure need only fall across the middle ones, since an endless run has all the others too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub before: usize,
    pub across: usize,
    pub after: usize,
}

impl Window {
    pub const ONE_TURN: Window = Window { before: 0, across: 1, after: 0 };

    pub fn turns(self) -> usize {
        self.before + self.across + self.after
    }
}

/// The number that every choice in the code of a point takes, or the nearest one that it can; by default 0.
pub type Strategy = BTreeMap<PointId, Rational>;

/// A closed recurrent set (Chen, Cook, Fuhs, Nimkar and O'Hearn, 2014): from a state of one phase, with the choices
/// of the strategy, there is always another turn, and it ends in the next phase. The first follows the last.
#[derive(Clone, Debug)]
pub struct Recurrence {
    pub phases: Vec<Vec<Constraint>>,
    pub strategy: Strategy,
    pub run: Witness,
}

impl Recurrence {
    pub fn condition(&self) -> Formula {
        Formula::Any(self.phases.iter().cloned().map(Formula::conjunction).collect())
    }
}

/// A real turn that breaks a written measure.
#[derive(Clone, Debug)]
pub struct Breach {
    /// The measure when the turn before started. None if the fault is that the measure is negative.
    pub earlier: Option<Vec<Rational>>,
    pub value: Vec<Rational>,
    /// By variable, when the turn starts.
    pub values: Vec<Option<Rational>>,
    pub run: Witness,
}

/// The start of a real run.
#[derive(Clone, Debug)]
pub struct Witness {
    pub inputs: Vec<Rational>,
    /// How many points it has visited when it is in the state of interest.
    pub steps: usize,
}

impl Answer {
    pub fn witness(&self) -> Option<&Witness> {
        match self {
            Answer::Endless(Recurrence { run, .. }) | Answer::Broken(Breach { run, .. }) => Some(run),
            _ => None,
        }
    }
}
