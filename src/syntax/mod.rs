//! Reads the three languages into one tree.
//!
//! text → [`scrub`] → a pest grammar → flat pieces → [`blocks`] → [`Program`]. Only pest recurses, on brackets,
//! whose depth is checked first.

mod blocks;
mod c;
mod closers;
mod decode;
mod detect;
mod expression;
mod mistakes;
mod operand;
mod operator;
mod piece;
mod reader;
mod scrub;
mod spl;
#[cfg(test)]
pub mod tests;
mod tree;
mod while_language;

pub use decode::decode;
pub use detect::{detect, differs_as_c};

use crate::ast::{Expr, Program};
use crate::options::Language;
use crate::source::{Outcome, Source};
use reader::Reader;
use tree::{Rule, Tree};

pub fn read(source: &Source, language: Language) -> Outcome<Program> {
    let rule = match language {
        Language::While => Rule::while_program,
        Language::Spl => Rule::spl_program,
        Language::C => Rule::c_program,
    };
    let tree = Tree::parse(source, language, rule)?;
    let mut reader = Reader::new(&tree);
    let mut program = match language {
        Language::While => while_language::program(&mut reader),
        Language::Spl => spl::program(&mut reader),
        Language::C => c::program(&mut reader),
    }?;
    program.warnings = reader.into_warnings();
    Ok(program)
}

/// A condition given outside a program, in While's spellings. Its `%` always truncates, as in a state's formula.
pub fn read_condition(text: &str) -> Outcome<Expr> {
    let source = Source::new(text);
    let tree = Tree::parse(&source, Language::While, Rule::condition)?;
    Reader::new(&tree).condition(tree.roots().next().expect("the grammar gives one expression"))
}
