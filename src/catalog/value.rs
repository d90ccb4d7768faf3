//! The non-relational domains.

use super::Group::NonRelational;
use super::Trait::{Thresholds, Widens};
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
    "intervals" intervals "Intervals" NonRelational [Widens, Thresholds] "A lower and an upper bound for each variable.";
};
