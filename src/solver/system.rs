//! What a solver knows of a problem: one equation, Xᵤ = restrict(term₁ ⊔ term₂ ⊔ …), for each unknown u.
//!
//! For a program, an unknown is the state at a point, and a term is an edge into it, such as ⟦x := x + 1⟧ X₃.

use super::lattice::Lattice;
use crate::graph::{Digraph, Id, Wto, index_type};

index_type! {
    /// One of the X₁, X₂, … of a system.
    Unknown
}

index_type! {
    /// An index into [`Shape::terms`].
    TermId
}

pub trait System<E: Clone + 'static> {
    fn lattice(&self) -> &dyn Lattice<Element = E>;

    fn shape(&self) -> &Shape;

    /// The value of a term, given that of each unknown. It depends only on the unknowns that the term reads.
    fn evaluate(&self, term: TermId, values: &[E]) -> E;

    /// How the terms of an equation add up.
    fn combine(&self, a: &E, b: &E) -> E {
        self.lattice().join(a, b)
    }

    /// Applied to the combined terms, ahead of any widening.
    fn restrict(&self, _unknown: Unknown, value: E) -> E {
        value
    }

    /// The widening at an unknown.
    fn extrapolate(&self, _unknown: Unknown, old: &E, new: &E) -> E {
        self.lattice().widen(old, new)
    }

    /// Puts back what a widening at a loop's head dropped, though it held on `entry` and holds of `joined`.
    /// The result lies between `joined` and `widened`.
    fn up_to_entry(&self, _head: Unknown, _entry: &dyn Fn() -> E, _joined: &E, widened: E) -> E {
        widened
    }

    /// The part of a value at a loop's head that the loop cannot change, if the system can tell.
    fn unchanged_part(&self, _head: Unknown, _value: &E) -> Option<E> {
        None
    }
}

#[derive(Clone, Debug)]
pub struct Term {
    /// Whose equation it belongs to.
    pub unknown: Unknown,
    pub reads: Vec<Unknown>,
    /// It is one side of a test, so a guided analysis opens it only once it is feasible.
    pub is_branch: bool,
}

/// Which unknown depends on which.
#[derive(Debug)]
pub struct Shape {
    /// Sorted by unknown.
    pub terms: Vec<Term>,
    /// By unknown, and once more for the end: where its terms start.
    first_terms: Vec<usize>,
    /// From each unknown to those that read it.
    pub graph: Digraph<Unknown>,
    pub wto: Wto<Unknown>,
    /// A term that reads only ⊥ is ⊥, so an unknown needs no evaluation until something reaches it.
    pub strict: bool,
}

impl Shape {
    /// `rank` and `preferred` are as for [`Wto::new`].
    pub fn new(
        size: usize,
        terms: Vec<Term>,
        strict: bool,
        rank: &dyn Fn(Unknown) -> usize,
        preferred: &dyn Fn(Unknown) -> bool,
    ) -> Shape {
        debug_assert!(terms.is_sorted_by_key(|term| term.unknown));
        let mut first_terms = vec![0; size + 1];
        let mut edges = Vec::with_capacity(terms.len());
        for term in &terms {
            first_terms[term.unknown.index() + 1] += 1;
            edges.extend(term.reads.iter().map(|&read| (read, term.unknown)));
        }
        for index in 0..size {
            first_terms[index + 1] += first_terms[index];
        }
        let graph = Digraph::new(size, edges);
        let wto = Wto::new(&graph, rank, preferred);
        Shape { terms, first_terms, graph, wto, strict }
    }

    pub fn size(&self) -> usize {
        self.graph.size()
    }

    /// Whether rounds leave out equations whose inputs have not changed. The iterates are the same either way, and
    /// a small system's trace shows every equation in every round, as a textbook's table does.
    pub fn is_large(&self) -> bool {
        self.size() > 64
    }

    pub fn unknowns(&self) -> impl Iterator<Item = Unknown> + use<> {
        (0..self.size()).map(Unknown)
    }

    pub fn terms_of(&self, unknown: Unknown) -> impl DoubleEndedIterator<Item = TermId> + ExactSizeIterator + use<> {
        (self.first_terms[unknown.index()]..self.first_terms[unknown.index() + 1]).map(TermId)
    }

    /// The unknowns whose equations read this one.
    pub fn readers(&self, unknown: Unknown) -> &[Unknown] {
        self.graph.successors(unknown)
    }

    /// Whether the term comes from inside the loop that its unknown heads.
    pub fn is_back_edge(&self, term: TermId) -> bool {
        let Term { unknown, reads, .. } = &self.terms[term];
        reads.iter().any(|&read| self.wto.holds(*unknown, read))
    }

    /// Whether the unknown has a term that reads nothing, as a program's entry does.
    pub fn is_source(&self, unknown: Unknown) -> bool {
        self.terms_of(unknown).any(|term| self.terms[term].reads.is_empty())
    }

    /// Whether the unknown is a source whose equation reads nothing at all.
    pub fn is_constant(&self, unknown: Unknown) -> bool {
        self.is_source(unknown) && self.terms_of(unknown).all(|term| self.terms[term].reads.is_empty())
    }
}
