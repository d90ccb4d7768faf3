//! Nests a flat list of headers, closers and simple statements into blocks, on a stack.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::{Closer, Piece, PieceKind, Reach, closes_nothing, plain_loop};
use crate::ast::{Block, Expr, ExprKind, Loop, Name, Statement, StatementKind};
use crate::limits;
use crate::options::Language;
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::reader::Reader;
use crate::syntax::refusals::too_deep;

/// A compound statement that is still open.
struct Frame {
    header: Piece,
    depth: usize,
    /// The finished first branch, and the `else` that ended it.
    then: Option<(Block, Span)>,
    labels: Vec<Name>,
    invariants: Vec<(Expr, Span)>,
    block: Block,
}

struct Nester<'r, 'a> {
    reader: &'r mut Reader<'a>,
    pieces: Peekable<IntoIter<Piece>>,
    frames: Vec<Frame>,
    outermost: Block,
    /// These wait for the next statement.
    labels: Vec<Name>,
    invariants: Vec<(Expr, Span)>,
}

/// The statements of a block that starts at `start`.
pub fn nest(reader: &mut Reader<'_>, start: usize, pieces: Vec<Piece>) -> Outcome<Block> {
    let mut nester = Nester {
        reader,
        pieces: pieces.into_iter().peekable(),
        frames: Vec::new(),
        outermost: Block { start, statements: Vec::new() },
        labels: Vec::new(),
        invariants: Vec::new(),
    };
    while let Some(piece) = nester.pieces.next() {
        nester.take(piece)?;
    }
    match nester.frames.last() {
        Some(frame) => Err(nester.never_closed(frame)),
        None => Ok(unwrapped(nester.outermost)),
    }
}

/// A body that is one pair of brackets is what they hold.
fn unwrapped(mut block: Block) -> Block {
    match &mut block.statements[..] {
        [Statement { kind: StatementKind::Block(inner), labels, .. }] if labels.is_empty() => std::mem::take(inner),
        _ => block,
    }
}

impl Nester<'_, '_> {
    fn take(&mut self, piece: Piece) -> Outcome<()> {
        let next = self.pieces.peek();
        match piece.kind {
            PieceKind::Simple(kind) => {
                let labels = std::mem::take(&mut self.labels);
                self.add(Statement { kind, span: piece.span, labels })
            }
            PieceKind::Label(name) => {
                self.labels.push(name);
                if next.is_some_and(Piece::starts_statement) {
                    return Ok(());
                }
                self.take(Piece::new(PieceKind::Simple(StatementKind::Skip), Span::new(piece.span.end, piece.span.end)))
            }
            PieceKind::Invariant(condition) => {
                use PieceKind::{Do, Invariant, Loop, Repeat};
                if !next.is_some_and(|next| matches!(next.kind, Invariant(_) | Loop(_) | Do | Repeat)) {
                    let message = "an `invariant` goes just before its loop; anywhere else, write `assert`";
                    return Err(Diagnostic::at(piece.span, message));
                }
                self.invariants.push((condition, piece.span));
                Ok(())
            }
            PieceKind::Else | PieceKind::Until(_) | PieceKind::Close(_) => self.close(piece),
            _ => self.open(piece),
        }
    }

    fn open(&mut self, header: Piece) -> Outcome<()> {
        // The brackets around a body make no level of their own.
        let is_bracket = matches!(header.kind, PieceKind::Open(_)) && self.labels.is_empty();
        let depth =
            self.frames.last().map_or(1, |outer| outer.depth + usize::from(!is_bracket || outer.awaits_closer()));
        if depth > limits::NESTING {
            return Err(too_deep(header.span, "statements", limits::NESTING));
        }
        self.frames.push(Frame {
            block: Block { start: header.span.end, statements: Vec::new() },
            header,
            depth,
            then: None,
            labels: std::mem::take(&mut self.labels),
            invariants: std::mem::take(&mut self.invariants),
        });
        Ok(())
    }

