//! Fourier–Motzkin elimination, with integer bounds rounded at each step. It may miss a contradiction, and never
//! invents one.

use std::cmp::Ordering;

use itertools::Itertools;

use crate::math::{Constraint, Linear, Rational, Relation, Type, Var};

/// A system that grows past this many inequalities is given up.
const MOST_INEQUALITIES: usize = 48;

/// `form` with `value` in place of `var`.
pub fn substituted(form: &Linear, var: Var, value: &Linear) -> Linear {
    let factor = form.coefficient(var);
    if factor.is_zero() {
        return form.clone();
    }
    form + (value - Linear::var(var)).scale(&factor)
}

/// The value of `var` that makes `form` zero. The form must mention it.
pub fn solved_for(form: &Linear, var: Var) -> Linear {
    Linear::var(var) - form.scale(&(Rational::ONE / form.coefficient(var)))
}

/// The negation of an inequality.
pub fn opposite(inequality: &Constraint) -> Constraint {
    let is_strict = inequality.relation == Relation::Positive;
    Constraint::new(-&inequality.form, if is_strict { Relation::NonNegative } else { Relation::Positive })
}

/// The same inequality with coprime whole coefficients. On integers its bound is rounded too: 2x > 1 becomes x ≥ 1.
/// It must mention a variable.
pub fn tightened(inequality: &Constraint, type_of: &impl Fn(Var) -> Type) -> Constraint {
    let mut form = inequality.form.scale(&(Rational::ONE / inequality.form.content()));
    if form.vars().any(|var| type_of(var) == Type::Real) {
        return Constraint::new(form, inequality.relation.clone());
    }
    form.constant = match inequality.relation {
        Relation::Positive => form.constant.ceil() - Rational::ONE,
        _ => form.constant.floor(),
    };
    Constraint::new(form, Relation::NonNegative)
}

/// What each lower bound on `var` says together with each upper one.
pub fn resolvents(lower: &[&Constraint], upper: &[&Constraint], var: Var) -> Vec<Constraint> {
    let mut found = Vec::new();
    for (a, b) in lower.iter().cartesian_product(upper) {
        let form = a.form.scale(&-b.form.coefficient(var)) + b.form.scale(&a.form.coefficient(var));
        let is_strict = a.relation == Relation::Positive || b.relation == Relation::Positive;
        found.push(Constraint::new(form, if is_strict { Relation::Positive } else { Relation::NonNegative }));
    }
    found
}

/// Whether eliminating every variable from these inequalities leaves a false one. `charge` is told of the work.
pub fn refutes(mut system: Vec<Constraint>, type_of: impl Fn(Var) -> Type, charge: impl Fn(usize)) -> bool {
    while system.len() <= MOST_INEQUALITIES {
        charge(60 * system.len());
        let mut open = Vec::new();
        for inequality in &system {
            match inequality.form.as_constant() {
                None => open.push(tightened(inequality, &type_of)),
                Some(value) if inequality.relation.holds(value) => {}
                Some(_) => return true,
            }
        }
        let Some(var) = open.iter().flat_map(|each| each.form.vars()).max() else { return false };
        let with_sign = |sign| open.iter().filter(|each| each.form.coefficient(var).sign() == sign).collect_vec();
        system = resolvents(&with_sign(Ordering::Greater), &with_sign(Ordering::Less), var);
        system.extend(with_sign(Ordering::Equal).into_iter().cloned());
        system.sort();
        system.dedup();
    }
    false
}
