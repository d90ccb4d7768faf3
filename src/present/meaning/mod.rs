//! Reads what a person writes as a state.

mod guess;
mod values;
mod words;

pub use crate::logic::{Inclusion, Judge, Valuation};
pub use guess::{Guessed, read_guess};
pub use values::split;

use crate::math::{Constraint, Formula, Linear, Relation, Var};

fn holds(form: Linear, relation: Relation) -> Formula {
    Formula::Holds(Constraint::new(form, relation))
}

/// Adds the variables of a formula to the list, with repeats.
fn survey(formula: &Formula, vars: &mut Vec<Var>) {
    match formula {
        Formula::Holds(constraint) => vars.extend(constraint.form.vars()),
        Formula::All(parts) | Formula::Any(parts) => parts.iter().for_each(|part| survey(part, vars)),
    }
}
