//! One rule, applied everywhere until nothing changes.

use super::{gauss_seidel, jacobi, worklist};
use crate::options::Iteration;
use crate::solver::engine::{Engine, Rule};

/// In the order of the plan. No loop is solved on its own, so the recursive strategies go by rounds.
pub async fn until_stable<E: Clone>(engine: &Engine<E>, rule: impl Rule<E>) {
    match engine.plan.iteration {
        Iteration::Jacobi => jacobi::until_stable(engine, rule, engine.order().to_vec()).await,
        Iteration::Worklist => worklist::until_empty(engine, rule, engine.order()).await,
        Iteration::GaussSeidel | Iteration::Wto | Iteration::Structural => {
            gauss_seidel::until_stable(engine, rule).await
        }
    }
}
