//! Whether loops and recursions end: a ranking function, or a recurrent set that a real run enters.
//!
//! `walker` runs one turn on symbols, and gives a polyhedron for each `path`. `ranking` looks for a measure that falls
//! on all of them, and `recurrence` for a set of states that none leaves, guided by real `runs`. `prover` puts these in
//! order. The answers are the types of `certificates`.

mod calls;
mod conditions;
mod farkas;
mod invariants;
mod path;
mod prover;
mod ranking;
mod recurrence;
mod runs;
mod summaries;
#[cfg(test)]
mod tests;
mod values;
mod walker;
mod written;

use std::rc::Rc;

pub use conditions::{Condition, conditions};
pub use runs::{Plan, Runner, Visit, Watched, value_at};

use super::Program;
use super::certificates::{Answer, Breach};
use crate::cfg::{Expr, Repetition};
use crate::math::Rational;
use prover::{Prover, STAGES};

/// By repetition of the program. They are found once, and are the same in every domain.
pub fn answers(program: &Rc<Program>) -> &[Answer] {
    if program.repetitions.is_empty() {
        return &[];
    }
    program.answers.get_or_init(|| Prover::new(program).answers())
}

/// Judges these parts as the written measure of a loop.
pub fn judge_measure(program: &Rc<Program>, repetition: &Repetition, parts: &[Expr]) -> Answer {
    let prover = Prover::new(program);
    (0..STAGES).find_map(|stage| prover.written_stage(stage, repetition, parts)).unwrap_or(Answer::Unproved)
}

/// The first turn that breaks a written measure, within so many steps of the run with these inputs.
pub fn first_breach<'a>(program: &'a Program, inputs: &[Rational], steps: usize) -> Option<(&'a Repetition, Breach)> {
    let breach = |repetition: &'a Repetition| {
        let parts = &program.cfg.measures[repetition.written?].parts;
        let plan = Plan { seed: 0, inputs, strategy: None, steps };
        Some((repetition, Runner::new(&program.cfg).run_against(repetition, plan, parts).breach?))
    };
    program.repetitions.iter().filter_map(breach).min_by_key(|(_, breach)| breach.run.steps)
}
