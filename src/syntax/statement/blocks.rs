//! Nests a flat list of headers, closers and simple statements into blocks, on a stack.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::frame::{Frame, unwrapped};
use super::layout::{never_closed, warn_of_layout};
use super::piece::{Arm, Closer, Piece, PieceKind, closes_nothing};
use crate::ast::{Block, Claims, Expr, ExprKind, Name, Statement, StatementKind};
use crate::limits;
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::reader::Reader;
use crate::syntax::refusals::too_deep;

struct BlockBuilder<'r, 'a> {
    reader: &'r mut Reader<'a>,
    pieces: Peekable<IntoIter<Piece>>,
    frames: Vec<Frame>,
    outermost: Block,
    /// These wait for the next statement.
    labels: Vec<Name>,
    claims: Claims,
}

/// The statements of a block that starts at `start`.
pub fn nest(reader: &mut Reader<'_>, start: usize, pieces: Vec<Piece>) -> Outcome<Block> {
    let mut builder = BlockBuilder {
        reader,
        pieces: pieces.into_iter().peekable(),
        frames: Vec::new(),
        outermost: Block { start, statements: Vec::new() },
        labels: Vec::new(),
        claims: Claims::default(),
    };
    while let Some(piece) = builder.pieces.next() {
        builder.take(piece)?;
    }
    builder.refuse_claims()?;
    match builder.frames.last() {
        Some(frame) => Err(never_closed(builder.reader, frame)),
        None => Ok(unwrapped(builder.outermost)),
    }
}

impl BlockBuilder<'_, '_> {
    fn take(&mut self, piece: Piece) -> Outcome<()> {
        let is_loop = matches!(
            piece.kind,
            PieceKind::Loop(_) | PieceKind::Do | PieceKind::Repeat | PieceKind::Open(Closer::Loop)
        );
        if !is_loop && !matches!(piece.kind, PieceKind::Invariant(_) | PieceKind::Decreases(_) | PieceKind::Label(_)) {
            self.refuse_claims()?;
        }
        let next = self.pieces.peek();
        match piece.kind {
            PieceKind::Simple(kind) => {
                let labels = std::mem::take(&mut self.labels);
                self.add(Statement { kind, span: piece.span, labels })
            }
            PieceKind::Semicolon => self.take(Piece::new(PieceKind::Simple(StatementKind::Skip), piece.span)),
            PieceKind::Label(name) => {
                self.labels.push(name);
                if next.is_some_and(Piece::starts_statement) {
                    return Ok(());
                }
                self.take(Piece::new(PieceKind::Simple(StatementKind::Skip), Span::new(piece.span.end, piece.span.end)))
            }
            PieceKind::Invariant(condition) => {
                self.claims.invariants.push((condition, piece.span));
                Ok(())
            }
            PieceKind::Decreases(parts) => match self.claims.measure.replace((parts, piece.span)) {
                Some(_) => Err(Diagnostic::at(piece.span, "a loop has one `decreases`: list its parts with commas")),
                None => Ok(()),
            },
            PieceKind::Arm(_) => self.start_arm(piece),
            PieceKind::Else | PieceKind::Until(_) | PieceKind::Close(_) => self.close(piece),
            _ => self.open(piece),
        }
    }

    /// What follows is no loop.
    fn refuse_claims(&self) -> Outcome<()> {
        if let Some((_, span)) = self.claims.invariants.last() {
            return Err(Diagnostic::at(
                *span,
                "an `invariant` goes just before its loop; anywhere else, write `assert`",
            ));
        }
        match &self.claims.measure {
            Some((_, span)) => Err(Diagnostic::at(*span, "a `decreases` goes just before its loop")),
            None => Ok(()),
        }
    }

