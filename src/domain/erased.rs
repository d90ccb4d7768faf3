//! Hides a domain's element type, so that domains are chosen and combined at run time.

use std::any::Any;
use std::rc::Rc;

use super::{Declared, Fact, Operation, Show, StateDomain, Tree};
use crate::cfg::{Atom, Expr};
use crate::domain::value_domain::AbstractValue;
use crate::math::{Constraint, Formula, Interval, Var};
use crate::solver::Lattice;

/// An element of some lattice, shared. Only the lattice that made it can read it.
#[derive(Clone)]
pub struct State(Rc<dyn Any>);

pub type Domain = Rc<dyn Show<Element = State>>;

pub fn erase(domain: impl Show + 'static) -> Domain {
    Rc::new(Erased(domain))
}

impl State {
    pub fn new<T: 'static>(element: T) -> State {
        State(Rc::new(element))
    }

    pub fn get<T: 'static>(&self) -> &T {
        self.0.downcast_ref().expect("a state is only given to the lattice that made it")
    }

    /// Whether both are one allocation, and so surely equal.
    pub fn is(&self, other: &State) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

pub struct Erased<L>(pub L);

impl<L: Lattice> Lattice for Erased<L> {
    type Element = State;

    fn bottom(&self) -> State {
        State::new(self.0.bottom())
    }

    fn top(&self) -> State {
        State::new(self.0.top())
    }

    fn leq(&self, a: &State, b: &State) -> bool {
        a.is(b) || self.0.leq(a.get(), b.get())
    }

    fn join(&self, a: &State, b: &State) -> State {
        if a.is(b) || self.is_bottom(b) {
            a.clone()
        } else if self.is_bottom(a) {
            b.clone()
        } else {
            State::new(self.0.join(a.get(), b.get()))
        }
    }

    fn meet(&self, a: &State, b: &State) -> State {
        if a.is(b) { a.clone() } else { State::new(self.0.meet(a.get(), b.get())) }
    }

    fn widen(&self, old: &State, new: &State) -> State {
        State::new(self.0.widen(old.get(), new.get()))
    }

    fn narrow(&self, old: &State, new: &State) -> State {
        State::new(self.0.narrow(old.get(), new.get()))
    }

    fn is_bottom(&self, a: &State) -> bool {
        self.0.is_bottom(a.get())
    }

    fn equal(&self, a: &State, b: &State) -> bool {
        a.is(b) || self.0.equal(a.get(), b.get())
    }
}

// A method left out here would silently take its default, and not the domain's own.
#[deny(clippy::missing_trait_methods)]
impl<D: StateDomain> StateDomain for Erased<D> {
    fn is_empty(&self, state: &State) -> bool {
        self.0.is_empty(state.get())
    }

    fn assign(&self, state: &State, var: Var, value: &Expr) -> State {
        State::new(self.0.assign(state.get(), var, value))
    }

    fn assign_backward(&self, before: &State, var: Var, value: &Expr, after: &State) -> State {
        State::new(self.0.assign_backward(before.get(), var, value, after.get()))
    }

    fn guard(&self, state: &State, atom: &Atom) -> State {
        State::new(self.0.guard(state.get(), atom))
    }

    fn forget(&self, state: &State, dropped: &dyn Fn(Var) -> bool) -> State {
        State::new(self.0.forget(state.get(), dropped))
    }

    fn rename(&self, state: &State, pairs: &[(Var, Var)]) -> State {
        State::new(self.0.rename(state.get(), pairs))
    }

    fn declare(&self, state: &State, var: &Declared) -> State {
        State::new(self.0.declare(state.get(), var))
    }

    fn tracks_initialization(&self) -> bool {
        self.0.tracks_initialization()
    }

    fn constraints(&self, state: &State) -> Vec<Constraint> {
        self.0.constraints(state.get())
    }

    fn constrain(&self, state: &State, constraints: &[Constraint]) -> State {
        State::new(self.0.constrain(state.get(), constraints))
    }

    fn bounds(&self, state: &State, var: Var) -> Interval {
        self.0.bounds(state.get(), var)
    }

    fn formula(&self, state: &State) -> Formula {
        self.0.formula(state.get())
    }
}

#[deny(clippy::missing_trait_methods)]
impl<D: Show> Show for Erased<D> {
    fn facts(&self, state: &State, scope: &[Var]) -> Vec<Fact> {
        self.0.facts(state.get(), scope)
    }

    fn value(&self, state: &State, var: Var) -> String {
        self.0.value(state.get(), var)
    }

    fn explain(&self, state: &State, operation: Operation<'_, State>) -> Option<Tree> {
        self.0.explain(state.get(), operation.map(State::get))
    }

    fn read(&self, var: Var, text: &str) -> Option<State> {
        self.0.read(var, text).map(State::new)
    }

    fn abstract_values(&self, state: &State, var: Var) -> Vec<AbstractValue> {
        self.0.abstract_values(state.get(), var)
    }
}
