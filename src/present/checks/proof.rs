//! Find a proof: the options to offer for one check.

use super::termination::Conclusion;
use super::words;
use crate::analysis::{Verdict, prove};
use crate::cfg::CheckId;
use crate::options::{Options, STRONGEST};
use crate::present::answers::{OptionMap, Proof, options_of};
use crate::present::subject::Subject;
use crate::source::Outcome;

impl Subject {
    pub fn prove(&self, check: usize) -> Outcome<Proof> {
        let (verdict, program) = (self.verdict(check)?, self.analysis.program());
        if let Some(conclusion) = Conclusion::of(program, CheckId(check)) {
            return Ok(Proof { verdict: verdict.into(), sentence: conclusion.sentence(), options: None });
        }
        let proofs = self.findings.proofs.get_or_init(|| prove::prove(program));
        let proof @ prove::Proof { verdict, by, .. } = &proofs.as_ref().map_err(Clone::clone)?[check];
        let Some(cheapest) = by else {
            let sentence = match (verdict, proof.runs, proof.shortfall()) {
                (Verdict::Fails(inputs), ..) => {
                    format!("There is no proof. {}", words::failing_run(program, &self.cfg().checks[check], inputs))
                }
                (_, Some(1), _) => {
                    "No configuration tried proves it, but the program has one run, and that does not fail it.".into()
                }
                (_, Some(runs), _) => {
                    format!("No configuration tried proves it, but all {runs} runs were tried, and none fails it.")
                }
                (_, _, Some(shortfall)) => {
                    format!("No proof and no failing run were found, but {shortfall}. A larger budget may help.")
                }
                _ => "No configuration tried proves it, and no failing run was found.".into(),
            };
            return Ok(Proof { verdict: verdict.into(), sentence, options: None });
        };

        // Options that undid another check's proof would only move the alarm.
        let is_wanted = |other: &usize| *other == check || self.verdicts()[*other].is_safe();
        let wanted: Vec<CheckId> = (0..self.verdicts().len()).filter(is_wanted).map(CheckId).collect();
        let is_alone = wanted.len() == 1;
        let for_all =
            if is_alone { None } else { prove::prove_together(program, &self.analysis.model.options, &wanted) };
        let configuration = for_all.as_ref().unwrap_or(cheapest);
        let options = self.offer(configuration)?;
        // A default is named if it is the domain, or undoes a choice. A user's definition stays, whether used or not.
        let is_telling = |&(name, value): &(&str, &str)| {
            name == "domain" || self.given.get(name).is_some_and(|given| given != value)
        };
        let telling: Options = configuration.iter().filter(is_telling).collect();
        let named = format!("`{}`", options_of(&options).over(&telling).without("definition"));
        let sentence = if is_alone {
            format!("The cheapest configuration tried that proves it is {named}.")
        } else if for_all.is_some() {
            format!("The cheapest configuration tried that proves it, and keeps the other proofs, is {named}.")
        } else {
            format!(
                "The cheapest configuration tried that proves it is {named}. \
                 None was found that also keeps all the present proofs, so with it another check may become an alarm."
            )
        };
        Ok(Proof { verdict: verdict.into(), sentence, options: Some(options) })
    }

    /// The user's options, changed to run this configuration.
    fn offer(&self, configuration: &Options) -> Outcome<OptionMap> {
        let mut kept = self.given.clone().without("post");
        if kept.get("preset") == Some(STRONGEST) {
            kept = kept.without("preset");
        }
        self.reconfigured(&configuration.over(&kept))
    }
}
