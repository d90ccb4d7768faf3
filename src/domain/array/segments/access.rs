//! Loads and stores. Cuts at e and e + 1 give the cell `a[e]` a segment of its own, where k = e.

use super::{Element, Segment, Segments};
use crate::cfg::Expr;
use crate::domain::array::{ArrayDomain, Layout, Part, Update};
use crate::domain::{State, StateDomain};
use crate::math::{Comparison, Formula, Linear, Rational, Var};
use crate::solver::Lattice;

impl Segments {
    /// Whether the segment is the cell at this index, if its sides tell.
    pub(super) fn holds_index(&self, element: &Element, segment: &Segment, index: &Linear) -> Option<bool> {
        let side = |cut: &Linear| self.evident_side(&element.cuts, &segment.sides, cut);
        match (side(index), side(&index.clone().shift(&Rational::ONE))) {
            (Some(true), Some(false)) => Some(true),
            (Some(false), _) | (_, Some(true)) => Some(false),
            _ => None,
        }
    }

    /// The state cut around the index, and for each segment whether it is that cell. An index that is not linear
    /// makes no cut, and may lie in any segment.
    fn focus(&self, element: &Element, index: &Expr) -> (Element, Vec<Option<bool>>) {
        let mut element = element.clone();
        let form = self.linear(&element, index);
        if let Some(form) = &form {
            self.add_cuts(&mut element, &[form.clone(), form.clone().shift(&Rational::ONE)]);
        }
        self.tighten(&mut element);
        let holds =
            element.segments.iter().map(|segment| self.holds_index(&element, segment, form.as_ref()?)).collect();
        (element, holds)
    }

    fn at(&self, state: &State, index: &Expr) -> State {
        self.inner.compare(state, self.k(), Comparison::Eq, index.clone())
    }

    /// That k lies in one of the segments, and that its state holds.
    fn by_segment(&self, element: &Element, formula_of: &dyn Fn(&State) -> Option<Formula>) -> Option<Formula> {
        let below_all =
            self.least.iter().map(|least| self.inner.index_on_side(&Linear::constant(least.clone()), false));
        let mut cases: Vec<Formula> = below_all.collect();
        for segment in &element.segments {
            let sides = element.cuts.iter().zip(&segment.sides).map(|(cut, &side)| self.inner.index_on_side(cut, side));
            cases.push(Formula::All(sides.chain([formula_of(&segment.state)?]).collect()));
        }
        Some(Formula::All(vec![formula_of(&element.scalars)?, Formula::Any(cases)]))
    }
}

impl ArrayDomain for Segments {
    fn create(&self, element: &Element, array: Var, listed: &[Expr], rest: Option<&Expr>) -> Element {
        let Some(cell) = self.cell_of(array) else {
            return self.map(element.clone(), |state| self.inner.create(state, array, listed, rest));
        };
        let first = &self.inner.layout.arrays[&array].0.first;
        let position = |offset: usize| first + Rational::from(offset as i64);
        let ends = [0, listed.len()].map(|offset| Linear::constant(position(offset)));
        let mut element = element.clone();
        if !listed.is_empty() {
            self.add_cuts(&mut element, &ends);
        }
        let cuts = element.cuts.clone();
        for segment in &mut element.segments {
            let state = self.inner.forget(&segment.state, &|var| var == array);
            let sides = ends.each_ref().map(|end| self.evident_side(&cuts, &segment.sides, end));
            let is_listed = sides == [Some(true), Some(false)];
            segment.state = if is_listed {
                let holding = |(offset, value)| {
                    self.inner.assign(&self.at(&state, &Expr::constant(position(offset))), cell, value)
                };
                self.inner.join_all(listed.iter().enumerate().map(holding))
            } else {
                rest.map_or_else(|| state.clone(), |rest| self.inner.assign(&state, cell, rest))
            };
        }
        self.pruned(element)
    }

    fn load(&self, element: &Element, target: Var, array: Var, index: &Expr) -> Element {
        let element = self.forget(element, &|var| var == target);
        let Some(cell) = self.cell_of(array) else {
            return self.map(element, |state| self.inner.load(state, target, array, index));
        };
        let (mut element, holds) = self.focus(&element, index);
        // What the segments that may hold the cell say of its value. It is true whatever k is.
        let mut read = self.inner.bottom();
        for (segment, holds) in element.segments.iter_mut().zip(&holds).filter(|(_, holds)| **holds != Some(false)) {
            let loaded = self.inner.assign(&self.at(&segment.state, index), target, &self.inner.setup.expr(cell));
            read = self.inner.join(&read, &self.project(&loaded));
            if *holds == Some(true) {
                segment.state = loaded;
            }
        }
        element.scalars = self.inner.meet(&element.scalars, &read);
        for (segment, _) in element.segments.iter_mut().zip(&holds).filter(|(_, holds)| **holds != Some(true)) {
            segment.state = self.inner.meet(&segment.state, &read);
        }
        self.pruned(element)
    }

    fn store(&self, element: &Element, array: Var, index: &Expr, value: &Expr) -> Element {
        let Some(cell) = self.cell_of(array) else {
            return self.map(element.clone(), |state| self.inner.store(state, array, index, value));
        };
        let (mut element, holds) = self.focus(element, index);
        for (segment, holds) in element.segments.iter_mut().zip(holds).filter(|(_, holds)| *holds != Some(false)) {
            let updated = self.inner.assign(&self.at(&segment.state, index), cell, value);
            segment.state = if holds == Some(true) {
                updated
            } else {
                self.inner.join(&updated, &self.inner.compare(&segment.state, self.k(), Comparison::Ne, index.clone()))
            };
        }
        self.pruned(element)
    }

    fn update(&self, element: &Element, array: Var, index: &Expr) -> Update {
        match (self.cell_of(array), self.linear(element, index)) {
            (None, _) => Update::WeakOnSummary,
            (_, None) => Update::WeakOnSegments,
            _ => Update::StrongOnSegment,
        }
    }

    fn strip(&self, element: &Element, array: Var) -> Vec<Part> {
        if self.cell_of(array).is_some() {
            self.parts(element, array)
        } else {
            self.inner.strip(&element.scalars, array)
        }
    }

    fn indexed_formula(&self, element: &Element) -> Option<Formula> {
        self.by_segment(element, &|state| self.inner.indexed(state))
    }

    fn layout(&self) -> &Layout {
        &self.inner.layout
    }

    fn formula_on_cells(&self, element: &Element) -> Formula {
        let formula = self.by_segment(element, &|state| Some(self.inner.formula_on_cells(state)));
        formula.expect("every state has a formula")
    }

    #[cfg(test)]
    fn holds(&self, element: &Element, concrete: &crate::domain::array::membership::Concrete) -> bool {
        let lies_in = |segment: &Segment, k: &Rational| {
            let agrees = |(cut, &is_above): (&Linear, &bool)| {
                cut.vars().any(|var| (concrete.value)(var).is_none())
                    || is_above == (*k >= cut.evaluate(|var| (concrete.value)(var).expect("it has a value")))
            };
            element.cuts.iter().zip(&segment.sides).all(agrees)
                && self.inner.holds_at(&segment.state, concrete, Some(k))
        };
        let mut indices = (-2..6).map(Rational::from).filter(|k| self.least.as_ref().is_none_or(|least| k >= least));
        self.inner.holds_at(&element.scalars, concrete, None)
            && indices.all(|k| element.segments.iter().any(|segment| lies_in(segment, &k)))
    }
}
