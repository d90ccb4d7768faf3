//! Smashing and expansion (Blanchet et al., 2002): one summary for all the cells of an array, or a variable for each.
//!
//! A state is one of the numeric domain. It holds a memory if, whichever cell each summary is taken to be, the
//! values lie in it (Gopan et al., 2004).

use std::rc::Rc;

use super::layout::{Kept, Layout};
use super::{ArrayDomain, Part, Update};
use crate::cfg::{Access, Atom, Expr};
use crate::domain::{Declared, Domain, Setup, State, StateDomain};
use crate::math::{Comparison, Constraint, Formula, Interval, Rational, Var};
use crate::solver::Lattice;

pub struct Cells {
    pub numeric: Domain,
    pub layout: Layout,
    pub setup: Rc<Setup>,
}

impl Cells {
    pub fn join_all(&self, states: impl IntoIterator<Item = State>) -> State {
        states.into_iter().fold(self.bottom(), |all, state| self.join(&all, &state))
    }

    pub fn compare(&self, state: &State, left: Expr, comparison: Comparison, right: Expr) -> State {
        self.numeric.guard(state, &Atom::Compare(left, comparison, right))
    }

    /// With nothing but the program's own variables.
    pub fn scalars(&self, state: &State) -> State {
        self.numeric.forget(state, &|var| self.layout.is_new(var))
    }

    /// Each cell that the index may name, with the states in which it does.
    fn candidates(&self, state: &State, array: Var, cells: &[Var], index: &Expr) -> Vec<(Var, State)> {
        let bounds = index.bounds(&|var| self.numeric.bounds(state, var));
        let mut position = self.layout.arrays[&array].0.first.clone();
        let mut found = Vec::new();
        for &cell in cells {
            if bounds.contains(&position) {
                let named = self.compare(state, index.clone(), Comparison::Eq, Expr::constant(position.clone()));
                if !self.is_empty(&named) {
                    found.push((cell, named));
                }
            }
            position = position + Rational::ONE;
        }
        found
    }

    /// Gives the target all the constraints of the summary. `target := summary` would say that every cell equals it.
    fn expand(&self, state: &State, summary: Var, target: Var) -> State {
        let state = self.numeric.forget(state, &|var| var == target);
        #[cfg(test)]
        if super::faults::is_planted(super::faults::Fault::LoadByAssignment) {
            return self.numeric.assign(&state, target, &self.setup.expr(summary));
        }
        self.meet(&state, &self.numeric.rename(&state, &[(summary, target)]))
    }

    fn update_weakly(&self, state: &State, summary: Var, value: &Expr) -> State {
        let updated = self.numeric.assign(state, summary, value);
        #[cfg(test)]
        if super::faults::is_planted(super::faults::Fault::StrongUpdate) {
            return updated;
        }
        self.join(state, &updated)
    }
}

impl ArrayDomain for Cells {
    fn create(&self, state: &State, array: Var, listed: &[Expr], rest: Option<&Expr>) -> State {
        let (declared, kept) = &self.layout.arrays[&array];
        let cell = &self.setup.variables[array.index()];
        let any = Expr::choice(&cell.range, cell.ty);
        let rest = rest.unwrap_or(&any);
        match kept {
            Kept::Cells(cells) => {
                let mut state = state.clone();
                for (offset, &cell) in cells.iter().enumerate() {
                    state = self.numeric.assign(&state, cell, listed.get(offset).unwrap_or(rest));
                }
                state
            }
            Kept::Summary(cell) | Kept::Symbolic(cell) => {
                let is_full = declared.size() == Some(Rational::from(listed.len() as i64));
                let values = listed.iter().chain((!is_full).then_some(rest));
                self.join_all(values.map(|value| self.numeric.assign(state, *cell, value)))
            }
        }
    }

    fn load(&self, state: &State, target: Var, array: Var, index: &Expr) -> State {
        match self.layout.kept(array) {
            Kept::Summary(summary) | Kept::Symbolic(summary) => self.expand(state, *summary, target),
            Kept::Cells(cells) => {
                let read = |(cell, named)| self.numeric.assign(&named, target, &self.setup.expr(cell));
                self.join_all(self.candidates(state, array, cells, index).into_iter().map(read))
            }
        }
    }

