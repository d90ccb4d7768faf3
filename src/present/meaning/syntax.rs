//! Text to a tree, by `pest/state.pest`.

use itertools::Itertools;
use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pair;

use crate::limits;
use crate::math::Comparison;
use crate::present::wording::abridged;
use crate::source::plain_form;

#[derive(pest_derive::Parser)]
#[grammar = "../pest/state.pest"]
struct Grammar;

/// Or else a sentence on why the text cannot be read.
pub type Reading<T> = Result<T, String>;

/// A rung of the ladder that has no operator is left out: `x` is a name, not a list of one sum of one name.
pub struct Node<'a> {
    pub rule: Rule,
    pub text: &'a str,
    /// Whether a space stands before it.
    pub is_spaced: bool,
    pub children: Vec<Node<'a>>,
}

/// With plain characters for those of a word processor, on one line.
pub fn plain(text: &str) -> String {
    let characters: String = text.chars().map(|c| plain_form(c).map_or_else(|| c.to_string(), str::to_owned)).collect();
    characters.split_whitespace().join(" ")
}

/// Between backquotes, and cut if it is long.
pub fn quoted(text: &str) -> String {
    format!("`{}`", abridged(text, 60).replace('`', "'"))
}

/// The text must be [`plain`].
pub fn parse(text: &str) -> Reading<Node<'_>> {
    let mut pairs = pairs(Rule::state, text)?;
    Ok(Node::new(pairs.remove(0), text))
}

/// The members of a set, with or without its braces.
pub fn parse_set(text: &str) -> Reading<Vec<&str>> {
    let items = pairs(Rule::set, text)?.into_iter().filter(|pair| pair.as_rule() == Rule::item);
    Ok(items.map(|item| item.as_str().trim()).collect())
}

fn pairs(rule: Rule, text: &str) -> Reading<Vec<Pair<'_, Rule>>> {
    check_nesting(text)?;
    Grammar::parse(rule, text).map(Iterator::collect).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        match text[at..].trim() {
            "" => format!("{} is unfinished: a bracket or an operand is missing.", quoted(text)),
            rest => format!("Nabla cannot read {}.", quoted(rest)),
        }
    })
}

fn check_nesting(text: &str) -> Reading<()> {
    let mut depth = 0;
    // A quantifier goes one deeper until the bracket around it closes.
    let mut depths_outside = Vec::new();
    for token in Grammar::parse(Rule::nesting, text).into_iter().flat_map(|pairs| pairs.flatten()) {
        match token.as_rule() {
            Rule::deeper => {
                depths_outside.push(depth);
                depth += 1;
            }
            Rule::quantifier => depth += 1,
            Rule::shallower => depth = depths_outside.pop().unwrap_or(depth),
            _ => {}
        }
        if depth > limits::GUESS_NESTING {
            return Err(format!("Brackets may be nested {} deep at most.", limits::GUESS_NESTING));
        }
    }
    Ok(())
}

impl<'a> Node<'a> {
    fn new(pair: Pair<'a, Rule>, whole: &'a str) -> Node<'a> {
        use Rule::*;
        let rule = pair.as_rule();
        let text = pair.as_str().trim();
        let is_spaced = whole[..pair.as_span().start()].ends_with(' ');
        let is_content = |child: &Pair<Rule>| {
            let is_noise = matches!(child.as_rule(), implies_word | or_word | and_word | mod_word | quantifier | EOI);
            !is_noise
        };
        let mut children = pair.into_inner().filter(is_content).map(|child| Node::new(child, whole)).collect_vec();
        let is_bracket = matches!(rule, group | braces | factors);
        if is_bracket && children.first().is_some_and(|only| only.rule == list) {
            children = children.remove(0).children;
        }
        if children.len() == 1 && !is_bracket && rule != modulus {
            return children.remove(0);
        }
        Node { rule, text, is_spaced, children }
    }

    pub fn quoted(&self) -> String {
        quoted(self.text)
    }

    pub fn comparison(&self) -> Option<Comparison> {
        Some(match self.rule {
            Rule::equals => Comparison::Eq,
            Rule::differs => Comparison::Ne,
            Rule::less => Comparison::Lt,
            Rule::at_most => Comparison::Le,
            Rule::greater => Comparison::Gt,
            Rule::at_least | Rule::arrow => Comparison::Ge,
            _ => return None,
        })
    }

    /// Without the parentheses around it.
    pub fn bare(&self) -> &Node<'a> {
        match &self.children[..] {
            [inner] if self.rule == Rule::group && self.text.starts_with('(') => inner.bare(),
            _ => self,
        }
    }

    /// Whether it or any node below it passes the test.
    pub fn has(&self, test: &impl Fn(&Node) -> bool) -> bool {
        test(self) || self.children.iter().any(|child| child.has(test))
    }
}
