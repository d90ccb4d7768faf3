//! Works out an expression on states. A value is the state that says only that of `x`.

use std::rc::Rc;

use itertools::Itertools;

use super::grammar::{Node, Rule, innermost, interval, mistake, number, parts, points};
use crate::cfg::{Atom, Expr};
use crate::domain::{Domain, Operation, Setup, State};
use crate::math::{Class, Comparison, Interval, Operator, Quotient, Rational, Type, Var};
use crate::source::Outcome;

/// The variable of a value, and the first coordinate of a point.
pub const X: Var = Var(0);
/// The right operand while an operator is applied, and the second coordinate of a point.
pub const Y: Var = Var(1);

pub struct Calculator {
    pub domain: Domain,
    pub setup: Rc<Setup>,
    pub quotient: Quotient,
    /// Whether the expression has conditions or points of the plane, and so speaks of states.
    pub has_states: bool,
    /// Whether every factor is a lattice of values. A relational one writes a value as facts about `x`.
    pub shows_values: bool,
}

impl Calculator {
    pub fn state(&self, node: &Node) -> Outcome<State> {
        let (node, domain) = (&innermost(node), &self.domain);
        match node.as_rule() {
            Rule::lattice | Rule::disjunction | Rule::sum | Rule::product => self.chain(&parts(node)),
            Rule::conjunction | Rule::fact => self.assume(domain.top(), node),
            Rule::prefixed => {
                let parts = parts(node);
                let mut state = self.state(&parts[parts.len() - 1])?;
                // α and γ change only how a result is written.
                for minus in parts.iter().filter(|part| part.as_rule() == Rule::negate) {
                    state = self.compute(minus, &state, &self.setup.expr(X).negate())?;
                }
                Ok(state)
            }
            Rule::set => Ok(points(node).iter().fold(domain.bottom(), |all, point| domain.join(&all, &self.at(point)))),
            Rule::multiples => {
                let multiples = Class::multiples(number(&parts(node)[0]));
                Ok(domain.constrain(&self.within(&Interval::ALL), &[multiples.constraint(X)]))
            }
            Rule::number => Ok(self.at(&[number(node)])),
            Rule::interval => Ok(domain.read(X, node.as_str()).unwrap_or(self.within(&interval(node)?))),
            _ => self.named(node),
        }
    }

    /// Operands with an operator between each two, from the left.
    pub fn chain(&self, parts: &[Node]) -> Outcome<State> {
        let domain = &self.domain;
        let mut left = self.state(&parts[0])?;
        for (sign, operand) in parts[1..].iter().tuples() {
            let right = self.state(operand)?;
            left = match sign.as_rule() {
                Rule::join | Rule::or => domain.join(&left, &right),
                Rule::meet => domain.meet(&left, &right),
                // As in an analysis, ∇ is given what is above its left operand, and Δ what is below.
                Rule::widen => domain.widen(&left, &domain.join(&left, &right)),
                Rule::narrow if domain.leq(&right, &left) => domain.narrow(&left, &right),
                Rule::narrow => return mistake(operand, "a Δ b needs b ⊑ a, and this is not below the left operand"),
                _ => {
                    let both = domain.meet(&left, &domain.rename(&right, &[(X, Y)]));
                    self.compute(
                        sign,
                        &both,
                        &Expr::binary(self.operator(sign), self.setup.expr(X), self.setup.expr(Y)),
                    )?
                }
            };
        }
        Ok(left)
    }

    fn operator(&self, sign: &Node) -> Operator {
        match sign.as_rule() {
            Rule::plus => Operator::Add,
            Rule::minus => Operator::Sub,
            Rule::times => Operator::Mul,
            Rule::divide => Operator::Div(self.quotient),
            _ => Operator::Rem(self.quotient),
        }
    }

    fn compute(&self, sign: &Node, operands: &State, expr: &Expr) -> Outcome<State> {
        if self.has_states {
            return mistake(sign, "arithmetic is on values: states take `join`, `meet`, `widen`, `narrow` and `leq`");
        }
        let domain = &self.domain;
        // An assignment would drop the errors that some domains count among their values.
        let tree = domain.explain(operands, Operation::Assign(X, expr));
        let by_name = tree.filter(|_| domain.tracks_initialization()).and_then(|tree| domain.read(X, &tree.up));
        Ok(by_name.unwrap_or_else(|| domain.forget(&domain.assign(operands, X, expr), &|var| var == Y)))
    }

    fn within(&self, range: &Interval) -> State {
        if range.is_empty() {
            return self.domain.bottom();
        }
        self.domain.assign(&self.domain.top(), X, &Expr::choice(range, Type::Int))
    }

