//! An example of how to write a state, in the domain's own notation and in characters that a keyboard has.

use std::rc::Rc;

use itertools::Itertools;

use crate::analysis::Model;
use crate::cfg::PointId;
use crate::domain::catalog::{Build, Catalog, Entry, SetProblem};
use crate::domain::{Domain, Setup, State};
use crate::math::{Constraint, Linear, Relation, Var};
use crate::options::{Options, Settings};
use crate::source::Outcome;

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
            let scope = &scope[..scope.len().min(2)];
            let states = model.domains.iter().filter_map(|entry| made_up_state(entry, &setup, scope));
            let facts = states.flat_map(|(domain, state)| domain.facts(&state, scope));
            choices(&facts.map(|fact| fact.text).unique().join(", "))
        }
    }
}

/// As [`example`], for one variable's value alone.
pub fn value_example(options: &Options, setup: &Setup, var: Var) -> Outcome<String> {
    let domains = Catalog::of(options)?.select(&Settings::new(options)?.domains)?;
    let setup = Rc::new(Setup::new(setup.variables.clone()));
    let made_up = domains.iter().find_map(|entry| made_up_state(entry, &setup, &[var]));
    Ok(choices(&made_up.map(|(domain, state)| domain.value(&state, var)).unwrap_or_default()))
}

fn choices(example: &str) -> String {
    if example.is_empty() {
        return "`top` or `bot`".into();
    }
    KEYS.iter().fold(format!("`{example}`, `top` or `bot`"), |text, (sign, keys)| text.replace(sign, keys))
}

/// The first of some states that the domain can say something about.
fn made_up_state(entry: &Entry, setup: &Rc<Setup>, scope: &[Var]) -> Option<(Domain, State)> {
    let (domain, first) = (entry.domain(setup)?, *scope.first()?);
    let past_three = Linear::var(first).shift(&(-3).into());
    let gap = Linear::var(scope[scope.len() - 1]) - Linear::var(first);
    let candidates = [
        vec![Constraint::new(past_three.clone(), Relation::NonNegative), Constraint::new(gap, Relation::NonNegative)],
        vec![Constraint::new(past_three.clone(), Relation::MultipleOf(4.into()))],
        vec![Constraint::new(past_three, Relation::Zero)],
    ];
    let top = domain.top();
    let of_any_number = domain.facts(&top, scope);
    let mut states = candidates.iter().map(|constraints| domain.constrain(&top, constraints));
    let state = states.find(|state| domain.facts(state, scope) != of_any_number)?;
    Some((domain, state))
}
