//! From an analysis to its report.

use std::cell::Cell;

use itertools::Itertools;

use super::{Check, Context, Error, Invariant, Point, Report, State, Summary, TraceStep, VERSION, Values, Variable};
use crate::analysis::{Analysis, Description, InvariantStatus, PassRun, Program, Verdict};
use crate::cfg::{CheckId, CheckKind, PointId};
use crate::limits;
use crate::math::Type;
use crate::options::Pass;
use crate::present::checks::termination::Conclusion;
use crate::present::checks::words;
use crate::present::invariants::sentences;
use crate::present::wording::glossary;
use crate::source::{Diagnostic, Outcome};

/// What a report holds beside the text of the last states.
#[derive(Clone, Copy)]
pub struct Detail {
    pub trace: bool,
    /// Formulas, values and sets.
    pub data: bool,
}

impl Report {
    /// With the states after the last step taken.
    pub(crate) fn new(analysis: &Analysis, verdicts: &[Verdict], detail: Detail) -> Outcome<Report> {
        let (model, cfg, steps) = (&analysis.model, analysis.cfg(), analysis.steps());
        let writer = Writer { analysis, detail, room: Cell::new(limits::REPORT_BYTES) };
        let point = |(id, at): (PointId, &crate::cfg::Point)| {
            let place = model.program.source.position(at.offset);
            let names = at.names.iter().map(ToString::to_string).collect();
            let state = writer.state(analysis.last_pass(), id, steps)?;
            Ok(Point {
                id: id + 1,
                names,
                label: at.label.clone(),
                line: place.line,
                column: place.column,
                state,
                contexts: writer.contexts(id)?,
            })
        };
        let summary = |index: usize| {
            let (procedure, first) = (&cfg.procedures[index], &analysis.passes[0]);
            let is_known = index != cfg.main && analysis.is_complete() && first.direction == Pass::Forward;
            let text = is_known.then(|| model.summary(index, &first.parts(procedure.exit, steps)))??;
            Some(Summary { procedure: procedure.name.clone(), text })
        };
        model.setup.meter.aside(|| {
            let points: Vec<Point> = cfg.points.iter().enumerate().map(point).collect::<Outcome<_>>()?;
            let texts: Vec<&str> = points.iter().map(|point| point.state.text.as_str()).collect();
            Ok(Report {
                complete: analysis.is_complete(),
                unsound: model.may_be_unsound(),
                are_invariants: !model.settings.passes.contains(&Pass::Backward),
                legend: glossary::legend(model, &texts),
                points,
                summaries: (0..cfg.procedures.len()).filter_map(summary).collect(),
                notices: analysis.notices(),
                trace: detail.trace.then(|| writer.trace()).transpose()?,
                ..Report::of_checks(&model.program, verdicts)
            })
        })
    }

    /// With no states.
    pub(crate) fn of_checks(program: &std::rc::Rc<Program>, verdicts: &[Verdict]) -> Report {
        // Procedures may use one name for several variables.
        let written = program.cfg.variables.iter().filter(|variable| variable.written);
        let variables = written.unique_by(|variable| (&variable.name, variable.ty)).map(|variable| Variable {
            name: variable.name.clone(),
            ty: if variable.ty == Type::Int { "int" } else { "real" },
        });
        let mut checks: Vec<_> =
            verdicts.iter().enumerate().map(|(index, verdict)| Check::new(program, index, verdict)).collect();
        for status in if checks.is_empty() { Vec::new() } else { program.written_invariants() } {
            if let Some(check) = status.check {
                checks[check.0].invariant = Some(Invariant::new(program, &status));
            }
        }
        checks.sort_by_key(|check| (check.line, check.column));
        Report {
            version: VERSION,
            language: program.language.name(),
            complete: true,
            unsound: false,
            are_invariants: true,
            legend: None,
            variables: variables.collect(),
            points: Vec::new(),
            checks,
            summaries: Vec::new(),
            warnings: program.cfg.warnings.iter().map(|warning| Error::new(warning, &program.source)).collect(),
            notices: Vec::new(),
            trace: None,
        }
    }
}

struct Writer<'a> {
    analysis: &'a Analysis,
    detail: Detail,
    /// Bytes left.
    room: Cell<usize>,
}