    /// α of one point.
    fn at(&self, point: &[Rational]) -> State {
        let set = |state, (var, n): (Var, &Rational)| self.domain.assign(&state, var, &Expr::constant(n.clone()));
        [X, Y].into_iter().zip(point).fold(self.domain.top(), set)
    }

    fn named(&self, node: &Node) -> Outcome<State> {
        let (domain, text) = (&self.domain, node.as_str());
        let typeset = text.replace("<=", "≤").replace(">=", "≥").replace("!=", "≠").replace('-', "−");
        if let Some(state) = domain.read(X, text).or_else(|| domain.read(X, &typeset)) {
            return Ok(state);
        }
        match text {
            "top" | "⊤" => return Ok(domain.top()),
            "bot" | "⊥" => return Ok(domain.bottom()),
            _ => {}
        }
        let lattices = domain.abstract_values(&domain.top(), X).into_iter().map(|factor| factor.domain);
        let names =
            lattices.flat_map(|it| it.elements().unwrap_or_default().iter().map(|value| it.show(value)).collect_vec());
        let known = names.map(|name| format!("`{name}`, ")).unique().join("");
        mistake(
            node,
            format!("this domain has no value `{text}`: write {known}a range such as `[0, 1]`, or `alpha {{0, 3}}`"),
        )
    }

    /// The part of a state in which a condition holds.
    fn assume(&self, mut state: State, node: &Node) -> Outcome<State> {
        let (node, domain) = (&innermost(node), &self.domain);
        let parts = parts(node);
        let test = |state: &State, left: &Expr, comparison, right: Expr| {
            domain.guard(state, &Atom::Compare(left.clone(), comparison, right))
        };
        match (node.as_rule(), parts.get(1).map(Node::as_rule)) {
            // Twice, so that an earlier fact can use a later one.
            (Rule::conjunction, _) => {
                let facts = parts.iter().step_by(2).collect_vec();
                if facts.iter().all(|fact| is_a_number(fact)) {
                    return mistake(
                        node,
                        "write an interval as `[1, 5]`, and a point of the plane as `alpha {(1, 5)}`",
                    );
                }
                let is_flat = facts.iter().all(|fact| innermost(fact).as_rule() == Rule::fact);
                for fact in facts.repeat(if is_flat { 2 } else { 1 }) {
                    state = self.assume(state, fact)?;
                }
            }
            (Rule::fact, Some(Rule::member)) => {
                let (left, range) = (self.expr(&parts[0])?, interval(&parts[2])?);
                if range.is_empty() {
                    return Ok(domain.bottom());
                }
                state = test(&state, &left, Comparison::Eq, Expr::choice(&range, Type::Int));
            }
            (Rule::fact, Some(Rule::congruent)) => {
                let difference = Expr::binary(Operator::Sub, self.expr(&parts[0])?, self.expr(&parts[2])?);
                let modulus = Expr::constant(number(&innermost(&parts[3])));
                let remainder = Expr::binary(Operator::Rem(Quotient::Floor), difference, modulus);
                state = test(&state, &remainder, Comparison::Eq, Expr::constant(0));
            }
            (Rule::fact, _) => {
                for link in parts.windows(3).step_by(2) {
                    let comparison = Comparison::parse(link[1].as_str()).unwrap_or(Comparison::Eq);
                    state = test(&state, &self.expr(&link[0])?, comparison, self.expr(&link[2])?);
                }
            }
            _ => state = domain.meet(&state, &self.state(node)?),
        }
        Ok(state)
    }

    /// One side of a comparison.
    fn expr(&self, node: &Node) -> Outcome<Expr> {
        let node = &innermost(node);
        let parts = parts(node);
        let variable = self.setup.variables.iter().position(|variable| variable.name == node.as_str());
        match (node.as_rule(), variable) {
            (Rule::number, _) => Ok(Expr::constant(number(node))),
            (Rule::name, Some(index)) => Ok(self.setup.expr(Var(index as u32))),
            (Rule::scaled, _) => Ok(Expr::binary(Operator::Mul, self.expr(&parts[0])?, self.expr(&parts[1])?)),
            (Rule::prefixed, _) if parts.len() == 2 && parts[0].as_rule() == Rule::negate => {
                Ok(self.expr(&parts[1])?.negate())
            }
            (Rule::sum | Rule::product, _) => {
                let mut left = self.expr(&parts[0])?;
                for (sign, operand) in parts[1..].iter().tuples() {
                    left = Expr::binary(self.operator(sign), left, self.expr(operand)?);
                }
                Ok(left)
            }
            _ => mistake(node, "a condition compares variables and numbers, as in `x <= y + 1`; `leq` compares values"),
        }
    }
}

fn is_a_number(node: &Node) -> bool {
    Rational::parse(node.as_str().trim().trim_start_matches(['-', '−'])).is_some()
}
