//! Why?: where the fact that an alarm needs was lost.

use super::termination::Conclusion;
use crate::analysis::{Blame, Cause, Verdict};
use crate::cfg::CheckId;
use crate::options::{Contents, Pass};
use crate::present::answers::Why;
use crate::present::subject::Subject;
use crate::present::wording::{LONGEST_CAPTION, abridged, listed};
use crate::source::Outcome;

impl Subject {
    pub fn why(&self, check: usize) -> Outcome<Why> {
        let (verdict, point) = (self.verdict(check)?, self.check_points()[check]);
        let meaning = self.meaning(check, verdict);
        if matches!(verdict, Verdict::Fails(_)) {
            return Ok(Why { step: None, point, sentence: format!("Nothing was lost: the alarm is true. {meaning}") });
        }
        if verdict.is_safe()
            || Conclusion::of(self.analysis.program(), CheckId(check)).is_some()
            || !self.analysis.is_complete()
            || self.analysis.model.flaw().is_some()
        {
            return Ok(Why { step: None, point, sentence: meaning });
        }

        if self.analysis.loses_by_merging_calls(CheckId(check)) {
            let sentence = "The fact is lost where several calls share one context: their arguments are joined, and \
                            each gets back the results of all. With `--context all`, the check is proved.";
            return Ok(Why { step: None, point, sentence: sentence.into() });
        }
        if let Some(finer) = self.analysis.finer_arrays(CheckId(check)) {
            let loss = match self.analysis.model.settings.arrays {
                Contents::Smash => {
                    "One summary stands for all the cells of an array, so a store never removes an old value."
                }
                Contents::Cells => "Cells are kept apart only in a short array, and nothing ties them to an index.",
                Contents::Segments => "A segment says one thing of all its cells.",
            };
            let sentence = format!("The fact is lost in an array. {loss} With `{finer}`, the check is proved.");
            return Ok(Why { step: None, point, sentence });
        }

        let nothing_passes = self.analysis.nothing_passes(CheckId(check));
        let mut why = match self.analysis.blame(CheckId(check)) {
            Some(blame) if blame.cause != Cause::Nothing => {
                Why { step: blame.step, point: blame.point, sentence: self.accusation(&blame) }
            }
            found => Why { step: None, point, sentence: self.acquittal(found.is_some(), nothing_passes).into() },
        };
        if nothing_passes {
            why.sentence
                .insert_str(0, "No state that arrives here passes the check, so it holds only if no run gets here. ");
        }
        Ok(why)
    }

    /// When no step is blamed. The search either traced the failing states back to the start, or gave up.
    fn acquittal(&self, is_traced: bool, nothing_passes: bool) -> &'static str {
        if !is_traced && self.analysis.passes[0].direction == Pass::Backward {
            "Only a forward pass can lose a fact on the way here, and the passes start with a backward one."
        } else if !is_traced {
            "The search for a step to blame reached its limit."
        } else if nothing_passes {
            "No step was found that lets these states in by mistake: the failure may be real, in a run that was not tried."
        } else if !self.cfg().arrays.is_empty() {
            "No step on the scalars was found to blame. The failure may be real, or its absence may rest on what an \
             array holds: segments in a relational domain, such as zones, keep more of that."
        } else {
            "No one step was found to blame. The failure may be real, or its absence may rest on a fact that this \
             search cannot follow, such as a product, or a relation that a loop builds up turn by turn."
        }
    }

    fn accusation(&self, blame: &Blame) -> String {
        let place = format!("point {}", self.cfg().point_title(blame.point));
        // The facts are those of one way to the failure, and may hold of harmless states too.
        let admitted = match blame.states.as_str() {
            "⊤" => "states from which the check may fail".to_owned(),
            facts => format!(
                "states from which the check may fail (among them some with {})",
                abridged(facts, LONGEST_CAPTION)
            ),
        };
        match &blame.cause {
            Cause::Widening => format!(
                "At {place}, ∇ lets in {admitted}, and no descent takes them all back. \
                 Thresholds, a delay or unrolling may keep them out."
            ),
            Cause::Join => format!(
                "At {place}, ⊔ lets in {admitted}, though none of its operands holds any. \
                 A richer domain, or disjuncts, may keep them out."
            ),
            Cause::Transfer(code) if code.is_empty() => {
                format!("On the way to {place}, the domain lets in {admitted}. A richer domain may keep them out.")
            }
            Cause::Transfer(code) => format!(
                "At {place}, the domain does not keep all that `{code}` establishes, and so lets in {admitted}. \
                 A richer domain may keep them out."
            ),
            Cause::Summary(names) => format!(
                "The code after {place} calls {}, and what the domain knows of the result is too little to rule the \
                 failure out. A relational domain, or disjuncts, may know more.",
                listed(names.iter().map(|name| format!("`{name}`")).collect())
            ),
            Cause::Check | Cause::Nothing if self.analysis.model.options.get("definition").is_some() => format!(
                "The state at {place} is enough for this check, but the domain tests the condition too coarsely to see \
                 it. Each number in the condition is first replaced by its abstract value."
            ),
            Cause::Check | Cause::Nothing => format!(
                "The state at {place} is enough for this check, but the domain tests the condition too coarsely to see it."
            ),
        }
    }
}
