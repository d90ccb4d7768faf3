//! Keeps every answer small and quick, however many states a view asks for and however large they are.

use std::cell::Cell;
use std::ops::Range;

use super::subject::Subject;
use crate::limits;

/// What the view at hand has used.
#[derive(Default)]
pub struct Ration {
    bytes: Cell<usize>,
    work_before: Cell<u64>,
}

impl Subject {
    pub fn renew_ration(&self) {
        self.ration.bytes.set(0);
        self.ration.work_before.set(self.analysis.model.all_work());
    }

    pub fn count_shown(&self, text: &str) {
        self.ration.bytes.set(self.ration.bytes.get() + text.len());
    }

    /// What to show in place of a state, once the ration is spent.
    pub fn overrun(&self) -> Option<String> {
        let (limit, unit) = if self.ration.bytes.get() > limits::VIEW_BYTES {
            (limits::VIEW_BYTES as u64, "bytes")
        } else if self.analysis.model.all_work() - self.ration.work_before.get() > limits::VIEW_WORK {
            (limits::VIEW_WORK, "units of work")
        } else {
            return None;
        };
        Some(format!("… (past the limit of {limit} {unit} in one view)"))
    }

    /// The text of a state, while the ration lasts.
    pub fn rationed(&self, write: &dyn Fn() -> String) -> String {
        self.overrun().unwrap_or_else(|| {
            let text = write();
            self.count_shown(&text);
            text
        })
    }
}

/// `size` of `total` items, from `first` or else with `focus` among them. Pages do not move while it stays inside.
pub fn window(total: usize, size: usize, first: Option<usize>, focus: usize) -> Range<usize> {
    let size = size.min(limits::VIEW_ROWS);
    let first = first.unwrap_or(focus - focus % size.max(1)).min(total.saturating_sub(size));
    first..total.min(first + size)
}
