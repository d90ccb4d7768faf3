//! Unbounded integers that stay in a machine word while they fit, which is several times faster in wasm.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// `/` and `%` truncate, and panic on a zero divisor like the built-in integers.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// `Big` never holds a value that fits in `Small`, so equality is structural.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Rc<BigInt>),
}

impl Int {
    pub const ZERO: Int = Int(Repr::Small(0));
    pub const ONE: Int = Int(Repr::Small(1));

    pub fn parse(digits: &str, radix: u32) -> Option<Int> {
        BigInt::parse_bytes(digits.as_bytes(), radix).map(Int::from)
    }

    pub fn power_of_two(exponent: u64) -> Int {
        Int::from(BigInt::from(1) << exponent)
    }

    pub fn pow(&self, exponent: u32) -> Int {
        Int::from(self.big().pow(exponent))
    }

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(value) => Some(value),
            Repr::Big(_) => None,
        }
    }

    pub fn to_f64(&self) -> f64 {
        self.big().to_f64().unwrap_or(f64::NAN)
    }

    fn big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Repr::Small(value) => Cow::Owned(BigInt::from(*value)),
            Repr::Big(value) => Cow::Borrowed(value),
        }
    }

    /// The order of this number against zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(value) => value.cmp(&0),
            Repr::Big(value) if value.is_negative() => Ordering::Less,
            Repr::Big(_) => Ordering::Greater,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Repr::Small(1))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    pub fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The length of the absolute value in binary.
    #[inline]
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(value) => u64::from(64 - value.unsigned_abs().leading_zeros()),
            Repr::Big(value) => value.bits(),
        }
    }

    #[inline]
    fn combine(
        &self,
        other: &Int,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        big: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Int {
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
            && let Some(result) = small(*a, *b)
        {
            return Int(Repr::Small(result));
        }
        self.combine_big(other, big)
    }

    #[cold]
    fn combine_big(&self, other: &Int, big: fn(&BigInt, &BigInt) -> BigInt) -> Int {
        Int::from(big(&self.big(), &other.big()))
    }

    /// self · p − other · q, the step of an elimination.
    #[inline]
    pub fn times_minus(&self, p: &Int, other: &Int, q: &Int) -> Int {
        let in_words =
            || self.to_i64()?.checked_mul(p.to_i64()?)?.checked_sub(other.to_i64()?.checked_mul(q.to_i64()?)?);
        in_words().map_or_else(|| self * p - other * q, Int::from)
    }

    /// On two's complement.
    pub fn and(&self, other: &Int) -> Int {
        self.combine(other, |a, b| Some(a & b), |a, b| a & b)
    }

    pub fn div_floor(&self, other: &Int) -> Int {
        self.combine(other, |a, b| a.checked_div(b).map(|_| Integer::div_floor(&a, &b)), Integer::div_floor)
    }

    /// The remainder with the divisor's sign.
    pub fn mod_floor(&self, other: &Int) -> Int {
        self.combine(other, |a, b| a.checked_rem(b).map(|_| a.mod_floor(&b)), Integer::mod_floor)
    }

    /// Never negative; gcd(0, 0) is 0.
    pub fn gcd(&self, other: &Int) -> Int {
        self.combine(other, |a, b| i64::try_from(a.unsigned_abs().gcd(&b.unsigned_abs())).ok(), big_gcd)
    }

    pub fn lcm(&self, other: &Int) -> Int {
        if self.is_zero() || other.is_zero() { Int::ZERO } else { (self / self.gcd(other) * other).abs() }
    }

    /// (g, x, y) with g = gcd(self, other) = x · self + y · other.
    pub fn bezout(&self, other: &Int) -> (Int, Int, Int) {
        let found = self.big().extended_gcd(&other.big());
        (found.gcd.into(), found.x.into(), found.y.into())
    }

    /// The floor of the square root of the absolute value.
    pub fn sqrt(&self) -> Int {
        Int::from(self.big().abs().sqrt())
    }
}

/// Euclid's algorithm until the numbers fit in two words: the library's binary gcd takes several times the steps.
fn big_gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let mut a = a.magnitude().clone();
    let mut b = b.magnitude().clone();
    loop {
        match (a.to_u128(), b.to_u128()) {
            (Some(a), Some(b)) => return a.gcd(&b).into(),
            (_, Some(0)) => return a.into(),
            _ => a %= &b,
        }
        std::mem::swap(&mut a, &mut b);
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(value: i64) -> Int {
        Int(Repr::Small(value))
    }
}

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Int {
        Int(value.to_i64().map_or_else(|| Repr::Big(Rc::new(value)), Repr::Small))
    }
}

macro_rules! int_operator {
    ($($trait:ident $method:ident $checked:ident),*) => {$(
        impl $trait for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: &Int) -> Int {
                self.combine(other, i64::$checked, |a, b| $trait::$method(a, b))
            }
        }
    )*};
}
int_operator!(Add add checked_add, Sub sub checked_sub, Mul mul checked_mul, Div div checked_div, Rem rem checked_rem);
forward_operators!(Int: Add add, Sub sub, Mul mul, Div div, Rem rem);

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            (Repr::Big(a), Repr::Big(b)) => a.cmp(b),
            (Repr::Big(_), Repr::Small(_)) => self.sign(),
            (Repr::Small(_), Repr::Big(_)) => other.sign().reverse(),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(value) => fmt::Display::fmt(value, f),
            Repr::Big(value) => fmt::Display::fmt(value, f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
