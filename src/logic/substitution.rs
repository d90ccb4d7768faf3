//! Carries a formula from one table of terms to another.

use std::collections::BTreeMap;

use super::terms::{Definition, Terms};
use crate::math::{Constraint, Formula, Linear, Operator, Var};

struct Substitution<'a> {
    from: &'a Terms,
    to: &'a mut Terms,
    value_of: &'a dyn Fn(Var) -> Linear,
    done: BTreeMap<Var, Linear>,
}

impl Terms {
    /// A formula over the terms of `from`, with a value in place of each plain variable.
    pub fn substitute(&mut self, formula: &Formula, from: &Terms, value_of: &dyn Fn(Var) -> Linear) -> Formula {
        let mut substitution = Substitution { from, to: self, value_of, done: BTreeMap::new() };
        // A definition speaks only of earlier variables, so going in order needs no recursion.
        for var in from.defined() {
            let value = substitution.definition(var);
            substitution.done.insert(var, value);
        }
        substitution.formula(formula)
    }

    /// A weaker formula, without the constraints on defined terms.
    pub fn linear_part(&self, formula: &Formula) -> Formula {
        match formula {
            Formula::All(parts) => Formula::All(parts.iter().map(|part| self.linear_part(part)).collect()),
            Formula::Any(parts) => Formula::Any(parts.iter().map(|part| self.linear_part(part)).collect()),
            Formula::Holds(_) if self.is_linear(formula) => formula.clone(),
            Formula::Holds(_) => Formula::TRUE,
        }
    }
}

impl Substitution<'_> {
    fn formula(&self, formula: &Formula) -> Formula {
        match formula {
            Formula::All(parts) => Formula::All(parts.iter().map(|part| self.formula(part)).collect()),
            Formula::Any(parts) => Formula::Any(parts.iter().map(|part| self.formula(part)).collect()),
            Formula::Holds(Constraint { form, relation }) => {
                Formula::Holds(Constraint::new(self.form(form), relation.clone()))
            }
        }
    }

    fn variable(&self, var: Var) -> Linear {
        self.done.get(&var).cloned().unwrap_or_else(|| (self.value_of)(var))
    }

    fn form(&self, form: &Linear) -> Linear {
        let constant = Linear::constant(form.constant.clone());
        form.terms().iter().fold(constant, |sum, (var, factor)| sum + self.variable(*var).scale(factor))
    }

    fn definition(&mut self, var: Var) -> Linear {
        match self.from.definition(var) {
            Definition::Product(factors) => {
                let values: Vec<Linear> = factors.iter().map(|&factor| self.variable(factor)).collect();
                values.iter().fold(Linear::constant(1), |product, value| self.to.product(&product, value))
            }
            Definition::Quotient(rounding, a, b) => {
                self.to.apply(Operator::Div(*rounding), &self.form(a), &self.form(b))
            }
            Definition::Maximum(a, b) => self.to.maximum(&self.form(a), &self.form(b)),
            Definition::Opaque(function, arguments) => {
                let arguments = arguments.iter().map(|argument| self.form(argument)).collect();
                self.to.opaque(function, arguments, self.from.types()[var.index()])
            }
        }
    }
}
