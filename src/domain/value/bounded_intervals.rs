//! Int(m, n) (Padova's course): every single number, and the intervals whose finite bounds are integers in [m, n].
//! With m > n these are the constants; with m = −∞ and n = +∞, the integer intervals.

use std::rc::Rc;

use super::intervals::Intervals;
use super::{ShowValue, ValueDomain, lift};
use crate::domain::{Domain, Setup};
use crate::math::{Bound, Interval, Rational, Type};
use crate::solver::Lattice;

pub fn build(setup: &Rc<Setup>) -> Domain {
    let allowed = Interval::new(setup.bounds.0.clone(), setup.bounds.1.clone());
    lift(BoundedIntervals { intervals: Intervals::new(setup), allowed }, setup)
}

struct BoundedIntervals {
    intervals: Intervals,
    /// [m, n].
    allowed: Interval,
}

impl BoundedIntervals {
    /// The least element that holds an interval.
    fn around(&self, interval: Interval) -> Interval {
        if interval.is_empty() || interval.single().is_some() {
            return interval;
        }
        let lower = self.allowed.intersect(&Interval::at_most(interval.lo().map(Rational::floor)));
        let upper = self.allowed.intersect(&Interval::at_least(interval.hi().map(Rational::ceil)));
        // The ends of an empty interval are the infinities, reversed.
        Interval::new(lower.hi().clone(), upper.lo().clone())
    }

    /// Whether bounds can move for ever downward, and upward.
    fn endless(&self) -> (bool, bool) {
        (*self.allowed.lo() == Bound::NegInf, *self.allowed.hi() == Bound::PosInf)
    }
}

impl Lattice for BoundedIntervals {
    type Element = Interval;

    fn bottom(&self) -> Interval {
        Interval::EMPTY
    }

    fn top(&self) -> Interval {
        Interval::ALL
    }

    fn leq(&self, a: &Interval, b: &Interval) -> bool {
        a.is_within(b)
    }

    fn join(&self, a: &Interval, b: &Interval) -> Interval {
        self.around(a.hull(b))
    }

    fn meet(&self, a: &Interval, b: &Interval) -> Interval {
        a.intersect(b)
    }

    /// With both limits finite, ⊔ is enough. Otherwise a bound may start any distance from its limit, so it jumps there.
    fn widen(&self, old: &Interval, new: &Interval) -> Interval {
        if self.endless() == (false, false) {
            return new.clone();
        }
        self.around(self.intervals.widen(old, new).intersect(&new.hull(&self.allowed)))
    }

    fn narrow(&self, old: &Interval, new: &Interval) -> Interval {
        if self.endless() == (false, false) || new.is_empty() {
            return new.clone();
        }
        let narrowed = self.intervals.narrow(old, new);
        let lo = if old.lo() == self.allowed.lo() { new } else { &narrowed }.lo();
        let hi = if old.hi() == self.allowed.hi() { new } else { &narrowed }.hi();
        self.around(Interval::new(lo.clone(), hi.clone()))
    }
}

impl ValueDomain for BoundedIntervals {
    fn alpha(&self, range: &Interval, ty: Type) -> Interval {
        self.around(range.of_type(ty))
    }

    fn bounds(&self, value: &Interval, _: Type) -> Interval {
        value.clone()
    }
}

impl ShowValue for BoundedIntervals {
    fn show(&self, value: &Interval) -> String {
        self.intervals.show(value)
    }

    fn fact(&self, name: &str, value: &Interval) -> String {
        self.intervals.fact(name, value)
    }
}
