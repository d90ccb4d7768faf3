//! Compares a complete analysis with real runs.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::Audit;
use super::runs::{Recording, Values, record, satisfies, truth};
use crate::analysis::{Analysis, Description, Numeric, PassRun, Verdict};
use crate::cfg::{Atom, Cfg, Expr, PointId};
use crate::concrete::{self, Ending};
use crate::domain::State;
use crate::limits;
use crate::math::{Comparison, Formula, Rational, Var};
use crate::options::{Pass, Uninitialized};
use crate::syntax::read_condition;
use crate::testing::pick;

/// Gives how many concrete states it found inside abstract ones.
pub fn audit(analysis: &Analysis, random: &mut Rng) -> Audit<usize> {
    let Some(numeric) = analysis.model.numeric() else { return super::flow::audit(analysis, random) };
    let runs = record(analysis.cfg(), random);
    let mut count = 0;
    for (index, pass) in analysis.passes.iter().enumerate() {
        // From the first backward pass on, only the runs that reach the goal count.
        let is_restricted = analysis.passes[..=index].iter().any(|pass| pass.direction == Pass::Backward);
        let mut states: BTreeMap<PointId, BTreeSet<&Values>> = BTreeMap::new();
        for run in runs.iter().filter(|run| !is_restricted || reaches_goal(analysis.cfg(), run)) {
            for (point, values) in &run.states {
                states.entry(*point).or_default().extend([values]);
            }
        }
        let points = states.len() as u32;
        for (point, states) in states {
            let place = Place { analysis, numeric, point, parts: pass.parts(point, usize::MAX), is_restricted };
            let is_thorough = random.u32(..points) == 0;
            count += states.len();
            place
                .holds(states.into_iter().collect(), is_thorough, random)
                .map_err(|fault| place.blame(pass, index, fault))?;
        }
    }
    audit_verdicts(analysis, &runs, random).map(|()| count)
}

fn reaches_goal(cfg: &Cfg, run: &Recording) -> bool {
    match (&cfg.postcondition, run.states.last()) {
        (Some(post), Some((point, values))) => {
            *point == cfg.procedures[cfg.main].exit && truth(values, post) == Some(true)
        }
        _ => matches!(run.ending, Ending::Failed(_)),
    }
}

/// A point's result in one pass.
struct Place<'a> {
    analysis: &'a Analysis,
    numeric: &'a Numeric,
    point: PointId,
    parts: Vec<State>,
    is_restricted: bool,
}

impl Place<'_> {
    fn blame(&self, pass: &PassRun, index: usize, (what, values): (&str, Values)) -> String {
        let cfg = self.analysis.cfg();
        let named =
            values.iter().zip(cfg.variables.iter()).filter_map(|(value, var)| Some((&var.name, value.as_ref()?)));
        let (name, text) = (cfg.points[self.point].names[0], self.analysis.model.text(self.point, &self.parts));
        let state = named.collect::<BTreeMap<_, _>>();
        format!("in pass {index} ({:?}) at {name}, {what} of `{text}` leaves out {state:?}", pass.direction)
    }

    fn holds(&self, states: Vec<&Values>, is_thorough: bool, random: &mut Rng) -> Result<(), (&'static str, Values)> {
        let domain = &self.numeric.domain;
        let visible: Vec<State> = self.parts.iter().map(|part| self.numeric.visible(self.point, part)).collect();
        let inhabited = visible.iter().filter(|part| !domain.is_empty(part));
        let formula = Formula::Any(inhabited.map(|part| domain.formula(part)).collect());
        let states: Vec<Values> = states.into_iter().map(|values| self.completed(values, random)).collect();
        if let Some(values) = states.iter().find(|values| !satisfies(values, &formula)) {
            return Err(("the formula", values.clone()));
        }
        if !is_thorough {
            return Ok(());
        }
        let values = pick(random, &states);
        let scope = &self.analysis.cfg().points[self.point].scope;
        let bound =
            |part: &State, &var: &Var| values[var.index()].iter().all(|value| domain.bounds(part, var).contains(value));
        let views = [
            ("the bounds", visible.iter().any(|part| scope.iter().all(|var| bound(part, var)))),
            (
                "the constraints",
                visible.iter().any(|part| satisfies(&values, &Formula::conjunction(domain.constraints(part)))),
            ),
            ("a guard", self.parts.iter().any(|part| !domain.is_empty(&self.pinned(part, &values)))),
            ("the printed formula", self.printed_admits(&values)),
        ];
        views.into_iter().find(|view| !view.1).map_or(Ok(()), |view| Err((view.0, values)))
    }

    /// A variable that has yet to take its input could hold anything, unless the rest of the run matters.
    fn completed(&self, values: &Values, random: &mut Rng) -> Values {
        let (cfg, mut values) = (self.analysis.cfg(), values.clone());
        if !self.is_restricted && cfg.semantics.uninitialized == Uninitialized::Any {
            for var in cfg.points[self.point].scope.iter().map(|var| var.index()) {
                values[var] = values[var]
                    .take()
                    .or_else(|| cfg.variables[var].range.clamp(&Rational::from(random.i64(-200..200))));
            }
        }
        values
    }

    /// The part of an abstract state that agrees with a concrete one.
    fn pinned(&self, state: &State, values: &Values) -> State {
        let cfg = self.analysis.cfg();
        let atoms = cfg.points[self.point].scope.iter().filter_map(|&var| match &values[var.index()] {
            Some(value) => {
                Some(Atom::Compare(self.numeric.setup.expr(var), Comparison::Eq, Expr::constant(value.clone())))
            }
            None => (cfg.semantics.uninitialized == Uninitialized::Error).then_some(Atom::Initialized(var, false)),
        });
        atoms.fold(state.clone(), |state, atom| self.numeric.domain.guard(&state, &atom))
    }

    fn printed_admits(&self, values: &Values) -> bool {
        assert!(!self.analysis.model.text(self.point, &self.parts).is_empty());
        let Description::Numeric { formula, .. } = self.analysis.model.describe(self.point, &self.parts) else {
            return true;
        };
        match read_condition(&formula).and_then(|read| self.analysis.cfg().condition(&read, self.point)) {
            Ok(cond) => truth(values, &cond) != Some(false),
            Err(error) => panic!("`{formula}` does not read back: {error}"),
        }
    }
}

fn audit_verdicts(analysis: &Analysis, runs: &[Recording], random: &mut Rng) -> Audit {
    let mut verdicts = analysis.verdicts_within(&|_| true, 500_000);
    let line = |check: usize| analysis.program().source.line_of(analysis.cfg().checks[check].span.start);
    for run in runs {
        if let Ending::Failed(check) = run.ending
            && verdicts[check.0].is_safe()
        {
            let kind = analysis.cfg().checks[check.0].kind;
            return Err(format!("the {kind:?} on line {} is proved, but fails on {:?}", line(check.0), run.inputs));
        }
    }
    if random.u32(..8) == 0 {
        analysis.search(&mut verdicts, 0);
    }
    for (check, verdict) in verdicts.iter().enumerate() {
        let Verdict::Fails(inputs) = verdict else { continue };
        let replay = concrete::run(analysis.cfg(), inputs, 0, limits::RUN_STEPS, &mut |_, _| {});
        if !matches!(replay.ending, Ending::Failed(failed) if failed.0 == check) || replay.inputs != *inputs {
            return Err(format!("the failure on line {} does not replay on {inputs:?}", line(check)));
        }
    }
    Ok(())
}
