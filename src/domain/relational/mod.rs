//! Relational domains. Each supplies a [`shape::Shape`]; this layer keeps a state as independent blocks of shapes, and
//! turns expressions into linear constraints.

mod any_shape;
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

use std::rc::Rc;

use any_shape::Kind;
use blocks::Blocks;
use shape::Attempt;

use super::{Domain, Fact, Setup, Show, StateDomain, erase, notation};
use crate::cfg::{Atom, Expr};
use crate::math::{Constraint, Interval, Linear, Var};
use crate::solver::Lattice;

pub fn zones(setup: &Rc<Setup>) -> Domain {
    Relational::build(Kind::of::<octagon::Zone>(), setup)
}

pub fn octagons(setup: &Rc<Setup>) -> Domain {
    Relational::build(Kind::of::<octagon::Octagon>(), setup)
}

pub fn polyhedra(setup: &Rc<Setup>) -> Domain {
    Relational::build(Kind::of::<polyhedron::Polyhedron>(), setup)
}

pub fn equalities(setup: &Rc<Setup>) -> Domain {
    Relational::build(Kind::of::<grid::AffineSpace>(), setup)
}

pub fn grids(setup: &Rc<Setup>) -> Domain {
    Relational::build(Kind::of::<grid::Grid>(), setup)
}

struct Relational {
    setup: Rc<Setup>,
    kind: &'static Kind,
}

#[derive(Clone)]
struct Element {
    /// None for ⊥.
    blocks: Option<Blocks>,
    /// What the widening that made this state hands on to the next one. For matrices it is the result before closure,
    /// which could undo a widening for ever; for other shapes, the state that the widenings began with.
    memory: Option<Blocks>,
}

impl From<Option<Blocks>> for Element {
    fn from(blocks: Option<Blocks>) -> Element {
        Element { blocks, memory: None }
    }
}

impl Relational {
    fn build(kind: &'static Kind, setup: &Rc<Setup>) -> Domain {
        erase(Relational { setup: setup.clone(), kind })
    }

    fn change(&self, state: &Element, change: impl FnOnce(&mut Blocks) -> Attempt<()>) -> Element {
        let changed = state.blocks.clone().and_then(|mut blocks| {
            self.setup.meter.charge(5 + blocks.list.len() / 2);
            change(&mut blocks).ok().map(|()| blocks)
        });
        changed.into()
    }
}

impl Lattice for Relational {
    type Element = Element;

    fn bottom(&self) -> Element {
        None.into()
    }

    fn top(&self) -> Element {
        Some(Blocks::top(self.kind)).into()
    }

    fn is_bottom(&self, a: &Element) -> bool {
        a.blocks.is_none()
    }

    fn leq(&self, a: &Element, b: &Element) -> bool {
        a.blocks.as_ref().is_none_or(|a| b.blocks.as_ref().is_some_and(|b| a.leq(b, &self.setup)))
    }

    fn equal(&self, a: &Element, b: &Element) -> bool {
        match (&a.blocks, &b.blocks) {
            (Some(a), Some(b)) => a.equals(b),
            (a, b) => a.is_none() && b.is_none(),
        }
    }

    fn join(&self, a: &Element, b: &Element) -> Element {
        match (&a.blocks, &b.blocks) {
            (Some(a), Some(b)) => Some(a.join(b, &self.setup)).into(),
            (a, b) => a.as_ref().or(b.as_ref()).cloned().into(),
        }
    }

    fn meet(&self, a: &Element, b: &Element) -> Element {
        a.blocks.as_ref().zip(b.blocks.as_ref()).and_then(|(a, b)| a.meet(b, &self.setup).ok()).into()
    }

    fn widen(&self, old: &Element, new: &Element) -> Element {
        let (Some(blocks), Some(new), setup) = (&old.blocks, &new.blocks, &*self.setup) else {
            return self.join(old, new);
        };
        let mut memory = old.memory.as_ref().unwrap_or(blocks).clone();
        let (mut widened, unstable) = if self.kind.widens_unclosed { &memory } else { blocks }.widen(new, setup);
        let mut limits = if self.kind.inequalities { new.limits(&unstable, setup) } else { Vec::new() };
        if self.kind.widens_unclosed {
            memory = widened.clone();
            widened = memory.closed(&unstable, setup).unwrap_or(widened);
        } else if self.kind.inequalities && !setup.conditions.is_empty() {
            limits.extend(Blocks::octagon_sides(&[&memory], &unstable, setup));
        }
        widened.restore(&limits, new, setup);
        Element { blocks: Some(widened), memory: Some(memory) }
    }

    fn narrow(&self, old: &Element, new: &Element) -> Element {
        old.blocks.as_ref().zip(new.blocks.as_ref()).map(|(old, new)| old.narrow(new, &self.setup)).into()
    }
}

impl StateDomain for Relational {
    fn assign(&self, state: &Element, var: Var, value: &Expr) -> Element {
        self.change(state, |blocks| blocks.assign(var, value, &self.setup))
    }

    fn assign_backward(&self, before: &Element, var: Var, value: &Expr, after: &Element) -> Element {
        let Some(after) = &after.blocks else { return self.bottom() };
        self.change(before, |blocks| blocks.assign_backward(var, value, after, &self.setup))
    }

    fn guard(&self, state: &Element, atom: &Atom) -> Element {
        self.change(state, |blocks| blocks.guard(atom, &self.setup))
    }

    fn forget(&self, state: &Element, dropped: &dyn Fn(Var) -> bool) -> Element {
        self.change(state, |blocks| {
            blocks.forget(dropped, &self.setup);
            Ok(())
        })
    }

    fn rename(&self, state: &Element, pairs: &[(Var, Var)]) -> Element {
        self.change(state, |blocks| {
            blocks.rename(pairs, &self.setup);
            Ok(())
        })
    }

    fn constraints(&self, state: &Element) -> Vec<Constraint> {
        state
            .blocks
            .as_ref()
            .map_or_else(|| vec![Constraint::contradiction()], |blocks| blocks.constraints(&self.setup))
    }

    fn constrain(&self, state: &Element, constraints: &[Constraint]) -> Element {
        self.change(state, |blocks| blocks.assume_all(constraints, &self.setup))
    }

    fn bounds(&self, state: &Element, var: Var) -> Interval {
        let range = |blocks: &Blocks| blocks.range(&Linear::var(var), &self.setup).hull;
        state.blocks.as_ref().map_or(Interval::EMPTY, range).of_type(self.setup.ty(var))
    }
}

impl Show for Relational {
    fn facts(&self, state: &Element, _scope: &[Var]) -> Vec<Fact> {
        notation::facts(&self.constraints(state), &self.setup.variables)
    }
}
