//! Satisfies formulas with products, by incremental linearisation (Cimatti and others, 2018).
//!
//! Each monomial is first taken for an unrelated variable. If that linear problem has no solution, neither has the
//! real one. If its solution gets some product wrong, true facts about products are added that rule it out, and the
//! problem is solved again. The problem is undecidable on integers, so the search may give up.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::cases::{constraints_of, satisfy};
use super::elimination::{opposite, tightened};
use super::integers::value_in;
use super::simplex::Valuation;
use super::terms::{Definition, Terms, compare, multiple_of, sign};
use super::work::{Undecided, Work};
use crate::math::Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
use crate::math::{Constraint, Formula, Linear, Rational, Relation, Type, Var};

const MOST_ROUNDS: usize = 40;
/// The work of making one lemma.
const LEMMA_WORK: usize = 200;

/// The factors of `whole` that are left after dividing by `part`. None if it does not divide. Both are sorted.
fn divided(whole: &[Var], part: &[Var]) -> Option<Vec<Var>> {
    let mut rest = whole.to_vec();
    for factor in part {
        rest.remove(rest.binary_search(factor).ok()?);
    }
    Some(rest)
}

fn evaluate(form: &Linear, solution: &Valuation) -> Rational {
    form.evaluate(|var| value_in(solution, var))
}

impl Terms {
    /// Values that make the formula true, or None if there are none. A variable that is left out is 0.
    pub fn satisfy(&mut self, formula: &Formula, work: &Work) -> Result<Option<Valuation>, Undecided> {
        let formula = Formula::All(vec![formula.clone(), self.fermat(formula)]);
        let (vars, mut facts) = self.closure(&formula);
        facts.push(formula);
        let problem = Formula::All(facts);
        let products = vars.iter().copied().filter(|&var| self.factors(var).len() > 1).collect_vec();
        let constraints = constraints_of(&problem).into_iter().unique().collect_vec();
        let mut lemmas = BTreeSet::new();
        for _ in 0..MOST_ROUNDS {
            let linearised = Formula::All([&problem].into_iter().chain(&lemmas).cloned().collect());
            let Some(solution) = satisfy(&linearised, self.types(), work)? else { return Ok(None) };
            if let Some(exact) = self.exact_solution_near(&solution, &problem, &products, work) {
                return if vars.iter().any(|&var| self.is_opaque(var)) { Err(Undecided) } else { Ok(Some(exact)) };
            }
            let known = lemmas.len();
            lemmas.extend(self.substitutions(&constraints, &products, &solution, work)?);
            lemmas.extend(self.rules_of_signs(&constraints, &products, &solution, work)?);
            if lemmas.len() == known {
                lemmas.extend(self.tangents(&products, &solution));
            }
        }
        Err(Undecided)
    }

    /// xᵖ ≡ x (mod p), for p = 2 and 3, within each product of a formula that divides. So n(n + 1) / 2 is exact.
    fn fermat(&mut self, formula: &Formula) -> Formula {
        let (vars, _) = self.closure(formula);
        let divides =
            self.defined().any(|var| vars.contains(&var) && matches!(self.definition(var), Definition::Quotient(..)));
        let mut facts = Vec::new();
        for &product in vars.iter().filter(|_| divides) {
            let factors = self.factors(product);
            for (power, factor) in factors.iter().dedup_with_count() {
                for prime in [2, 3] {
                    if power >= prime && self.types()[product.index()] == Type::Int {
                        let lower = self.monomial(divided(&factors, &vec![*factor; prime - 1]).unwrap_or_default());
                        facts.push(multiple_of(Linear::var(product) - lower, Rational::from(prime as i64)));
                    }
                }
            }
        }
        Formula::All(facts)
    }

    fn is_right(&self, product: Var, solution: &Valuation) -> bool {
        let values = self.factors(product).into_iter().map(|factor| value_in(solution, factor));
        value_in(solution, product) == values.fold(Rational::ONE, |all, value| all * value)
    }

    /// Keeps the values of enough factors to make every product linear, and solves for the other variables.
    fn exact_solution_near(
        &mut self,
        solution: &Valuation,
        problem: &Formula,
        products: &[Var],
        work: &Work,
    ) -> Option<Valuation> {
        if products.iter().all(|&product| self.is_right(product, solution)) {
            return Some(solution.clone());
        }
        let mut kept = BTreeSet::new();
        for &product in products {
            let free = self.factors(product).into_iter().filter(|factor| !kept.contains(factor)).collect_vec();
            kept.extend(free.into_iter().rev().skip(1));
        }
        let mut facts = vec![problem.clone()];
        facts
            .extend(kept.iter().map(|&var| compare(&Linear::var(var), Eq, &Linear::constant(value_in(solution, var)))));
        for &product in products {
            let (fixed, free): (Vec<Var>, Vec<Var>) = self.factors(product).iter().partition(|var| kept.contains(var));
            let value = fixed.iter().fold(self.monomial(free), |form, &var| form.scale(&value_in(solution, var)));
            facts.push(compare(&Linear::var(product), Eq, &value));
        }
        satisfy(&Formula::All(facts), self.types(), work).ok()?
    }

