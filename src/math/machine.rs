//! Machine integers: types that wrap, and the bitwise operators on two's complement.
//!
//! Wrapping, a mask and a shift by a constant are plain arithmetic. So a domain needs no rules of its own for them:
//! it applies their [`Step`]s.

use std::fmt;

use super::{Bound, Interval, Operator, Quotient, Rational};

/// An operator with its constant right operand.
pub type Step = (Operator, Rational);

const DIV: Operator = Operator::Div(Quotient::Floor);
const MOD: Operator = Operator::Rem(Quotient::Floor);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IntegerType {
    pub bits: u32,
    pub signed: bool,
}

impl IntegerType {
    pub fn modulus(self) -> Rational {
        Rational::power_of_two(self.bits.into())
    }

    pub fn least(self) -> Rational {
        if self.signed { -Rational::power_of_two(i64::from(self.bits) - 1) } else { Rational::ZERO }
    }

    pub fn greatest(self) -> Rational {
        self.least() + self.modulus() - Rational::ONE
    }

    pub fn range(self) -> Interval {
        Interval::new(self.least(), self.greatest())
    }

    /// C's integer promotion: a type narrower than `int` computes as `int`.
    pub fn promoted(self, int: IntegerType) -> IntegerType {
        if self.bits < int.bits { int } else { self }
    }

    /// C's usual arithmetic conversions on two promoted types: the wider, or else the unsigned one.
    pub fn common(self, other: IntegerType) -> IntegerType {
        if (self.bits, !self.signed) >= (other.bits, !other.signed) { self } else { other }
    }

    /// The value of this type that is congruent to `value`.
    pub fn wrap(self, value: &Rational) -> Rational {
        (value - self.least()).modulo(&self.modulus()) + self.least()
    }

    pub fn wrapping_steps(self) -> Vec<Step> {
        if !self.signed {
            return vec![(MOD, self.modulus())];
        }
        let half = -self.least();
        vec![(Operator::Add, half.clone()), (MOD, self.modulus()), (Operator::Sub, half)]
    }
}

/// As `<stdint.h>` names it.
impl fmt::Display for IntegerType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}int{}_t", if self.signed { "" } else { "u" }, self.bits)
    }
}

/// On integers of any size: a negative one has infinitely many leading ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bitwise {
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

impl Bitwise {
    /// A shift has no result unless its count lies between 0 and this.
    pub const LONGEST_SHIFT: i64 = 63;

    pub fn is_shift(self) -> bool {
        matches!(self, Bitwise::ShiftLeft | Bitwise::ShiftRight)
    }

    pub fn shift_counts() -> Interval {
        Interval::new(0, Bitwise::LONGEST_SHIFT)
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Bitwise::And => "&",
            Bitwise::Or => "|",
            Bitwise::Xor => "^",
            Bitwise::ShiftLeft => "<<",
            Bitwise::ShiftRight => ">>",
        }
    }

    pub fn apply(self, a: &Rational, b: &Rational) -> Option<Rational> {
        if !a.is_integer() || !b.is_integer() {
            return None;
        }
        let and = || Rational::from(a.numerator().and(&b.numerator()));
        Some(match self {
            Bitwise::And => and(),
            Bitwise::Or => a + b - and(),
            Bitwise::Xor => a + b - and() * Rational::from(2),
            Bitwise::ShiftLeft => a * shift_factor(b)?,
            Bitwise::ShiftRight => (a / shift_factor(b)?).floor(),
        })
    }

    /// The arithmetic that takes x to `x self constant`, if there is any.
    pub fn steps(self, constant: &Rational) -> Option<Vec<Step>> {
        let minus_one = Rational::from(-1);
        match self {
            _ if !constant.is_integer() => None,
            Bitwise::ShiftLeft => Some(vec![(Operator::Mul, shift_factor(constant)?)]),
            Bitwise::ShiftRight => Some(vec![(DIV, shift_factor(constant)?)]),
            Bitwise::And => mask_steps(constant),
            // x | c keeps the bits of x outside c, and adds c.
            Bitwise::Or => {
                Some([mask_steps(&(&minus_one - constant))?, vec![(Operator::Add, constant.clone())]].concat())
            }
            Bitwise::Xor if *constant == minus_one => {
                Some(vec![(Operator::Mul, minus_one), (Operator::Sub, Rational::ONE)])
            }
            Bitwise::Xor => constant.is_zero().then(Vec::new),
        }
    }

    /// The steps for whichever operand is a known constant, and the index of the other operand.
    pub fn steps_for(self, left: Option<&Rational>, right: Option<&Rational>) -> Option<(usize, Vec<Step>)> {
        if let Some(steps) = right.and_then(|constant| self.steps(constant)) {
            return Some((0, steps));
        }
        let constant = left.filter(|_| !self.is_shift())?;
        Some((1, self.steps(constant)?))
    }

    /// Bounds on the results for the integers of `a` and `b`.
    pub fn bounds(self, a: &Interval, b: &Interval) -> Interval {
        if let (Some(a), Some(b)) = (a.single(), b.single()) {
            return self.apply(a, b).map_or(Interval::EMPTY, Interval::point);
        }
        let bounds = match self {
            Bitwise::And => by_signs(a, b, and_bounds),
            Bitwise::Or => complement(&by_signs(&complement(a), &complement(b), and_bounds)),
            Bitwise::Xor => by_signs(a, b, xor_bounds),
            Bitwise::ShiftLeft => a * shift_factors(b),
            Bitwise::ShiftRight => a.apply_to_integers(DIV, &shift_factors(b)),
        };
        match self.steps_for(a.single(), b.single()) {
            Some((operand, steps)) => bounds.intersect(&[a, b][operand].after_steps(&steps)),
            None => bounds,
        }
    }
}

