//! The exact semantics.

use super::Entry;

pub const ENTRIES: &[Entry] = &[];
