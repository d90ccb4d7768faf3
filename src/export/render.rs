//! The formats that the command line and the page share.

use super::sheets::{Document, Sheet};
use super::{csv, dot, latex, markdown, smt2};
use crate::analysis::{Analysis, Verdict};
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
        "csv" => Ok(document()
            .sheets
            .last()
            .filter(|_| contents.iterates)
            .map_or_else(|| csv::render(&Sheet::listing(analysis, contents.steps)), csv::render)),
        "dot" => Ok(dot::render(analysis, contents.steps)),
        "smt2" => conditions(analysis),
        _ => Err(Diagnostic::general(format!("there is no format `{format}`"))),
    }
}

fn check_size(analysis: &Analysis, steps: usize) -> Outcome<()> {
    let (model, pass) = (&analysis.model, analysis.pass_after(steps));
    let mut sizes = analysis.cfg().points.iter().enumerate().map(|(id, point)| match model.numeric() {
        Some(numeric) => point.scope.len() * numeric.graph.nodes_at[id].len(),
        None => model.facts(id, &pass.parts(id, steps)).len(),
    });
    let refusal = || format!("the export would hold more than {} values, which is the limit", limits::EXPORTED_VALUES);
    sizes.try_fold(limits::EXPORTED_VALUES, usize::checked_sub).map(drop).ok_or_else(|| Diagnostic::general(refusal()))
}

fn document(analysis: &Analysis, verdicts: &[Verdict], Contents { program, iterates, steps }: Contents) -> Document {
    let options = analysis.model.options.clone().with("domain", analysis.model.settings.domains.join(","));
    let (mut notes, mut sheets) = (vec![format!("Analysed by Nabla with {options}.")], Vec::new());
    let is_result = analysis.is_complete() && steps >= analysis.steps();
    if !is_result {
        notes.push(format!("After {steps} steps: these states are iterates, not invariants."));
    }
    if program {
        sheets.push(Sheet::listing(analysis, steps));
        sheets.extend((steps >= analysis.steps() && !verdicts.is_empty()).then(|| Sheet::checks(analysis, verdicts)));
    }
    if iterates {
        let (sheet, note) = Sheet::iterates(analysis, steps);
        sheets.push(sheet);
        notes.extend(note);
    }
    Document { notes, sheets }
}

fn conditions(analysis: &Analysis) -> Outcome<String> {
    let (model, first) = (&analysis.model, &analysis.passes[0]);
    let refusal = |reason: &str| Diagnostic::general(format!("there are no verification conditions: {reason}"));
    let numeric = model.numeric().filter(|_| model.formula(0, &first.parts(0, 0)).is_some());
    let numeric = numeric.ok_or_else(|| refusal(&format!("`{}` is not a numeric domain", model.domains[0].name)))?;
    let states = match first.direction {
        Pass::Forward => first.solver.values().into(),
        Pass::Backward => analysis.invariants().ok_or_else(|| refusal("no forward pass has ended"))?,
    };
    Ok(model.setup.meter.aside(|| smt2::render(analysis.cfg(), &numeric.graph, &numeric.domain, &states)))
}
