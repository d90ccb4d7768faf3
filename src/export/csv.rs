//! One table for a spreadsheet (RFC 4180).

use super::sheets::Sheet;

pub fn render(sheet: &Sheet) -> String {
    let record = |cells: &mut dyn Iterator<Item = &String>| cells.map(|cell| field(cell)).collect::<Vec<_>>().join(",");
    // Without the byte-order mark, Excel does not read UTF-8.
    let mut out = format!("\u{feff}{}\r\n", record(&mut sheet.columns.iter().map(|column| &column.heading)));
    for cells in &sheet.rows {
        out += &(record(&mut cells.iter()) + "\r\n");
    }
    out
}

fn field(text: &str) -> String {
    // An apostrophe keeps a spreadsheet from running the text as a formula.
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}
