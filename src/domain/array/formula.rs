//! A state as one formula on the scalars, an index k and the cell `a[k]` of each array, which is to hold for every k.
//! It is the same form in every abstraction, so that they can be compared.

use super::cells::Cells;
use super::layout::Kept;
use crate::cfg::{Array, Cfg, Variable};
use crate::domain::State;
use crate::math::{Constraint, Formula, Interval, Linear, Rational, Relation, Type, Var};

/// The variables of such a formula: the program's, then k. An array's own variable stands for its cell at k.
pub fn indexed_variables(cfg: &Cfg) -> Vec<Variable> {
    let index = cfg.variables.first().map(|any| Variable { ty: Type::Int, range: Interval::ALL, ..any.clone() });
    cfg.variables.iter().cloned().chain(index).collect()
}

impl Cells {
    /// k.
    pub fn any_index(&self) -> Linear {
        Linear::var(self.layout.first_new())
    }

    /// `k < bound`, or else `k ≥ bound`.
    pub fn index_on_side(&self, bound: &Linear, is_above: bool) -> Formula {
        let (form, relation) = if is_above {
            (&self.any_index() - bound, Relation::NonNegative)
        } else {
            (bound - &self.any_index(), Relation::Positive)
        };
        Formula::Holds(Constraint::new(form, relation))
    }

    /// The two ways in which k may be no index of the array.
    fn outside(&self, array: &Array) -> Option<Vec<Formula>> {
        let size = match (&array.lengths[..], array.size()) {
            ([], _) => return Some(Vec::new()),
            (_, Some(size)) => Linear::constant(size),
            ([length], _) => Linear::var(length.vars()[0]),
            _ => return None,
        };
        let first = Linear::constant(array.first.clone());
        Some(vec![self.index_on_side(&first, false), self.index_on_side(&size.shift(&array.first), true)])
    }

    /// None if the state relates cells at different indices, which this form cannot say.
    pub fn indexed(&self, state: &State) -> Option<Formula> {
        self.at_index(self.numeric.formula(state), false)
    }

    fn at_index(&self, formula: Formula, is_in_disjunction: bool) -> Option<Formula> {
        let each = |parts: Vec<Formula>, is_in_disjunction| {
            parts.into_iter().map(|part| self.at_index(part, is_in_disjunction)).collect::<Option<_>>()
        };
        let constraint = match formula {
            Formula::All(parts) => return each(parts, is_in_disjunction).map(Formula::All),
            Formula::Any(parts) => {
                let is_a_choice = parts.len() > 1;
                return each(parts, is_in_disjunction || is_a_choice).map(Formula::Any);
            }
            Formula::Holds(constraint) => constraint,
        };
        let layout = &self.layout;
        let cells: Vec<Var> = constraint.form.vars().filter(|&var| layout.owner(var) != var).collect();
        // The constraint holds, or k is not an index that it speaks of.
        let mut cases = Vec::new();
        for &cell in &cells {
            let (array, kept) = &layout.arrays[&layout.owner(cell)];
            match kept {
                Kept::Summary(_) | Kept::Cells(_) if cells.len() > 1 || is_in_disjunction => return None,
                Kept::Summary(_) if layout.index.is_some() => return None,
                Kept::Summary(_) | Kept::Symbolic(_) => cases.extend(self.outside(array)?),
                Kept::Cells(vars) => {
                    let position = &array.first + Rational::from(i64::from(cell.0 - vars[0].0));
                    cases.push(Formula::Holds(Constraint::new(self.any_index().shift(&-position), Relation::NonZero)));
                }
            }
        }
        let terms = constraint.form.terms().iter().map(|(var, coefficient)| (layout.owner(*var), coefficient.clone()));
        let form = Linear::new(terms, constraint.form.constant.clone());
        cases.push(Formula::Holds(Constraint::new(form, constraint.relation)));
        Some(if cases.len() == 1 { cases.remove(0) } else { Formula::Any(cases) })
    }
}
