//! The exact semantics.

use super::{Build, Entry, Group, Trait};
use crate::domain::exact::{predicates, states};

pub const ENTRIES: &[Entry] = &[
    Entry {
        name: "concrete",
        title: "Sets of states",
        group: Group::Exact,
        summary: "The collecting semantics: every reachable state, listed, for programs whose inputs have ranges.",
        traits: &[],
        build: Build::Numeric(states::build),
    },
    Entry {
        name: "predicates",
        title: "Predicates",
        group: Group::Exact,
        summary: "Floyd's strongest postconditions: exact formulas, which a loop may grow for ever.",
        traits: &[Trait::Nonlinear],
        build: Build::Numeric(predicates::build),
    },
];
