//! Relational domains. Each supplies a [`shape::Shape`]; this layer keeps a state as independent blocks of shapes, and
//! turns expressions into linear constraints.

mod blocks;
mod disjoint_sets;
mod enclosure;
mod grid;
mod linearize;
mod octagon;
mod order;
mod polyhedron;
mod shape;
#[cfg(test)]
mod tests;
mod transfer;
mod weaken;

use std::marker::PhantomData;
use std::rc::Rc;

use blocks::Blocks;
pub use polyhedron::generators;
use shape::{Attempt, Shape};

use super::{Domain, Fact, Setup, Show, StateDomain, erase, notation};
use crate::cfg::{Atom, Expr};
use crate::math::{Constraint, Interval, Linear, Var};
use crate::solver::Lattice;

pub fn zones(setup: &Rc<Setup>) -> Domain {
    Relational::<octagon::Zone>::build(setup)
}

pub fn octagons(setup: &Rc<Setup>) -> Domain {
    Relational::<octagon::Octagon>::build(setup)
}

pub fn polyhedra(setup: &Rc<Setup>) -> Domain {
    Relational::<polyhedron::Polyhedron>::build(setup)
}

pub fn equalities(setup: &Rc<Setup>) -> Domain {
    Relational::<grid::AffineSpace>::build(setup)
}

pub fn grids(setup: &Rc<Setup>) -> Domain {
    Relational::<grid::Grid>::build(setup)
}

struct Relational<S> {
    setup: Rc<Setup>,
    shape: PhantomData<S>,
}

#[derive(Clone)]
struct Element<S> {
    /// None for ⊥.
    blocks: Option<Blocks<S>>,
    /// What the widening that made this state hands on to the next one. For matrices it is the result before closure,
    /// which could undo a widening for ever; for other shapes, the state that the widenings began with.
    memory: Option<Blocks<S>>,
}

impl<S> From<Option<Blocks<S>>> for Element<S> {
    fn from(blocks: Option<Blocks<S>>) -> Element<S> {
        Element { blocks, memory: None }
    }
}

impl<S: Shape> Relational<S> {
    fn build(setup: &Rc<Setup>) -> Domain {
        erase(Self { setup: setup.clone(), shape: PhantomData })
    }

    fn change(&self, state: &Element<S>, change: impl FnOnce(&mut Blocks<S>) -> Attempt<()>) -> Element<S> {
        let Some(blocks) = &state.blocks else { return self.bottom() };
        let mut blocks = blocks.within_block_limit(&self.setup).into_owned();
        self.setup.meter.charge(5 + blocks.list.len() / 2);
        match change(&mut blocks) {
            Ok(()) => Some(blocks).into(),
            Err(_) => self.bottom(),
        }
    }
}

impl<S: Shape> Lattice for Relational<S> {
    type Element = Element<S>;

    fn bottom(&self) -> Element<S> {
        None.into()
    }

    fn top(&self) -> Element<S> {
        Some(Blocks::top()).into()
    }

    fn is_bottom(&self, a: &Element<S>) -> bool {
        a.blocks.is_none()
    }

    fn leq(&self, a: &Element<S>, b: &Element<S>) -> bool {
        match (&a.blocks, &b.blocks) {
            (Some(a), Some(b)) => a.leq(b, &self.setup),
            (a, _) => a.is_none(),
        }
    }

    fn equal(&self, a: &Element<S>, b: &Element<S>) -> bool {
        match (&a.blocks, &b.blocks) {
            (Some(a), Some(b)) => a.equals(b),
            (a, b) => a.is_none() && b.is_none(),
        }
    }

    fn join(&self, a: &Element<S>, b: &Element<S>) -> Element<S> {
        let setup = &*self.setup;
        match (&a.blocks, &b.blocks) {
            (Some(a), Some(b)) => Some(a.within_block_limit(setup).join(&b.within_block_limit(setup), setup)).into(),
            (a, b) => a.as_ref().or(b.as_ref()).cloned().into(),
        }
    }

    fn meet(&self, a: &Element<S>, b: &Element<S>) -> Element<S> {
        let (Some(a), Some(b)) = (&a.blocks, &b.blocks) else { return self.bottom() };
        let setup = &*self.setup;
        a.within_block_limit(setup).meet(&b.within_block_limit(setup), setup).ok().into()
    }

    fn widen(&self, old: &Element<S>, new: &Element<S>) -> Element<S> {
        let (Some(blocks), Some(new), setup) = (&old.blocks, &new.blocks, &*self.setup) else {
            return self.join(old, new);
        };
        let mut memory = old.memory.as_ref().unwrap_or(blocks).clone();
        let start = if S::WIDENS_UNCLOSED { &memory } else { blocks };
        let (mut widened, unstable) = start.widen(new, setup);
        let mut limits = if S::INEQUALITIES { new.limits(&unstable, setup) } else { Vec::new() };
        if S::WIDENS_UNCLOSED {
            memory = widened.clone();
            widened = memory.closed(&unstable, setup).unwrap_or(widened);
        } else if S::INEQUALITIES && !setup.conditions.is_empty() {
            limits.extend(Blocks::octagon_sides(&[&memory], &Vec::from_iter(unstable), setup));
        }
        widened.restore(&limits, new, setup);
        Element { blocks: Some(widened), memory: Some(memory) }
    }

    fn narrow(&self, old: &Element<S>, new: &Element<S>) -> Element<S> {
        let (Some(old), Some(new)) = (&old.blocks, &new.blocks) else { return self.bottom() };
        Some(old.narrow(new, &self.setup)).into()
    }
}

impl<S: Shape> StateDomain for Relational<S> {
    fn assign(&self, state: &Element<S>, var: Var, value: &Expr) -> Element<S> {
        self.change(state, |blocks| blocks.assign(var, value, &self.setup))
    }

    fn assign_backward(&self, before: &Element<S>, var: Var, value: &Expr, after: &Element<S>) -> Element<S> {
        let Some(after) = &after.blocks else { return self.bottom() };
        self.change(before, |blocks| blocks.assign_backward(var, value, after, &self.setup))
    }

    fn guard(&self, state: &Element<S>, atom: &Atom) -> Element<S> {
        self.change(state, |blocks| blocks.guard(atom, &self.setup))
    }

    fn forget(&self, state: &Element<S>, dropped: &dyn Fn(Var) -> bool) -> Element<S> {
        self.change(state, |blocks| {
            blocks.forget(dropped, &self.setup);
            Ok(())
        })
    }

    fn rename(&self, state: &Element<S>, pairs: &[(Var, Var)]) -> Element<S> {
        self.change(state, |blocks| {
            blocks.rename(pairs, &self.setup);
            Ok(())
        })
    }

    fn constraints(&self, state: &Element<S>) -> Vec<Constraint> {
        match &state.blocks {
            Some(blocks) => blocks.constraints(&self.setup),
            None => vec![Constraint::contradiction()],
        }
    }

    fn constrain(&self, state: &Element<S>, constraints: &[Constraint]) -> Element<S> {
        self.change(state, |blocks| blocks.assume_all(constraints, &self.setup))
    }

    fn bounds(&self, state: &Element<S>, var: Var) -> Interval {
        let range = |blocks: &Blocks<S>| blocks.range(&Linear::var(var), &self.setup).hull;
        state.blocks.as_ref().map_or(Interval::EMPTY, range).of_type(self.setup.ty(var))
    }
}

impl<S: Shape> Show for Relational<S> {
    fn facts(&self, state: &Element<S>, _scope: &[Var]) -> Vec<Fact> {
        notation::facts(&self.constraints(state), &self.setup.variables)
    }
}
