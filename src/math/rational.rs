//! Exact rationals. Most are small integers, which take no allocation and no gcd.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::rc::Rc;

use super::Int;
use crate::limits;

/// `/` is exact, and panics on a zero divisor.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// `Parts` is in lowest terms, has a positive denominator, and never holds a value that fits in `Word`.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Word(i64),
    Parts(Rc<(Int, Int)>),
}

impl Rational {
    pub const ZERO: Rational = Rational(Repr::Word(0));
    pub const ONE: Rational = Rational(Repr::Word(1));

    pub fn new(numerator: Int, denominator: Int) -> Rational {
        assert!(!denominator.is_zero(), "a zero denominator");
        if denominator.is_one() {
            return numerator.into();
        }
        let gcd = numerator.gcd(&denominator);
        let divisor = if denominator.is_negative() { -gcd } else { gcd };
        Rational::from_reduced(numerator / &divisor, denominator / &divisor)
    }

    fn from_reduced(numerator: Int, denominator: Int) -> Rational {
        match numerator.to_i64() {
            Some(word) if denominator.is_one() => Rational(Repr::Word(word)),
            _ => Rational(Repr::Parts(Rc::new((numerator, denominator)))),
        }
    }

    pub fn power_of_two(exponent: i64) -> Rational {
        let power = Int::power_of_two(exponent.unsigned_abs());
        if exponent < 0 { Rational::from_reduced(Int::ONE, power) } else { power.into() }
    }

    /// Reads `-7`, `1/3`, `.5` or `1.5e-3`. None if it is no number, or has more digits than a literal may.
    pub fn parse(text: &str) -> Option<Rational> {
        match text.split_once('/') {
            Some((above, below)) => {
                let below = Rational::parse_decimal(below).filter(|value| !value.is_zero())?;
                Some(Rational::parse_decimal(above)? / below)
            }
            None => Rational::parse_decimal(text),
        }
    }

    fn parse_decimal(text: &str) -> Option<Rational> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        let exponent: i16 = exponent.parse().ok()?;
        let too_long = digits.len() + usize::from(exponent.unsigned_abs()) > limits::LITERAL_DIGITS;
        if too_long || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let mut value = Rational::from(digits.parse::<i64>().map(Int::from).ok().or_else(|| Int::parse(&digits, 10))?);
        let shift = i32::from(exponent) - fraction.len() as i32;
        if shift != 0 {
            let scale = Rational::from(Int::from(10).pow(shift.unsigned_abs()));
            value = if shift < 0 { value / scale } else { value * scale };
        }
        Some(if text.starts_with('-') { -value } else { value })
    }

    #[inline]
    pub fn numerator(&self) -> Int {
        match &self.0 {
            Repr::Word(word) => Int::from(*word),
            Repr::Parts(parts) => parts.0.clone(),
        }
    }

    #[inline]
    pub fn denominator(&self) -> Int {
        match &self.0 {
            Repr::Word(_) => Int::ONE,
            Repr::Parts(parts) => parts.1.clone(),
        }
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Word(_) => true,
            Repr::Parts(parts) => parts.1.is_one(),
        }
    }

    /// The value, if it is an integer that fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Word(word) => Some(word),
            Repr::Parts(_) => None,
        }
    }

    /// For drawing only.
    pub fn to_f64(&self) -> f64 {
        const SCALE_BITS: i64 = 64;
        let fraction = (self - self.floor()) * Rational::power_of_two(SCALE_BITS);
        self.floor().numerator().to_f64() + fraction.floor().numerator().to_f64() / 2f64.powi(SCALE_BITS as i32)
    }

    /// The order of this number against zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Word(word) => word.cmp(&0),
            Repr::Parts(parts) => parts.0.sign(),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Word(0))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    pub fn abs(&self) -> Rational {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The length in binary of the longer of numerator and denominator.
    #[inline]
    pub fn bits(&self) -> u64 {
        self.numerator().bits().max(self.denominator().bits())
    }

    #[inline]
    pub fn floor(&self) -> Rational {
        if self.is_integer() { self.clone() } else { self.numerator().div_floor(&self.denominator()).into() }
    }

    #[inline]
    pub fn ceil(&self) -> Rational {
        if self.is_integer() { self.clone() } else { self.floor() + Rational::ONE }
    }

    pub fn trunc(&self) -> Rational {
        if self.is_negative() { self.ceil() } else { self.floor() }
    }

    /// The greatest number of which both are whole multiples; never negative.
    pub fn gcd(&self, other: &Rational) -> Rational {
        if self.is_integer() && other.is_integer() {
            return self.numerator().gcd(&other.numerator()).into();
        }
        Rational::new(self.numerator().gcd(&other.numerator()), self.denominator().lcm(&other.denominator()))
    }

    /// The remainder with the sign of `modulus`, which is not zero.
    pub fn modulo(&self, modulus: &Rational) -> Rational {
        if self.is_integer() && modulus.is_integer() {
            return self.numerator().mod_floor(&modulus.numerator()).into();
        }
        self - modulus * (self / modulus).floor()
    }

    /// Whether `self` is k · `other` for some integer k. Only 0 is a multiple of 0.
    pub fn is_multiple_of(&self, other: &Rational) -> bool {
        if other.is_zero() { self.is_zero() } else { self.modulo(other).is_zero() }
    }

    /// Bounds on the square root of the absolute value, less than 2^-`bits` apart, and equal if it is rational.
    pub fn sqrt_bounds(&self, bits: u64) -> (Rational, Rational) {
        let scale = Int::power_of_two(bits) * self.denominator();
        let square = (self.abs() * Rational::from(&scale * &scale)).numerator();
        let root = square.sqrt();
        let above = if &root * &root == square { root.clone() } else { &root + Int::ONE };
        (Rational::new(root, scale.clone()), Rational::new(above, scale))
    }

    #[inline]
    fn combine(
        &self,
        other: &Rational,
        words: impl FnOnce(i64, i64) -> Option<i64>,
        parts: fn(Int, Int, Int, Int) -> (Int, Int),
    ) -> Rational {
        if let (Repr::Word(a), Repr::Word(b)) = (&self.0, &other.0)
            && let Some(result) = words(*a, *b)
        {
            return Rational(Repr::Word(result));
        }
        self.combine_parts(other, parts)
    }

    #[inline(never)]
    fn combine_parts(&self, other: &Rational, parts: fn(Int, Int, Int, Int) -> (Int, Int)) -> Rational {
        let (above, below) = parts(self.numerator(), self.denominator(), other.numerator(), other.denominator());
        Rational::new(above, below)
    }
}

