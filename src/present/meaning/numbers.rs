//! Numbers and arithmetic: `2x + 1`, `i(i + 1) / 2`, `x mod 3`, `+∞`.

use std::cmp::Ordering;

use super::reader::Reader;
use super::syntax::{Node, Reading, Rule};
use super::words::spelling;
use crate::limits;
use crate::math::{Linear, Operator, Quotient, Rational, Type};

const HIGHEST_EXPONENT: usize = 12;

fn is_function(name: &str) -> bool {
    ["abs", "min", "max", "sqrt"].contains(&name) || name.starts_with("cast_")
}

impl Reader {
    /// How it compares with every number, if it is an infinity.
    pub(super) fn infinity(&self, node: &Node) -> Option<Ordering> {
        match &node.children[..] {
            [sign, rest] if node.rule == Rule::signed && sign.rule == Rule::minus => {
                self.infinity(rest).map(Ordering::reverse)
            }
            [_, rest] if node.rule == Rule::signed => self.infinity(rest),
            _ if self.names.contains_key(node.text) => None,
            _ => ["∞", "oo", "inf", "infty", "infinity"].contains(&&*spelling(node.text)).then_some(Ordering::Greater),
        }
    }

    /// In `r = x / 2`, a rational on either side asks for the exact quotient.
    pub(super) fn mentions_a_rational(&self, node: &Node) -> bool {
        let is_rational = |form: &Linear| form.vars().any(|var| self.terms.types()[var.index()] == Type::Real);
        node.has(&|node| node.rule == Rule::name && self.names.get(node.text).is_some_and(is_rational))
    }

    pub(super) fn number(&mut self, node: &Node) -> Reading<Linear> {
        self.term(node, self.mentions_a_rational(node))
    }

    pub(super) fn constant(&mut self, node: &Node) -> Reading<Rational> {
        self.number(node)?.as_constant().cloned().ok_or_else(|| format!("{} must be a number.", node.quoted()))
    }

    /// If `is_exact`, no division rounds.
    pub(super) fn term(&mut self, node: &Node, is_exact: bool) -> Reading<Linear> {
        let parts = &node.children[..];
        match (node.rule, parts) {
            (Rule::number, _) => {
                let value = Some(node.text).filter(|digits| digits.len() <= 2 * limits::BOUND_BITS as usize);
                value
                    .and_then(Rational::parse)
                    .map(Linear::constant)
                    .ok_or_else(|| format!("{} is too long.", node.quoted()))
            }
            (Rule::name, _) => self.variable(node),
            (Rule::group, [inner]) if node.text.starts_with('(') => self.term(inner, is_exact),
            (Rule::signed, [signs @ .., operand]) => {
                let value = self.term(operand, is_exact)?;
                let minuses = signs.iter().filter(|sign| sign.rule == Rule::minus).count();
                Ok(if minuses.is_multiple_of(2) { value } else { -value })
            }
            (Rule::sum, [first, rest @ ..]) => {
                let mut sum = self.term(first, is_exact)?;
                for link in rest.chunks(2) {
                    let value = self.term(&link[1], is_exact)?;
                    sum = if link[0].rule == Rule::plus { sum + value } else { sum - value };
                }
                Ok(sum)
            }
            (Rule::product, _) => self.product(node, is_exact),
            (Rule::power, [base, exponent]) => self.power(base, exponent, is_exact),
            _ => Err(format!("{} is not a number.", node.quoted())),
        }
    }

    fn variable(&mut self, name: &Node) -> Reading<Linear> {
        let Some(value) = self.names.get(name.text) else {
            let is_known = self.words.has(name.text) || self.infinity(name).is_some();
            return Err(if is_known {
                format!("{} is not a number.", name.quoted())
            } else {
                self.unknown_name(name.text)
            });
        };
        if let Some(assignment) = &self.assignment {
            self.mentioned.extend(value.vars().filter(|var| assignment.flags.contains_key(var)));
        }
        Ok(value.clone())
    }

