//! The messages that every reader may give for what passes a limit, or lies outside the languages.

use crate::limits;
use crate::source::{Diagnostic, Span};

pub fn too_deep(span: Span, what: &str, limit: usize) -> Diagnostic {
    Diagnostic::at(span, format!("too many nested {what}: the limit on nesting is {limit}"))
}

pub fn too_many_digits(span: Span) -> Diagnostic {
    let limit = limits::LITERAL_DIGITS;
    Diagnostic::at(span, format!("this number is too long: the limit on a literal is {limit} digits"))
}

pub fn unsupported(span: Span, what: &str) -> Diagnostic {
    Diagnostic::at(span, format!("{what} are not supported: Nabla reads programs over numbers and arrays of numbers"))
}
