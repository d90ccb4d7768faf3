//! Every domain, once. The command line, the menus, the manual, products and the law tests all read this list.

mod built_in;
mod entry;
#[cfg(test)]
mod manual;
mod order;
#[cfg(test)]
mod tests;

pub use entry::{Build, Builder, Entry, Group, SetProblem, Trait};
pub use order::{Abstractions, abstractions};

use itertools::Itertools;

use crate::domain::defined::OwnDomain;
use crate::options::{Applies, Options};
use crate::source::{Diagnostic, Outcome, suggestion};

#[derive(Clone)]
pub struct Catalog {
    entries: Vec<Entry>,
}

impl Catalog {
    pub fn built_in() -> Catalog {
        Catalog { entries: built_in::entries() }
    }

    /// The domains that an analysis with these options can choose from. A user's domain replaces a built-in one of
    /// its name, so that no later release changes what a stored definition means.
    pub fn of(options: &Options) -> Outcome<Catalog> {
        let mut catalog = Catalog::built_in();
        let Some(text) = options.get("definition").filter(|text| !text.trim().is_empty()) else { return Ok(catalog) };
        let chosen = options.get("domain").unwrap_or_default();
        let domains = match OwnDomain::read(text) {
            Ok(domains) => domains,
            // A definition that is being written does not stand in the way of the built-in domains.
            Err(_) if chosen.split(',').all(|name| catalog.is_built_in(name.trim(), text)) => Vec::new(),
            Err(mistake) => return Err(OwnDomain::located(&mistake, text, "the definition")),
        };
        for own in domains {
            catalog.entries.retain(|entry| entry.name != own.name());
            catalog.entries.push(Entry::of_own(own));
        }
        Ok(catalog)
    }

    /// Whether a name surely means a built-in domain, whatever this unreadable definition was to say.
    fn is_built_in(&self, name: &str, definition: &str) -> bool {
        let is_redefined = definition.split_whitespace().tuple_windows().any(|(a, b)| (a, b) == ("domain", name));
        name.is_empty() || (self.find(name).is_some() && !is_redefined)
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn find(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.name == name)
    }

    /// The entries with these names.
    pub fn select(&self, names: &[String]) -> Outcome<Vec<Entry>> {
        names.iter().map(|name| self.find(name).cloned().ok_or_else(|| self.unknown(name))).collect()
    }

    fn unknown(&self, name: &str) -> Diagnostic {
        let mut hint = suggestion(name, self.entries.iter().map(|entry| entry.name.as_str()));
        if hint.is_empty() {
            hint = "; `nabla domains` lists them".into();
        }
        Diagnostic::general(format!("there is no domain `{name}`{hint}"))
    }
}

/// Whether an option of this kind has an effect on the product of these domains.
pub fn applies(kind: Applies, domains: &[Entry]) -> bool {
    let any = |wanted| domains.iter().any(|entry| entry.has(wanted));
    match kind {
        Applies::Always | Applies::Semantics => true,
        Applies::Numeric => domains.iter().all(|entry| entry.group != Group::Flow),
        Applies::Widening => any(Trait::Widens),
        Applies::Thresholds => any(Trait::Thresholds),
        Applies::Bounds => any(Trait::Bounds),
        Applies::Product => domains.len() > 1,
        Applies::Reaching => domains.iter().any(|entry| matches!(entry.build, Build::Sets(SetProblem::Reaching))),
        Applies::Live => domains.iter().any(|entry| matches!(entry.build, Build::Sets(SetProblem::Live))),
        Applies::Frequencies => domains.iter().any(|entry| matches!(entry.build, Build::Frequencies)),
    }
}
