//! The relational domains.

use super::Entry;

pub const ENTRIES: &[Entry] = &[];
