//! Predicates as a person writes them: `(x = 0) ∨ (∃k₁. y = k₁ * k₁ ∧ k₁ ≥ 1)`.

use itertools::Itertools;

use super::clause::{Clause, Definition, Function};
use super::{Predicate, Predicates};
use crate::cfg::{Expr, Variable};
use crate::domain::{Fact, notation};
use crate::math::{Interval, Linear, Operator, Rational, Var};

fn subscript(number: u32) -> String {
    number.to_string().chars().filter_map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10)?)).collect()
}

impl Predicates {
    pub(super) fn describe(&self, predicate: &Predicate) -> Vec<Fact> {
        Fact::disjunction(predicate.iter().map(|clause| self.clause_facts(clause)).collect())
    }

    fn free(&self, facts: &[Fact]) -> Vec<Var> {
        let vars = facts.iter().flat_map(|fact| &fact.vars).copied().filter(|var| self.bound_index(*var).is_none());
        vars.sorted().dedup().collect_vec()
    }

    /// The facts with a bound variable become one, under their quantifier.
    fn clause_facts(&self, clause: &Clause) -> Vec<Fact> {
        let bound = self.bound_vars(&mut self.draft(clause));
        let extended: Vec<Variable>;
        let variables = match bound.last() {
            None => &self.setup.variables[..],
            Some(last) => {
                let more = (self.setup.variables.len() as u32..=last.0).map(|index| self.bound_variable(Var(index)));
                extended = self.setup.variables.iter().cloned().chain(more).collect();
                &extended
            }
        };
        let mut facts = notation::facts(&self.linear_part(clause), variables);
        facts.extend(clause.definitions.iter().map(|definition| self.definition_fact(definition, variables)));
        let (quantified, mut facts): (Vec<Fact>, Vec<Fact>) =
            facts.into_iter().partition(|fact| fact.vars.iter().any(|var| bound.contains(var)));
        if !quantified.is_empty() {
            let names: Vec<&str> = bound.iter().map(|var| &*variables[var.index()].name).collect();
            facts.push(Fact {
                text: format!("∃{}. {}", names.join(" "), conjunction(&quantified)),
                vars: self.free(&quantified),
            });
        }
        facts
    }

    /// Integers are k₁, k₂, …, and reals r₁, r₂, ….
    fn bound_variable(&self, var: Var) -> Variable {
        let (ty, number) = (self.ty(var), self.bound_index(var).unwrap_or_default() + 1);
        let name = format!("{}{}", ['k', 'r'][ty as usize], subscript(number));
        Variable { name, ty, range: Interval::ALL, written: false, procedure: None }
    }

    fn definition_fact(&self, Definition { value, function, arguments }: &Definition, variables: &[Variable]) -> Fact {
        let argument = |at: usize| self.expr(&arguments[at]);
        let result = match *function {
            Function::Binary(operator) => Expr::binary(operator, argument(0), argument(1)),
            Function::Bitwise(operator) => Expr::bitwise(operator, argument(0), argument(1)),
            Function::Round(rounding) => argument(0).round(rounding),
            Function::Sqrt => argument(0).sqrt(),
        };
        let sides = [self.expr(value), result].map(|side| side.show(variables));
        let text = if value.terms().is_empty() { format!("{} = {}", sides[1], sides[0]) } else { sides.join(" = ") };
        Fact { text, vars: arguments.iter().chain([value]).flat_map(Linear::vars).collect() }
    }

    fn expr(&self, form: &Linear) -> Expr {
        let terms = form.terms().iter().map(|(var, factor)| {
            let var = Expr::var(*var, self.ty(*var));
            let is_unit = factor.abs() == Rational::ONE;
            (factor, if is_unit { var } else { Expr::binary(Operator::Mul, Expr::constant(factor.abs()), var) })
        });
        let constant = (!form.constant.is_zero()).then(|| (&form.constant, Expr::constant(form.constant.abs())));
        let sum = terms.chain(constant).fold(None, |sum, (sign, term)| match sum {
            None => Some(if sign.is_negative() { term.negate() } else { term }),
            Some(sum) => Some(Expr::binary(if sign.is_negative() { Operator::Sub } else { Operator::Add }, sum, term)),
        });
        sum.unwrap_or_else(|| Expr::constant(0))
    }
}

fn conjunction(facts: &[Fact]) -> String {
    facts.iter().map(|fact| &*fact.text).collect::<Vec<_>>().join(" ∧ ")
}
