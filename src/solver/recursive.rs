//! Bourdoncle's recursive strategy, and induction on syntax: stabilise a loop, descend, and only then go on.
//!
//! Widening is localised (Amato & Scozzari, 2013): what enters a loop is joined into its head, so only what its own
//! body changes is widened. `structural` starts an inner loop afresh each time. `wto` does so only when an outer
//! descent has refined its entry, and only in shallow nests, since that is exponential in depth.

use super::{Engine, Phase, Strategy};
use crate::options::Iteration;

/// A deeper nest descends once, as a whole.
const SHALLOW_NEST: usize = 4;

pub struct Recursive<E> {
    is_structural: bool,
    /// Every head is a widening point, so joining its entry leaves no cycle without a widening.
    is_localised: bool,
    widens_only_at_heads: bool,
    /// The next place in the weak topological order.
    cursor: usize,
    /// The loops being solved, outermost first.
    open: Vec<Loop<E>>,
}

struct Loop<E> {
    head: usize,
    end: usize,
    /// Its inner loops descend on their own, and start afresh when it does.
    is_shallow: bool,
    stage: Stage<E>,
}

enum Stage<E> {
    /// `afresh` in the first turn after a restart, while the body still holds the values of an earlier visit.
    Ascending {
        afresh: bool,
    },
    /// With the values of the loop before this turn.
    Descending(Vec<E>),
    Restoring(Vec<E>),
    /// A descent that takes inner heads like any other unknown.
    Sweeping {
        is_first: bool,
        changed: bool,
    },
}

impl<E: Clone + 'static> Recursive<E> {
    pub fn new(engine: &Engine<E>) -> Self {
        let wto = &engine.system.shape().wto;
        let mut points = engine.plan.widening_points.iter().enumerate();
        Recursive {
            is_structural: engine.plan.iteration == Iteration::Structural,
            is_localised: points.clone().all(|(unknown, &widens)| widens || !wto.is_head(unknown)),
            widens_only_at_heads: points.all(|(unknown, &widens)| widens == wto.is_head(unknown)),
            cursor: 0,
            open: Vec::new(),
        }
    }

    /// Moves on by one place. Like `turn`, it returns whether that took a step.
    fn visit(&mut self, engine: &mut Engine<E>) -> bool {
        let system = engine.system.clone();
        let wto = &system.shape().wto;
        let (place, unknown) = (self.cursor, wto.order[self.cursor]);
        self.cursor += 1;
        let (phase, afresh) = match self.open.last_mut().map(|inner| (inner.head, &mut inner.stage)) {
            Some((head, Stage::Restoring(earlier))) => {
                engine.restore(unknown, &earlier[place - wto.place[head]]);
                return true;
            }
            Some((_, Stage::Sweeping { is_first, changed })) => {
                let is_due = *is_first || engine.is_stale(unknown);
                *changed |= is_due && engine.descend(unknown);
                return is_due;
            }
            Some((_, Stage::Descending(_))) => (Phase::Descending, true),
            Some((_, Stage::Ascending { afresh })) => (Phase::Ascending, *afresh),
            None if !engine.is_stale(unknown) && !wto.is_head(unknown) => return false,
            None => (Phase::Ascending, false),
        };
        let Some(component) = wto.component[unknown] else {
            match engine.plan.widening_points[unknown] {
                true if afresh => engine.restart(unknown),
                true => engine.ascend(unknown),
                false => engine.assign(unknown, phase),
            };
            return true;
        };
        if !wto.members(unknown).iter().any(|&member| engine.is_stale(member)) {
            self.cursor = component.end;
            return false;
        }
        let afresh = self.is_localised && (afresh || self.is_structural && !self.open.is_empty());
        match self.is_localised {
            true if afresh => engine.restart(unknown),
            true => engine.enter(unknown),
            false => engine.ascend(unknown),
        };
        let is_shallow = self.open.last().map_or_else(
            || self.widens_only_at_heads && (self.is_structural || component.height <= SHALLOW_NEST),
            |outer| outer.is_shallow,
        );
        self.open.push(Loop { head: unknown, end: component.end, is_shallow, stage: Stage::Ascending { afresh } });
        true
    }

    /// At the end of a loop's body: goes round again, or leaves the loop.
    fn turn(&mut self, engine: &mut Engine<E>, mut inner: Loop<E>) -> bool {
        let system = engine.system.clone();
        let (wto, head, steps) = (&system.shape().wto, inner.head, engine.steps);
        let members = wto.members(head);
        // Where to go on, counted from the head, and how.
        let next = match inner.stage {
            Stage::Ascending { .. } if engine.ascend(head) => Some((1, Stage::Ascending { afresh: false })),
            Stage::Ascending { .. } if engine.plan.narrowing == 0 => None,
            Stage::Ascending { .. } => {
                engine.begin_descent(members);
                match inner.is_shallow {
                    true => Some((members.len(), Stage::Descending(Vec::new()))),
                    false => self.open.is_empty().then_some((0, Stage::Sweeping { is_first: true, changed: false })),
                }
            }
            // Inner widenings are not monotone, so a smaller head may not hold what comes back to it.
            Stage::Descending(earlier) if !earlier.is_empty() && !engine.is_post_fixpoint_at(head) => {
                Some((1, Stage::Restoring(earlier)))
            }
            Stage::Descending(_) => {
                let earlier = members.iter().map(|&member| engine.values[member].clone()).collect();
                (engine.may_refine(head) && engine.descend(head)).then_some((1, Stage::Descending(earlier)))
            }
            Stage::Restoring(_) => None,
            Stage::Sweeping { changed, .. } => {
                changed.then_some((0, Stage::Sweeping { is_first: false, changed: false }))
            }
        };
        if let Some((offset, stage)) = next {
            (self.cursor, inner.stage) = (wto.place[head] + offset, stage);
            self.open.push(inner);
        }
        engine.steps > steps
    }
}

impl<E: Clone + 'static> Strategy<E> for Recursive<E> {
    fn step(&mut self, engine: &mut Engine<E>) -> bool {
        loop {
            let stepped = match self.open.pop_if(|inner| inner.end == self.cursor) {
                Some(inner) => self.turn(engine, inner),
                None if self.cursor == engine.values.len() => return false,
                None => self.visit(engine),
            };
            if stepped {
                return true;
            }
        }
    }
}