    /// e = 0 ⇒ e·m = 0, for each e that is zero here. That substitutes e's equation into a product: with e = i − n
    /// and m = i, it turns i² into n·i.
    fn substitutions(
        &mut self,
        constraints: &[&Constraint],
        products: &[Var],
        solution: &Valuation,
        work: &Work,
    ) -> Result<Vec<Formula>, Undecided> {
        let highest = products.iter().map(|&var| self.factors(var).len()).max().unwrap_or(0);
        // Earlier lemmas bring products of their own.
        let monomials = solution.keys().map(|&var| self.factors(var)).filter(|factors| factors.len() > 1).collect_vec();
        let mut lemmas = Vec::new();
        for form in constraints.iter().flat_map(|constraint| self.boundary_at(constraint, solution)).collect_vec() {
            work.spend(monomials.len() * form.terms().len())?;
            let pairs = form.vars().cartesian_product(&monomials);
            let multipliers: BTreeSet<_> =
                pairs.filter_map(|(var, whole)| divided(whole, &self.factors(var))).collect();
            for factors in multipliers {
                if factors.is_empty() || self.degree(&form) + factors.len() > highest + 1 {
                    continue;
                }
                work.spend(LEMMA_WORK)?;
                let multiplier = self.monomial(factors);
                let multiple = self.product(&form, &multiplier);
                let is_new = multiple.vars().any(|var| !solution.contains_key(&var));
                if is_new || !evaluate(&multiple, solution).is_zero() {
                    lemmas.push(Formula::Any(vec![sign(&form, Ne), sign(&multiple, Eq)]));
                }
            }
        }
        Ok(lemmas)
    }

    /// The inequality that the solution satisfies, of the constraint's and its opposite.
    fn side_of(&self, constraint: &Constraint, solution: &Valuation) -> Option<Constraint> {
        let is_inequality = matches!(constraint.relation, Relation::NonNegative | Relation::Positive);
        if !is_inequality || constraint.form.as_constant().is_some() {
            return None;
        }
        let holds = constraint.holds(|var| value_in(solution, var));
        let side = if holds { constraint.clone() } else { opposite(constraint) };
        Some(tightened(&side, &|var| self.types()[var.index()]))
    }

    /// The constraint's form, if the solution makes it zero.
    fn boundary_at(&self, constraint: &Constraint, solution: &Valuation) -> Option<Linear> {
        let form = self.side_of(constraint, solution).map_or_else(|| constraint.form.clone(), |side| side.form);
        evaluate(&form, solution).is_zero().then_some(form)
    }

    /// a ≥ 0 ∧ b ≥ 0 ⇒ a·b ≥ 0, for inequalities that hold here and whose product does not.
    fn rules_of_signs(
        &mut self,
        constraints: &[&Constraint],
        products: &[Var],
        solution: &Valuation,
        work: &Work,
    ) -> Result<Vec<Formula>, Undecided> {
        let factors: BTreeSet<Var> = products.iter().flat_map(|&product| self.factors(product)).collect();
        let signs = factors.iter().map(|&var| Constraint::new(Linear::var(var), Relation::NonNegative)).collect_vec();
        let sides = constraints.iter().copied().chain(&signs).filter_map(|each| self.side_of(each, solution));
        let is_of_factors =
            |side: &Constraint| side.form.vars().flat_map(|var| self.factors(var)).all(|var| factors.contains(&var));
        let sides = sides.filter(is_of_factors).unique().collect_vec();
        let mut lemmas = Vec::new();
        for (at, a) in sides.iter().enumerate() {
            for b in &sides[at..] {
                work.spend(LEMMA_WORK)?;
                let product = self.product(&a.form, &b.form);
                let is_strict = a.relation == Relation::Positive && b.relation == Relation::Positive;
                let conclusion = sign(&product, if is_strict { Gt } else { Ge });
                let is_known = product.vars().all(|var| solution.contains_key(&var) || factors.contains(&var));
                if is_known && !conclusion.holds(&|var| value_in(solution, var)) {
                    lemmas.push(Formula::Any(vec![
                        Formula::Holds(opposite(a)),
                        Formula::Holds(opposite(b)),
                        conclusion,
                    ]));
                }
            }
        }
        Ok(lemmas)
    }

    /// For each product x·y that is wrong at x = u and y = v: the sign of (x − u)·(y − v) in each quadrant.
    fn tangents(&mut self, products: &[Var], solution: &Valuation) -> Vec<Formula> {
        let mut lemmas = Vec::new();
        for &product in products {
            if self.is_right(product, solution) {
                continue;
            }
            let mut factors = self.factors(product);
            let offset = |var: Var| Linear::var(var).shift(&-value_in(solution, var));
            let x = offset(factors.remove(0));
            let value = factors.iter().fold(Rational::ONE, |all, &var| all * value_in(solution, var));
            let y = self.monomial(factors.clone()).shift(&-&value);
            let both = self.product(&x, &y);
            for (x_sign, y_sign, sign_of_both) in [(Lt, Lt, Ge), (Gt, Gt, Ge), (Lt, Gt, Le), (Gt, Lt, Le)] {
                lemmas.push(Formula::Any(vec![sign(&x, x_sign), sign(&y, y_sign), sign(&both, sign_of_both)]));
            }
            // Where y is a product too, it is right at this very point.
            let elsewhere = factors.iter().map(|&var| sign(&offset(var), Ne));
            lemmas.push(Formula::Any(elsewhere.chain([sign(&y, Eq)]).collect()));
        }
        lemmas
    }
}
