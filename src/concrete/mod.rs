//! The concrete semantics: real runs, with exact numbers. It defines what every domain approximates.
//!
//! The inputs of a run are its choices, in order: a number for `?` or a range; 0 or 1 for a truth value, and for a
//! rounding that may go down or up; a number for an unassigned variable, at its first read.

mod climb;
mod code;
mod enumerate;
mod machine;
mod probe;
mod sample;
mod search;
#[cfg(test)]
mod tests;

pub use enumerate::Odometer;
pub use machine::{Choice, Driver, Machine, rounded_root};
pub use sample::ordinary;
pub use search::{Hints, search};

use crate::cfg::{Cfg, CheckId, PointId};
use crate::math::{Rational, Type};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    /// By `halt`, a false `assume`, or an operation with no result.
    Stopped,
    Failed(CheckId),
    /// [`Run::limit`] says which.
    Budget,
    BadInput(String),
}

#[derive(Clone, Debug)]
pub struct Run {
    pub ending: Ending,
    /// Every choice made, given or drawn.
    pub inputs: Vec<Rational>,
    /// How many points it visited.
    pub steps: usize,
    /// The last of them; None if it ended ahead of the entry.
    pub point: Option<PointId>,
    /// Why it could not go on, if it ended with [`Ending::Budget`].
    pub limit: Option<String>,
    /// In the units of a domain's meter.
    pub work: u64,
}

/// Runs the program on these inputs, then on random ones. `observe` sees every variable at each point reached:
/// None is unassigned, and only the current procedure's variables and the globals mean anything.
pub fn run(
    cfg: &Cfg,
    inputs: &[Rational],
    seed: u64,
    max_steps: usize,
    observe: &mut dyn FnMut(PointId, &[Option<Rational>]),
) -> Run {
    Machine::new(cfg).execute(&mut Replay { inputs, random: fastrand::Rng::with_seed(seed), observe }, max_steps)
}

struct Replay<'a> {
    inputs: &'a [Rational],
    random: fastrand::Rng,
    observe: &'a mut dyn FnMut(PointId, &[Option<Rational>]),
}

impl Driver for Replay<'_> {
    fn choose(&mut self, choice: &Choice) -> Result<Rational, Ending> {
        let Some(given) = self.inputs.get(choice.index) else {
            return sample::ordinary(&mut self.random, choice.viable, choice.ty).ok_or(Ending::Stopped);
        };
        let expected = match choice.ty {
            _ if !choice.range.contains(given) => format!("a number in {}", choice.range),
            Type::Int if !given.is_integer() => "a whole number".into(),
            _ => return Ok(given.clone()),
        };
        Err(Ending::BadInput(format!("input {} is {given}, but that choice takes {expected}", choice.index + 1)))
    }

    fn visit(&mut self, point: PointId, values: &[Option<Rational>]) -> bool {
        (self.observe)(point, values);
        true
    }
}
