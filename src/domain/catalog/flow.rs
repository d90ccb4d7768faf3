//! The data-flow problems.

use super::{Build, Entry, Group, SetProblem, Trait};

const fn sets(name: &'static str, title: &'static str, problem: SetProblem, summary: &'static str) -> Entry {
    Entry { name, title, group: Group::Flow, summary, traits: &[], build: Build::Sets(problem) }
}

pub const ENTRIES: &[Entry] = &[
    sets(
        "available-expressions",
        "Available expressions",
        SetProblem::Available,
        "Expressions computed on every path to a point: forward, a greatest fixpoint.",
    ),
    sets(
        "very-busy-expressions",
        "Very busy expressions",
        SetProblem::VeryBusy,
        "Expressions that every path from a point computes before they change: backward, a greatest fixpoint.",
    ),
    sets(
        "live-variables",
        "Live variables",
        SetProblem::Live,
        "Variables that may be read before they are assigned again: backward, a least fixpoint.",
    ),
    sets(
        "reaching-definitions",
        "Reaching definitions",
        SetProblem::Reaching,
        "Assignments whose value may still be in its variable: forward, a least fixpoint.",
    ),
    sets(
        "dominators",
        "Dominators",
        SetProblem::Dominators,
        "Points that every path to a point goes through: forward, a greatest fixpoint.",
    ),
    Entry {
        name: "frequencies",
        title: "Frequencies",
        group: Group::Flow,
        summary: "How often each point is expected to run, by Kirchhoff's law.",
        traits: &[Trait::Widens],
        build: Build::Frequencies,
    },
];
