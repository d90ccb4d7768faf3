//! Ways to watch a transfer function. Verdicts, calls and the working of a step all come from the one that ran.

use super::Numeric;
use crate::cfg::{Call, CheckId, Site};
use crate::domain::{Operation, State, Tree};

pub trait Observer {
    /// Whether to work out the states that fail this check.
    fn watches(&self, _check: CheckId) -> bool {
        false
    }

    fn check(&mut self, _check: CheckId, _reaching: &State, _failing: State) {}

    /// The state before a call, or, going backward, after it.
    fn call(&mut self, _call: &Call, _state: &State) {}

    fn operation(&mut self, _state: &State, _operation: Operation<'_, State>) {}
}

/// Keeps the state at one call.
pub struct AtCall(pub Site, pub Option<State>);

impl Observer for AtCall {
    fn call(&mut self, call: &Call, state: &State) {
        if call.site == self.0 {
            self.1 = Some(state.clone());
        }
    }
}

/// For each check that is met: the states that reach it, and those that fail it.
pub struct Reach<'a> {
    pub watched: &'a dyn Fn(CheckId) -> bool,
    pub found: Vec<(CheckId, State, State)>,
}

impl<'a> Reach<'a> {
    pub fn new(watched: &'a dyn Fn(CheckId) -> bool) -> Self {
        Reach { watched, found: Vec::new() }
    }
}

impl Observer for Reach<'_> {
    fn watches(&self, check: CheckId) -> bool {
        (self.watched)(check)
    }

    fn check(&mut self, check: CheckId, reaching: &State, failing: State) {
        self.found.push((check, reaching.clone(), failing));
    }
}

pub struct Recorder<'a>(pub &'a Numeric, pub Vec<Tree>);

impl Observer for Recorder<'_> {
    fn operation(&mut self, state: &State, operation: Operation<'_, State>) {
        self.1.extend(self.0.domain.explain(state, operation));
    }
}
