//! A first-in, first-out worklist: when an unknown changes, those that read it join the queue.

use std::collections::VecDeque;

use super::{Engine, Phase, Strategy};

pub struct Worklist {
    phase: Phase,
    queue: VecDeque<usize>,
    /// By unknown; empty until the first step.
    is_queued: Vec<bool>,
}

impl Worklist {
    pub fn new(phase: Phase) -> Worklist {
        Worklist { phase, queue: VecDeque::new(), is_queued: Vec::new() }
    }

    fn push<E: Clone>(&mut self, engine: &mut Engine<E>, unknown: usize) {
        if !std::mem::replace(&mut self.is_queued[unknown], true) {
            self.queue.push_back(unknown);
            engine.trace.iter_mut().for_each(|trace| trace.queued.push(unknown));
        }
    }

    fn fill<E: Clone>(&mut self, engine: &mut Engine<E>, wanted: impl Fn(&Engine<E>, usize) -> bool) {
        for &unknown in &engine.system.clone().shape().wto.order {
            if wanted(engine, unknown) {
                self.push(engine, unknown);
            }
        }
    }
}

impl<E: Clone + 'static> Strategy<E> for Worklist {
    fn step(&mut self, engine: &mut Engine<E>) -> bool {
        let system = engine.system.clone();
        let shape = system.shape();
        if self.is_queued.is_empty() {
            self.is_queued = vec![false; shape.size()];
            let from_sources = shape.strict && engine.steps == 0 && self.phase == Phase::Ascending;
            self.fill(
                engine,
                |engine, unknown| if from_sources { shape.is_source(unknown) } else { engine.is_stale(unknown) },
            );
        }
        if self.queue.is_empty() && self.phase == Phase::Ascending && engine.plan.narrowing > 0 {
            self.phase = Phase::Descending;
            engine.begin_descent(&shape.wto.order);
            self.fill(engine, |engine, unknown| engine.plan.widening_points[unknown]);
        }
        let Some(unknown) = self.queue.pop_front() else { return false };
        self.is_queued[unknown] = false;
        let changed = match self.phase {
            Phase::Ascending => engine.ascend(unknown),
            Phase::Descending => engine.descend(unknown),
        };
        if changed {
            shape.graph.successors(unknown).iter().for_each(|&reader| self.push(engine, reader));
        }
        if let Some(trace) = &mut engine.trace
            && let Some(step) = trace.steps.last_mut()
        {
            step.queue = trace.queued.len() - self.queue.len()..trace.queued.len();
        }
        true
    }
}
