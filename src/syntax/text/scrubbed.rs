//! A text that was made from a source, and the way back from its offsets to the source's.

use crate::source::{Span, plain_form};

#[derive(Default)]
pub struct Scrubbed {
    pub text: String,
    /// Offsets here and in the source, just after each character that changed its length.
    shifts: Vec<(usize, usize)>,
    /// For a text that is built from tokens: where each starts here, and the source that it stands for.
    tokens: Vec<(usize, Span)>,
}

impl Scrubbed {
    /// With plain characters, and its comments still in. If `splices`, a backslash joins its line to the next.
    pub fn plain(source: &str, splices: bool) -> Scrubbed {
        let mut scrubbed = Scrubbed::default();
        let mut copied = 0;
        for (at, character) in source.char_indices() {
            let (length, replacement) = match character {
                '\\' if splices && source[at + 1..].starts_with('\n') => (2, ""),
                ' '..='~' | '\n' => continue,
                _ => match plain_form(character) {
                    Some(replacement) => (character.len_utf8(), replacement),
                    None => continue,
                },
            };
            scrubbed.text.push_str(&source[copied..at]);
            scrubbed.text.push_str(replacement);
            copied = at + length;
            if replacement.len() != length {
                scrubbed.shifts.push((scrubbed.text.len(), copied));
            }
        }
        scrubbed.text.push_str(&source[copied..]);
        scrubbed
    }

    pub fn push_token(&mut self, text: &str, span: Span) {
        self.tokens.push((self.text.len(), span));
        self.text.push_str(text);
    }

    /// The source of `start..end`.
    pub fn span(&self, start: usize, end: usize) -> Span {
        let Some(&(_, last)) = self.tokens.last() else { return Span::new(self.offset(start), self.offset(end)) };
        let token_at = |at: usize| self.tokens[self.tokens.partition_point(|token| token.0 <= at).saturating_sub(1)].1;
        if start >= self.text.len() {
            Span::new(last.end, last.end)
        } else if start == end {
            Span::new(token_at(start).start, token_at(start).start)
        } else {
            token_at(start).to(token_at(end - 1))
        }
    }

    fn offset(&self, at: usize) -> usize {
        match self.shifts[..self.shifts.partition_point(|shift| shift.0 <= at)].last() {
            Some(&(here, there)) => there + at - here,
            None => at,
        }
    }
}
