//! Random values for choices. Every draw has a fixed width, so a seed gives the same run on every platform.

use fastrand::Rng;

use crate::math::{Interval, Rational, Type};

pub fn below(random: &mut Rng, count: usize) -> usize {
    random.u32(..count as u32) as usize
}

pub fn pick<'a, T>(random: &mut Rng, items: &'a [T]) -> Option<&'a T> {
    (!items.is_empty()).then(|| &items[below(random, items.len())])
}

pub fn one_in(random: &mut Rng, count: u32) -> bool {
    random.u32(..count) == 0
}

/// The member of the range and the type that is nearest to `value`, or next to that.
pub fn fit(value: &Rational, range: &Interval, ty: Type) -> Option<Rational> {
    range.clamp(&if ty == Type::Int { value.floor() } else { value.clone() })
}

/// Uniform over a range of a human size; otherwise near 0, or near the end that is nearest to it.
pub fn ordinary(random: &mut Rng, range: &Interval, ty: Type) -> Option<Rational> {
    const WIDEST: i64 = 1 << 20;
    const REACH: i64 = 100;
    const REAL_STEPS: i64 = 40;
    let width = |range: &Interval| Some(range.hi().finite()? - range.lo().finite()?);
    let window = if width(range).is_some_and(|width| width <= WIDEST.into()) {
        range.clone()
    } else {
        let centre = range.clamp(&Rational::ZERO)?;
        range.intersect(&Interval::new(&centre - Rational::from(REACH), &centre + Rational::from(REACH)))
    };
    let offset = match ty {
        Type::Int => Rational::from(random.i64(0..=width(&window)?.to_i64()?)),
        Type::Real => width(&window)? * Rational::from(random.i64(0..=REAL_STEPS)) / Rational::from(REAL_STEPS),
    };
    Some(window.lo().finite()? + offset)
}

/// A distance of either sign whose length in bits is uniform.
pub fn leap(random: &mut Rng, most_bits: u32) -> Rational {
    let bits = random.u32(0..=most_bits);
    let size = random.i64(1..=1 << bits);
    Rational::from(if random.bool() { size } else { -size })
}

/// A value at which programs tend to go wrong: small, at an end, or next to a constant or an earlier input.
pub fn boundary_value(
    random: &mut Rng,
    range: &Interval,
    ty: Type,
    constants: &[Rational],
    earlier_inputs: &[Rational],
) -> Option<Rational> {
    let near = |random: &mut Rng, value: Option<&Rational>| {
        let offset = Rational::from(if random.bool() { 0 } else { random.i64(-2..=2) });
        value.map(|value| value + if ty == Type::Real { offset / Rational::from(2) } else { offset })
    };
    let value = match random.u32(..12) {
        0..=2 => near(random, Some(&Rational::ZERO)),
        3..=5 => {
            let constant = pick(random, constants);
            near(random, constant).map(|value| if one_in(random, 6) { -value } else { value })
        }
        6 => {
            let earlier = pick(random, earlier_inputs);
            near(random, earlier)
        }
        7 => range.lo().finite().cloned(),
        8 => range.hi().finite().cloned(),
        9 => Some(leap(random, 16)),
        _ => None,
    };
    let value = value.map(|value| if ty == Type::Int { value.floor() } else { value });
    value.filter(|value| range.contains(value)).or_else(|| ordinary(random, range, ty))
}
