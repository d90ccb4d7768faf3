//! A domain as its author wrote it: its values and its rules.

use itertools::Itertools;

use super::evaluate::{Fault, Scope};
use super::grammar::{self, Node, Rule as Grammar, children, expressions, span};
use super::syntax::{Clause, Form, Pattern, ValueTerm};
use super::terms::{Names, mistake};
use super::value::Value;
use crate::domain::Meter;
use crate::domain::laws::Rule;
use crate::limits;
use crate::math::{IntegerSet, Rational};
use crate::source::{Diagnostic, Outcome, Span, suggestion};

pub struct Definition {
    pub name: String,
    pub span: Span,
    pub forms: Vec<Form>,
    pub clauses: Vec<Clause>,
    pub bottom: Value,
    pub top: Value,
    /// The values without parameters, but for ⊥ and ⊤.
    pub named: Vec<Value>,
    /// The numbers in its text, without their signs.
    pub constants: Vec<Rational>,
}

impl Definition {
    /// The domains of a text, which has `\n` as its only line ending.
    pub fn read(text: &str) -> Outcome<Vec<Definition>> {
        let mut definitions: Vec<Definition> = Vec::new();
        for node in grammar::parse(text)? {
            let definition = Definition::of(&node)?;
            if definitions.len() == limits::FACTORS {
                return mistake(&node, format!("a definition has at most {} domains", limits::FACTORS));
            }
            if definitions.iter().any(|other| other.name == definition.name) {
                return mistake(&node, format!("two domains are called `{}`: rename one", definition.name));
            }
            definitions.push(definition);
        }
        Ok(definitions)
    }

    fn of(node: &Node) -> Outcome<Definition> {
        for line in node.clone().into_inner() {
            check_size(&line)?;
        }
        let mut forms = Vec::new();
        for line in children(node, Grammar::value) {
            forms.push(read_form(&line, &forms)?);
        }
        let mut clauses = Vec::new();
        for line in children(node, Grammar::clause) {
            if clauses.len() == limits::DOMAIN_RULES {
                return mistake(&line, format!("a domain has at most {} rules", limits::DOMAIN_RULES));
            }
            clauses.push(read_clause(&line, &forms)?);
        }
        let numbers = node.clone().into_inner().flatten().filter(|part| part.as_rule() == Grammar::number);
        let mut definition = Definition {
            name: children(node, Grammar::domain_name).map(|name| name.as_str()).collect(),
            span: span(node),
            forms,
            clauses,
            bottom: Value::new(None, Vec::new(), IntegerSet::default()),
            top: Value::new(None, Vec::new(), IntegerSet::all()),
            named: Vec::new(),
            constants: numbers.filter_map(|number| Rational::parse(number.as_str())).sorted().dedup().collect(),
        };
        definition.find_named_values()?;
        for (count, line) in children(node, Grammar::top).enumerate() {
            if count > 0 {
                return mistake(&line, "`top` is described twice: remove one line");
            }
            definition.top = definition.read_top(&line)?;
        }
        Ok(definition)
    }

    fn find_named_values(&mut self) -> Outcome<()> {
        let scope = Scope { parameters: &[], meter: &Meter::default() };
        let mut values: Vec<Value> = Vec::new();
        for (index, form) in self.forms.iter().enumerate().filter(|(_, form)| form.parameters.is_empty()) {
            let refuse = |message: String| Diagnostic::at(form.span, message);
            let meaning = scope.solutions(&form.meaning, true);
            let meaning = meaning.map_err(|fault| refuse(format!("`{}` has no meaning: {fault}", form.name)))?;
            let value = Value::new(Some(index), Vec::new(), meaning);
            for other in &values {
                let other_form = &self.forms[other.form().unwrap_or_default()];
                let pair = format!("`{}` and `{}`", other_form.name, form.name);
                if *other == value {
                    return Err(refuse(format!("{pair} mean the same: remove one")));
                }
                if other_form.shown.as_ref().unwrap_or(&other_form.name) == form.shown.as_ref().unwrap_or(&form.name) {
                    return Err(refuse(format!("{pair} are shown alike: change one")));
                }
            }
            values.push(value);
        }
        for value in values {
            if value == self.top {
                self.top = value;
            } else if value.is_bottom() {
                self.bottom = value;
            } else {
                self.named.push(value);
            }
        }
        Ok(())
    }

    fn read_top(&self, line: &Node) -> Outcome<Value> {
        let names = Names { forms: &self.forms, parameters: Vec::new(), in_meaning: false };
        let term = names.value(expressions(line).first().unwrap_or(line))?;
        match self.as_written(&term, Scope { parameters: &[], meter: &Meter::default() }) {
            Ok(value) if value == self.top => Ok(value),
            Ok(value) => mistake(line, format!("`top` must hold every integer, but this is {}", value.meaning())),
            Err(fault) => mistake(line, format!("`top` has no meaning: {fault}")),
        }
    }

    pub fn is_finite(&self) -> bool {
        self.forms.iter().all(|form| form.parameters.is_empty())
    }

    pub fn clauses_of(&self, rule: Rule) -> impl Iterator<Item = &Clause> {
        self.clauses.iter().filter(move |clause| clause.rule == rule)
    }

    pub fn writes(&self, rule: Rule) -> bool {
        self.clauses_of(rule).next().is_some()
    }

