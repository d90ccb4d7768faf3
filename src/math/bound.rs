//! The rationals with −∞ and +∞.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg};

use super::Rational;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bound {
    NegInf,
    Finite(Rational),
    PosInf,
}

impl Bound {
    pub const ZERO: Bound = Bound::Finite(Rational::ZERO);

    #[inline]
    pub fn finite(&self) -> Option<&Rational> {
        match self {
            Bound::Finite(value) => Some(value),
            _ => None,
        }
    }

    /// Applies `f` to a finite bound, and keeps an infinite one.
    #[inline]
    pub fn map(&self, f: impl FnOnce(&Rational) -> Rational) -> Bound {
        self.finite().map_or_else(|| self.clone(), |value| Bound::Finite(f(value)))
    }

    pub fn sign(&self) -> Ordering {
        self.cmp(&Bound::ZERO)
    }
}

impl<T: Into<Rational>> From<T> for Bound {
    #[inline]
    fn from(value: T) -> Bound {
        Bound::Finite(value.into())
    }
}

/// Opposite infinities have no sum; the left one is returned.
impl Add for &Bound {
    type Output = Bound;
    #[inline]
    fn add(self, other: &Bound) -> Bound {
        match self {
            Bound::Finite(a) => other.map(|b| a + b),
            infinite => infinite.clone(),
        }
    }
}

/// 0 · ∞ is 0, as bounds need: the infinite end of an interval is never attained.
impl Mul for &Bound {
    type Output = Bound;
    fn mul(self, other: &Bound) -> Bound {
        match (self, other) {
            (Bound::Finite(a), Bound::Finite(b)) => Bound::Finite(a * b),
            _ if self.sign().is_eq() || other.sign().is_eq() => Bound::ZERO,
            _ if self.sign() == other.sign() => Bound::PosInf,
            _ => Bound::NegInf,
        }
    }
}

impl Neg for &Bound {
    type Output = Bound;
    #[inline]
    fn neg(self) -> Bound {
        match self {
            Bound::NegInf => Bound::PosInf,
            Bound::Finite(value) => Bound::Finite(-value),
            Bound::PosInf => Bound::NegInf,
        }
    }
}
forward_operators!(Bound: Add add, Mul mul);

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Bound::NegInf => f.write_str("-∞"),
            Bound::Finite(value) => value.fmt(f),
            Bound::PosInf => f.write_str("+∞"),
        }
    }
}
