//! The formats that the command line and the page share.

use super::sheets::{Document, Kind, Sheet};
use super::{csv, dot, latex, markdown, smt2};
use crate::analysis::{Analysis, Verdict};
use crate::domain::defined::OwnDomain;
use crate::limits;
use crate::options::Pass;
use crate::source::{Diagnostic, Outcome};

/// What a document holds.
#[derive(Clone, Copy)]
pub struct Contents {
    /// The annotated program, and its checks.
    pub program: bool,
    pub iterates: bool,
    /// As after so many steps.
    pub steps: usize,
}

/// `format` is `latex`, `markdown`, `csv`, `dot` or `smt2`.
pub fn render(analysis: &Analysis, verdicts: &[Verdict], format: &str, contents: Contents) -> Outcome<String> {
    check_size(analysis, contents.steps)?;
    let document = || document(analysis, verdicts, contents);
    match format {
        "latex" => Ok(latex::render(&document())),
        "markdown" => Ok(markdown::render(&document())),
        "csv" => Ok(csv::render(&lone_sheet(analysis, contents))),
        "dot" => Ok(dot::render(analysis, contents.steps)),
        "smt2" => Ok(conditions(analysis)? + &smt2::termination::render(analysis.program(), &conditions)?),
        _ => Err(Diagnostic::general(format!("there is no format `{format}`"))),
    }
}

fn check_size(analysis: &Analysis, steps: usize) -> Outcome<()> {
    let model = &analysis.model;
    let pass = analysis.pass_after(steps);
    let mut values = 0;
    for (id, point) in analysis.cfg().points.iter().enumerate() {
        values += match model.numeric() {
            Some(numeric) => point.scope.len() * numeric.graph.nodes_at[id].len(),
            None => model.facts(id, &pass.parts(id, steps)).len(),
        };
        if values > limits::EXPORTED_VALUES {
            let limit = limits::EXPORTED_VALUES;
            return Err(Diagnostic::general(format!(
                "the export would hold more than {limit} values, which is the limit"
            )));
        }
    }
    Ok(())
}

fn document(analysis: &Analysis, verdicts: &[Verdict], Contents { program, iterates, steps }: Contents) -> Document {
    let mut options = analysis.model.options.clone().with("domain", analysis.model.settings.domains.join(","));
    if let Some(text) = analysis.model.options.get("definition") {
        options = options.with("definition", OwnDomain::on_one_line(text));
    }
    let mut notes = vec![format!("Analysed by Nabla with {options}.")];
    notes.extend(analysis.flaw_notices().iter().map(|notice| format!("Note: {notice}.")));
    let mut sheets = Vec::new();
    let is_result = analysis.is_complete() && steps >= analysis.steps();
    if !is_result {
        notes.push(format!("After {steps} steps: these states are iterates, not invariants."));
    } else if analysis.passes.iter().any(|pass| pass.direction == Pass::Backward) {
        notes.push("After a backward pass, a state holds only what may reach the goal: it is not an invariant.".into());
    }
    if program {
        sheets.push(Sheet::listing(analysis, steps));
        if steps >= analysis.steps() && !verdicts.is_empty() {
            sheets.push(Sheet::checks(analysis, verdicts));
        }
    }
    if iterates {
        let (sheet, note) = Sheet::iterates(analysis, steps);
        sheets.push(sheet);
        notes.extend(note);
    }
    Document { notes, sheets }
}

/// A table with no notes around it, so its headings must give the warning.
fn lone_sheet(analysis: &Analysis, Contents { iterates, steps, .. }: Contents) -> Sheet {
    let mut sheet = if iterates { Sheet::iterates(analysis, steps).0 } else { Sheet::listing(analysis, steps) };
    if analysis.model.may_be_unsound() {
        for column in sheet.columns.iter_mut().filter(|column| matches!(column.kind, Kind::State)) {
            column.heading += ", may be unsound";
        }
    }
    sheet
}

fn conditions(analysis: &Analysis) -> Outcome<String> {
    let model = &analysis.model;
    let first = &analysis.passes[0];
    let refusal = |reason: &str| Diagnostic::general(format!("there are no verification conditions: {reason}"));
    let numeric = model.numeric().filter(|_| model.formula(0, &first.parts(0, 0)).is_some());
    let numeric = numeric.ok_or_else(|| refusal(&format!("`{}` is not a numeric domain", model.domains[0].name)))?;
    let states = match first.direction {
        Pass::Forward => first.solver.values().into(),
        Pass::Backward => analysis.invariants().ok_or_else(|| refusal("no forward pass has ended"))?,
    };
    Ok(model.setup.meter.aside(|| smt2::render(numeric, &states)))
}
