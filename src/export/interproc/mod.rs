//! Interproc's layout: the Spl program reformatted, with a state in a comment at each of its points.

mod code;
mod invariant;
#[cfg(test)]
mod tests;

use std::fmt::Write;

pub use invariant::Invariant;

use crate::ast::{Block, Procedure, Program, Statement, StatementKind};
use crate::cfg::{Cfg, PointId, PointKind};
use crate::source::{Source, Span};
use invariant::Items;

/// Columns that are kept for text, however deep the indentation.
const LEAST_ROOM: usize = 10;

/// `-display`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    Text,
    Color,
    Html,
}

/// A program in Spl, and how to print it.
pub struct Layout<'a> {
    pub program: &'a Program,
    pub source: &'a Source,
    pub cfg: &'a Cfg,
    pub markup: Markup,
    /// `-margin`: states are wrapped to end before this column.
    pub margin: usize,
    /// The file was not UTF-8, so each character took one byte of it. Columns count the file's bytes.
    pub is_latin1: bool,
}

impl Layout<'_> {
    /// The output for one pass.
    pub fn annotated(&self, is_forward: bool, invariant: &mut dyn FnMut(PointId) -> Invariant) -> String {
        let points = self.cfg.points.iter().enumerate();
        let mut names: Vec<_> =
            points.flat_map(|(id, point)| point.names.iter().map(move |name| ((name.owner, name.kind), id))).collect();
        names.sort();
        let mut printer =
            Printer { layout: self, invariant, names, items: Items::new(self.cfg), out: String::new(), line_start: 0 };
        let (blue, _, plain) = self.markup.codes();
        let direction = if is_forward { "forward" } else { "backward" };
        let _ = writeln!(printer.out, "{blue}Annotated program after {direction} analysis{plain}");
        for procedure in &self.program.procedures {
            code::header(&mut printer.out, procedure);
            printer.body(procedure);
        }
        printer.body(&self.program.main);
        printer.out
    }
}

impl Markup {
    /// What starts a heading, what starts a state, and what ends either.
    fn codes(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Markup::Text => ("", "", ""),
            Markup::Color => ("\x1b[34m", "\x1b[31m", "\x1b[m"),
            Markup::Html => ("<span style=\"color:blue;\">", "<span style=\"color:red;\">", "</span>"),
        }
    }
}

struct Printer<'a> {
    layout: &'a Layout<'a>,
    invariant: &'a mut dyn FnMut(PointId) -> Invariant,
    /// Sorted: where a statement starts and a kind of point, with that point.
    names: Vec<((usize, PointKind), PointId)>,
    items: Items<'a>,
    out: String,
    /// Where the last line of `out` would start if it held no markup.
    line_start: usize,
}

impl Printer<'_> {
    fn body(&mut self, procedure: &Procedure) {
        self.out.push_str("var ");
        code::declarations(&mut self.out, &procedure.locals);
        self.out.push_str(";\nbegin");
        self.block(&procedure.body, PointKind::Entry, procedure.span, 2);
        self.out.push_str("\nend\n\n");
    }

    fn block(&mut self, block: &Block, kind: PointKind, owner: Span, indent: usize) {
        self.new_line(indent);
        self.point(block.start, (owner.start, kind), block.statements.first(), indent);
        for (index, statement) in block.statements.iter().enumerate() {
            self.new_line(indent);
            self.statement(statement, indent);
            self.out.push_str("; ");
            let after = (statement.span.start, PointKind::After);
            self.point(statement.span.end, after, block.statements.get(index + 1), indent);
        }
    }

    fn statement(&mut self, statement: &Statement, indent: usize) {
        code::statement(&mut self.out, statement, self.layout.source);
        let closer = match &statement.kind {
            StatementKind::If(_, then, otherwise) => {
                // Interproc indents a first branch by one more when a second follows.
                self.block(then, PointKind::Then, statement.span, indent + 2 + usize::from(otherwise.is_some()));
                if let Some(otherwise) = otherwise {
                    self.new_line(indent);
                    self.out.push_str("else");
                    self.block(otherwise, PointKind::Else, statement.span, indent + 2);
                }
                "endif"
            }
            StatementKind::Loop(inner) => {
                self.block(&inner.body, PointKind::Body, statement.span, indent + 2);
                "done"
            }
            _ => return,
        };
        self.new_line(indent);
        self.out.push_str(closer);
    }

    /// Interproc has no point for a loop's head: the point before the loop shows it.
    fn point(&mut self, offset: usize, name: (usize, PointKind), next: Option<&Statement>, indent: usize) {
        let name = match next {
            Some(Statement { kind: StatementKind::Loop(_), span, .. }) => (span.start, PointKind::Head),
            _ => name,
        };
        let found = self.names.binary_search_by_key(&name, |entry| entry.0).expect("the graph is this program's");
        self.items.set((self.invariant)(self.names[found].1));

        if self.column() > self.deepest_indent() + 1 {
            self.out.pop();
            self.new_line(indent);
        }
        let Layout { source, markup, is_latin1, .. } = *self.layout;
        let (_, red, plain) = markup.codes();

        let column = if is_latin1 { source.position(offset).column - 1 } else { offset - source.line_start(offset) };
        let inside = self.column() + "/* ".len();
        let _ = write!(self.out, "/* {red}(L{} C{column})", source.line_of(offset));
        self.line_start += red.len();
        self.state(inside);
        self.out.extend([plain, " */"]);
    }

    /// On the same line if all of it fits, else filled from the next.
    fn state(&mut self, indent: usize) {
        if self.fits(self.items.text().len()) {
            self.out.extend([" ", self.items.text()]);
            return;
        }
        self.new_line(indent);
        for index in 0..self.items.count() {
            if index > 0 && self.column() < self.deepest_indent() && self.fits(self.items.get(index).len()) {
                self.out.push(' ');
            } else if index > 0 {
                self.new_line(indent + "[|".len());
            }
            self.out.push_str(self.items.get(index));
        }
    }

    fn column(&self) -> usize {
        self.out.len() - self.line_start
    }

    /// Whether a space and this many characters end before the margin.
    fn fits(&self, length: usize) -> bool {
        self.column() + 1 + length < self.layout.margin
    }

    fn deepest_indent(&self) -> usize {
        self.layout.margin.saturating_sub(LEAST_ROOM)
    }

    fn new_line(&mut self, indent: usize) {
        self.out.push('\n');
        self.line_start = self.out.len();
        self.out.extend(std::iter::repeat_n(' ', indent.min(self.deepest_indent())));
    }
}
