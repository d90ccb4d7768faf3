//! Intervals (Cousot & Cousot 1976): γ([a, b]) = { x | a ≤ x ≤ b }, ordered by inclusion.

use std::rc::Rc;

use super::{ShowValue, ValueDomain, lift};
use crate::domain::{Domain, Setup, thresholds};
use crate::math::{Bound, Interval, Rational, Type};
use crate::solver::Lattice;

pub fn build(setup: &Rc<Setup>) -> Domain {
    lift(Intervals::new(setup), setup)
}

pub struct Intervals {
    /// Sorted.
    thresholds: Vec<Rational>,
}

impl Intervals {
    pub fn new(setup: &Setup) -> Intervals {
        Intervals { thresholds: setup.thresholds.clone() }
    }
}

impl Lattice for Intervals {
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
        a.hull(b)
    }

    fn meet(&self, a: &Interval, b: &Interval) -> Interval {
        a.intersect(b)
    }

    /// A bound that grew moves on to the next threshold, or to infinity.
    fn widen(&self, old: &Interval, new: &Interval) -> Interval {
        if old.is_empty() {
            return new.clone();
        }
        let lo = if new.lo() < old.lo() { thresholds::below(new.lo(), &self.thresholds) } else { old.lo().clone() };
        let hi = if new.hi() > old.hi() { thresholds::above(new.hi(), &self.thresholds) } else { old.hi().clone() };
        Interval::new(lo, hi)
    }

    /// Refines only the bounds that ∇ may have set: those that are infinite or on a threshold.
    fn narrow(&self, old: &Interval, new: &Interval) -> Interval {
        let refined = |old: &Bound, new: &Bound| {
            let is_guess = old.finite().is_none_or(|value| self.thresholds.binary_search(value).is_ok());
            if is_guess { new.clone() } else { old.clone() }
        };
        if new.is_empty() {
            return Interval::EMPTY;
        }
        Interval::new(refined(old.lo(), new.lo()), refined(old.hi(), new.hi()))
    }
}

impl ValueDomain for Intervals {
    fn alpha(&self, range: &Interval, ty: Type) -> Interval {
        range.of_type(ty)
    }

    fn bounds(&self, value: &Interval, _: Type) -> Interval {
        value.clone()
    }

    fn restrict(&self, value: &Interval, range: &Interval, ty: Type) -> Interval {
        value.intersect(range).of_type(ty)
    }

    fn bits(&self, value: &Interval) -> u64 {
        value.bits()
    }
}

impl ShowValue for Intervals {
    fn show(&self, value: &Interval) -> String {
        value.to_string()
    }

    fn fact(&self, name: &str, value: &Interval) -> String {
        value.single().map_or_else(|| format!("{name} ∈ {value}"), |single| format!("{name} = {single}"))
    }
}
