//! The orders in which equations can be evaluated. Each is the textbook's loop, with an `.await` at every step.

mod gauss_seidel;
mod guided;
mod jacobi;
mod recursive;
mod worklist;

use std::rc::Rc;

use super::engine::Engine;
use crate::options::Iteration;

/// The ascent from ⊥, then the descent.
pub async fn solve<E: Clone>(engine: Rc<Engine<E>>) {
    if engine.plan.guided {
        guided::solve(&engine, async || ascend_and_descend(&engine).await).await;
    } else {
        ascend_and_descend(&engine).await;
    }
}

async fn ascend_and_descend<E: Clone>(engine: &Rc<Engine<E>>) {
    match engine.plan.iteration {
        Iteration::Jacobi => jacobi::solve(engine).await,
        Iteration::GaussSeidel => gauss_seidel::solve(engine).await,
        Iteration::Worklist => worklist::solve(engine).await,
        Iteration::Wto | Iteration::Structural => recursive::solve(engine.clone()).await,
    }
}

/// A descent from given values. No loop is solved afresh, so the recursive strategies go by rounds.
pub async fn only_descend<E: Clone>(engine: Rc<Engine<E>>) {
    match engine.plan.iteration {
        Iteration::Jacobi => jacobi::descent(&engine).await,
        Iteration::Worklist => worklist::descent(&engine, engine.order()).await,
        Iteration::GaussSeidel | Iteration::Wto | Iteration::Structural => gauss_seidel::descent(&engine).await,
    }
}
