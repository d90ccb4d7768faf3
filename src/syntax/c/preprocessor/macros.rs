//! Macros and their expansion, as in section 6.10.3 of the C standard.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::token::{Token, text_at};
use crate::limits;
use crate::source::{Diagnostic, Outcome, Source, Span};
use crate::syntax::refusals::too_deep;

const REST: &str = "__VA_ARGS__";

struct Macro<'a> {
    /// None if it takes no parentheses.
    parameters: Option<Vec<String>>,
    body: Vec<Token<'a>>,
}

pub struct Macros<'a> {
    source: &'a Source,
    defined: BTreeMap<String, Rc<Macro<'a>>>,
    /// The macros whose expansion is being read.
    active: BTreeSet<String>,
    /// The bytes of all expansions and arguments so far.
    size: usize,
    /// How many arguments are being expanded, one inside the other.
    depth: usize,
}

/// What is still to be read, the next last.
enum Pending<'a> {
    Token(Token<'a>),
    EndOf(String),
}

impl<'a> Macros<'a> {
    pub fn new(source: &'a Source) -> Macros<'a> {
        Macros { source, defined: BTreeMap::new(), active: BTreeSet::new(), size: 0, depth: 0 }
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains_key(name)
    }

    pub fn undefine(&mut self, name: &str) {
        self.defined.remove(name);
    }

    /// From the tokens after `#define`, which stands at `span`.
    pub fn define(&mut self, tokens: &[Token<'a>], span: Span) -> Outcome<()> {
        let [name, rest @ ..] = tokens else { return Err(Diagnostic::at(span, "expected the name of a macro")) };
        if !name.is_name() {
            return Err(Diagnostic::at(name.span, "expected the name of a macro"));
        }
        let mut body = rest;
        let mut parameters = None;
        if rest.first().is_some_and(|open| open.text == "(" && open.gap.is_empty()) {
            let close = rest.iter().position(|token| token.text == ")");
            let close =
                close.ok_or_else(|| Diagnostic::at(rest[0].span, "these parameters are never closed: add `)`"))?;
            let mut names = Vec::new();
            for parameter in rest[1..close].split(|token| token.text == ",").filter(|_| close > 1) {
                names.push(match parameter {
                    [only] if only.is_name() => only.text.to_string(),
                    [only] if only.text == "..." => REST.to_owned(),
                    _ => {
                        return Err(Diagnostic::at(
                            name.span,
                            "a macro's parameters are names, with commas between them",
                        ));
                    }
                });
            }
            parameters = Some(names);
            body = &rest[close + 1..];
        }
        self.defined.insert(name.text.to_string(), Rc::new(Macro { parameters, body: body.to_vec() }));
        Ok(())
    }

    pub fn expand(&mut self, tokens: Vec<Token<'a>>) -> Outcome<Vec<Token<'a>>> {
        let mut pending: Vec<Pending> = tokens.into_iter().rev().map(Pending::Token).collect();
        let mut expanded = Vec::new();
        while let Some(mut token) = self.next(&mut pending) {
            if token.text == "__LINE__" {
                token.text = self.source.line_of(token.span.start).to_string().into();
            }
            let Some(definition) = self.defined.get(&*token.text).filter(|_| !token.is_final).cloned() else {
                expanded.push(token);
                continue;
            };
            let mut span = token.span;
            let mut arguments = Vec::new();
            if let Some(parameters) = &definition.parameters {
                let next = self.next(&mut pending);
                if next.as_ref().is_none_or(|next| next.text != "(") {
                    pending.extend(next.map(Pending::Token));
                    expanded.push(token);
                    continue;
                }
                arguments = self.arguments(&token, parameters, &mut pending, &mut span)?;
            }
            let mut replacement = self.substitute(&definition, &arguments, span)?;
            if let Some(first) = replacement.first_mut().filter(|_| !token.gap.is_empty()) {
                first.gap = token.gap;
            }
            self.active.insert(token.text.to_string());
            pending.push(Pending::EndOf(token.text.into_owned()));
            pending.extend(replacement.into_iter().rev().map(Pending::Token));
        }
        Ok(expanded)
    }

    fn next(&mut self, pending: &mut Vec<Pending<'a>>) -> Option<Token<'a>> {
        loop {
            match pending.pop()? {
                Pending::EndOf(name) => drop(self.active.remove(&name)),
                Pending::Token(mut token) => {
                    token.is_final |= self.active.contains(&*token.text);
                    return Some(token);
                }
            }
        }
    }

    fn grow(&mut self, token: &Token<'a>, span: Span) -> Outcome<()> {
        self.size += token.text.len();
        if self.size > limits::SOURCE_BYTES {
            return Err(Diagnostic::at(span, "with this macro expanded, the program passes the limit on source size"));
        }
        Ok(())
    }

    /// Reads from after the `(` to its `)`, which `span` then takes in.
    fn arguments(
        &mut self,
        name: &Token<'a>,
        parameters: &[String],
        pending: &mut Vec<Pending<'a>>,
        span: &mut Span,
    ) -> Outcome<Vec<Vec<Token<'a>>>> {
        let takes_rest = parameters.last().is_some_and(|last| last == REST);
        let mut arguments = Vec::new();
        let mut argument = Vec::new();
        let mut depth = 0;
        loop {
            let unclosed =
                || Diagnostic::at(name.span, format!("the arguments of `{}` are never closed: add `)`", name.text));
            let token = self.next(pending).ok_or_else(unclosed)?;
            self.grow(&token, name.span)?;
            *span = span.to(token.span);
            match &*token.text {
                ")" if depth == 0 => break,
                "," if depth == 0 && !(takes_rest && arguments.len() + 1 == parameters.len()) => {
                    arguments.push(std::mem::take(&mut argument));
                    continue;
                }
                "(" => depth += 1,
                ")" => depth -= 1,
                _ => {}
            }
            argument.push(token);
        }
        if !(parameters.is_empty() && arguments.is_empty() && argument.is_empty()) {
            arguments.push(argument);
        }
        if takes_rest && arguments.len() + 1 == parameters.len() {
            arguments.push(Vec::new());
        }
        if arguments.len() != parameters.len() {
            let (expected, found) = (parameters.len(), arguments.len());
            let plural = if expected == 1 { "" } else { "s" };
            return Err(Diagnostic::at(
                *span,
                format!("`{}` takes {expected} argument{plural}, not {found}", name.text),
            ));
        }
        Ok(arguments)
    }

    fn expand_argument(&mut self, argument: &[Token<'a>], span: Span) -> Outcome<Vec<Token<'a>>> {
        if self.depth >= limits::BRACKETS {
            return Err(too_deep(span, "macros", limits::BRACKETS));
        }
        for token in argument {
            self.grow(token, span)?;
        }
        self.depth += 1;
        let expanded = self.expand(argument.to_vec());
        self.depth -= 1;
        expanded
    }

    /// The body, with the arguments in place of the parameters. All of it stands at `span`.
    fn substitute(
        &mut self,
        definition: &Macro<'a>,
        arguments: &[Vec<Token<'a>>],
        span: Span,
    ) -> Outcome<Vec<Token<'a>>> {
        let body = &definition.body;
        let parameters: BTreeMap<&str, usize> =
            definition.parameters.iter().flatten().map(String::as_str).zip(0..).collect();
        let mut result: Vec<Token<'a>> = Vec::new();
        // Whether the operand on the left of a `##` gave a token.
        let mut can_paste = false;
        for (index, token) in body.iter().enumerate() {
            self.grow(token, span)?;
            let before = if index > 0 { text_at(body, index - 1) } else { "" };
            let after = text_at(body, index + 1);
            if token.text == "##" || (token.text == "#" && parameters.contains_key(after)) {
                continue;
            }
            let mut tokens = match parameters.get(&*token.text) {
                // No string is ever read, so its text does not matter.
                Some(_) if before == "#" => vec![Token::new("\"\"", span)],
                Some(&at) if before == "##" || after == "##" => arguments[at].clone(),
                Some(&at) => self.expand_argument(&arguments[at], span)?,
                None => vec![token.clone()],
            };
            let is_pasted = before == "##" && can_paste;
            can_paste = is_pasted || !tokens.is_empty();
            if is_pasted && result.last().is_some_and(|last| last.text == ",") {
                // gcc's `, ## __VA_ARGS__` drops the comma before an empty list.
                result.truncate(result.len() - usize::from(tokens.is_empty()));
            } else if is_pasted
                && !tokens.is_empty()
                && let Some(left) = result.pop()
            {
                tokens[0] = Token::new(format!("{}{}", left.text, tokens[0].text), span);
            }
            for token in tokens {
                self.grow(&token, span)?;
                result.push(Token { span, gap: " ", ..token });
            }
        }
        Ok(result)
    }
}
