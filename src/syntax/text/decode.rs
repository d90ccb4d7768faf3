//! Bytes to text, in the encodings that editors save.

use crate::limits;
use crate::source::{Diagnostic, Outcome};

/// Reads UTF-8, or UTF-16 in either byte order. A byte that is no part of UTF-8 is taken for Windows-1252.
pub fn decode(bytes: &[u8]) -> Outcome<String> {
    check_size(bytes.len().saturating_sub(2) / 2)?;
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        [1..=0x7f, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0, 1..=0x7f, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => from_utf8(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)),
    };
    check_size(text.len())?;
    if text.contains('\0') {
        return Err(Diagnostic::general("this is a binary file, not a program's text: save it as plain text"));
    }
    Ok(text)
}

pub fn check_size(bytes: usize) -> Outcome<()> {
    if bytes > limits::SOURCE_BYTES {
        let limit = limits::SOURCE_BYTES;
        return Err(Diagnostic::general(format!(
            "the program is too large: the limit on source size is {limit} bytes"
        )));
    }
    Ok(())
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
    String::from_utf16_lossy(&units)
}

fn from_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| match byte {
            0x91 => '‘',
            0x92 => '’',
            0x93 => '“',
            0x94 => '”',
            0x96 => '–',
            0x97 => '—',
            0x80..=0x9f => char::REPLACEMENT_CHARACTER,
            latin1 => char::from(latin1),
        }));
    }
    text
}
