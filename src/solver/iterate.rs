//! The current iterate X. It remembers each part of F(X) until something that the part reads changes.

use super::system::{Shape, System, TermId, Unknown};
use super::trace::Trace;

pub struct Iterate<E> {
    /// By unknown.
    pub values: Vec<E>,
    /// How many steps led here.
    pub steps: usize,
    pub trace: Option<Trace<E>>,
    /// By unknown.
    pub progress: Vec<Progress>,
    /// By term: the number of steps taken when it joined the system. None while it is left out.
    pub included_after: Vec<Option<usize>>,
    /// What is known of F(X), by term and by unknown.
    term_values: Vec<Option<E>>,
    right_sides: Vec<Option<E>>,
}

/// How far an unknown has come.
#[derive(Clone, Copy)]
pub struct Progress {
    /// Something that it reads has changed since its last step.
    pub is_stale: bool,
    /// How often it has moved since it left ⊥. That tells when the delay of ∇ is over.
    pub changes: usize,
    /// How often it has shrunk in this descent.
    pub refinements: usize,
}

impl<E: Clone + 'static> Iterate<E> {
    pub fn new(shape: &Shape, start: Vec<E>, is_traced: bool) -> Self {
        Iterate {
            steps: 0,
            trace: is_traced.then(|| Trace::new(start.clone())),
            values: start,
            progress: vec![Progress { is_stale: true, changes: 0, refinements: 0 }; shape.size()],
            included_after: vec![Some(0); shape.terms.len()],
            term_values: vec![None; shape.terms.len()],
            right_sides: vec![None; shape.size()],
        }
    }

    /// Of no unknowns.
    pub fn empty() -> Self {
        Iterate {
            values: Vec::new(),
            steps: 0,
            trace: None,
            progress: Vec::new(),
            included_after: Vec::new(),
            term_values: Vec::new(),
            right_sides: Vec::new(),
        }
    }

    /// Sets an unknown. What was computed from it is now out of date.
    pub fn store(&mut self, shape: &Shape, unknown: Unknown, value: E) {
        self.values[unknown] = value;
        for &reader in shape.readers(unknown) {
            self.invalidate(reader);
            for term in shape.terms_of(reader) {
                if shape.terms[term].reads.contains(&unknown) {
                    self.term_values[term] = None;
                }
            }
        }
    }

    pub fn invalidate(&mut self, unknown: Unknown) {
        self.progress[unknown].is_stale = true;
        self.right_sides[unknown] = None;
    }

    pub fn term_value(&mut self, system: &dyn System<E>, term: TermId) -> E {
        self.term_values[term].get_or_insert_with(|| system.evaluate(term, &self.values)).clone()
    }

    /// Fᵤ(X).
    pub fn right_side(&mut self, system: &dyn System<E>, unknown: Unknown) -> E {
        if let Some(known) = &self.right_sides[unknown] {
            return known.clone();
        }
        let value = self.combine(system, unknown, false);
        self.right_sides[unknown] = Some(value.clone());
        value
    }

    /// Adds up the terms of an equation; if `entering`, without its back edges.
    pub fn combine(&mut self, system: &dyn System<E>, unknown: Unknown, entering: bool) -> E {
        let mut total = None;
        for term in system.shape().terms_of(unknown) {
            if self.counts_at(system.shape(), term, self.steps, entering) {
                let value = self.term_value(system, term);
                total = Some(match total {
                    Some(total) => system.combine(&total, &value),
                    None => value,
                });
            }
        }
        system.restrict(unknown, total.unwrap_or_else(|| system.lattice().bottom()))
    }

    /// Whether a term counts in the step with this index.
    pub fn counts_at(&self, shape: &Shape, term: TermId, step: usize, entering: bool) -> bool {
        let is_included = self.included_after[term].is_some_and(|steps| steps <= step);
        is_included && !(entering && shape.is_back_edge(term))
    }
}
