//! The conditions of ranking functions, written measures and recurrent sets.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::terms::{self, Number, all, any, sort};
use crate::analysis::termination::{self, Condition};
use crate::analysis::{Analysis, Program};
use crate::logic::variables_of;
use crate::math::{Formula, Var};
use crate::source::{Diagnostic, Outcome};

/// `inductive` writes the conditions of an analysis whose invariants the others assume.
pub fn render(program: &Rc<Program>, inductive: &dyn Fn(&Analysis) -> Outcome<String>) -> Outcome<String> {
    if program.repetitions.is_empty() {
        return Ok(String::new());
    }
    let mut supports = Vec::new();
    let mut supporting = |analysis: &Analysis| supports.push(inductive(analysis));
    let conditions = termination::conditions(program, termination::answers(program), &mut supporting)
        .map_err(|_| Diagnostic::general("the conditions of termination take too much work to write"))?;
    let mut out = String::new();
    for support in supports {
        out += "\n(reset)\n; The invariants that the measures rest on.\n";
        out += &support?;
    }
    out +=
        "\n(reset)\n; Termination: a query for each path through a turn. Every one must be unsat.\n(set-logic ALL)\n";
    out.extend(conditions.iter().map(|condition| query(program, condition)));
    Ok(out)
}

fn query(program: &Program, condition: &Condition) -> String {
    let cfg = &program.cfg;
    let symbol = |var: Var| Number {
        text: cfg.variables.get(var.index()).map_or_else(|| format!("t!{}", var.0), |_| terms::symbol(cfg, var)),
        ty: condition.types[var.index()],
    };
    let symbols: BTreeSet<Var> = [&condition.facts, &condition.goal].into_iter().flat_map(variables_of).collect();
    let declarations: String = symbols
        .into_iter()
        .map(symbol)
        .map(|Number { text, ty }| format!("(declare-const {text} {})\n", sort(ty)))
        .collect();
    let line = program.source.line_of(cfg.points[condition.start].offset);
    let title = format!("line {line}: {}", condition.purpose);
    let script = format!("{declarations}(assert {})\n", term(&condition.facts, &symbol));
    terms::query(&title, &script, &format!("(not {})", term(&condition.goal, &symbol)))
}

fn term(formula: &Formula, symbol: &dyn Fn(Var) -> Number) -> String {
    match formula {
        Formula::All(parts) => all(parts.iter().map(|part| term(part, symbol))),
        Formula::Any(parts) => any(parts.iter().map(|part| term(part, symbol))),
        Formula::Holds(constraint) => terms::constraint(constraint, symbol),
    }
}
