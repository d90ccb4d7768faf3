//! The trace by rounds: the columns of a table of iterates.

use crate::analysis::{Analysis, Model};
use crate::cfg::PointId;
use crate::domain::State;
use crate::domain::catalog::Group;
use crate::options::Pass;
use crate::solver::{Operator, Phase};

/// The steps after `start`, up to and including `end`.
pub struct Round {
    pub pass: usize,
    pub number: usize,
    /// That of its first step.
    pub phase: Phase,
    pub start: usize,
    pub end: usize,
}

/// What a round did at one point.
#[derive(Default)]
pub struct Visit {
    /// Its last step there.
    pub step: Option<usize>,
    pub changed: bool,
    /// The ∇, Δ or ⊓ that changed the state.
    pub operator: Option<Operator>,
}

pub fn rounds(analysis: &Analysis) -> Vec<Round> {
    let mut rounds = Vec::new();
    for (pass, run) in analysis.passes.iter().enumerate() {
        let mut start = run.first_step;
        for steps in run.trace().chunk_by(|a, b| a.round == b.round) {
            rounds.push(Round { pass, number: steps[0].round, phase: steps[0].phase, start, end: start + steps.len() });
            start += steps.len();
        }
    }
    rounds
}

/// The sign of an operator that jumps, rather than iterates.
pub fn sign(operator: Operator) -> Option<&'static str> {
    match operator {
        Operator::Widen => Some("∇"),
        Operator::Narrow => Some("Δ"),
        Operator::Meet | Operator::Restore => Some("⊓"),
        Operator::Assign | Operator::Join | Operator::Keep => None,
    }
}

/// The value alone, as slides write it, if one variable is in scope and the domain goes by values.
pub fn bare_value(model: &Model, point: PointId, parts: &[State]) -> Option<String> {
    match (&model.program.cfg.shown(point)[..], &model.domains[..], parts) {
        (&[var], [entry], [state]) if matches!(entry.group, Group::NonRelational | Group::WithErrors) => {
            Some(model.numeric().filter(|_| model.settings.partition == 1)?.domain.value(state, var))
        }
        _ => None,
    }
}

/// Such as "ascending, round 2".
pub fn caption(analysis: &Analysis, pass: usize, phase: Phase, round: usize) -> String {
    let direction = if analysis.passes[pass].direction == Pass::Forward { "forward" } else { "backward" };
    let pass = match analysis.model.settings.passes[..] {
        [_] if direction == "forward" => String::new(),
        [_] => format!("{direction}, "),
        _ => format!("pass {} ({direction}), ", pass + 1),
    };
    format!("{pass}{}, round {round}", phase.name())
}

impl Round {
    /// Its number, after its pass's if there are several.
    pub fn title(&self, analysis: &Analysis) -> String {
        match analysis.model.settings.passes.len() {
            1 => self.number.to_string(),
            _ => format!("{}.{}", self.pass + 1, self.number),
        }
    }

    /// The state that it leaves at a point, or that after step `horizon` if that comes first.
    pub fn cell(&self, analysis: &Analysis, point: PointId, horizon: usize) -> String {
        let (model, parts) = (&analysis.model, analysis.passes[self.pass].parts(point, self.end.min(horizon)));
        let has_one_variable = analysis.cfg().variables.iter().filter(|variable| variable.written).nth(1).is_none();
        has_one_variable
            .then(|| bare_value(model, point, &parts))
            .flatten()
            .unwrap_or_else(|| model.text(point, &parts))
    }

    /// Counting only the steps up to `horizon`.
    pub fn visit(&self, analysis: &Analysis, point: PointId, horizon: usize) -> Visit {
        let (pass, mut visit) = (&analysis.passes[self.pass], Visit::default());
        for unknown in pass.equations.unknowns_at(point) {
            let Some(number) = pass.last_visit(unknown, self.end.min(horizon)).filter(|&number| number > self.start)
            else {
                continue;
            };
            let step = &pass.trace()[number - pass.first_step - 1];
            visit.step = visit.step.max(Some(number));
            visit.changed |= step.changed;
            visit.operator = visit.operator.or(Some(step.operator).filter(|&by| step.changed && sign(by).is_some()));
        }
        visit
    }
}
