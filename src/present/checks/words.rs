//! What the page, the command and the exports call a check and its verdict.

use super::cells;
use crate::analysis::{Program, Verdict};
use crate::cfg::{Cfg, Check, CheckKind};
use crate::concrete::{self, Replayed};
use crate::limits;
use crate::math::Rational;

/// How many inputs of a run are written out.
const MOST_INPUTS: usize = 8;

/// What a check claims, so that "proved" after it is good news.
pub fn title(check: &Check) -> &'static str {
    match check.kind {
        CheckKind::Assertion if check.invariant_of.is_some() => "Invariant",
        CheckKind::Assertion => "Assertion",
        CheckKind::Division => "Safe division",
        CheckKind::Overflow => "No overflow",
        CheckKind::Uninitialized => "Assigned before use",
        CheckKind::Fraction => "Whole number",
        CheckKind::Termination => "Termination",
        CheckKind::Index => "Index in bounds",
        CheckKind::Length => "Positive length",
    }
}

/// What a run that fails it does.
pub fn failure(check: &Check) -> &'static str {
    match check.kind {
        CheckKind::Assertion if check.invariant_of.is_some() => "breaks this invariant",
        CheckKind::Assertion => "breaks this assertion",
        CheckKind::Division => "makes this division fail",
        CheckKind::Overflow => "overflows here",
        CheckKind::Uninitialized => "reads an unassigned variable here",
        CheckKind::Index => "goes out of bounds here",
        CheckKind::Length => "declares an array with no cells here",
        CheckKind::Fraction => "stores a fraction in an integer here",
        CheckKind::Termination => "goes on here for ever",
    }
}

/// JSON has its own names: [`Verdict::name`].
pub fn verdict(verdict: &Verdict) -> &'static str {
    if *verdict == Verdict::Possible { "may fail" } else { verdict.name() }
}

/// For each input of a failing run, the variable that it goes to, or its line.
pub fn input_names(program: &Program, inputs: &[Rational]) -> Vec<String> {
    if inputs.is_empty() {
        return Vec::new();
    }
    let mut names = concrete::replay(&program.cfg, &program.source, inputs, 0, limits::RUN_STEPS).input_names;
    names.truncate(inputs.len());
    names
}

/// Such as "n = 3, 1 on line 4, then n = 0".
pub fn named_inputs(names: &[String], inputs: &[impl ToString]) -> String {
    let mut shown = Vec::new();
    for (at, (name, value)) in names.iter().zip(inputs.iter().map(ToString::to_string)).take(MOST_INPUTS).enumerate() {
        let then = if names[..at].contains(name) { "then " } else { "" };
        shown.push(if name.starts_with("line ") {
            format!("{then}{value} on {name}")
        } else {
            format!("{then}{name} = {value}")
        });
    }
    if inputs.len() > MOST_INPUTS {
        shown.push(format!("and {} more", inputs.len() - MOST_INPUTS));
    }
    shown.join(", ")
}

/// What follows [`failure`] for a run that ends out of bounds. Empty for any other.
pub fn stray_index(cfg: &Cfg, ended: &Replayed) -> String {
    let Some([index, first, last]) = cells::stray_index(cfg, ended) else { return String::new() };
    format!(": the index is {index}, but the cells go from {first} to {last}")
}

/// A sentence on the run with these inputs, which fails the check.
pub fn failing_run(program: &Program, check: &Check, inputs: &[Rational]) -> String {
    let named = named_inputs(&input_names(program, inputs), inputs);
    let run = match inputs.len() {
        0 => "The program's only run".into(),
        1 => format!("The run with the input {named}"),
        _ => format!("The run with the inputs {named}"),
    };
    match program.cfg.advice(check.kind) {
        Some(advice) => format!("{run} {}. {advice}", failure(check)),
        None if check.kind == CheckKind::Index => {
            let ended = concrete::replay(&program.cfg, &program.source, inputs, 0, limits::RUN_STEPS);
            format!("{run} {}{}.", failure(check), stray_index(&program.cfg, &ended))
        }
        None => format!("{run} {}.", failure(check)),
    }
}
