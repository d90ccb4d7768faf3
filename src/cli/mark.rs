//! `nabla mark`.

use std::ffi::OsString;
use std::path::Path;

use clap::ArgMatches;
use indicatif::ProgressIterator;
use itertools::Itertools;

use super::{Exit, Input, messages, print, print_json};
use crate::export::json::VERSION;
use crate::lesson::data::{Lesson, LessonFault, MarkedSheet};
use crate::lesson::{Marker, class};
use crate::source::{Diagnostic, Outcome, Source, Span};

#[derive(serde::Serialize)]
struct Marks<'a> {
    version: u32,
    sheets: &'a [MarkedSheet],
}

/// Shows every fault of the lesson. The first is the error.
pub fn read_lesson(input: &Input) -> Outcome<Marker> {
    let marker = Marker::new(&input.text);
    let source = Source::new(&input.text);
    let located = |fault: &LessonFault| {
        let start = source.text().split_inclusive('\n').take(fault.line - 1).map(str::len).sum();
        let length = source.text()[start..].lines().next().map_or(0, str::len);
        Diagnostic::at(Span::new(start, start + length), &fault.message)
    };
    let Some((first, others)) = marker.lesson.faults.split_first() else { return Ok(marker) };
    for fault in others.iter().rev() {
        messages::refuse(&located(fault), input, false);
    }
    Err(located(first))
}

pub fn mark(input: &Input, matches: &ArgMatches, format: &str) -> Outcome<Exit> {
    let marker = read_lesson(input)?;
    let paths = matches.get_many::<OsString>("SHEET").into_iter().flatten().collect_vec();
    let mark_file = |path: &OsString| {
        let mut file = Input::default();
        let read = file.read(Path::new(path));
        marker.mark_sheet(&file.name, read.map(|_| file.text.as_str()).map_err(|error| error.message))
    };
    // The bar is drawn only on a terminal.
    let sheets = paths.into_iter().progress().map(mark_file).collect_vec();
    match format {
        "json" => print_json(&Marks { version: VERSION, sheets: &sheets }),
        "csv" => print(&class::summarise(&marker.lesson, sheets).csv),
        _ => print(&text(&marker.lesson, sheets)),
    }
    Ok(Exit::Holds)
}

/// The table of marks, then the commonest wrong answers.
fn text(lesson: &Lesson, sheets: Vec<MarkedSheet>) -> String {
    if sheets.is_empty() {
        let names = lesson.questions.iter().map(|question| class::one_line(&question.name)).join(", ");
        return format!(
            "The lesson has no fault. Its questions: {}.\n",
            if names.is_empty() { "none" } else { &names }
        );
    }
    let mut rows = class::table(lesson, &sheets);
    if sheets.iter().all(|sheet| sheet.problem.is_none()) {
        rows[0].pop();
    }
    let mut out = aligned(&rows);
    let common = class::summarise(lesson, sheets).common;
    if !common.is_empty() {
        let rows = common.into_iter().map(|each| {
            vec![class::one_line(&each.question), format!("{} ×", each.count), each.mark.name().to_owned(), each.answer]
        });
        out += &format!("\nThe commonest answers that are not right:\n{}", aligned(&rows.collect_vec()));
    }
    out
}

fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max().unwrap_or(0);
    let widths = (0..rows[0].len() + 1).map(width).collect_vec();
    let line = |row: &Vec<String>| row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).join("  ");
    rows.iter().map(|row| line(row).trim_end().to_owned() + "\n").collect()
}
