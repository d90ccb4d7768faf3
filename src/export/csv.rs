//! One table for a spreadsheet (RFC 4180).

use itertools::Itertools;

use super::sheets::Sheet;

pub fn render(sheet: &Sheet) -> String {
    // Without the byte-order mark, Excel does not read UTF-8.
    let mut out = "\u{feff}".to_owned();
    for cells in std::iter::once(&sheet.headings()).chain(&sheet.rows) {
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
