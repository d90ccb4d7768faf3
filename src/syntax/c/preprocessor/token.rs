//! The tokens that the preprocessor works on, and the text that they become.

use std::borrow::Cow;

use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::parse::Tree;
use crate::syntax::text::scrub::TYPE_MARK;
use crate::syntax::text::scrubbed::Scrubbed;

#[derive(Clone)]
pub struct Token<'a> {
    pub text: Cow<'a, str>,
    /// Where it is written, or where the macro that made it is used.
    pub span: Span,
    /// What separates it from the token before: nothing, a space or a line break.
    pub gap: &'static str,
    /// It names a macro, but was met inside that macro's own expansion, and so is never expanded.
    pub is_final: bool,
    pub is_type_name: bool,
}

impl<'a> Token<'a> {
    pub fn new(text: impl Into<Cow<'a, str>>, span: Span) -> Token<'a> {
        Token { text: text.into(), span, gap: " ", is_final: false, is_type_name: false }
    }

    pub fn is_name(&self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
    }
}

pub fn text_at<'t>(tokens: &'t [Token<'_>], index: usize) -> &'t str {
    tokens.get(index).map_or("", |token| &token.text)
}

/// Of a tree that the rule `c_tokens` has read.
pub fn tokens<'a>(tree: &'a Tree<'a>) -> Vec<Token<'a>> {
    let mut tokens = Vec::new();
    let mut end = 0;
    for node in tree.roots() {
        let blanks = &tree.scrubbed.text[end..node.range().start];
        let follows_directive = tree.scrubbed.text[..end].ends_with(|last: char| last.is_ascii_control());
        let gap = if blanks.contains('\n') || follows_directive {
            "\n"
        } else if blanks.is_empty() {
            ""
        } else {
            " "
        };
        tokens.push(Token { gap, ..Token::new(node.text(), node.span()) });
        end = node.range().end;
    }
    tokens
}

/// The text for the grammar. A character constant becomes its number.
pub fn write(tokens: &[Token<'_>]) -> Outcome<Scrubbed> {
    let mut written = Scrubbed::default();
    let mut end = 0;
    for token in tokens {
        let is_adjacent = token.span.start == end;
        written.text.push_str(if token.gap.is_empty() && !is_adjacent { " " } else { token.gap });
        if token.is_type_name {
            written.push_token(&format!("{TYPE_MARK}{}", token.text), token.span);
        } else if token.text.starts_with('\'') {
            let message = "a character constant is one ASCII character in quotes, as in `'a'` or `'\\n'`";
            let value = character(&token.text).ok_or_else(|| Diagnostic::at(token.span, message))?;
            written.text.push(' ');
            written.push_token(&if value < 0 { format!("({value})") } else { value.to_string() }, token.span);
        } else {
            written.push_token(&token.text, token.span);
        }
        end = token.span.end;
    }
    Ok(written)
}

/// `char` is signed.
fn character(constant: &str) -> Option<i8> {
    let inside = constant.strip_prefix('\'')?.strip_suffix('\'')?;
    let byte = match inside.as_bytes() {
        [plain] => *plain,
        [b'\\', b'x', ..] => u8::from_str_radix(&inside[2..], 16).ok()?,
        [b'\\', b'0'..=b'7', ..] => u8::from_str_radix(&inside[1..], 8).ok()?,
        [b'\\', letter] => {
            let index = b"abtnvfre\\'\"?".iter().position(|known| known == letter)?;
            b"\x07\x08\t\n\x0b\x0c\r\x1b\\'\"?"[index]
        }
        _ => return None,
    };
    Some(byte as i8)
}
