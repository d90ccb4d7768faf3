//! Jacobi and Gauss–Seidel: evaluate every equation in turn until a round changes nothing; then descend likewise.
//!
//! Under Jacobi a round reads only the round before it, which without ∇ is Kleene's sequence.

use super::{Engine, Phase, Strategy};

/// In a larger system, a round leaves out the equations whose inputs have not changed. The iterates are the same.
const FULL_ROUNDS: usize = 64;

pub struct Rounds {
    phase: Phase,
    is_jacobi: bool,
    /// What is left of this round, last first.
    to_do: Vec<usize>,
    changed: Vec<usize>,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Start,
    /// Jacobi's initial vector is set, and no full round has run.
    Initial,
    Running,
}

impl Rounds {
    pub fn new(phase: Phase, is_jacobi: bool) -> Rounds {
        Rounds { phase, is_jacobi, to_do: Vec::new(), changed: Vec::new(), stage: Stage::Start }
    }

    /// Returns false if there is none.
    fn begin_round<E: Clone + 'static>(&mut self, engine: &mut Engine<E>) -> bool {
        engine.release_round();
        let system = engine.system.clone();
        let (shape, order) = (system.shape(), &system.shape().wto.order);
        let changed = std::mem::take(&mut self.changed);
        let is_initial =
            self.is_jacobi && self.phase == Phase::Ascending && engine.steps == 0 && self.stage == Stage::Start;
        self.to_do = if is_initial {
            let reads_nothing =
                |&unknown: &usize| shape.terms_of(unknown).all(|term| shape.terms[term].reads.is_empty());
            order.iter().copied().filter(|unknown| shape.is_source(*unknown) && reads_nothing(unknown)).collect()
        } else if self.stage != Stage::Running {
            order.clone()
        } else if changed.is_empty() {
            if self.phase == Phase::Descending || engine.plan.narrowing == 0 {
                return false;
            }
            self.phase = Phase::Descending;
            engine.begin_descent(order);
            order.clone()
        } else if self.is_jacobi && shape.size() > FULL_ROUNDS {
            let mut readers: Vec<_> =
                changed.iter().flat_map(|&unknown| shape.graph.successors(unknown)).copied().collect();
            readers.sort_by_key(|&unknown| shape.wto.place[unknown]);
            readers.dedup();
            readers
        } else {
            order.clone()
        };
        self.to_do.reverse();
        self.stage = if is_initial { Stage::Initial } else { Stage::Running };
        if self.is_jacobi && !self.to_do.is_empty() {
            engine.hold_round(is_initial);
        }
        true
    }
}

impl<E: Clone + 'static> Strategy<E> for Rounds {
    fn step(&mut self, engine: &mut Engine<E>) -> bool {
        loop {
            let Some(unknown) = self.to_do.pop() else {
                if self.begin_round(engine) {
                    continue;
                }
                return false;
            };
            let changed = match self.phase {
                Phase::Ascending if engine.values.len() > FULL_ROUNDS && !engine.is_stale(unknown) => continue,
                Phase::Ascending => engine.ascend(unknown),
                Phase::Descending => engine.descend(unknown),
            };
            if changed {
                self.changed.push(unknown);
            }
            return true;
        }
    }
}
