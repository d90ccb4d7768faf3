//! Reachability (Cousot & Cousot 1977, §7): γ(false) = ∅ and γ(true) holds every number. It is the most abstract
//! domain that still tells anything: whether control can get to a point.

use std::rc::Rc;

use super::{ShowValue, ValueDomain, lift};
use crate::domain::{Domain, Setup};
use crate::math::{Interval, Type};
use crate::solver::Lattice;

pub fn build(setup: &Rc<Setup>) -> Domain {
    lift(Reachability, setup)
}

struct Reachability;

impl Lattice for Reachability {
    type Element = bool;

    fn bottom(&self) -> bool {
        false
    }

    fn top(&self) -> bool {
        true
    }

    fn leq(&self, a: &bool, b: &bool) -> bool {
        a <= b
    }

    fn join(&self, a: &bool, b: &bool) -> bool {
        a | b
    }

    fn meet(&self, a: &bool, b: &bool) -> bool {
        a & b
    }
}

impl ValueDomain for Reachability {
    fn alpha(&self, range: &Interval, ty: Type) -> bool {
        !range.of_type(ty).is_empty()
    }

    fn bounds(&self, value: &bool, _: Type) -> Interval {
        if *value { Interval::ALL } else { Interval::EMPTY }
    }

    fn elements(&self) -> Option<Vec<bool>> {
        Some(vec![false, true])
    }
}

impl ShowValue for Reachability {
    fn show(&self, value: &bool) -> String {
        if *value { "⊤" } else { "⊥" }.to_owned()
    }
}