impl Interval {
    fn apply_to_integers(&self, operator: Operator, other: &Interval) -> Interval {
        self.apply(operator, other, (super::Type::Int, super::Type::Int))
    }

    /// Bounds on what the steps make of its integers.
    pub fn after_steps(&self, steps: &[Step]) -> Interval {
        let mut bounds = self.clone();
        for (operator, constant) in steps {
            bounds = bounds.apply_to_integers(*operator, &Interval::point(constant.clone()));
        }
        bounds
    }
}

fn shift_factor(count: &Rational) -> Option<Rational> {
    count.to_i64().filter(|count| (0..=Bitwise::LONGEST_SHIFT).contains(count)).map(Rational::power_of_two)
}

fn shift_factors(counts: &Interval) -> Interval {
    let counts = counts.intersect(&Bitwise::shift_counts());
    match [counts.lo(), counts.hi()].map(|end| shift_factor(end.finite()?)) {
        [Some(least), Some(most)] => Interval::new(least, most),
        _ => Interval::EMPTY,
    }
}

/// For a mask whose ones are the bits from i up to, but without, j: x & mask = (x mod 2ʲ) div 2ⁱ · 2ⁱ.
/// The ones of a negative mask never end.
fn mask_steps(mask: &Rational) -> Option<Vec<Step>> {
    if mask.is_zero() {
        return Some(vec![(Operator::Mul, Rational::ZERO)]);
    }
    let lowest = Bitwise::And.apply(mask, &-mask)?;
    let past_highest = mask + &lowest;
    if !Bitwise::And.apply(mask, &past_highest)?.is_zero() {
        return None;
    }
    let mut steps = Vec::new();
    if mask.is_positive() {
        steps.push((MOD, past_highest));
    }
    if lowest != Rational::ONE {
        steps.extend([(DIV, lowest.clone()), (Operator::Mul, lowest)]);
    }
    Some(steps)
}

/// ~x = −1 − x.
fn complement(a: &Interval) -> Interval {
    Interval::point(-1) - a
}

fn is_negative(a: &Interval) -> bool {
    *a.hi() < Bound::ZERO
}

/// Joins the bounds for each pair of signs that the operands can have.
fn by_signs(a: &Interval, b: &Interval, bounds: fn(&Interval, &Interval) -> Interval) -> Interval {
    let parts = |x: &Interval| [x.intersect(&Interval::at_most(-1)), x.intersect(&Interval::at_least(0))];
    let mut joined = Interval::EMPTY;
    for a in parts(a).iter().filter(|part| !part.is_empty()) {
        for b in parts(b).iter().filter(|part| !part.is_empty()) {
            joined = joined.hull(&bounds(a, b));
        }
    }
    joined
}

