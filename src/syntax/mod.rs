//! Reads the languages into one tree.
//!
//! [`text`] → a grammar of `pest/` → [`parse`] → a language's reader, with [`expression`] → [`statement`] → [`Program`].
//! Only pest recurses on the nesting of the text, and only on brackets.

mod detect;
mod expression;
mod parse;
mod reader;
mod refusals;
mod statement;
#[cfg(test)]
pub mod tests;
mod text;

mod c;
mod spl;
mod tip;
mod while_language;

pub use detect::{detect, differs_as_c};
#[cfg(any(feature = "cli", test))]
pub use text::decode::decode;
pub use text::decode::file_text;

use crate::ast::{Expr, Program};
use crate::options::{Language, Target};
use crate::source::{Outcome, Source};
use parse::{Node, Rule, parse};
use reader::Reader;
use text::decode::check_size;
use text::scrub::scrub;

/// For the default [`Target`].
pub fn read(source: &Source, language: Language) -> Outcome<Program> {
    read_for(source, language, &Target::default())
}

pub fn read_for(source: &Source, language: Language, target: &Target) -> Outcome<Program> {
    check_size(source.text().len())?;
    let text = scrub(source.text(), language)?;
    let (root, read_program): (Rule, fn(&mut Reader<'_>) -> Outcome<Program>) = match language {
        Language::While => (Rule::while_program, while_language::program),
        Language::Spl => (Rule::spl_program, spl::program),
        Language::Tip => (Rule::tip_program, tip::program),
        Language::C => return c::read(source, text, target),
    };
    let tree = parse(source, text, language, root)?;
    let mut reader = Reader::new(&tree);
    let program = read_program(&mut reader)?;
    Ok(Program { warnings: reader.into_warnings(), ..program })
}

/// A condition given outside a program, in While's spellings. Its `%` always truncates, as in a state's formula.
pub fn read_condition(text: &str) -> Outcome<Expr> {
    read_expression(text, |reader, node| reader.condition(node))
}

/// A numeric expression on its own, in the notation of While.
pub fn read_number(text: &str) -> Outcome<Expr> {
    read_expression(text, |reader, node| reader.number(node))
}

fn read_expression(text: &str, read: for<'a> fn(&mut Reader<'a>, Node<'a>) -> Outcome<Expr>) -> Outcome<Expr> {
    check_size(text.len())?;
    let source = Source::new(text);
    let tree = parse(&source, scrub(source.text(), Language::While)?, Language::While, Rule::condition)?;
    read(&mut Reader::new(&tree), tree.roots().next().expect("the grammar gives one expression"))
}
