//! C's preprocessor. It opens no header: `library.rs` knows what the usual ones declare.

mod headers;
mod macros;
mod token;

use std::collections::BTreeSet;

use super::library;
use super::types::Widths;
use crate::options::{Language, Target};
use crate::source::{Diagnostic, Outcome, Source, Span, suggestion};
use crate::syntax::parse::{Rule, Tree};
use crate::syntax::text::scrub::{DIRECTIVE_END, scrub};
use crate::syntax::text::scrubbed::Scrubbed;
use macros::Macros;
use token::{Token, text_at};

const PREDEFINED: &str = "#define __STDC__ 1\n#define __STDC_VERSION__ 201710L\n#define __GNUC__ 12\n\
                          #define __linux__ 1\n#define __FILE__ \"\"\n";

/// Decides the condition of an `#if`.
type Evaluate<'e> = &'e dyn Fn(Scrubbed) -> Outcome<bool>;

/// An `#if` whose `#endif` is still to come.
struct Conditional {
    span: Span,
    /// The current branch is read.
    is_active: bool,
    /// No later branch may be.
    is_decided: bool,
    has_else: bool,
}

struct Preprocessor<'a> {
    macros: Macros<'a>,
    widths: Widths,
    evaluate: Evaluate<'a>,
    conditionals: Vec<Conditional>,
    included: BTreeSet<String>,
    /// Whether `NDEBUG` was defined when `<assert.h>` was last included.
    asserts_are_off: Option<bool>,
    has_line_markers: bool,
    output: Vec<Token<'a>>,
    warnings: Vec<Diagnostic>,
}

/// The text for the grammar, and warnings.
pub fn run(
    source: &Source,
    text: Scrubbed,
    target: &Target,
    evaluate: Evaluate<'_>,
) -> Outcome<(Scrubbed, Vec<Diagnostic>)> {
    let in_option = |error: Diagnostic| Diagnostic::general(format!("in `--macro`: {error}"));
    let given: String = target.macros.iter().map(|(name, text)| format!("#define {name} {text}\n")).collect();
    let prelude = Source::new(&(PREDEFINED.to_owned() + &given));
    let prelude_text = scrub(prelude.text(), Language::C).map_err(in_option)?;
    let prelude = Tree::new(&prelude, prelude_text, Language::C, Rule::c_tokens)?;
    let file = Tree::new(source, text, Language::C, Rule::c_tokens)?;
    let widths = Widths::of(target);
    let mut preprocessor = Preprocessor {
        macros: Macros::new(source),
        widths,
        evaluate,
        conditionals: Vec::new(),
        included: BTreeSet::new(),
        asserts_are_off: None,
        has_line_markers: false,
        output: Vec::new(),
        warnings: Vec::new(),
    };
    preprocessor.read(&token::tokens(&prelude)).map_err(in_option)?;
    preprocessor.output.clear();
    preprocessor.read(&token::tokens(&file))?;
    let Preprocessor { output, warnings, included, has_line_markers, .. } = preprocessor;
    let has_extensions = output.iter().any(|token| matches!(&*token.text, "__extension__" | "__attribute__"));
    let is_preprocessed = has_line_markers || (included.is_empty() && has_extensions);
    Ok((token::write(&headers::tidy(output, is_preprocessed, widths))?, warnings))
}

impl<'a> Preprocessor<'a> {
    fn is_active(&self) -> bool {
        self.conditionals.last().is_none_or(|conditional| conditional.is_active)
    }

