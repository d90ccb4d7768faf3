//! Variables, and affine forms over them.

use std::ops::{Add, Neg, Sub};

use super::{Interval, Rational};

/// A variable. Numbers are unique in a program, across its procedures, and follow the order of first mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Σ aᵢ·xᵢ + c, with its terms sorted by variable and none of them zero.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Linear {
    terms: Vec<(Var, Rational)>,
    pub constant: Rational,
}

impl Linear {
    /// The terms may come in any order, and repeat a variable.
    pub fn new(terms: impl IntoIterator<Item = (Var, Rational)>, constant: Rational) -> Linear {
        Linear::merging(terms.into_iter().collect(), constant)
    }

    fn merging(mut terms: Vec<(Var, Rational)>, constant: Rational) -> Linear {
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, earlier| {
            let same = later.0 == earlier.0;
            if same {
                earlier.1 = &earlier.1 + &later.1;
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        Linear { terms, constant }
    }

    pub fn constant(value: impl Into<Rational>) -> Linear {
        Linear { terms: Vec::new(), constant: value.into() }
    }

    pub fn var(var: Var) -> Linear {
        Linear { terms: vec![(var, Rational::ONE)], constant: Rational::ZERO }
    }

    pub fn terms(&self) -> &[(Var, Rational)] {
        &self.terms
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        self.terms.iter().map(|term| term.0)
    }

    pub fn coefficient(&self, var: Var) -> Rational {
        self.terms.binary_search_by_key(&var, |term| term.0).map_or(Rational::ZERO, |at| self.terms[at].1.clone())
    }

    pub fn as_constant(&self) -> Option<&Rational> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub fn scale(&self, factor: &Rational) -> Linear {
        if factor.is_zero() {
            return Linear::constant(0);
        }
        let terms = self.terms.iter().map(|(var, coefficient)| (*var, coefficient * factor)).collect();
        Linear { terms, constant: &self.constant * factor }
    }

    pub fn shift(mut self, amount: &Rational) -> Linear {
        self.constant = &self.constant + amount;
        self
    }

    /// The greatest number of which every coefficient is a whole multiple; 0 for a constant.
    pub fn content(&self) -> Rational {
        self.terms.iter().fold(Rational::ZERO, |gcd, term| gcd.gcd(&term.1))
    }

    /// The length in binary of its longest number.
    pub fn bits(&self) -> u64 {
        self.terms.iter().map(|term| term.1.bits()).fold(self.constant.bits(), u64::max)
    }

    pub fn evaluate(&self, value_of: impl Fn(Var) -> Rational) -> Rational {
        self.terms.iter().fold(self.constant.clone(), |sum, (var, coefficient)| sum + coefficient * value_of(*var))
    }

    pub fn bounds(&self, bounds_of: impl Fn(Var) -> Interval) -> Interval {
        let start = Interval::point(self.constant.clone());
        self.terms.iter().fold(start, |sum, (var, coefficient)| sum + bounds_of(*var).scale(coefficient))
    }
}

impl Add for &Linear {
    type Output = Linear;
    fn add(self, other: &Linear) -> Linear {
        Linear::new(self.terms.iter().chain(&other.terms).cloned(), &self.constant + &other.constant)
    }
}

impl Sub for &Linear {
    type Output = Linear;
    fn sub(self, other: &Linear) -> Linear {
        let negated = other.terms.iter().map(|(var, coefficient)| (*var, -coefficient));
        Linear::new(self.terms.iter().cloned().chain(negated), &self.constant - &other.constant)
    }
}

impl Neg for &Linear {
    type Output = Linear;
    fn neg(self) -> Linear {
        self.scale(&Rational::from(-1))
    }
}
forward_operators!(Linear: Add add, Sub sub);
