//! `nabla run`.

use clap::ArgMatches;
use serde_json::json;

use super::{Exit, Input, arguments, messages, print, print_json};
use crate::analysis::termination;
use crate::concrete::{self, Ending};
use crate::export::json::{VERSION, kind_name};
use crate::limits;
use crate::math::{Rational, Var};
use crate::present::checks::{cells, words};
use crate::source::{Diagnostic, Outcome, Position};

pub fn run(input: &Input, matches: &ArgMatches, format: &str) -> Outcome<Exit> {
    let program = input.load(&arguments::options(matches))?;
    let (cfg, source) = (&program.cfg, &program.source);
    let inputs = inputs(matches.get_one::<String>("inputs").map_or("", String::as_str))?;
    let seed = matches.get_one::<u64>("seed").copied().unwrap_or_default();
    let max_steps = matches.get_one::<u64>("max-steps").map_or(limits::RUN_STEPS, |&steps| steps as usize);
    let replayed = concrete::replay(cfg, source, &inputs, seed, max_steps);
    let mut stray = words::stray_index(cfg, &replayed);
    let arrays = replayed.run.point.map(|point| cells::arrays_at(cfg, point, &replayed.values, &replayed.memory));
    let named = |(var, cells): (Var, String)| (cfg.variables[var.index()].name.as_str(), cells);
    let mut arrays: Vec<_> = arrays.into_iter().flatten().map(named).collect();
    let (mut run, mut input_names, mut values) = (replayed.run, replayed.input_names, replayed.values);
    // A written measure is no part of the code, so it is watched on a second run.
    if let Some((repetition, breach)) = termination::first_breach(&program, &run.inputs, run.steps) {
        input_names.truncate(breach.run.inputs.len());
        run.ending = Ending::Failed(repetition.check);
        run.point = Some(repetition.start);
        run.inputs = breach.run.inputs;
        run.steps = breach.run.steps;
        values = breach.values;
        // These are of the moment at which the first run ended.
        stray.clear();
        arrays.clear();
    }
    let value = |var: &Var| Some((cfg.variables[var.index()].name.as_str(), values[var.index()].as_ref()?.to_string()));
    let last: Vec<_> = run.point.iter().flat_map(|&point| cfg.points[point].scope.iter()).filter_map(value).collect();
    let line = run.point.map(|point| &cfg.points[point]).map(|at| source.line_of(at.offset.max(at.code.start)));
    let mut failed = None;
    let (ending, sentence, exit) = match &run.ending {
        Ending::BadInput(message) => return Err(Diagnostic::general(message)),
        Ending::Finished => ("finished", "the run finished".to_owned(), Exit::Holds),
        Ending::Stopped => {
            let place = line.map_or("before its entry".into(), |line| format!("on line {line}"));
            ("stopped", format!("the run stopped {place}, with no error"), Exit::Holds)
        }
        Ending::Budget => {
            ("budget", run.limit.clone().unwrap_or_else(|| "the run reached its budget".into()), Exit::Budget)
        }
        Ending::Failed(check) => {
            let check = &cfg.checks[check.0];
            let Position { line, column } = source.position(check.span.start);
            if let Some(advice) = program.cfg.advice(check.kind) {
                messages::tell(&format!("note: {advice}"));
            }
            failed = Some(json!({ "kind": kind_name(check.kind), "line": line, "column": column }));
            ("failed", format!("line {line}, column {column}: the run {}{stray}", words::failure(check)), Exit::Alarm)
        }
    };
    let chosen: Vec<_> = run.inputs.iter().map(ToString::to_string).collect();
    if format == "json" {
        let values: serde_json::Map<_, _> =
            last.into_iter().map(|(name, value)| (name.to_owned(), value.into())).collect();
        print_json(&json!({
            "version": VERSION,
            "ending": ending,
            "steps": run.steps,
            "inputs": chosen,
            "input_names": input_names,
            "values": values,
            "check": failed,
        }));
    } else {
        let values: String = last.iter().chain(&arrays).map(|(name, value)| format!("{name} = {value}\n")).collect();
        let chosen = if chosen.is_empty() {
            String::new()
        } else {
            format!("inputs: {} (--inputs {})\n", words::named_inputs(&input_names, &chosen), chosen.join(","))
        };
        print(&format!("{sentence}\n{chosen}{values}"));
    }
    Ok(exit)
}

fn inputs(list: &str) -> Outcome<Vec<Rational>> {
    let read = |item: &str| {
        let refusal = || Diagnostic::general(format!("`--inputs` takes numbers, as in `3,-1,1/2`, not `{item}`"));
        Rational::parse(&item.trim().replace('−', "-")).ok_or_else(refusal)
    };
    if list.trim().is_empty() { Ok(Vec::new()) } else { list.split(',').map(read).collect() }
}
