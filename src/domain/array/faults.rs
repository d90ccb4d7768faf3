//! Two classic mistakes, which a test plants to show that the soundness test finds them.

use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A store replaces the summary.
    StrongUpdate,
    /// A load is `x := a[*]`.
    LoadByAssignment,
}

thread_local! {
    pub static PLANTED: Cell<Option<Fault>> = const { Cell::new(None) };
}

pub fn is_planted(fault: Fault) -> bool {
    PLANTED.get() == Some(fault)
}
