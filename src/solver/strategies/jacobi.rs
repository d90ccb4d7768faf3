//! Jacobi iteration: Xⁿ⁺¹ = F(Xⁿ), where every equation of a round reads the round before.
//!
//! Without ∇ this is Kleene's sequence ⊥, F(⊥), F²(⊥), …

use itertools::Itertools;

use crate::solver::engine::{Engine, Rule};
use crate::solver::operators::{ascend, begin_descent, descend};
use crate::solver::system::Unknown;

pub async fn solve<E: Clone>(engine: &Engine<E>) {
    ascent(engine).await;
    if engine.plan.narrowing > 0 {
        descent(engine).await;
    }
}

async fn ascent<E: Clone>(engine: &Engine<E>) {
    if engine.steps() == 0 {
        initial_vector(engine).await;
    }
    let mut due = engine.order().to_vec();
    if engine.shape().is_large() {
        due.retain(|&unknown| engine.is_stale(unknown));
    }
    until_stable(engine, ascend, due).await;
}

async fn descent<E: Clone>(engine: &Engine<E>) {
    begin_descent(engine, engine.order());
    until_stable(engine, descend, engine.order().to_vec()).await;
}

/// X⁰, or round 0: the entry has its initial states, and all else is ⊥.
async fn initial_vector<E: Clone>(engine: &Engine<E>) {
    let constants = engine.order().iter().copied().filter(|&unknown| engine.shape().is_constant(unknown)).collect_vec();
    if !constants.is_empty() {
        engine.annotate(|trace| trace.round = 0);
        round(engine, ascend, &constants).await;
    }
}

/// Repeats rounds until Xⁿ⁺¹ = Xⁿ. The first evaluates the equations that are `due`.
pub async fn until_stable<E: Clone>(engine: &Engine<E>, rule: impl Rule<E>, mut due: Vec<Unknown>) {
    loop {
        let changed = round(engine, rule, &due).await;
        due = next_round(engine, &changed);
        if due.is_empty() {
            return;
        }
    }
}

/// Computes Xⁿ⁺¹ from Xⁿ, and only then stores it. Returns the unknowns that changed.
async fn round<E: Clone>(engine: &Engine<E>, rule: impl Rule<E>, due: &[Unknown]) -> Vec<Unknown> {
    let start = engine.steps();
    if start > 0 {
        engine.annotate(|trace| trace.round += 1);
    }
    let mut next = Vec::new();
    for &unknown in due {
        if let Some(value) = engine.step_without_storing(rule, unknown, start).await {
            next.push((unknown, value));
        }
    }
    let mut changed = Vec::new();
    for (unknown, value) in next {
        engine.store(unknown, value);
        changed.push(unknown);
    }
    changed
}

/// The equations to evaluate after these changes: all of them, or in a large system those that read a change.
fn next_round<E: Clone>(engine: &Engine<E>, changed: &[Unknown]) -> Vec<Unknown> {
    let shape = engine.shape();
    if !changed.is_empty() && !shape.is_large() {
        return engine.order().to_vec();
    }
    let readers = changed.iter().flat_map(|&unknown| shape.readers(unknown)).copied();
    readers.sorted_by_key(|&reader| shape.wto.place(reader)).dedup().collect()
}
