//! Abstract domains. [`StateDomain`] is what a domain computes, and [`Show`] is how its states are written.
//! A domain knows expressions and constraints, never a strategy or a view.

pub mod array;
pub mod calculator;
pub mod catalog;
pub mod combine;
pub mod defined;
mod erased;
pub mod exact;
pub mod laws;
pub mod notation;
pub mod relational;
mod setup;
mod show;
mod thresholds;
pub mod value;
mod value_domain;

pub use erased::{Domain, Erased, State, erase};
pub use setup::{Halt, Meter, Setup};
pub use show::{Fact, Operation, Show, Tree};

use crate::cfg::{Atom, Expr};
use crate::math::{Constraint, Formula, Interval, Var};
use crate::solver::Lattice;

/// An abstraction of sets of states.
///
/// A state speaks only of the variables it constrains: any other holds anything, and may be unassigned. So `top`
/// is the same in every procedure, and an operation costs nothing for variables out of scope.
pub trait StateDomain: Lattice {
    /// Whether no run can be in this state. Being least and being empty differ in `init-signs`.
    fn is_empty(&self, state: &Self::Element) -> bool {
        self.is_bottom(state)
    }

    /// The states after `var := value`.
    fn assign(&self, state: &Self::Element, var: Var, value: &Expr) -> Self::Element;

    /// The states of `before` from which `var := value` can lead into `after`.
    fn assign_backward(&self, before: &Self::Element, var: Var, value: &Expr, after: &Self::Element) -> Self::Element;

    /// The states in which the atom can hold. Ignoring an atom is sound.
    fn guard(&self, state: &Self::Element, atom: &Atom) -> Self::Element;

    /// Drops all that is known of the variables for which `dropped` is true.
    fn forget(&self, state: &Self::Element, dropped: &dyn Fn(Var) -> bool) -> Self::Element;

    /// Renames each (from, to) at once. A target has its source's type, and is unconstrained or itself renamed.
    fn rename(&self, state: &Self::Element, pairs: &[(Var, Var)]) -> Self::Element;

    /// Makes `var` unassigned. Reading it is an error if not `readable`, and gives any value of its range otherwise.
    fn declare(&self, state: &Self::Element, var: &Declared) -> Self::Element {
        self.assign(state, var.var, &var.any_value)
    }

    /// Whether `declare` and [`Atom::Initialized`] keep track of which variables are assigned.
    fn tracks_initialization(&self) -> bool {
        false
    }

    /// Constraints that every state satisfies: all that a conjunction can say, with no redundant one.
    /// An empty state gives a contradiction.
    fn constraints(&self, state: &Self::Element) -> Vec<Constraint>;

    /// Adds what the domain can use of these constraints.
    fn constrain(&self, state: &Self::Element, constraints: &[Constraint]) -> Self::Element;

    /// Bounds on the numeric values of `var`.
    fn bounds(&self, state: &Self::Element, var: Var) -> Interval;

    /// Exactly the numeric states held. It leaves out a variable that is surely unassigned.
    fn formula(&self, state: &Self::Element) -> Formula {
        Formula::conjunction(self.constraints(state))
    }
}

/// A variable being declared.
#[derive(Clone, Debug)]
pub struct Declared {
    pub var: Var,
    pub readable: bool,
    /// The choice of any value in its range.
    pub any_value: Expr,
}
