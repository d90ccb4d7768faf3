//! Finds the first rule that matches, and works out its result.

use itertools::Itertools;

use super::definition::Definition;
use super::evaluate::{Fault, Scope};
use super::syntax::{Clause, Pattern, Slot};
use super::value::Value;
use crate::domain::Meter;
use crate::domain::laws::{Operands, Rule};
use crate::math::Bound;

/// A rule that matched, with what it gave.
pub struct Applied<'a> {
    pub clause: &'a Clause,
    pub results: Result<Vec<Value>, Fault>,
}

impl Definition {
    /// No operand is ⊥.
    pub fn apply(&self, rule: Rule, operands: &Operands<Value>, meter: &Meter) -> Option<Applied<'_>> {
        let mut parameters = Vec::new();
        for clause in self.clauses_of(rule) {
            meter.charge(2);
            parameters.clear();
            if !self.matches(&clause.patterns, operands, &mut parameters) {
                continue;
            }
            let scope = Scope { parameters: &parameters, meter };
            let results = match clause.guard.as_ref().map_or(Ok(true), |guard| scope.holds(guard)) {
                Ok(false) => continue,
                Ok(true) => clause.results.iter().map(|result| self.value(result, scope)).try_collect(),
                Err(fault) => Err(fault),
            };
            return Some(Applied { clause, results });
        }
        None
    }

    fn matches(&self, patterns: &[Pattern], operands: &Operands<Value>, parameters: &mut Vec<Bound>) -> bool {
        match operands {
            Operands::Range(range) => patterns
                .iter()
                .zip([range.lo(), range.hi()])
                .all(|(pattern, end)| matches!(pattern, Pattern::Number(slot) if fits(slot, end, parameters))),
            Operands::Values(values) => patterns.iter().zip(values).all(|(pattern, value)| match pattern {
                Pattern::Any | Pattern::Number(_) => true,
                Pattern::Top => value.is(&self.top),
                Pattern::Form(form, slots) => {
                    value.form() == Some(*form)
                        && slots.iter().zip(value.arguments()).all(|(slot, number)| fits(slot, number, parameters))
                }
            }),
        }
    }
}

fn fits(slot: &Slot, number: &Bound, parameters: &mut Vec<Bound>) -> bool {
    match slot {
        Slot::Any => true,
        Slot::Number(wanted) => number == wanted,
        Slot::Same(index) => *number == parameters[*index],
        Slot::Bind => {
            parameters.push(number.clone());
            true
        }
    }
}
