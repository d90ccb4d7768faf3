//! What linear forms can say about the value of an expression.

use super::shape::Range;
use crate::math::{Class, Constraint, Interval, Linear, Rational, Relation};

/// How many bounds are kept on each side. A product gives two, and its range a third.
const BOUNDS_PER_SIDE: usize = 6;

#[derive(Clone, Debug)]
pub enum Enclosure {
    Exact(Linear),
    Loose(Box<Loose>),
}

/// A value that is at least each of `lower`, at most each of `upper`, and in `class`.
#[derive(Clone, Debug, Default)]
pub struct Loose {
    pub lower: Vec<Linear>,
    pub upper: Vec<Linear>,
    pub class: Option<Coset>,
}

/// The values `form` + k · `modulus`, for whole k.
#[derive(Clone, Debug)]
pub struct Coset {
    pub form: Linear,
    pub modulus: Rational,
}

impl From<Class> for Coset {
    fn from(class: Class) -> Coset {
        Coset { form: Linear::constant(class.residue().clone()), modulus: class.modulus().clone() }
    }
}

impl Coset {
    /// Says that `value` is a member.
    pub fn holds_of(&self, value: &Linear) -> Constraint {
        let relation = if self.modulus.is_zero() { Relation::Zero } else { Relation::MultipleOf(self.modulus.clone()) };
        Constraint::new(value - &self.form, relation)
    }
}

impl From<Loose> for Enclosure {
    /// Keeps the best of parallel bounds, and then those with the fewest variables.
    fn from(mut loose: Loose) -> Enclosure {
        for (bounds, is_lower) in [(&mut loose.lower, true), (&mut loose.upper, false)] {
            bounds.sort_by(|a, b| {
                let by_constant = if is_lower { b.constant.cmp(&a.constant) } else { a.constant.cmp(&b.constant) };
                (a.terms().len(), a.terms()).cmp(&(b.terms().len(), b.terms())).then(by_constant)
            });
            bounds.dedup_by(|later, earlier| later.terms() == earlier.terms());
            bounds.truncate(BOUNDS_PER_SIDE);
        }
        Enclosure::Loose(Box::new(loose))
    }
}

impl Enclosure {
    /// Any member of a non-empty interval.
    pub fn interval(range: &Interval) -> Enclosure {
        match range.single() {
            Some(value) => Enclosure::Exact(Linear::constant(value.clone())),
            None => Loose::default().within(range).into(),
        }
    }

    pub fn loosen(self) -> Loose {
        match self {
            Enclosure::Loose(loose) => *loose,
            Enclosure::Exact(form) => {
                let class = Some(Coset { form: form.clone(), modulus: Rational::ZERO });
                Loose { lower: vec![form.clone()], upper: vec![form], class }
            }
        }
    }

    pub fn forms(&self) -> Vec<&Linear> {
        match self {
            Enclosure::Exact(form) => vec![form],
            Enclosure::Loose(loose) => {
                loose.lower.iter().chain(&loose.upper).chain(loose.class.iter().map(|class| &class.form)).collect()
            }
        }
    }

    pub fn scale(&self, factor: &Rational) -> Enclosure {
        match self {
            Enclosure::Exact(form) => Enclosure::Exact(form.scale(factor)),
            Enclosure::Loose(_) if factor.is_zero() => Enclosure::Exact(Linear::constant(0)),
            Enclosure::Loose(loose) => {
                let scale = |bounds: &[Linear]| bounds.iter().map(|bound| bound.scale(factor)).collect();
                let (lower, upper) = (scale(&loose.lower), scale(&loose.upper));
                let (lower, upper) = if factor.is_negative() { (upper, lower) } else { (lower, upper) };
                let class = loose.class.as_ref();
                let class =
                    class.map(|class| Coset { form: class.form.scale(factor), modulus: &class.modulus * factor.abs() });
                Enclosure::Loose(Box::new(Loose { lower, upper, class }))
            }
        }
    }

    pub fn negated(&self) -> Enclosure {
        self.scale(&Rational::from(-1))
    }

    pub fn plus(self, other: Enclosure) -> Enclosure {
        if let (Enclosure::Exact(a), Enclosure::Exact(b)) = (&self, &other) {
            return Enclosure::Exact(a + b);
        }
        let (a, b) = (self.loosen(), other.loosen());
        let sums = |a: &[Linear], b: &[Linear]| a.iter().flat_map(|a| b.iter().map(move |b| a + b)).collect();
        let class =
            a.class.zip(b.class).map(|(a, b)| Coset { form: a.form + b.form, modulus: a.modulus.gcd(&b.modulus) });
        Loose { lower: sums(&a.lower, &b.lower), upper: sums(&a.upper, &b.upper), class }.into()
    }

    pub fn shift(self, amount: Rational) -> Enclosure {
        self.plus(Enclosure::Exact(Linear::constant(amount)))
    }

    pub fn range(&self, range_of: impl Fn(&Linear) -> Range) -> Interval {
        match self {
            Enclosure::Exact(form) => range_of(form).hull,
            Enclosure::Loose(loose) => {
                let above = loose.lower.iter().map(|bound| Interval::at_least(range_of(bound).hull.lo().clone()));
                let below = loose.upper.iter().map(|bound| Interval::at_most(range_of(bound).hull.hi().clone()));
                above.chain(below).fold(Interval::ALL, |range, side| range.intersect(&side))
            }
        }
    }

    /// Says that `value` is enclosed.
    pub fn holds_of(&self, value: &Linear) -> Vec<Constraint> {
        match self {
            Enclosure::Exact(form) => vec![Constraint::new(value - form, Relation::Zero)],
            Enclosure::Loose(loose) => {
                let gaps =
                    loose.lower.iter().map(|lower| value - lower).chain(loose.upper.iter().map(|upper| upper - value));
                let class = loose.class.iter().map(|class| class.holds_of(value));
                gaps.map(|gap| Constraint::new(gap, Relation::NonNegative)).chain(class).collect()
            }
        }
    }
}

impl Loose {
    pub fn within(mut self, range: &Interval) -> Loose {
        self.lower.extend(range.lo().finite().cloned().map(Linear::constant));
        self.upper.extend(range.hi().finite().cloned().map(Linear::constant));
        self
    }

    pub fn at_least(&mut self, value: Enclosure) {
        self.lower.extend(value.loosen().lower);
    }

    pub fn at_most(&mut self, value: Enclosure) {
        self.upper.extend(value.loosen().upper);
    }
}
