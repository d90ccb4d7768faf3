//! The operations of a value domain, by the names that a definition gives them.

use crate::math::{Comparison, Operator, Quotient};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rule {
    Alpha,
    Join,
    Meet,
    Widen,
    Narrow,
    Neg,
    Arithmetic(Operator),
    Compare(Comparison),
}

const TABLE: [(Rule, &str, &str); 15] = [
    (Rule::Alpha, "alpha", "α holds every integer of its range"),
    (Rule::Join, "join", "a ⊔ b holds every member of a and of b"),
    (Rule::Meet, "meet", "a ⊓ b holds every common member of a and b"),
    (Rule::Widen, "widen", "a ∇ b is above a and b, and every chain of widenings ends"),
    (Rule::Narrow, "narrow", "for b ⊑ a, a Δ b lies between b and a"),
    (Rule::Neg, "neg", "-a holds every opposite"),
    (Rule::Arithmetic(Operator::Add), "add", "a + b holds every sum"),
    (Rule::Arithmetic(Operator::Sub), "sub", "a - b holds every difference"),
    (Rule::Arithmetic(Operator::Mul), "mul", "a * b holds every product"),
    (Rule::Arithmetic(Operator::Div(Quotient::Truncate)), "div", "a / b holds every quotient"),
    (Rule::Arithmetic(Operator::Rem(Quotient::Truncate)), "mod", "a % b holds every remainder"),
    (Rule::Compare(Comparison::Le), "le", "a ≤ b keeps every pair that passes"),
    (Rule::Compare(Comparison::Lt), "lt", "a < b keeps every pair that passes"),
    (Rule::Compare(Comparison::Eq), "eq", "a = b keeps every pair that passes"),
    (Rule::Compare(Comparison::Ne), "ne", "a ≠ b keeps every pair that passes"),
];

impl Rule {
    pub fn all() -> impl Iterator<Item = Rule> {
        TABLE.iter().map(|row| row.0)
    }

    pub fn named(name: &str) -> Option<Rule> {
        Rule::all().find(|rule| rule.name() == name)
    }

    pub fn name(self) -> &'static str {
        TABLE.iter().find(|row| row.0 == self).map_or("", |row| row.1)
    }

    /// Its law, in words.
    pub fn law(self) -> &'static str {
        TABLE.iter().find(|row| row.0 == self).map_or("", |row| row.2)
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Rule::Alpha => "α",
            Rule::Join => "⊔",
            Rule::Meet => "⊓",
            Rule::Widen => "∇",
            Rule::Narrow => "Δ",
            Rule::Neg => "-",
            Rule::Arithmetic(operator) => operator.symbol(),
            Rule::Compare(comparison) => comparison.symbol(),
        }
    }

    /// How many operands it takes: values, or for `alpha` the two ends of a range.
    pub fn operands(self) -> usize {
        if self == Rule::Neg { 1 } else { 2 }
    }

    /// How many values it gives. A comparison gives both operands, refined.
    pub fn results(self) -> usize {
        if matches!(self, Rule::Compare(_)) { 2 } else { 1 }
    }
}
