//! A failing run, moment by moment.

use std::ops::Range;

use super::termination::Conclusion;
use super::{cells, words};
use crate::analysis::Verdict;
use crate::analysis::certificates::Witness;
use crate::cfg::{CheckId, PointId};
use crate::math::{Rational, Var};
use crate::options::{Applies, Options, spec};
use crate::present::answers::{Moment, Replay, ReplayRequest, RunValue};
use crate::present::paging::window;
use crate::present::subject::Subject;
use crate::source::{Diagnostic, Outcome};
use crate::{concrete, limits};

/// A run that is allowed fewer steps might lack the work for its long numbers.
const FEWEST_STEPS: usize = 10_000;

/// A point of a run, with the value of every variable.
struct Snapshot {
    point: PointId,
    values: Vec<Option<Rational>>,
    arrays: Vec<(Var, String)>,
}

impl Subject {
    /// From the analysis, or else from the longer search of Find a proof.
    fn failing_inputs(&self, check: usize) -> Outcome<&[Rational]> {
        let proved = self.findings.proofs.get().and_then(|proofs| proofs.as_ref().ok()?.get(check));
        match (self.verdict(check)?, proved.map(|proof| &proof.verdict)) {
            (Verdict::Fails(inputs), _) | (_, Some(Verdict::Fails(inputs))) => Ok(inputs),
            _ => Err(Diagnostic::general("no run is known to fail this check")),
        }
    }

    pub fn replay(&self, request: &ReplayRequest) -> Outcome<Replay> {
        let (cfg, inputs) = (self.cfg(), self.failing_inputs(request.check)?);
        if let Some(conclusion) = Conclusion::of(self.analysis.program(), CheckId(request.check))
            && let Some(witness) = conclusion.answer.witness()
        {
            return Ok(self.replay_to(&conclusion, witness, request));
        }
        let ended = concrete::replay(cfg, &self.analysis.program().source, inputs, 0, limits::RUN_STEPS);
        let point = ended.run.point.unwrap_or(cfg.procedures[cfg.main].entry);
        let arrays = cells::arrays_at(cfg, point, &ended.values, &ended.memory);
        let failure = Snapshot { point, values: ended.values, arrays };

        // The failure takes the place of the last visit, whose statement may since have read an input. If that visit
        // was elsewhere, in a procedure that has returned, the failure is a moment of its own.
        let mut last_point = None;
        concrete::run(cfg, inputs, 0, limits::RUN_STEPS, &mut |point, _| last_point = Some(point));
        let total = ended.run.steps + usize::from(last_point != Some(failure.point));
        let shown = window(total, request.count, Some(request.first.unwrap_or(total)), 0);

        Ok(Replay {
            inputs: words::named_inputs(&ended.input_names, inputs),
            command: Some(self.run_command(inputs)),
            ending: "The check fails here.",
            total,
            first: shown.start,
            moments: self.moments(inputs, shown.clone(), total - 1, (shown.end == total).then_some(failure)),
        })
    }

    /// The run up to its entry into a recurrent set, or to the turn that breaks a written measure.
    fn replay_to(&self, conclusion: &Conclusion, witness: &Witness, request: &ReplayRequest) -> Replay {
        let total = witness.steps;
        let shown = window(total, request.count, Some(request.first.unwrap_or(total)), 0);
        let is_written = conclusion.repetition.written.is_some();
        Replay {
            inputs: words::named_inputs(&conclusion.input_names(witness), &witness.inputs),
            command: is_written.then(|| self.run_command(&witness.inputs)),
            ending: if is_written { "This turn breaks the measure." } else { "From here it can go on for ever." },
            total,
            first: shown.start,
            moments: self.moments(&witness.inputs, shown, total, None),
        }
    }

    /// The `shown` ones of the first `visits` moments of a run, and then the `last`.
    fn moments(&self, inputs: &[Rational], shown: Range<usize>, visits: usize, last: Option<Snapshot>) -> Vec<Moment> {
        // The snapshot before the first moment tells what that moment changed.
        let wanted = shown.start.saturating_sub(1)..shown.end.min(visits);
        let (mut snapshots, mut count) = (Vec::new(), 0);
        concrete::run(self.cfg(), inputs, 0, visits.max(FEWEST_STEPS), &mut |point, values| {
            if wanted.contains(&count) {
                snapshots.push(Snapshot { point, values: values.to_vec(), arrays: Vec::new() });
            }
            count += 1;
        });
        let cfg = self.cfg();
        if !cfg.arrays.is_empty() {
            let mut moment = 0;
            concrete::run_with_arrays(cfg, inputs, 0, visits.max(FEWEST_STEPS), &mut |point, values, memory| {
                if wanted.contains(&moment) {
                    snapshots[moment - wanted.start].arrays = cells::arrays_at(cfg, point, values, memory);
                }
                moment += 1;
            });
        }
        snapshots.extend(last);
        let moment = |at: usize| self.moment(&snapshots[at], at.checked_sub(1).map(|before| &snapshots[before]));
        (shown.start - wanted.start..snapshots.len()).map(moment).collect()
    }

    fn run_command(&self, inputs: &[Rational]) -> String {
        let is_semantic = |(name, _): &(&str, &str)| spec(name).is_ok_and(|spec| spec.applies == Applies::Semantics);
        let mut options: Options = self.given.iter().filter(is_semantic).collect();
        if inputs.len() > limits::WITNESS_INPUTS {
            // No shell takes so long a list.
            return format!("nabla prove FILE --format json {options}").trim_end().to_owned();
        }
        if !inputs.is_empty() {
            options = options.with("inputs", inputs.iter().map(ToString::to_string).collect::<Vec<_>>().join(","));
        }
        format!("nabla run FILE {options}").trim_end().to_owned()
    }

    fn moment(&self, now: &Snapshot, before: Option<&Snapshot>) -> Moment {
        let shown_before = before.map(|before| self.cfg().shown(before.point)).unwrap_or_default();
        let value = |var: &Var| {
            let value = &now.values[var.index()];
            let differs =
                |before: &Snapshot| shown_before.binary_search(var).is_err() || before.values[var.index()] != *value;
            RunValue {
                name: self.analysis.model.setup.name(*var).to_owned(),
                value: value.as_ref().map_or("?".into(), |value| self.within_budget(&|| value.to_string())),
                changed: value.is_some() && before.is_some_and(differs),
            }
        };
        let array = |array @ (var, text): &(Var, String)| RunValue {
            name: self.analysis.model.setup.name(*var).to_owned(),
            value: self.within_budget(&|| text.clone()),
            changed: before.is_some_and(|before| !before.arrays.contains(array)),
        };
        let values = self.cfg().shown(now.point).iter().map(value).chain(now.arrays.iter().map(array)).collect();
        Moment { point: now.point, values }
    }
}
