//! The part of a long list that a view shows.

use std::ops::Range;

use crate::limits;

/// `size` of `total` items, from `first` or else with `focus` among them. Pages do not move while it stays inside.
pub fn window(total: usize, size: usize, first: Option<usize>, focus: usize) -> Range<usize> {
    let size = size.min(limits::VIEW_ROWS);
    let first = first.unwrap_or(focus - focus % size.max(1)).min(total.saturating_sub(size));
    first..total.min(first + size)
}
