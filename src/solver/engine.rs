//! The values of the unknowns, and the few ways in which a step may change one.
//!
//! Only widening points accumulate; any other unknown takes its right-hand side. As they cut every cycle, that ends
//! even if the terms are not monotone.

use std::rc::Rc;

use super::{Operator, Phase, Plan, Step, System, Trace};
use crate::options::Descent;

const CLOSED: usize = usize::MAX;

pub struct Engine<E: Clone + 'static> {
    pub system: Rc<dyn System<E>>,
    pub plan: Plan,
    pub values: Vec<E>,
    pub trace: Option<Trace<E>>,
    pub steps: usize,
    /// By term and by unknown: the last value, until something that it reads changes.
    term_values: Vec<Option<E>>,
    right_sides: Vec<Option<E>>,
    /// By unknown: something that it reads has changed since its last step.
    stale: Vec<bool>,
    /// By term: the number of steps taken when it joined the system.
    opened_after: Vec<usize>,
    /// By unknown: its changes since ⊥, and its refinements in this descent.
    rises: Vec<usize>,
    refinements: Vec<usize>,
    round: usize,
    last_rounds: Vec<Option<usize>>,
    /// While a round is held: the steps taken when it began, and the new values that nothing may read yet.
    held: Option<(usize, Vec<(usize, E)>)>,
}