    fn store(&self, state: &State, array: Var, index: &Expr, value: &Expr) -> State {
        match self.layout.kept(array) {
            Kept::Summary(summary) | Kept::Symbolic(summary) => self.update_weakly(state, *summary, value),
            Kept::Cells(cells) => {
                let write = |(cell, named)| self.numeric.assign(&named, cell, value);
                self.join_all(self.candidates(state, array, cells, index).into_iter().map(write))
            }
        }
    }

    fn access_backward(&self, before: &State, array: Var, access: &Access, after: &State) -> Option<State> {
        let Kept::Cells(cells) = self.layout.kept(array) else { return None };
        let (Access::Load { index, .. } | Access::Store { index, .. }) = access else { return None };
        let through = |(cell, named): (Var, State)| match access {
            Access::Store { value, .. } => self.numeric.assign_backward(&named, cell, value, after),
            _ => self.numeric.assign_backward(&named, access.targets()[0], &self.setup.expr(cell), after),
        };
        Some(self.join_all(self.candidates(before, array, cells, index).into_iter().map(through)))
    }

    fn update(&self, state: &State, array: Var, index: &Expr) -> Update {
        match self.layout.kept(array) {
            Kept::Cells(cells) if self.candidates(state, array, cells, index).len() > 1 => Update::WeakOnCells,
            Kept::Cells(_) => Update::StrongOnCell,
            _ => Update::WeakOnSummary,
        }
    }

    fn strip(&self, state: &State, array: Var) -> Vec<Part> {
        self.parts(state, array)
    }

    fn indexed_formula(&self, state: &State) -> Option<Formula> {
        self.indexed(state)
    }

    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn formula_on_cells(&self, state: &State) -> Formula {
        self.numeric.formula(state)
    }

    #[cfg(test)]
    fn holds(&self, state: &State, concrete: &super::membership::Concrete) -> bool {
        self.holds_at(state, concrete, None)
    }
}

impl Lattice for Cells {
    type Element = State;

    fn bottom(&self) -> State {
        self.numeric.bottom()
    }

    fn top(&self) -> State {
        self.numeric.top()
    }

    fn leq(&self, a: &State, b: &State) -> bool {
        self.numeric.leq(a, b)
    }

    fn join(&self, a: &State, b: &State) -> State {
        self.numeric.join(a, b)
    }

    fn meet(&self, a: &State, b: &State) -> State {
        self.numeric.meet(a, b)
    }

    fn widen(&self, old: &State, new: &State) -> State {
        self.numeric.widen(old, new)
    }

    fn narrow(&self, old: &State, new: &State) -> State {
        self.numeric.narrow(old, new)
    }

    fn is_bottom(&self, a: &State) -> bool {
        self.numeric.is_bottom(a)
    }

    fn equal(&self, a: &State, b: &State) -> bool {
        self.numeric.equal(a, b)
    }
}

impl StateDomain for Cells {
    fn is_empty(&self, state: &State) -> bool {
        self.numeric.is_empty(state)
    }

    fn assign(&self, state: &State, var: Var, value: &Expr) -> State {
        self.numeric.assign(state, var, value)
    }

    fn assign_backward(&self, before: &State, var: Var, value: &Expr, after: &State) -> State {
        self.numeric.assign_backward(before, var, value, after)
    }

    fn guard(&self, state: &State, atom: &Atom) -> State {
        self.numeric.guard(state, atom)
    }

    fn forget(&self, state: &State, dropped: &dyn Fn(Var) -> bool) -> State {
        self.numeric.forget(state, &|var| Some(var) != self.layout.index && dropped(self.layout.owner(var)))
    }

    fn rename(&self, state: &State, pairs: &[(Var, Var)]) -> State {
        self.numeric.rename(state, pairs)
    }

    fn declare(&self, state: &State, declared: &Declared) -> State {
        if self.layout.arrays.contains_key(&declared.var) {
            return self.forget(state, &|var| var == declared.var);
        }
        self.numeric.declare(state, declared)
    }

    fn tracks_initialization(&self) -> bool {
        self.numeric.tracks_initialization()
    }

    fn constraints(&self, state: &State) -> Vec<Constraint> {
        self.numeric.constraints(&self.scalars(state))
    }

    fn constrain(&self, state: &State, constraints: &[Constraint]) -> State {
        self.numeric.constrain(state, constraints)
    }

    fn bounds(&self, state: &State, var: Var) -> Interval {
        self.numeric.bounds(state, var)
    }

    fn formula(&self, state: &State) -> Formula {
        self.numeric.formula(&self.scalars(state))
    }
}
