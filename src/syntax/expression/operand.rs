//! What operators apply to: literals, names, ranges, calls and groups.

use super::value::{Shape, Value};
use crate::ast::{Call, End, Expr, ExprKind};
use crate::math::{Direction, Format, Rational, Rounding};
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::parse::{Node, Rule};
use crate::syntax::reader::Reader;
use crate::syntax::refusals::too_many_digits;

pub(super) fn is_group(rule: Rule) -> bool {
    matches!(rule, Rule::while_group | Rule::condition_group | Rule::spl_group | Rule::c_group | Rule::tip_group)
}

pub fn number_of(expr: &Expr) -> Option<&Rational> {
    match &expr.kind {
        ExprKind::Number(number) => Some(number),
        _ => None,
    }
}

pub fn literal(text: &str, span: Span) -> Outcome<Rational> {
    Rational::parse(text).ok_or_else(|| match text.split_once('/') {
        Some((_, below)) if below.bytes().all(|digit| digit == b'0') => {
            Diagnostic::at(span, "a fraction cannot have a denominator of 0; to divide, put spaces around `/`")
        }
        _ => too_many_digits(span),
    })
}

/// The suffix of an operator of Spl.
pub fn rounding(token: &str) -> Option<Rounding> {
    let (format, direction) = token.split_once('_')?.1.split_at(1);
    let format = match format {
        "i" => Format::Integer,
        "f" => Format::Single,
        "d" => Format::Double,
        "l" => Format::Extended,
        _ => Format::Quadruple,
    };
    let direction = match direction {
        ",n" => Direction::Nearest,
        ",0" => Direction::Zero,
        ",+oo" => Direction::Up,
        ",-oo" => Direction::Down,
        _ => Direction::Either,
    };
    Some(Rounding { format, direction })
}

/// `rand()` or `rand(a, b)`.
pub fn random(call: Node<'_>, arguments: Vec<Expr>) -> Outcome<ExprKind> {
    match <[Expr; 2]>::try_from(arguments) {
        Ok([low, high]) => Ok(ExprKind::Between(Box::new(Some(End::closed(low))), Box::new(Some(End::closed(high))))),
        Err(none) if none.is_empty() => Ok(ExprKind::Any),
        Err(_) => Err(Diagnostic::at(call.span(), "give the two ends of a range, as in `rand(0, 10)`, or nothing")),
    }
}

impl<'a> Reader<'a> {
    /// As [`super::Operands::operand`], for what needs no types or scopes.
    pub fn shared_operand(&mut self, node: Node<'a>, parts: Vec<Value>) -> Outcome<Option<Value>> {
        let is_compound = is_group(node.rule())
            || node.rule() == Rule::while_element
            || matches!(
                node.rule(),
                Rule::while_step | Rule::while_range | Rule::while_call | Rule::tip_call | Rule::c_expression
            );
        if is_compound { self.compound(node, parts).map(Some) } else { self.leaf(node) }
    }

    fn leaf(&mut self, node: Node<'a>) -> Outcome<Option<Value>> {
        let (text, span) = (node.text(), node.span());
        let is_built_in = |word: &str| text.eq_ignore_ascii_case(word) && !self.defined.contains(text);
        Ok(Some(Shape::leaf(span).of(match node.rule() {
            Rule::while_number | Rule::spl_number | Rule::tip_number => ExprKind::Number(literal(text, span)?),
            Rule::truth | Rule::while_truth => ExprKind::Bool(text.eq_ignore_ascii_case("true") || text == "⊤"),
            Rule::any_value | Rule::tip_input => ExprKind::Any,
            Rule::any_truth | Rule::spl_brandom => ExprKind::AnyBool,
            Rule::while_variable if is_built_in("random") || is_built_in("input") => ExprKind::Any,
            Rule::while_variable if is_built_in("brandom") => ExprKind::AnyBool,
            Rule::while_variable | Rule::condition_variable | Rule::spl_name | Rule::tip_name => {
                ExprKind::Variable(text.to_owned())
            }
            Rule::no_lower | Rule::no_upper if !self.is_infinite(node) => {
                let kind = ExprKind::Variable(node.get(Rule::infinity).text().to_owned());
                if node.rule() == Rule::no_lower { ExprKind::Negate(Box::new(Expr { kind, span })) } else { kind }
            }
            _ => return Ok(None),
        })))
    }

