//! A few long runs on very regular inputs. A loop over a long array needs an input for each cell before anything can
//! fail, which is more than a run of the guided search may take.

use super::attempts::Attempts;
use super::run::{Choice, Driver, Ending};
use super::sample;
use crate::limits;
use crate::math::Rational;

/// The input with each number.
const PATTERNS: [fn(i64) -> i64; 5] = [
    |_| 0,
    |_| 1,
    |number| number,
    |number| -number,
    // The first input is often a count.
    |number| if number == 0 { limits::RUN_STEPS as i64 } else { 0 },
];

struct Regular(fn(i64) -> i64);

impl Driver for Regular {
    fn choose(&mut self, choice: &Choice) -> Result<Rational, Ending> {
        if choice.index >= limits::REGULAR_INPUTS {
            return Err(Ending::Stopped);
        }
        sample::fit(&self.0(choice.index as i64).into(), choice.viable, choice.ty).ok_or(Ending::Stopped)
    }
}

pub(super) fn sweep(attempts: &mut Attempts) {
    for pattern in PATTERNS {
        if !attempts.wanted.is_clear() {
            attempts.attempt(&mut Regular(pattern), limits::RUN_STEPS);
        }
    }
}
