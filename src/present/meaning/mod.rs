//! Reads what a person writes as a state, and grades it by what it means.
//!
//! `syntax` parses the text. A `Reader` turns the tree into a formula: `facts` reads connectives and comparisons,
//! `values` and `words` abstract values, and `numbers` arithmetic. `states` and `sets` compare the result with what the
//! analysis found. Where a text has two plausible readings, it is refused or the grade says which one was taken.

mod facts;
mod notation;
mod numbers;
#[cfg(test)]
mod printing;
mod reader;
mod sets;
mod states;
mod syntax;
#[cfg(test)]
mod tests;
mod values;
mod words;

pub use notation::{example, value_example};
pub use syntax::{plain, quoted};

use super::answers::Grade;
use crate::analysis::{Model, Problem};
use crate::cfg::PointId;
use crate::domain::catalog::Catalog;
use crate::domain::{Setup, State};
use crate::limits;
use crate::logic::{Terms, Undecided};
use crate::math::{Formula, Var};
use crate::options::{Options, Settings};
use crate::source::Diagnostic;
use reader::Reader;
use words::Vocabulary;

pub const RIGHT: &str = "That is the state.";

#[cfg_attr(test, derive(Debug))]
pub struct Graded {
    pub grade: Grade,
    /// Why.
    pub sentence: String,
}

#[derive(Debug)]
pub enum Ungraded {
    /// With what is wrong, and how to write a state.
    Unreadable(String),
    Undecided,
}

impl From<Undecided> for Ungraded {
    fn from(_: Undecided) -> Ungraded {
        Ungraded::Undecided
    }
}

/// Compares a text with a point's state, which is the union of `parts`.
pub fn grade(model: &Model, point: PointId, parts: &[State], text: &str) -> Result<Graded, Ungraded> {
    // A very long state is printed cut short, so its own text could not be judged by meaning.
    if syntax::plain(text) == syntax::plain(&model.text(point, parts)) {
        return Ok(Graded { grade: Grade::Right, sentence: RIGHT.into() });
    }
    grade_by_meaning(model, point, parts, text).map_err(|ungraded| match ungraded {
        Ungraded::Unreadable(why) => {
            Ungraded::Unreadable(format!("{why} A state here looks like {}.", example(model, point)))
        }
        Ungraded::Undecided => Ungraded::Undecided,
    })
}

/// Compares a text with a formula on some variables of no program, such as the calculator's result.
pub fn grade_formula(
    truth: &Formula,
    setup: &Setup,
    scope: &[Var],
    options: &Options,
    text: &str,
) -> Result<Graded, Ungraded> {
    let unreadable = |error: Diagnostic| Ungraded::Unreadable(error.message);
    let catalog = Catalog::of(options).map_err(unreadable)?;
    let domains = Settings::new(options).and_then(|settings| catalog.select(&settings.domains)).map_err(unreadable)?;
    let reader = Reader::over(setup.variables.clone(), scope, Vocabulary::new(&domains, &catalog));
    Reader { is_of_a_value: scope.len() == 1, ..reader }.grade(text, truth)
}

/// A condition on the variables at a point, such as a loop invariant. As in the program's own conditions, `%` is the
/// program's. The error says why it cannot be read.
pub fn read_condition(model: &Model, point: PointId, text: &str) -> Result<(Terms, Formula), String> {
    if text.len() > limits::GUESS_BYTES {
        return Err(format!("A condition may have {} bytes at most.", limits::GUESS_BYTES));
    }
    let mut reader = Reader::new(model, &model.program.cfg.points[point].scope).with_program_remainder();
    let formula = reader.read(text)?;
    if !reader.bound.is_empty() {
        return Err("Write it without a quantifier.".into());
    }
    Ok((reader.terms, formula))
}

/// The least state that the analysis's domain finds to hold a written one. None if it cannot be read.
pub fn abstraction(model: &Model, point: PointId, text: &str) -> Option<State> {
    match &model.problem {
        Problem::Numeric(_) => states::abstraction(model, point, text),
        Problem::Sets(_) => sets::as_state(model, point, text),
        Problem::Frequencies(_) => sets::read_count(model, text).ok().map(State::new),
    }
}

fn grade_by_meaning(model: &Model, point: PointId, parts: &[State], text: &str) -> Result<Graded, Ungraded> {
    if text.trim().is_empty() {
        return Err(Ungraded::Unreadable("Nothing is written.".into()));
    }
    if text.len() > limits::GUESS_BYTES {
        return Err(Ungraded::Unreadable(format!("A state may have {} bytes at most.", limits::GUESS_BYTES)));
    }
    match &model.problem {
        Problem::Numeric(_) if model.program.cfg.arrays.owners_at(point).next().is_some() => {
            states::grade_beside_arrays(model, point, parts, text)
        }
        Problem::Numeric(_) => states::grade(model, point, parts, text),
        Problem::Sets(sets) => {
            sets::grade_set(model, point, parts, sets.is_about_every_path(), text).map_err(Ungraded::Unreadable)
        }
        Problem::Frequencies(_) => sets::grade_count(model, parts[0].get(), text).map_err(Ungraded::Unreadable),
    }
}
