//! The checks: verdicts, Why?, Find a proof, and failing runs.

use super::answers::*;
use super::ration::window;
use super::subject::Subject;
use super::wording::{LONGEST_CAPTION, abridged, excerpt};
use crate::analysis::code::checks_in;
use crate::analysis::{self, Blame, Cause, prove};
use crate::analysis::{Escape, Program};
use crate::cfg::{CheckId, CheckKind, PointId};
use crate::math::{Rational, Var};
use crate::options::{Applies, Options, STRONGEST, spec};
use crate::source::{Diagnostic, Outcome};
use crate::{concrete, limits};

/// A point of a run, with the value of every variable.
type Snapshot = (PointId, Vec<Option<Rational>>);

impl From<&analysis::Verdict> for Verdict {
    fn from(verdict: &analysis::Verdict) -> Verdict {
        match verdict {
            analysis::Verdict::Proved => Verdict::Proved,
            analysis::Verdict::Unreachable => Verdict::Unreachable,
            analysis::Verdict::Possible => Verdict::Possible,
            analysis::Verdict::Fails(_) => Verdict::Fails,
        }
    }
}

/// Its title, and what a run that fails it does.
fn wording(kind: CheckKind) -> (&'static str, &'static str) {
    match kind {
        CheckKind::Assertion => ("Assertion", "breaks this assertion"),
        CheckKind::Division => ("Division", "makes this division fail"),
        CheckKind::Overflow => ("Overflow", "overflows here"),
        CheckKind::Uninitialized => ("Initialisation", "reads an unassigned variable here"),
        CheckKind::Fraction => ("Fraction", "stores a fraction in an integer here"),
    }
}

fn failing_run(kind: CheckKind, inputs: &[Rational]) -> String {
    const MOST_SHOWN: usize = 8;
    let shown = inputs.iter().take(MOST_SHOWN).map(ToString::to_string).collect::<Vec<_>>().join(", ");
    let run = match inputs.len() {
        0 => "The program's only run".into(),
        1 => format!("The run with the input {shown}"),
        2..=MOST_SHOWN => format!("The run with the inputs {shown}"),
        count => format!("A run with {count} inputs ({shown}, …)"),
    };
    format!("{run} {}. {}", wording(kind).1, kind.advice().unwrap_or_default()).trim_end().to_owned()
}

impl Subject {
    /// By check: the point whose code holds it; the entry for one in a prologue.
    fn check_points(&self) -> Vec<PointId> {
        let cfg = self.cfg();
        let mut points = vec![cfg.procedures[cfg.main].entry; cfg.checks.len()];
        for (point, at) in cfg.points.iter().enumerate().rev() {
            at.next.walk(&mut |piece| checks_in(piece, &mut |CheckId(check)| points[check] = point));
        }
        points
    }

    fn verdict(&self, check: usize) -> Outcome<&analysis::Verdict> {
        self.verdicts().get(check).ok_or_else(|| Diagnostic::general("there is no such check"))
    }

    pub fn checks(&self) -> Vec<CheckInfo> {
        let (program, points) = (self.analysis.program(), self.check_points());
        let invariants = if self.verdicts().is_empty() { Vec::new() } else { program.written_invariants() };
        let info = |(index, verdict): (usize, &analysis::Verdict)| {
            let check = &self.cfg().checks[index];
            let invariant = invariants.iter().find(|status| status.check.0 == index).map(|status| InvariantStatus {
                inductive: status.on_entry.is_none() && status.in_body.is_none(),
                sentence: invariant_sentence(program, &status.on_entry, &status.in_body),
            });
            CheckInfo {
                title: if check.invariant_of.is_some() { "Invariant" } else { wording(check.kind).0 },
                code: excerpt(&program.source, check.span),
                range: self.places.range(check.span),
                point: points[index],
                verdict: verdict.into(),
                sentence: self.meaning(check.kind, verdict),
                invariant,
            }
        };
        self.verdicts().iter().enumerate().map(info).collect()
    }

    fn meaning(&self, kind: CheckKind, verdict: &analysis::Verdict) -> String {
        let failure = wording(kind).1;
        match verdict {
            analysis::Verdict::Proved => format!("No run {failure}."),
            analysis::Verdict::Unreachable => "No run gets here.".into(),
            analysis::Verdict::Fails(inputs) => failing_run(kind, inputs),
            _ if !self.analysis.is_complete() => "The states are still iterates, so they prove nothing.".into(),
            _ => {
                format!("The analysis cannot rule out a run that {failure}. None was found, so the alarm may be false.")
            }
        }
    }

