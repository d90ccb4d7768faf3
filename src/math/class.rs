//! Congruence classes mℤ + r of rationals, and their arithmetic (Granger 1989, 1997).

use super::{Constraint, Interval, Linear, Rational, Relation, Var};

/// With 0 ≤ r < m, or m = 0 for the single number r; so equality is structural.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    modulus: Rational,
    residue: Rational,
}

impl Class {
    pub const INTEGERS: Class = Class { modulus: Rational::ONE, residue: Rational::ZERO };

    pub fn new(modulus: Rational, residue: Rational) -> Class {
        let modulus = modulus.abs();
        let residue = if modulus.is_zero() { residue } else { residue.modulo(&modulus) };
        Class { modulus, residue }
    }

    pub fn point(value: Rational) -> Class {
        Class { modulus: Rational::ZERO, residue: value }
    }

    pub fn multiples(modulus: Rational) -> Class {
        Class::new(modulus, Rational::ZERO)
    }

    /// The class in which a congruence on one variable puts it.
    pub fn solving(constraint: &Constraint) -> Option<(Var, Class)> {
        let (Relation::MultipleOf(modulus), [(var, factor)]) = (&constraint.relation, constraint.form.terms()) else {
            return None;
        };
        Some((*var, Class::new(modulus / factor, -&constraint.form.constant / factor)))
    }

    pub fn modulus(&self) -> &Rational {
        &self.modulus
    }

    pub fn residue(&self) -> &Rational {
        &self.residue
    }

    /// The only member, if there is just one.
    pub fn single(&self) -> Option<&Rational> {
        self.modulus.is_zero().then_some(&self.residue)
    }

    pub fn contains(&self, value: &Rational) -> bool {
        (value - &self.residue).is_multiple_of(&self.modulus)
    }

    pub fn is_within(&self, other: &Class) -> bool {
        self.modulus.is_multiple_of(&other.modulus) && other.contains(&self.residue)
    }

    /// The least class that holds both.
    pub fn hull(&self, other: &Class) -> Class {
        Class::new(self.modulus.gcd(&other.modulus).gcd(&(&self.residue - &other.residue)), self.residue.clone())
    }

    /// By the Chinese remainder theorem; None if they share no number.
    pub fn intersect(&self, other: &Class) -> Option<Class> {
        for (point, class) in [(self, other), (other, self)] {
            if let Some(value) = point.single() {
                return class.contains(value).then(|| point.clone());
            }
        }
        let unit = self.modulus.gcd(&other.modulus);
        let gap = (&other.residue - &self.residue) / &unit;
        if !gap.is_integer() {
            return None;
        }
        let (own, others) = (&self.modulus / &unit, &other.modulus / &unit);
        let (_, inverse, _) = own.numerator().bezout(&others.numerator());
        let shift = &self.modulus * Rational::from(inverse) * &gap;
        Some(Class::new(&self.modulus * others, &self.residue + shift))
    }

    pub fn plus(&self, other: &Class) -> Class {
        Class::new(self.modulus.gcd(&other.modulus), &self.residue + &other.residue)
    }

    pub fn times(&self, other: &Class) -> Class {
        let cross = (&self.modulus * &other.residue).gcd(&(&other.modulus * &self.residue));
        Class::new((&self.modulus * &other.modulus).gcd(&cross), &self.residue * &other.residue)
    }

    pub fn scale(&self, factor: &Rational) -> Class {
        Class::new(&self.modulus * factor, &self.residue * factor)
    }

    /// The hull of the members in `range`.
    pub fn snap(&self, range: &Interval) -> Interval {
        if let Some(value) = self.single() {
            return range.intersect(&Interval::point(value.clone()));
        }
        let turns = |bound: &Rational| (bound - &self.residue) / &self.modulus;
        let member = |turns: Rational| turns * &self.modulus + &self.residue;
        Interval::new(range.lo().map(|lo| member(turns(lo).ceil())), range.hi().map(|hi| member(turns(hi).floor())))
    }

    /// `var` is a member.
    pub fn constraint(&self, var: Var) -> Constraint {
        let relation = if self.modulus.is_zero() { Relation::Zero } else { Relation::MultipleOf(self.modulus.clone()) };
        Constraint::new(Linear::var(var).shift(&-&self.residue), relation)
    }
}
