//! Stretches of the number line whose ends may be open.

use crate::math::{Bound, Comparison, Constraint, Interval, Linear, Rational, Relation, Type};

/// A place between numbers: just below its bound, or just above. Among integers it is always just below one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cut {
    pub at: Bound,
    pub above: bool,
}

/// The numbers between two cuts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub start: Cut,
    pub end: Cut,
}

impl Cut {
    pub const FIRST: Cut = Cut { at: Bound::NegInf, above: false };
    pub const LAST: Cut = Cut { at: Bound::PosInf, above: false };

    fn new(at: &Bound, above: bool, ty: Type) -> Cut {
        match ty {
            Type::Int if above => Cut { at: at.map(|value| value.floor() + Rational::ONE), above: false },
            Type::Int => Cut { at: at.map(Rational::ceil), above: false },
            Type::Real => Cut { at: at.clone(), above: above && at.finite().is_some() },
        }
    }
}

impl Span {
    pub const ALL: Span = Span { start: Cut::FIRST, end: Cut::LAST };

    pub fn of(range: &Interval, ty: Type) -> Span {
        Span { start: Cut::new(range.lo(), false, ty), end: Cut::new(range.hi(), true, ty) }
    }

    pub fn point(value: &Rational, ty: Type) -> Span {
        Span::of(&Interval::point(value.clone()), ty)
    }

    /// The numbers x with x ⋈ `value`: two spans for ≠, else one.
    pub fn compared(comparison: Comparison, value: &Rational, ty: Type) -> impl Iterator<Item = Span> + use<> {
        let Span { start: below, end: above } = Span::point(value, ty);
        let (until, from) = (|end| Some(Span { end, ..Span::ALL }), |start| Some(Span { start, ..Span::ALL }));
        let spans = match comparison {
            Comparison::Eq => [Some(Span { start: below, end: above }), None],
            Comparison::Ne => [until(below), from(above)],
            Comparison::Lt => [until(below), None],
            Comparison::Le => [until(above), None],
            Comparison::Gt => [from(above), None],
            Comparison::Ge => [from(below), None],
        };
        spans.into_iter().flatten()
    }

    pub fn is_empty(&self) -> bool {
        self.start >= self.end
    }

    pub fn is_within(&self, other: &Span) -> bool {
        other.start <= self.start && self.end <= other.end
    }

    pub fn intersect(&self, other: &Span) -> Span {
        Span { start: (&self.start).max(&other.start).clone(), end: (&self.end).min(&other.end).clone() }
    }

    /// None if there is a gap between them.
    pub fn union(&self, other: &Span) -> Option<Span> {
        let (start, end) = ((&self.start).min(&other.start).clone(), (&self.end).max(&other.end).clone());
        (self.start <= other.end && other.start <= self.end).then_some(Span { start, end })
    }

    pub fn shifted(&self, by: &Rational) -> Span {
        let shift = |cut: &Cut| Cut { at: cut.at.map(|value| value + by), above: cut.above };
        Span { start: shift(&self.start), end: shift(&self.end) }
    }

    /// The least closed interval around it.
    pub fn hull(&self, ty: Type) -> Interval {
        let hi = if ty == Type::Int { self.end.at.map(|end| end - Rational::ONE) } else { self.end.at.clone() };
        Interval::new(self.start.at.clone(), hi)
    }

    pub fn single(&self, ty: Type) -> Option<&Rational> {
        let (start, end) = (self.start.at.finite()?, self.end.at.finite()?);
        (if ty == Type::Int { end - start == Rational::ONE } else { start == end }).then_some(start)
    }

    /// How many numbers it holds, if that is finite.
    pub fn count(&self, ty: Type) -> Option<Rational> {
        match ty {
            Type::Int => Some(self.end.at.finite()? - self.start.at.finite()?),
            Type::Real => self.single(ty).map(|_| Rational::ONE),
        }
    }

    /// `form` ∈ `self`, where the form's values have this type.
    pub fn constraints(&self, form: &Linear, ty: Type) -> Vec<Constraint> {
        if ty == Type::Int || self.single(ty).is_some() {
            return Constraint::within(form, &self.hull(ty));
        }
        let relation = |is_open| if is_open { Relation::Positive } else { Relation::NonNegative };
        let past = |cut: &Cut| cut.at.finite().map(|value| form.clone().shift(&-value));
        let lower = past(&self.start).map(|form| Constraint::new(form, relation(self.start.above)));
        let upper = past(&self.end).map(|form| Constraint::new(-form, relation(!self.end.above)));
        lower.into_iter().chain(upper).collect()
    }
}
