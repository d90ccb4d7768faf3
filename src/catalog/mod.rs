//! Every domain, once. The command line, the menus, the manual, products and the law tests all read this list.

mod exact;
#[cfg(test)]
mod laws;
mod relational;
mod value;

use std::rc::Rc;

use crate::domain::{Domain, Setup};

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

/// What decides which options apply to a domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trait {
    /// Its ∇ is more than ⊔.
    Widens,
    /// Its ∇ stops at thresholds.
    Thresholds,
    /// It takes `--bounds`.
    Bounds,
    /// It knows nothing of a `real` variable.
    IntegersOnly,
}

#[derive(Clone, Copy)]
pub enum Build {
    Numeric(fn(&Rc<Setup>) -> Domain),
}

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    [value::ENTRIES, relational::ENTRIES, exact::ENTRIES].into_iter().flatten()
}

pub fn find(name: &str) -> Option<&'static Entry> {
    entries().find(|entry| entry.name == name)
}
