//! The report for a terminal: the program with the state at each point, then the checks.

use super::json::{Report, TraceStep};
use super::sheets::printable;
use crate::analysis::Program;
use crate::options::Options;
use crate::present::checks::words;
use crate::present::rounds::sign;
use crate::present::wording::excerpt;
use crate::solver::Operator;

/// States stand in one column, unless a line of code is longer than this.
const CODE_WIDTH: usize = 56;

pub fn analysis(program: &Program, report: &Report) -> String {
    let summaries =
        report.summaries.iter().map(|summary| format!("summary of {}: {}\n", summary.procedure, summary.text));
    let caveat = if !report.complete {
        "The analysis stopped early: these states are iterates, not invariants.\n"
    } else if report.unsound {
        "The domain breaks a law: these states may be unsound, and leave out real runs.\n"
    } else if !report.are_invariants {
        "After a backward pass these states are not invariants: they cover only the runs that reach its goal.\n"
    } else {
        ""
    };
    let sections = [
        report.trace.as_ref().map_or_else(String::new, |steps| trace(program, steps)),
        listing(program, report),
        report.legend.as_ref().map_or_else(String::new, |legend| format!("{legend}\n")),
        summaries.collect(),
        caveat.into(),
        checks(program, report),
    ];
    sections.into_iter().filter(|section| !section.is_empty()).collect::<Vec<_>>().join("\n")
}

fn listing(program: &Program, report: &Report) -> String {
    let lines: Vec<_> = program.source.text().lines().map(printable).collect();
    let mut beside = vec![Vec::new(); lines.len().max(1)];
    let mut leading = None;
    for (index, point) in report.points.iter().enumerate() {
        let state = format!("({}) {}", program.cfg.point_title(index), point.state.text);
        let line = (point.line - 1).min(beside.len() - 1);
        let leads = index == 0
            && lines.get(line).is_some_and(|code| code.chars().take(point.column - 1).all(char::is_whitespace));
        // The state ahead of the first statement has a row of its own.
        if leads { leading = Some((line, state)) } else { beside[line].push(state) }
    }
    let widths =
        lines.iter().zip(&beside).filter(|(_, states)| !states.is_empty()).map(|(line, _)| line.chars().count());
    let width = widths.filter(|&width| width <= CODE_WIDTH).max().unwrap_or_default();
    let digits = lines.len().to_string().len();
    let mut out = String::new();
    let mut row = |number: &str, code: &str, state: &str| {
        out += format!("{number:>digits$}  {code:width$}   {state}").trim_end();
        out.push('\n');
    };
    for (index, states) in beside.iter().enumerate() {
        if let Some((_, state)) = leading.take_if(|(line, _)| *line == index) {
            row("", "", &state);
        }
        let code = lines.get(index).map_or("", String::as_str);
        let mut states = states.iter();
        let first = if code.chars().count() <= width { states.next() } else { None };
        row(&(index + 1).to_string(), code, first.map_or("", String::as_str));
        for state in states {
            row("", "", state);
        }
    }
    out
}

fn trace(program: &Program, steps: &[TraceStep]) -> String {
    let title = |id: &usize| program.cfg.point_title(id - 1);
    let has_passes = steps.last().is_some_and(|step| step.pass > 0);
    let mut out = String::new();
    for round in steps.chunk_by(|a, b| (a.pass, a.round, a.phase) == (b.pass, b.round, b.phase)) {
        let pass = if has_passes { format!("pass {}, ", round[0].pass + 1) } else { String::new() };
        out += &format!("{pass}round {}, {}\n", round[0].round, round[0].phase);
        for step in round {
            let sign = sign(step.operator).unwrap_or(if step.operator == Operator::Join { "⊔" } else { " " });
            out += &format!("  {sign} ({}) {}", title(&step.point), step.state.text);
            if !step.queue.is_empty() {
                out += &format!("    queue: {}", step.queue.iter().map(title).collect::<Vec<_>>().join(" "));
            }
            out.push('\n');
        }
    }
    out
}

pub fn checks(program: &Program, report: &Report) -> String {
    let mut out = String::new();
    for check in &report.checks {
        let checked = &program.cfg.checks[check.index];
        let (title, code) = (words::title(checked).to_lowercase(), excerpt(&program.source, checked.span));
        out += &format!("line {}: {title} `{code}`: {}", check.line, check.verdict_words);
        match (check.inputs.as_ref().zip(check.input_names.as_ref()), &check.by) {
            (Some((inputs, _)), _) if inputs.is_empty() => out += " (the run needs no input)",
            (Some((inputs, names)), _) => {
                let option = Options::new().with("inputs", inputs.join(","));
                out += &format!(" with {} ({option})", words::named_inputs(names, inputs));
            }
            (None, Some(options)) => out += &format!(" by {options}"),
            (None, None) => {}
        }
        match check.runs {
            Some(1) => out += " by trying the only run",
            Some(runs) => out += &format!(" by trying all {runs} runs"),
            None => {}
        }
        out.push('\n');
        if let Some(remark) =
            check.invariant.as_ref().map(|invariant| &*invariant.text).or(check.text.as_deref()).or(check.advice)
        {
            out += &format!("  {remark}\n");
        }
    }
    out
}
