//! Keeps every answer small and quick, however many states a view asks for and however large they are.

use std::cell::Cell;

use crate::limits;

/// What the view at hand has used: bytes of text, and work on states.
#[derive(Default)]
pub struct ViewBudget {
    bytes: Cell<usize>,
    work_before: Cell<u64>,
}

impl ViewBudget {
    /// `work` is all that has been done so far.
    pub fn renew(&self, work: u64) {
        self.bytes.set(0);
        self.work_before.set(work);
    }

    pub fn charge(&self, text: &str) {
        self.bytes.set(self.bytes.get() + text.len());
    }

    /// What to show in place of a state, once the budget is spent.
    pub fn notice(&self, work: u64) -> Option<String> {
        if self.bytes.get() > limits::VIEW_BYTES {
            Some(format!("… (past the limit of {} bytes in one view)", limits::VIEW_BYTES))
        } else if work - self.work_before.get() > limits::VIEW_WORK {
            Some(format!("… (past the limit of {} units of work in one view)", limits::VIEW_WORK))
        } else {
            None
        }
    }
}
