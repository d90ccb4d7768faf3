//! Facts and their connectives: `0 ≤ i < n, x ≡ 1 (mod 2) ∨ y ∈ {1, 2}`.

use itertools::Itertools;

use super::reader::Reader;
use super::syntax::{Node, Reading, Rule, quoted};
use super::values::Subject;
use super::words::spelling;
use crate::logic::{compare, elimination, multiple_of};
use crate::math::{Constraint, Formula, Linear, Rational, Relation, Type, Var};

fn states_a_fact(node: &Node) -> bool {
    node.has(&|node| node.rule == Rule::relation)
}

impl Reader {
    /// A whole state. If one variable is in scope, its value alone will do.
    pub(super) fn state(&mut self, node: &Node) -> Reading<Formula> {
        let as_fact = self.fact(node);
        let Ok(name) = self.names.keys().exactly_one() else { return as_fact };
        if as_fact.is_ok() || states_a_fact(node) || node.text == "{}" || node.has(&|node| node.text == name) {
            return as_fact;
        }
        let subject = Subject { form: self.names[name].clone(), vars: self.names[name].vars().collect() };
        self.member(&[subject], node)
    }

    fn fact(&mut self, node: &Node) -> Reading<Formula> {
        let parts = &node.children[..];
        match node.rule {
            Rule::braces if parts.is_empty() => Err("`{}` may mean no state or no fact: write `bot` or `top`.".into()),
            Rule::list | Rule::group | Rule::braces => {
                if parts.len() > 1 && parts.iter().any(|part| part.rule == Rule::disjunction) {
                    return Err("Put brackets around each `or`, since it may or may not reach past a comma.".into());
                }
                Ok(Formula::All(self.facts(parts)?))
            }
            Rule::conjunction => Ok(Formula::All(self.facts(parts)?)),
            Rule::disjunction => Ok(Formula::Any(self.facts(parts)?)),
            Rule::implication => Ok(Formula::Any(vec![self.negated(&parts[0])?, self.fact(&parts[1])?])),
            // An odd number of `not`s, and the fact.
            Rule::negation if parts.len().is_multiple_of(2) => self.negated(&parts[parts.len() - 1]),
            Rule::negation => self.fact(&parts[parts.len() - 1]),
            Rule::exists => self.exists(node),
            Rule::relation => self.relation(node),
            // `x unassigned`, `x odd`.
            Rule::product if parts[0].rule == Rule::name && self.words.has(&node.text[parts[0].text.len()..]) => {
                let subject = self.subject(&parts[0])?;
                self.word(&subject, &node.text[parts[0].text.len()..])
            }
            _ if self.names.contains_key(node.text) => Err(format!("Say what holds of {}.", node.quoted())),
            _ => match &*spelling(node.text) {
                "⊥" | "_|_" | "∅" | "ø" | "bot" | "bottom" | "empty" | "unreachable" | "false" => {
                    Ok(Formula::FALSE)
                }
                "⊤" | "t" | "top" | "true" => Ok(Formula::TRUE),
                _ if node.rule == Rule::name && !self.words.has(node.text) => Err(self.unknown_name(node.text)),
                _ => Err(format!("{} is not a fact: say which variable it is about.", node.quoted())),
            },
        }
    }

    fn facts(&mut self, nodes: &[Node]) -> Reading<Vec<Formula>> {
        nodes.iter().map(|node| self.fact(node)).collect()
    }

    fn negated(&mut self, node: &Node) -> Reading<Formula> {
        if node.has(&|node| node.rule == Rule::exists) {
            return Err("Nabla cannot judge a negated ∃.".into());
        }
        let fact = self.fact(node)?;
        Ok(self.terms.negation(&fact))
    }

    /// The same text gets the same variables each time, so it is seen to imply itself.
    fn exists(&mut self, node: &Node) -> Reading<Formula> {
        let (bound, body) = node.children.split_at(node.children.len() - 1);
        let outer_names = self.names.clone();
        let mut vars = Vec::new();
        for name in bound {
            // Predicates call their rationals r₁, r₂, ….
            let is_real = name.text.starts_with('r') && !name.text.is_ascii();
            let key = (node.text.replace(' ', ""), name.text.to_owned());
            let ty = if is_real { Type::Real } else { Type::Int };
            let var = *self.bound.entry(key).or_insert_with(|| self.terms.fresh(ty));
            self.names.insert(name.text.to_owned(), Linear::var(var));
            vars.push(var);
        }
        let body = self.fact(&body[0]);
        self.names = outer_names;
        let body = body?;
        Ok(self.as_congruence(&vars, &body).unwrap_or(body))
    }

