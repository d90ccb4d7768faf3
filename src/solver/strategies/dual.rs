//! The dual sequences (Cousot & Cousot, 1977, section 9.5), which bound a fixpoint from below.
//!
//! |  | from ⊥, for the least fixpoint | from ⊤, for the greatest |
//! |---|---|---|
//! | an upper bound | ascend with ∇, then descend with Δ | descend with Δ |
//! | a lower bound | ascend a few times | descend with a dual ∇, then ascend a few times |
//!
//! Both end in a pre-fixpoint, X ⊑ F(X). Such an X leaves out real states, so it is no invariant.

use super::rounds::until_stable;
use crate::solver::engine::{Engine, Update};
use crate::solver::operators::{assign, downward, may_refine, reassign, upward};
use crate::solver::system::Unknown;
use crate::solver::trace::Operator;

/// The truncated ascending sequence.
pub async fn ascent<E: Clone>(engine: &Engine<E>) {
    until_stable(engine, ascend_a_little).await;
}

/// The descending approximation sequence, which may overshoot, and then the ascent, which wins some of that back.
pub async fn descent_and_ascent<E: Clone>(engine: &Engine<E>) {
    until_stable(engine, descend_past).await;
    ascent(engine).await;
}

/// X ← X ⊔ F, at a widening point only as often as a descent could refine it.
fn ascend_a_little<E: Clone>(engine: &Engine<E>, unknown: Unknown) -> Update<E> {
    let lattice = engine.lattice();
    let old = engine.value(unknown);
    if !engine.is_widening_point(unknown) || lattice.is_bottom(&old) {
        return assign(engine, unknown);
    }
    let incoming = engine.right_side(unknown);
    if lattice.leq(&incoming, &old) || !may_refine(engine, unknown) {
        return upward(Operator::Keep, None);
    }
    engine.progress(unknown).refinements += 1;
    upward(Operator::Join, Some(lattice.join(&old, &incoming)))
}

/// X ← X ⊓ F. A widening point that still shrinks after the delay drops to ⊥: the dual of a ∇ that jumps to ⊤.
fn descend_past<E: Clone>(engine: &Engine<E>, unknown: Unknown) -> Update<E> {
    if !engine.is_widening_point(unknown) {
        return reassign(engine, unknown);
    }
    let lattice = engine.lattice();
    let old = engine.value(unknown);
    let incoming = engine.right_side(unknown);
    if lattice.leq(&old, &incoming) {
        return downward(Operator::Meet, None);
    }
    engine.progress(unknown).changes += 1;
    // The first change only leaves ⊤.
    if engine.progress(unknown).changes > engine.plan.delay + 1 {
        return downward(Operator::DualWiden, Some(lattice.bottom()));
    }
    downward(Operator::Meet, Some(lattice.meet(&old, &incoming)))
}
