//! The record of what a solver did. States are shared with the solver, so a step costs a few words.

use std::ops::Range;

use super::system::Unknown;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Ascending,
    Descending,
}

/// How the old value X and the right-hand side F gave the new value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// F.
    Assign,
    /// X ⊔ F.
    Join,
    /// X ∇ (X ⊔ F).
    Widen,
    /// X Δ F.
    Narrow,
    /// X ⊓ F.
    Meet,
    /// X, which already holds F, or may not be refined again.
    Keep,
    /// X ⊓ its value before its loop was last gone through.
    Restore,
    /// ⊥, to end a descent below the fixpoint.
    DualWiden,
}

#[derive(Clone, Debug)]
pub struct Step<E> {
    pub unknown: Unknown,
    pub value: E,
    pub changed: bool,
    pub operator: Operator,
    pub phase: Phase,
    /// An unknown has at most one step in a round.
    pub round: usize,
    /// F left out the back edges: a loop was being entered.
    pub entering: bool,
    /// F read the values after this many steps.
    pub reads_after: usize,
    /// The worklist after the step, as a part of [`Trace::queued`].
    pub queue: Range<usize>,
}

#[derive(Debug)]
pub struct Trace<E> {
    pub start: Vec<E>,
    pub steps: Vec<Step<E>>,
    /// Every unknown that ever joined the worklist, in order.
    pub queued: Vec<Unknown>,
    /// By unknown.
    visits: Vec<Vec<usize>>,
    /// The round under way.
    pub(super) round: usize,
}

impl<E> Trace<E> {
    pub(super) fn new(start: Vec<E>) -> Trace<E> {
        Trace { visits: vec![Vec::new(); start.len()], start, steps: Vec::new(), queued: Vec::new(), round: 1 }
    }

    /// The round of a step that is about to be taken: a second step at an unknown starts a new one.
    pub(super) fn round_for(&mut self, unknown: Unknown) -> usize {
        if self.visits[unknown].last().is_some_and(|&last| self.steps[last].round == self.round) {
            self.round += 1;
        }
        self.round
    }

    pub(super) fn push(&mut self, step: Step<E>) {
        self.visits[step.unknown].push(self.steps.len());
        self.steps.push(step);
    }

    /// The indices of the steps at an unknown.
    pub fn visits(&self, unknown: Unknown) -> &[usize] {
        &self.visits[unknown]
    }

    /// The value of an unknown once `steps` steps are taken.
    pub fn value_after(&self, unknown: Unknown, steps: usize) -> &E {
        let visits = self.visits(unknown);
        let taken = &visits[..visits.partition_point(|&index| index < steps)];
        taken.last().map_or(&self.start[unknown], |&index| &self.steps[index].value)
    }
}

impl Phase {
    pub fn name(self) -> &'static str {
        match self {
            Phase::Ascending => "ascending",
            Phase::Descending => "descending",
        }
    }
}

impl Operator {
    pub fn name(self) -> &'static str {
        match self {
            Operator::Assign => "assign",
            Operator::Join => "join",
            Operator::Widen => "widen",
            Operator::Narrow => "narrow",
            Operator::Meet => "meet",
            Operator::Keep => "keep",
            Operator::Restore => "restore",
            Operator::DualWiden => "dual-widen",
        }
    }
}
