//! The oracle's numbers, each with the type that it has.

use crate::math::{Interval, Rational};

#[derive(Clone)]
pub struct Number {
    pub value: Rational,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A whole literal, where variables are rational.
    Loose,
    /// With its bits and whether it is signed, after promotion.
    Integer(u32, bool),
    Real,
}

impl Kind {
    pub fn with(self, other: Kind) -> Kind {
        let rank = |kind: &Kind| match *kind {
            Kind::Loose => 0,
            Kind::Integer(bits, signed) => 2 * bits + u32::from(!signed),
            Kind::Real => u32::MAX,
        };
        std::cmp::max_by_key(self, other, rank)
    }

    pub fn is_signed(self) -> bool {
        matches!(self, Kind::Integer(_, true))
    }
}

pub fn machine_range(bits: u32, signed: bool) -> Interval {
    let size = Rational::power_of_two(bits.into());
    let least = if signed { -&size / Rational::from(2) } else { Rational::ZERO };
    Interval::new(least.clone(), least + size - Rational::ONE)
}

/// Into the range, by whole turns.
pub fn wrap(value: Rational, bits: u32, signed: bool) -> Rational {
    let size = Rational::power_of_two(bits.into());
    let least = machine_range(bits, signed).lo().finite().cloned().expect("it is bounded");
    &value - ((&value - least) / &size).floor() * size
}

/// A signed type keeps the values of narrower types and its own, also where those are unbounded.
pub fn converted(number: &Number, to: Kind) -> Rational {
    match (number.kind, to) {
        (Kind::Integer(from, _), Kind::Integer(bits, signed)) if !signed || (number.kind != to && from >= bits) => {
            wrap(number.value.clone(), bits, signed)
        }
        _ => number.value.clone(),
    }
}
