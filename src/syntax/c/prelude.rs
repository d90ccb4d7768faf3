//! What C programs use without defining it: the preprocessor, SV-COMP's functions, and the words of the courses.

use super::effect;
use crate::ast::{Call, DeclaredType, Expr, ExprKind, Name, StatementKind};
use crate::limits;
use crate::math::{Interval, Rational};
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::expression::operand::random;
use crate::syntax::parse::mistakes::first_token;
use crate::syntax::parse::{Node, Rule};
use crate::syntax::reader::Reader;
use crate::syntax::refusals::unsupported;
use crate::syntax::text::scrub::DIRECTIVE_END;

/// Whether the function has its usual meaning even where the file defines it.
pub fn is_fixed(name: &str) -> bool {
    name.starts_with("__VERIFIER_nondet_")
        || matches!(
            name,
            "__VERIFIER_assert" | "__VERIFIER_assume" | "__VERIFIER_error" | "reach_error" | "assume_abort_if_not"
        )
}

/// Whether a `#define` of this name is ignored.
fn outlasts_macros(name: &str) -> bool {
    is_fixed(name) || name == "assert" || name == "assume"
}

/// The values that SV-COMP's headers and `<limits.h>` give.
fn constant(name: &str) -> Option<i64> {
    Some(match name {
        "LARGE_INT" => 1_000_000,
        "INT_MAX" => i32::MAX.into(),
        "INT_MIN" => i32::MIN.into(),
        "UINT_MAX" => u32::MAX.into(),
        _ => return None,
    })
}

/// `__VERIFIER_nondet_` with this ending.
fn nondeterministic(ty: &str) -> Option<ExprKind> {
    let range = |low: i64, high: i64| DeclaredType::Range(Interval::new(low, high));
    Some(ExprKind::AnyOf(match ty {
        "int" | "long" | "longlong" => DeclaredType::Int,
        "uint" | "unsigned" | "ulong" => DeclaredType::Unsigned,
        "bool" | "_Bool" => DeclaredType::Bool,
        "char" => range(i8::MIN.into(), i8::MAX.into()),
        "uchar" => range(0, u8::MAX.into()),
        "short" => range(i16::MIN.into(), i16::MAX.into()),
        "ushort" => range(0, u16::MAX.into()),
        _ => return None,
    }))
}

impl<'a> Reader<'a> {
    pub(super) fn directive(&mut self, node: Node<'a>) -> Outcome<()> {
        if let Some(name) = node.find(Rule::c_macro_name) {
            self.macros.insert(name.text(), node.get(Rule::c_value));
            return Ok(());
        }
        let text = node.text()[1..].trim_matches([' ', char::from(DIRECTIVE_END)]);
        let word = first_token(text);
        let rest = text[word.len()..].trim_start();
        let name = first_token(rest);
        let message = match word {
            "include" | "pragma" | "line" | "" => return Ok(()),
            _ if word.starts_with(|c: char| c.is_ascii_digit()) => return Ok(()),
            "undef" => {
                self.macros.remove(name);
                return Ok(());
            }
            "define" if name == rest || outlasts_macros(name) => return Ok(()),
            "define" => "macros with parameters are not supported: write a function".to_owned(),
            _ => format!("`#{word}` is not supported: Nabla reads only `#include` and a constant's `#define`"),
        };
        // The directive's last byte may lie inside the character that ends its line.
        Err(Diagnostic::at(
            Span::new(node.span().start, self.tree.source.character_start(node.span().end - 1)),
            message,
        ))
    }

