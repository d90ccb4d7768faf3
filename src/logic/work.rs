//! The limit on a search, counted in the units of an analysis's work.

use std::cell::Cell;

/// The search reached a limit before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Undecided;

pub struct Work {
    done: Cell<u64>,
    limit: u64,
}

impl Work {
    pub fn up_to(limit: u64) -> Work {
        Work { done: Cell::new(0), limit }
    }

    pub fn done(&self) -> u64 {
        self.done.get()
    }

    /// Fails from the moment that the limit is passed.
    pub fn spend(&self, units: usize) -> Result<(), Undecided> {
        self.done.set(self.done() + units as u64);
        if self.done() > self.limit { Err(Undecided) } else { Ok(()) }
    }
}