    /// ∃k. x = 2k + 1 is x ≡ 1 (mod 2).
    fn as_congruence(&self, bound: &[Var], body: &Formula) -> Option<Formula> {
        let (&[var], Formula::Holds(Constraint { form, relation: Relation::Zero })) = (bound, body) else {
            return None;
        };
        let modulus = form.coefficient(var).abs();
        if modulus.is_zero() || self.terms.types()[var.index()] == Type::Real || !self.terms.is_linear(body) {
            return None;
        }
        Some(multiple_of(elimination::substituted(form, var, &Linear::constant(0)), modulus))
    }

    fn relation(&mut self, node: &Node) -> Reading<Formula> {
        match &node.children[..] {
            [left, verb, right, modulus] if modulus.rule == Rule::modulus => {
                self.congruence(left, verb, right, modulus)
            }
            [.., last] if last.rule == Rule::modulus => {
                Err(format!("Nabla cannot read {}: a congruence is written `x = 1 mod 2`.", node.quoted()))
            }
            [left, verb, right] if self.is_membership(verb, right) => {
                let subjects = self.subjects(left)?;
                let fact = self.member(&subjects, right)?;
                Ok(if matches!(verb.rule, Rule::not_in | Rule::differs) { self.terms.negation(&fact) } else { fact })
            }
            chain => self.chain(node, chain),
        }
    }

    /// In `x = [1, 5]` the sign means ∈.
    fn is_membership(&self, verb: &Node, right: &Node) -> bool {
        match verb.rule {
            Rule::member | Rule::not_in => true,
            Rule::equals | Rule::differs => self.is_value(right),
            _ => false,
        }
    }

    fn congruence(&mut self, left: &Node, verb: &Node, right: &Node, modulus: &Node) -> Reading<Formula> {
        self.mentioned.clear();
        let difference = self.number(left)? - self.number(right)?;
        let size = Rational::parse(modulus.children[0].text).filter(Rational::is_positive);
        let size = size.ok_or("A modulus must be positive.")?;
        let may_be_remainder = verb.rule != Rule::congruent && modulus.text.starts_with("mod");
        if may_be_remainder && right.has(&|node| node.rule == Rule::name) {
            let (remainder, congruence) = (format!("{} % {size}", right.text), format!("(mod {size})"));
            return Err(format!(
                "Write {} for a remainder, or {} for a congruence.",
                quoted(&remainder),
                quoted(&congruence)
            ));
        }
        let fact = match verb.rule {
            Rule::congruent | Rule::equals => multiple_of(difference, size),
            Rule::differs => self.terms.negation(&multiple_of(difference, size)),
            _ => return Err(format!("A congruence takes `=`, not {}.", verb.quoted())),
        };
        Ok(self.of_numbers(&self.mentioned, fact))
    }

    /// `a ≤ b < c`: sides with a verb between each two.
    fn chain(&mut self, node: &Node, parts: &[Node]) -> Reading<Formula> {
        let mut links = Vec::new();
        for (left, verb, right) in parts.iter().tuple_windows().step_by(2) {
            let comparison = verb.comparison().ok_or_else(|| match verb.rule {
                Rule::congruent => format!("{} needs a modulus, such as `mod 2`.", node.quoted()),
                _ => format!("{} says two things: put a comma between them.", node.quoted()),
            })?;
            if verb.rule == Rule::arrow {
                if parts.len() > 3 || states_a_fact(node.children[0].bare()) || self.is_value(right) {
                    return Err("`=>` has several meanings: write `>=`, `implies` or `in`.".into());
                }
                self.note("`=>` is read as ≥.".into());
            }
            self.mentioned.clear();
            let fact = match (self.infinity(left), self.infinity(right)) {
                (None, None) => {
                    let is_exact = self.mentions_a_rational(node);
                    compare(&self.term(left, is_exact)?, comparison, &self.term(right, is_exact)?)
                }
                (Some(order), None) => self.beside_infinity(right, comparison.holds(order))?,
                (None, Some(order)) => self.beside_infinity(left, comparison.holds(order.reverse()))?,
                (Some(_), Some(_)) => return Err(format!("{} speaks of no variable.", node.quoted())),
            };
            links.push(self.of_numbers(&self.mentioned, fact));
        }
        Ok(if links.len() == 1 { links.remove(0) } else { Formula::All(links) })
    }

    fn beside_infinity(&mut self, finite: &Node, holds: bool) -> Reading<Formula> {
        self.number(finite)?;
        if holds {
            return Ok(Formula::TRUE);
        }
        Err(format!("{} is never infinite: write a bound, such as `< +oo`.", finite.quoted()))
    }
}
