//! Arrays, in SMT-LIB's theory of them. A state speaks of their cells under `forall`.

use std::collections::BTreeSet;

use super::Conditions;
use super::execution::{Execution, Slot};
use super::terms::{Number, all, any, sort};
use crate::cfg::{Access, Array, Expr};
use crate::domain::State;
use crate::domain::array::{ArrayDomain, Layout, Position};
use crate::logic::variables_of;
use crate::math::{Comparison, Formula, Rational, Type, Var};

fn select(cells: &Number, index: &Number) -> Number {
    Number { text: format!("(select {} {})", cells.text, index.text), ty: cells.ty }
}

/// A variable that a quantifier binds.
fn bound_index(var: Var) -> Number {
    Number { text: format!("k!{}", var.0), ty: Type::Int }
}

/// That the array has this cell, if its size is a constant. Any other array is taken to have every cell.
fn has_cell(array: &Array, index: &Number) -> String {
    let Some(size) = array.size() else { return "true".into() };
    let [first, end] = [array.first.clone(), &array.first + size].map(|bound| Number::constant(&bound));
    all([index.compare(Comparison::Ge, &first), index.compare(Comparison::Lt, &end)])
}

/// What a reference holds when it refers to this array.
fn number_of(array: Var) -> Number {
    Number::constant(&Rational::from(i64::from(array.0)))
}

impl Conditions<'_> {
    fn has_cells(&self, var: Var) -> bool {
        self.cfg.arrays.find(var).is_some_and(|array| array.targets.is_none())
    }

    pub(super) fn sort_of(&self, var: Var) -> String {
        let own = sort(self.cfg.variables[var.index()].ty);
        if self.has_cells(var) { format!("(Array Int {own})") } else { own.into() }
    }

    /// That the variable's value, or each of its cells, lies in the range of its type.
    pub(super) fn within_type(&self, var: Var, value: &Number) -> String {
        let range = &self.cfg.variables[var.index()].range;
        if !self.has_cells(var) {
            return value.within(range);
        }
        let index = bound_index(var);
        format!("(forall (({} Int)) {})", index.text, select(value, &index).within(range))
    }

    /// Adds the program's variables that it speaks of to `mentioned`.
    pub(super) fn term_with_arrays(
        &self,
        domain: &dyn ArrayDomain<Element = State>,
        state: &State,
        may_be_unassigned: &dyn Fn(Var) -> bool,
        mentioned: &mut BTreeSet<Var>,
    ) -> String {
        // Each fact has its own quantifier: one over the indices of every array at once can defeat a solver.
        let facts = domain.formula_on_cells(state).conjuncts();
        all(facts.iter().map(|fact| self.quantified(domain.layout(), fact, may_be_unassigned, mentioned)))
    }

    /// That the fact holds of all the cells that it speaks of.
    fn quantified(
        &self,
        layout: &Layout,
        fact: &Formula,
        may_be_unassigned: &dyn Fn(Var) -> bool,
        mentioned: &mut BTreeSet<Var>,
    ) -> String {
        let (mut bound, mut conditions) = (BTreeSet::new(), Vec::new());
        for var in variables_of(fact) {
            let Some((array, position)) = layout.cell(var) else {
                let belongs_in = if layout.is_new(var) { &mut bound } else { &mut *mentioned };
                belongs_in.insert(var);
                continue;
            };
            mentioned.insert(array.var);
            match position {
                Position::Any => {
                    if bound.insert(var) {
                        conditions.push(has_cell(array, &bound_index(var)));
                    }
                }
                Position::At(index) => drop(bound.insert(index)),
                Position::Fixed(_) => {}
            }
        }
        let value_of = |var: Var| match layout.cell(var) {
            Some((array, Position::Any)) => select(&self.scalar(array.var), &bound_index(var)),
            Some((array, Position::At(index))) => select(&self.scalar(array.var), &bound_index(index)),
            Some((array, Position::Fixed(index))) => select(&self.scalar(array.var), &Number::constant(&index)),
            None if layout.is_new(var) => bound_index(var),
            None => self.scalar(var),
        };
        let term = self.term(fact, may_be_unassigned, &value_of);
        if bound.is_empty() {
            return term;
        }
        let indices: Vec<String> = bound.into_iter().map(|var| format!("({} Int)", bound_index(var).text)).collect();
        format!("(forall ({}) (=> {} {term}))", indices.join(" "), all(conditions))
    }
}

impl Execution<'_> {
    pub fn access(&mut self, access: &Access) {
        let (name, arrays) = (access.array(), &self.conditions.cfg.arrays);
        let targets = arrays.targets(name);
        if let [only] = targets {
            return self.access_to(*only, access);
        }
        let reference = self.slot(*name).value;
        let refers_to = |array: Var| reference.compare(Comparison::Eq, &number_of(array));
        self.assume(any(targets.iter().copied().map(refers_to)));
        for &array in targets {
            self.when(&refers_to(array), &mut |this| this.access_to(array, access));
        }
    }

    fn access_to(&mut self, array: Var, access: &Access) {
        let (var, value) = match access {
            Access::Refer { target, .. } => (*target, number_of(array)),
            Access::Load { target, index, .. } => {
                let value = select(&self.slot(array).value, &self.index_in(array, index));
                self.assume(value.within(&self.conditions.cfg.variables[array.index()].range));
                (*target, value)
            }
            Access::Store { index, value, .. } => {
                let (cells, index) = (self.slot(array).value, self.index_in(array, index));
                (array, self.stored(&cells, &index, value))
            }
            Access::Create { listed, rest, .. } => (array, self.created(array, listed, rest.as_ref())),
        };
        self.store(var, Slot { value, assigned: "true".into() });
    }

    /// Through a parameter, the bounds that were checked are those of the array that it refers to.
    fn index_in(&mut self, array: Var, index: &Expr) -> Number {
        let index = self.value(index);
        if let Some(array) = self.conditions.cfg.arrays.find(array) {
            self.assume(has_cell(array, &index));
        }
        index
    }

    fn stored(&mut self, cells: &Number, index: &Number, value: &Expr) -> Number {
        let text = format!("(store {} {} {})", cells.text, index.text, self.value(value).of(cells.ty));
        Number { text, ty: cells.ty }
    }

    fn created(&mut self, array: Var, listed: &[Expr], rest: Option<&Expr>) -> Number {
        let mut cells = self.any_value(array).value;
        if let Some(rest) = rest {
            cells.text = format!("((as const {}) {})", self.conditions.sort_of(array), self.value(rest).of(cells.ty));
        }
        let first = self.conditions.cfg.arrays.find(array).map_or(Rational::ZERO, |array| array.first.clone());
        for (offset, value) in (0_i64..).zip(listed) {
            cells = self.stored(&cells, &Number::constant(&(&first + Rational::from(offset))), value);
        }
        cells
    }
}
