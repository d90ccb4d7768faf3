//! The relational domains.

use super::{Build, Entry, Group, Trait};
use crate::domain::relational;

pub const ENTRIES: &[Entry] = &[
    Entry {
        name: "zones",
        title: "Zones",
        group: Group::Relational,
        summary: "Bounds on variables and on their differences: x − y ≤ c.",
        traits: &[Trait::Widens, Trait::Thresholds],
        build: Build::Numeric(relational::zones),
    },
    Entry {
        name: "octagons",
        title: "Octagons",
        group: Group::Relational,
        summary: "Bounds on variables, their differences and their sums: ±x ± y ≤ c.",
        traits: &[Trait::Widens, Trait::Thresholds],
        build: Build::Numeric(relational::octagons),
    },
    Entry {
        name: "polyhedra",
        title: "Polyhedra",
        group: Group::Relational,
        summary: "Any linear inequalities, strict or not: 2x + 3y ≤ z.",
        traits: &[Trait::Widens, Trait::Thresholds, Trait::Erratic],
        build: Build::Numeric(relational::polyhedra),
    },
    Entry {
        name: "equalities",
        title: "Affine equalities",
        group: Group::Relational,
        summary: "Karr's linear equalities: 3x + 2y = 10.",
        traits: &[],
        build: Build::Numeric(relational::equalities),
    },
    Entry {
        name: "grids",
        title: "Grids",
        group: Group::Relational,
        summary: "Granger's linear equalities and congruences: x + 2y ≡ 2 (mod 4).",
        traits: &[Trait::Widens],
        build: Build::Numeric(relational::grids),
    },
];
