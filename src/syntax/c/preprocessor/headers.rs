//! Clears away what the grammar need not read: gcc's extensions, the bodies of the verifier's functions, and the
//! declarations that `gcc -E` copies from the system's headers. Then it marks the names of types.

use std::collections::BTreeSet;

use super::token::{Token, text_at};
use crate::syntax::c::library;
use crate::syntax::c::types::Widths;

const INTEGER_WORDS: [&str; 12] =
    ["int", "unsigned", "signed", "long", "short", "char", "void", "_Bool", "const", "volatile", "extern", "typedef"];

/// `is_preprocessed` says that the headers' text may be among the tokens.
pub fn tidy<'a>(tokens: Vec<Token<'a>>, is_preprocessed: bool, widths: Widths) -> Vec<Token<'a>> {
    let tokens = without_extensions(tokens);
    let mut types = Types { declared: BTreeSet::new(), widths };
    let mut kept = Vec::new();
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        let (item, later) = rest.split_at(item_length(rest));
        rest = later;
        let is_skipped = is_fixed_definition(item) || (is_preprocessed && types.cannot_read(item));
        if !is_skipped {
            types.mark(item, &mut kept);
        }
    }
    kept
}

/// The index after the `)` that closes the `(` at `open`.
fn after_parentheses(tokens: &[Token<'_>], open: usize) -> usize {
    let mut depth = 0;
    let length = tokens[open..].iter().position(|token| {
        depth += i32::from(token.text == "(") - i32::from(token.text == ")");
        depth == 0
    });
    length.map_or(tokens.len(), |length| open + length + 1)
}

/// A macro of `<inttypes.h>`, such as `PRIu32`, which is part of a string.
fn is_format(token: &Token<'_>) -> bool {
    token.text.starts_with("PRI") || token.text.starts_with("SCN")
}

/// Of an attribute, only `__mode__` stays: it changes a type, so what it stands in cannot be read.
fn without_extensions<'a>(tokens: Vec<Token<'a>>) -> Vec<Token<'a>> {
    let mut kept: Vec<Token> = Vec::new();
    let mut braces = 0;
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        at += 1;
        braces += i32::from(token.text == "{") - i32::from(token.text == "}");
        let is_attribute = token.text == "__attribute__" || (token.text == "__asm__" && braces == 0);
        if is_attribute && text_at(&tokens, at) == "(" {
            let end = after_parentheses(&tokens, at);
            kept.extend(tokens[at..end].iter().find(|word| word.text == "__mode__").cloned());
            at = end;
        } else if is_format(token) && kept.last().is_some_and(|last| last.text.starts_with('"')) {
            kept.push(Token::new("\"\"", token.span));
        } else if !matches!(&*token.text, "__extension__" | "__restrict") {
            kept.push(token.clone());
        }
    }
    kept
}

/// Up to the `;` of a declaration, or the `}` of a function.
fn item_length(tokens: &[Token<'_>]) -> usize {
    let mut depth = 0;
    let mut is_function = false;
    for (index, token) in tokens.iter().enumerate() {
        match &*token.text {
            "{" | "(" => {
                is_function |= depth == 0 && token.text == "{" && index > 0 && tokens[index - 1].text == ")";
                depth += 1;
            }
            "}" if depth == 1 && is_function => return index + 1,
            "}" | ")" => depth -= 1,
            ";" if depth <= 0 => return index + 1,
            _ => {}
        }
    }
    tokens.len()
}

/// The tokens before the first `(`.
fn head<'t, 'a>(item: &'t [Token<'a>]) -> &'t [Token<'a>] {
    item.split(|token| token.text == "(").next().unwrap_or_default()
}

fn is_fixed_definition(item: &[Token<'_>]) -> bool {
    let count = |text: &str| item.iter().filter(|token| token.text == text).count();
    matches!(head(item), [_, .., name] if library::is_fixed(&name.text))
        && head(item).iter().all(|token| token.is_name() || token.text == "*")
        && text_at(item, item.len() - 1) == "}"
        && count("{") == count("}")
}

struct Types {
    declared: BTreeSet<String>,
    widths: Widths,
}

impl Types {
    fn contains(&self, name: &str) -> bool {
        self.declared.contains(name) || library::type_named(name, self.widths).is_some()
    }

    /// Whether a header's declaration is of something other than an integer. It is refused only if it is used.
    fn cannot_read(&self, item: &[Token<'_>]) -> bool {
        let are_integer = |words: &[Token<'_>]| {
            words.iter().all(|word| INTEGER_WORDS.contains(&&*word.text) || self.contains(&word.text))
        };
        let without_last = |words: &[Token<'_>], count: usize| are_integer(&words[..words.len().saturating_sub(count)]);
        match [0, 1, 2].map(|index| text_at(item, index)) {
            ["typedef", "enum", _] => false,
            ["typedef", "volatile", _] => true,
            ["extern", ..] if head(item).len() < item.len() => !without_last(head(item), 1),
            ["extern" | "typedef", ..] => {
                !without_last(item, 2) || text_at(item, item.len().saturating_sub(2)) == "__mode__"
            }
            ["struct" | "union", ..] => text_at(item, item.len().saturating_sub(2)) == "}" || item.len() == 3,
            [_, "__inline", _] => true,
            _ => false,
        }
    }

    /// Copies the tokens. Only the context tells `(t) - 1` from `(x) - 1`, and the grammar has none.
    fn mark<'a>(&mut self, item: &[Token<'a>], kept: &mut Vec<Token<'a>>) {
        let mut braces = 0;
        // The depth of braces at the `typedef` that is being read.
        let mut typedef = None;
        for (index, token) in item.iter().enumerate() {
            match &*token.text {
                "{" => braces += 1,
                "}" => braces -= 1,
                "typedef" => typedef = Some(braces),
                ";" if typedef == Some(braces) => typedef = None,
                _ => {}
            }
            let next = text_at(item, index + 1);
            let is_declared = token.is_name() && typedef == Some(braces) && matches!(next, ";" | ",");
            if is_declared {
                self.declared.insert(token.text.to_string());
            }
            let is_tag = index > 0 && matches!(text_at(item, index - 1), "enum" | "struct" | "union");
            kept.push(Token { is_type_name: !is_declared && !is_tag && self.contains(&token.text), ..token.clone() });
        }
    }
}
