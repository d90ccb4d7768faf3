//! `nabla analyze` and `nabla prove`.

use clap::ArgMatches;

use super::progress::Progress;
use super::{Exit, Input, messages, own_domains, print, print_json};
use crate::analysis::{self, Analysis, Verdict};
use crate::export::json::{Detail, Report};
use crate::export::render::{Contents, render};
use crate::export::text;
use crate::source::Outcome;

fn exit(verdicts: &[Verdict]) -> Exit {
    if verdicts.iter().all(Verdict::is_safe) { Exit::Holds } else { Exit::Alarm }
}

pub fn analyze(input: &Input, matches: &ArgMatches, format: &str) -> Outcome<Exit> {
    let is_traced = matches.get_flag("trace");
    let program = input.load(&own_domains::options(matches)?)?;
    let progress = Progress::start("choosing the analysis");
    let mut analysis = Analysis::of(program, is_traced)?;
    progress.finish_analysis(&mut analysis)?;
    progress.show("judging the checks");
    let verdicts = analysis.verdicts();
    drop(progress);
    let report = || Report::new(&analysis, &verdicts, Detail { trace: is_traced, data: format == "json" });
    match format {
        "json" => print_json(&report()?),
        "text" => print(&text::analysis(analysis.program(), &report()?)),
        _ => {
            let contents = Contents { program: true, iterates: is_traced, steps: analysis.steps() };
            print(&render(&analysis, &verdicts, format, contents)?);
        }
    }
    messages::note_all(&analysis.notices());
    Ok(if analysis.is_complete() { exit(&verdicts) } else { Exit::Budget })
}

pub fn prove(input: &Input, matches: &ArgMatches, format: &str) -> Outcome<Exit> {
    let program = input.load(&own_domains::options(matches)?)?;
    let progress = Progress::start("the first rung");
    let proofs = analysis::prove::prove_reporting(&program, &|stage| progress.show(stage))?;
    drop(progress);
    let verdicts: Vec<_> = proofs.iter().map(|proof| proof.verdict.clone()).collect();
    let mut report = Report::of_checks(&program, &verdicts);
    for check in &mut report.checks {
        check.by = proofs[check.index].by.as_ref().map(ToString::to_string);
        check.runs = proofs[check.index].runs;
    }
    if let Some(shortfall) = proofs.iter().find_map(|proof| proof.shortfall()) {
        report.notices.push(format!("{shortfall}; a larger `--max-steps` gives each more work too"));
    }
    match format {
        "json" => print_json(&report),
        _ if verdicts.is_empty() => print("The program has no check.\n"),
        _ => print(&text::checks(&program, &report)),
    }
    messages::note_all(&report.notices);
    Ok(exit(&verdicts))
}
