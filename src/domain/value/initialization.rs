//! Whether a variable has been assigned, and nothing else: the subsets of { a number, Ωi }.
//! It joins a domain with no errors of its own when reading an unassigned variable is an error.

use super::{ShowValue, ValueDomain};
use crate::math::{Interval, Type};
use crate::solver::Lattice;

pub struct Initialization;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Status {
    assigned: bool,
    unassigned: bool,
}

impl Lattice for Initialization {
    type Element = Status;

    fn bottom(&self) -> Status {
        Status { assigned: false, unassigned: false }
    }

    fn top(&self) -> Status {
        Status { assigned: true, unassigned: true }
    }

    fn leq(&self, a: &Status, b: &Status) -> bool {
        self.join(a, b) == *b
    }

    fn join(&self, a: &Status, b: &Status) -> Status {
        Status { assigned: a.assigned || b.assigned, unassigned: a.unassigned || b.unassigned }
    }

    fn meet(&self, a: &Status, b: &Status) -> Status {
        Status { assigned: a.assigned && b.assigned, unassigned: a.unassigned && b.unassigned }
    }
}

impl ValueDomain for Initialization {
    fn alpha(&self, range: &Interval, ty: Type) -> Status {
        Status { assigned: !range.of_type(ty).is_empty(), unassigned: false }
    }

    fn bounds(&self, value: &Status, _: Type) -> Interval {
        if value.assigned { Interval::ALL } else { Interval::EMPTY }
    }

    fn restrict(&self, value: &Status, range: &Interval, ty: Type) -> Status {
        Status { assigned: value.assigned && self.alpha(range, ty).assigned, ..*value }
    }

    fn unassigned(&self) -> Option<Status> {
        Some(Status { assigned: false, unassigned: true })
    }
}

impl ShowValue for Initialization {
    fn show(&self, value: &Status) -> String {
        let names = [["⊥", "unassigned"], ["assigned", "maybe unassigned"]];
        names[usize::from(value.assigned)][usize::from(value.unassigned)].to_owned()
    }
}
