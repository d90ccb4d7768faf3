//! Prepares text for the grammars: undoes typography, blanks comments and strings, and bounds the depth of brackets.

use super::scrubbed::Scrubbed;
use crate::limits;
use crate::options::Language;
use crate::source::{Diagnostic, Outcome};
use crate::syntax::refusals::too_deep;

/// Ends a directive of C's preprocessor.
pub const DIRECTIVE_END: u8 = 1;
/// Stands before the name of a type, once C's preprocessor has run.
pub const TYPE_MARK: char = '\u{2}';

/// Marks a point in some books. Every point is shown anyway.
const BULLET: &[u8] = "•".as_bytes();

/// Without comments or typography. In C, without the contents of strings, and with spliced lines joined.
pub fn scrub(source: &str, language: Language) -> Outcome<Scrubbed> {
    let mut scrubbed = Scrubbed::plain(source, language == Language::C);
    let mut bytes = std::mem::take(&mut scrubbed.text).into_bytes();
    bytes.push(b'\n');
    scrubbed.blank(&mut bytes, language)?;
    bytes.pop_if(|last| *last != DIRECTIVE_END);
    scrubbed.text = String::from_utf8(bytes).expect("only whole characters are blanked");
    Ok(scrubbed)
}

impl Scrubbed {
    /// `bytes` ends with a line break.
    fn blank(&self, bytes: &mut [u8], language: Language) -> Outcome<()> {
        let mut at = 0;
        let mut in_directive = false;
        // A place where a statement is known to be able to start.
        let mut statement_start = 0;
        let matters = |byte: &u8| b"/#(%\"'\n".contains(byte) || *byte == BULLET[0];
        while let Some(skipped) = bytes[at..].iter().position(matters) {
            at += skipped;
            let unclosed = |length: usize, what: &str, closer: &str| {
                Diagnostic::at(self.span(at, at + length), format!("this {what} is never closed: add `{closer}`"))
            };
            let (before, rest) = bytes.split_at_mut(at);
            let mut blanked = 0;
            match (&*rest, language) {
                ([b'/', b'/', ..], _) | ([b'#', ..], Language::While) => {
                    blanked = rest.iter().take_while(|&&byte| byte != b'\n').count()
                }
                ([b'/', b'*', ..], _) => {
                    let length = block_comment(rest, b"*/", language == Language::Spl);
                    blanked = length.ok_or_else(|| unclosed(2, "comment", "*/"))?;
                }
                ([b'(', b'*', next, ..], Language::While) if *next != b')' => {
                    blanked = block_comment(rest, b"*)", false).ok_or_else(|| unclosed(2, "comment", "*)"))?;
                }
                ([b'%', ..], Language::While) if starts_percent_comment(&before[statement_start..], rest) => {
                    let length = rest[1..].iter().position(|&byte| byte == b'%');
                    blanked = length.ok_or_else(|| unclosed(1, "comment", "%"))? + 2;
                    statement_start = at + blanked;
                }
                (rest, Language::While) if rest.starts_with(BULLET) => blanked = BULLET.len(),
                ([b'\'', b'\\', b'"' | b'\'' | b'\\', b'\'', ..], Language::C) => at += 3,
                ([b'\'', inner, b'\'', ..], Language::C) if *inner != b'\n' => at += 2,
                ([b'"', ..], Language::C) => match string(rest) {
                    Some(length) => {
                        rest[1..length - 1].fill(b' ');
                        at += length - 1;
                    }
                    None => return Err(unclosed(1, "string", "\"")),
                },
                ([b'#', ..], Language::C) => in_directive = true,
                ([b'\n', ..], _) if in_directive => {
                    rest[0] = DIRECTIVE_END;
                    in_directive = false;
                }
                _ => {}
            }
            for byte in rest[..blanked].iter_mut().filter(|byte| **byte != b'\n') {
                *byte = b' ';
            }
            at += blanked.max(1);
        }
        Ok(())
    }

    /// In While, as in `]0, 5[`, a square bracket opens wherever an operand could start, and closes after one.
    pub fn check_brackets(&self, language: Language) -> Outcome<()> {
        let text = self.text.as_bytes();
        let mut round = 0_usize;
        let mut square = 0_usize;
        let mut last_closer = 0;
        for (at, &byte) in text.iter().enumerate() {
            match byte {
                b'(' => round += 1,
                b')' => round = round.saturating_sub(1),
                b'[' | b']' => {
                    let before = text[..at].trim_ascii_end();
                    let follows_operand = before.len() == last_closer + 1 || ends_operand(before);
                    let closes = if language == Language::While {
                        (follows_operand && square > 0 && !opens_subscript(&text[at..]))
                            || (byte == b']' && before.ends_with(b"["))
                    } else {
                        byte == b']'
                    };
                    if closes {
                        square = square.saturating_sub(1);
                        last_closer = at;
                    } else {
                        square += 1;
                    }
                }
                _ => continue,
            }
            if round + square > limits::BRACKETS {
                return Err(too_deep(self.span(at, at + 1), "brackets", limits::BRACKETS));
            }
        }
        Ok(())
    }
}

/// In While, after an operand. Where in doubt, it says yes.
fn opens_subscript(text: &[u8]) -> bool {
    let next = text[1..].iter().find(|byte| **byte != b' ');
    text[0] == b'[' && next.is_some_and(|next| next.is_ascii_alphanumeric() || b"_(?-".contains(next))
}

fn last_word(text: &[u8]) -> Vec<u8> {
    let length = text.iter().rev().take_while(|byte| byte.is_ascii_alphabetic() || **byte == b'_').count();
    text[text.len() - length..].to_ascii_lowercase()
}

/// In While. Where in doubt, it says no.
fn ends_operand(text: &[u8]) -> bool {
    let is_operator = matches!(&last_word(text)[..], b"and" | b"or" | b"not" | b"mod" | b"in");
    let ends_plainly = text.last().is_some_and(|last| last.is_ascii_alphanumeric() || b"_')?".contains(last));
    (ends_plainly && !is_operator) || text.ends_with("∞".as_bytes())
}

/// Whether the `%` that starts `rest` opens a comment: it stands where a statement could start, or it and a second
/// one fill their line.
fn starts_percent_comment(before: &[u8], rest: &[u8]) -> bool {
    let code = before.trim_ascii_end();
    let follows_sign = code.last().is_none_or(|last| b";:{}(>".contains(last));
    let word = last_word(code);
    let is_whole_word = !code[..code.len() - word.len()].last().is_some_and(u8::is_ascii_digit);
    let is_keyword =
        matches!(&word[..], b"do" | b"then" | b"else" | b"begin" | b"od" | b"done" | b"fi" | b"end" | b"skip");
    if follows_sign || (is_keyword && is_whole_word) {
        return true;
    }
    let line = || rest.split(|&byte| byte == b'\n').next().unwrap_or_default().trim_ascii_end();
    before[code.len()..].contains(&b'\n') && line().len() > 1 && line().ends_with(b"%")
}

/// The length of the comment that the first two bytes open.
pub fn block_comment(text: &[u8], closer: &[u8; 2], nests: bool) -> Option<usize> {
    let mut at = 2;
    let mut depth = 1;
    while depth > 0 {
        let pair = text.get(at..at + 2)?;
        if pair == closer {
            depth -= 1;
            at += 2;
        } else if nests && pair == &text[..2] {
            depth += 1;
            at += 2;
        } else {
            at += 1;
        }
    }
    Some(at)
}

fn string(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match text.get(at)? {
            b'"' => return Some(at + 1),
            b'\n' => return None,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}
