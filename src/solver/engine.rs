//! What a strategy works with: it reads X and F(X), and takes steps.
//!
//! `engine.step(ascend, u).await` reads "apply the operator `ascend` to Xᵤ". The `await` is where the solver pauses.

use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use super::coroutine::{Calls, pause};
use super::iterate::{Iterate, Progress};
use super::lattice::Lattice;
use super::plan::Plan;
use super::system::{Shape, System, TermId, Unknown};
use super::trace::{Operator, Phase, Step, Trace};

pub struct Engine<E: Clone + 'static> {
    pub system: Rc<dyn System<E>>,
    pub plan: Plan,
    pub calls: Calls,
    iterate: RefCell<Box<Iterate<E>>>,
}

/// What an operator makes of an unknown.
pub struct Update<E> {
    /// None if it stays as it is.
    pub value: Option<E>,
    pub operator: Operator,
    pub phase: Phase,
    /// The back edges were left out.
    pub entering: bool,
}

/// One of the functions of `operators`.
pub trait Rule<E: Clone + 'static>: Fn(&Engine<E>, Unknown) -> Update<E> + Copy {}

impl<E: Clone + 'static, F: Fn(&Engine<E>, Unknown) -> Update<E> + Copy> Rule<E> for F {}

impl<E: Clone + 'static> Engine<E> {
    pub fn new(system: Rc<dyn System<E>>, plan: Plan) -> Engine<E> {
        Engine { system, plan, calls: Calls::default(), iterate: RefCell::new(Box::new(Iterate::empty())) }
    }

    pub fn swap_iterate(&self, other: &mut Box<Iterate<E>>) {
        std::mem::swap(&mut *self.iterate.borrow_mut(), other);
    }

    /// Updates one unknown, and tells whether it changed.
    pub async fn step(&self, rule: impl Rule<E>, unknown: Unknown) -> bool {
        pause().await;
        let Some(value) = self.apply(rule, unknown, self.steps()) else { return false };
        self.store(unknown, value);
        true
    }

    /// Takes a step, but leaves it to the caller to store the new value, if there is one.
    /// `reads_after` is for the trace: the number of steps whose values are stored.
    pub async fn step_without_storing(&self, rule: impl Rule<E>, unknown: Unknown, reads_after: usize) -> Option<E> {
        pause().await;
        self.apply(rule, unknown, reads_after)
    }

    fn apply(&self, rule: impl Rule<E>, unknown: Unknown, reads_after: usize) -> Option<E> {
        let Update { value: new, operator, phase, entering } = rule(self, unknown);
        let iterate = &mut **self.iterate.borrow_mut();
        iterate.steps += 1;
        // A step that left out the back edges has not seen them.
        iterate.progress[unknown].is_stale = entering && self.shape().wto.is_head(unknown);
        if let Some(trace) = &mut iterate.trace {
            let changed = new.is_some();
            let value = new.as_ref().unwrap_or(&iterate.values[unknown]).clone();
            let round = trace.round_for(unknown);
            trace.push(Step { unknown, value, changed, operator, phase, round, entering, reads_after, queue: 0..0 });
        }
        new
    }

    pub fn store(&self, unknown: Unknown, value: E) {
        self.iterate.borrow_mut().store(self.shape(), unknown, value);
    }

    pub fn lattice(&self) -> &dyn Lattice<Element = E> {
        self.system.lattice()
    }

    pub fn shape(&self) -> &Shape {
        self.system.shape()
    }

    /// Every unknown, in the weak topological order.
    pub fn order(&self) -> &[Unknown] {
        &self.shape().wto.order
    }

    pub fn is_widening_point(&self, unknown: Unknown) -> bool {
        self.plan.widening_points[unknown]
    }

    pub fn steps(&self) -> usize {
        self.iterate.borrow().steps
    }

    /// Xᵤ.
    pub fn value(&self, unknown: Unknown) -> E {
        self.iterate.borrow().values[unknown].clone()
    }

    /// Fᵤ(X).
    pub fn right_side(&self, unknown: Unknown) -> E {
        self.iterate.borrow_mut().right_side(&*self.system, unknown)
    }

    /// Fᵤ(X) without the back edges: what enters the loop that u heads.
    pub fn entry(&self, unknown: Unknown) -> E {
        self.iterate.borrow_mut().combine(&*self.system, unknown, true)
    }

    pub fn term_value(&self, term: TermId) -> E {
        self.iterate.borrow_mut().term_value(&*self.system, term)
    }

    /// Whether something that the unknown reads has changed since its last step.
    pub fn is_stale(&self, unknown: Unknown) -> bool {
        self.iterate.borrow().progress[unknown].is_stale
    }

    pub fn progress(&self, unknown: Unknown) -> RefMut<'_, Progress> {
        RefMut::map(self.iterate.borrow_mut(), |iterate| &mut iterate.progress[unknown])
    }

    /// Takes a term out of the system, before the first step.
    pub fn leave_out(&self, term: TermId) {
        self.iterate.borrow_mut().included_after[term] = None;
    }

    /// Puts a term back into the system.
    pub fn include(&self, term: TermId) {
        let mut iterate = self.iterate.borrow_mut();
        iterate.included_after[term] = Some(iterate.steps);
        iterate.invalidate(self.shape().terms[term].unknown);
    }

    /// Adds to the trace, if there is one.
    pub fn annotate(&self, write: impl FnOnce(&mut Trace<E>)) {
        if let Some(trace) = &mut self.iterate.borrow_mut().trace {
            write(trace);
        }
    }
}
