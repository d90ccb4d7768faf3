//! Reads the integer part of C, as gcc means it on x86-64.
//!
//! The [`preprocessor`] makes the text that the grammar reads. Types, enumerators and the library's names are then
//! resolved here, so the tree holds only integer types of known width, literals and choices.

mod arrays;
mod calls;
mod constant;
mod declarations;
mod library;
mod operands;
mod order;
mod preprocessor;
mod scopes;
mod statements;
mod types;
mod unit;

use crate::ast::Program;
use crate::options::{Language, Target};
use crate::source::{Diagnostic, Outcome, Source};
use crate::syntax::parse::{Rule, parse};
use crate::syntax::text::scrubbed::Scrubbed;
use scopes::CReader;

pub fn read(source: &Source, text: Scrubbed, target: &Target) -> Outcome<Program> {
    let (text, warnings) = preprocessor::run(source, text, target, &|condition| holds(source, condition))?;
    let tree = parse(source, text, Language::C, Rule::c_program)?;
    let mut c = CReader::new(&tree, target);
    let program = c.program()?;
    order::warn_of_open_order(&mut c.reader, &program, &c.global_uses);
    Ok(Program { warnings: [warnings, c.reader.into_warnings()].concat(), ..program })
}

/// The condition of an `#if`, in which every integer has 64 bits.
fn holds(source: &Source, condition: Scrubbed) -> Outcome<bool> {
    let tree = parse(source, condition, Language::C, Rule::c_condition)?;
    let target = Target { int_bits: 64, ..Target::default() };
    let mut c = CReader::new(&tree, &target);
    let expr = c.number(tree.roots().next().expect("the grammar gives one expression"))?;
    let value = c.constant(&expr).value.ok_or_else(|| Diagnostic::at(expr.span, "this condition has no value"))?;
    Ok(!value.is_zero())
}