    /// What the node stands for, if it names a macro. It lies inside `depth` nodes of its expression.
    pub fn expansion(&mut self, node: Node<'a>, span: Span, depth: usize) -> Outcome<Option<Node<'a>>> {
        /// A pair of brackets takes three nodes, and a macro one more.
        const DEEPEST: usize = 4 * limits::NESTING;
        let body = if node.rule() == Rule::c_variable { self.macros.get(node.text()) } else { None };
        let Some(&body) = body else { return Ok(None) };
        self.expanded += body.text().len();
        if depth > DEEPEST || self.expanded > limits::SOURCE_BYTES {
            let message = "this macro expands without end, or past the limits on nesting and source size";
            return Err(Diagnostic::at(span, message));
        }
        Ok(Some(body))
    }

    /// A name that is declared, called or jumped to. A macro stands only for a value.
    pub(super) fn own_name(&self, node: Node<'a>) -> Outcome<Name> {
        let name = node.name();
        if self.macros.contains_key(node.text()) && !outlasts_macros(node.text()) {
            let message =
                format!("`{}` is a macro, which can only stand for a value: write the name itself", name.text);
            return Err(Diagnostic::at(name.span, message));
        }
        Ok(name)
    }

    /// A name used as a value.
    pub fn c_word(&mut self, name: &str, span: Span) -> ExprKind {
        if name == "LARGE_INT" && !self.defined.contains(name) {
            self.warn(span, "headers are not read, so `LARGE_INT` is taken as 1000000: `#define` it for another value");
        }
        match constant(name) {
            _ if self.defined.contains(name) => ExprKind::Variable(name.to_owned()),
            Some(value) if name == "UINT_MAX" => {
                ExprKind::Convert(DeclaredType::Unsigned, Box::new(Expr { kind: ExprKind::Number(value.into()), span }))
            }
            Some(value) => ExprKind::Number(Rational::from(value)),
            None if name == "brand" => ExprKind::AnyBool,
            None => ExprKind::Variable(name.to_owned()),
        }
    }

    pub fn c_call(&self, node: Node<'a>, arguments: Vec<Expr>) -> Outcome<ExprKind> {
        let procedure = self.own_name(node.get(Rule::c_name))?;
        let built_in = if self.defined.contains(procedure.text.as_str()) { "" } else { &procedure.text };
        if let Some(string) = node.find(Rule::c_string)
            && !matches!(built_in, "printf" | "puts" | "print" | "__assert_fail")
        {
            return Err(unsupported(string.span(), "strings"));
        }
        if let Some(ty) = built_in.strip_prefix("__VERIFIER_nondet_").filter(|_| arguments.is_empty()) {
            return nondeterministic(ty).ok_or_else(|| unsupported(node.span(), &format!("values of type `{ty}`")));
        }
        match built_in {
            "rand" | "random" | "unknown" | "nondet" | "nondet_int" | "unknown_int" => {
                let is_unsigned = self.unsigned_functions.contains(built_in);
                Ok(match random(node, arguments)? {
                    kind if is_unsigned => {
                        ExprKind::Convert(DeclaredType::Unsigned, Box::new(Expr { kind, span: node.span() }))
                    }
                    kind => kind,
                })
            }
            _ => Ok(ExprKind::Call(Call { procedure, arguments, span: node.span() })),
        }
    }

    /// An expression used as a statement: `assert(b)`, `halt`, `x = 1`.
    pub(super) fn built_in_statement(&self, mut expr: Expr) -> Outcome<StatementKind> {
        let (span, mut none) = (expr.span, Vec::new());
        let (name, arguments) = match &mut expr.kind {
            ExprKind::Call(call) => (call.procedure.text.as_str(), &mut call.arguments),
            ExprKind::Variable(name) if name == "halt" || name == "print_all" => (name.as_str(), &mut none),
            _ => return Ok(effect(expr)),
        };
        let mut condition = || match arguments.pop() {
            Some(condition) if arguments.is_empty() => Ok(condition),
            _ => Err(Diagnostic::at(span, format!("`{name}` takes one condition"))),
        };
        Ok(match name {
            _ if self.defined.contains(name) => effect(expr),
            "assert" | "__VERIFIER_assert" => StatementKind::Assert(condition()?),
            "assume" | "__VERIFIER_assume" | "assume_abort_if_not" => StatementKind::Assume(condition()?),
            "reach_error" | "__VERIFIER_error" | "__assert_fail" => {
                StatementKind::Assert(Expr { kind: ExprKind::Bool(false), span })
            }
            "halt" | "abort" | "exit" if arguments.iter().all(is_plain) => StatementKind::Halt,
            "exit" => return Err(Diagnostic::at(span, "give `exit` a number or a variable")),
            "print" | "printf" | "puts" | "print_all" if arguments.is_empty() => StatementKind::Skip,
            "print" | "printf" => StatementKind::Evaluate(std::mem::take(arguments)),
            _ => effect(expr),
        })
    }
}

fn is_plain(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Number(_) | ExprKind::Variable(_))
}
