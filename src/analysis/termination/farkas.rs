//! Finds the coefficients of linear functions that meet goals on paths (Podelski and Rybalchenko, 2004).
//!
//! By Farkas' lemma, a linear form is at least 0 wherever some linear facts hold exactly if it is a sum of multiples
//! of those facts, non-negative for the inequalities, plus a non-negative constant. That is linear in the form's
//! coefficients and the multipliers together, so one linear program finds both.

use std::collections::BTreeMap;

use super::path::{Decided, Path, Store, non_negative};
use crate::logic::{Valuation, Work, simplex};
use crate::math::{Constraint, Linear, Rational, Relation, Var};

/// Coefficients are numbered after all multipliers: the simplex method moves the first unknowns first, and so leaves
/// more coefficients at 0.
const FIRST_COEFFICIENT: usize = 1 << 24;

/// A linear function of some variables, whose coefficients are unknown.
pub struct Template<'a> {
    variables: &'a [Var],
    first_unknown: usize,
}

/// A linear form over a path's symbols. Its coefficients and its constant are linear in the unknowns.
#[derive(Clone)]
pub struct Goal {
    terms: BTreeMap<Var, Linear>,
    constant: Linear,
}

impl<'a> Template<'a> {
    /// Templates with different indices share no unknown.
    pub fn new(variables: &'a [Var], index: usize) -> Self {
        Template { variables, first_unknown: FIRST_COEFFICIENT + index * (variables.len() + 1) }
    }

    /// The constant is the first; the coefficients of the variables follow.
    fn unknown(&self, index: usize) -> Var {
        Var((self.first_unknown + index) as u32)
    }

    pub fn instance(&self, solution: &Valuation) -> Linear {
        let value = |index| solution.get(&self.unknown(index)).cloned().unwrap_or(Rational::ZERO);
        Linear::new(self.variables.iter().zip(1..).map(|(&var, index)| (var, value(index))), value(0))
    }
}

impl Goal {
    pub fn constant(value: i64) -> Goal {
        Goal { terms: BTreeMap::new(), constant: Linear::constant(value) }
    }

    pub fn plus(self, template: &Template, store: &Store) -> Goal {
        self.with(template, store, Rational::ONE)
    }

    pub fn minus(self, template: &Template, store: &Store) -> Goal {
        self.with(template, store, -Rational::ONE)
    }

    fn with(mut self, template: &Template, store: &Store, sign: Rational) -> Goal {
        self.add(&Linear::constant(sign.clone()), template.unknown(0));
        for (&var, index) in template.variables.iter().zip(1..) {
            self.add(&store.read(var).scale(&sign), template.unknown(index));
        }
        self
    }

    /// Adds `unknown` · `form`.
    fn add(&mut self, form: &Linear, unknown: Var) {
        for (symbol, factor) in form.terms() {
            let coefficient = self.terms.entry(*symbol).or_insert_with(|| Linear::constant(0));
            *coefficient = &*coefficient + Linear::var(unknown).scale(factor);
        }
        self.constant = &self.constant + Linear::var(unknown).scale(&form.constant);
    }

    fn instance(&self, solution: &Valuation) -> Linear {
        let value = |form: &Linear| form.evaluate(|unknown| solution.get(&unknown).cloned().unwrap_or(Rational::ZERO));
        Linear::new(self.terms.iter().map(|(&symbol, form)| (symbol, value(form))), value(&self.constant))
    }
}

/// Values for the unknowns that make each goal at least 0 on its path. A goal joins the linear program only once a
/// solution breaks it, which most never do.
pub fn solve(goals: &[(&Path, Goal)], work: &Work) -> Decided<Option<Valuation>> {
    let mut program = Vec::new();
    let mut multipliers = 0;
    let mut solution = Valuation::new();
    let mut waiting: Vec<&(&Path, Goal)> = goals.iter().collect();
    loop {
        let mut broken = None;
        for (at, (path, goal)) in waiting.iter().enumerate() {
            if !path.implies_non_negative(goal.instance(&solution), work)? {
                broken = Some(at);
                break;
            }
        }
        let Some(at) = broken else { return Ok(Some(solution)) };
        let (path, goal) = waiting.remove(at);
        program.extend(conditions(path, goal, &mut multipliers));
        match simplex::solve(&program, work)? {
            Some(found) => solution = found,
            None => return Ok(None),
        }
    }
}

/// That the goal, less some multiples of the path's facts, is a non-negative constant.
fn conditions(path: &Path, goal: &Goal, multipliers: &mut u32) -> Vec<Constraint> {
    let mut rest = goal.clone();
    let mut conditions = Vec::new();
    for fact in &path.facts {
        let multiplier = Var(*multipliers);
        match fact.relation {
            Relation::NonNegative | Relation::Positive => conditions.push(non_negative(Linear::var(multiplier))),
            Relation::Zero => {}
            Relation::NonZero | Relation::MultipleOf(_) => continue,
        }
        rest.add(&-&fact.form, multiplier);
        *multipliers += 1;
    }
    conditions.extend(rest.terms.into_values().map(|coefficient| Constraint::new(coefficient, Relation::Zero)));
    conditions.push(non_negative(rest.constant));
    conditions
}