    fn close(&mut self, piece: Piece) -> Outcome<()> {
        let Some(mut frame) = self.frames.pop() else { return Err(closes_nothing(self.reader, &piece)) };
        let fits = match (&frame.header.kind, &piece.kind) {
            _ if !frame.awaits_closer() => false,
            (PieceKind::Open(opened), PieceKind::Close(closed)) => opened == closed,
            (PieceKind::If(_), PieceKind::Else) => frame.then.is_none(),
            (PieceKind::If(_), PieceKind::Close(Closer::If)) | (PieceKind::Repeat, PieceKind::Until(_)) => true,
            (PieceKind::Loop(_), PieceKind::Close(Closer::Loop)) => true,
            _ => false,
        };
        let last_test = match piece.kind {
            PieceKind::Else if !fits && frame.awaits_closer() => return Err(closes_nothing(self.reader, &piece)),
            _ if !fits => {
                let mut error = self.never_closed(&frame);
                let (word, line) = (self.reader.first_token(piece.span).0, self.reader.line(piece.span.start));
                error.message += &format!(" before the `{word}` on line {line}");
                return Err(error);
            }
            PieceKind::Else => {
                frame.start_else(&piece);
                self.frames.push(frame);
                return Ok(());
            }
            PieceKind::Until(test) => Some(Expr { span: test.span, kind: ExprKind::Not(Box::new(test)) }),
            _ => None,
        };
        self.add(frame.finish(piece.span.end, last_test))
    }

    /// Adds a finished statement, which may finish the statements that it is the body of.
    fn add(&mut self, mut statement: Statement) -> Outcome<()> {
        let mut was_questioned = false;
        loop {
            let (mut end, is_bracketed) = (statement.span.end, matches!(statement.kind, StatementKind::Block(_)));
            self.frames.last_mut().map_or(&mut self.outermost, |frame| &mut frame.block).statements.push(statement);
            let Some(mut frame) = self.frames.pop_if(|frame| !frame.awaits_closer()) else { return Ok(()) };
            let mut last_test = None;
            if matches!(frame.header.kind, PieceKind::Do) {
                (last_test, end) = self.last_test(&frame).map(|(test, end)| (Some(test), end))?;
            } else if matches!(frame.header.kind, PieceKind::If(_))
                && frame.then.is_none()
                && let Some(piece) = self.pieces.next_if(|piece| matches!(piece.kind, PieceKind::Else))
            {
                frame.start_else(&piece);
                self.frames.push(frame);
                return Ok(());
            } else if !was_questioned {
                was_questioned = self.question_layout(&frame, is_bracketed)?;
            }
            statement = frame.finish(end, last_test);
        }
    }

    /// The `while (b);` of a `do`, and where it ends.
    fn last_test(&mut self, frame: &Frame) -> Outcome<(Expr, usize)> {
        match self.pieces.next() {
            Some(Piece { kind: PieceKind::Loop(test), span, .. }) if test.init.is_empty() && test.step.is_empty() => {
                let semicolon = self.pieces.next_if(|next| self.reader.tree.source.slice(next.span).starts_with(';'));
                Ok((test.condition, semicolon.map_or(span.end, |semicolon| semicolon.span.end)))
            }
            _ => Err(Diagnostic::at(frame.header.span, "this `do` needs `while (…);` after its body")),
        }
    }

