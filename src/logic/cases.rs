//! Satisfies formulas with ∨ and ¬, by cases.
//!
//! A case is a conjunction, with some disjunctions still open. It is split on a disjunction only when the conjunction's
//! solution breaks that one, so most disjunctions are never split.

use super::integers::{Conjunction, value_in};
use super::simplex::{TERM_WORK, Valuation};
use super::work::{Undecided, Work};
use crate::math::{Constraint, Formula, Relation, Type, Var};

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
        collect_vars(goal.0, &mut vars);
    }
    let mut cases = vec![whole];
    let mut answer = Ok(None);
    while let Some(mut case) = cases.pop() {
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
        let Some(broken) = case.open.iter().position(|(formula, truth)| formula.holds(&value_of) != *truth) else {
            return Ok(Some(vars.iter().map(|&var| (var, value_of(var))).collect()));
        };
        let goal = case.open.remove(broken);
        cases.extend(case.split(goal, work)?.into_iter().rev());
    }
    answer
}

/// Adds the variables of a formula to the list, with repeats.
fn collect_vars(formula: &Formula, vars: &mut Vec<Var>) {
    match formula {
        Formula::Holds(constraint) => vars.extend(constraint.form.vars()),
        Formula::All(parts) | Formula::Any(parts) => {
            for part in parts {
                collect_vars(part, vars);
            }
        }
    }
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
            Formula::All(parts) | Formula::Any(parts) => {
                let mut cases = Vec::new();
                for part in parts {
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
