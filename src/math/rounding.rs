//! Rounding to integers and to the IEEE 754 binary formats, exactly.

use super::Rational;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Format {
    Integer,
    Single,
    Double,
    Extended,
    Quadruple,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    /// Ties go to even.
    Nearest,
    Zero,
    Up,
    Down,
    /// Up or down: a nondeterministic choice.
    Either,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rounding {
    pub format: Format,
    pub direction: Direction,
}

impl Format {
    /// A float's bits of precision and greatest exponent.
    pub fn float(self) -> Option<(i64, i64)> {
        match self {
            Format::Integer => None,
            Format::Single => Some((24, 127)),
            Format::Double => Some((53, 1023)),
            Format::Extended => Some((64, 16383)),
            Format::Quadruple => Some((113, 16383)),
        }
    }

    /// The greatest finite float.
    pub fn largest(self) -> Option<Rational> {
        let (precision, greatest) = self.float()?;
        Some(Rational::power_of_two(greatest + 1) - Rational::power_of_two(greatest + 1 - precision))
    }

    /// The gap between the two numbers of this format around `value`. Overflow is a check of its own.
    fn spacing(self, value: &Rational) -> Rational {
        let Some((precision, greatest)) = self.float().filter(|_| !value.is_zero()) else {
            return Rational::ONE;
        };
        let estimate = value.numerator().bits() as i64 - value.denominator().bits() as i64;
        let exponent = estimate - i64::from(value.abs() < Rational::power_of_two(estimate));
        Rational::power_of_two(exponent.max(1 - greatest) + 1 - precision)
    }
}

impl Rounding {
    /// The least and the greatest result. Both grow with `value`, and differ only for [`Direction::Either`].
    pub fn apply(self, value: &Rational) -> (Rational, Rational) {
        let spacing = self.format.spacing(value);
        let scaled = value / &spacing;
        let rounded = match self.direction {
            Direction::Either => return (scaled.floor() * &spacing, scaled.ceil() * &spacing),
            Direction::Nearest => nearest_even(&scaled),
            Direction::Zero => scaled.trunc(),
            Direction::Up => scaled.ceil(),
            Direction::Down => scaled.floor(),
        } * spacing;
        (rounded.clone(), rounded)
    }

    /// As Spl writes it after an operator: `_i,-oo`.
    pub fn suffix(self) -> String {
        let format = match self.format {
            Format::Integer => 'i',
            Format::Single => 'f',
            Format::Double => 'd',
            Format::Extended => 'l',
            Format::Quadruple => 'q',
        };
        let direction = match self.direction {
            Direction::Nearest => "n",
            Direction::Zero => "0",
            Direction::Up => "+oo",
            Direction::Down => "-oo",
            Direction::Either => "?",
        };
        format!("_{format},{direction}")
    }
}

fn nearest_even(value: &Rational) -> Rational {
    let shifted = value + Rational::power_of_two(-1);
    let is_odd_tie = shifted.is_integer() && !shifted.is_multiple_of(&2.into());
    if is_odd_tie { shifted - Rational::ONE } else { shifted.floor() }
}
