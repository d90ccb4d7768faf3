//! Every domain, once. The command line, the menus, the manual, products and the law tests all read this list.

mod exact;
mod flow;
#[cfg(test)]
mod laws;
#[cfg(test)]
mod manual;
mod order;
mod relational;
mod value;

use std::rc::Rc;

pub use order::{Abstractions, abstractions};

use crate::domain::{Domain, Setup};
use crate::options::Applies;
use crate::source::{Diagnostic, Outcome, suggestion};

pub struct Entry {
    pub name: &'static str,
    pub title: &'static str,
    pub group: Group,
    /// One sentence for a menu.
    pub summary: &'static str,
    pub traits: &'static [Trait],
    pub build: Build,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    NonRelational,
    WithErrors,
    Relational,
    Exact,
    Flow,
}

/// What the rest of Nabla may ask of a domain, in place of its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trait {
    /// Its ∇ is more than ⊔.
    Widens,
    /// Its ∇ stops at thresholds.
    Thresholds,
    /// It takes `--bounds`.
    Bounds,
    /// Its ∇ depends so much on the order of iteration that other orders are worth trying.
    Erratic,
    /// Its states need not be linear, so they have no formula.
    Nonlinear,
}

#[derive(Clone, Copy)]
pub enum Build {
    Numeric(fn(&Rc<Setup>) -> Domain),
    Sets(SetProblem),
    Frequencies,
}

/// A data-flow problem whose states are sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetProblem {
    Available,
    VeryBusy,
    Live,
    Reaching,
    Dominators,
}

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    [value::ENTRIES, relational::ENTRIES, exact::ENTRIES, flow::ENTRIES].into_iter().flatten()
}

pub fn find(name: &str) -> Option<&'static Entry> {
    entries().find(|entry| entry.name == name)
}

impl Entry {
    pub fn has(&self, wanted: Trait) -> bool {
        self.traits.contains(&wanted)
    }

    /// Whether it can be a factor of a product.
    pub fn combines(&self) -> bool {
        !matches!(self.group, Group::Exact | Group::Flow)
    }
}

/// The entries with these names.
pub fn select(names: &[String]) -> Outcome<Vec<&'static Entry>> {
    let unknown = |name: &str| match suggestion(name, entries().map(|entry| entry.name)) {
        hint if hint.is_empty() => format!("there is no domain `{name}`; `nabla domains` lists them"),
        hint => format!("there is no domain `{name}`{hint}"),
    };
    names.iter().map(|name| find(name).ok_or_else(|| Diagnostic::general(unknown(name)))).collect()
}

/// Whether an option of this kind has an effect on the product of these domains.
pub fn applies(kind: Applies, domains: &[&Entry]) -> bool {
    let any = |wanted| domains.iter().any(|entry| entry.has(wanted));
    match kind {
        Applies::Always | Applies::Semantics => true,
        Applies::Numeric => domains.iter().all(|entry| entry.group != Group::Flow),
        Applies::Widening => any(Trait::Widens),
        Applies::Thresholds => any(Trait::Thresholds),
        Applies::Bounds => any(Trait::Bounds),
        Applies::Product => domains.len() > 1,
        Applies::Frequencies => domains.iter().any(|entry| matches!(entry.build, Build::Frequencies)),
    }
}

impl Group {
    pub fn name(self) -> &'static str {
        ["non-relational", "with errors", "relational", "exact", "flow"][self as usize]
    }
}