    /// Warns if the layout puts the next statement in a body of one statement, and tells whether it did.
    fn question_layout(&mut self, frame: &Frame, is_bracketed: bool) -> Outcome<bool> {
        let Some(next) = self.pieces.peek().filter(|next| next.starts_statement()).map(|next| next.span) else {
            return Ok(false);
        };
        let header = frame.then.as_ref().map_or(frame.header.span, |then| then.1);
        let (line, next_line) = (self.reader.line(header.start), self.reader.line(next.start));
        let is_indented = self.reader.indent(next.start) > self.reader.indent(header.start);
        let (word, is_c) = (self.reader.first_token(header).0, self.reader.language == Language::C);
        let is_unclosed = frame.header.reach == Reach::Unclosed;
        let body = frame.block.statements.first().map_or(header, |body| body.span);
        let body_line = self.reader.line(body.start);
        let is_if = |statement: &Statement| matches!(statement.kind, StatementKind::If(..));
        if frame.then.is_some() && body_line == line && frame.block.statements.iter().all(is_if) {
            return Ok(false);
        }
        if is_bracketed && (is_c || !is_indented) {
            return Ok(false);
        }
        if is_indented && is_unclosed && !is_bracketed {
            return Err(self.unclosed(frame));
        }
        // The layout says nothing if all is on one line, or if the body is not indented.
        let is_flat = line == next_line
            || (body_line != line && self.reader.indent(body.start) <= self.reader.indent(header.start));
        let text = |span| self.reader.tree.source.slice(span);
        let is_cut_off = text(body).starts_with(';') && text(next).starts_with('{');
        let is_doubtful = is_indented || is_cut_off || (is_flat && !is_c) || (is_unclosed && body_line != line);
        if is_doubtful {
            let fix = if is_c { String::new() } else { format!(", or end it with `{}`", self.closer(frame)) };
            let message = format!(
                "this statement on line {next_line} is outside the `{word}` on line {line}, whose body is one \
                 statement; to include it, put the body in `{{ }}`{fix}"
            );
            self.reader.warn(next, message);
        }
        Ok(is_doubtful)
    }

    fn closer(&self, frame: &Frame) -> &'static str {
        match frame.header.kind {
            PieceKind::Open(Closer::Brace) => "}",
            PieceKind::Open(Closer::Paren) => ")",
            PieceKind::Open(_) => "end",
            PieceKind::Repeat => "until",
            PieceKind::If(_) if self.reader.language == Language::Spl => "endif",
            PieceKind::If(_) => "fi",
            _ => "done",
        }
    }

    fn unclosed(&self, frame: &Frame) -> Diagnostic {
        let ((word, span), closer) = (self.reader.first_token(frame.header.span), self.closer(frame));
        let line = self.reader.line(span.start);
        Diagnostic::at(span, format!("this `{word}` on line {line} is never closed: add `{closer}`"))
    }

    fn never_closed(&self, frame: &Frame) -> Diagnostic {
        if frame.awaits_closer() {
            return self.unclosed(frame);
        }
        let (word, span) = self.reader.first_token(frame.then.as_ref().map_or(frame.header.span, |then| then.1));
        Diagnostic::at(span, format!("this `{word}` has no body: add a statement"))
    }
}

impl Frame {
    fn awaits_closer(&self) -> bool {
        self.header.reach == Reach::Closer || matches!(self.header.kind, PieceKind::Open(_) | PieceKind::Repeat)
    }

    fn start_else(&mut self, piece: &Piece) {
        let then = std::mem::replace(&mut self.block, Block { start: piece.span.end, statements: Vec::new() });
        self.then = Some((unwrapped(then), piece.span));
        self.header.reach = piece.reach;
    }

    fn finish(self, end: usize, last_test: Option<Expr>) -> Statement {
        // Inner brackets that declare a name are a scope of their own, in which it may hide a parameter.
        let declares = |statement: &Statement| matches!(statement.kind, StatementKind::Declare(_));
        let is_scope = matches!(self.header.kind, PieceKind::Open(_))
            && matches!(&self.block.statements[..], [Statement { kind: StatementKind::Block(inner), .. }]
                if inner.statements.iter().any(declares));
        let (body, invariants) = (if is_scope { self.block } else { unwrapped(self.block) }, self.invariants);
        let kind = match (self.header.kind, self.then, last_test) {
            (PieceKind::If(test), None, _) => StatementKind::If(test, body, None),
            (PieceKind::If(test), Some((then, _)), _) => StatementKind::If(test, then, Some(body)),
            (PieceKind::Loop(header), ..) => StatementKind::Loop(Box::new(Loop { body, invariants, ..*header })),
            (_, _, Some(test)) => {
                StatementKind::Loop(Box::new(Loop { body, invariants, tests_last: true, ..*plain_loop(test) }))
            }
            _ => StatementKind::Block(body),
        };
        Statement { kind, span: Span::new(self.header.span.start, end), labels: self.labels }
    }
}