    pub fn why(&self, check: usize) -> Outcome<Why> {
        let (verdict, point) = (self.verdict(check)?, self.check_points()[check]);
        let plainly = |sentence| Ok(Why { step: None, point, sentence });
        let meaning = self.meaning(self.cfg().checks[check].kind, verdict);
        if matches!(verdict, analysis::Verdict::Fails(_)) {
            return plainly(format!("Nothing was lost: the alarm is true. {meaning}"));
        }
        if verdict.is_safe() || !self.analysis.is_complete() {
            return plainly(meaning);
        }
        let Some(Blame { cause, step, point: at, states }) = self.analysis.blame(CheckId(check)) else {
            return plainly(format!(
                "No one step could be found to blame. That takes a forward pass first, and at most {} units of work.",
                limits::BLAME_WORK
            ));
        };
        let place = format!("point {}", self.cfg().point_title(at));
        let admitted = format!("states with {}, from which the check can fail", abridged(&states, LONGEST_CAPTION));
        let sentence = match cause {
            Cause::Widening => format!(
                "At {place}, ∇ lets in {admitted}, and no descent takes them back. Thresholds, a delay or unrolling may keep them out."
            ),
            Cause::Join => format!(
                "At {place}, ⊔ lets in {admitted}, though neither operand holds any. A richer domain, or disjuncts, may keep them out."
            ),
            Cause::Transfer(code) => format!(
                "At {place}, the domain cannot express all that `{code}` establishes, and so lets in {admitted}. A richer domain may keep them out."
            ),
            Cause::Check => format!(
                "The state at {place} is enough for this check, but the domain tests the condition too coarsely to see it."
            ),
            Cause::Nothing => {
                let sentence = "No one step lost it: the states that fail can be traced back to the start. \
                                The failure may be real, or its absence may rest on a fact that is not linear.";
                return plainly(sentence.into());
            }
        };
        Ok(Why { step, point: at, sentence })
    }

    pub fn prove(&self, check: usize) -> Outcome<Proof> {
        self.verdict(check)?;
        let proofs = self.findings.proofs.get_or_init(|| prove::prove(self.analysis.program()));
        let prove::Proof { verdict, by } = &proofs.as_ref().map_err(Clone::clone)?[check];
        let sentence = match (verdict, by) {
            (analysis::Verdict::Fails(inputs), _) => {
                format!("There is no proof. {}", failing_run(self.cfg().checks[check].kind, inputs))
            }
            (_, Some(options)) => format!("The cheapest configuration tried that proves it is `{options}`."),
            (_, None) => "No configuration tried proves it, and no failing run was found.".into(),
        };
        let mut kept = self.given.clone().without("post");
        if kept.get("preset") == Some(STRONGEST) {
            kept = kept.without("preset");
        }
        let options = by.as_ref().map(|by| self.reconfigured(&by.over(&kept))).transpose()?;
        Ok(Proof { verdict: verdict.into(), sentence, options })
    }

    /// From the analysis, or else from the longer search of Find a proof.
    fn failing_inputs(&self, check: usize) -> Outcome<&[Rational]> {
        let proved = self.findings.proofs.get().and_then(|proofs| proofs.as_ref().ok()?.get(check));
        match (self.verdict(check)?, proved.map(|proof| &proof.verdict)) {
            (analysis::Verdict::Fails(inputs), _) | (_, Some(analysis::Verdict::Fails(inputs))) => Ok(inputs),
            _ => Err(Diagnostic::general("no run is known to fail this check")),
        }
    }

    pub fn replay(&self, request: &ReplayRequest) -> Outcome<Replay> {
        let (cfg, inputs) = (self.cfg(), self.failing_inputs(request.check)?);
        let total = concrete::run(cfg, inputs, 0, limits::RUN_STEPS, &mut |_, _| {}).steps;
        let shown = window(total, request.count, Some(request.first.unwrap_or(total)), 0);
        // The values at the moment before tell what each moment changed.
        let (mut moments, mut before, mut count) = (Vec::new(), None, 0);
        concrete::run(cfg, inputs, 0, limits::RUN_STEPS, &mut |point, values| {
            if shown.contains(&count) {
                moments.push(self.moment(point, values, before.as_ref()));
            }
            count += 1;
            if shown.contains(&count) {
                before = Some((point, values.to_vec()));
            }
        });
        let inputs: Vec<String> = inputs.iter().map(ToString::to_string).collect();
        let is_semantic = |(name, _): &(&str, &str)| spec(name).is_ok_and(|spec| spec.applies == Applies::Semantics);
        let mut options: Options = self.given.iter().filter(is_semantic).collect();
        if !inputs.is_empty() {
            options = options.with("inputs", inputs.join(","));
        }
        let command = format!("nabla run FILE {options}").trim_end().to_owned();
        Ok(Replay { inputs, command, total, first: shown.start, moments })
    }

    fn moment(&self, point: PointId, values: &[Option<Rational>], before: Option<&Snapshot>) -> Moment {
        let scope = |point: PointId| &self.cfg().points[point].scope;
        let value = |var: &Var| {
            let value = &values[var.index()];
            let differs =
                |(earlier, old): &Snapshot| scope(*earlier).binary_search(var).is_err() || old[var.index()] != *value;
            RunValue {
                name: self.analysis.model.setup.name(*var).to_owned(),
                value: value.as_ref().map_or("?".into(), |value| self.rationed(&|| value.to_string())),
                changed: value.is_some() && before.is_some_and(differs),
            }
        };
        Moment { point, values: scope(point).iter().map(value).collect() }
    }
}

pub fn invariant_sentence(program: &Program, on_entry: &Option<Escape>, in_body: &Option<Escape>) -> String {
    let clause = |escape: &Option<Escape>, holds: &str, doubt: &str| match escape {
        None => holds.to_owned(),
        Some(Escape { from, states }) => {
            format!("{doubt}: point {} may bring {states}", program.cfg.point_title(*from))
        }
    };
    let entry = clause(on_entry, "holds on entry", "may not hold on entry");
    let body = clause(in_body, "is kept by the body", "may not be kept by the body");
    format!("It {entry}. It {body}.")
}
