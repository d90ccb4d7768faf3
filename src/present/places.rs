//! From spans of bytes to the editor's offsets.

use super::answers::{Problem, TextRange};
use crate::source::{Diagnostic, Source, Span};

pub struct Places {
    source: Source,
    /// Each character of several bytes: where it ends, and how far bytes are ahead of UTF-16 units there.
    wide: Vec<(usize, usize)>,
    /// The byte-order marks that the editor has and the source has not.
    marks: usize,
}

impl Places {
    pub fn new(text: &str) -> Places {
        let source = Source::new(text);
        let mut wide = Vec::new();
        let mut ahead = 0;
        for (at, c) in source.text().char_indices().filter(|(_, c)| !c.is_ascii()) {
            ahead += c.len_utf8() - c.len_utf16();
            wide.push((at + c.len_utf8(), ahead));
        }
        Places { source, wide, marks: text.chars().take_while(|&c| c == '\u{feff}').count() }
    }

    fn offset(&self, byte: usize) -> usize {
        let byte = byte.min(self.source.text().len());
        let before = &self.wide[..self.wide.partition_point(|&(end, _)| end <= byte)];
        self.marks + byte - before.last().map_or(0, |&(_, ahead)| ahead)
    }

    pub fn range(&self, span: Span) -> TextRange {
        let line = self.source.line_of(span.start);
        let from = self.offset(span.start);
        let column = from - self.offset(self.source.line_start(span.start)) + 1;
        TextRange { from, to: self.offset(span.end), line, column }
    }

    pub fn problem(&self, Diagnostic { message, span }: Diagnostic) -> Problem {
        Problem { message, range: span.map(|span| self.range(span)) }
    }
}
