//! Closed intervals of rationals, and their arithmetic.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use super::{Bound, Operator, Quotient, Rational, Rounding, Type};

/// Every empty interval is [`Interval::EMPTY`], so equality is structural.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Interval {
    lo: Bound,
    hi: Bound,
}

impl Interval {
    pub const EMPTY: Interval = Interval { lo: Bound::PosInf, hi: Bound::NegInf };
    pub const ALL: Interval = Interval { lo: Bound::NegInf, hi: Bound::PosInf };

    #[inline]
    pub fn new(lo: impl Into<Bound>, hi: impl Into<Bound>) -> Interval {
        let (lo, hi) = (lo.into(), hi.into());
        if lo > hi || lo == Bound::PosInf || hi == Bound::NegInf { Interval::EMPTY } else { Interval { lo, hi } }
    }

    pub fn point(value: impl Into<Rational>) -> Interval {
        let bound = Bound::Finite(value.into());
        Interval { lo: bound.clone(), hi: bound }
    }

    pub fn at_least(lo: impl Into<Bound>) -> Interval {
        Interval::new(lo, Bound::PosInf)
    }

    pub fn at_most(hi: impl Into<Bound>) -> Interval {
        Interval::new(Bound::NegInf, hi)
    }

    /// The x with `factor` · (x − `root`) ≥ 0, for a factor other than 0.
    pub(crate) fn half_line(factor: &Rational, root: Rational) -> Interval {
        if factor.is_positive() { Interval::at_least(root) } else { Interval::at_most(root) }
    }

    pub fn lo(&self) -> &Bound {
        &self.lo
    }

    pub fn hi(&self) -> &Bound {
        &self.hi
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!(self.lo, Bound::PosInf)
    }

    /// The only member, if there is just one.
    pub fn single(&self) -> Option<&Rational> {
        self.lo.finite().filter(|_| self.lo == self.hi)
    }

    pub fn contains(&self, value: &Rational) -> bool {
        let value = Bound::Finite(value.clone());
        self.lo <= value && value <= self.hi
    }

    pub fn is_within(&self, other: &Interval) -> bool {
        other.lo <= self.lo && self.hi <= other.hi
    }

    pub fn hull(&self, other: &Interval) -> Interval {
        Interval { lo: (&self.lo).min(&other.lo).clone(), hi: (&self.hi).max(&other.hi).clone() }
    }

    pub fn intersect(&self, other: &Interval) -> Interval {
        Interval::new((&self.lo).max(&other.lo).clone(), (&self.hi).min(&other.hi).clone())
    }

    /// The hull of the members that have this type.
    pub fn of_type(&self, ty: Type) -> Interval {
        match ty {
            Type::Int => Interval::new(self.lo.map(Rational::ceil), self.hi.map(Rational::floor)),
            Type::Real => self.clone(),
        }
    }

    /// The member nearest to `value`.
    pub fn clamp(&self, value: &Rational) -> Option<Rational> {
        Bound::Finite(value.clone()).max(self.lo.clone()).min(self.hi.clone()).finite().cloned()
    }

    pub fn scale(&self, factor: &Rational) -> Interval {
        let (a, b) = (self.lo.map(|lo| lo * factor.abs()), self.hi.map(|hi| hi * factor.abs()));
        match factor.sign() {
            _ if self.is_empty() => Interval::EMPTY,
            std::cmp::Ordering::Less => Interval::new(-b, -a),
            std::cmp::Ordering::Equal => Interval::point(0),
            std::cmp::Ordering::Greater => Interval::new(a, b),
        }
    }

    /// Bounds on `a operator b`, for a in `self` and b in `other`, of these types. A zero divisor gives no result.
    pub fn apply(&self, operator: Operator, other: &Interval, types: (Type, Type)) -> Interval {
        match operator {
            Operator::Add => self + other,
            Operator::Sub => self - other,
            Operator::Mul => self * other,
            Operator::Div(quotient) => {
                let (negated, positive) = other.nonzero_magnitudes(types.1);
                self.divide_by_positive(&positive, quotient).hull(&(-self).divide_by_positive(&negated, quotient))
            }
            Operator::Rem(quotient) => self.remainder(other, quotient, types),
        }
    }

    /// The magnitudes of the negative members, and the positive members. On reals a bound of 0 is a limit.
    fn nonzero_magnitudes(&self, ty: Type) -> (Interval, Interval) {
        let positive = |interval: &Interval| {
            if interval.hi.sign().is_gt() {
                interval.intersect(&Interval::at_least(i64::from(ty == Type::Int)))
            } else {
                Interval::EMPTY
            }
        };
        (positive(&-self), positive(self))
    }

