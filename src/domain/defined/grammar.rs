//! Runs `pest/domain.pest`, and puts its errors in the user's words.

use pest::Parser;
use pest::error::{Error, ErrorVariant, InputLocation};
use pest::iterators::Pair;

use crate::limits;
use crate::source::{Diagnostic, Outcome, Span};

#[derive(pest_derive::Parser)]
#[grammar = "pest/domain.pest"]
struct Grammar;

pub type Node<'a> = Pair<'a, Rule>;

/// One node for each domain of the text.
pub fn parse(text: &str) -> Outcome<Vec<Node<'_>>> {
    if text.len() > limits::DEFINITION_BYTES {
        return Err(Diagnostic::general(format!("a definition has at most {} bytes", limits::DEFINITION_BYTES)));
    }
    check_nesting(text)?;
    let nodes = Grammar::parse(Rule::file, text).map_err(|error| explain(&error, text))?;
    Ok(nodes.filter(|node| node.as_rule() == Rule::domain).collect())
}

/// Without the spaces and comments that a rule passes while it looks for more.
pub fn span(node: &Node) -> Span {
    let tokens = node.clone().into_inner().flatten().filter(|part| part.clone().into_inner().next().is_none());
    let end = tokens.filter(|token| !token.as_str().is_empty()).last().map(|token| token.as_span().end());
    Span::new(node.as_span().start(), end.unwrap_or(node.as_span().end()))
}

/// The children of one kind.
pub fn children<'a>(node: &Node<'a>, rule: Rule) -> impl Iterator<Item = Node<'a>> + use<'a> {
    node.clone().into_inner().filter(move |child| child.as_rule() == rule)
}

/// The children that are expressions.
pub fn expressions<'a>(node: &Node<'a>) -> Vec<Node<'a>> {
    node.clone().into_inner().filter(|child| matches!(child.as_rule(), Rule::conditional | Rule::disjunction)).collect()
}

/// The first node below that is more than a level of precedence or a pair of brackets.
pub fn innermost<'a>(node: &Node<'a>) -> Node<'a> {
    let mut node = node.clone();
    while !matches!(node.as_rule(), Rule::call | Rule::conditional) {
        let parts: Vec<Node> =
            node.clone().into_inner().filter(|part| !matches!(part.as_rule(), Rule::open | Rule::close)).collect();
        let [only] = &parts[..] else { break };
        node = only.clone();
    }
    node
}

pub fn without_comments(text: &str) -> String {
    let pieces = Grammar::parse(Rule::pieces, text).into_iter().flatten().flat_map(Pair::into_inner);
    pieces.map(|piece| if piece.as_rule() == Rule::kept { piece.as_str() } else { " " }).collect()
}

fn check_nesting(text: &str) -> Outcome<()> {
    let mut depth: usize = 0;
    for token in Grammar::parse(Rule::nesting, text).into_iter().flatten() {
        match token.as_rule() {
            Rule::open | Rule::if_word => depth += 1,
            Rule::close | Rule::else_word => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > limits::DEFINITION_NESTING {
            let message = format!("brackets and `if`s nest at most {} deep", limits::DEFINITION_NESTING);
            return Err(Diagnostic::at(span(&token), message));
        }
    }
    Ok(())
}

/// What to say when one of these rules was expected. The first that applies is the most telling.
const EXPECTED: &[(Rule, &str)] = &[
    (Rule::domain_name, "the domain's name, as in `domain signs`"),
    (Rule::means, "`means` and a condition on `n`, as in `value POS means n > 0`"),
    (Rule::text, "a text in quotes, as in `shown \"+\"`"),
    (Rule::then, "`then`"),
    (Rule::else_word, "`else`: every `if` needs one"),
    (Rule::close, "`)`"),
    (Rule::defines, "`=` and a value"),
    (Rule::EOI, "a line such as `value POS means n > 0` or `add(POS, POS) = POS`"),
    (Rule::domain_word, "`domain` and a name, to begin the definition"),
    (Rule::open, "`(` and the rule's operands, as in `add(POS, POS) = POS`; a new value begins with `value`"),
    (Rule::name, "a name"),
];

fn explain(error: &Error<Rule>, text: &str) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let wanted = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => positives.as_slice(),
        ErrorVariant::CustomError { .. } => &[],
    };
    let expected = match EXPECTED.iter().find(|(rule, _)| wanted.contains(rule)) {
        _ if wanted.contains(&Rule::number) => "a number, a name or a value",
        Some((_, expected)) => expected,
        None => "a number, a name or a value",
    };
    // What is missing at the end of a line is reported there, and not on the next.
    let before = text[..at].trim_end();
    let ends_line = at == text.len() || text[before.len()..at].contains('\n');
    if ends_line && !wanted.contains(&Rule::EOI) && !wanted.contains(&Rule::domain_word) {
        let last = before.char_indices().next_back().map_or(0, |(start, _)| start);
        return Diagnostic::at(Span::new(last, before.len()), format!("expected {expected}"));
    }
    let found = text[at..].split(char::is_whitespace).next().unwrap_or_default();
    Diagnostic::at(Span::new(at, at + found.len()), format!("expected {expected}"))
}
