//! Every domain, once. The command line, the menus, the manual, products and the law tests all read this list.

mod built_in;
mod entry;
#[cfg(test)]
mod laws;
#[cfg(test)]
mod manual;
mod order;

pub use entry::{Build, Builder, Entry, Group, SetProblem, Trait};
pub use order::{Abstractions, abstractions};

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

    /// The domains that an analysis with these options can choose from.
    pub fn of(_options: &Options) -> Outcome<Catalog> {
        Ok(Catalog::built_in())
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
