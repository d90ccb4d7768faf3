//! The orders in which equations can be evaluated. Each is the textbook's loop, with an `.await` at every step.

mod dual;
mod gauss_seidel;
mod guided;
mod jacobi;
mod recursive;
mod rounds;
mod worklist;

use std::rc::Rc;

use super::coroutine::Frame;
use super::engine::Engine;
use super::operators::descend;
use crate::options::Iteration;

/// The ascent from ⊥, then the descent.
pub async fn solve<E: Clone>(engine: Rc<Engine<E>>) {
    let stabilise = async || engine.calls.call(strategy(engine.clone())).await;
    if engine.plan.from_below {
        dual::ascent(&engine).await;
    } else if engine.plan.guided {
        guided::solve(&engine, stabilise).await;
    } else {
        stabilise().await;
    }
}

fn strategy<E: Clone>(engine: Rc<Engine<E>>) -> Frame {
    match engine.plan.iteration {
        Iteration::Jacobi => Box::pin(async move { jacobi::solve(&engine).await }),
        Iteration::GaussSeidel => Box::pin(async move { gauss_seidel::solve(&engine).await }),
        Iteration::Worklist => Box::pin(async move { worklist::solve(&engine).await }),
        Iteration::Wto | Iteration::Structural => Box::pin(recursive::solve(engine)),
    }
}

/// The descent from given values.
pub async fn descend_from_start<E: Clone>(engine: Rc<Engine<E>>) {
    if engine.plan.from_below {
        dual::descent_and_ascent(&engine).await;
    } else {
        rounds::until_stable(&engine, descend).await;
    }
}
