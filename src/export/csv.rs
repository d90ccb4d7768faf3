//! One table for a spreadsheet (RFC 4180).

use itertools::Itertools;

use super::sheets::Sheet;

pub fn render(sheet: &Sheet) -> String {
    of_rows([&sheet.headings()].into_iter().chain(&sheet.rows))
}

pub fn of_rows<'a>(rows: impl IntoIterator<Item = &'a Vec<String>>) -> String {
    // Without the byte-order mark, Excel does not read UTF-8.
    let mut out = "\u{feff}".to_owned();
    for cells in rows {
        out += &cells.iter().map(|cell| field(cell)).join(",");
        out += "\r\n";
    }
    out
}

fn field(text: &str) -> String {
    // An apostrophe keeps a spreadsheet from running the text as a formula.
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}