    fn divide_by_positive(&self, divisor: &Interval, quotient: Quotient) -> Interval {
        if divisor.is_empty() {
            return Interval::EMPTY;
        }
        let inverse = |bound: &Bound| match bound.finite() {
            Some(value) if value.is_zero() => Bound::PosInf,
            Some(value) => (Rational::ONE / value).into(),
            None => Bound::ZERO,
        };
        let exact = self * Interval::new(inverse(&divisor.hi), inverse(&divisor.lo));
        let rounded = Interval::new(exact.lo.map(|lo| quotient.round(lo)), exact.hi.map(|hi| quotient.round(hi)));
        // A negative quotient only tends to 0 as the divisor grows.
        let stays_negative = quotient == Quotient::Floor && self.hi.sign().is_lt();
        if stays_negative { rounded.intersect(&Interval::at_most(-1)) } else { rounded }
    }

    fn remainder(&self, divisor: &Interval, quotient: Quotient, types: (Type, Type)) -> Interval {
        let (negated, positive) = divisor.nonzero_magnitudes(types.1);
        let whole = types == (Type::Int, Type::Int);
        match quotient {
            Quotient::Exact if self.is_empty() || negated.hull(&positive).is_empty() => Interval::EMPTY,
            Quotient::Exact => Interval::point(0),
            Quotient::Floor => self.modulo(&positive, whole).hull(&-(-self).modulo(&negated, whole)),
            Quotient::Truncate => {
                let of_nonnegative = |dividend: &Interval| {
                    let part = dividend.intersect(&Interval::at_least(0));
                    part.modulo(&positive, whole).hull(&part.modulo(&negated, whole))
                };
                of_nonnegative(self).hull(&-of_nonnegative(&-self))
            }
        }
    }

    /// The floored remainder by a positive divisor.
    fn modulo(&self, divisor: &Interval, whole: bool) -> Interval {
        if self.is_empty() || divisor.is_empty() {
            return Interval::EMPTY;
        }
        let below_divisor = Interval::new(0, &divisor.hi + Bound::from(-i64::from(whole)));
        (self - divisor * self.divide_by_positive(divisor, Quotient::Floor)).intersect(&below_divisor)
    }

    pub fn round(&self, rounding: Rounding) -> Interval {
        Interval::new(self.lo.map(|lo| rounding.apply(lo).0), self.hi.map(|hi| rounding.apply(hi).1))
    }

    /// Bounds on the square roots of the members that have one.
    pub fn sqrt(&self) -> Interval {
        const BITS: u64 = 20;
        let part = self.intersect(&Interval::at_least(0));
        Interval::new(part.lo.map(|lo| lo.sqrt_bounds(BITS).0), part.hi.map(|hi| hi.sqrt_bounds(BITS).1))
    }

    /// The length in binary of the longer bound.
    #[inline]
    pub fn bits(&self) -> u64 {
        self.lo.finite().map_or(0, Rational::bits).max(self.hi.finite().map_or(0, Rational::bits))
    }

    /// A wider interval whose bounds take at most `bits` bits.
    pub fn shortened(&self, bits: u64) -> Interval {
        let upper = |bound: &Bound| match bound.finite() {
            Some(value) if value.bits() > bits => {
                let (largest, grain) = (Rational::power_of_two(bits as i64 / 2), Rational::power_of_two(-32));
                match value {
                    value if *value > largest => Bound::PosInf,
                    value if *value < -&largest => (-largest).into(),
                    value => ((value / &grain).ceil() * grain).into(),
                }
            }
            _ => bound.clone(),
        };
        Interval::new(-upper(&-&self.lo), upper(&self.hi))
    }
}

impl Add for &Interval {
    type Output = Interval;
    #[inline]
    fn add(self, other: &Interval) -> Interval {
        if self.is_empty() || other.is_empty() {
            return Interval::EMPTY;
        }
        Interval { lo: &self.lo + &other.lo, hi: &self.hi + &other.hi }
    }
}

impl Sub for &Interval {
    type Output = Interval;
    fn sub(self, other: &Interval) -> Interval {
        Add::add(self, &-other)
    }
}

impl Mul for &Interval {
    type Output = Interval;
    fn mul(self, other: &Interval) -> Interval {
        if self.is_empty() || other.is_empty() {
            return Interval::EMPTY;
        }
        let mut corners = [&self.lo * &other.lo, &self.lo * &other.hi, &self.hi * &other.lo, &self.hi * &other.hi];
        corners.sort();
        let [lo, _, _, hi] = corners;
        Interval::new(lo, hi)
    }
}

impl Neg for &Interval {
    type Output = Interval;
    fn neg(self) -> Interval {
        Interval { lo: -&self.hi, hi: -&self.lo }
    }
}
forward_operators!(Interval: Add add, Sub sub, Mul mul);

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("⊥");
        }
        let open = if self.lo == Bound::NegInf { '(' } else { '[' };
        let close = if self.hi == Bound::PosInf { ')' } else { ']' };
        write!(f, "{open}{}, {}{close}", self.lo, self.hi)
    }
}

impl fmt::Debug for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
