//! Which options suit which domains.

use crate::domain::catalog::{self, Catalog, Entry, Group};
use crate::limits;
use crate::options::{Applies, Options, Pass, Settings, spec};

/// Disjuncts need a widening even where their domain has none.
pub fn has_effect(kind: Applies, domains: &[Entry], has_disjuncts: bool) -> bool {
    catalog::applies(kind, domains) || (kind == Applies::Widening && has_disjuncts)
}

/// Why it would be a misunderstanding to set this option for these domains. Any other that has no effect is ignored.
pub fn misfit(name: &str, domains: &[Entry]) -> Option<String> {
    let (kind, first) = (spec(name).ok()?.applies, domains.first()?);
    match (kind, catalog::applies(kind, domains)) {
        (Applies::Numeric, false) => Some(format!(
            "`--{name}` needs a numeric domain: `{}` is a flow problem, with its own direction and states",
            first.name
        )),
        (Applies::Bounds | Applies::Reaching | Applies::Live | Applies::Frequencies, false) => {
            let catalog = Catalog::built_in();
            let taker = catalog.entries().iter().find(|entry| catalog::applies(kind, std::slice::from_ref(entry)))?;
            Some(format!("`--{name}` is for `--domain {}`", taker.name))
        }
        _ if name == "partition" && first.group == Group::Exact => {
            Some(format!("`--partition` adds nothing to `{}`, which keeps every disjunction already", first.name))
        }
        _ => None,
    }
}

/// Why the options make no sense together.
pub(super) fn objection(options: &Options, settings: &Settings, domains: &[Entry]) -> Option<String> {
    for (at, entry) in domains.iter().enumerate() {
        if !entry.combines() && domains.len() > 1 {
            let why = if entry.group == Group::Flow { "it does not describe values" } else { "it is already exact" };
            return Some(format!("`{}` cannot be a factor of a product: {why}", entry.name));
        }
        if domains[..at].iter().any(|other| other.name == entry.name) {
            return Some(format!("`{}` is in the product twice", entry.name));
        }
    }
    if domains.len() > limits::FACTORS {
        return Some(format!("a product has at most {} factors", limits::FACTORS));
    }
    let mut changed = options.iter().filter(|&(name, value)| spec(name).is_ok_and(|spec| spec.default != value));
    if let Some(reason) = changed.find_map(|(name, _)| misfit(name, domains)) {
        return Some(reason);
    }
    if settings.post.is_some() && !settings.passes.contains(&Pass::Backward) {
        return Some("`--post` is where a backward pass starts: add `--analysis b` or `--analysis fb`".into());
    }
    None
}

/// The `inherited` options, without those that only served a domain or passes that the `given` ones replace.
pub fn still_relevant(inherited: &Options, given: &Options) -> Options {
    let domains =
        Settings::new(given).and_then(|settings| Catalog::of(&given.over(inherited))?.select(&settings.domains));
    let domains = domains.ok().filter(|_| given.get("domain").is_some()).unwrap_or_default();
    let only_goes_forward = given.get("analysis").is_some_and(|passes| !passes.contains('b'));
    let mut kept = inherited.clone();
    for (name, _) in inherited.iter() {
        if misfit(name, &domains).is_some() || (name == "post" && only_goes_forward) {
            kept = kept.without(name);
        }
    }
    kept
}
