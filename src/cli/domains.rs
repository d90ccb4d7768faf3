//! `nabla domains`.

use serde_json::json;

use super::{Exit, print, print_json};
use crate::domain::catalog::{Catalog, Entry};
use crate::export::json::VERSION;

pub fn list(format: &str) -> Exit {
    let catalog = Catalog::built_in();
    let entries = catalog.entries();
    if format == "json" {
        let describe =
            |entry: &Entry| json!({ "name": entry.name, "kind": entry.group.name(), "summary": entry.summary });
        print_json(&json!({ "version": VERSION, "domains": entries.iter().map(describe).collect::<Vec<_>>() }));
        return Exit::Holds;
    }
    let width = entries.iter().map(|entry| entry.name.len()).max().unwrap_or_default();
    for group in entries.chunk_by(|a, b| a.group == b.group) {
        let rows: String = group.iter().map(|entry| format!("  {:width$}  {}\n", entry.name, entry.summary)).collect();
        print(&format!("{}\n{rows}\n", group[0].group.name()));
    }
    print("A list is a product: --domain intervals,congruences\n");
    Exit::Holds
}
