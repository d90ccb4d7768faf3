//! The contents of arrays, as functors over any numeric domain.
//!
//! Cells are described by further variables of the numeric domain, which [`Layout`] makes. Only
//! `formula_on_cells` shows them: `constraints` and `formula` speak of the program's scalars alone, and forgetting an
//! array's own variable forgets its contents.

mod cells;
#[cfg(test)]
pub mod faults;
mod formula;
mod layout;
#[cfg(test)]
pub mod membership;
mod segments;
#[cfg(test)]
mod tests;
mod text;

use std::rc::Rc;

pub use formula::indexed_variables;
pub use layout::{Layout, Position};

use super::{Domain, Erased, Setup, Show, State};
use crate::cfg::{Access, Cfg, Expr};
use crate::math::{Formula, Var};

/// What a domain does with arrays. An index lies within the bounds, and no expression makes a choice.
pub trait ArrayDomain: Show {
    /// The first cells get the `listed` values, and the others `rest`, or any value.
    fn create(&self, state: &Self::Element, array: Var, listed: &[Expr], rest: Option<&Expr>) -> Self::Element;

    /// The states after `target := array[index]`. The index does not read the target.
    fn load(&self, state: &Self::Element, target: Var, array: Var, index: &Expr) -> Self::Element;

    /// The states after `array[index] := value`.
    fn store(&self, state: &Self::Element, array: Var, index: &Expr, value: &Expr) -> Self::Element;

    /// The states of `before` from which a load or a store leads into `after`. None unless the array's cells are
    /// variables, for which an access is an assignment.
    fn access_backward(
        &self,
        _: &Self::Element,
        _array: Var,
        _: &Access,
        _after: &Self::Element,
    ) -> Option<Self::Element> {
        None
    }

    /// How a store at this index treats what was known of the cell.
    fn update(&self, state: &Self::Element, array: Var, index: &Expr) -> Update;

    /// The array from its first cell to its last.
    fn strip(&self, state: &Self::Element, array: Var) -> Vec<Part>;

    /// What holds for every index, over [`indexed_variables`]. None if the state says more than such a formula can.
    fn indexed_formula(&self, state: &Self::Element) -> Option<Formula>;

    fn layout(&self) -> &Layout;

    /// The whole state, over the layout's variables. It holds whichever cells those stand for: see [`Position`].
    fn formula_on_cells(&self, state: &Self::Element) -> Formula;

    #[cfg(test)]
    fn holds(&self, state: &Self::Element, concrete: &membership::Concrete) -> bool;
}

/// A strong update replaces the old value, and a weak one joins the new value to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Update {
    StrongOnCell,
    StrongOnSegment,
    WeakOnSummary,
    WeakOnCells,
    WeakOnSegments,
    /// Through a parameter that may be several arrays.
    WeakOnArrays,
}

/// The cells from one index up to another, which is left out, and what holds of each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub from: String,
    pub to: String,
    /// Empty if nothing is known.
    pub text: String,
}

/// One domain in its two roles.
pub type Lifted = (Domain, Rc<dyn ArrayDomain<Element = State>>);

/// `numeric`, with arrays. Its setup has the variables of the layout.
pub fn lift(numeric: Domain, layout: Layout, cfg: &Cfg, setup: &Rc<Setup>) -> Lifted {
    for notice in &layout.notices {
        setup.meter.notice(notice.clone());
    }
    let index = layout.index;
    let cells = cells::Cells { numeric, layout, setup: setup.clone() };
    match index {
        Some(index) => {
            let domain = Rc::new(Erased(segments::Segments::new(cells, index, cfg)));
            (domain.clone(), domain)
        }
        None => {
            let domain = Rc::new(cells);
            (domain.clone(), domain)
        }
    }
}

impl<D: ArrayDomain> ArrayDomain for Erased<D> {
    fn create(&self, state: &State, array: Var, listed: &[Expr], rest: Option<&Expr>) -> State {
        State::new(self.0.create(state.get(), array, listed, rest))
    }

    fn load(&self, state: &State, target: Var, array: Var, index: &Expr) -> State {
        State::new(self.0.load(state.get(), target, array, index))
    }

    fn store(&self, state: &State, array: Var, index: &Expr, value: &Expr) -> State {
        State::new(self.0.store(state.get(), array, index, value))
    }

    fn update(&self, state: &State, array: Var, index: &Expr) -> Update {
        self.0.update(state.get(), array, index)
    }

    fn strip(&self, state: &State, array: Var) -> Vec<Part> {
        self.0.strip(state.get(), array)
    }

    fn indexed_formula(&self, state: &State) -> Option<Formula> {
        self.0.indexed_formula(state.get())
    }

    fn layout(&self) -> &Layout {
        self.0.layout()
    }

    fn formula_on_cells(&self, state: &State) -> Formula {
        self.0.formula_on_cells(state.get())
    }

    #[cfg(test)]
    fn holds(&self, state: &State, concrete: &membership::Concrete) -> bool {
        self.0.holds(state.get(), concrete)
    }
}
