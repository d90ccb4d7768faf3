//! Solves a system of equations X = F(X) over a lattice, one evaluation at a time.
//!
//! The iterates first climb from ⊥ to a post-fixpoint, F(X) ⊑ X, where ∇ makes sure that they arrive. They then
//! descend toward the least fixpoint, with Δ. In the order of reading:
//!
//! | file | says |
//! |---|---|
//! | `lattice`, `system`, `plan` | what is given: the values, the equations, and the settings |
//! | `strategies/` | in which order the equations are evaluated; `jacobi` is Kleene's iteration |
//! | `operators` | what one step does to one unknown: ⊔, ∇ or Δ |
//! | `engine`, `iterate` | X and F(X), and how a step is taken |
//! | `trace` | the record of the steps |
//! | `coroutine` | how a strategy, written as a plain loop, pauses between steps |

mod coroutine;
mod engine;
mod iterate;
mod lattice;
mod operators;
mod plan;
mod strategies;
mod system;
#[cfg(test)]
mod tests;
mod trace;

use std::rc::Rc;

pub use lattice::Lattice;
pub use plan::Plan;
pub use system::{Shape, System, Term, TermId, Unknown};
pub use trace::{Operator, Phase, Step, Trace};

use coroutine::Coroutine;
use engine::Engine;
use iterate::Iterate;

/// A strategy that is paused just before its next step.
pub struct Solver<E: Clone + 'static> {
    engine: Rc<Engine<E>>,
    strategy: Coroutine,
    /// It is lent to the engine while the strategy runs, and can be read freely in between.
    iterate: Box<Iterate<E>>,
}

impl<E: Clone + 'static> Solver<E> {
    /// Climbs from ⊥ above the least fixpoint, then descends toward it.
    pub fn new(system: Rc<dyn System<E>>, plan: Plan) -> Solver<E> {
        let start = vec![system.lattice().bottom(); system.shape().size()];
        let engine = Rc::new(Engine::new(system, plan));
        Solver::start(engine.clone(), start, strategies::solve(engine))
    }

    /// Descends from given values, toward the greatest fixpoint below them.
    pub fn descending(system: Rc<dyn System<E>>, plan: Plan, start: Vec<E>) -> Solver<E> {
        let engine = Rc::new(Engine::new(system, plan));
        Solver::start(engine.clone(), start, strategies::descend_from_start(engine))
    }

    fn start(engine: Rc<Engine<E>>, start: Vec<E>, strategy: impl Future<Output = ()> + 'static) -> Solver<E> {
        let iterate = Box::new(Iterate::new(engine.shape(), start, engine.plan.traced));
        let mut solver = Solver { engine, strategy: Coroutine::new(strategy), iterate };
        solver.resume();
        solver
    }

    /// Evaluates one equation, or returns false if the solution is reached.
    pub fn step(&mut self) -> bool {
        if self.is_finished() {
            return false;
        }
        self.resume();
        true
    }

    fn resume(&mut self) {
        self.engine.swap_iterate(&mut self.iterate);
        self.strategy.resume(&self.engine.calls);
        self.engine.swap_iterate(&mut self.iterate);
    }

    pub fn is_finished(&self) -> bool {
        self.strategy.is_finished()
    }

    pub fn plan(&self) -> &Plan {
        &self.engine.plan
    }

    /// By unknown.
    pub fn values(&self) -> &[E] {
        &self.iterate.values
    }

    pub fn steps(&self) -> usize {
        self.iterate.steps
    }

    /// None unless the plan asks for one.
    pub fn trace(&self) -> Option<&Trace<E>> {
        self.iterate.trace.as_ref()
    }

    /// Whether a term counted in the step with this index, which was [`Step::entering`] or not.
    pub fn counts_at(&self, term: TermId, step: usize, entering: bool) -> bool {
        self.iterate.counts_at(self.engine.shape(), term, step, entering)
    }
}