impl From<i64> for Rational {
    #[inline]
    fn from(value: i64) -> Rational {
        Rational(Repr::Word(value))
    }
}

impl From<Int> for Rational {
    #[inline]
    fn from(value: Int) -> Rational {
        Rational::from_reduced(value, Int::ONE)
    }
}

impl Add for &Rational {
    type Output = Rational;
    #[inline]
    fn add(self, other: &Rational) -> Rational {
        self.combine(other, i64::checked_add, |a, b, c, d| (a * &d + c * &b, b * d))
    }
}

impl Sub for &Rational {
    type Output = Rational;
    #[inline]
    fn sub(self, other: &Rational) -> Rational {
        self.combine(other, i64::checked_sub, |a, b, c, d| (a * &d - c * &b, b * d))
    }
}

impl Mul for &Rational {
    type Output = Rational;
    #[inline]
    fn mul(self, other: &Rational) -> Rational {
        self.combine(other, i64::checked_mul, |a, b, c, d| (a * c, b * d))
    }
}

impl Div for &Rational {
    type Output = Rational;
    #[inline]
    fn div(self, other: &Rational) -> Rational {
        self.combine(other, |a, b| a.checked_div(b).filter(|q| q * b == a), |a, b, c, d| (a * d, b * c))
    }
}

impl Neg for &Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        match self.to_i64().and_then(i64::checked_neg) {
            Some(word) => word.into(),
            None => Rational::from_reduced(-self.numerator(), self.denominator()),
        }
    }
}
forward_operators!(Rational: Add add, Sub sub, Mul mul, Div div);

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Rational) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Word(a), Repr::Word(b)) => a.cmp(b),
            _ => (self.numerator() * other.denominator()).cmp(&(other.numerator() * self.denominator())),
        }
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Rational) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_integer() {
            fmt::Display::fmt(&self.numerator(), f)
        } else {
            write!(f, "{}/{}", self.numerator(), self.denominator())
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
