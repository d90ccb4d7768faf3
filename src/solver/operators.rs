//! The ways in which one step may change one unknown. X is its value, and F the right-hand side of its equation.
//!
//! Only widening points accumulate; any other unknown takes its right-hand side. As they cut every cycle, an ascent
//! ends even if the terms are not monotone.

use super::engine::{Engine, Update};
use super::system::Unknown;
use super::trace::{Operator, Phase};
use crate::limits;
use crate::options::Descent;

/// X ← X ∇ (X ⊔ F) at a widening point, and X ← F elsewhere.
pub fn ascend<E: Clone>(engine: &Engine<E>, unknown: Unknown) -> Update<E> {
    if !engine.is_widening_point(unknown) {
        return assign(engine, unknown);
    }
    widen(engine, unknown, |old, joined| engine.system.extrapolate(unknown, old, joined))
}

/// X ← X ∇ (X ⊔ F) at a loop's head, where ∇ spares what held on entry to the loop and still does.
pub fn ascend_up_to_entry<E: Clone>(engine: &Engine<E>, head: Unknown) -> Update<E> {
    // Only ∇ itself is sure to end.
    if engine.progress(head).changes > engine.plan.delay + limits::GUARDED_WIDENINGS {
        return ascend(engine, head);
    }
    widen(engine, head, |old, joined| {
        let widened = engine.system.extrapolate(head, old, joined);
        engine.system.up_to_entry(head, &|| engine.entry(head), joined, widened)
    })
}

fn widen<E: Clone>(engine: &Engine<E>, unknown: Unknown, widening: impl Fn(&E, &E) -> E) -> Update<E> {
    let lattice = engine.lattice();
    let old = engine.value(unknown);
    let incoming = engine.right_side(unknown);
    if lattice.leq(&incoming, &old) {
        return upward(Operator::Keep, None);
    }
    if lattice.is_bottom(&old) {
        return upward(Operator::Assign, Some(incoming));
    }
    let joined = lattice.join(&old, &incoming);
    engine.progress(unknown).changes += 1;
    if engine.plan.widens && engine.progress(unknown).changes > engine.plan.delay {
        upward(Operator::Widen, Some(widening(&old, &joined)))
    } else {
        upward(Operator::Join, Some(joined))
    }
}

/// X ← F.
pub fn assign<E: Clone>(engine: &Engine<E>, unknown: Unknown) -> Update<E> {
    upward(Operator::Assign, if_different(engine, unknown, engine.right_side(unknown)))
}

/// X ← F, as a part of a descent.
pub fn reassign<E: Clone>(engine: &Engine<E>, unknown: Unknown) -> Update<E> {
    Update { phase: Phase::Descending, ..assign(engine, unknown) }
}

/// X ← X ⊔ what enters the loop. That is no reason to widen.
pub fn enter<E: Clone>(engine: &Engine<E>, head: Unknown) -> Update<E> {
    let lattice = engine.lattice();
    let old = engine.value(head);
    let entry = engine.entry(head);
    let operator = if lattice.is_bottom(&old) { Operator::Assign } else { Operator::Join };
    let value = if lattice.leq(&entry, &old) { None } else { Some(lattice.join(&old, &entry)) };
    Update { entering: true, ..upward(operator, value) }
}

/// X ← what enters the loop: its earlier iterates are forgotten.
pub fn restart<E: Clone>(engine: &Engine<E>, head: Unknown) -> Update<E> {
    engine.progress(head).changes = 0;
    Update { entering: true, ..upward(Operator::Assign, if_different(engine, head, engine.entry(head))) }
}

/// X ← X Δ F at a widening point, and X ← X ⊓ F elsewhere. X never grows, so a descent ends.
pub fn descend<E: Clone>(engine: &Engine<E>, unknown: Unknown) -> Update<E> {
    let lattice = engine.lattice();
    let old = engine.value(unknown);
    let incoming = engine.right_side(unknown);
    let is_below = lattice.leq(&incoming, &old);
    if !may_refine(engine, unknown) {
        return downward(Operator::Keep, None);
    }
    // F ⊑ X unless the terms are not monotone. A domain's ⊓ may be inexact, and then not even below X.
    let lower = if is_below { incoming } else { lattice.meet(&old, &incoming) };
    if !is_below && !lattice.leq(&lower, &old) {
        return downward(Operator::Keep, None);
    }
    let (operator, new) = match (engine.is_widening_point(unknown), engine.plan.descent) {
        (true, Descent::Narrowing) => (Operator::Narrow, lattice.narrow(&old, &lower)),
        (false, _) if is_below => (Operator::Assign, lower),
        _ => (Operator::Meet, lower),
    };
    if lattice.leq(&old, &new) {
        return downward(operator, None);
    }
    engine.progress(unknown).refinements += 1;
    downward(operator, Some(new))
}

/// X ← X ⊓ `earlier`. Each holds every reachable state, so their meet does.
pub fn restore<E: Clone>(engine: &Engine<E>, unknown: Unknown, earlier: &E) -> Update<E> {
    let met = engine.lattice().meet(earlier, &engine.value(unknown));
    let new = if engine.lattice().leq(&met, earlier) { met } else { earlier.clone() };
    downward(Operator::Restore, if_different(engine, unknown, new))
}

/// Lets each of these unknowns be refined as often as the plan allows.
pub fn begin_descent<E: Clone>(engine: &Engine<E>, unknowns: &[Unknown]) {
    for &unknown in unknowns {
        engine.progress(unknown).refinements = 0;
    }
}

pub fn may_refine<E: Clone>(engine: &Engine<E>, unknown: Unknown) -> bool {
    !engine.is_widening_point(unknown) || engine.progress(unknown).refinements < engine.plan.narrowing
}

fn if_different<E: Clone>(engine: &Engine<E>, unknown: Unknown, new: E) -> Option<E> {
    if engine.lattice().equal(&new, &engine.value(unknown)) { None } else { Some(new) }
}

pub fn upward<E>(operator: Operator, value: Option<E>) -> Update<E> {
    Update { value, operator, phase: Phase::Ascending, entering: false }
}

pub fn downward<E>(operator: Operator, value: Option<E>) -> Update<E> {
    Update { value, operator, phase: Phase::Descending, entering: false }
}
