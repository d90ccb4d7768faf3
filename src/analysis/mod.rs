//! An analysis is a list of passes, each a system of equations for the solver. It runs in slices, within a budget.

pub mod certificates;
mod checks;
pub mod code;
mod contexts;
mod describe;
mod driver;
mod equations;
pub mod facts;
mod flow;
mod history;
mod model;
mod numeric;
#[cfg(feature = "cli")]
mod portfolio;
#[cfg(test)]
mod precision_tests;
mod program;
pub mod suitability;
pub mod termination;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use checks::{Blame, Candidate, Cause, Counterexample, Finding, InvariantStatus, Verdict, prove};
pub use contexts::{Context, ContextGraph, NodeId, loops};
pub use describe::Description;
pub use driver::{Analysis, Budget, PassRun, STEP_WORK, Status};
pub use equations::{Equations, Goal, Origin};
pub use flow::{Sets, set_text};
pub use history::{TermWorking, Working};
pub use model::{Model, Problem};
pub use numeric::Numeric;
pub use program::Program;

use crate::options::{Options, STRONGEST};
use crate::source::{Outcome, Source};

impl Analysis {
    /// Reads a program and sets its analysis up. Without a trace, only the latest states are kept.
    pub fn start(text: &str, extension: Option<&str>, options: &Options, is_traced: bool) -> Outcome<Analysis> {
        Analysis::of(Rc::new(Program::load(Source::new(text), extension, options)?), is_traced)
    }

    pub fn of(program: Rc<Program>, is_traced: bool) -> Outcome<Analysis> {
        let options = match program.options.get("preset") {
            Some(STRONGEST) => prove::strongest(&program)?,
            _ => program.options.clone(),
        };
        Analysis::with_options(program, options, is_traced)
    }
}
