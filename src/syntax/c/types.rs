//! The types and literals of C.

use crate::ast::{DeclaredType, Expr, ExprKind};
use crate::limits;
use crate::math::Int;
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::parse::{Node, Rule};
use crate::syntax::reader::Reader;
use crate::syntax::refusals::{too_many_digits, unsupported};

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
        Ok(match () {
            () if has("void") => None,
            () if has("unsigned") => Some(DeclaredType::Unsigned),
            () if has("_Bool") || has("bool") => Some(DeclaredType::Bool),
            () => Some(DeclaredType::Int),
        })
    }

    /// There is one signed and one unsigned type here, which is wrong where C computes in a wider one.
    pub(super) fn question_wide_types(&mut self) {
        let tree = self.tree;
        let first = |wanted: &dyn Fn(Rank) -> bool| tree.nodes().find(|&node| wanted(rank(node))).map(Node::span);
        if let Some(span) = first(&|rank| rank.is_long && rank.is_unsigned) {
            self.warn(
                span,
                "an `unsigned long` wraps where `unsigned` does: at 32 bits, unless `--integers` sets a width",
            );
        }
        if let Some(span) =
            first(&|rank| rank.is_unsigned).and_then(|_| first(&|rank| rank.is_long && !rank.is_unsigned))
        {
            let message = "this `long` is read as an `int`, so an `unsigned` operand may make its operations unsigned; \
                           C may keep their sign";
            self.warn(span, message);
        }
    }
}

/// What C makes of a type or a value, where `int` has 32 bits and `long` has 64.
#[derive(Clone, Copy, Default)]
struct Rank {
    is_unsigned: bool,
    is_long: bool,
}

fn rank(node: Node<'_>) -> Rank {
    let has = |word: &str| node.children().any(|child| child.text() == word);
    match node.rule() {
        Rule::c_type => Rank { is_unsigned: has("unsigned"), is_long: has("long") },
        Rule::c_number => literal(node.text(), node.span()).map(|(_, rank)| rank).unwrap_or_default(),
        Rule::c_variable => Rank { is_unsigned: node.text() == "UINT_MAX", is_long: false },
        Rule::c_call => {
            let ty = node.get(Rule::c_name).text().strip_prefix("__VERIFIER_nondet_").unwrap_or_default();
            Rank { is_unsigned: matches!(ty, "uint" | "unsigned" | "ulong"), is_long: ty.contains("long") }
        }
        _ => Rank::default(),
    }
}

fn floating_point(span: Span) -> Diagnostic {
    Diagnostic::at(
        span,
        "floating-point numbers (`float`, `double`) are not supported in C: use `int`, or Spl's `real`",
    )
}

impl Reader<'_> {
    pub fn c_number(text: &str, span: Span) -> Outcome<ExprKind> {
        let (value, rank) = literal(text, span)?;
        // One that an `unsigned` cannot hold keeps its value.
        let is_unsigned = rank.is_unsigned && value.bits() <= 32;
        let kind = ExprKind::Number(value.into());
        Ok(if is_unsigned { ExprKind::Convert(DeclaredType::Unsigned, Box::new(Expr { kind, span })) } else { kind })
    }
}

fn literal(text: &str, span: Span) -> Outcome<(Int, Rank)> {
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
    // A literal that is not decimal, and needs exactly 32 bits, is unsigned.
    let is_unsigned = text.contains('u') || (radix != 10 && value.bits() == 32 && !text.contains('l'));
    let is_long = text.contains('l') || value.bits() > 31 + u64::from(is_unsigned);
    Ok((value, Rank { is_unsigned, is_long }))
}
