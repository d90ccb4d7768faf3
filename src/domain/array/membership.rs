//! γ, for the soundness test: whether a state holds a concrete one. It uses no load and no store.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::cells::Cells;
use super::layout::Kept;
use crate::domain::{State, StateDomain};
use crate::math::{Formula, Rational, Var};

/// None stands for what has no value yet, and so could have any.
pub struct Concrete<'a> {
    pub value: &'a dyn Fn(Var) -> Option<Rational>,
    /// An array's cells that have values, by index.
    pub cells: &'a dyn Fn(Var) -> Option<BTreeMap<Rational, Rational>>,
}

fn admits(formula: &Formula, value: &dyn Fn(Var) -> Option<Rational>) -> bool {
    match formula {
        Formula::Holds(constraint) => {
            constraint.form.vars().any(|var| value(var).is_none())
                || constraint.holds(|var| value(var).expect("it has a value"))
        }
        Formula::All(parts) => parts.iter().all(|part| admits(part, value)),
        Formula::Any(parts) => parts.iter().any(|part| admits(part, value)),
    }
}

impl Cells {
    /// Whichever cell each summary is, and with the symbolic cells at this index.
    pub fn holds_at(&self, state: &State, concrete: &Concrete, index: Option<&Rational>) -> bool {
        let mut known: BTreeMap<Var, Rational> = self.layout.index.zip(index.cloned()).into_iter().collect();
        let mut choices = Vec::new();
        for (&array, (declared, kept)) in &self.layout.arrays {
            let cells = (concrete.cells)(array).unwrap_or_default();
            match kept {
                Kept::Summary(_) if cells.is_empty() => {}
                Kept::Summary(var) => {
                    choices.push(cells.into_values().sorted().dedup().map(|value| (*var, value)).collect_vec())
                }
                Kept::Symbolic(var) => known.extend(index.and_then(|index| Some((*var, cells.get(index)?.clone())))),
                Kept::Cells(vars) => {
                    let at = |(offset, var): (i64, &Var)| {
                        Some((*var, cells.get(&(&declared.first + Rational::from(offset)))?.clone()))
                    };
                    known.extend((0..).zip(vars).filter_map(at));
                }
            }
        }
        let formula = self.numeric.formula(state);
        let holds = |chosen: Vec<(Var, Rational)>| {
            let cell = |var| known.get(&var).or(chosen.iter().find(|pair| pair.0 == var).map(|pair| &pair.1)).cloned();
            admits(&formula, &|var| if self.layout.is_new(var) { cell(var) } else { (concrete.value)(var) })
        };
        !self.is_empty(state) && choices.into_iter().multi_cartesian_product().all(holds)
    }
}
