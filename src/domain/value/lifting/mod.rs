//! From values to states: γ(X) = { ρ | ρ(v) ∈ γ(X(v)) for each v }, ordered variable by variable.

mod constraints;
mod transfer;

use std::rc::Rc;

use super::ValueDomain;
use super::store::Store;
use crate::domain::{Domain, Setup, erase};
use crate::lattice::Lattice;
use crate::math::{Interval, Type, Var};

/// The work of one lattice operation on values.
const VALUE_COST: usize = 4;

pub fn lift(domain: impl ValueDomain, setup: &Rc<Setup>) -> Domain {
    erase(Lifted { top: domain.top(), domain, setup: setup.clone() })
}

struct Lifted<D: ValueDomain> {
    domain: D,
    setup: Rc<Setup>,
    top: D::Element,
}

/// None is ⊥. A store leaves out the variables at ⊤.
type Values<D> = Option<Store<<D as Lattice>::Element>>;

impl<D: ValueDomain> Lifted<D> {
    fn read(&self, state: &Values<D>, var: Var) -> D::Element {
        state.as_ref().map_or_else(|| self.domain.bottom(), |store| store.get(var).unwrap_or(&self.top).clone())
    }

    fn write(&self, state: Values<D>, var: Var, value: D::Element) -> Values<D> {
        let is_void = self.is_void(&value);
        let mut store = state?;
        self.setup.meter.charge(2 * VALUE_COST);
        store.set(var, Some(value).filter(|value| *value != self.top));
        if is_void { self.collapsed(store) } else { Some(store) }
    }

    /// Whether no run can hold this value in a variable.
    fn is_void(&self, value: &D::Element) -> bool {
        self.domain.leq(value, &self.domain.failure())
    }

    fn may_be_unassigned(&self, value: &D::Element) -> bool {
        self.domain.unassigned().is_some_and(|unassigned| self.domain.leq(&unassigned, value))
    }

    /// The state for a store in which some variable is void.
    fn collapsed(&self, store: Store<D::Element>) -> Values<D> {
        let is_least = || {
            self.setup.meter.charge(self.setup.variables.len());
            self.variables().all(|var| store.get(var).is_some_and(|value| self.is_void(value)))
        };
        (!self.domain.is_strict() && !is_least()).then_some(store)
    }

    fn variables(&self) -> impl Iterator<Item = Var> + use<D> {
        (0..self.setup.variables.len() as u32).map(Var)
    }

    fn pointwise(
        &self,
        a: &Store<D::Element>,
        b: &Store<D::Element>,
        combine: impl Fn(Var, &D::Element, &D::Element) -> D::Element,
    ) -> Values<D> {
        let mut has_void = false;
        let store = a.merge(b, |var, a, b| {
            self.setup.meter.charge(VALUE_COST);
            let value = combine(var, a.unwrap_or(&self.top), b.unwrap_or(&self.top));
            has_void |= self.is_void(&value);
            Some(value).filter(|value| *value != self.top)
        });
        if has_void { self.collapsed(store) } else { Some(store) }
    }
}

impl<D: ValueDomain> Lattice for Lifted<D> {
    type Element = Values<D>;

    fn bottom(&self) -> Values<D> {
        None
    }

    fn top(&self) -> Values<D> {
        Some(Store::new(self.setup.variables.len()))
    }

    fn leq(&self, a: &Values<D>, b: &Values<D>) -> bool {
        let (Some(a), Some(b)) = (a, b) else { return a.is_none() };
        a.all(b, |a, b| {
            self.setup.meter.charge(VALUE_COST);
            b.is_none_or(|b| self.domain.leq(a.unwrap_or(&self.top), b))
        })
    }

    fn join(&self, a: &Values<D>, b: &Values<D>) -> Values<D> {
        let (Some(left), Some(right)) = (a, b) else { return a.clone().or_else(|| b.clone()) };
        self.pointwise(left, right, |_, a, b| self.domain.join(a, b))
    }

    fn meet(&self, a: &Values<D>, b: &Values<D>) -> Values<D> {
        self.pointwise(a.as_ref()?, b.as_ref()?, |_, a, b| self.domain.meet(a, b))
    }

    fn widen(&self, old: &Values<D>, new: &Values<D>) -> Values<D> {
        let (Some(left), Some(right)) = (old, new) else { return self.join(old, new) };
        self.pointwise(left, right, |var, old, new| match self.setup.ty(var) {
            // A threshold may be a fraction.
            Type::Int => self.domain.restrict(&self.domain.widen(old, new), &Interval::ALL, Type::Int),
            Type::Real => self.domain.widen(old, new),
        })
    }

    fn narrow(&self, old: &Values<D>, new: &Values<D>) -> Values<D> {
        self.pointwise(old.as_ref()?, new.as_ref()?, |_, old, new| self.domain.narrow(old, new))
    }

    fn is_bottom(&self, a: &Values<D>) -> bool {
        a.is_none()
    }

    fn equal(&self, a: &Values<D>, b: &Values<D>) -> bool {
        let (Some(left), Some(right)) = (a, b) else { return a.is_none() && b.is_none() };
        left.all(right, |a, b| {
            self.setup.meter.charge(1);
            a == b
        })
    }
}
