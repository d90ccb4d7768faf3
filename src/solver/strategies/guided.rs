//! Guided analysis (Gopan & Reps, 2007): solve the system of the branches known to be feasible, open those that
//! the solution makes feasible, and go on from that solution. A loop with phases is then widened one phase at a time.

use crate::graph::Id;
use crate::solver::engine::Engine;
use crate::solver::operators::{assign, enter};
use crate::solver::system::{TermId, Unknown};

/// `stabilise` is any other strategy.
pub async fn solve<E: Clone>(engine: &Engine<E>, stabilise: impl AsyncFn()) {
    let mut branches = Branches::all_closed(engine);
    branches.explore(true).await;
    stabilise().await;
    while branches.explore(false).await {
        stabilise().await;
    }
}

struct Branches<'a, E: Clone + 'static> {
    engine: &'a Engine<E>,
    /// By term: it is a branch that is not yet in the system.
    is_closed: Vec<bool>,
}

impl<'a, E: Clone> Branches<'a, E> {
    fn all_closed(engine: &'a Engine<E>) -> Self {
        let is_closed: Vec<bool> = engine.shape().terms.iter().map(|term| term.is_branch).collect();
        for term in TermId::all(is_closed.len()) {
            if is_closed[term] {
                engine.leave_out(term);
            }
        }
        Branches { engine, is_closed }
    }

    /// One pass along the forward edges, without widening, that opens the branches it reaches. Returns whether the
    /// system has grown; until it does, there is nothing new to pass on.
    async fn explore(&mut self, mut has_grown: bool) -> bool {
        let engine = self.engine;
        for &unknown in engine.order() {
            has_grown |= self.open_feasible(unknown);
            if !has_grown || !engine.is_stale(unknown) {
                continue;
            }
            if engine.shape().wto.is_head(unknown) || engine.is_widening_point(unknown) {
                engine.step(enter, unknown).await;
            } else {
                engine.step(assign, unknown).await;
            }
        }
        has_grown
    }

    /// Opens the branches into an unknown that some state can take, and tells whether there was one.
    fn open_feasible(&mut self, unknown: Unknown) -> bool {
        let mut has_opened = false;
        for term in self.engine.shape().terms_of(unknown) {
            if self.is_closed[term] && !self.engine.lattice().is_bottom(&self.engine.term_value(term)) {
                self.is_closed[term] = false;
                self.engine.include(term);
                has_opened = true;
            }
        }
        has_opened
    }
}
