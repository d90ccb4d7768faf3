//! Builds the expressions of all the languages.

pub mod elements;
pub mod operand;
pub mod operator;
mod plain;
pub mod properties;
mod shunting;
pub mod stores;
pub mod value;

pub use shunting::{Operands, read};

use crate::ast::Expr;
use crate::source::Outcome;
use crate::syntax::parse::{Node, Rule};
use crate::syntax::reader::Reader;
use value::Value;

impl<'a> Operands<'a> for Reader<'a> {
    fn reader(&mut self) -> &mut Reader<'a> {
        self
    }

    fn operand(&mut self, node: Node<'a>, parts: Vec<Value>) -> Outcome<Option<Value>> {
        self.shared_operand(node, parts)
    }
}

impl<'a> Reader<'a> {
    pub fn value(&mut self, node: Node<'a>) -> Outcome<Value> {
        read(self, node)
    }

    pub fn condition(&mut self, node: Node<'a>) -> Outcome<Expr> {
        let value = self.value(node)?;
        self.as_condition(value)
    }

    pub fn number(&mut self, node: Node<'a>) -> Outcome<Expr> {
        let value = self.value(node)?;
        self.as_number(value)
    }

    /// The expressions of an `assert` or its like, which may be written as a state is printed.
    pub fn claim(&mut self, statement: Node<'a>) -> Outcome<Vec<Value>> {
        self.is_in_claim = true;
        let values = statement.all(Rule::while_expression).map(|part| self.value(part)).collect();
        self.is_in_claim = false;
        values
    }
}