    fn power(&mut self, base: &Node, exponent: &Node, is_exact: bool) -> Reading<Linear> {
        let times = exponent.text.replace('²', "2").replace('³', "3").replace('^', "").parse::<usize>();
        let base = self.term(base, is_exact)?;
        let most = if base.as_constant().is_some() { limits::BOUND_BITS as usize } else { HIGHEST_EXPONENT };
        let times = times.ok().filter(|&times| times <= most).ok_or(format!("This exponent may be {most} at most."))?;
        Ok((0..times).fold(Linear::constant(1), |power, _| self.terms.product(&power, &base)))
    }

    /// Factors stand between operators, or side by side as in `2x`.
    fn product(&mut self, node: &Node, is_exact: bool) -> Reading<Linear> {
        let mut rest = &node.children[..];
        let mut product = self.factor(&mut rest, is_exact)?;
        let mut has_divided = false;
        while let Some(next) = rest.first() {
            let operator = match next.rule {
                Rule::times | Rule::over | Rule::remainder | Rule::modulo => {
                    rest = &rest[1..];
                    next.rule
                }
                _ if next.is_spaced => {
                    self.term(next, is_exact)?;
                    return Err(format!("Put a comma or an operator before {}.", next.quoted()));
                }
                _ if has_divided && next.text != "ℤ" => {
                    return Err(format!("Use brackets or `*` to say what the divisor of {} is.", node.quoted()));
                }
                _ => Rule::times,
            };
            let factor = self.factor(&mut rest, is_exact)?;
            has_divided = operator != Rule::times;
            if has_divided && factor.as_constant().is_some_and(Rational::is_zero) {
                return Err(format!("{} divides by zero.", node.quoted()));
            }
            let is_fraction = product.as_constant().is_some() && factor.as_constant().is_some();
            let operator = self.operator(operator, is_exact || is_fraction);
            product = self.terms.apply(operator, &product, &factor);
        }
        Ok(product)
    }

    fn operator(&mut self, rule: Rule, is_exact: bool) -> Operator {
        match rule {
            Rule::over if is_exact || self.division == Quotient::Exact => Operator::Div(Quotient::Exact),
            Rule::over => {
                self.note("`/` is read as the program's division of integers.".into());
                Operator::Div(self.division)
            }
            Rule::remainder if self.has_program_remainder => {
                Operator::Rem(if self.division == Quotient::Floor { Quotient::Floor } else { Quotient::Truncate })
            }
            Rule::remainder if self.division != Quotient::Floor => {
                self.note("`%` is read as `mod`: unlike the program's, it gives -1 % 2 = 1.".into());
                Operator::Rem(Quotient::Floor)
            }
            Rule::remainder | Rule::modulo => Operator::Rem(Quotient::Floor),
            _ => Operator::Mul,
        }
    }

    /// Takes one factor off the front of the list. A function and its arguments are two nodes.
    fn factor(&mut self, nodes: &mut &[Node], is_exact: bool) -> Reading<Linear> {
        let all = *nodes;
        // In `-abs(x)` the sign goes with the name.
        let (name, is_negated) = match &all[0].children[..] {
            [sign, name] if sign.rule == Rule::minus => (name, true),
            _ => (&all[0], false),
        };
        let is_call = is_function(name.text) && all.get(1).is_some_and(|next| next.rule == Rule::group);
        *nodes = &all[if is_call { 2 } else { 1 }..];
        if !is_call {
            return self.term(&all[0], is_exact);
        }
        let is_exact = is_exact || name.text.starts_with("cast_");
        let arguments: Vec<Linear> =
            all[1].children.iter().map(|each| self.term(each, is_exact)).collect::<Reading<_>>()?;
        let value = match (name.text, &arguments[..]) {
            ("abs", [a]) => self.terms.maximum(a, &-a),
            ("max", [a, b]) => self.terms.maximum(a, b),
            ("min", [a, b]) => -self.terms.maximum(&-a, &-b),
            ("abs" | "max" | "min", _) => return Err(format!("{} has the wrong number of arguments.", name.quoted())),
            (function, _) => self.terms.opaque(function, arguments, Type::Real),
        };
        Ok(if is_negated { -value } else { value })
    }
}
