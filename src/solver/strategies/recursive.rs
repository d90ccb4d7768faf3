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
use crate::solver::operators::{
    ascend, ascend_up_to_entry, begin_descent, descend, enter, may_refine, reassign, restart, restore,
};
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
            let nest = Nest {
                engine: engine.clone(),
                outermost: unknown,
                is_structural,
                is_localised: widens_at_heads,
                widens_only_at_heads: widens_at_heads && !widens_elsewhere,
            };
            engine.calls.call(Box::pin(nest.clone().stabilise(unknown, Visit::Continuing))).await;
            if nest.widens_only_at_heads && engine.plan.narrowing > 0 {
                nest.catch_up_with_entries().await;
            }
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
    /// Induction on syntax: an inner loop starts afresh on each turn of the one around it.
    is_structural: bool,
    /// Every head is a widening point, so joining its entry leaves no cycle without a widening.
    is_localised: bool,
    /// And no other point is one. Both hold unless the user has moved a ∇.
    widens_only_at_heads: bool,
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

    /// Whether each loop descends as soon as it is stable. Otherwise the whole nest descends at the end.
    fn descends_by_loop(&self) -> bool {
        self.widens_only_at_heads && (self.is_structural || self.wto().height(self.outermost) <= SHALLOW_NEST)
    }

    /// Solves one loop, unless nothing that it reads has changed. `outer` is the visit to the body that holds it.
    async fn stabilise(self, head: Unknown, outer: Visit) {
        if self.wto().members(head).iter().any(|&member| self.engine.is_stale(member)) {
            self.ascend_and_descend(head, outer).await;
        }
    }

    async fn ascend_and_descend(&self, head: Unknown, outer: Visit) {
        let members = self.wto().members(head);
        self.ascent(head, outer).await;
        if self.engine.plan.narrowing == 0 {
            return;
        }
        begin_descent(&self.engine, members);
        if self.descends_by_loop() {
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
        let widen = if self.is_localised { ascend_up_to_entry } else { ascend };
        loop {
            self.body(head, visit).await;
            if !engine.step(widen, head).await {
                return;
            }
            visit = Visit::Continuing;
        }
    }

    /// Narrows the head and runs the body again, for as long as that refines the head.
    async fn descent(&self, head: Unknown) {
        let engine = &self.engine;
        let body = &self.wto().members(head)[1..];
        while may_refine(engine, head) && engine.step(descend, head).await {
            let earlier = self.values(body);
            self.body(head, Visit::Descending).await;
            // Inner widenings are not monotone, so from a smaller head the body may come out larger.
            let is_post_fixpoint = engine.lattice().leq(&engine.right_side(head), &engine.value(head));
            if !is_post_fixpoint {
                self.restore(body, &earlier).await;
                return;
            }
        }
    }

    /// Evaluates the body of a loop once, in order, and stabilises each inner loop on the way.
    async fn body(&self, head: Unknown, visit: Visit) {
        let engine = &self.engine;
        for unknown in self.wto().outermost(&self.wto().members(head)[1..]) {
            if self.wto().is_head(unknown) {
                engine.calls.call(Box::pin(self.clone().stabilise(unknown, visit))).await;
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

    /// An inner loop may still hold what entered it before an outer descent, and no descent of its own gets rid of
    /// that: what a loop leaves alone comes back round it. So such a loop is solved afresh, from the outside in.
    ///
    /// Say that i ∈ [0, +∞) entered a loop over j, and now only i ∈ [0, 9] does. The head joins the new entry with
    /// its own body's i ∈ [0, +∞), and so keeps that for ever.
    async fn catch_up_with_entries(&self) {
        let engine = &self.engine;
        let mut has_refined = false;
        for &unknown in &self.wto().members(self.outermost)[1..] {
            if self.wto().is_head(unknown) && self.knows_less_than_its_entry(unknown) {
                let members = self.wto().members(unknown);
                let earlier = self.values(members);
                Nest { outermost: unknown, ..self.clone() }.ascend_and_descend(unknown, Visit::Afresh).await;
                self.restore(members, &earlier).await;
                has_refined = true;
            } else if has_refined && engine.is_stale(unknown) {
                engine.step(descend, unknown).await;
            }
        }
    }

    fn knows_less_than_its_entry(&self, head: Unknown) -> bool {
        let engine = &self.engine;
        let unchanged = engine.system.unchanged_part(head, &engine.entry(head));
        unchanged.is_some_and(|unchanged| !engine.lattice().leq(&engine.value(head), &unchanged))
    }

    fn values(&self, unknowns: &[Unknown]) -> Vec<E> {
        unknowns.iter().map(|&unknown| self.engine.value(unknown)).collect()
    }

    /// Meets each unknown with an earlier value of it.
    async fn restore(&self, unknowns: &[Unknown], earlier: &[E]) {
        for (&unknown, earlier) in unknowns.iter().zip(earlier) {
            self.engine.step(|engine: &Engine<E>, unknown| restore(engine, unknown, earlier), unknown).await;
        }
    }
}
