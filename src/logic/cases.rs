//! Satisfies formulas with ∨ and ¬, by cases.
//!
//! A case is a conjunction, with some disjunctions still open. It is split on a disjunction only when the conjunction's
//! solution breaks that one, so most disjunctions are never split.

use super::integers::{Conjunction, value_in};
use super::simplex::{TERM_WORK, Valuation};
use super::work::{Undecided, Work};
use crate::math::{Constraint, Formula, Relation, Type, Var};

/// How many broken goals are compared, to find the best one to split on.
const MOST_COMPARED: usize = 16;

/// A formula, and the truth value that it must have.
pub type Goal<'a> = (&'a Formula, bool);

#[derive(Clone)]
struct Case<'a> {
    conjunction: Conjunction<'a>,
    /// The goals that can be met in several ways.
    open: Vec<Goal<'a>>,
}

/// Values for the formula's variables that make it true, or None if there are none. `types` is by variable.
pub fn satisfy(formula: &Formula, types: &[Type], work: &Work) -> Result<Option<Valuation>, Undecided> {
    meet_goals(&[(formula, true)], types, work)
}

pub fn meet_goals(goals: &[Goal], types: &[Type], work: &Work) -> Result<Option<Valuation>, Undecided> {
    let mut whole = Case { conjunction: Conjunction::new(types), open: Vec::new() };
    let mut vars = Vec::new();
    for &goal in goals {
        whole.assume(goal);
        vars.extend(variables_of(goal.0));
    }
    let mut cases = vec![whole];
    let mut answer = Ok(None);
    while let Some(case) = cases.pop() {
        work.spend(TERM_WORK * vars.len() + 100)?;
        let solution = match case.conjunction.solve(work) {
            Ok(Some(solution)) => solution,
            Ok(None) => continue,
            Err(Undecided) => {
                answer = Err(Undecided);
                continue;
            }
        };
        let value_of = |var| value_in(&solution, var);
        let is_broken = |&at: &usize| case.open[at].0.holds(&value_of) != case.open[at].1;
        let broken: Vec<usize> = (0..case.open.len()).filter(is_broken).take(MOST_COMPARED).collect();
        if broken.is_empty() {
            return Ok(Some(vars.iter().map(|&var| (var, value_of(var))).collect()));
        }
        cases.extend(case.narrowest_split(&broken, work)?.into_iter().rev());
    }
    answer
}

pub fn constraints_of(formula: &Formula) -> Vec<&Constraint> {
    match formula {
        Formula::Holds(constraint) => vec![constraint],
        Formula::All(parts) | Formula::Any(parts) => parts.iter().flat_map(constraints_of).collect(),
    }
}

pub fn conjuncts(formula: &Formula) -> Vec<&Formula> {
    match formula {
        Formula::All(parts) => parts.iter().flat_map(conjuncts).collect(),
        Formula::Any(parts) if parts.len() == 1 => conjuncts(&parts[0]),
        _ => vec![formula],
    }
}

pub fn disjuncts(formula: &Formula) -> Vec<&Formula> {
    match formula {
        Formula::Any(parts) => parts.iter().flat_map(disjuncts).collect(),
        Formula::All(parts) if parts.len() == 1 => disjuncts(&parts[0]),
        _ => vec![formula],
    }
}

/// With repeats.
pub fn variables_of(formula: &Formula) -> Vec<Var> {
    constraints_of(formula).iter().flat_map(|constraint| constraint.form.vars()).collect()
}

impl<'a> Case<'a> {
    fn assume(&mut self, goal: Goal<'a>) {
        match goal {
            (Formula::All(parts), truth @ true) | (Formula::Any(parts), truth @ false) => {
                for part in parts {
                    self.assume((part, truth));
                }
            }
            (Formula::All(parts) | Formula::Any(parts), truth) => match &parts[..] {
                [only] => self.assume((only, truth)),
                _ => self.open.push(goal),
            },
            (Formula::Holds(constraint @ Constraint { form, relation }), truth) => match (relation, truth) {
                (Relation::Zero, true) | (Relation::NonZero, false) => self.conjunction.require_zero(form.clone()),
                (Relation::NonNegative | Relation::Positive, true) => {
                    self.conjunction.require_inequality(constraint.clone());
                }
                (Relation::NonNegative | Relation::Positive, false) => {
                    self.conjunction.require_inequality(super::elimination::opposite(constraint));
                }
                (Relation::MultipleOf(modulus), true) => {
                    let remainder = self.conjunction.remainder(form, modulus);
                    self.conjunction.require_zero(remainder);
                }
                (Relation::Zero | Relation::MultipleOf(_), false) | (Relation::NonZero, true) => self.open.push(goal),
            },
        }
    }

    /// Splits on the one of these open goals that leaves the fewest cases with a solution. Without that, comparing
    /// two unions of polyhedra would cut each one by every other.
    fn narrowest_split(&self, goals: &[usize], work: &Work) -> Result<Vec<Case<'a>>, Undecided> {
        let mut best: Option<Vec<Case>> = None;
        for &at in goals {
            let mut rest = self.clone();
            let goal = rest.open.remove(at);
            let mut cases = rest.split(goal, work)?;
            if goals.len() > 1 {
                cases.retain(|case| case.conjunction.solve(work) != Ok(None));
            }
            if cases.is_empty() {
                return Ok(cases);
            }
            if best.as_ref().is_none_or(|best| cases.len() < best.len()) {
                best = Some(cases);
            }
        }
        Ok(best.unwrap_or_default())
    }

    /// A case for each way to meet an open goal.
    fn split(mut self, (formula, truth): Goal<'a>, work: &Work) -> Result<Vec<Case<'a>>, Undecided> {
        match formula {
            // Not a multiple of m: the remainder is strictly between 0 and m.
            Formula::Holds(Constraint { form, relation: Relation::MultipleOf(modulus) }) => {
                let remainder = self.conjunction.remainder(form, modulus);
                self.conjunction.require_positive((-&remainder).shift(modulus));
                self.conjunction.require_positive(remainder);
                Ok(vec![self])
            }
            // Not zero: positive or negative.
            Formula::Holds(Constraint { form, .. }) => {
                let mut negative = self.clone();
                negative.conjunction.require_positive(-form);
                self.conjunction.require_positive(form.clone());
                Ok(vec![self, negative])
            }
            Formula::All(_) | Formula::Any(_) => {
                let mut cases = Vec::new();
                for part in if truth { disjuncts(formula) } else { conjuncts(formula) } {
                    work.spend(TERM_WORK * self.conjunction.size() + self.open.len())?;
                    let mut case = self.clone();
                    case.assume((part, truth));
                    cases.push(case);
                    // Where it is cheap, later cases leave out the states of this one.
                    if matches!(part, Formula::Holds(_)) {
                        self.assume((part, !truth));
                    }
                }
                Ok(cases)
            }
        }
    }
}
