//! The checks: verdicts, Why?, Find a proof, and failing runs.

pub mod cells;
mod proof;
mod replay;
pub mod termination;
mod why;
pub mod words;

use super::answers::{CheckInfo, RepetitionInfo, Verdict};
use super::subject::Subject;
use super::wording::excerpt;
use crate::analysis;
use crate::analysis::code::checks_in;
use crate::cfg::{CheckId, PointId};
use crate::source::{Diagnostic, Outcome};
use termination::Conclusion;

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

impl Subject {
    /// By check: the point whose code holds it; the entry for one in a prologue.
    fn check_points(&self) -> Vec<PointId> {
        let cfg = self.cfg();
        let mut points = vec![cfg.procedures[cfg.main].entry; cfg.checks.len()];
        for (point, at) in cfg.points.iter().enumerate().rev() {
            at.next.walk(&mut |piece| checks_in(piece, &mut |CheckId(check)| points[check] = point));
        }
        for repetition in &self.analysis.program().repetitions {
            points[repetition.check.0] = repetition.start;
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
            let status = invariants.iter().find(|status| status.check == Some(CheckId(index)));
            let invariant = status.map(|status| super::invariants::view(program, status));
            let conclusion = Conclusion::of(program, CheckId(index));
            CheckInfo {
                repetition: conclusion.as_ref().map(|conclusion| RepetitionInfo {
                    note: conclusion.note(),
                    has_picture: conclusion.has_picture(),
                }),
                title: if conclusion.is_some_and(|it| it.repetition.written.is_some()) {
                    "Measure"
                } else {
                    words::title(check)
                },
                code: excerpt(&program.source, check.span),
                range: self.places.range(check.span),
                point: points[index],
                verdict: verdict.into(),
                sentence: self.meaning(index, verdict),
                invariant,
            }
        };
        self.verdicts().iter().enumerate().map(info).collect()
    }

    /// What a verdict means for this check.
    fn meaning(&self, check: usize, verdict: &analysis::Verdict) -> String {
        if let Some(conclusion) = Conclusion::of(self.analysis.program(), CheckId(check)) {
            return conclusion.sentence();
        }
        let check = &self.cfg().checks[check];
        let failure = words::failure(check);
        match verdict {
            analysis::Verdict::Proved => format!("No run {failure}."),
            analysis::Verdict::Unreachable => "No run gets here.".into(),
            analysis::Verdict::Fails(inputs) => words::failing_run(self.analysis.program(), check, inputs),
            analysis::Verdict::Possible if !self.analysis.is_complete() => {
                "The states are still iterates, so they prove nothing.".into()
            }
            analysis::Verdict::Possible if self.analysis.model.flaw().is_some() => {
                "The domain breaks a law, so its states are not taken as a proof.".into()
            }
            analysis::Verdict::Possible => {
                format!("The analysis cannot rule out a run that {failure}. None was found, so the alarm may be false.")
            }
        }
    }
}
