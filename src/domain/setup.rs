//! What a domain is built from, and the meter it reports its work to.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::cfg::{Expr, Variable};
use crate::limits;
use crate::math::{Bound, Constraint, Interval, Rational, Type, Var};

#[derive(Debug)]
pub struct Setup {
    pub variables: Rc<[Variable]>,
    /// Where a widened bound may stop; sorted, without repeats.
    pub thresholds: Vec<Rational>,
    /// Inequalities of the program's conditions, which a relational widening keeps while they hold.
    pub conditions: Vec<Constraint>,
    /// The two sides of each comparison in the program's conditions. A partition keeps apart what they tell apart.
    pub tests: Vec<(Expr, Expr)>,
    /// M and N of `bounded-intervals`.
    pub bounds: (Bound, Bound),
    pub meter: Meter,
}

impl Setup {
    /// With no thresholds and no bounds.
    pub fn new(variables: Rc<[Variable]>) -> Setup {
        let bounds = (Bound::NegInf, Bound::PosInf);
        let (thresholds, conditions, tests) = Default::default();
        Setup { variables, thresholds, conditions, tests, bounds, meter: Meter::default() }
    }

    /// For states over these variables, with no program.
    pub fn over(variables: &[(&str, Type)]) -> Setup {
        let variable = |&(name, ty): &(&str, Type)| Variable {
            name: name.to_owned(),
            ty,
            range: Interval::ALL,
            written: true,
            procedure: None,
        };
        Setup::new(variables.iter().map(variable).collect())
    }

    #[inline]
    pub fn ty(&self, var: Var) -> Type {
        self.variables[var.index()].ty
    }

    pub fn name(&self, var: Var) -> &str {
        &self.variables[var.index()].name
    }

    pub fn expr(&self, var: Var) -> Expr {
        Expr::var(var, self.ty(var))
    }

    /// Rounds bounds that have grown too long outward, with a notice.
    #[inline]
    pub fn limit(&self, bounds: Interval) -> Interval {
        if bounds.bits() <= limits::BOUND_BITS {
            return bounds;
        }
        self.note_long_number();
        bounds.shortened(limits::BOUND_BITS)
    }

    /// Tells the user that a number was given up for its length.
    pub fn note_long_number(&self) {
        self.meter.notice(format!("a number grew past {} bits and was rounded outward", limits::BOUND_BITS));
    }
}

const SHORT_OF_WORK: &str = "work ran short, so the analysis went on with fewer relations between variables";

/// Counts work, never time, so that the same input stops at the same step everywhere.
/// A unit is about one operation on machine-sized numbers: some ten nanoseconds.
#[derive(Debug, Default)]
pub struct Meter {
    work: Cell<u64>,
    work_aside: Cell<u64>,
    notices: RefCell<Vec<String>>,
    halt: RefCell<Option<Halt>>,
    block_limit: Cell<Option<usize>>,
}

/// Why a domain cannot go on. The operation that says so returns ⊤, and the analysis ends after that step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// It ran out of room; the states so far are iterates.
    Budget(String),
    /// The program is not one it can take.
    Refusal(String),
}

impl Meter {
    #[inline]
    pub fn charge(&self, units: usize) {
        self.work.set(self.work.get() + units as u64);
    }

    pub fn work(&self) -> u64 {
        self.work.get()
    }

    /// Does work that is no part of the analysis, such as showing a state: it leaves no mark on the meter.
    pub fn aside<T>(&self, task: impl FnOnce() -> T) -> T {
        let (work, notices, halt) = (self.work(), self.notices.borrow().len(), self.halt.take());
        let result = task();
        self.work_aside.set(self.work_aside.get() + self.work.replace(work) - work);
        self.notices.borrow_mut().truncate(notices);
        self.halt.replace(halt);
        result
    }

    pub fn work_aside(&self) -> u64 {
        self.work_aside.get()
    }

    /// How many variables a relational domain may relate at once, if work is short.
    pub fn block_limit(&self) -> Option<usize> {
        self.block_limit.get()
    }

    pub fn with_block_limit<T>(&self, variables: Option<usize>, task: impl FnOnce() -> T) -> T {
        self.block_limit.set(variables);
        let result = task();
        self.block_limit.set(None);
        result
    }

    pub fn note_block_limit(&self) {
        self.notice(SHORT_OF_WORK.into());
    }

    /// Whether that limit has cost a relation.
    pub fn has_met_block_limit(&self) -> bool {
        self.notices.borrow().iter().any(|notice| notice == SHORT_OF_WORK)
    }

    /// Tells the user of a sound loss of precision, once.
    pub fn notice(&self, message: String) {
        let mut notices = self.notices.borrow_mut();
        if !notices.contains(&message) {
            notices.push(message);
        }
    }

    pub fn notices(&self) -> Vec<String> {
        self.notices.borrow().clone()
    }

    pub fn halt(&self, reason: Halt) {
        self.halt.borrow_mut().get_or_insert(reason);
    }

    pub fn halted(&self) -> Option<Halt> {
        self.halt.borrow().clone()
    }
}
