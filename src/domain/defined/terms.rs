//! Reads an expression as what its place calls for: a number, a condition, a value or a pattern.

use itertools::Itertools;

use super::grammar::{Node, Rule, children, expressions, innermost, span};
use super::syntax::{Condition, Conditional, Form, Function, Pattern, Slot, Term, ValueTerm};
use crate::limits;
use crate::math::{Bound, Comparison, Operator, Quotient, Rational};
use crate::source::{Diagnostic, Outcome, suggestion};

pub const FUNCTIONS: [(&str, Function); 4] =
    [("min", Function::Min), ("max", Function::Max), ("abs", Function::Abs), ("gcd", Function::Gcd)];

const MEANING: &str = "a meaning compares `n`, or a remainder such as `(n - 1) % 3`, with numbers and parameters";

/// The names that one line of a definition can use.
pub struct Names<'a> {
    pub forms: &'a [Form],
    pub parameters: Vec<String>,
    /// Whether `n` is the integer that a meaning speaks of.
    pub in_meaning: bool,
}

pub fn mistake<T>(node: &Node, message: impl Into<String>) -> Outcome<T> {
    Err(Diagnostic::at(span(node), message))
}

/// The name and the arguments, if the node is `name` or `name(…)`.
fn as_call<'a>(node: &Node<'a>) -> Option<(Node<'a>, Vec<Node<'a>>)> {
    let name = children(node, Rule::name).next().filter(|_| node.as_rule() == Rule::call)?;
    Some((name, children(node, Rule::list).flat_map(|list| expressions(&list)).collect()))
}

fn operator(node: &Node) -> Operator {
    match node.as_rule() {
        Rule::plus => Operator::Add,
        Rule::minus => Operator::Sub,
        Rule::times => Operator::Mul,
        Rule::divide => Operator::Div(Quotient::Truncate),
        _ => Operator::Rem(Quotient::Truncate),
    }
}

