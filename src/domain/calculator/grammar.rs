//! Runs `pest/calculator.pest`, and reads its numbers.

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use crate::limits;
use crate::math::{Bound, Interval, Rational};
use crate::source::{Diagnostic, Outcome, Span};

#[derive(pest_derive::Parser)]
#[grammar = "pest/calculator.pest"]
struct Grammar;

pub type Node<'a> = Pair<'a, Rule>;

pub fn parse(text: &str) -> Outcome<Node<'_>> {
    if text.len() > limits::CALCULATION_BYTES || text.matches('(').count() > limits::CALCULATION_BRACKETS {
        let (bytes, brackets) = (limits::CALCULATION_BYTES, limits::CALCULATION_BRACKETS);
        return Err(Diagnostic::general(format!("an expression has at most {bytes} bytes and {brackets} brackets")));
    }
    let mut nodes = Grammar::parse(Rule::calculation, text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let wants =
            |rule| matches!(&error.variant, ErrorVariant::ParsingError { positives, .. } if positives.contains(&rule));
        let expected = [
            (Rule::close_set, "`}`"),
            (Rule::close, "`)`"),
            (Rule::EOI, "an operator, such as `join`, `meet`, `widen`, `narrow`, `leq` or `+`"),
            (Rule::integer, "a whole number"),
        ];
        let expected = expected.iter().find(|(rule, _)| wants(*rule));
        let expected = expected.map_or("a value, such as `[0, 1]`, `alpha {0, 3}` or `(x <= y)`", |(_, words)| words);
        let found = text[at..].split(char::is_whitespace).next().unwrap_or_default();
        Diagnostic::at(Span::new(at, at + found.len()), format!("expected {expected}"))
    })?;
    nodes.next().ok_or_else(|| Diagnostic::general("expected an expression"))
}

pub fn mistake<T>(node: &Node, message: impl Into<String>) -> Outcome<T> {
    let start = node.as_span().start();
    Err(Diagnostic::at(Span::new(start, start + node.as_str().trim_end().len()), message))
}

/// The children that mean something.
pub fn parts<'a>(node: &Node<'a>) -> Vec<Node<'a>> {
    node.clone()
        .into_inner()
        .filter(|part| !matches!(part.as_rule(), Rule::close | Rule::close_set | Rule::EOI))
        .collect()
}

pub fn descendants<'a>(node: &Node<'a>, rule: Rule) -> impl Iterator<Item = Node<'a>> + use<'a> {
    node.clone().into_inner().flatten().filter(move |part| part.as_rule() == rule)
}

/// The first node below that is more than a level of precedence or a pair of brackets.
pub fn innermost<'a>(node: &Node<'a>) -> Node<'a> {
    let mut node = node.clone();
    while !matches!(node.as_rule(), Rule::set | Rule::multiples)
        && let [only] = &parts(&node)[..]
    {
        node = only.clone();
    }
    node
}

/// Of a `number` or an `integer`.
pub fn number(node: &Node) -> Rational {
    Rational::parse(&node.as_str().replace(['−', '–'], "-")).unwrap_or(Rational::ZERO)
}

pub fn interval(node: &Node) -> Outcome<Interval> {
    let bound = |end: &Node| match end.as_rule() {
        Rule::infinity if end.as_str().starts_with(['-', '−', '–']) => Bound::NegInf,
        Rule::infinity => Bound::PosInf,
        _ => number(end).into(),
    };
    let ends = parts(node);
    let (lo, hi) = (bound(&ends[0]), bound(&ends[1]));
    if hi.finite().is_some() && !node.as_str().ends_with(']') {
        return mistake(node, "an interval holds its finite ends: close it with `]`");
    }
    Ok(Interval::new(lo, hi))
}

/// The coordinates of each member of a set.
pub fn points(set: &Node) -> Vec<Vec<Rational>> {
    parts(set).iter().map(|point| parts(point).iter().map(number).collect()).collect()
}
