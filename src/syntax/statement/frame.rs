//! A compound statement that is still open, and the statement that it becomes.

use super::guards::{self, Guarded};
use super::piece::{Arm, Closer, Piece, PieceKind, Reach, plain_loop};
use crate::ast::{Block, Case, Claims, Expr, Loop, Name, Statement, StatementKind};
use crate::source::{Outcome, Span};

pub struct Frame {
    pub header: Piece,
    pub depth: usize,
    /// The finished first branch, and the `else` that ended it.
    pub then: Option<(Block, Span)>,
    /// Each with its span, and the number of statements of `block` that come before it.
    pub arms: Vec<(Arm, Span, usize)>,
    pub labels: Vec<Name>,
    pub claims: Claims,
    pub block: Block,
}

/// A body that is one pair of brackets is what they hold.
pub fn unwrapped(mut block: Block) -> Block {
    match &mut block.statements[..] {
        [Statement { kind: StatementKind::Block(inner), labels, .. }] if labels.is_empty() => std::mem::take(inner),
        _ => block,
    }
}

impl Frame {
    pub fn awaits_closer(&self) -> bool {
        self.header.reach == Reach::Closer
            || matches!(self.header.kind, PieceKind::Open(_) | PieceKind::Repeat | PieceKind::Switch(_))
    }

    pub fn start_else(&mut self, piece: &Piece) {
        let then = std::mem::replace(&mut self.block, Block { start: piece.span.end, statements: Vec::new() });
        self.then = Some((unwrapped(then), piece.span));
        self.header.reach = piece.reach;
    }

    pub fn takes(&self, arm: &Arm) -> bool {
        match arm {
            Arm::Guard(_) => matches!(self.header.kind, PieceKind::Open(Closer::If | Closer::Loop)),
            Arm::Case(_) => matches!(self.header.kind, PieceKind::Switch(_)),
        }
    }

    /// Takes the arms out, each with its statements.
    fn split_arms(&mut self) -> Vec<(Arm, Span, Vec<Statement>)> {
        let mut arms = Vec::new();
        while let Some((arm, span, first)) = self.arms.pop() {
            arms.push((arm, span, self.block.statements.split_off(first)));
        }
        arms.reverse();
        arms
    }

    fn guarded_command(&mut self, end: usize) -> Outcome<StatementKind> {
        let mut arms = Vec::new();
        for (arm, span, statements) in self.split_arms() {
            if let Arm::Guard(guard) = arm {
                arms.push(Guarded { guard, span, statements });
            }
        }
        if matches!(self.header.kind, PieceKind::Open(Closer::Loop)) {
            return guards::repetition(arms, std::mem::take(&mut self.claims), end);
        }
        Ok(StatementKind::Block(guards::choice(arms, end)?))
    }

    /// Labels with no statement between them make one case.
    fn cases(&mut self) -> Vec<Case> {
        let arms = self.split_arms();
        let mut cases = Vec::new();
        if let Some(first) = self.block.statements.first() {
            let span = Span::new(first.span.start, first.span.start);
            cases.push(Case {
                values: Vec::new(),
                is_default: false,
                span,
                statements: std::mem::take(&mut self.block.statements),
            });
        }
        for (arm, span, statements) in arms {
            let Arm::Case(value) = arm else { continue };
            let mut case = cases.pop_if(|last| last.statements.is_empty()).unwrap_or_else(|| Case {
                values: Vec::new(),
                is_default: false,
                span,
                statements: Vec::new(),
            });
            case.is_default |= value.is_none();
            case.values.extend(value);
            cases.push(Case { span: case.span.to(span), statements, ..case });
        }
        cases
    }

    pub fn finish(mut self, end: usize, last_test: Option<Expr>) -> Outcome<Statement> {
        let span = Span::new(self.header.span.start, end);
        if matches!(self.header.kind, PieceKind::Open(Closer::If | Closer::Loop)) {
            return Ok(Statement { kind: self.guarded_command(end)?, span, labels: self.labels });
        }
        let cases = if matches!(self.header.kind, PieceKind::Switch(_)) { self.cases() } else { Vec::new() };
        // Inner brackets that declare a name are a scope of their own, in which it may hide a parameter.
        let declares = |statement: &Statement| matches!(statement.kind, StatementKind::Declare(_));
        let is_scope = matches!(self.header.kind, PieceKind::Open(_))
            && matches!(&self.block.statements[..], [Statement { kind: StatementKind::Block(inner), .. }]
                if inner.statements.iter().any(declares));
        let body = if is_scope { self.block } else { unwrapped(self.block) };
        let claims = self.claims;
        let kind = match (self.header.kind, self.then, last_test) {
            (PieceKind::If(test), None, _) => StatementKind::If(test, body, None),
            (PieceKind::If(test), Some((then, _)), _) => StatementKind::If(test, then, Some(body)),
            (PieceKind::Switch(subject), ..) => StatementKind::Switch(subject, cases),
            (PieceKind::Loop(header), ..) => StatementKind::Loop(Box::new(Loop { body, claims, ..*header })),
            (_, _, Some(test)) => {
                StatementKind::Loop(Box::new(Loop { body, claims, tests_last: true, ..*plain_loop(test) }))
            }
            _ => StatementKind::Block(body),
        };
        Ok(Statement { kind, span, labels: self.labels })
    }
}
