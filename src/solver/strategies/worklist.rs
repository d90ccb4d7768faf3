//! The worklist algorithm, first in, first out: when an unknown changes, those that read it join the queue.

use std::collections::VecDeque;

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
    let shape = engine.shape();
    let first = if shape.strict && engine.steps() == 0 {
        those(engine, |unknown| shape.is_source(unknown))
    } else {
        those(engine, |unknown| engine.is_stale(unknown))
    };
    until_empty(engine, ascend, &first).await;
}

async fn descent<E: Clone>(engine: &Engine<E>) {
    begin_descent(engine, engine.order());
    // Only a widening point can be above its right-hand side.
    until_empty(engine, descend, &those(engine, |unknown| engine.is_widening_point(unknown))).await;
}

pub async fn until_empty<E: Clone>(engine: &Engine<E>, rule: impl Rule<E>, first: &[Unknown]) {
    let mut worklist = Worklist::new(engine);
    worklist.extend(first);
    while let Some(unknown) = worklist.pop() {
        if engine.step(rule, unknown).await {
            worklist.extend(engine.shape().readers(unknown));
        }
        worklist.show_in_trace();
    }
}

fn those<E: Clone>(engine: &Engine<E>, is_wanted: impl Fn(Unknown) -> bool) -> Vec<Unknown> {
    engine.order().iter().copied().filter(|&unknown| is_wanted(unknown)).collect()
}

/// A queue that holds no unknown twice.
struct Worklist<'a, E: Clone + 'static> {
    engine: &'a Engine<E>,
    queue: VecDeque<Unknown>,
    /// By unknown.
    is_queued: Vec<bool>,
}

impl<'a, E: Clone> Worklist<'a, E> {
    fn new(engine: &'a Engine<E>) -> Self {
        Worklist { engine, queue: VecDeque::new(), is_queued: vec![false; engine.shape().size()] }
    }

    fn extend(&mut self, unknowns: &[Unknown]) {
        for &unknown in unknowns {
            if !self.is_queued[unknown] {
                self.is_queued[unknown] = true;
                self.queue.push_back(unknown);
                self.engine.annotate(|trace| trace.queued.push(unknown));
            }
        }
    }

    fn pop(&mut self) -> Option<Unknown> {
        let unknown = self.queue.pop_front()?;
        self.is_queued[unknown] = false;
        Some(unknown)
    }

    /// Notes the queue beside the last step: it is the tail of all that was ever queued.
    fn show_in_trace(&self) {
        self.engine.annotate(|trace| {
            let end = trace.queued.len();
            if let Some(step) = trace.steps.last_mut() {
                step.queue = end - self.queue.len()..end;
            }
        });
    }
}
