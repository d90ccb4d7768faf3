//! Solves a system of equations over a lattice, one evaluation at a time.
//!
//! A [`System`] gives the equations, a strategy chooses their order, and the [`Engine`] applies ⊔, ∇ or Δ.

mod engine;
mod guided;
mod lattice;
mod recursive;
mod rounds;
mod system;
#[cfg(test)]
mod tests;
mod trace;
mod worklist;

use std::rc::Rc;

pub use engine::Engine;
pub use lattice::Lattice;
pub use system::{Shape, System, Term};
pub use trace::{Operator, Phase, Step, Trace};

use crate::options::{Descent, Iteration};

/// How to iterate.
#[derive(Clone, Debug)]
pub struct Plan {
    pub iteration: Iteration,
    /// By unknown; they cut every cycle.
    pub widening_points: Vec<bool>,
    /// If false, widening points only join.
    pub widens: bool,
    pub delay: usize,
    /// How often a widening point is refined in one descent.
    pub narrowing: usize,
    pub descent: Descent,
    pub guided: bool,
    pub traced: bool,
}

trait Strategy<E: Clone + 'static> {
    /// Has the engine take one step, or returns false if the solution is reached.
    fn step(&mut self, engine: &mut Engine<E>) -> bool;
}

pub struct Solver<E: Clone + 'static> {
    pub engine: Engine<E>,
    strategy: Box<dyn Strategy<E>>,
}

impl<E: Clone + 'static> Solver<E> {
    /// Climbs from ⊥ above the least fixpoint, then descends toward it.
    pub fn new(system: Rc<dyn System<E>>, plan: Plan) -> Solver<E> {
        let start = vec![system.lattice().bottom(); system.shape().size()];
        let engine = Engine::new(system, plan, start);
        let strategy = if engine.plan.guided { Box::new(guided::Guided::new()) } else { strategy(&engine) };
        Solver { engine, strategy }
    }

    /// Only descends, from values above the least fixpoint.
    pub fn descending(system: Rc<dyn System<E>>, plan: Plan, start: Vec<E>) -> Solver<E> {
        let engine = Engine::new(system, Plan { guided: false, ..plan }, start);
        let strategy: Box<dyn Strategy<E>> = match engine.plan.iteration {
            Iteration::Worklist => Box::new(worklist::Worklist::new(Phase::Descending)),
            iteration => Box::new(rounds::Rounds::new(Phase::Descending, iteration == Iteration::Jacobi)),
        };
        Solver { engine, strategy }
    }

    /// Evaluates one equation, or returns false if the solution is reached.
    pub fn step(&mut self) -> bool {
        self.strategy.step(&mut self.engine)
    }
}

fn strategy<E: Clone + 'static>(engine: &Engine<E>) -> Box<dyn Strategy<E>> {
    match engine.plan.iteration {
        Iteration::Wto | Iteration::Structural => Box::new(recursive::Recursive::new(engine)),
        Iteration::Jacobi => Box::new(rounds::Rounds::new(Phase::Ascending, true)),
        Iteration::GaussSeidel => Box::new(rounds::Rounds::new(Phase::Ascending, false)),
        Iteration::Worklist => Box::new(worklist::Worklist::new(Phase::Ascending)),
    }
}
