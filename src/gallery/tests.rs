use serde_json::Value;

use super::EXAMPLES;
use crate::{Options, Report, analyze};

fn run(name: &str, further: &str) -> Report {
    let example = EXAMPLES.iter().find(|example| example.name == name).expect(name);
    let options = Options::parse(further).unwrap().over(&Options::parse(example.options).unwrap());
    analyze(example.source, &options.with("trace", true)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

fn observe(report: &Report, what: &str) -> String {
    if what == "verdicts" {
        return report.checks.iter().map(|check| check.verdict).collect::<Vec<_>>().join("; ");
    }
    let point = report.point(what.rsplit(' ').next().unwrap()).expect(what);
    let json = serde_json::to_value(report).unwrap();
    let steps = json["trace"].as_array().unwrap().iter().filter(|step| step["point"] == point.id);
    let text = |step: &Value| step["state"]["text"].as_str().unwrap().to_owned();
    match what.split_once(' ') {
        Some(("rounds", _)) => steps.filter(|step| step["round"] != 0).map(text).collect::<Vec<_>>().join("; "),
        Some(("chain", _)) => {
            let mut chain: Vec<String> = steps.map(text).filter(|text| text != "⊥").collect();
            chain.dedup();
            chain.join("; ")
        }
        _ => point.state.text.clone(),
    }
}

fn figures() -> impl Iterator<Item = [&'static str; 4]> {
    let rows = include_str!("figures.txt").lines().filter(|row| !row.is_empty() && !row.starts_with('#'));
    rows.map(|row| row.split('|').map(str::trim).collect::<Vec<_>>().try_into().expect(row))
}

#[test]
fn examples_show_what_they_promise() {
    let wrong = figures().filter_map(|[name, further, what, expected]| {
        let found = observe(&run(name, further), what);
        (found != expected).then(|| format!("{name} | {further} | {what} | {found}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "these differ from figures.txt:\n{wrong}");
}

#[test]
fn every_example_is_listed_pinned_and_finishes() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let paths = files.map(|file| file.unwrap().path()).filter(|path| path.extension().is_some_and(|end| end != "rs"));
    let mut stems: Vec<String> = paths.map(|path| path.file_stem().unwrap().to_string_lossy().into_owned()).collect();
    let mut names: Vec<&str> = EXAMPLES.iter().map(|example| example.name).collect();
    stems.sort_unstable();
    names.sort_unstable();
    assert_eq!(stems, names);
    for name in names {
        let report = run(name, "");
        assert!(report.complete && report.warnings.is_empty(), "{name}");
        assert!(figures().any(|row| row[0] == name), "{name} has no row in figures.txt");
    }
}
