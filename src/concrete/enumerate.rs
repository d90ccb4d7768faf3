//! Every run of a program, in the lexicographic order of their inputs.

use super::run::{Choice, Ending};
use crate::math::{Rational, Type};

/// Counts through the runs like an odometer, with a wheel for each choice of the current run.
/// A later one may exist, or have its range, only because of an earlier one.
#[derive(Default)]
pub struct Odometer {
    wheels: Vec<Wheel>,
    /// Runs that are known to exist and have not started.
    waiting: u64,
    /// A choice had too many values to try.
    pub overflowed: bool,
}

struct Wheel {
    value: Rational,
    size: u64,
    /// Values after this one.
    left: u64,
}

impl Odometer {
    /// Gives up on a choice that would leave more than `most` runs waiting.
    pub fn choose(&mut self, choice: &Choice, most: u64) -> Result<Rational, Ending> {
        if let Some(wheel) = self.wheels.get(choice.index) {
            return Ok(wheel.value.clone());
        }
        if choice.viable.is_empty() {
            return Err(Ending::Stopped);
        }
        let ends = choice.viable.lo().finite().zip(choice.viable.hi().finite());
        let countable = ends.filter(|(lo, hi)| choice.ty == Type::Int || lo == hi);
        match countable.and_then(|(lo, hi)| Some((lo, (hi - lo).to_i64()?.unsigned_abs()))) {
            Some((lo, left)) if self.waiting + left <= most => {
                self.waiting += left;
                self.wheels.push(Wheel { value: lo.clone(), size: left + 1, left });
                Ok(lo.clone())
            }
            _ => {
                self.overflowed = true;
                Err(Ending::Stopped)
            }
        }
    }

    /// How many runs there would be if all were like this one (Knuth's estimate).
    pub fn estimate(&self) -> u64 {
        self.wheels.iter().fold(1, |product, wheel| wheel.size.saturating_mul(product))
    }

    /// Moves to the next run, and tells whether there is one.
    pub fn advance(&mut self) -> bool {
        while let Some(wheel) = self.wheels.pop() {
            if wheel.left > 0 {
                self.waiting -= 1;
                self.wheels.push(Wheel { value: wheel.value + Rational::ONE, left: wheel.left - 1, ..wheel });
                return true;
            }
        }
        false
    }
}
