//! From values to states: γ(X) = { ρ | ρ(v) ∈ γ(X(v)) for each v }, ordered variable by variable.

mod constraints;
mod transfer;

use std::rc::Rc;

use super::ShowValue;
use super::store::Store;
use super::{AnyDomain, Value};
use crate::domain::{Domain, Setup, erase, value_domain};
use crate::math::{Interval, Type, Var};
use crate::solver::Lattice;

/// The work of reading a variable's value from a store, or of writing it.
const ACCESS_WORK: usize = 4;

pub fn lift(domain: impl ShowValue<Element: PartialEq>, setup: &Rc<Setup>) -> Domain {
    let domain = value_domain::erase(domain, setup);
    erase(Lifted { top: domain.top(), domain, setup: setup.clone() })
}

struct Lifted {
    domain: Rc<AnyDomain>,
    setup: Rc<Setup>,
    top: Value,
}

/// None is ⊥. A store leaves out the variables at ⊤.
type Values = Option<Store<Value>>;

impl Lifted {
    fn read(&self, state: &Values, var: Var) -> Value {
        self.setup.meter.charge(ACCESS_WORK);
        state.as_ref().map_or_else(|| self.domain.bottom(), |store| store.get(var).unwrap_or(&self.top).clone())
    }

    fn write(&self, state: Values, var: Var, value: Value) -> Values {
        let is_void = self.is_void(&value);
        let mut store = state?;
        self.setup.meter.charge(ACCESS_WORK);
        store.set(var, Some(value).filter(|value| *value != self.top));
        if is_void { self.collapsed(store) } else { Some(store) }
    }

    /// Whether no run can hold this value in a variable.
    fn is_void(&self, value: &Value) -> bool {
        self.domain.leq(value, &self.domain.failure())
    }

    fn may_be_unassigned(&self, value: &Value) -> bool {
        self.domain.unassigned().is_some_and(|unassigned| self.domain.leq(&unassigned, value))
    }

    /// The state for a store in which some variable is void.
    fn collapsed(&self, store: Store<Value>) -> Values {
        let is_void = |var| store.get(var).is_some_and(|value| self.is_void(value));
        if self.domain.is_strict() || self.variables().all(is_void) { None } else { Some(store) }
    }

    fn variables(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.setup.variables.len() as u32).map(Var)
    }

    fn pointwise(&self, a: &Store<Value>, b: &Store<Value>, combine: &dyn Fn(Var, &Value, &Value) -> Value) -> Values {
        let mut has_void = false;
        let store = a.merge(b, |var, a, b| {
            let value = combine(var, a.unwrap_or(&self.top), b.unwrap_or(&self.top));
            has_void |= self.is_void(&value);
            Some(value).filter(|value| *value != self.top)
        });
        if has_void { self.collapsed(store) } else { Some(store) }
    }
}

impl Lattice for Lifted {
    type Element = Values;

    fn bottom(&self) -> Values {
        None
    }

    fn top(&self) -> Values {
        Some(Store::new(self.setup.variables.len()))
    }

    fn leq(&self, a: &Values, b: &Values) -> bool {
        let (Some(a), Some(b)) = (a, b) else { return a.is_none() };
        a.all(b, |a, b| self.domain.leq(a.unwrap_or(&self.top), b.unwrap_or(&self.top)))
    }

    fn join(&self, a: &Values, b: &Values) -> Values {
        let (Some(left), Some(right)) = (a, b) else { return a.clone().or_else(|| b.clone()) };
        self.pointwise(left, right, &|_, a, b| self.domain.join(a, b))
    }

    fn meet(&self, a: &Values, b: &Values) -> Values {
        self.pointwise(a.as_ref()?, b.as_ref()?, &|_, a, b| self.domain.meet(a, b))
    }

    fn widen(&self, old: &Values, new: &Values) -> Values {
        let (Some(left), Some(right)) = (old, new) else { return self.join(old, new) };
        self.pointwise(left, right, &|var, old, new| match self.setup.ty(var) {
            // A threshold may be a fraction.
            Type::Int => self.domain.restrict(&self.domain.widen(old, new), &Interval::ALL, Type::Int),
            Type::Real => self.domain.widen(old, new),
        })
    }

    fn narrow(&self, old: &Values, new: &Values) -> Values {
        self.pointwise(old.as_ref()?, new.as_ref()?, &|_, old, new| self.domain.narrow(old, new))
    }

    fn is_bottom(&self, a: &Values) -> bool {
        a.is_none()
    }

    fn equal(&self, a: &Values, b: &Values) -> bool {
        let (Some(left), Some(right)) = (a, b) else { return a.is_none() && b.is_none() };
        left.all(right, |a, b| {
            self.setup.meter.charge(1);
            a == b
        })
    }
}
