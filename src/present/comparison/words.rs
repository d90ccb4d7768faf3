//! The headings and the summary of a comparison.

use itertools::Itertools;

use super::rival::Rival;
use super::side::is_invariant;
use crate::analysis::Analysis;
use crate::analysis::suitability::has_effect;
use crate::limits;
use crate::options::{Applies, Options, spec};
use crate::present::answers::Precision;
use crate::present::wording::{capitalised, counted, listed_in_full};

/// The domain, with every option that bears on its result, whether chosen or inherited. What the program means goes
/// without saying, unless the `other` side disagrees.
pub fn title(analysis: &Analysis, other: &Analysis) -> String {
    let model = &analysis.model;
    let [own, theirs] = [analysis, other].map(|side| side.model.options.expanded().unwrap_or_default());
    let is_telling = |&(name, value): &(&str, &str)| {
        let Ok(spec) = spec(name) else { return false };
        if ["domain", "definition", "language", "preset"].contains(&name) {
            return false;
        }
        if spec.applies == Applies::Semantics {
            return theirs.get(name).unwrap_or(spec.default) != value;
        }
        value != spec.default && has_effect(spec.applies, &model.domains, model.settings.partition > 1)
    };
    let domains = model.domains.iter().map(|entry| &entry.title).join(" × ");
    match own.iter().filter(is_telling).collect::<Options>().to_string() {
        options if options.is_empty() => domains,
        options => format!("{domains}, {options}"),
    }
}

pub fn summary(main: &Analysis, rival: &Rival) -> String {
    let sides = [(main, "left"), (&rival.analysis, "right")];
    if let Some((_, side)) = sides.iter().find(|(analysis, _)| !analysis.is_complete()) {
        return format!(
            "The analysis on the {side} is not known to have reached a fixpoint, so its states are not compared."
        );
    }
    let kinds = [
        (Precision::More, "the left is more precise"),
        (Precision::Less, "the right is more precise"),
        (Precision::Incomparable, "each knows something that the other does not"),
        (Precision::Unknown, "they could not be compared"),
    ];
    let clause = |(kind, words): (Precision, &str)| {
        let count = rival.rows.iter().filter(|row| row.precision as u8 == kind as u8).count();
        (count > 0).then(|| format!("{words} at {}", counted(count, "point")))
    };
    let clauses: Vec<String> = kinds.into_iter().filter_map(clause).collect();
    if clauses.is_empty() {
        return "Both say the same at every point.".into();
    }

    let mut summary = capitalised(&listed_in_full(clauses)) + ".";
    if !rival.has_budget() {
        summary += &format!(" The comparison stopped at its limit of {} units of work.", limits::COMPARISON_WORK);
    }
    if !rival.agrees {
        summary += " The two give the program different meanings, so a smaller state need not be a better one.";
    }
    for (analysis, side) in sides {
        if analysis.model.may_be_unsound() {
            summary += &format!(" The domain of the {side} breaks a law, so its states may leave out real runs.");
        } else if analysis.model.numeric().is_some() && !is_invariant(analysis) {
            summary += &format!(
                " The {side} has a backward pass, so its states leave out real runs: they are not invariants."
            );
        }
    }
    summary
}
