//! `nabla mark`, and `nabla link` for a lesson. The fixtures pin the first format of lessons and sheets: never edit them.

use std::process::{Command, Output};

use serde_json::Value;

const LESSON: &str = "tests/compatibility/lesson-v1/lesson.md";
const SHEET: &str = "tests/compatibility/lesson-v1/sheet.json";

fn nabla(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_nabla")).current_dir(env!("CARGO_MANIFEST_DIR")).args(arguments).output().unwrap()
}

#[test]
fn a_sheet_of_the_first_format_keeps_its_marks() {
    let output = nabla(&["mark", LESSON, SHEET, "missing.json", "--format", "json"]);
    let printed: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert_eq!(printed["sheets"][0]["score"], 8.0, "{printed:#}");
    assert!(printed["sheets"][1]["problem"].as_str().unwrap().contains("no such file"));
}

#[test]
fn marks_come_as_a_table_or_as_csv() {
    let row = |format| String::from_utf8(nabla(&["mark", LESSON, SHEET, "--format", format]).stdout).unwrap();
    assert!(row("text").contains("A student  8      right"), "{}", row("text"));
    assert!(row("csv").contains(r#""A student","8","right""#));
}

#[test]
fn a_faulty_lesson_is_refused_at_its_line() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/faulty.md");
    std::fs::write(path, "# Title\n\n```nabla\nx := 1\n```\n\n```question q state head@9\n```\n").unwrap();
    let output = nabla(&["mark", path, SHEET, "--format", "json"]);
    let printed: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), printed["error"]["line"].as_u64()), (Some(2), Some(7)));
    assert_eq!(nabla(&["link", path]).status.code(), Some(2));
}

#[test]
fn a_link_holds_the_whole_lesson() {
    let link = String::from_utf8(nabla(&["link", LESSON, "--base", "https://example.org/"]).stdout).unwrap();
    assert!(link.starts_with("https://example.org/#v=1&lesson&z="), "{link}");
}
