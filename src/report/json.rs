//! The JSON report, which is also the library's. Fields may be added; none changes its meaning.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::analysis::{Analysis, Description, Escape, Model, Program, Verdict};
use crate::cfg::{CheckKind, PointId};
use crate::math::Type;
use crate::options::Options;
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
        Ok(Report::new(&analysis, &analysis.verdicts(), is_traced))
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) trace: Option<Vec<TraceStep>>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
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
    /// `assertion`, `division`, `overflow`, `uninitialized` or `fraction`.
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) by: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) invariant: Option<Invariant>,
    #[serde(skip)]
    pub(crate) index: usize,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Invariant {
    holds_on_entry: bool,
    kept_by_body: bool,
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
    pub operator: &'static str,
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

    /// With the states after the last step taken.
    pub(crate) fn new(analysis: &Analysis, verdicts: &[Verdict], with_trace: bool) -> Report {
        let (model, cfg, pass, steps) = (&analysis.model, analysis.cfg(), analysis.last_pass(), analysis.steps());
        let point = |(id, at): (PointId, &crate::cfg::Point)| {
            let place = model.program.source.position(at.offset);
            let (names, state) =
                (at.names.iter().map(ToString::to_string).collect(), State::new(model, id, &pass.parts(id, steps)));
            Point { id: id + 1, names, label: at.label.clone(), line: place.line, column: place.column, state }
        };
        let summary = |index: usize| {
            let (procedure, first) = (&cfg.procedures[index], &analysis.passes[0]);
            let is_known =
                index != cfg.main && analysis.is_complete() && first.direction == crate::options::Pass::Forward;
            let text = is_known.then(|| model.summary(index, &first.parts(procedure.exit, steps)))??;
            Some(Summary { procedure: procedure.name.clone(), text })
        };
        model.setup.meter.aside(|| Report {
            complete: analysis.is_complete(),
            points: cfg.points.iter().enumerate().map(point).collect(),
            summaries: (0..cfg.procedures.len()).filter_map(summary).collect(),
            notices: analysis.notices(),
            trace: with_trace.then(|| trace(analysis)),
            ..Report::of_checks(&model.program, verdicts)
        })
    }

    /// With no states.
    pub(crate) fn of_checks(program: &std::rc::Rc<Program>, verdicts: &[Verdict]) -> Report {
        let mut seen = std::collections::BTreeSet::new();
        let written = program.cfg.variables.iter().filter(|variable| variable.written);
        let variables =
            written.map(|of| Variable { name: of.name.clone(), ty: if of.ty == Type::Int { "int" } else { "real" } });
        let mut checks: Vec<_> =
            verdicts.iter().enumerate().map(|(index, verdict)| Check::new(program, index, verdict)).collect();
        for status in if checks.is_empty() { Vec::new() } else { program.written_invariants() } {
            checks[status.check.0].invariant = Some(Invariant::new(program, &status.on_entry, &status.in_body));
        }
        checks.sort_by_key(|check| (check.line, check.column));
        Report {
            version: VERSION,
            language: program.language.name(),
            complete: true,
            variables: variables.filter(|variable| seen.insert(variable.clone())).collect(),
            points: Vec::new(),
            checks,
            summaries: Vec::new(),
            warnings: program.cfg.warnings.iter().map(|warning| Error::new(warning, &program.source)).collect(),
            notices: Vec::new(),
            trace: None,
        }
    }
}

fn trace(analysis: &Analysis) -> Vec<TraceStep> {
    let mut steps = Vec::new();
    for (index, pass) in analysis.passes.iter().enumerate() {
        for step in pass.trace() {
            let point = pass.equations.point(step.unknown);
            steps.push(TraceStep {
                pass: index,
                round: step.round,
                phase: step.phase.name(),
                point: point + 1,
                operator: step.operator.name(),
                state: State::new(&analysis.model, point, &pass.parts(point, steps.len() + 1)),
                queue: pass.queue(step).iter().map(|&unknown| pass.equations.point(unknown) + 1).collect(),
            });
        }
    }
    steps
}

impl State {
    fn new(model: &Model, point: PointId, parts: &[crate::domain::State]) -> State {
        let plain = State { text: model.text(point, parts), ..State::default() };
        match model.describe(point, parts) {
            Description::Numeric { formula, values } => {
                State { formula: Some(formula), values: Some(Values(values)), ..plain }
            }
            Description::Set(members) => State { set: Some(members), ..plain },
            Description::Count(count) => State { value: Some(count), ..plain },
            Description::TextOnly => plain,
        }
    }
}

impl Serialize for Values {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

pub fn kind_name(kind: CheckKind) -> &'static str {
    ["assertion", "division", "overflow", "uninitialized", "fraction"][kind as usize]
}

impl Check {
    fn new(program: &Program, index: usize, verdict: &Verdict) -> Check {
        let check = &program.cfg.checks[index];
        let place = program.source.position(check.span.start);
        let inputs = if let Verdict::Fails(inputs) = verdict {
            Some(inputs.iter().map(ToString::to_string).collect())
        } else {
            None
        };
        let (kind, verdict) = (kind_name(check.kind), verdict.name());
        Check { kind, line: place.line, column: place.column, verdict, inputs, by: None, invariant: None, index }
    }
}

impl Invariant {
    pub fn new(program: &Program, on_entry: &Option<Escape>, in_body: &Option<Escape>) -> Invariant {
        let clause = |escape: &Option<Escape>, holds: &str, doubt: &str| match escape {
            None => holds.to_owned(),
            Some(Escape { from, states }) => {
                format!("{doubt}: point {} may bring {states}", program.cfg.point_title(*from))
            }
        };
        let entry = clause(on_entry, "holds on entry", "may not hold on entry");
        let body = clause(in_body, "is kept by the body", "may not be kept by the body");
        Invariant {
            holds_on_entry: on_entry.is_none(),
            kept_by_body: in_body.is_none(),
            text: format!("It {entry}. It {body}."),
        }
    }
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