impl<E: Clone + 'static> Engine<E> {
    pub(super) fn new(system: Rc<dyn System<E>>, plan: Plan, start: Vec<E>) -> Engine<E> {
        let (size, terms) = (start.len(), &system.shape().terms);
        Engine {
            term_values: vec![None; terms.len()],
            right_sides: vec![None; size],
            stale: vec![true; size],
            opened_after: terms.iter().map(|term| if plan.guided && term.is_branch { CLOSED } else { 0 }).collect(),
            rises: vec![0; size],
            refinements: vec![0; size],
            round: 1,
            last_rounds: vec![None; size],
            held: None,
            steps: 0,
            trace: plan.traced.then(|| Trace::new(start.clone())),
            values: start,
            system,
            plan,
        }
    }

    /// Whether a term counted in the step with this index.
    pub fn counts_at(&self, term: usize, step: usize, entering: bool) -> bool {
        self.opened_after[term] <= step && !(entering && self.system.shape().is_back_edge(term))
    }

    pub(super) fn is_stale(&self, unknown: usize) -> bool {
        self.stale[unknown]
    }

    /// X ← F, or X ← X ∇ (X ⊔ F) at a widening point. Returns whether X changed, as the other steps do.
    pub(super) fn ascend(&mut self, unknown: usize) -> bool {
        if !self.plan.widening_points[unknown] {
            return self.assign(unknown, Phase::Ascending);
        }
        let incoming = self.right_side(unknown);
        let (lattice, old) = (self.system.lattice(), &self.values[unknown]);
        let (operator, new) = if lattice.leq(&incoming, old) {
            (Operator::Keep, None)
        } else if lattice.is_bottom(old) {
            (Operator::Assign, Some(incoming))
        } else {
            self.rises[unknown] += 1;
            let joined = lattice.join(old, &incoming);
            match self.plan.widens && self.rises[unknown] > self.plan.delay {
                true => (Operator::Widen, Some(self.system.extrapolate(unknown, old, &joined))),
                false => (Operator::Join, Some(joined)),
            }
        };
        self.record(unknown, new, operator, Phase::Ascending, false)
    }

    /// X ← F.
    pub(super) fn assign(&mut self, unknown: usize, phase: Phase) -> bool {
        let incoming = self.right_side(unknown);
        let new = self.if_different(unknown, incoming);
        self.record(unknown, new, Operator::Assign, phase, false)
    }

    /// Joins what enters a loop into its head, which is no reason to widen.
    pub(super) fn enter(&mut self, head: usize) -> bool {
        let entry = self.combine(head, true);
        let (lattice, old) = (self.system.lattice(), &self.values[head]);
        let operator = if lattice.is_bottom(old) { Operator::Assign } else { Operator::Join };
        let new = (!lattice.leq(&entry, old)).then(|| lattice.join(old, &entry));
        self.record(head, new, operator, Phase::Ascending, true)
    }

    /// Starts a widening point afresh, from what enters it.
    pub(super) fn restart(&mut self, unknown: usize) -> bool {
        self.rises[unknown] = 0;
        let entry = self.combine(unknown, true);
        let new = self.if_different(unknown, entry);
        self.record(unknown, new, Operator::Assign, Phase::Ascending, true)
    }

    pub(super) fn begin_descent(&mut self, unknowns: &[usize]) {
        unknowns.iter().for_each(|&unknown| self.refinements[unknown] = 0);
    }

    pub(super) fn may_refine(&self, unknown: usize) -> bool {
        !self.plan.widening_points[unknown] || self.refinements[unknown] < self.plan.narrowing
    }

    /// X ← X Δ F at a widening point, else X ← F. X never grows, so inductive values stay inductive.
    pub(super) fn descend(&mut self, unknown: usize) -> bool {
        let incoming = self.right_side(unknown);
        let (lattice, old) = (self.system.lattice(), &self.values[unknown]);
        let is_widening_point = self.plan.widening_points[unknown];
        let (operator, lower) = match lattice.leq(&incoming, old) {
            _ if !self.may_refine(unknown) => (Operator::Keep, None),
            true if is_widening_point => (Operator::Meet, Some(incoming)),
            true => (Operator::Assign, Some(incoming)),
            false => (Operator::Meet, Some(lattice.meet(old, &incoming)).filter(|met| lattice.leq(met, old))),
        };
        let (operator, new) = match lower {
            None => (Operator::Keep, None),
            Some(lower) if is_widening_point && self.plan.descent == Descent::Narrowing => {
                (Operator::Narrow, Some(lattice.narrow(old, &lower)))
            }
            lower => (operator, lower),
        };
        let new = new.filter(|new| !lattice.leq(old, new));
        self.refinements[unknown] += usize::from(new.is_some());
        self.record(unknown, new, operator, Phase::Descending, false)
    }

    /// Whether F ⊑ X. It takes no step.
    pub(super) fn is_post_fixpoint_at(&mut self, unknown: usize) -> bool {
        let incoming = self.right_side(unknown);
        self.system.lattice().leq(&incoming, &self.values[unknown])
    }

    /// X ← X ⊓ `earlier`.
    pub(super) fn restore(&mut self, unknown: usize, earlier: &E) -> bool {
        let lattice = self.system.lattice();
        let met = Some(lattice.meet(earlier, &self.values[unknown])).filter(|met| lattice.leq(met, earlier));
        let new = self.if_different(unknown, met.unwrap_or_else(|| earlier.clone()));
        self.record(unknown, new, Operator::Restore, Phase::Descending, false)
    }

    /// Lets the feasible closed terms of an unknown join the system, and says whether there was one.
    pub(super) fn open_branches(&mut self, unknown: usize) -> bool {
        let mut opened = false;
        for term in self.system.shape().terms_of(unknown) {
            if self.opened_after[term] == CLOSED {
                let value = self.term_value(term);
                if !self.system.lattice().is_bottom(&value) {
                    (self.opened_after[term], self.right_sides[unknown]) = (self.steps, None);
                    (self.stale[unknown], opened) = (true, true);
                }
            }
        }
        opened
    }

    /// Starts a round whose steps all read the present values. The initial vector is round 0.
    pub(super) fn hold_round(&mut self, is_initial: bool) {
        self.round = if is_initial { 0 } else { self.round + usize::from(self.steps > 0) };
        self.held = Some((self.steps, Vec::new()));
    }

    pub(super) fn release_round(&mut self) {
        for (unknown, value) in self.held.take().into_iter().flat_map(|(_, values)| values) {
            self.store(unknown, value);
        }
    }

    fn term_value(&mut self, term: usize) -> E {
        self.term_values[term].get_or_insert_with(|| self.system.evaluate(term, &self.values)).clone()
    }

    fn combine(&mut self, unknown: usize, entering: bool) -> E {
        let mut total = None;
        for term in self.system.shape().terms_of(unknown) {
            if self.counts_at(term, self.steps, entering) {
                let value = self.term_value(term);
                total = Some(total.map_or_else(|| value.clone(), |total| self.system.combine(&total, &value)));
            }
        }
        self.system.restrict(unknown, total.unwrap_or_else(|| self.system.lattice().bottom()))
    }

    fn right_side(&mut self, unknown: usize) -> E {
        let value = self.right_sides[unknown].take().unwrap_or_else(|| self.combine(unknown, false));
        self.right_sides[unknown].insert(value).clone()
    }

    fn if_different(&self, unknown: usize, new: E) -> Option<E> {
        (!self.system.lattice().equal(&new, &self.values[unknown])).then_some(new)
    }

    fn store(&mut self, unknown: usize, value: E) {
        self.values[unknown] = value;
        let shape = self.system.shape();
        for &reader in shape.graph.successors(unknown) {
            (self.stale[reader], self.right_sides[reader]) = (true, None);
            for term in shape.terms_of(reader).filter(|&term| shape.terms[term].reads.contains(&unknown)) {
                self.term_values[term] = None;
            }
        }
    }

    fn record(&mut self, unknown: usize, new: Option<E>, operator: Operator, phase: Phase, entering: bool) -> bool {
        self.round += usize::from(self.last_rounds[unknown] == Some(self.round));
        self.last_rounds[unknown] = Some(self.round);
        // A step that left out the back edges has not seen them.
        self.stale[unknown] = entering && self.system.shape().wto.is_head(unknown);
        let changed = new.is_some();
        if let Some(trace) = &mut self.trace {
            let value = new.as_ref().unwrap_or(&self.values[unknown]).clone();
            let (round, reads_after) = (self.round, self.held.as_ref().map_or(self.steps, |held| held.0));
            trace.push(Step { unknown, value, changed, operator, phase, round, entering, reads_after, queue: 0..0 });
        }
        self.steps += 1;
        match (new, &mut self.held) {
            (Some(value), Some((_, held))) => held.push((unknown, value)),
            (Some(value), None) => self.store(unknown, value),
            (None, _) => {}
        }
        changed
    }
}
