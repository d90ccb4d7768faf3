//! The names that Cousot's domains give their values, explained wherever they are shown.

use crate::analysis::Model;
use crate::domain::catalog::Group;

const TERMS: &[(&str, &str)] = &[
    ("BOT", "no value"),
    ("NEG", "negative"),
    ("ZERO", "0"),
    ("POS", "positive"),
    ("NEGZ", "≤ 0"),
    ("NZERO", "≠ 0"),
    ("POSZ", "≥ 0"),
    ("INI", "initialised, with any value"),
    ("INE", "not initialised"),
    ("ARE", "an arithmetic error"),
    ("ERR", "not initialised, or an arithmetic error"),
    ("TOP", "anything, perhaps not initialised"),
    ("Ωi", "not initialised"),
    ("Ωa", "an arithmetic error"),
];

/// A sentence on the terms that occur in these texts, if any does.
pub fn legend(model: &Model, texts: &[&str]) -> Option<String> {
    if !model.domains.iter().any(|entry| entry.group == Group::WithErrors) {
        return None;
    }
    let occurs =
        |term: &str| texts.iter().any(|text| text.split(|c: char| !c.is_alphanumeric()).any(|word| word == term));
    let entries: Vec<String> = TERMS
        .iter()
        .filter(|(term, _)| occurs(term))
        .map(|(term, meaning)| format!("{term} means {meaning}"))
        .collect();
    (!entries.is_empty()).then(|| entries.join("; ") + ".")
}