impl Writer<'_> {
    /// About what an item takes beside its text.
    const ITEM_BYTES: usize = 100;

    fn trace(&self) -> Outcome<Vec<TraceStep>> {
        let mut steps = Vec::new();
        for (index, pass) in self.analysis.passes.iter().enumerate() {
            for step in pass.trace() {
                let (point, queue) = (pass.equations.point(step.unknown), pass.queue(step));
                self.take_room(Self::ITEM_BYTES + 20 * queue.len())?;
                steps.push(TraceStep {
                    pass: index,
                    round: step.round,
                    phase: step.phase.name(),
                    point: point + 1,
                    operator: step.operator,
                    state: self.state(pass, point, steps.len() + 1)?,
                    queue: queue.iter().map(|&unknown| pass.equations.point(unknown) + 1).collect(),
                });
            }
        }
        Ok(steps)
    }

    fn state(&self, pass: &PassRun, point: PointId, steps: usize) -> Outcome<State> {
        self.take_room(10 * pass.equations.unknowns_at(point).len())?;
        self.disjunction(point, &pass.parts(point, steps))
    }

    fn contexts(&self, point: PointId) -> Outcome<Vec<Context>> {
        let mut contexts = Vec::new();
        if self.detail.data {
            for context in self.analysis.contexts(point, self.analysis.steps()) {
                self.take_room(context.label.len())?;
                contexts.push(Context { label: context.label, state: self.disjunction(point, &[context.state])? });
            }
        }
        Ok(contexts)
    }

    fn disjunction(&self, point: PointId, parts: &[crate::domain::State]) -> Outcome<State> {
        let model = &self.analysis.model;
        let arrays = self.detail.data.then(|| model.arrays(point, parts)).filter(|arrays| !arrays.is_empty());
        let plain = State { text: model.text(point, parts), arrays: arrays.map(Values), ..State::default() };
        let (items, state) = match self.detail.data.then(|| model.describe(point, parts)) {
            Some(Description::Numeric { formula, values }) => {
                (values.len(), State { formula: Some(formula), values: Some(Values(values)), ..plain })
            }
            Some(Description::Set(members)) => (members.len(), State { set: Some(members), ..plain }),
            Some(Description::Count(count)) => (1, State { value: Some(count), ..plain }),
            Some(Description::TextOnly) | None => (0, plain),
        };
        self.take_room(3 * state.text.len() + Self::ITEM_BYTES * items)?;
        Ok(state)
    }

    fn take_room(&self, bytes: usize) -> Outcome<()> {
        let refusal = || {
            let cure = if self.detail.trace {
                "leave out `--trace`, or lower `--max-steps`"
            } else {
                "analyse a smaller program"
            };
            Diagnostic::general(format!(
                "the report would be larger than {} MB: {cure}",
                limits::REPORT_BYTES / 1_000_000
            ))
        };
        self.room.set(self.room.get().checked_sub(bytes).ok_or_else(refusal)?);
        Ok(())
    }
}

pub fn kind_name(kind: CheckKind) -> &'static str {
    match kind {
        CheckKind::Assertion => "assertion",
        CheckKind::Division => "division",
        CheckKind::Overflow => "overflow",
        CheckKind::Uninitialized => "uninitialized",
        CheckKind::Fraction => "fraction",
        CheckKind::Termination => "termination",
        CheckKind::Index | CheckKind::Length => "index",
    }
}

impl Check {
    fn new(program: &std::rc::Rc<Program>, index: usize, verdict: &Verdict) -> Check {
        let check = &program.cfg.checks[index];
        let place = program.source.position(check.span.start);
        let inputs = if let Verdict::Fails(inputs) = verdict { Some(inputs) } else { None };
        let conclusion = Conclusion::of(program, CheckId(index));
        let witnessed =
            conclusion.as_ref().and_then(|conclusion| Some(conclusion.input_names(conclusion.answer.witness()?)));
        Check {
            kind: kind_name(check.kind),
            line: place.line,
            column: place.column,
            verdict: verdict.name(),
            inputs: inputs.map(|inputs| inputs.iter().map(ToString::to_string).collect()),
            input_names: witnessed.or_else(|| inputs.map(|inputs| words::input_names(program, inputs))),
            measure: conclusion.as_ref().and_then(Conclusion::measure),
            recurrent: conclusion.as_ref().and_then(Conclusion::recurrent),
            text: conclusion.as_ref().map(Conclusion::sentence),
            by: None,
            runs: None,
            invariant: None,
            advice: program.cfg.advice(check.kind).filter(|_| !verdict.is_safe()),
            verdict_words: words::verdict(verdict),
            index,
        }
    }
}

impl Invariant {
    pub fn new(program: &Program, status: &InvariantStatus) -> Invariant {
        let holds = [&status.on_entry, &status.kept, &status.sufficient].map(|finding| finding.decided());
        let named = ["holds_on_entry", "kept_by_body", "sufficient"].into_iter().zip(holds);
        let undecided = named.filter(|(_, holds)| holds.is_none()).map(|(name, _)| name).collect();
        let [holds_on_entry, kept_by_body, sufficient] = holds.map(|holds| holds == Some(true));
        Invariant { holds_on_entry, kept_by_body, sufficient, undecided, text: sentences(program, status).join(" ") }
    }
}
