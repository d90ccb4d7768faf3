//! The types and literals of C.

use crate::ast::{DeclaredType, Expr, ExprKind};
use crate::limits;
use crate::math::Int;
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::expression::operand::too_many_digits;
use crate::syntax::parse::mistakes::unsupported;
use crate::syntax::parse::{Node, Rule};
use crate::syntax::reader::Reader;

impl<'a> Reader<'a> {
    /// The type that a declaration, parameter, function or cast starts with; None for `void`.
    pub fn c_type(&mut self, owner: Node<'a>) -> Outcome<Option<DeclaredType>> {
        if let Some(pointer) = owner.find(Rule::c_pointer) {
            return Err(unsupported(pointer.span(), "pointers"));
        }
        if let Some(brackets) = owner.find(Rule::c_brackets) {
            return Err(unsupported(brackets.span(), "arrays"));
        }
        let Some(node) = owner.find(Rule::c_type) else { return Ok(Some(DeclaredType::Int)) };
        let has = |word: &str| node.children().any(|child| child.text() == word);
        if has("float") || has("double") {
            return Err(floating_point(node.span()));
        }
        if has("char") || has("short") {
            return Err(Diagnostic::at(node.span(), "`char` and `short` are not supported: use `int` or `unsigned`"));
        }
        if has("unsigned") && has("long") {
            self.warn(
                node.span(),
                "this type wraps where `unsigned` does: at 32 bits, unless `--integers` sets a width",
            );
        }
        Ok(match () {
            () if has("void") => None,
            () if has("unsigned") => Some(DeclaredType::Unsigned),
            () if has("_Bool") || has("bool") => Some(DeclaredType::Bool),
            () => Some(DeclaredType::Int),
        })
    }

    /// A `long` is an `int` here, which is wrong where it is wider than an `unsigned` that it meets.
    pub(super) fn question_long_beside_unsigned(&mut self) {
        let has = |node: Node<'_>, word: &str, suffix: [char; 2]| match node.rule() {
            Rule::c_type => node.children().any(|child| child.text() == word),
            rule => rule == Rule::c_number && node.text().contains(suffix),
        };
        let is_unsigned = |node| has(node, "unsigned", ['u', 'U']);
        if self.tree.nodes().any(is_unsigned)
            && let Some(long) = self.tree.nodes().find(|&node| has(node, "long", ['l', 'L']) && !is_unsigned(node))
        {
            let message = "a `long` is read as an `int`, so an `unsigned` operand makes its operations unsigned; \
                           C may keep their sign";
            self.warn(long.span(), message);
        }
    }
}

fn floating_point(span: Span) -> Diagnostic {
    Diagnostic::at(
        span,
        "floating-point numbers (`float`, `double`) are not supported in C: use `int`, or Spl's `real`",
    )
}

pub fn number(text: &str, span: Span) -> Outcome<ExprKind> {
    let text = text.to_ascii_lowercase();
    let body = text.trim_end_matches(['u', 'l']);
    let (digits, radix) = match body.as_bytes() {
        [b'0', b'x', ..] => (&body[2..], 16),
        [b'0', b'b', ..] => (&body[2..], 2),
        [b'0', _, ..] => (body, 8),
        _ => (body, 10),
    };
    if digits.contains('.') || (radix == 10 && digits.contains('e')) {
        return Err(floating_point(span));
    }
    if digits.len() > limits::LITERAL_DIGITS {
        return Err(too_many_digits(span));
    }
    let value = digits.chars().all(|digit| digit.is_digit(radix)).then(|| Int::parse(digits, radix)).flatten();
    let octal = if radix == 8 { ": a leading 0 makes it octal" } else { "" };
    let value = value.ok_or_else(|| Diagnostic::at(span, format!("this is not a number of C{octal}")))?;
    // As with 32-bit `int`: a literal that is not decimal, and needs exactly 32 bits, is unsigned.
    // A longer one keeps its value.
    let is_unsigned =
        (text.contains('u') && value.bits() <= 32) || (radix != 10 && value.bits() == 32 && !text.contains('l'));
    let kind = ExprKind::Number(value.into());
    Ok(if is_unsigned { ExprKind::Convert(DeclaredType::Unsigned, Box::new(Expr { kind, span })) } else { kind })
}