/// No `|` or `^` of these non-negative operands passes their sum, or has more bits than the longer.
fn most_of_or(a: &Interval, b: &Interval) -> Bound {
    let all_ones =
        a.hi().max(b.hi()).map(|most| Rational::power_of_two(most.numerator().bits() as i64) - Rational::ONE);
    all_ones.min(a.hi() + b.hi())
}

/// Each operand has one sign.
fn and_bounds(a: &Interval, b: &Interval) -> Interval {
    match (is_negative(a), is_negative(b)) {
        (false, false) => Interval::new(0, a.hi().min(b.hi()).clone()),
        // It clears the bits of ~a from b.
        (true, false) => Interval::new(Bound::ZERO.max(a.lo() + b.lo() + Bound::from(1)), b.hi().clone()),
        (false, true) => and_bounds(b, a),
        // a & b = ~(~a | ~b).
        (true, true) => {
            let (a, b) = (complement(a), complement(b));
            complement(&Interval::new(a.lo().max(b.lo()).clone(), most_of_or(&a, &b)))
        }
    }
}

/// Each operand has one sign.
fn xor_bounds(a: &Interval, b: &Interval) -> Interval {
    if is_negative(a) {
        complement(&xor_bounds(&complement(a), b))
    } else if is_negative(b) {
        complement(&xor_bounds(a, &complement(b)))
    } else {
        Interval::new(0, most_of_or(a, b))
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    const OPERATORS: [Bitwise; 5] = [Bitwise::And, Bitwise::Or, Bitwise::Xor, Bitwise::ShiftLeft, Bitwise::ShiftRight];

    fn on_words(operator: Bitwise, a: i64, b: i64) -> Option<Rational> {
        let result = match operator {
            _ if operator.is_shift() && b < 0 => return None,
            Bitwise::And => a & b,
            Bitwise::Or => a | b,
            Bitwise::Xor => a ^ b,
            Bitwise::ShiftLeft => a << b,
            Bitwise::ShiftRight => a >> b,
        };
        Some(result.into())
    }

    #[test]
    fn operators_and_their_steps_agree_with_the_machine() {
        for (operator, a, b) in iproduct!(OPERATORS, -20..=20, -17..=17) {
            let expected = on_words(operator, a, b);
            assert_eq!(operator.apply(&a.into(), &b.into()), expected);
            if let Some(steps) = operator.steps(&b.into()) {
                assert_eq!(Interval::point(a).after_steps(&steps).single(), expected.as_ref(), "{a} {operator:?} {b}");
            }
        }
        for value in -300..300 {
            for (signed, expected) in [(true, i64::from(value as i8)), (false, i64::from(value as u8))] {
                let ty = IntegerType { bits: 8, signed };
                assert_eq!(ty.wrap(&value.into()), expected.into());
                assert_eq!(Interval::point(value).after_steps(&ty.wrapping_steps()), Interval::point(expected));
            }
        }
    }

    #[test]
    fn bounds_hold_every_result() {
        let ranges = || iproduct!([-9, -4, -1, 0, 2, 7], [0, 1, 6]).map(|(lo, width)| (lo, lo + width));
        for (operator, a, b) in iproduct!(OPERATORS, ranges(), ranges()) {
            let right = Interval::new(b.0, b.1);
            for left in [Interval::new(a.0, a.1), Interval::at_least(a.0), Interval::at_most(a.1)] {
                let bounds = operator.bounds(&left, &right);
                let mut results = iproduct!(a.0..=a.1, b.0..=b.1).filter_map(|(a, b)| on_words(operator, a, b));
                assert!(results.all(|result| bounds.contains(&result)), "{left} {operator:?} {right}");
            }
        }
        let byte = Interval::new(0, 255);
        assert_eq!(Bitwise::And.bounds(&Interval::ALL, &byte), byte);
        assert_eq!(Bitwise::Or.bounds(&byte, &byte), byte);
        assert_eq!(Bitwise::ShiftRight.bounds(&Interval::new(8, 40), &Interval::point(2)), Interval::new(2, 10));
    }
}
