//! An expression while it is being built, and where each language lets it stand.

use crate::ast::{Connective, Expr, ExprKind};
use crate::limits;
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::parse::Rule;
use crate::syntax::reader::Reader;
use crate::syntax::refusals::{too_deep, unsupported};

/// An expression, with what its parent needs to know of it.
pub struct Value {
    pub expr: Expr,
    pub shape: Shape,
}

#[derive(Clone, Copy)]
pub struct Shape {
    /// With its parentheses.
    pub span: Span,
    pub depth: usize,
    pub is_grouped: bool,
    pub has_effects: bool,
    pub role: Role,
}

/// What C lets an expression be, besides a number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Number,
    /// `+x`, which is no variable, and has the size of an `int` at least.
    Promoted,
    /// A string or a stream. It is true, and the library's functions take it.
    Text,
    /// `&x`, which only `scanf` takes.
    Address,
    /// A `volatile` variable. It is read as any value, and what is stored in it is lost.
    Volatile,
}

impl Shape {
    pub fn leaf(span: Span) -> Shape {
        Shape { span, depth: 0, is_grouped: false, has_effects: false, role: Role::Number }
    }

    /// Of a unary operation on this.
    pub fn under(self, operator: Span) -> Shape {
        Shape::leaf(operator).beside(self)
    }

    /// Of a binary operation on the two.
    pub fn over(self, right: Shape) -> Shape {
        self.under(self.span).beside(right)
    }

    /// Of this operation with one more operand.
    pub fn beside(self, operand: Shape) -> Shape {
        Shape {
            span: self.span.to(operand.span),
            depth: self.depth.max(operand.depth + 1),
            is_grouped: false,
            has_effects: self.has_effects || operand.has_effects,
            role: Role::Number,
        }
    }

    pub fn with_effects(self) -> Shape {
        Shape { has_effects: true, ..self }
    }

    pub fn in_role(self, role: Role) -> Shape {
        Shape { role, ..self }
    }

    pub fn of(self, kind: ExprKind) -> Value {
        Value { expr: Expr { kind, span: self.span }, shape: self }
    }
}

impl Value {
    pub fn checked(self) -> Outcome<Value> {
        if self.shape.depth > limits::NESTING {
            return Err(too_deep(self.shape.span, "operations", limits::NESTING));
        }
        Ok(self)
    }

    pub fn is_open_comparison(&self) -> bool {
        !self.shape.is_grouped && matches!(self.expr.kind, ExprKind::Compare(..))
    }

    pub fn is_truth(&self) -> bool {
        use ExprKind::{AnyBool, Bool, Compare, Logic, Not};
        matches!(self.expr.kind, Bool(_) | AnyBool | Compare(..) | Not(_) | Logic(..))
    }
}

impl Reader<'_> {
    /// Spl, and a condition on its own, take no test for a number.
    pub fn as_number(&self, value: Value) -> Outcome<Expr> {
        match self.tree.root {
            _ if value.shape.role == Role::Text => Err(unsupported(value.shape.span, "strings")),
            _ if value.shape.role == Role::Address => Err(unsupported(value.shape.span, "pointers")),
            Rule::c_program | Rule::c_condition => Ok(value.expr),
            Rule::spl_program | Rule::condition if value.is_truth() => {
                Err(Diagnostic::at(value.shape.span, "expected a number, but this is a condition: test it with `if`"))
            }
            _ => single(value),
        }
    }

    /// Spl, and a condition on its own, take no number for a test.
    pub fn as_condition(&self, value: Value) -> Outcome<Expr> {
        match self.tree.root {
            _ if value.shape.role == Role::Address => Err(unsupported(value.shape.span, "pointers")),
            Rule::c_program | Rule::c_condition => Ok(value.expr),
            Rule::spl_program | Rule::condition if !value.is_truth() => Err(Diagnostic::at(
                value.shape.span,
                "expected a condition, but this is a number: compare it, as in `x != 0`",
            )),
            _ if self.is_in_claim => Ok(match value.expr.kind {
                // A printed state lists its facts with commas.
                ExprKind::Sequence(facts) => Expr { kind: ExprKind::Logic(Connective::And, facts), ..value.expr },
                _ => value.expr,
            }),
            _ => single(value),
        }
    }
}

fn single(value: Value) -> Outcome<Expr> {
    match value.expr.kind {
        ExprKind::Sequence(_) => Err(Diagnostic::at(value.shape.span, "expected one value here, but found a list")),
        _ => Ok(value.expr),
    }
}
