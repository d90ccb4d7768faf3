//! An analysis in a user's domain that breaks a law: what to say of it, and a real run that escapes its states.

use std::collections::HashMap;

use itertools::Itertools;

use crate::analysis::{Analysis, Model};
use crate::cfg::PointId;
use crate::concrete;
use crate::domain::defined::Flaw;
use crate::limits;
use crate::math::{Formula, Rational};
use crate::options::Pass;

/// A moment of a real run that the state at its point leaves out.
pub struct EscapingRun {
    pub point: PointId,
    /// Such as `q = 0, r = 1`.
    pub values: String,
    /// A sentence without its full stop.
    pub text: String,
}

impl Model {
    /// Why nothing is proved in this domain. None if it obeys the laws.
    pub fn flaw(&self) -> Option<&Flaw> {
        self.domains.iter().filter_map(|entry| entry.own.as_ref()?.flaw()).min_by_key(|flaw| !flaw.may_be_unsound)
    }

    /// Whether its states may leave out real runs, through a wrong rule.
    pub fn may_be_unsound(&self) -> bool {
        self.flaw().is_some_and(|flaw| flaw.may_be_unsound)
    }
}

impl Analysis {
    pub fn flaw_notices(&self) -> Vec<String> {
        let Some(flaw) = self.model.flaw() else { return Vec::new() };
        let consequence = if flaw.may_be_unsound { "may be unsound, and are" } else { "are" };
        let notice = format!("{}. So its states {consequence} not taken as a proof", flaw.text);
        [notice].into_iter().chain(self.escaping_run().map(|run| run.text)).collect()
    }

    /// The earliest escape that some short runs show, from a finished forward analysis in an unsound domain.
    pub fn escaping_run(&self) -> Option<EscapingRun> {
        let pass = self.passes.first().filter(|pass| pass.direction == Pass::Forward && self.is_complete())?;
        if !self.model.may_be_unsound() {
            return None;
        }
        let (cfg, steps) = (self.cfg(), self.steps());
        let mut formulas: HashMap<PointId, Option<Formula>> = HashMap::new();
        let mut earliest = None;
        let mut most_steps = limits::ESCAPE_STEPS;
        let mut work = 0;
        for seed in 0..limits::ESCAPE_RUNS {
            // The first runs take small inputs, which are easier to follow.
            let mut random = fastrand::Rng::with_seed(seed);
            let given = if seed < limits::ESCAPE_RUNS / 2 { 8 } else { 0 };
            let inputs =
                (0..given).map(|_| Rational::from(random.i64(-(seed as i64) / 8..=2 + seed as i64 / 8))).collect_vec();
            let mut visits = 0;
            let mut escape = None;
            let run = concrete::run(cfg, &inputs, seed, most_steps, &mut |point, values| {
                visits += 1;
                work += values.len() as u64;
                let formula =
                    formulas.entry(point).or_insert_with(|| self.model.formula(point, &pass.parts(point, steps)));
                if escape.is_none() && formula.as_ref().is_some_and(|formula| !may_hold(formula, values)) {
                    escape = Some((visits, point, values.to_vec()));
                }
            });
            if let Some((visits, point, values)) = escape.filter(|escape| earliest.is_none() || escape.0 < most_steps) {
                most_steps = visits;
                earliest = Some((point, values));
            }
            work += run.work;
            if work > limits::GUIDANCE_WORK {
                break;
            }
        }
        let (point, values) = earliest?;
        let assigned =
            cfg.points[point].scope.iter().filter_map(|var| Some((var.index(), values[var.index()].as_ref()?)));
        let held = assigned.map(|(var, value)| format!("{} = {value}", cfg.variables[var].name)).join(", ");
        let with = if held.is_empty() { String::new() } else { format!(" with {held}") };
        let (title, state) = (cfg.point_title(point), self.model.text(point, &pass.parts(point, steps)));
        let line = self.program().source.line_of(cfg.points[point].offset);
        let text =
            format!("a real run reaches point {title} (line {line}){with}, which the state `{state}` leaves out");
        Some(EscapingRun { point, values: held, text })
    }
}

/// A variable that has no value yet could have any.
fn may_hold(formula: &Formula, values: &[Option<Rational>]) -> bool {
    match formula {
        Formula::All(parts) => parts.iter().all(|part| may_hold(part, values)),
        Formula::Any(parts) => parts.iter().any(|part| may_hold(part, values)),
        Formula::Holds(constraint) => {
            constraint.form.vars().any(|var| values[var.index()].is_none())
                || constraint.holds(|var| values[var.index()].clone().unwrap_or(Rational::ZERO))
        }
    }
}
