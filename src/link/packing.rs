//! A program as raw deflate in base64url.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use base64::engine::{GeneralPurpose, GeneralPurposeConfig};
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};

use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Truncated,
    TooLong,
    Damaged,
}

pub fn pack(text: &str) -> String {
    const EMPTY_BLOCK: [u8; 5] = [0, 0, 0, 0xff, 0xff];
    let stream = miniz_oxide::deflate::compress_to_vec(text.as_bytes(), 9);
    let packed = URL_SAFE_NO_PAD.encode(&stream);
    // Mail and Markdown take a final `-` or `_` for punctuation. Only a whole group of three bytes can end in one.
    if packed.ends_with(['-', '_']) { URL_SAFE_NO_PAD.encode([&EMPTY_BLOCK, &stream[..]].concat()) } else { packed }
}

/// Inflates no further than the longest program allowed.
pub fn unpack(packed: &str) -> Result<String, Fault> {
    // A link that ends a sentence may be copied with its punctuation.
    let trimmed = packed.trim_end_matches(['.', ',', ';', ':', '!', '?', ')', ']', '"', '\'']);
    let packed = if trimmed.is_empty() { packed } else { trimmed };
    // Mail wraps long lines, and other tools pad or use the standard alphabet.
    let mut digits: Vec<u8> = packed.bytes().filter(|byte| !byte.is_ascii_whitespace() && *byte != b'=').collect();
    for digit in &mut digits {
        *digit = match *digit {
            b'+' => b'-',
            b'/' => b'_',
            other => other,
        };
    }
    // A cut may fall anywhere in a group of four; it is the deflate stream that tells.
    if digits.len() % 4 == 1 {
        digits.pop();
    }
    let lenient = GeneralPurposeConfig::new()
        .with_decode_allow_trailing_bits(true)
        .with_decode_padding_mode(base64::engine::DecodePaddingMode::Indifferent);
    let bytes = GeneralPurpose::new(&base64::alphabet::URL_SAFE, lenient).decode(digits).map_err(|_| Fault::Damaged)?;
    let text = decompress_to_vec_with_limit(&bytes, limits::SOURCE_BYTES + 1).map_err(|error| match error.status {
        TINFLStatus::FailedCannotMakeProgress | TINFLStatus::NeedsMoreInput => Fault::Truncated,
        TINFLStatus::HasMoreOutput => Fault::TooLong,
        _ => Fault::Damaged,
    })?;
    String::from_utf8(text).map_err(|_| Fault::Damaged)
}
