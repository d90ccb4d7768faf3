//! Markdown with GitHub's tables.

use super::sheets::{Document, Shape, Sheet};

/// States line up beside the code up to this column.
const WIDEST_CODE: usize = 60;

pub fn render(document: &Document) -> String {
    let notes = document.notes.iter().map(|note| escaped(note) + "\n");
    let sheets = document.sheets.iter().map(|sheet| {
        format!("### {}\n\n{}", sheet.title, if sheet.shape == Shape::Listing { fenced(sheet) } else { table(sheet) })
    });
    notes.chain(sheets).collect::<Vec<_>>().join("\n")
}

/// A table would lose the indentation.
fn fenced(sheet: &Sheet) -> String {
    let widths = sheet.widths();
    let line = |cells: &Vec<String>| {
        let padded = cells.iter().zip(&widths).map(|(cell, &width)| format!("{cell:0$}  ", width.min(WIDEST_CODE)));
        padded.collect::<String>().trim_end().to_owned() + "\n"
    };
    let body: String = sheet.rows.iter().map(line).collect();
    let longest_run = body.split(|c| c != '`').map(str::len).max().unwrap_or_default();
    let fence = "`".repeat(3.max(longest_run + 1));
    format!("{fence}text\n{body}{fence}\n")
}

fn table(sheet: &Sheet) -> String {
    let row =
        |cells: &Vec<String>| cells.iter().map(|cell| format!("| {} ", escaped(cell))).collect::<String>() + "|\n";
    let head = row(&sheet.headings());
    let body: String = sheet.rows.iter().map(row).collect();
    format!("{head}{}|\n{body}", "|---".repeat(sheet.columns.len()))
}

/// Brackets are everywhere in states, so only what could finish a link is escaped.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        let finishes_link = "([:".contains(c) && out.ends_with(']');
        if finishes_link || "\\`*_<>&|~$#".contains(c) {
            out.push('\\');
        }
        out.push(if c.is_control() { ' ' } else { c });
    }
    out
}