    /// False where the program has a variable `inf` or `oo` of its own.
    fn is_infinite(&self, end: Node<'a>) -> bool {
        !self.defined.contains(end.get(Rule::infinity).text())
    }

    /// A node that is no operator, from the values of the expressions in it.
    fn compound(&mut self, node: Node<'a>, mut operands: Vec<Value>) -> Outcome<Value> {
        let span = node.span();
        let shape = operands.iter().fold(Shape::leaf(span), |shape, operand| shape.beside(operand.shape));
        let numbers = |operands: Vec<Value>| -> Outcome<Vec<Expr>> {
            operands.into_iter().map(|operand| self.as_number(operand)).collect()
        };
        Ok(match node.rule() {
            Rule::while_step => shape.with_effects().of(ExprKind::Increment {
                variable: node.get(Rule::while_name).name(),
                by: if node.find(Rule::increment).is_some() { 1 } else { -1 },
                yields_old: !node.text().starts_with(['+', '-']),
            }),
            Rule::while_range => {
                let mut ends = numbers(operands)?.into_iter();
                let is_unbounded = node.find(Rule::no_lower).is_some_and(|end| self.is_infinite(end));
                let low = if is_unbounded { None } else { ends.next() };
                let low = low.map(|value| End { value, is_open: node.text().starts_with(']') });
                let high = ends.next().map(|value| End { value, is_open: node.text().ends_with('[') });
                shape.of(ExprKind::Between(Box::new(low), Box::new(high)))
            }
            Rule::while_element => self.element(node.get(Rule::while_name).name(), operands, span)?,
            Rule::while_call => shape.of(while_call(node, numbers(operands)?)?),
            Rule::tip_call => {
                let call = Call { procedure: node.get(Rule::tip_callee).name(), arguments: numbers(operands)?, span };
                shape.with_effects().of(ExprKind::Call(call))
            }
            _ if operands.len() > 1 => shape.of(ExprKind::Sequence(numbers(operands)?)),
            rule => {
                let Value { expr, shape } = operands.pop().expect("a group holds an expression");
                Value {
                    expr,
                    shape: Shape { span, is_grouped: shape.is_grouped || rule != Rule::c_expression, ..shape },
                }
            }
        })
    }
}

fn while_call(call: Node<'_>, mut arguments: Vec<Expr>) -> Outcome<ExprKind> {
    let callee = call.get(Rule::while_callee);
    let name = callee.text();
    let message = match (name.to_ascii_lowercase().as_str(), arguments.len()) {
        ("rand" | "random" | "input" | "read" | "nondet" | "unknown", _) => return random(call, arguments),
        ("abs", 1) => return Ok(ExprKind::Abs(Box::new(arguments.remove(0)))),
        ("min", 2..) => return Ok(ExprKind::Min(arguments)),
        ("max", 2..) => return Ok(ExprKind::Max(arguments)),
        ("length", _) => match &arguments[..] {
            [Expr { kind: ExprKind::Variable(text), span }] => {
                return Ok(ExprKind::Length(crate::ast::Name { text: text.clone(), span: *span }));
            }
            _ => format!("`{name}` takes the name of an array"),
        },
        ("abs", _) => format!("`{name}` takes one number"),
        ("min" | "max", _) => format!("`{name}` takes two numbers or more"),
        _ => format!("While has no function `{name}`, only `abs`, `min`, `max` and `length`; for a product, write `*`"),
    };
    Err(Diagnostic::at(callee.span(), message))
}
