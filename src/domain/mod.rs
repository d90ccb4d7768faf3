//! Abstract domains. A domain knows expressions and constraints, never a solver or a view.

pub mod catalog;
pub mod combine;
pub mod diagram;
mod erased;
pub mod exact;
pub mod notation;
pub mod relational;
mod setup;
mod thresholds;
pub mod value;

pub use erased::{Domain, Erased, State, erase};
pub use setup::{Halt, Meter, Setup};

use crate::cfg::{Atom, Expr};
use crate::math::{Constraint, Formula, Interval, Var};
use crate::options::Division;
use crate::solver::Lattice;
use diagram::{Diagram, OperatorTable};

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

    /// The state as a person would write it, one fact an item, in a stable order; none if nothing is known, and
    /// `⊥` alone for the least element. The state constrains no variable outside `scope`, which is sorted.
    fn facts(&self, state: &Self::Element, scope: &[Var]) -> Vec<Fact>;

    /// The value of one variable, in the domain's notation.
    fn value(&self, state: &Self::Element, var: Var) -> String {
        self.bounds(state, var).to_string()
    }

    /// How the domain works out an operation, if it goes by the expression's tree.
    fn explain(&self, _state: &Self::Element, _operation: Operation<'_, Self::Element>) -> Option<Tree> {
        None
    }

    /// The lattice of one variable's values, around those it has in these states: one for each non-relational factor.
    fn diagrams(&self, _var: Var, _states: &[&Self::Element]) -> Vec<Diagram> {
        Vec::new()
    }

    /// If the domain is one finite lattice of values: each value's name, with the state that says only that of `var`.
    fn named_values(&self, _var: Var) -> Vec<(String, Self::Element)> {
        Vec::new()
    }

    /// The operators of each finite lattice of values, on integers.
    fn operator_tables(&self, _division: Division) -> Vec<OperatorTable> {
        Vec::new()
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

/// One part of a state's text: `x ∈ [1, 9]`, `0 ≤ i ≤ n`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fact {
    pub text: String,
    /// The variables it speaks of.
    pub vars: Vec<Var>,
}

impl Fact {
    /// The one fact of a least element.
    pub fn bottom() -> Fact {
        Fact { text: "⊥".to_owned(), vars: Vec::new() }
    }
}

pub enum Operation<'a, Element> {
    Assign(Var, &'a Expr),
    /// With the state after the assignment.
    AssignBackward(Var, &'a Expr, &'a Element),
    Guard(&'a Atom),
}

impl<'a, Element> Operation<'a, Element> {
    /// The same operation in a domain whose states are parts of these.
    pub fn map<Part>(self, part: impl FnOnce(&'a Element) -> &'a Part) -> Operation<'a, Part> {
        match self {
            Operation::Assign(var, value) => Operation::Assign(var, value),
            Operation::AssignBackward(var, value, after) => Operation::AssignBackward(var, value, part(after)),
            Operation::Guard(atom) => Operation::Guard(atom),
        }
    }
}

impl<Element> Clone for Operation<'_, Element> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Element> Copy for Operation<'_, Element> {}

/// An expression with the abstract values that an operation gave its nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    /// An operator, a variable or a literal.
    pub label: String,
    /// The value computed from the leaves; empty for a comparison.
    pub up: String,
    /// The value refined from the root, if the operation refines.
    pub down: Option<String>,
    pub children: Vec<Tree>,
}
