//! Ways to watch a transfer function. Verdicts, calls and the working of a step all come from the one that ran.

use super::Numeric;
use crate::cfg::{Access, Atom, Call, CheckId, Site};
use crate::domain::{Operation, State, Tree};

pub trait Observer {
    /// Whether to work out the states that fail this check.
    fn watches(&self, _check: CheckId) -> bool {
        false
    }

    fn check(&mut self, _check: CheckId, _reaching: &State, _failing: State) {}

    /// A condition that a check puts on an operand, and the state before it is assumed.
    fn requirement(&mut self, _state: &State, _atom: &Atom) {}

    /// The state before a call, or, going backward, after it.
    fn call(&mut self, _call: &Call, _state: &State) {}

    /// The state before an access to an array.
    fn access(&mut self, _access: &Access, _state: &State) {}

    fn operation(&mut self, _state: &State, _operation: Operation<'_, State>) {}
}

/// Keeps the state at one call.
pub struct AtCall {
    site: Site,
    pub state: Option<State>,
}

impl AtCall {
    pub fn new(site: Site) -> AtCall {
        AtCall { site, state: None }
    }
}

impl Observer for AtCall {
    fn call(&mut self, call: &Call, state: &State) {
        if call.site == self.site {
            self.state = Some(state.clone());
        }
    }
}

/// For each of the `watched` checks that is met: the states that reach it, and those that fail it.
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

/// Keeps the tree of each operation that the domain explains.
pub struct Recorder<'a> {
    numeric: &'a Numeric,
    pub trees: Vec<Tree>,
}

impl<'a> Recorder<'a> {
    pub fn new(numeric: &'a Numeric) -> Self {
        Recorder { numeric, trees: Vec::new() }
    }
}

impl Observer for Recorder<'_> {
    /// The operation's own tree starts from the states that pass, so a check that drops some needs a tree too.
    fn requirement(&mut self, state: &State, atom: &Atom) {
        let domain = &self.numeric.domain;
        if let Some(tree) = domain.explain(state, Operation::Guard(atom))
            && matches!(atom, Atom::Compare(..))
            && !domain.leq(state, &domain.guard(state, atom))
        {
            self.trees.push(Tree { label: format!("check {}", tree.label), ..tree });
        }
    }

    fn operation(&mut self, state: &State, operation: Operation<'_, State>) {
        self.trees.extend(self.numeric.domain.explain(state, operation));
    }
}
