//! Reads the three languages into one tree.
//!
//! [`text`] → a grammar of `pest/` → [`parse`] → a language's reader, with [`expression`] → [`statement`] → [`Program`].
//! None of them recurses on the nesting of the text.

mod detect;
mod expression;
mod parse;
mod reader;
mod statement;
#[cfg(test)]
pub mod tests;
mod text;

mod c;
mod spl;
mod while_language;

pub use detect::{detect, differs_as_c};
pub use text::decode::decode;

use crate::ast::{Expr, Program};
use crate::options::Language;
use crate::source::{Outcome, Source};
use parse::{Rule, Tree};
use reader::Reader;

/// What the shared parts need to know of a language.
struct Dialect {
    /// The rule for a whole text.
    root: Rule,
    program: fn(&mut Reader<'_>) -> Outcome<Program>,
    /// The words to suggest for a misspelt one.
    keywords: &'static str,
    /// What follows "expected a type".
    type_hint: &'static str,
}

fn dialect(language: Language) -> &'static Dialect {
    match language {
        Language::While => &while_language::DIALECT,
        Language::Spl => &spl::DIALECT,
        Language::C => &c::DIALECT,
    }
}

pub fn read(source: &Source, language: Language) -> Outcome<Program> {
    let dialect = dialect(language);
    let tree = Tree::parse(source, language, dialect.root)?;
    let mut reader = Reader::new(&tree);
    let program = (dialect.program)(&mut reader)?;
    Ok(Program { warnings: reader.into_warnings(), ..program })
}

/// A condition given outside a program, in While's spellings. Its `%` always truncates, as in a state's formula.
pub fn read_condition(text: &str) -> Outcome<Expr> {
    let source = Source::new(text);
    let tree = Tree::parse(&source, Language::While, Rule::condition)?;
    Reader::new(&tree).condition(tree.roots().next().expect("the grammar gives one expression"))
}
