//! Each layer uses only those before it.

use std::fs;
use std::path::Path;

const LAYERS: &[&str] = &[
    "limits", "source", "math", "graph", "options", "solver", "ast", "syntax", "cfg", "concrete", "logic", "domain",
    "analysis", "present", "export", "gallery", "link", "lesson", "protocol", "api", "wasm", "cli",
];

fn visit(path: &Path, check: &mut impl FnMut(&Path, &str)) {
    let name = path.file_stem().unwrap().to_str().unwrap();
    if ["tests", "laws", "manual", "soundness"].contains(&name) {
        return;
    }
    if path.is_dir() {
        fs::read_dir(path).unwrap().for_each(|entry| visit(&entry.unwrap().path(), check));
    } else {
        let text = fs::read_to_string(path).unwrap();
        check(path, text.split("#[cfg(test)]\nmod tests {").next().unwrap());
    }
}

/// The first name of each path from the crate's root.
fn layers_used(code: &str) -> Vec<&str> {
    fn word(text: &str) -> &str {
        text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
    }
    let paths = code.split("crate::").skip(1);
    paths
        .flat_map(|path| match path.strip_prefix('{') {
            Some(list) => list.split(';').next().unwrap().split(',').map(word).collect(),
            None => vec![word(path)],
        })
        .collect()
}

#[test]
fn no_layer_uses_a_later_one() {
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if ["lib", "main", "testing"].contains(&name) {
            continue;
        }
        let level = LAYERS.iter().position(|layer| *layer == name).unwrap_or_else(|| panic!("`{name}` has no layer"));
        visit(&path, &mut |file, code| {
            for used in layers_used(code) {
                assert!(!LAYERS[level + 1..].contains(&used), "{} uses `{used}`", file.display());
            }
        });
    }
}
