//! A system as people see it: which point each unknown belongs to, and what each term does.

use super::contexts::{Context, NodeId};
use crate::cfg::{CheckId, PointId};
use crate::domain::{State, Tree};
use crate::solver::{System, TermId, Unknown};

pub trait Equations: System<State> {
    /// By default the unknowns are the points.
    fn point(&self, unknown: Unknown) -> PointId {
        unknown.0
    }

    /// Several if the point has several contexts. Sorted.
    fn unknowns_at(&self, point: PointId) -> Vec<Unknown> {
        vec![Unknown(point)]
    }

    /// The unknown's node in the graph of contexts. A flow problem has none.
    fn node(&self, _unknown: Unknown) -> Option<NodeId> {
        None
    }

    fn context(&self, _unknown: Unknown) -> Option<&Context> {
        None
    }

    fn origin(&self, term: TermId) -> Origin;

    /// What the term applies to the first unknown that it reads, as a person writes it; empty if nothing.
    /// For a term that reads none, its value.
    fn code(&self, term: TermId) -> String;

    /// Evaluates a term again, with the tree of each operation that the domain explains.
    fn replay(&self, term: TermId, values: &[State]) -> (State, Vec<Tree>) {
        (self.evaluate(term, values), Vec::new())
    }

    /// The sign between terms.
    fn combiner(&self) -> &'static str {
        "⊔"
    }

    /// The result of the pass before, which the right-hand side is met with.
    fn previous_pass(&self, _unknown: Unknown) -> Option<&State> {
        None
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The state at entry, or, going backward, at exit.
    Boundary,
    /// The edge with this index among those that leave the point.
    Edge(PointId, usize),
    /// A call in the code of this point: into the callee's entry, or, going backward, out of its exit.
    Call(PointId),
    /// The states that fail a check in the code of this point, or in a procedure that it calls.
    Failure(PointId),
}

/// Which checks a backward pass starts from.
#[derive(Clone, Debug)]
pub enum Goal {
    Postcondition,
    AnyFailure,
    /// Sorted.
    Failure(Vec<CheckId>),
}

impl Goal {
    pub fn includes(&self, check: CheckId) -> bool {
        match self {
            Goal::Postcondition => false,
            Goal::AnyFailure => true,
            Goal::Failure(checks) => checks.binary_search(&check).is_ok(),
        }
    }
}
