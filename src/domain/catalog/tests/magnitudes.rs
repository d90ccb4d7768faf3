//! Magnitudes: a chain in which each level bounds the absolute value of a number.

use std::rc::Rc;

use super::{ShowValue, ValueDomain, lift};
use crate::domain::{Domain, Setup};
use crate::math::{Interval, Type};
use crate::solver::Lattice;

pub fn build(setup: &Rc<Setup>) -> Domain {
    lift(Magnitudes, setup)
}

struct Magnitudes;

const LEVELS: [&str; 5] = ["⊥", "zero", "unit", "digit", "⊤"];

impl Lattice for Magnitudes {
    type Element = usize;

    fn bottom(&self) -> usize {
        0
    }

    fn top(&self) -> usize {
        LEVELS.len() - 1
    }

    fn leq(&self, a: &usize, b: &usize) -> bool {
        a <= b
    }

    fn join(&self, a: &usize, b: &usize) -> usize {
        *a.max(b)
    }

    fn meet(&self, a: &usize, b: &usize) -> usize {
        *a.min(b)
    }
}

impl ValueDomain for Magnitudes {
    fn alpha(&self, range: &Interval, ty: Type) -> usize {
        (0..self.top()).find(|level| range.of_type(ty).is_within(&self.bounds(level, ty))).unwrap_or(self.top())
    }

    fn bounds(&self, level: &usize, _: Type) -> Interval {
        match level {
            0 => Interval::EMPTY,
            1 => Interval::point(0),
            2 => Interval::new(-1, 1),
            3 => Interval::new(-9, 9),
            _ => Interval::ALL,
        }
    }
}

impl ShowValue for Magnitudes {
    fn show(&self, level: &usize) -> String {
        LEVELS[*level].to_owned()
    }
}
