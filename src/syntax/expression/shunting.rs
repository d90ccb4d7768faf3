//! Turns pest's flat lists of operands and operators into trees, with explicit stacks (the shunting-yard algorithm).

use super::operand::is_group;
use super::operator::{Level, Operator};
use super::properties::is_property;
use super::value::Value;
use crate::source::{Diagnostic, Outcome};
use crate::syntax::parse::{Node, Rule};
use crate::syntax::reader::Reader;

/// The operators are shared, but each language says what its operands mean.
pub trait Operands<'a> {
    fn reader(&mut self) -> &mut Reader<'a>;

    /// A literal, a name, a call, a group or a cast, from the values of its parts.
    /// None for a token that only its parent reads.
    fn operand(&mut self, node: Node<'a>, parts: Vec<Value>) -> Outcome<Option<Value>>;
}

/// A node whose children are being read.
struct Frame<'a> {
    node: Node<'a>,
    next: Option<Node<'a>>,
    /// The heights of the two stacks when it began.
    values: usize,
    operators: usize,
}

struct Stacks<'l, 'a> {
    language: &'l mut dyn Operands<'a>,
    values: Vec<Value>,
    operators: Vec<Operator<'a>>,
}

pub fn read<'a>(language: &mut dyn Operands<'a>, root: Node<'a>) -> Outcome<Value> {
    let mut stacks = Stacks { language, values: Vec::new(), operators: Vec::new() };
    let mut frames = vec![Frame { node: root, next: root.first_child(), values: 0, operators: 0 }];
    while let Some(frame) = frames.last_mut() {
        let Some(node) = frame.next else {
            let frame = frames.pop().expect("it was just seen");
            stacks.leave(&frame)?;
            continue;
        };
        frame.next = node.next_within(frame.node);
        let floor = frame.operators;
        let rule = node.rule();
        if let Some(level) = stacks.language.reader().level(node) {
            stacks.shift(Operator { node, level }, floor)?;
        } else if holds_operands(rule) {
            if rule == Rule::while_product {
                stacks.language.reader().check_product(node)?;
            }
            let operators = if is_spliced(rule) { floor } else { stacks.operators.len() };
            frames.push(Frame { node, next: node.first_child(), values: stacks.values.len(), operators });
        } else if matches!(rule, Rule::c_post_step | Rule::c_member) {
            stacks.apply(Operator { node, level: Level::Prefix })?;
        } else if is_property(rule) {
            stacks.apply_property(node, floor)?;
        } else {
            stacks.push_operand(node, Vec::new())?;
        }
    }
    Ok(stacks.pop())
}

impl<'a> Stacks<'_, 'a> {
    fn pop(&mut self) -> Value {
        self.values.pop().expect("the grammar gives each operator its operands")
    }

    fn push_operand(&mut self, node: Node<'a>, parts: Vec<Value>) -> Outcome<()> {
        if let Some(value) = self.language.operand(node, parts)? {
            self.values.push(value.checked()?);
        }
        Ok(())
    }

    fn leave(&mut self, frame: &Frame<'a>) -> Outcome<()> {
        if is_spliced(frame.node.rule()) {
            return Ok(());
        }
        self.reduce(frame.operators, |_| true)?;
        if is_operator_list(frame.node.rule()) {
            return Ok(());
        }
        let parts = self.values.split_off(frame.values);
        self.push_operand(frame.node, parts)
    }

    fn shift(&mut self, operator: Operator<'a>, floor: usize) -> Outcome<()> {
        match operator.level {
            Level::Not | Level::Prefix => {}
            Level::Question => self.reduce(floor, |top| top > Level::Conditional)?,
            // These group to the right.
            Level::Assignment | Level::Implication => self.reduce(floor, |top| top > operator.level)?,
            Level::Conditional => {
                self.reduce(floor, |top| top > Level::Question)?;
                if self.operators.len() == floor {
                    return Err(Diagnostic::at(operator.node.span(), "this `:` follows no `?`"));
                }
                self.operators.pop();
            }
            level => self.reduce(floor, |top| top >= level)?,
        }
        self.operators.push(operator);
        Ok(())
    }

    /// Applies the waiting operators above `floor`, for as long as they bind.
    fn reduce(&mut self, floor: usize, binds: impl Fn(Level) -> bool) -> Outcome<()> {
        while self.operators.len() > floor
            && let Some(operator) = self.operators.pop_if(|top| binds(top.level))
        {
            self.apply(operator)?;
        }
        Ok(())
    }

    fn apply(&mut self, operator: Operator<'a>) -> Outcome<()> {
        // These need the types of the language.
        if matches!(operator.node.rule(), Rule::c_cast | Rule::c_sizeof) {
            let operand = self.pop();
            return self.push_operand(operator.node, vec![operand]);
        }
        self.language.reader().apply(&operator, &mut self.values)
    }

    /// A modulus belongs to the comparison before it; any other property is a comparison itself.
    fn apply_property(&mut self, node: Node<'a>, floor: usize) -> Outcome<()> {
        let least = if node.rule() == Rule::modulus { Level::Comparison } else { Level::Sum };
        self.reduce(floor, |top| top >= least)?;
        let subject = self.pop();
        let value = self.language.reader().property(node, subject)?;
        self.values.push(value.checked()?);
        Ok(())
    }
}

/// Its children go into the enclosing expression as if they were written there.
fn is_spliced(rule: Rule) -> bool {
    matches!(rule, Rule::condition_product | Rule::while_product)
}

fn is_operator_list(rule: Rule) -> bool {
    matches!(rule, Rule::while_expression | Rule::condition_expression | Rule::spl_expression | Rule::tip_expression)
        || matches!(rule, Rule::c_value | Rule::c_case_value | Rule::while_subscript)
}

fn holds_operands(rule: Rule) -> bool {
    is_operator_list(rule)
        || is_spliced(rule)
        || is_group(rule)
        || matches!(rule, Rule::while_element | Rule::c_element)
        || matches!(rule, Rule::while_call | Rule::c_call | Rule::tip_call)
        || matches!(rule, Rule::while_range | Rule::while_step | Rule::c_expression)
}
