//! Program text, places in it, and the messages that point at them.

use std::fmt;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span::new(self.start.min(other.start), self.end.max(other.end))
    }
}

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// A program's text with no byte-order mark and `\n` as its only line ending.
#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    line_starts: Vec<usize>,
    /// The offsets that fall inside a character. With them, a column in a very long line is not counted out.
    inner_bytes: Vec<usize>,
}

impl Source {
    pub fn new(text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let inner_bytes = (0..text.len()).filter(|&at| !text.is_char_boundary(at)).collect();
        Self { text, line_starts, inner_bytes }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.start..span.end).unwrap_or_default()
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The offset at which the line holding `offset` starts.
    pub fn line_start(&self, offset: usize) -> usize {
        self.line_starts[self.line_of(offset) - 1]
    }

    pub fn position(&self, offset: usize) -> Position {
        let characters_before = |at: usize| at - self.inner_bytes.partition_point(|&inner| inner < at);
        let column = characters_before(offset.min(self.text.len())) - characters_before(self.line_start(offset)) + 1;
        Position { line: self.line_of(offset), column }
    }
}

/// The plain text of which a word processor or a PDF makes this character.
pub fn plain_form(character: char) -> Option<&'static str> {
    Some(match character {
        '\u{2010}'..='\u{2015}' | '−' | '\u{fe63}' | '\u{ff0d}' => "-",
        '‘' | '’' | '′' | 'ʼ' | '´' => "'",
        '“' | '”' | '„' => "\"",
        '∗' | '⁎' => "*",
        '∕' | '⁄' => "/",
        '⋅' => "·",
        '∣' => "|",
        '⩽' | '≦' => "≤",
        '⩾' | '≧' => "≥",
        '≔' => ":=",
        '⟵' => "←",
        '∶' => ":",
        '\u{37e}' => ";",
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬃ' => "ffi",
        'ﬄ' => "ffl",
        'ﬅ' | 'ﬆ' => "st",
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => "",
        '\u{85}' | '\u{2028}' | '\u{2029}' => "\n",
        _ if character.is_whitespace() || character.is_ascii_control() => " ",
        _ => return None,
    })
}

/// An error or a warning, in the user's words: what is wrong, and what would fix it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub message: String,
    /// None when the fault is not in the program's text.
    pub span: Option<Span>,
}

pub type Outcome<T> = Result<T, Diagnostic>;

impl Diagnostic {
    pub fn at(span: Span, message: impl Into<String>) -> Self {
        Self { message: message.into(), span: Some(span) }
    }

    pub fn general(message: impl Into<String>) -> Self {
        Self { message: message.into(), span: None }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// "; did you mean `x`?" for the candidate nearest to a misspelt word, or nothing if none is near.
pub fn suggestion<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    const LONGEST_WORD: usize = 64;
    let length = word.chars().count();
    if length > LONGEST_WORD {
        return String::new();
    }
    let word = word.to_ascii_lowercase();
    let distance = |candidate: &str| match candidate.to_ascii_lowercase() {
        lower if length >= 3 && lower.starts_with(&word) => 1,
        lower => strsim::osa_distance(&word, &lower),
    };
    candidates
        .into_iter()
        .map(|candidate| (distance(candidate), candidate))
        .filter(|&(distance, _)| distance <= (length + 1) / 3)
        .min_by_key(|&(distance, _)| distance)
        .map_or_else(String::new, |(_, nearest)| format!("; did you mean `{nearest}`?"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let source = Source::new("é∞\r\nx ≤ 𝑦 + 1");
        let place = |text: &str| source.position(source.text().find(text).unwrap());
        assert_eq!([place("∞"), place("x"), place("1")].map(|at| (at.line, at.column)), [(1, 2), (2, 1), (2, 9)]);
        assert_eq!(source.position(usize::MAX), Position { line: 2, column: 10 });
    }
}
