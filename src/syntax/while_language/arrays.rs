//! While's arrays: `int a[n]`, `var a : array[1..n]` and `a[i] := e`.

use crate::ast::{Arithmetic, Element, Expr, ExprKind, FirstValues, NewArray, StatementKind};
use crate::math::Rational;
use crate::source::{Diagnostic, Outcome};
use crate::syntax::expression::operand::literal;
use crate::syntax::expression::stores::{step_cell, store_in_cell};
use crate::syntax::parse::{Node, Rule};
use crate::syntax::reader::Reader;

impl<'a> Reader<'a> {
    /// What makes a declarator one of an array, if it is.
    pub(super) fn new_array(&mut self, declarator: Node<'a>) -> Outcome<Option<Expr>> {
        let mut first = Rational::ZERO;
        let mut lengths = Vec::new();
        for length in declarator.all(Rule::while_length) {
            lengths.push(Some(self.number(length.get(Rule::while_expression))?));
        }
        if let Some(range) = declarator.find(Rule::while_array_type) {
            if !lengths.is_empty() {
                return Err(Diagnostic::at(range.span(), "give the bounds once: after the name, or after `array`"));
            }
            let lower = range.get(Rule::signed_integer);
            first = literal(lower.text(), lower.span())?;
            lengths.push(Some(count(&first, self.number(range.get(Rule::while_expression))?)));
        }
        if lengths.is_empty() {
            return Ok(None);
        }
        if let Some(value) = declarator.find(Rule::while_expression) {
            return Err(Diagnostic::at(value.span(), "an array gets its values cell by cell, as in `a[0] := 1`"));
        }
        let array = NewArray { first, lengths, cells: FirstValues::Unassigned };
        Ok(Some(Expr { kind: ExprKind::Array(Box::new(array)), span: declarator.span() }))
    }

    pub(super) fn while_store(&mut self, node: Node<'a>) -> Outcome<StatementKind> {
        let target = node.get(Rule::while_element);
        let indices = target.all(Rule::while_subscript).flat_map(|subscript| subscript.all(Rule::while_expression));
        let indices = indices.map(|index| self.number(index)).collect::<Outcome<_>>()?;
        let element = Element { array: target.get(Rule::while_name).name(), indices, span: target.span() };
        let sign = node.children().nth(1).expect("the grammar puts a sign after the cell").text();
        let kind = match node.find(Rule::while_expression) {
            Some(value) => store_in_cell(element, sign, self.number(value)?),
            None => step_cell(element, sign, false),
        };
        Ok(StatementKind::Evaluate(vec![Expr { kind, span: node.span() }]))
    }
}

/// How many integers there are from `first` to `last`.
fn count(first: &Rational, last: Expr) -> Expr {
    let (more, span) = (Rational::ONE - first, last.span);
    let kind = match last.kind {
        ExprKind::Number(last) => ExprKind::Number(last + more),
        kind if more.is_zero() => kind,
        _ => {
            let more = Expr { kind: ExprKind::Number(more), span };
            ExprKind::Arithmetic(Arithmetic::Add, None, Box::new(last), Box::new(more))
        }
    };
    Expr { kind, span }
}