    /// A value that means nothing is ⊥, and one that means everything is ⊤.
    pub fn value(&self, term: &ValueTerm, scope: Scope) -> Result<Value, Fault> {
        let value = self.as_written(term, scope)?;
        if value.is_bottom() {
            return Ok(self.bottom.clone());
        }
        Ok(if self.top.meaning().is_within(value.meaning()) { self.top.clone() } else { value })
    }

    fn as_written(&self, term: &ValueTerm, scope: Scope) -> Result<Value, Fault> {
        match term {
            ValueTerm::Bottom => Ok(self.bottom.clone()),
            ValueTerm::Top => Ok(self.top.clone()),
            ValueTerm::If(conditional) => self.as_written(scope.branch(conditional)?, scope),
            ValueTerm::Form(form, arguments) => {
                if let Some(named) = self.named.iter().find(|value| value.form() == Some(*form)) {
                    return Ok(named.clone());
                }
                let arguments: Vec<_> = arguments.iter().map(|argument| scope.number(argument)).try_collect()?;
                let meaning = Scope { parameters: &arguments, ..scope }.solutions(&self.forms[*form].meaning, true)?;
                Ok(Value::new(Some(*form), arguments, meaning))
            }
        }
    }
}

/// This also bounds the depth of a line's terms.
fn check_size(line: &Node) -> Outcome<()> {
    let operands = line.clone().into_inner().flatten().filter(|part| part.as_rule() == Grammar::signed);
    if operands.count() > limits::RULE_OPERANDS {
        return mistake(line, format!("a rule or a meaning has at most {} operands", limits::RULE_OPERANDS));
    }
    Ok(())
}

fn read_form(line: &Node, earlier: &[Form]) -> Outcome<Form> {
    if earlier.len() == limits::DOMAIN_VALUES {
        return mistake(line, format!("a domain has at most {} `value` lines", limits::DOMAIN_VALUES));
    }
    let mut names = Names { forms: earlier, parameters: Vec::new(), in_meaning: true };
    let name = children(line, Grammar::name).next().unwrap_or_else(|| line.clone());
    names.check_new(&name)?;
    for parameter in children(line, Grammar::parameters).flat_map(|list| children(&list, Grammar::name)) {
        if names.parameters.len() == limits::VALUE_PARAMETERS {
            return mistake(&parameter, format!("a value has at most {} parameters", limits::VALUE_PARAMETERS));
        }
        names.check_new(&parameter)?;
        names.parameters.push(parameter.as_str().to_owned());
    }
    let meaning = names.condition(expressions(line).first().unwrap_or(line))?;
    let shown = children(line, Grammar::text).next().map(|text| read_shown(&text)).transpose()?;
    let form = Form { name: name.as_str().to_owned(), parameters: names.parameters, meaning, shown, span: span(line) };
    if let (Some(parameter), Some(text)) = (form.unshown_parameter(), children(line, Grammar::text).next()) {
        let advice = format!("write `{parameter}` in it as a word of its own, or different values would look alike");
        return mistake(&text, format!("this text does not show `{parameter}`: {advice}"));
    }
    Ok(form)
}

fn read_shown(text: &Node) -> Outcome<String> {
    let shown = text.as_str().trim_matches(['"', '“', '”']).trim();
    if !(1..=limits::SHOWN_CHARACTERS).contains(&shown.chars().count()) {
        return mistake(text, format!("a value is shown as 1 to {} characters", limits::SHOWN_CHARACTERS));
    }
    if shown.contains(['∨', '∧']) || shown.contains(char::is_control) {
        return mistake(text, "a value is shown on one line, without `∧` and `∨`, which join the facts of a state");
    }
    Ok(shown.to_owned())
}

fn read_clause(line: &Node, forms: &[Form]) -> Outcome<Clause> {
    let name = children(line, Grammar::name).next().unwrap_or_else(|| line.clone());
    let word = name.as_str();
    let Some(rule) = Rule::named(word) else {
        let hint = match (word, suggestion(word, Rule::all().map(Rule::name))) {
            ("gt" | "ge", _) => ": `>` and `>=` use `lt` and `le`, with the operands swapped".to_owned(),
            (_, hint) if hint.is_empty() => format!("; the rules are {}", Rule::all().map(Rule::name).join(", ")),
            (_, hint) => hint,
        };
        return mistake(&name, format!("there is no rule `{word}`{hint}"));
    };
    let Some((left, right)) = children(line, Grammar::list).collect_tuple() else {
        return mistake(line, "expected `=`");
    };
    if expressions(&left).len() != rule.operands() {
        let count = if rule.operands() == 1 { "one operand" } else { "two operands" };
        return mistake(&left, format!("`{word}` takes {count}"));
    }
    let mut names = Names { forms, parameters: Vec::new(), in_meaning: false };
    let mut patterns = Vec::new();
    for operand in expressions(&left) {
        patterns.push(if rule == Rule::Alpha {
            Pattern::Number(names.slot(&operand)?)
        } else {
            names.pattern(&operand)?
        });
    }
    let mut results: Vec<ValueTerm> = expressions(&right).iter().map(|result| names.value(result)).try_collect()?;
    if rule.results() == 2 && matches!(results[..], [ValueTerm::Bottom]) {
        results.push(ValueTerm::Bottom);
    }
    if results.len() != rule.results() {
        let wanted =
            if rule.results() == 1 { "one value" } else { "two values, with a comma: what is left of each operand" };
        return mistake(&right, format!("`{word}` gives {wanted}"));
    }
    let guard = expressions(line).first().map(|guard| names.condition(guard)).transpose()?;
    Ok(Clause { rule, patterns, results, guard, span: span(line) })
}
