//! Solves linear constraints in the rationals, exactly: the simplex method as Dutertre and de Moura (2006) give it.
//!
//! Each sum of several variables gets a variable of its own, so that every constraint is a bound on one variable. The
//! tableau gives the basic variables in terms of the others, which always lie within their bounds. A pivot repairs one
//! basic variable that does not.

use std::collections::BTreeMap;

use super::elimination::{solved_for, substituted};
use super::work::{Undecided, Work};
use crate::math::{Constraint, Linear, Rational, Relation, Var};

/// A value for each variable that matters.
pub type Valuation = BTreeMap<Var, Rational>;

/// The work on one term of a linear form.
pub(super) const TERM_WORK: usize = 8;

/// `number + deltas · δ`, for a positive δ as small as need be. So x > 3 is the bound x ≥ 3 + δ.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Value {
    number: Rational,
    deltas: Rational,
}

const ZERO: Value = Value { number: Rational::ZERO, deltas: Rational::ZERO };

#[derive(Default)]
struct Tableau {
    lower: BTreeMap<Var, Value>,
    upper: BTreeMap<Var, Value>,
    /// Each basic variable, as a sum of non-basic ones.
    rows: BTreeMap<Var, Linear>,
    /// Of the non-basic variables.
    values: BTreeMap<Var, Value>,
}

/// A solution of these equalities and inequalities, or None if there is none. A variable stays at 0 unless a
/// constraint moves it, so solutions tend to be small and sparse.
pub fn solve(constraints: &[Constraint], work: &Work) -> Result<Option<Valuation>, Undecided> {
    work.spend(constraints.iter().map(|each| TERM_WORK * (1 + each.form.terms().len())).sum())?;
    let Some(mut tableau) = Tableau::new(constraints) else { return Ok(None) };
    while let Some((basic, bound)) = tableau.first_out_of_bounds() {
        let must_rise = tableau.value(basic) < bound;
        let Some(entering) = tableau.first_that_can_move(basic, must_rise) else { return Ok(None) };
        tableau.pivot(basic, entering, bound, work)?;
    }
    let mut delta = Rational::ONE;
    loop {
        work.spend(TERM_WORK * constraints.len())?;
        let number = |var| {
            let Value { number, deltas } = tableau.value(var);
            (var, number + deltas * &delta)
        };
        let solution: Valuation = constraints.iter().flat_map(|each| each.form.vars()).map(number).collect();
        if constraints.iter().all(|each| each.holds(|var| solution[&var].clone())) {
            return Ok(Some(solution));
        }
        delta = delta / Rational::from(2);
    }
}

impl Tableau {
    /// None if the bounds contradict one another.
    fn new(constraints: &[Constraint]) -> Option<Tableau> {
        let vars = || constraints.iter().flat_map(|each| each.form.vars());
        let first_unused = vars().max().map_or(0, |last| last.0 + 1);
        let mut tableau = Tableau::default();
        let mut sums: BTreeMap<Linear, Var> = BTreeMap::new();
        for Constraint { form, relation } in constraints {
            let Some((first, factor)) = form.terms().first() else {
                if relation.holds(&form.constant) {
                    continue;
                }
                return None;
            };
            let mut sum = form.scale(&(Rational::ONE / factor));
            let number = -std::mem::replace(&mut sum.constant, Rational::ZERO);
            let unused = Var(first_unused + sums.len() as u32);
            let var = if sum.terms().len() == 1 { *first } else { *sums.entry(sum).or_insert(unused) };
            let deltas = if *relation == Relation::Positive { factor / factor.abs() } else { Rational::ZERO };
            let bound = Value { number, deltas };
            let is_equality = *relation == Relation::Zero;
            if (is_equality || factor.is_positive()) && tableau.lower.get(&var).is_none_or(|old| *old < bound) {
                tableau.lower.insert(var, bound.clone());
            }
            if (is_equality || factor.is_negative()) && tableau.upper.get(&var).is_none_or(|old| *old > bound) {
                tableau.upper.insert(var, bound);
            }
        }
        if tableau.lower.iter().any(|(var, lower)| tableau.upper.get(var).is_some_and(|upper| upper < lower)) {
            return None;
        }
        tableau.rows = sums.into_iter().map(|(sum, var)| (var, sum)).collect();
        tableau.values = vars().map(|var| (var, tableau.broken_bound(var, &ZERO).unwrap_or(ZERO))).collect();
        Some(tableau)
    }

    fn value(&self, var: Var) -> Value {
        let Some(row) = self.rows.get(&var) else { return self.values[&var].clone() };
        Value {
            number: row.evaluate(|var| self.values[&var].number.clone()),
            deltas: row.evaluate(|var| self.values[&var].deltas.clone()),
        }
    }

    fn broken_bound(&self, var: Var, value: &Value) -> Option<Value> {
        let lower = self.lower.get(&var).filter(|lower| value < lower);
        let upper = self.upper.get(&var).filter(|upper| value > upper);
        lower.or(upper).cloned()
    }

    /// Always taking the first variable, here and below, is Bland's rule: the pivots cannot go round in a circle.
    fn first_out_of_bounds(&self) -> Option<(Var, Value)> {
        self.rows.keys().find_map(|&basic| Some((basic, self.broken_bound(basic, &self.value(basic))?)))
    }

    /// A variable of the row that has room to move `basic` the right way.
    fn first_that_can_move(&self, basic: Var, must_rise: bool) -> Option<Var> {
        let has_room = |(var, factor): &&(Var, Rational)| {
            let bounds = if factor.is_positive() == must_rise { &self.upper } else { &self.lower };
            bounds.get(var) != Some(&self.values[var])
        };
        self.rows[&basic].terms().iter().find(has_room).map(|term| term.0)
    }

    /// Puts `leaving` at its bound, and makes `entering` basic in its place.
    fn pivot(&mut self, leaving: Var, entering: Var, bound: Value, work: &Work) -> Result<(), Undecided> {
        let definition = solved_for(&(&self.rows[&leaving] - Linear::var(leaving)), entering);
        let words = 1 + definition.bits() as usize / 32;
        self.rows.remove(&leaving);
        for row in self.rows.values_mut() {
            work.spend(TERM_WORK * row.terms().len())?;
            if !row.coefficient(entering).is_zero() {
                work.spend(TERM_WORK * words * words * definition.terms().len())?;
                *row = substituted(row, entering, &definition);
            }
        }
        self.rows.insert(entering, definition);
        self.values.remove(&entering);
        self.values.insert(leaving, bound);
        Ok(())
    }
}
