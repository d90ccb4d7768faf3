//! What the readers of the languages keep while they build a program.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::parse::Tree;
use crate::limits;
use crate::options::Language;
use crate::source::{Diagnostic, Span};

const TAB_WIDTH: usize = 4;

pub struct Reader<'a> {
    pub tree: &'a Tree<'a>,
    pub language: Language,
    /// Names that the program defines itself, which hide built-in words such as `random` and `rand`.
    pub defined: BTreeSet<&'a str>,
    /// An `assert` or its like is being read.
    pub is_in_claim: bool,
    /// By line.
    indents: OnceCell<Vec<usize>>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    pub fn new(tree: &'a Tree<'a>) -> Self {
        Reader {
            tree,
            language: tree.language,
            defined: BTreeSet::new(),

            is_in_claim: false,
            indents: OnceCell::new(),
            warnings: Vec::new(),
        }
    }

    pub fn line(&self, offset: usize) -> usize {
        self.tree.source.line_of(offset)
    }

    /// The indentation of the line that holds `offset`.
    pub fn indent(&self, offset: usize) -> usize {
        let indent = |line: &str| {
            let blanks = line.chars().take_while(|c| c.is_whitespace());
            blanks.fold(0, |width, c| if c == '\t' { (width / TAB_WIDTH + 1) * TAB_WIDTH } else { width + 1 })
        };
        let indents = self.indents.get_or_init(|| self.tree.source.text().split('\n').map(indent).collect());
        indents[self.line(offset) - 1]
    }

    /// The word or sign that starts `span`, as it is written.
    pub fn first_token(&self, span: Span) -> (&'a str, Span) {
        let token = super::parse::mistakes::first_token(self.tree.source.slice(span));
        (token, Span::new(span.start, span.start + token.len()))
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>) {
        if self.warnings.len() < limits::SYNTAX_WARNINGS {
            self.warnings.push(Diagnostic::at(span, message));
        }
    }

    pub fn into_warnings(mut self) -> Vec<Diagnostic> {
        self.warnings.sort_by_key(|warning| warning.span);
        self.warnings.dedup();
        self.warnings
    }
}
