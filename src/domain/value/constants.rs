//! Constant propagation (Kildall 1973): the flat lattice, with γ(c) = {c} between ∅ and all numbers.

use std::rc::Rc;

use super::{ShowValue, ValueDomain, lift};
use crate::domain::{Domain, Setup};
use crate::math::{Interval, Rational, Type};
use crate::solver::Lattice;

pub fn build(setup: &Rc<Setup>) -> Domain {
    lift(Constants, setup)
}

struct Constants;

#[derive(Clone, PartialEq)]
enum Flat {
    Nothing,
    Constant(Rational),
    Anything,
}

impl Lattice for Constants {
    type Element = Flat;

    fn bottom(&self) -> Flat {
        Flat::Nothing
    }

    fn top(&self) -> Flat {
        Flat::Anything
    }

    fn leq(&self, a: &Flat, b: &Flat) -> bool {
        *a == Flat::Nothing || *b == Flat::Anything || a == b
    }

    fn join(&self, a: &Flat, b: &Flat) -> Flat {
        match (self.leq(a, b), self.leq(b, a)) {
            (true, _) => b.clone(),
            (_, true) => a.clone(),
            _ => Flat::Anything,
        }
    }

    fn meet(&self, a: &Flat, b: &Flat) -> Flat {
        match (self.leq(a, b), self.leq(b, a)) {
            (true, _) => a.clone(),
            (_, true) => b.clone(),
            _ => Flat::Nothing,
        }
    }
}

impl ValueDomain for Constants {
    fn alpha(&self, range: &Interval, ty: Type) -> Flat {
        let range = range.of_type(ty);
        match range.single() {
            Some(value) => Flat::Constant(value.clone()),
            None if range.is_empty() => Flat::Nothing,
            None => Flat::Anything,
        }
    }

    fn bounds(&self, value: &Flat, _: Type) -> Interval {
        match value {
            Flat::Nothing => Interval::EMPTY,
            Flat::Constant(value) => Interval::point(value.clone()),
            Flat::Anything => Interval::ALL,
        }
    }
}

impl ShowValue for Constants {
    fn show(&self, value: &Flat) -> String {
        match value {
            Flat::Nothing => "⊥".to_owned(),
            Flat::Constant(value) => value.to_string(),
            Flat::Anything => "⊤".to_owned(),
        }
    }

    fn fact(&self, name: &str, value: &Flat) -> String {
        format!("{name} = {}", self.show(value))
    }
}