impl Names<'_> {
    pub fn term(&self, node: &Node) -> Outcome<Term> {
        let node = &innermost(node);
        let parts = node.clone().into_inner().collect_vec();
        match node.as_rule() {
            Rule::infinity => Ok(Term::Number(Bound::PosInf)),
            Rule::number => match Rational::parse(node.as_str()) {
                Some(number) => Ok(Term::Number(number.into())),
                None => mistake(node, format!("a number has at most {} digits", limits::LITERAL_DIGITS)),
            },
            Rule::signed => {
                let operand =
                    parts.iter().find(|part| !matches!(part.as_rule(), Rule::plus | Rule::minus | Rule::open));
                let is_negated = children(node, Rule::minus).count() % 2 == 1;
                match self.term(operand.unwrap_or(node))? {
                    term if !is_negated => Ok(term),
                    Term::Number(number) => Ok(Term::Number(-number)),
                    term if term.is_remainder() => mistake(node, MEANING),
                    term => Ok(Term::Negate(term.into())),
                }
            }
            Rule::sum | Rule::product => {
                let mut left = self.term(&parts[0])?;
                for (sign, operand) in parts[1..].iter().tuples() {
                    let (operator, right) = (operator(sign), self.term(operand)?);
                    let is_linear = match operator {
                        Operator::Add | Operator::Sub => true,
                        Operator::Mul => !left.has_member() || !right.has_member(),
                        Operator::Div(_) => !left.has_member() && !right.has_member(),
                        Operator::Rem(_) => !right.has_member(),
                    };
                    if !is_linear || left.is_remainder() || right.is_remainder() {
                        return mistake(node, MEANING);
                    }
                    left = Term::Binary(operator, left.into(), right.into());
                }
                Ok(left)
            }
            Rule::conditional => Ok(Term::If(self.conditional(node, Names::constant)?)),
            _ => match as_call(node) {
                Some((name, arguments)) => self.named_term(&name, &arguments),
                None => mistake(node, "this is a condition, where a number is needed"),
            },
        }
    }

    /// A term that does not depend on `n`.
    fn constant(&self, node: &Node) -> Outcome<Term> {
        let term = self.term(node)?;
        if term.has_member() { mistake(node, MEANING) } else { Ok(term) }
    }

    fn named_term(&self, name: &Node, arguments: &[Node]) -> Outcome<Term> {
        let word = name.as_str();
        if let Some(&(_, function)) = FUNCTIONS.iter().find(|function| function.0 == word) {
            return match (function, arguments.len()) {
                (Function::Abs, 0 | 2..) => mistake(name, "`abs` takes one number"),
                (Function::Min | Function::Max | Function::Gcd, 0 | 1) => {
                    mistake(name, format!("`{word}` takes two numbers or more"))
                }
                _ => Ok(Term::Call(function, arguments.iter().map(|argument| self.constant(argument)).try_collect()?)),
            };
        }
        if self.forms.iter().any(|form| form.name == word) || matches!(word, "top" | "bot") {
            return mistake(name, format!("`{word}` is a value, where a number is needed"));
        }
        if !arguments.is_empty() {
            return mistake(name, format!("there is no function `{word}`: there are `min`, `max`, `abs` and `gcd`"));
        }
        match self.parameters.iter().position(|parameter| parameter == word) {
            Some(index) => Ok(Term::Parameter(index)),
            None if word == "n" && self.in_meaning => Ok(Term::Member),
            None if matches!(word, "inf" | "infinity") => mistake(name, "write infinity as `+oo` or `-oo`"),
            None if self.in_meaning => {
                mistake(name, format!("`{word}` is no parameter of this value; the integer is called `n`"))
            }
            None => mistake(name, format!("`{word}` is not named on the left of this rule")),
        }
    }

    pub fn condition(&self, node: &Node) -> Outcome<Condition> {
        let node = &innermost(node);
        let all = |rule| children(node, rule).map(|part| self.condition(&part)).collect::<Outcome<Vec<_>>>();
        match (node.as_rule(), as_call(node)) {
            (Rule::disjunction, _) => Ok(Condition::Or(all(Rule::conjunction)?)),
            (Rule::conjunction, _) => Ok(Condition::And(all(Rule::negation)?)),
            (Rule::negation, _) => {
                let operand = Condition::And(all(Rule::chain)?);
                let is_negated = children(node, Rule::not).count() % 2 == 1;
                Ok(if is_negated { Condition::Not(operand.into()) } else { operand })
            }
            (Rule::chain, _) => {
                let terms: Vec<Term> = children(node, Rule::sum).map(|side| self.term(&side)).try_collect()?;
                let is_mixed =
                    |(a, b): (&Term, &Term)| a.is_remainder() && b.has_member() || b.is_remainder() && a.has_member();
                if terms.iter().tuple_windows().any(is_mixed) {
                    return mistake(node, MEANING);
                }
                let comparisons = children(node, Rule::comparison).filter_map(|sign| Comparison::parse(sign.as_str()));
                Ok(Condition::Chain(terms, comparisons.collect()))
            }
            (Rule::conditional, _) => Ok(Condition::If(self.conditional(node, Names::condition)?)),
            (_, Some((name, arguments))) if arguments.is_empty() && matches!(name.as_str(), "true" | "false") => {
                Ok(Condition::Constant(name.as_str() == "true"))
            }
            _ if self.in_meaning => mistake(node, "expected a condition, such as `n > 0`"),
            _ => mistake(node, "expected a condition, such as `a <= b`"),
        }
    }

    fn conditional<T>(&self, node: &Node, read: fn(&Self, &Node) -> Outcome<T>) -> Outcome<Box<Conditional<T>>> {
        let parts = expressions(node);
        let mut cases = Vec::new();
        for (test, branch) in parts.iter().tuples() {
            let mut names = test.clone().into_inner().flatten().filter(|part| part.as_rule() == Rule::name);
            if self.in_meaning && names.any(|name| name.as_str() == "n") {
                return mistake(test, "an `if` tests only parameters: join conditions on `n` with `and` and `or`");
            }
            cases.push((self.condition(test)?, read(self, branch)?));
        }
        Ok(Box::new(Conditional { cases, otherwise: read(self, parts.last().unwrap_or(node))? }))
    }

    pub fn value(&self, node: &Node) -> Outcome<ValueTerm> {
        let node = &innermost(node);
        if node.as_rule() == Rule::conditional {
            return Ok(ValueTerm::If(self.conditional(node, Names::value)?));
        }
        let Some((name, arguments)) = as_call(node) else { return mistake(node, self.expected_value()) };
        match name.as_str() {
            "top" | "⊤" if arguments.is_empty() => Ok(ValueTerm::Top),
            "bot" | "⊥" if arguments.is_empty() => Ok(ValueTerm::Bottom),
            _ => {
                let form = self.form(&name, arguments.len())?;
                Ok(ValueTerm::Form(form, arguments.iter().map(|argument| self.term(argument)).try_collect()?))
            }
        }
    }

    fn expected_value(&self) -> String {
        let written = |form: &Form| match form.parameters.as_slice() {
            [] => format!("`{}`, ", form.name),
            parameters => format!("`{}({})`, ", form.name, parameters.join(", ")),
        };
        format!("expected a value: {}`top` or `bot`", self.forms.iter().map(written).join(""))
    }

    fn form(&self, name: &Node, arguments: usize) -> Outcome<usize> {
        let word = name.as_str();
        let Some(index) = self.forms.iter().position(|form| form.name == word) else {
            let known = self.forms.iter().map(|form| form.name.as_str()).chain(["top", "bot"]);
            return match suggestion(word, known) {
                hint if hint.is_empty() => {
                    mistake(name, format!("there is no value `{word}`; {}", self.expected_value()))
                }
                hint => mistake(name, format!("there is no value `{word}`{hint}")),
            };
        };
        match self.forms[index].parameters.as_slice() {
            parameters if parameters.len() == arguments => Ok(index),
            [] => mistake(name, format!("`{word}` has no parameters")),
            parameters => mistake(name, format!("write `{word}({})`, with each parameter", parameters.join(", "))),
        }
    }

    /// Binds the names in it.
    pub fn pattern(&mut self, node: &Node) -> Outcome<Pattern> {
        let node = &innermost(node);
        let Some((name, arguments)) = as_call(node) else { return mistake(node, self.expected_value()) };
        match name.as_str() {
            "_" if arguments.is_empty() => Ok(Pattern::Any),
            "top" | "⊤" if arguments.is_empty() => Ok(Pattern::Top),
            "bot" | "⊥" => mistake(node, "no rule ever sees `bot`: Nabla deals with it, so remove this rule"),
            _ => {
                let form = self.form(&name, arguments.len())?;
                Ok(Pattern::Form(form, arguments.iter().map(|argument| self.slot(argument)).try_collect()?))
            }
        }
    }

    /// Binds its name, if it is a new one.
    pub fn slot(&mut self, node: &Node) -> Outcome<Slot> {
        let node = &innermost(node);
        let Some((name, _)) = as_call(node).filter(|(_, arguments)| arguments.is_empty()) else {
            return match self.term(node) {
                Ok(Term::Number(number)) => Ok(Slot::Number(number)),
                _ => mistake(node, "a pattern has a name, a number or `_` here; put a test after `when`"),
            };
        };
        let word = name.as_str();
        if word == "_" {
            return Ok(Slot::Any);
        }
        if let Some(index) = self.parameters.iter().position(|parameter| parameter == word) {
            return Ok(Slot::Same(index));
        }
        self.check_new(&name)?;
        self.parameters.push(word.to_owned());
        Ok(Slot::Bind)
    }

    /// Refuses a name that already has a meaning.
    pub fn check_new(&self, name: &Node) -> Outcome<()> {
        let word = name.as_str();
        let is_taken = ["top", "bot", "⊤", "⊥", "_", "oo", "true", "false"].contains(&word)
            || (self.in_meaning && word == "n")
            || FUNCTIONS.iter().any(|function| function.0 == word)
            || self.forms.iter().any(|form| form.name == word)
            || self.parameters.iter().any(|parameter| parameter == word);
        if is_taken { mistake(name, format!("`{word}` already has a meaning: choose another name")) } else { Ok(()) }
    }
}
