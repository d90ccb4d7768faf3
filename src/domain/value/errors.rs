//! The two errors that Cousot's course counts among the values.

/// A subset of {Ωi, Ωa}.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Errors {
    /// Ωi, the value of an unassigned variable.
    pub unassigned: bool,
    /// Ωa, the value of an operation that fails.
    pub failed: bool,
}

impl Errors {
    pub const NONE: Errors = Errors { unassigned: false, failed: false };
    pub const UNASSIGNED: Errors = Errors { unassigned: true, failed: false };
    pub const FAILED: Errors = Errors { unassigned: false, failed: true };
    pub const BOTH: Errors = Errors { unassigned: true, failed: true };

    pub fn union(self, other: Errors) -> Errors {
        Errors { unassigned: self.unassigned || other.unassigned, failed: self.failed || other.failed }
    }

    pub fn intersect(self, other: Errors) -> Errors {
        Errors { unassigned: self.unassigned && other.unassigned, failed: self.failed && other.failed }
    }

    pub fn is_within(self, other: Errors) -> bool {
        self.intersect(other) == self
    }

    /// With Ωa too, if the operation `fails`.
    pub fn failing_if(self, fails: bool) -> Errors {
        Errors { failed: self.failed || fails, ..self }
    }
}
