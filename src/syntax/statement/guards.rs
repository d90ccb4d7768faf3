//! Dijkstra's guarded commands, as plain tests.
//!
//! `if a -> S [] b -> T fi` is `if a and (not b or ?) then S else assume b; T fi`: a guard gives way only to a later
//! one that is open too, so a run ends only where none is. `do … od` repeats that while some guard is open.

use super::piece::plain_loop;
use crate::ast::{Block, Claims, Connective, Expr, ExprKind, Loop, Statement, StatementKind};
use crate::limits;
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::expression::properties::connect;

pub struct Guarded {
    pub guard: Expr,
    /// Of the guard with its `[]` and its arrow.
    pub span: Span,
    pub statements: Vec<Statement>,
}

fn any_open(arms: &[Guarded], span: Span) -> Expr {
    connect(Connective::Or, arms.iter().map(|arm| arm.guard.clone()).collect(), span)
}

/// The statements of `if … fi`, whose last arm ends at `end`.
pub fn choice(mut arms: Vec<Guarded>, end: usize) -> Outcome<Block> {
    let text: usize = arms.iter().map(|arm| arm.span.end - arm.span.start).sum();
    if text.saturating_mul(arms.len()) > limits::SOURCE_BYTES {
        return Err(Diagnostic::at(arms[0].span, "written out as tests, these guards pass the limit on source size"));
    }
    let mut tests = Vec::new();
    for (index, arm) in arms.iter().enumerate().take(arms.len() - 1) {
        let expr = |kind| Expr { kind, span: arm.guard.span };
        let is_alone = expr(ExprKind::Not(Box::new(any_open(&arms[index + 1..], arm.guard.span))));
        let is_chosen = expr(ExprKind::Logic(Connective::Or, vec![is_alone, expr(ExprKind::AnyBool)]));
        tests.push(expr(ExprKind::Logic(Connective::And, vec![arm.guard.clone(), is_chosen])));
    }
    let last = arms.pop().expect("a guarded command starts with a guard");
    let mut statements =
        vec![Statement { kind: StatementKind::Assume(last.guard), span: last.span, labels: Vec::new() }];
    statements.extend(last.statements);
    let mut rest = Block { start: last.span.start, statements };
    for (arm, test) in arms.into_iter().zip(tests).rev() {
        let kind = StatementKind::If(test, Block { start: arm.span.end, statements: arm.statements }, Some(rest));
        let statement = Statement { kind, span: Span::new(arm.span.start, end), labels: Vec::new() };
        rest = Block { start: arm.span.start, statements: vec![statement] };
    }
    Ok(rest)
}

/// `do … od`.
pub fn repetition(mut arms: Vec<Guarded>, claims: Claims, end: usize) -> Outcome<StatementKind> {
    let header = plain_loop(any_open(&arms, arms[0].guard.span));
    let body = if arms.len() == 1 {
        Block { start: arms[0].span.end, statements: arms.remove(0).statements }
    } else {
        choice(arms, end)?
    };
    Ok(StatementKind::Loop(Box::new(Loop { body, claims, ..*header })))
}
