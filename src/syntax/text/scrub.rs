//! Prepares text for the grammars: undoes typography, blanks comments and strings, and bounds the depth of brackets.

use crate::limits;
use crate::options::Language;
use crate::source::{Diagnostic, Outcome, Span, plain_form};
use crate::syntax::refusals::too_deep;

/// Ends a directive of C's preprocessor.
pub const DIRECTIVE_END: u8 = 1;

/// A text whose offsets map back to the source that it came from.
pub struct Scrubbed {
    pub text: String,
    /// Offsets here and in the source, just after each character that changed its length.
    shifts: Vec<(usize, usize)>,
}

impl Scrubbed {
    /// With plain characters, and its comments still in.
    pub fn plain(source: &str) -> Scrubbed {
        let mut scrubbed = Scrubbed { text: String::with_capacity(source.len() + 1), shifts: Vec::new() };
        let mut copied = 0;
        for (at, character) in source.char_indices().filter(|&(_, c)| !matches!(c, ' '..='~' | '\n')) {
            let Some(replacement) = plain_form(character) else { continue };
            scrubbed.text.push_str(&source[copied..at]);
            scrubbed.text.push_str(replacement);
            copied = at + character.len_utf8();
            if replacement.len() != character.len_utf8() {
                scrubbed.shifts.push((scrubbed.text.len(), copied));
            }
        }
        scrubbed.text.push_str(&source[copied..]);
        scrubbed
    }

    pub fn new(source: &str, language: Language) -> Outcome<Scrubbed> {
        let mut scrubbed = Scrubbed::plain(source);
        let mut bytes = std::mem::take(&mut scrubbed.text).into_bytes();
        bytes.push(b'\n');
        scrubbed.blank(&mut bytes, language)?;
        bytes.pop_if(|last| *last != DIRECTIVE_END);
        scrubbed.text = String::from_utf8(bytes).expect("only whole characters are blanked");
        Ok(scrubbed)
    }

    /// The source of `start..end`.
    pub fn span(&self, start: usize, end: usize) -> Span {
        let offset = |at: usize| match self.shifts[..self.shifts.partition_point(|shift| shift.0 <= at)].last() {
            Some(&(here, there)) => there + at - here,
            None => at,
        };
        Span::new(offset(start), offset(end))
    }

    /// `bytes` ends with a line break.
    fn blank(&self, bytes: &mut [u8], language: Language) -> Outcome<()> {
        let (mut at, mut parens, mut brackets, mut in_directive) = (0, 0usize, 0usize, false);
        let matters =
            |byte: &u8| matches!(byte, b'/' | b'#' | b'(' | b')' | b'[' | b']' | b'"' | b'\'' | b'\\' | b'\n');
        while let Some(skipped) = bytes[at..].iter().position(matters) {
            at += skipped;
            let unclosed = |length: usize, what: &str, closer: &str| {
                Diagnostic::at(self.span(at, at + length), format!("this {what} is never closed: add `{closer}`"))
            };
            let rest = &mut bytes[at..];
            let mut blanked = 0;
            match (&*rest, language) {
                ([b'/', b'/', ..], _) | ([b'#', ..], Language::While) => blanked = line_comment(rest, language),
                ([b'/', b'*', ..], _) => {
                    let length = block_comment(rest, b"*/", language == Language::Spl);
                    blanked = length.ok_or_else(|| unclosed(2, "comment", "*/"))?;
                }
                ([b'(', b'*', next, ..], Language::While) if *next != b')' => {
                    blanked = block_comment(rest, b"*)", false).ok_or_else(|| unclosed(2, "comment", "*)"))?;
                }
                ([b'\'', b'"', b'\'', ..], Language::C) => at += 2,
                ([b'"', ..], Language::C) => match string(rest) {
                    Some(length) => {
                        rest[1..length - 1].fill(b' ');
                        at += length - 1;
                    }
                    None => return Err(unclosed(1, "string", "\"")),
                },
                ([b'\\', b'\n', ..], Language::C) => rest[..2].fill(b' '),
                ([b'#', ..], Language::C) => in_directive = true,
                ([b'\n', ..], _) if in_directive => (rest[0], in_directive) = (DIRECTIVE_END, false),
                ([b'(', ..], _) => parens += 1,
                ([b'[', ..], _) => brackets += 1,
                ([b')', ..], _) => parens = parens.saturating_sub(1),
                ([b']', ..], _) => brackets = brackets.saturating_sub(1),
                _ => {}
            }
            if parens + brackets > limits::BRACKETS {
                return Err(too_deep(self.span(at, at + 1), "brackets", limits::BRACKETS));
            }
            rest[..blanked].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
            at += blanked.max(1);
        }
        Ok(())
    }
}

/// The length of the comment that runs to the end of the line; in C a backslash continues it.
fn line_comment(text: &[u8], language: Language) -> usize {
    let ends = |pair: &[u8]| pair[1] == b'\n' && !(language == Language::C && pair[0] == b'\\');
    text.windows(2).position(ends).map_or(text.len() - 1, |last| last + 1)
}

/// The length of the comment that the first two bytes open.
pub fn block_comment(text: &[u8], closer: &[u8; 2], nests: bool) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        match text.get(at..at + 2)? {
            pair if pair == closer => (at, depth) = (at + 2, depth - 1),
            pair if nests && pair == &text[..2] => (at, depth) = (at + 2, depth + 1),
            _ => at += 1,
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
