//! A run's result, and the driver that makes its choices and watches it.

use super::memory::Memory;
use crate::cfg::{CheckId, PointId, Requirement};
use crate::math::{Interval, Rational, Type, Var};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    /// By `halt`, a false `assume`, or an operation with no result.
    Stopped,
    Failed(CheckId),
    /// [`Run::limit`] says which.
    Budget,
    BadInput(String),
}

#[derive(Clone, Debug)]
pub struct Run {
    pub ending: Ending,
    /// Every choice made, given or drawn.
    pub inputs: Vec<Rational>,
    /// How many points it visited.
    pub steps: usize,
    /// The point whose code was running when it ended: the caller's again, once a call has returned.
    /// None ahead of the entry.
    pub point: Option<PointId>,
    /// Why it could not go on, if it ended with [`Ending::Budget`].
    pub limit: Option<String>,
    /// In the units of a domain's meter.
    pub work: u64,
}

/// An index into a program's instructions.
pub type Address = usize;

pub struct Choice<'a> {
    /// How many came before it.
    pub index: usize,
    /// The instruction that makes it.
    pub site: Address,
    /// The point whose code makes it; None ahead of the entry.
    pub point: Option<PointId>,
    /// The variable that takes the value as it is, if there is one.
    pub target: Option<Var>,
    /// Never empty.
    pub range: &'a Interval,
    /// Any other value of `range` stops the run at once.
    pub viable: &'a Interval,
    pub ty: Type,
}

/// In the values that a driver is shown, None is unassigned, and only the globals and the variables of the current
/// procedure mean anything.
pub trait Driver {
    /// A value of the choice's range and type, or how the run is to end.
    fn choose(&mut self, choice: &Choice) -> Result<Rational, Ending>;

    /// Tells whether to go on.
    fn visit(&mut self, _point: PointId, _values: &[Option<Rational>]) -> bool {
        true
    }

    /// Comes before each `visit`, if the program has arrays.
    fn visit_arrays(&mut self, _point: PointId, _values: &[Option<Rational>], _memory: &Memory) {}

    /// The next choice is the value of an unassigned cell, with these subscripts.
    fn reads_cell(&mut self, _array: Var, _subscripts: &dyn Fn() -> String) {}

    /// The test at this address came out so, on these operands if it is a comparison.
    fn tested(&mut self, _site: Address, _outcome: bool, _operands: Option<(&Rational, &Rational)>) {}

    /// The value met the requirement.
    fn passed(&mut self, _check: CheckId, _requirement: &Requirement, _value: &Rational) {}

    /// The run is over, perhaps in the middle of a statement.
    fn ended(&mut self, _values: &[Option<Rational>]) {}

    /// The cells at that moment.
    fn ended_with(&mut self, _memory: Memory) {}
}
