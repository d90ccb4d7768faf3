//! Bytes to text.

use crate::limits;
use crate::source::{Diagnostic, Outcome};

/// Reads UTF-8, or the encoding that a byte-order mark names. Any other byte, such as a Latin-1 letter in a
/// comment, becomes `�`. The page has the browser do this.
#[cfg(any(feature = "cli", test))]
pub fn decode(bytes: &[u8]) -> Outcome<String> {
    check_size(bytes.len().saturating_sub(2) / 2)?;
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    file_text(&text)
}

/// What a decoded file says, if it is a text and not too large.
pub fn file_text(text: &str) -> Outcome<String> {
    if text.contains("\0\0") {
        return Err(Diagnostic::general("this is a binary file, not a program's text: save it as plain text"));
    }
    // UTF-16 with no mark has a zero beside each ASCII character.
    let text = text.replace('\0', "");
    check_size(text.len())?;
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
