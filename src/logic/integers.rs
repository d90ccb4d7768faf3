//! Solves a conjunction of linear constraints in which some variables are whole numbers.
//!
//! Equalities are solved as in Pugh's Omega test, which settles every question of divisibility. The inequalities that
//! remain are rounded and go to the simplex method. A solution with a fraction in it is cut off by branch and bound.

use std::collections::BTreeMap;

use super::elimination::{solved_for, substituted, tightened};
use super::simplex::{self, TERM_WORK, Valuation};
use super::work::{Undecided, Work};
use crate::math::{Constraint, Linear, Rational, Relation, Type, Var};

/// How often branch and bound goes on to one side of a value, along one branch.
const DEEPEST_BRANCH: usize = 24;
/// A sum confined to a range this narrow is tried value by value.
const NARROW_RANGE: i64 = 16;

/// Constraints on variables of these types. Any variable past them is an integer that the search made up.
#[derive(Clone)]
pub struct Conjunction<'a> {
    types: &'a [Type],
    made_up: u32,
    /// Each is zero.
    equalities: Vec<Linear>,
    /// The tightest on each sum of terms.
    inequalities: BTreeMap<Linear, Constraint>,
    is_contradictory: bool,
    /// The changes of variable so far: the old value of each variable, in terms of the new ones.
    substitutions: Vec<(Var, Linear)>,
}

/// The form without its constant.
fn sum_of(form: &Linear) -> Linear {
    form.clone().shift(&-&form.constant)
}

pub fn value_in(valuation: &Valuation, var: Var) -> Rational {
    valuation.get(&var).cloned().unwrap_or(Rational::ZERO)
}

