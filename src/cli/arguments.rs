//! The commands and their flags. The options of an analysis come from the registry.

use std::ffi::OsString;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use itertools::Itertools;

use crate::limits;
use crate::options::{Applies, Options, REGISTRY, Spec, Values};

const EXAMPLES: &str = "\
Examples:
  nabla analyze count.while                      the state at each point, then the checks
  nabla analyze count.while --preset mine --trace
  nabla analyze sum.c --domain octagons --format json
  nabla prove sum.c                              a proof or a failing run for each check
  nabla run sum.c --inputs 3,-1
  nabla link count.while --delay 2
  nabla interproc -domain polka -analysis fb mc91.spl

Exit status: 0 every check holds, 1 a check may fail or fails, 2 bad input, 3 stopped at the budget.";

const ANALYZE_EXAMPLES: &str = "\
Examples:
  nabla analyze count.while --widening none --iteration jacobi --trace    Kleene's sequence
  nabla analyze count.while --domain intervals,congruences --thresholds auto
  nabla analyze abs.while --analysis fb --pre '-8 <= x <= 3'
  echo 'x := [0, 9]; y := 2 * x' | nabla analyze - --domain polyhedra";

const CALCULATOR_OPTIONS: [&str; 8] =
    ["preset", "domain", "definition", "reduce", "bounds", "partition", "thresholds", "division"];

pub fn command() -> Command {
    let file = || {
        Arg::new("FILE")
            .required(true)
            .value_parser(value_parser!(OsString))
            .help("The program; - reads standard input")
    };
    let format = |names: &[&'static str]| {
        Arg::new("format")
            .long("format")
            .value_parser(names.to_vec())
            .default_value("text")
            .help("The form of the output")
    };
    let plain_format = || format(&["text", "json"]);
    let all = || REGISTRY.iter().map(option);
    let semantics = || REGISTRY.iter().filter(|spec| spec.applies == Applies::Semantics).map(option);
    let text = |name: &'static str, value: &'static str, help: &'static str| {
        Arg::new(name).long(name).value_name(value).allow_hyphen_values(true).help(help)
    };
    Command::new("nabla")
        .version(env!("CARGO_PKG_VERSION"))
        .about("An abstract interpreter for While, Spl, TIP and the integer part of C")
        .after_help(EXAMPLES)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .args_override_self(true)
        .subcommands([
            Command::new("analyze")
                .alias("analyse")
                .about("Print the program with the state at each point, then the checks")
                .args([file(), format(&["text", "json", "markdown", "latex", "csv", "dot", "smt2"])])
                .arg(Arg::new("trace").long("trace").action(ArgAction::SetTrue).help("Add the iterates"))
                .args(all())
                .after_help(ANALYZE_EXAMPLES),
            Command::new("prove")
                .about("Find, for each check, the cheapest options that prove it, or a run that fails")
                .args([file(), plain_format()])
                .args(semantics())
                .args(REGISTRY.iter().filter(|spec| spec.name == "max-steps").map(option))
                .after_help("Example:\n  nabla prove sum.c --integers 32"),
            Command::new("run")
                .about("Run the program")
                .args([file(), plain_format()])
                .arg(text(
                    "inputs",
                    "3,-1",
                    "The run's choices, in order; a truth value is 0 or 1. The rest are random",
                ))
                .arg(text("seed", "N", "The seed of the random choices [default: 0]").value_parser(value_parser!(u64)))
                .arg(
                    text("max-steps", "N", "How many points the run may pass")
                        .value_parser(value_parser!(u64).range(1..=100 * limits::RUN_STEPS as u64)),
                )
                .args(semantics())
                .after_help("Example:\n  nabla run sum.c --inputs 3,-1"),
            Command::new("link")
                .about("Print a link that opens this analysis, or this lesson (.md), in the page")
                .args([
                    file(),
                    text("base", "URL", "The page's address [default: $NABLA_URL, else the local server's]"),
                ])
                .args(all())
                .after_help("Example:\n  nabla link count.while --delay 2 --base https://example.org/nabla/"),
            Command::new("mark")
                .about("Mark answer sheets against a lesson; with no sheet, check the lesson")
                .args([file().value_name("LESSON").help("The lesson, in Markdown"), format(&["text", "csv", "json"])])
                .arg(Arg::new("SHEET").num_args(0..).value_parser(value_parser!(OsString)).help("The sheets, in JSON"))
                .after_help("Example:\n  nabla mark loops.md sheets/*.json --format csv"),
            Command::new("laws")
                .about("Test the laws of a domain of your own, and show a counterexample to each that it breaks")
                .args([file().help("The definition, or the name of a built-in domain"), plain_format()])
                .after_help("Example:\n  nabla laws signs.domain"),
            Command::new("eval")
                .about("Work out an expression over abstract values")
                .args([Arg::new("EXPRESSION").required(true).allow_hyphen_values(true), plain_format()])
                .args(all().filter(|arg| CALCULATOR_OPTIONS.contains(&arg.get_id().as_str())))
                .after_help(
                    "Examples:\n  nabla eval '[0, 1] widen [0, 2]'\n  nabla eval 'alpha {1, 4}' --domain congruences",
                ),
            Command::new("domains").about("List the domains").arg(plain_format()),
            Command::new("interproc").about("Stand in for Interproc, with its flags and layout"),
        ])
}

/// Values are left to the registry to check, so that every front end gives the same message.
fn option(spec: &'static Spec) -> Arg {
    let arg = Arg::new(spec.name).long(spec.name).help_heading("Analysis");
    let arg = if spec.name == "macro" { arg.short('D').action(ArgAction::Append) } else { arg };
    let help = spec.help.trim_end_matches('.');
    let (placeholder, choices) = match spec.values {
        Values::Flag => {
            return arg
                .num_args(0..=1)
                .require_equals(true)
                .default_missing_value("true")
                .value_name("BOOL")
                .help(help);
        }
        Values::OneOf(values) => ("VALUE", format!(" [values: {}]", values.join(", "))),
        Values::Count(..) => ("N", String::new()),
        Values::Text(placeholder) => (placeholder, String::new()),
    };
    let default = if spec.default.is_empty() { String::new() } else { format!(" [default: {}]", spec.default) };
    arg.value_name(placeholder).allow_hyphen_values(true).help(format!("{help}{choices}{default}"))
}

pub fn options(matches: &ArgMatches) -> Options {
    let given = |spec: &Spec| Some((spec.name, matches.try_get_many::<String>(spec.name).ok()??.join(",")));
    REGISTRY.iter().filter_map(given).collect()
}
