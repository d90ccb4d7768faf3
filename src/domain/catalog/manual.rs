//! Keeps the manual's tables equal to the code. `UPDATE=1 cargo test manual` rewrites them.

use crate::options::{PRESETS, REGISTRY, Values};

/// Compares the text between `<!-- NAME -->` and `<!-- end -->` with a table.
fn check(page: &str, tables: &[(&str, &str, Vec<String>)]) {
    let path = format!("{}/docs/{page}", env!("CARGO_MANIFEST_DIR"));
    let written = std::fs::read_to_string(&path).unwrap();
    let mut wanted = written.clone();
    for (name, heading, rows) in tables {
        let mark = format!("<!-- {name} -->\n");
        let start = wanted.find(&mark).unwrap() + mark.len();
        let end = start + wanted[start..].find("<!-- end -->").unwrap();
        let rule = "|---".repeat(heading.split('|').count());
        let rows: String = rows.iter().map(|row| format!("| {row} |\n")).collect();
        wanted.replace_range(start..end, &format!("| {heading} |\n{rule}|\n{rows}"));
    }
    if std::env::var_os("UPDATE").is_some() {
        return std::fs::write(&path, wanted).unwrap();
    }
    assert!(written == wanted, "{path} is stale: run `UPDATE=1 cargo test manual`");
}

fn code(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("`{}`", text.replace('|', "`, `")) }
}

#[test]
fn domains_and_options() {
    let catalog = super::Catalog::built_in();
    let domains =
        catalog.entries().iter().map(|entry| format!("`{}` | {} | {}", entry.name, entry.group.name(), entry.summary));
    let options = REGISTRY.iter().map(|spec| {
        let values = match spec.values {
            Values::OneOf(values) => code(&values.join("|")),
            Values::Count(least, most) => format!("{least} to {most}"),
            Values::Flag => "a flag".into(),
            Values::Text(form) => code(form),
        };
        format!("`--{}` | {values} | {} | {}", spec.name, code(spec.default), spec.help)
    });
    let presets =
        PRESETS.iter().map(|preset| format!("`{}` | {} | {}", preset.name, preset.title, code(preset.options)));
    let rungs =
        crate::analysis::prove::LADDER.iter().enumerate().map(|(index, rung)| format!("{} | `{rung}`", index + 1));
    check(
        "reference.md",
        &[
            ("domains", "domain | kind | what it keeps", domains.collect()),
            ("options", "option | values | default | meaning", options.collect()),
            ("presets", "preset | course | stands for", presets.collect()),
            ("ladder", "rung | options", rungs.collect()),
            ("array-rungs", "options", crate::analysis::prove::ARRAY_RUNGS.iter().map(|rung| code(rung)).collect()),
        ],
    );
}

#[test]
fn limits() {
    let row = |item: &str| {
        let (comment, constant) = item.split_once("\npub const ").unwrap();
        let value = constant.split(['=', ';']).nth(1).unwrap().trim();
        format!("{} | {}", value.replace('_', ","), comment.replace("\n/// ", " "))
    };
    let items = include_str!("../../limits.rs").split_once("\n/// ").unwrap().1.split(";\n/// ");
    check("limits.md", &[("limits", "limit | of what", items.map(row).collect())]);
}
