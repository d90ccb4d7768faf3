//! What a solver knows of a problem: Xᵤ = restrict(term₁ ⊔ term₂ ⊔ …) for each unknown u.

use std::ops::Range;

use crate::graph::{Digraph, Wto};
use crate::solver::Lattice;

pub trait System<E: Clone + 'static> {
    fn lattice(&self) -> &dyn Lattice<Element = E>;

    fn shape(&self) -> &Shape;

    /// The value of a term. It depends only on the unknowns that the term reads.
    fn evaluate(&self, term: usize, values: &[E]) -> E;

    /// How the terms of an equation add up.
    fn combine(&self, a: &E, b: &E) -> E {
        self.lattice().join(a, b)
    }

    /// Applied to the combined terms, ahead of any widening.
    fn restrict(&self, _unknown: usize, value: E) -> E {
        value
    }

    /// The widening at an unknown.
    fn extrapolate(&self, _unknown: usize, old: &E, new: &E) -> E {
        self.lattice().widen(old, new)
    }
}

#[derive(Clone, Debug)]
pub struct Term {
    /// Whose equation it belongs to.
    pub unknown: usize,
    pub reads: Vec<usize>,
    /// It is one side of a test, so a guided analysis opens it only once it is feasible.
    pub is_branch: bool,
}

/// Which unknown depends on which.
#[derive(Debug)]
pub struct Shape {
    /// Sorted by unknown.
    pub terms: Vec<Term>,
    first_terms: Vec<usize>,
    /// From each unknown to those that read it.
    pub graph: Digraph,
    pub wto: Wto,
    /// A term that reads only ⊥ is ⊥, so an unknown needs no evaluation until something reaches it.
    pub strict: bool,
}

impl Shape {
    /// `rank` and `preferred` are as for [`Wto::new`].
    pub fn new(
        size: usize,
        terms: Vec<Term>,
        strict: bool,
        rank: &dyn Fn(usize) -> usize,
        preferred: &dyn Fn(usize) -> bool,
    ) -> Shape {
        debug_assert!(terms.is_sorted_by_key(|term| term.unknown));
        let mut first_terms = vec![0; size + 1];
        terms.iter().for_each(|term| first_terms[term.unknown + 1] += 1);
        (0..size).for_each(|unknown| first_terms[unknown + 1] += first_terms[unknown]);
        let mut edges = Vec::with_capacity(terms.len());
        terms.iter().for_each(|term| term.reads.iter().for_each(|&read| edges.push((read, term.unknown))));
        let graph = Digraph::new(size, edges);
        let wto = Wto::new(&graph, rank, preferred);
        Shape { terms, first_terms, graph, wto, strict }
    }

    pub fn size(&self) -> usize {
        self.graph.size()
    }

    pub fn terms_of(&self, unknown: usize) -> Range<usize> {
        self.first_terms[unknown]..self.first_terms[unknown + 1]
    }

    /// Whether the term comes from inside the loop that its unknown heads.
    pub fn is_back_edge(&self, term: usize) -> bool {
        let Term { unknown, reads, .. } = &self.terms[term];
        reads.iter().any(|&read| self.wto.holds(*unknown, read))
    }

    /// Whether the unknown has a term that reads nothing, as a program's entry does.
    pub fn is_source(&self, unknown: usize) -> bool {
        self.terms_of(unknown).any(|term| self.terms[term].reads.is_empty())
    }
}
