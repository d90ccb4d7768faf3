//! Builds the expressions of all the languages with explicit stacks (the shunting-yard algorithm).

pub mod operand;
pub mod operator;
pub mod properties;

use crate::ast::Expr;
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::parse::{Node, Rule};
use crate::syntax::reader::Reader;
use operand::Value;
use operator::{Level, Operator, checked};

/// A node whose children are being read.
struct Frame<'a> {
    node: Node<'a>,
    next: Option<Node<'a>>,
    /// The heights of the two stacks when it began.
    values: usize,
    operators: usize,
    /// Its children go into the enclosing expression as if they were written there.
    is_spliced: bool,
    /// Where the macro that it comes from is used.
    site: Option<Span>,
}

#[derive(Default)]
struct Stacks<'a> {
    values: Vec<Value>,
    operators: Vec<Operator<'a>>,
}

impl<'a> Reader<'a> {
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

    pub fn value(&mut self, root: Node<'a>) -> Outcome<Value> {
        let mut stacks = Stacks::default();
        let next = root.first_child();
        let mut frames = vec![Frame { node: root, next, values: 0, operators: 0, is_spliced: false, site: None }];
        while let Some(frame) = frames.last_mut() {
            let Some(node) = frame.next else {
                let frame = frames.pop().expect("it was just seen");
                self.leave(&frame, &mut stacks)?;
                continue;
            };
            frame.next = node.next_within(frame.node);
            let (site, floor) = (frame.site, frame.operators);
            let span = site.unwrap_or_else(|| node.span());
            let (values, operators) = (stacks.values.len(), stacks.operators.len());
            if let Some(level) = self.level(node) {
                self.shift(Operator { node, span, level }, floor, &mut stacks)?;
            } else if let Some(body) = self.expansion(node, span, frames.len())? {
                let next = body.first_child();
                frames.push(Frame { node: body, next, values, operators: floor, is_spliced: true, site: Some(span) });
            } else if holds_operands(node.rule()) {
                let is_spliced = matches!(node.rule(), Rule::condition_product | Rule::while_product);
                if node.rule() == Rule::while_product {
                    self.check_product(node)?;
                }
                let operators = if is_spliced { floor } else { operators };
                frames.push(Frame { node, next: node.first_child(), values, operators, is_spliced, site });
            } else if matches!(node.rule(), Rule::c_post_step | Rule::c_member) {
                self.apply(&Operator { node, span, level: Level::Prefix }, &mut stacks.values)?;
            } else if properties::is_property(node.rule()) {
                // A modulus belongs to the comparison before it; any other property is a comparison itself.
                let least = if node.rule() == Rule::modulus { Level::Comparison } else { Level::Sum };
                self.reduce(&mut stacks, floor, |top| top >= least)?;
                let subject = stacks.values.pop().expect("the grammar puts an operand first");
                stacks.values.push(checked(self.property(node, subject)?)?);
            } else {
                stacks.values.extend(self.leaf(node, span)?);
            }
        }
        Ok(stacks.values.pop().expect("an expression has a value"))
    }

    fn leave(&mut self, frame: &Frame<'a>, stacks: &mut Stacks<'a>) -> Outcome<()> {
        if frame.is_spliced {
            return Ok(());
        }
        self.reduce(stacks, frame.operators, |_| true)?;
        if !is_operator_list(frame.node.rule()) {
            let operands = stacks.values.split_off(frame.values);
            let span = frame.site.unwrap_or_else(|| frame.node.span());
            stacks.values.push(checked(self.compound(frame.node, span, operands)?)?);
        }
        Ok(())
    }

    fn shift(&mut self, operator: Operator<'a>, floor: usize, stacks: &mut Stacks<'a>) -> Outcome<()> {
        match operator.level {
            Level::Not | Level::Prefix => {}
            Level::Question => self.reduce(stacks, floor, |top| top > Level::Conditional)?,
            Level::Assignment | Level::Implication => self.reduce(stacks, floor, |top| top > operator.level)?,
            Level::Conditional => {
                self.reduce(stacks, floor, |top| top > Level::Question)?;
                if stacks.operators.len() == floor {
                    return Err(Diagnostic::at(operator.span, "this `:` follows no `?`"));
                }
                stacks.operators.pop();
            }
            level => self.reduce(stacks, floor, |top| top >= level)?,
        }
        stacks.operators.push(operator);
        Ok(())
    }

    fn reduce(&mut self, stacks: &mut Stacks<'a>, floor: usize, binds: impl Fn(Level) -> bool) -> Outcome<()> {
        while stacks.operators.len() > floor
            && let Some(operator) = stacks.operators.pop_if(|top| binds(top.level))
        {
            self.apply(&operator, &mut stacks.values)?;
        }
        Ok(())
    }
}

fn is_operator_list(rule: Rule) -> bool {
    matches!(rule, Rule::while_expression | Rule::condition_expression | Rule::spl_expression | Rule::c_value)
        || rule == Rule::tip_expression
}

fn holds_operands(rule: Rule) -> bool {
    is_operator_list(rule)
        || matches!(rule, Rule::while_group | Rule::condition_group | Rule::spl_group | Rule::c_group)
        || matches!(rule, Rule::while_call | Rule::c_call | Rule::while_range | Rule::while_step)
        || matches!(rule, Rule::c_expression | Rule::condition_product | Rule::while_product)
        || matches!(rule, Rule::tip_group | Rule::tip_call)
}
