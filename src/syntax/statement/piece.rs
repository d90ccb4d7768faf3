//! The flat pieces that statements are read as: headers, closers and simple statements.

use crate::ast::{Block, Claims, Expr, Loop, Name, Procedure, StatementKind};
use crate::options::Language;
use crate::source::{Diagnostic, Span};
use crate::syntax::reader::Reader;

pub struct Piece {
    pub kind: PieceKind,
    /// With the `;` that follows it.
    pub span: Span,
    /// For a header: how far its body goes.
    pub reach: Reach,
}

pub enum PieceKind {
    Simple(StatementKind),
    /// A `;` that ends nothing else.
    Semicolon,
    Label(Name),
    Invariant(Expr),
    Decreases(Vec<Expr>),
    /// Starts the next part of the statement that is open.
    Arm(Arm),
    If(Expr),
    /// With its `{`.
    Switch(Expr),
    Else,
    /// A loop whose body is still to come.
    Loop(Box<Loop>),
    /// The start of `do … while`.
    Do,
    Repeat,
    Until(Expr),
    /// A bracket, or the `if` or `do` of a guarded command.
    Open(Closer),
    Close(Closer),
}

pub enum Arm {
    Guard(Expr),
    /// With the literal that it matches, or None for `default`.
    Case(Option<Expr>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    OneStatement,
    /// One statement, though others of its kind in this program run to a closing word.
    Unclosed,
    /// Up to an `else`, a closing word or a bracket.
    Closer,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Closer {
    Brace,
    Paren,
    /// The `end` of a `begin`.
    End,
    If,
    Loop,
}

impl Piece {
    pub fn new(kind: PieceKind, span: Span) -> Piece {
        Piece { kind, span, reach: Reach::OneStatement }
    }

    pub fn starts_statement(&self) -> bool {
        !matches!(self.kind, PieceKind::Else | PieceKind::Until(_) | PieceKind::Close(_) | PieceKind::Arm(_))
    }
}

/// A loop on `condition` with nothing else yet.
pub fn plain_loop(condition: Expr) -> Box<Loop> {
    let body = Block::default();
    Box::new(Loop { init: Vec::new(), condition, tests_last: false, step: Vec::new(), body, claims: Claims::default() })
}

/// A main program that has no header.
pub fn main_program(body: Block, span: Span) -> Procedure {
    let name = Name { text: "main".to_owned(), span: Span::new(span.start, span.start) };
    Procedure { name, parameters: Vec::new(), results: Vec::new(), locals: Vec::new(), body, span }
}

pub fn closes_nothing(reader: &Reader<'_>, piece: &Piece) -> Diagnostic {
    let (word, span) = reader.first_token(piece.span);
    let word = if word == "[" { "[]" } else { word };
    let problem = match piece.kind {
        PieceKind::Else => "follows no `if`; a branch of several statements needs `{ }`",
        PieceKind::Arm(Arm::Guard(_)) => "starts a guard, which belongs in `if … -> … fi` or `do … -> … od`",
        PieceKind::Arm(Arm::Case(_)) => "must stand directly in the braces of a `switch`",
        PieceKind::Until(_) => "follows no `repeat`",
        PieceKind::Close(Closer::If) => "has no open `if … then` to close: remove it",
        PieceKind::Close(Closer::Loop) => "has no open `while … do` to close: remove it",
        _ => "has nothing to close: remove it",
    };
    let problem = if reader.language == Language::Spl { problem.split(';').next().unwrap_or(problem) } else { problem };
    Diagnostic::at(span, format!("this `{word}` {problem}"))
}