    fn start_arm(&mut self, piece: Piece) -> Outcome<()> {
        let stray = closes_nothing(self.reader, &piece);
        let (Some(frame), PieceKind::Arm(arm)) = (self.frames.last_mut(), piece.kind) else { return Err(stray) };
        if !frame.takes(&arm) {
            return Err(stray);
        }
        // Each guard is tested inside the `else` of the one before.
        frame.depth += usize::from(matches!(arm, Arm::Guard(_)));
        if frame.depth > limits::NESTING {
            return Err(too_deep(piece.span, "statements", limits::NESTING));
        }
        frame.arms.push((arm, piece.span, frame.block.statements.len()));
        Ok(())
    }

    fn open(&mut self, header: Piece) -> Outcome<()> {
        // The brackets around a body make no level of their own.
        let is_bracket = matches!(header.kind, PieceKind::Open(Closer::Brace | Closer::Paren | Closer::End))
            && self.labels.is_empty();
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
            claims: std::mem::take(&mut self.claims),
            arms: Vec::new(),
        });
        Ok(())
    }

    fn close(&mut self, piece: Piece) -> Outcome<()> {
        let Some(mut frame) = self.frames.pop() else { return Err(closes_nothing(self.reader, &piece)) };
        let fits = match (&frame.header.kind, &piece.kind) {
            _ if !frame.awaits_closer() => false,
            (PieceKind::Open(opened), PieceKind::Close(closed)) => opened == closed,
            (PieceKind::Switch(_), PieceKind::Close(Closer::Brace)) => true,
            (PieceKind::If(_), PieceKind::Else) => frame.then.is_none(),
            (PieceKind::If(_), PieceKind::Close(Closer::If)) | (PieceKind::Repeat, PieceKind::Until(_)) => true,
            (PieceKind::Loop(_), PieceKind::Close(Closer::Loop)) => true,
            _ => false,
        };
        let last_test = match piece.kind {
            PieceKind::Else if !fits && frame.awaits_closer() => return Err(closes_nothing(self.reader, &piece)),
            _ if !fits => {
                let mut error = never_closed(self.reader, &frame);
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
        self.add(frame.finish(piece.span.end, last_test)?)
    }

    /// Adds a finished statement, which may finish the statements that it is the body of.
    fn add(&mut self, mut statement: Statement) -> Outcome<()> {
        let mut has_warned = false;
        loop {
            let (mut end, is_bracketed) = (statement.span.end, matches!(statement.kind, StatementKind::Block(_)));
            self.frames.last_mut().map_or(&mut self.outermost, |frame| &mut frame.block).statements.push(statement);
            let Some(mut frame) = self.frames.pop_if(|frame| !frame.awaits_closer()) else { return Ok(()) };
            let mut last_test = None;
            if matches!(frame.header.kind, PieceKind::Do) {
                let (test, test_end) = self.last_test(&frame)?;
                last_test = Some(test);
                end = test_end;
            } else if matches!(frame.header.kind, PieceKind::If(_))
                && frame.then.is_none()
                && let Some(piece) = self.pieces.next_if(|piece| matches!(piece.kind, PieceKind::Else))
            {
                frame.start_else(&piece);
                self.frames.push(frame);
                return Ok(());
            } else if !has_warned && let Some(next) = self.pieces.peek().filter(|next| next.starts_statement()) {
                has_warned = warn_of_layout(self.reader, &frame, next.span, is_bracketed)?;
            }
            statement = frame.finish(end, last_test)?;
        }
    }

    /// The `while (b);` of a `do`, and where it ends.
    fn last_test(&mut self, frame: &Frame) -> Outcome<(Expr, usize)> {
        match self.pieces.next() {
            Some(Piece { kind: PieceKind::Loop(test), span, .. }) if test.init.is_empty() && test.step.is_empty() => {
                let semicolon = self.pieces.next_if(|next| matches!(next.kind, PieceKind::Semicolon));
                Ok((test.condition, semicolon.map_or(span.end, |semicolon| semicolon.span.end)))
            }
            _ => Err(Diagnostic::at(frame.header.span, "this `do` needs `while (…);` after its body")),
        }
    }
}
