//! The files and subfolders of a folder never import one another in a circle, so they can be read in some order.
//!
//! A folder's root (`mod.rs`, `lib.rs`, `main.rs`) holds what its files share and ties them together, so it stands
//! outside that order. A name that it only re-exports counts as an import of the file that defines it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The names from the crate's root down to a module or an item.
type ModulePath = Vec<String>;
/// For each module, the siblings that it or anything inside it imports.
type Imports = BTreeMap<ModulePath, BTreeSet<ModulePath>>;

/// The code of every module but the tests, without comments.
fn read_modules(path: &Path, module: ModulePath, modules: &mut BTreeMap<ModulePath, String>) {
    let root = ["mod.rs", "lib.rs"].map(|name| fs::read_to_string(path.join(name)).unwrap_or_default()).concat();
    let for_tests: Vec<&str> = root.split("#[cfg(test)]\n").skip(1).filter_map(|item| item.lines().next()).collect();
    for entry in fs::read_dir(path).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let mut inner = module.clone();
        if for_tests.iter().any(|item| item.ends_with(&format!("mod {name};"))) {
            continue;
        } else if !["mod", "lib", "main"].contains(&name.as_str()) {
            inner.push(name);
        }
        if path.is_dir() {
            read_modules(&path, inner, modules);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let lines: Vec<&str> = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
            modules.entry(inner).or_default().push_str(&lines.join("\n"));
        }
    }
}

/// Reads `a::{b, c::d}` from the start of `text`, as `a::b` and `a::c::d` after `prefix`. Gives the rest of the text.
fn read_paths<'a>(text: &'a str, prefix: &[String], paths: &mut Vec<ModulePath>) -> &'a str {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        loop {
            rest = read_paths(rest, prefix, paths);
            let (separator, after) = rest[rest.find([',', '}']).unwrap()..].split_at(1);
            if separator == "}" {
                return after;
            }
            rest = after;
        }
    }
    let (name, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
    let mut path = prefix.to_vec();
    match name {
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        "self" | "" => {}
        _ => path.push(name.to_owned()),
    }
    if let Some(rest) = rest.strip_prefix("::") {
        return read_paths(rest, &path, paths);
    }
    paths.push(path);
    rest
}

/// Every path in a `use`, and every other that starts with `crate` or `super`.
fn paths_in(code: &str, module: &[String]) -> Vec<ModulePath> {
    let mut paths = Vec::new();
    for (at, _) in code.match_indices("use ").filter(|(at, _)| *at == 0 || code[..*at].ends_with([' ', '\n'])) {
        read_paths(&code[at + "use ".len()..], module, &mut paths);
    }
    for (at, _) in code.match_indices("crate::").chain(code.match_indices("super::")) {
        if !code[..at].ends_with("::") && !code[..at].ends_with("(in ") {
            read_paths(&code[at..], module, &mut paths);
        }
    }
    paths
}

fn imports(modules: &BTreeMap<ModulePath, String>) -> Imports {
    let paths: BTreeMap<_, _> = modules.iter().map(|(module, code)| (module, paths_in(code, module))).collect();
    let mut imports = Imports::new();
    for (&module, used) in &paths {
        for path in used {
            let shared = module.iter().zip(path).take_while(|(a, b)| a == b).count();
            if shared == module.len() || shared == path.len() {
                continue;
            }
            let folder = &module[..shared];
            let is_sibling = |path: &[String]| path.starts_with(folder) && modules.contains_key(&path[..=shared]);
            let re_exported = paths[&folder.to_vec()].iter().filter(|other| other.last() == Some(&path[shared]));
            let definition = [path].into_iter().chain(re_exported).find(|path| path.len() > shared && is_sibling(path));
            if let Some(definition) = definition.filter(|definition| definition[shared] != module[shared]) {
                imports.entry(module[..=shared].to_vec()).or_default().insert(definition[..=shared].to_vec());
            }
        }
    }
    imports
}

/// The imports that lie on a circle.
fn circles(imports: &Imports) -> Vec<String> {
    let reaches = |start: &ModulePath, goal: &ModulePath| {
        let mut seen = BTreeSet::new();
        let mut pending = vec![start];
        while let Some(module) = pending.pop() {
            if seen.insert(module) {
                pending.extend(imports.get(module).into_iter().flatten());
            }
        }
        seen.contains(goal)
    };
    let mut found = Vec::new();
    for (module, imported) in imports {
        for other in imported.iter().filter(|other| reaches(other, module)) {
            found.push(format!("{} imports {}", module.join("/"), other.join("/")));
        }
    }
    found
}

#[test]
fn no_folder_has_a_circle_of_imports() {
    let mut found = Vec::new();
    for root in ["src", "xtask/src"] {
        let mut modules = BTreeMap::new();
        read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join(root), Vec::new(), &mut modules);
        found.extend(circles(&imports(&modules)).iter().map(|circle| format!("{root}: {circle}")));
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn a_circle_is_found_through_a_re_export_and_a_subfolder() {
    let files = [
        ("f", "pub use a::Thing;"),
        ("f/a", "use super::{b::{self, x::X}, c};"),
        ("f/b", ""),
        ("f/b/x", "fn f(_: crate::f::Thing) {}"),
        ("f/c", "use std::fmt;"),
    ];
    let modules = files.map(|(path, code)| (path.split('/').map(str::to_owned).collect(), code.to_owned()));
    assert_eq!(circles(&imports(&modules.into())), ["f/a imports f/b", "f/b imports f/a"]);
}
