//! The trace by rounds: the columns of a table of iterates.

use itertools::Itertools;

use super::location::Location;
use crate::analysis::{Analysis, Model};
use crate::cfg::PointId;
use crate::domain::State;
use crate::domain::catalog::Group;
use crate::math::Var;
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
        Operator::DualWiden => Some("∇̃"),
        Operator::Narrow => Some("Δ"),
        Operator::Meet | Operator::Restore => Some("⊓"),
        Operator::Assign | Operator::Join | Operator::Keep => None,
    }
}

/// Whether a state is one value for each variable.
fn goes_by_values(model: &Model) -> bool {
    let is_value_domain = matches!(model.domains[0].group, Group::NonRelational | Group::WithErrors);
    is_value_domain && model.domains.len() == 1 && model.settings.partition == 1 && model.program.cfg.arrays.is_empty()
}

/// The value alone, as slides write it, if one variable is in scope and the domain goes by values.
pub fn bare_value(model: &Model, point: PointId, parts: &[State]) -> Option<String> {
    match (&model.program.cfg.shown(point)[..], parts) {
        (&[var], [state]) if goes_by_values(model) => Some(model.numeric()?.domain.value(state, var)),
        _ => None,
    }
}

/// The program's only variable, if a table of iterates gives its values without its name.
pub fn sole_variable(model: &Model) -> Option<Var> {
    let variables = &model.program.cfg.variables;
    let index = variables.iter().positions(|variable| variable.written).exactly_one().ok()?;
    goes_by_values(model).then_some(Var(index as u32))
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

    /// Such as "ascending" or "backward, ascending and descending". An inner loop descends while the outer ascends.
    pub fn phases(&self, analysis: &Analysis) -> String {
        let pass = &analysis.passes[self.pass];
        let steps = &pass.trace()[self.start - pass.first_step..self.end - pass.first_step];
        let phases = steps.iter().map(|step| step.phase.name()).unique().join(" and ");
        if pass.direction == Pass::Backward { format!("backward, {phases}") } else { phases }
    }

    /// The state that it leaves at a location, or that after step `horizon` if that comes first.
    pub fn cell(&self, analysis: &Analysis, location: &Location, horizon: usize) -> String {
        let model = &analysis.model;
        let point = location.point;
        let parts = location.parts(&analysis.passes[self.pass], self.end.min(horizon));
        let sole = sole_variable(model).filter(|var| model.program.cfg.points[point].scope.contains(var));
        sole.and_then(|_| bare_value(model, point, &parts)).unwrap_or_else(|| model.text(point, &parts))
    }

    /// Counting only the steps up to `horizon`.
    pub fn visit(&self, analysis: &Analysis, location: &Location, horizon: usize) -> Visit {
        let pass = &analysis.passes[self.pass];
        let mut visit = Visit::default();
        for unknown in location.unknowns(pass) {
            let Some(number) = pass.last_visit(unknown, self.end.min(horizon)).filter(|&number| number > self.start)
            else {
                continue;
            };
            let step = &pass.trace()[number - pass.first_step - 1];
            visit.step = visit.step.max(Some(number));
            visit.changed |= step.changed;
            if visit.operator.is_none() && step.changed && sign(step.operator).is_some() {
                visit.operator = Some(step.operator);
            }
        }
        visit
    }
}
