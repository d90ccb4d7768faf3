//! Guided analysis (Gopan & Reps, 2007): solve the system of the branches known to be feasible, open those that
//! the solution makes feasible, and go on from that solution. A loop with phases is then widened one phase at a time.

use super::{Engine, Phase, Strategy, strategy};

pub enum Guided<E: Clone + 'static> {
    /// One pass along the forward edges, without widening, that opens the branches it reaches.
    Exploring {
        cursor: usize,
        opened: bool,
    },
    Solving(Box<dyn Strategy<E>>),
}

impl<E: Clone + 'static> Guided<E> {
    pub fn new() -> Self {
        Guided::Exploring { cursor: 0, opened: true }
    }
}

impl<E: Clone + 'static> Strategy<E> for Guided<E> {
    fn step(&mut self, engine: &mut Engine<E>) -> bool {
        let system = engine.system.clone();
        let wto = &system.shape().wto;
        loop {
            match self {
                Guided::Solving(inner) => {
                    if inner.step(engine) {
                        return true;
                    }
                    *self = Guided::Exploring { cursor: 0, opened: false };
                }
                Guided::Exploring { cursor, opened } => match wto.order.get(*cursor) {
                    None if *opened => *self = Guided::Solving(strategy(engine)),
                    None => return false,
                    Some(&unknown) => {
                        *cursor += 1;
                        *opened |= engine.open_branches(unknown);
                        if *opened && engine.is_stale(unknown) {
                            match wto.is_head(unknown) || engine.plan.widening_points[unknown] {
                                true => engine.enter(unknown),
                                false => engine.assign(unknown, Phase::Ascending),
                            };
                            return true;
                        }
                    }
                },
            }
        }
    }
}
