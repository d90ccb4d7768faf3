//! The non-relational domains.

use super::Group::{NonRelational, WithErrors};
use super::Trait::{Bounds, Thresholds, Widens};
use super::{Build, Entry};
use crate::domain::value;

macro_rules! entries {
    ($($name:literal $module:ident $title:literal $group:ident [$($trait:ident),*] $summary:literal;)*) => {
        &[$(Entry {
            name: $name,
            title: $title,
            group: $group,
            summary: $summary,
            traits: &[$($trait),*],
            build: Build::Numeric(value::$module::build),
        }),*]
    };
}

pub const ENTRIES: &[Entry] = entries! {
    "reachability" reachability "Reachability" NonRelational [] "Only whether control can get to a point.";
    "constants" constants "Constants" NonRelational [] "The value of each variable that can have just one.";
    "signs" signs "Signs" NonRelational [] "Whether each variable is 0, ≥ 0 or ≤ 0.";
    "extended-signs" extended_signs "Extended signs" NonRelational [] "Every set of signs, with < 0, > 0 and ≠ 0.";
    "parity" parity "Parity" NonRelational [] "Whether each variable is even or odd.";
    "congruences" congruences "Congruences" NonRelational [] "A class aℤ + b for each variable.";
    "intervals" intervals "Intervals" NonRelational [Widens, Thresholds] "A lower and an upper bound on each variable.";
    "bounded-intervals" bounded_intervals "Bounded intervals" NonRelational [Widens, Thresholds, Bounds]
        "Int(m, n): the constants, and the intervals whose finite bounds lie from m to n.";
    "init-signs" init_signs "Initialisation and signs" WithErrors []
        "Cousot's NEG, ZERO and POS, and whether each variable is assigned.";
    "error-signs" error_signs "Errors and signs" WithErrors []
        "Every set of signs, with the two kinds of error told apart.";
    "error-intervals" error_intervals "Errors and intervals" WithErrors [Widens, Thresholds]
        "An interval for each variable, with the errors that it may hold.";
};
