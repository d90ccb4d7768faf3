//! An example of how to write a state, in the domain's own notation and in characters that a keyboard has.

use std::rc::Rc;

use itertools::Itertools;

use crate::analysis::Model;
use crate::cfg::PointId;
use crate::domain::Setup;
use crate::domain::catalog::{Build, Entry, SetProblem};
use crate::math::{Constraint, Linear, Relation, Var};

const KEYS: [(&str, &str); 8] =
    [("∈", "in"), ("≤", "<="), ("≥", ">="), ("≠", "!="), ("≡", "="), ("∞)", "oo]"), ("∞", "oo"), ("⊥", "bot")];

/// It does not depend on the analysis's states, so it gives nothing away. Code stands between backquotes.
pub fn example(model: &Model, point: PointId) -> String {
    match model.domains[0].build {
        Build::Sets(SetProblem::Available | SetProblem::VeryBusy) => "`{a + b, a * b}` or `{}`".into(),
        Build::Sets(SetProblem::Live) => "`{x, y}` or `{}`".into(),
        Build::Sets(SetProblem::Reaching) => "`{x@1, y@3}` or `{}`, by variable and line".into(),
        Build::Sets(SetProblem::Dominators) => "`{1, 2, 5}`, by the points' numbers".into(),
        Build::Frequencies => "`3`, `1/2` or `inf`".into(),
        _ => {
            let scope = model.program.cfg.shown(point);
            let setup = Rc::new(Setup::new(model.program.cfg.variables.clone()));
            let facts = model.domains.iter().flat_map(|entry| facts(entry, &setup, &scope)).unique().join(", ");
            if facts.is_empty() {
                return "`top` or `bot`".into();
            }
            KEYS.iter().fold(format!("`{facts}`, `top` or `bot`"), |text, (sign, keys)| text.replace(sign, keys))
        }
    }
}

/// What the domain prints for the first of some made-up states that it can say something about.
fn facts(entry: &Entry, setup: &Rc<Setup>, scope: &[Var]) -> Vec<String> {
    let (Some(domain), Some(&first)) = (entry.domain(setup), scope.first()) else { return Vec::new() };
    let scope = &scope[..scope.len().min(2)];
    let past_three = Linear::var(first).shift(&(-3).into());
    let gap = Linear::var(scope[scope.len() - 1]) - Linear::var(first);
    let candidates = [
        vec![Constraint::new(past_three.clone(), Relation::NonNegative), Constraint::new(gap, Relation::NonNegative)],
        vec![Constraint::new(past_three.clone(), Relation::MultipleOf(4.into()))],
        vec![Constraint::new(past_three, Relation::Zero)],
    ];
    let top = domain.top();
    let of_any_number = domain.facts(&top, scope);
    let mut printed = candidates.iter().map(|constraints| domain.facts(&domain.constrain(&top, constraints), scope));
    printed.find(|facts| *facts != of_any_number).unwrap_or_default().into_iter().map(|fact| fact.text).collect()
}
