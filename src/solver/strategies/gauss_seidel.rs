//! Gauss–Seidel, or round-robin, iteration: evaluate every equation in turn, each on the newest values, until a
//! round changes nothing.

use crate::solver::engine::{Engine, Rule};
use crate::solver::operators::{ascend, begin_descent, descend};

pub async fn solve<E: Clone>(engine: &Engine<E>) {
    ascent(engine).await;
    if engine.plan.narrowing > 0 {
        descent(engine).await;
    }
}

async fn ascent<E: Clone>(engine: &Engine<E>) {
    let is_small = !engine.shape().is_large();
    let mut changed = true;
    while changed {
        changed = false;
        for &unknown in engine.order() {
            if is_small || engine.is_stale(unknown) {
                changed |= engine.step(ascend, unknown).await;
            }
        }
    }
}

async fn descent<E: Clone>(engine: &Engine<E>) {
    begin_descent(engine, engine.order());
    until_stable(engine, descend).await;
}

pub async fn until_stable<E: Clone>(engine: &Engine<E>, rule: impl Rule<E>) {
    let mut changed = true;
    while changed {
        changed = false;
        for &unknown in engine.order() {
            changed |= engine.step(rule, unknown).await;
        }
    }
}
