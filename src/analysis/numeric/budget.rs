//! The budget of one statement. That of the analysis is only read between steps, and a statement may be any length.

use super::Numeric;
use crate::cfg::Atom;
use crate::domain::State;
use crate::limits;

#[derive(Clone, Copy)]
pub struct StatementBudget<'a> {
    numeric: &'a Numeric,
    /// What the meter shows when it is spent.
    end: u64,
}

impl<'a> StatementBudget<'a> {
    pub fn new(numeric: &'a Numeric) -> Self {
        StatementBudget { numeric, end: numeric.setup.meter.work() + limits::STATEMENT_WORK }
    }

    /// The result of an operation on `input`, or ⊤ once the budget is spent. The caller goes on through the
    /// statement all the same, so that every check and call in it is still met.
    pub fn spend(&self, input: &State, operation: impl FnOnce() -> State) -> State {
        let Numeric { domain, setup, top, .. } = self.numeric;
        if setup.meter.work() < self.end || domain.is_bottom(input) {
            return operation();
        }
        setup.meter.notice("one statement took too much work, so all that was known there was given up".into());
        top.clone()
    }

    pub fn guard(&self, state: &State, atom: &Atom) -> State {
        self.spend(state, || self.numeric.domain.guard(state, atom))
    }
}
