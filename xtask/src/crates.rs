//! Finds the crates that go into the analyser, so that the page can carry their licences.

use std::path::Path;

use serde_json::Value;

/// The folders of the libraries that cargo compiled for `target`, from its JSON messages, one on each line.
pub fn folders(messages: &str, target: &str) -> String {
    let mut folders = Vec::new();
    for message in messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok()) {
        let is_linked = message["filenames"][0].as_str().is_some_and(|file| file.contains(target));
        let manifest = message["manifest_path"].as_str().map(Path::new);
        if is_linked && message["target"]["name"] != "nabla" {
            folders.extend(manifest.and_then(Path::parent).map(|folder| folder.display().to_string()));
        }
    }
    folders.sort();
    folders.join("\n")
}