impl<'a> Conjunction<'a> {
    pub fn new(types: &'a [Type]) -> Conjunction<'a> {
        Conjunction {
            types,
            made_up: 0,
            equalities: Vec::new(),
            inequalities: BTreeMap::new(),
            is_contradictory: false,
            substitutions: Vec::new(),
        }
    }

    fn type_of(&self, var: Var) -> Type {
        self.types.get(var.index()).copied().unwrap_or(Type::Int)
    }

    pub fn size(&self) -> usize {
        1 + self.equalities.len() + self.inequalities.len()
    }

    /// `form − modulus · k`, for a new integer k.
    pub fn remainder(&mut self, form: &Linear, modulus: &Rational) -> Linear {
        let quotient = Var(self.types.len() as u32 + self.made_up);
        self.made_up += 1;
        form - Linear::var(quotient).scale(modulus)
    }

    pub fn require_zero(&mut self, form: Linear) {
        self.equalities.push(form);
    }

    pub fn require_positive(&mut self, form: Linear) {
        self.require_inequality(Constraint::new(form, Relation::Positive));
    }

    pub fn require_inequality(&mut self, inequality: Constraint) {
        if let Some(value) = inequality.form.as_constant() {
            self.is_contradictory |= !inequality.relation.holds(value);
            return;
        }
        let new = tightened(&inequality, &|var| self.type_of(var));
        let slack = |each: &Constraint| (each.form.constant.clone(), each.relation == Relation::NonNegative);
        let sum = sum_of(&new.form);
        if self.inequalities.get(&sum).is_some_and(|old| slack(old) <= slack(&new)) {
            return;
        }
        if self.inequalities.get(&-&sum).is_some_and(|other| other.form == -&new.form) {
            self.require_zero(new.form.clone());
        }
        self.inequalities.insert(sum, new);
    }

    /// A solution, or None if there is none. A variable that it leaves out is 0.
    pub fn solve(&self, work: &Work) -> Result<Option<Valuation>, Undecided> {
        let mut answer = Ok(None);
        let mut branches = vec![(self.clone(), 0)];
        while let Some((mut branch, depth)) = branches.pop() {
            work.spend(4 * TERM_WORK * (branch.size() + branch.substitutions.len()))?;
            branch.eliminate_equalities(work)?;
            if branch.is_contradictory {
                continue;
            }
            let inequalities: Vec<Constraint> = branch.inequalities.values().cloned().collect();
            let Some(solution) = simplex::solve(&inequalities, work)? else { continue };
            let Some(cut) = branch.cut(&solution) else { return Ok(Some(branch.in_first_variables(solution))) };
            if depth < DEEPEST_BRANCH {
                for side in [-&cut, cut.clone()] {
                    let mut beside = branch.clone();
                    beside.require_positive(side);
                    branches.push((beside, depth + 1));
                }
            } else {
                answer = Err(Undecided);
            }
            branch.require_zero(cut);
            branches.push((branch, depth));
        }
        answer
    }

    fn eliminate_equalities(&mut self, work: &Work) -> Result<(), Undecided> {
        while !self.is_contradictory
            && let Some(form) = self.equalities.pop()
        {
            if let Some(value) = form.as_constant() {
                self.is_contradictory = !value.is_zero();
            } else if let Some(real) = form.vars().find(|&var| self.type_of(var) == Type::Real) {
                self.substitute(real, solved_for(&form, real), work)?;
            } else {
                self.reduce(form.scale(&(Rational::ONE / form.content())), work)?;
            }
        }
        Ok(())
    }

    /// One step of Euclid's algorithm on an equality between integers, whose coefficients are coprime.
    fn reduce(&mut self, form: Linear, work: &Work) -> Result<(), Undecided> {
        let least = form.terms().iter().rev().min_by_key(|term| term.1.abs());
        let Some((var, factor)) = least.filter(|_| form.constant.is_integer()).cloned() else {
            self.is_contradictory = true;
            return Ok(());
        };
        if factor.abs() == Rational::ONE {
            return self.substitute(var, solved_for(&form, var), work);
        }
        // x := x − ⌊b/a⌋·y maps integers to integers both ways, and leaves b mod a as the coefficient of y.
        let others = form.terms().iter().filter(|term| term.0 != var);
        let quotients = others.map(|(other, coefficient)| (*other, (coefficient / &factor).floor()));
        let value = Linear::var(var) - Linear::new(quotients, Rational::ZERO);
        self.require_zero(form);
        self.substitute(var, value, work)
    }

    fn substitute(&mut self, var: Var, value: Linear, work: &Work) -> Result<(), Undecided> {
        let mentions = |form: &Linear| !form.coefficient(var).is_zero();
        let cost = 4 * TERM_WORK * (1 + value.terms().len()) * (1 + value.bits() as usize / 32).pow(2);
        work.spend(cost + self.size())?;
        for form in self.equalities.iter_mut().filter(|form| mentions(form)) {
            work.spend(cost)?;
            *form = substituted(form, var, &value);
        }
        let sums: Vec<Linear> = self.inequalities.keys().filter(|sum| mentions(sum)).cloned().collect();
        let changed: Vec<Constraint> = sums.iter().filter_map(|sum| self.inequalities.remove(sum)).collect();
        for Constraint { form, relation } in changed {
            work.spend(cost)?;
            self.require_inequality(Constraint::new(substituted(&form, var, &value), relation));
        }
        self.substitutions.push((var, value));
        Ok(())
    }

    /// If the solution gives some integer a fraction: a whole form, to be tried as zero, positive and negative.
    /// A sum with a narrow range comes first, since a thin strip without integers may be endless.
    fn cut(&self, solution: &Valuation) -> Option<Linear> {
        let is_integer = |var: Var| self.type_of(var) == Type::Int;
        let (&fractional, _) = solution.iter().find(|(var, value)| is_integer(**var) && !value.is_integer())?;
        let width =
            |sum: &Linear| Some(&self.inequalities[sum].form.constant + &self.inequalities.get(&-sum)?.form.constant);
        let whole_sums = self.inequalities.keys().filter(|sum| sum.vars().all(is_integer));
        let narrowest = whole_sums.filter_map(|sum| Some((width(sum)?, sum))).min();
        let sum = match narrowest {
            Some((width, sum)) if width <= Rational::from(NARROW_RANGE) => sum.clone(),
            _ => Linear::var(fractional),
        };
        let value = sum.evaluate(|var| value_in(solution, var)).trunc();
        Some(sum.shift(&-value))
    }

    fn in_first_variables(&self, mut solution: Valuation) -> Valuation {
        for (var, value) in self.substitutions.iter().rev() {
            solution.insert(*var, value.evaluate(|other| value_in(&solution, other)));
        }
        solution
    }
}
