//! Bourdoncle's recursive strategy (1993), and induction on syntax: stabilise a loop, descend, and only then go on.
//!
//! The loops are the components of a weak topological order, such as `1 (2 3 (4 5) 6) 7`. To stabilise (2 …) is to
//! run its body, which stabilises (4 5), until its head X₂ no longer grows.
//!
//! Widening is localised (Amato & Scozzari, 2013): what enters a loop is joined into its head, so only what its own
//! body changes is widened. `structural` starts an inner loop afresh each time. `wto` does so only when an outer
//! descent has refined its entry, and only in shallow nests, since that is exponential in depth.

use std::rc::Rc;

use crate::graph::Wto;
use crate::options::Iteration;
use crate::solver::engine::Engine;
use crate::solver::operators::{ascend, begin_descent, descend, enter, may_refine, reassign, restart, restore};
use crate::solver::system::Unknown;

/// A deeper nest descends once, as a whole.
const SHALLOW_NEST: usize = 4;

pub async fn solve<E: Clone>(engine: Rc<Engine<E>>) {
    let wto = &engine.shape().wto;
    let is_structural = engine.plan.iteration == Iteration::Structural;
    let widens_at_heads = wto.order.iter().all(|&unknown| !wto.is_head(unknown) || engine.is_widening_point(unknown));
    let widens_elsewhere = wto.order.iter().any(|&unknown| !wto.is_head(unknown) && engine.is_widening_point(unknown));
    for unknown in wto.outermost(&wto.order) {
        if wto.is_head(unknown) {
            let is_shallow = is_structural || wto.height(unknown) <= SHALLOW_NEST;
            let nest = Nest {
                engine: engine.clone(),
                outermost: unknown,
                is_structural,
                is_localised: widens_at_heads,
                descends_by_loop: is_shallow && widens_at_heads && !widens_elsewhere,
            };
            nest.stabilise(unknown, Visit::Continuing).await;
        } else if engine.is_stale(unknown) {
            engine.step(ascend, unknown).await;
        }
    }
}

/// An outermost loop, and how the loops in it are solved.
#[derive(Clone)]
struct Nest<E: Clone + 'static> {
    engine: Rc<Engine<E>>,
    outermost: Unknown,
    is_structural: bool,
    /// Every head is a widening point, so joining its entry leaves no cycle without a widening.
    is_localised: bool,
    /// Each loop descends as soon as it is stable. Otherwise the whole nest descends at the end.
    descends_by_loop: bool,
}

/// Why a loop's body is run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    /// Its ascent goes on from the values that it has.
    Continuing,
    /// Its head has just started afresh, so its values are left over from an earlier ascent.
    Afresh,
    /// Its head has just been refined.
    Descending,
}

impl<E: Clone> Nest<E> {
    fn wto(&self) -> &Wto<Unknown> {
        &self.engine.shape().wto
    }

    /// Solves one loop. `outer` is the visit to the body that holds it.
    async fn stabilise(self, head: Unknown, outer: Visit) {
        let members = self.wto().members(head);
        if !members.iter().any(|&member| self.engine.is_stale(member)) {
            return;
        }
        self.ascent(head, outer).await;
        if self.engine.plan.narrowing == 0 {
            return;
        }
        begin_descent(&self.engine, members);
        if self.descends_by_loop {
            self.descent(head).await;
        } else if head == self.outermost {
            self.descent_as_a_whole(members).await;
        }
    }

    /// Enters the loop, then runs its body and widens its head until the head holds what comes back to it.
    async fn ascent(&self, head: Unknown, outer: Visit) {
        let engine = &self.engine;
        let starts_afresh = outer != Visit::Continuing || (self.is_structural && head != self.outermost);
        let mut visit = Visit::Continuing;
        if !self.is_localised {
            engine.step(ascend, head).await;
        } else if starts_afresh {
            engine.step(restart, head).await;
            visit = Visit::Afresh;
        } else {
            engine.step(enter, head).await;
        }
        self.body(head, visit).await;
        while engine.step(ascend, head).await {
            self.body(head, Visit::Continuing).await;
        }
    }

    /// Narrows the head and runs the body again, for as long as that refines the head.
    async fn descent(&self, head: Unknown) {
        let engine = &self.engine;
        let body = &self.wto().members(head)[1..];
        while may_refine(engine, head) && engine.step(descend, head).await {
            let earlier: Vec<E> = body.iter().map(|&unknown| engine.value(unknown)).collect();
            self.body(head, Visit::Descending).await;
            // Inner widenings are not monotone, so from a smaller head the body may come out larger.
            let is_post_fixpoint = engine.lattice().leq(&engine.right_side(head), &engine.value(head));
            if !is_post_fixpoint {
                for (&unknown, earlier) in body.iter().zip(&earlier) {
                    engine.step(|engine: &Engine<E>, unknown| restore(engine, unknown, earlier), unknown).await;
                }
                return;
            }
        }
    }

    /// Evaluates the body of a loop once, in order, and stabilises each inner loop on the way.
    async fn body(&self, head: Unknown, visit: Visit) {
        let engine = &self.engine;
        for unknown in self.wto().outermost(&self.wto().members(head)[1..]) {
            if self.wto().is_head(unknown) {
                engine.calls.recurse(Box::pin(self.clone().stabilise(unknown, visit))).await;
            } else if engine.is_widening_point(unknown) && visit != Visit::Continuing {
                engine.step(restart, unknown).await;
            } else if visit == Visit::Descending {
                engine.step(reassign, unknown).await;
            } else {
                engine.step(ascend, unknown).await;
            }
        }
    }

    /// Descends by rounds, which take an inner head like any other unknown.
    async fn descent_as_a_whole(&self, members: &[Unknown]) {
        let mut changed = false;
        for &unknown in members {
            changed |= self.engine.step(descend, unknown).await;
        }
        while changed {
            changed = false;
            for &unknown in members {
                if self.engine.is_stale(unknown) {
                    changed |= self.engine.step(descend, unknown).await;
                }
            }
        }
    }
}