    fn read(&mut self, mut tokens: &[Token<'a>]) -> Outcome<()> {
        while let [first, ..] = tokens {
            if first.text.starts_with('#') {
                let end =
                    tokens.iter().position(|token| token.text.as_bytes() == [DIRECTIVE_END]).unwrap_or(tokens.len());
                self.directive(&tokens[..end])?;
                tokens = tokens.get(end + 1..).unwrap_or_default();
            } else {
                let end = tokens.iter().position(|token| token.text.starts_with('#')).unwrap_or(tokens.len());
                if self.is_active() {
                    self.code(tokens[..end].to_vec())?;
                }
                tokens = &tokens[end..];
            }
        }
        match self.conditionals.last() {
            Some(open) => Err(Diagnostic::at(open.span, "this condition is never closed: add `#endif`")),
            None => Ok(()),
        }
    }

    fn code(&mut self, tokens: Vec<Token<'a>>) -> Outcome<()> {
        let mut tokens = self.macros.expand(tokens)?;
        if self.asserts_are_off.unwrap_or_else(|| self.macros.is_defined("NDEBUG")) {
            // Like the header's macro, `sizeof` does not evaluate its operand.
            for index in 0..tokens.len() {
                let is_declared = index > 0 && tokens[index - 1].text == "void";
                if tokens[index].text == "assert" && text_at(&tokens, index + 1) == "(" && !is_declared {
                    tokens[index].text = "sizeof".into();
                    if self.warnings.is_empty() {
                        self.warnings.push(Diagnostic::at(
                            tokens[index].span,
                            "`NDEBUG` is defined, so `assert` checks nothing",
                        ));
                    }
                }
            }
        }
        self.output.extend(tokens);
        Ok(())
    }

    /// From its `#` to the end of its line.
    fn directive(&mut self, line: &[Token<'a>]) -> Outcome<()> {
        let (word, name) = (text_at(line, 1), text_at(line, 2));
        let rest = line.get(2..).unwrap_or_default();
        let span = line[0].span.to(line[line.len() - 1].span);
        match word {
            "if" | "ifdef" | "ifndef" => {
                let is_skipped = !self.is_active();
                let is_active = !is_skipped && self.test(word, rest, span)?;
                self.conditionals.push(Conditional {
                    span,
                    is_active,
                    is_decided: is_active || is_skipped,
                    has_else: false,
                });
            }
            "elif" | "elifdef" | "elifndef" | "else" | "endif" => self.next_branch(word, rest, span)?,
            _ if !self.is_active() => {}
            // These keep their meaning, so that a check is reported at its call.
            "define" if library::is_fixed(name) || name == "assert" || name == "assume" => {}
            "define" => self.macros.define(rest, span)?,
            "undef" => self.macros.undefine(name),
            "include" => {
                let header: String = rest.iter().map(|token| token.text.trim_matches(['<', '>'])).collect();
                if header == "assert.h" {
                    self.asserts_are_off = Some(self.macros.is_defined("NDEBUG"));
                }
                self.included.insert(header);
            }
            "error" => {
                return Err(Diagnostic::at(span, "this `#error` is reached: `--macro` can define what it misses"));
            }
            "pragma" | "line" | "warning" | "" => {}
            _ if word.starts_with(|first: char| first.is_ascii_digit()) => self.has_line_markers = true,
            _ => {
                let hint = suggestion(word, ["include", "define", "ifdef", "ifndef", "endif"]);
                return Err(Diagnostic::at(span, format!("`#{word}` is not a directive of C{hint}")));
            }
        }
        Ok(())
    }

    fn next_branch(&mut self, word: &str, condition: &[Token<'a>], span: Span) -> Outcome<()> {
        let Some(mut open) = self.conditionals.pop().filter(|open| word == "endif" || !open.has_else) else {
            return Err(Diagnostic::at(span, format!("this `#{word}` has no open `#if` to follow")));
        };
        if word != "endif" {
            open.has_else = word == "else";
            open.is_active = !open.is_decided && (open.has_else || self.test(word, condition, span)?);
            open.is_decided |= open.is_active;
            self.conditionals.push(open);
        }
        Ok(())
    }

    /// A constant of the library is a macro once its header is included.
    fn header_constant(&self, name: &str) -> Option<library::Constant> {
        library::constant(name, self.widths).filter(|constant| self.included.contains(constant.header))
    }

    fn is_defined(&self, name: &str) -> bool {
        self.macros.is_defined(name) || self.header_constant(name).is_some()
    }

    fn test(&mut self, word: &str, condition: &[Token<'a>], span: Span) -> Outcome<bool> {
        let missing = || Diagnostic::at(span, format!("`#{word}` needs a condition"));
        if word.ends_with("def") {
            return Ok(self.is_defined(&condition.first().ok_or_else(missing)?.text) != word.ends_with("ndef"));
        }
        let mut tokens = Vec::new();
        let mut at = 0;
        while let Some(token) = condition.get(at) {
            if token.text == "defined" {
                let has_parentheses = text_at(condition, at + 1) == "(";
                let name = text_at(condition, if has_parentheses { at + 2 } else { at + 1 });
                tokens.push(Token::new(if self.is_defined(name) { "1" } else { "0" }, token.span));
                at += if has_parentheses { 4 } else { 2 };
            } else {
                tokens.push(token.clone());
                at += 1;
            }
        }
        let mut tokens = self.macros.expand(tokens)?;
        for name in tokens.iter_mut().filter(|token| token.is_name()) {
            name.text = match self.header_constant(&name.text) {
                Some(constant) if constant.ty.signed => format!("({})", constant.value).into(),
                Some(constant) => format!("{}u", constant.value).into(),
                None => "0".into(),
            };
        }
        if tokens.is_empty() {
            return Err(missing());
        }
        (self.evaluate)(token::write(&tokens)?)
    }
}
