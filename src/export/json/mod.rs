//! The JSON report, which is also the library's. Fields may be added; none changes its meaning.

mod build;

use std::fmt;

use serde::{Serialize, Serializer};

pub use build::Detail;
#[cfg(feature = "cli")]
pub use build::kind_name;

use crate::analysis::Analysis;
use crate::options::Options;
use crate::solver::Operator;
use crate::source::{Diagnostic, Source};

pub const VERSION: u32 = 1;

/// Analyses a program. Beside the options of the command line, `trace` adds the iterates to the serialised report.
///
/// Deeply nested programs need a few megabytes of stack.
///
/// # Errors
///
/// If the program or the options cannot be read, make no sense together, or are past a size limit.
pub fn analyze(program: &str, options: &Options) -> Result<Report, Error> {
    let run = || {
        let is_traced = match options.get("trace") {
            None | Some("false") => false,
            Some("true") => true,
            Some(other) => return Err(Diagnostic::general(format!("`trace` takes true or false, not `{other}`"))),
        };
        let mut analysis = Analysis::start(program, None, &options.clone().without("trace"), is_traced)?;
        analysis.finish()?;
        Report::new(&analysis, &analysis.verdicts(), Detail { trace: is_traced, data: true })
    };
    run().map_err(|error| Error::new(&error, &Source::new(program)))
}

/// The result of an analysis. Serialised, it is the JSON of the command line.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    version: u32,
    language: &'static str,
    /// False if the budget ran out. The states are then iterates, and no check is proved.
    pub complete: bool,
    /// A user's domain breaks a law of soundness.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) unsound: bool,
    /// False after a backward pass, whose states leave out real runs.
    #[serde(skip)]
    pub(crate) are_invariants: bool,
    pub(crate) variables: Vec<Variable>,
    /// In the order of the source.
    pub points: Vec<Point>,
    /// In the order of the source.
    pub checks: Vec<Check>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) summaries: Vec<Summary>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) warnings: Vec<Error>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) notices: Vec<String>,
    /// What the names of the domain's values mean, if they need saying.
    #[serde(skip)]
    pub(crate) legend: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) trace: Option<Vec<TraceStep>>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Variable {
    name: String,
    #[serde(rename = "type")]
    ty: &'static str,
}

/// A place in the program, with its state.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Point {
    /// Its number, from 1.
    pub id: usize,
    /// Such as `head@2` or `exit`, the earliest in the source first.
    pub names: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// After the last pass.
    pub state: State,
    /// Where calls, iterations or branches are kept apart.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) contexts: Vec<Context>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Context {
    pub label: String,
    pub state: State,
}

/// An abstract state.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct State {
    /// For people; its wording may change.
    pub text: String,
    /// In a numeric domain: the states held, as a condition that Nabla reads back.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<Values>,
    #[serde(skip_serializing_if = "Option::is_none")]
    arrays: Option<Values>,
    #[serde(skip_serializing_if = "Option::is_none")]
    set: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<String>,
}

/// A map that keeps the program's order.
#[derive(Clone, Debug)]
struct Values(Vec<(String, String)>);

/// Something that a run must not do, and whether one can.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// `assertion`, `division`, `overflow`, `uninitialized`, `fraction`, `index` or `termination`.
    pub kind: &'static str,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// `proved`, `unreachable`, `possible` or `fails`.
    pub verdict: &'static str,
    /// For `fails`: the choices of a run that fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inputs: Option<Vec<String>>,
    /// Beside `inputs`: the variable that each one goes to, or else its line, as `line 4`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input_names: Option<Vec<String>>,
    /// For a `termination` that is proved: its ranking function.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub measure: Option<String>,
    /// For one that `fails`: a condition on the states from which it can go on for ever. `inputs` lead to one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub recurrent: Option<String>,
    /// For either, or a written measure: the conclusion in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) by: Option<String>,
    /// For a proof by trying every run: how many there are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) runs: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) invariant: Option<Invariant>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) advice: Option<&'static str>,
    /// The verdict in the words of the page.
    #[serde(skip)]
    pub(crate) verdict_words: &'static str,
    #[serde(skip)]
    pub(crate) index: usize,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Invariant {
    holds_on_entry: bool,
    kept_by_body: bool,
    sufficient: bool,
    /// Those of the three fields above that are false because Nabla cannot decide. Any other false one is refuted.
    undecided: Vec<&'static str>,
    pub text: String,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Summary {
    pub procedure: String,
    pub text: String,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct TraceStep {
    pub pass: usize,
    pub round: usize,
    pub phase: &'static str,
    pub point: usize,
    #[serde(serialize_with = "by_name")]
    pub operator: Operator,
    pub state: State,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub queue: Vec<usize>,
}

/// Why an input is refused.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Error {
    /// What is wrong, and what would fix it.
    pub message: String,
    /// From 1; none if the fault is not in the program's text.
    pub line: Option<usize>,
    /// From 1, in characters.
    pub column: Option<usize>,
}

impl Report {
    /// The point with this name.
    pub fn point(&self, name: &str) -> Option<&Point> {
        self.points.iter().find(|point| point.names.iter().any(|own| own == name))
    }
}

impl Serialize for Values {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

fn by_name<S: Serializer>(operator: &Operator, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(operator.name())
}

impl Error {
    pub(crate) fn new(diagnostic: &Diagnostic, source: &Source) -> Error {
        let place = diagnostic.span.map(|span| source.position(span.start));
        Error { message: diagnostic.message.clone(), line: place.map(|at| at.line), column: place.map(|at| at.column) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line.zip(self.column) {
            Some((line, column)) => write!(f, "line {line}, column {column}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Error {}
