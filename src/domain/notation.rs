//! Constraints as text: for people (`0 ≤ i < n`), and as conditions that Nabla reads back (`i >= 0 && i <= n - 1`).

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Fact;
use crate::cfg::Variable;
use crate::math::{Constraint, Formula, Linear, Rational, Relation, Type};

/// The constraints as a person writes them, ordered by their variables; `⊥` alone if one is a contradiction.
pub fn facts(constraints: &[Constraint], variables: &[Variable]) -> Vec<Fact> {
    let writer = Writer { variables, times: "" };
    let mut facts = Vec::new();
    let mut inequalities = Vec::new();
    for constraint in constraints {
        match (constraint.form.as_constant(), &constraint.relation) {
            (Some(value), relation) if relation.holds(value) => {}
            (Some(_), _) => return vec![Fact::bottom()],
            (None, Relation::Zero) => facts.push(writer.equation(&constraint.form, "=")),
            (None, Relation::NonZero) => facts.push(writer.equation(&constraint.form, "≠")),
            (None, Relation::MultipleOf(modulus)) => facts.push(writer.congruence(&constraint.form, modulus)),
            (None, relation) => inequalities.push((primitive(&constraint.form), *relation == Relation::Positive)),
        }
    }
    facts.splice(0..0, writer.chains(inequalities).iter().map(|chain| writer.chain(chain)));
    facts.sort_by(|a, b| a.vars.cmp(&b.vars));
    facts
}

/// The formula with whole numbers only. A congruence that involves a `real` variable is left out, which only adds
/// states: solvers that read these conditions define `%` on integers alone.
pub fn formula(formula: &Formula, variables: &[Variable]) -> String {
    Writer { variables, times: " * " }.formula(formula).0
}

/// A linear form as a person writes it: `2i + 1`.
pub fn sum(form: &Linear, variables: &[Variable]) -> String {
    Writer { variables, times: "" }.sum(form)
}

/// Scaled to whole coefficients with no common factor.
fn primitive(form: &Linear) -> Linear {
    form.scale(&(Rational::ONE / form.content()))
}

/// The terms with positive coefficients, and the negations of the others.
fn sides(form: &Linear) -> (Linear, Linear) {
    let side = |negative: bool| {
        let terms = form.terms().iter().filter(|term| term.1.is_negative() == negative);
        Linear::new(terms.map(|(var, coefficient)| (*var, coefficient.abs())), Rational::ZERO)
    };
    (side(false), side(true))
}

/// How readily a side stands on the left: a bare variable first, a number last, and the later variable in a tie.
fn prominence(side: &Linear) -> impl Ord + use<> {
    let terms = side.terms();
    let is_bare = terms.len() == 1 && terms[0].1 == Rational::ONE && side.constant.is_zero();
    (!terms.is_empty(), is_bare, terms.len() == 1, side.vars().last())
}

/// `form` ⋈ 0 as left ⋈ right, and whether ⋈ is mirrored.
fn balanced(form: &Linear) -> (Linear, Linear, bool) {
    let (plus, minus) = sides(form);
    if prominence(&plus) >= prominence(&minus) {
        (plus, minus.shift(&-&form.constant), false)
    } else {
        (minus, plus.shift(&form.constant), true)
    }
}

/// `first` and then, in ascending order, each side with whether it is strictly greater.
struct Chain {
    first: Linear,
    rest: Vec<(bool, Linear)>,
}

impl Chain {
    fn last(&self) -> &Linear {
        self.rest.last().map_or(&self.first, |link| &link.1)
    }
}

struct Writer<'a> {
    variables: &'a [Variable],
    times: &'static str,
}

impl Writer<'_> {
    fn is_whole(&self, form: &Linear) -> bool {
        form.vars().all(|var| self.variables[var.index()].ty == Type::Int)
    }

    fn sum(&self, form: &Linear) -> String {
        let mut text = String::new();
        let mut add = |coefficient: &Rational, name: Option<&str>| {
            text += match (text.is_empty(), coefficient.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            match name {
                Some(name) if coefficient.abs() == Rational::ONE => text += name,
                Some(name) => text += &format!("{}{}{name}", coefficient.abs(), self.times),
                None => text += &coefficient.abs().to_string(),
            }
        };
        for (var, coefficient) in form.terms() {
            add(coefficient, Some(&self.variables[var.index()].name));
        }
        if !form.constant.is_zero() || form.terms().is_empty() {
            add(&form.constant, None);
        }
        text
    }

    fn equation(&self, form: &Linear, symbol: &str) -> Fact {
        let (left, right, _) = balanced(&primitive(form));
        Fact { text: format!("{} {symbol} {}", self.sum(&left), self.sum(&right)), vars: form.vars().collect() }
    }

    fn congruence(&self, form: &Linear, modulus: &Rational) -> Fact {
        let unit = form.content();
        let modulus = modulus / &unit;
        let (left, mut right, _) = balanced(&primitive(form));
        right.constant = right.constant.modulo(&modulus);
        let text = format!("{} ≡ {} (mod {modulus})", self.sum(&left), self.sum(&right));
        Fact { text, vars: form.vars().collect() }
    }

    /// Pairs the two bounds of one sum, then links inequalities that share a side.
    fn chains(&self, inequalities: Vec<(Linear, bool)>) -> Vec<Chain> {
        let direction = |form: &Linear| form.clone().shift(&-&form.constant);
        let mut unpaired: BTreeMap<Linear, (Linear, bool)> = BTreeMap::new();
        let mut ranges = Vec::new();
        let mut links = Vec::new();
        for (form, strict) in inequalities.into_iter().sorted().dedup().collect_vec() {
            match unpaired.remove(&direction(&-&form)) {
                Some(opposite) => ranges.push(Self::range([opposite, (form, strict)])),
                None => links.extend(unpaired.insert(direction(&form), (form, strict))),
            }
        }
        links.extend(unpaired.into_values());
        let mut open: Vec<Chain> = links.iter().map(|(form, strict)| self.link(form, *strict)).collect();
        open.sort_by(|a, b| (&a.first, a.last()).cmp(&(&b.first, b.last())));
        let follows = |a: &Chain, b: &Chain| *a.last() == b.first && b.first.as_constant().is_none();
        while !open.is_empty() {
            let mut chain = open.remove(0);
            while let Some(next) = open.iter().position(|next| follows(&chain, next)) {
                chain.rest.extend(open.remove(next).rest);
            }
            while let Some(before) = open.iter().position(|before| follows(before, &chain)) {
                let rest = std::mem::replace(&mut chain, open.remove(before)).rest;
                chain.rest.extend(rest);
            }
            ranges.push(chain);
        }
        ranges
    }

    fn range(mut bounds: [(Linear, bool); 2]) -> Chain {
        bounds.sort_by_key(|bound| bound.0.terms()[0].1.is_negative());
        let [(lower, above), (upper, below)] = bounds;
        let first = Linear::constant(-&lower.constant);
        let middle = lower.shift(&first.constant);
        Chain { first, rest: vec![(above, middle), (below, Linear::constant(upper.constant))] }
    }

    fn link(&self, form: &Linear, strict: bool) -> Chain {
        let (plus, minus) = sides(form);
        let relates = plus.as_constant().is_none() && minus.as_constant().is_none();
        if relates && !strict && form.constant == Rational::from(-1) && self.is_whole(form) {
            return Chain { first: minus, rest: vec![(true, plus)] };
        }
        let (left, right, mirrored) = balanced(form);
        let (first, last) = if mirrored { (left, right) } else { (right, left) };
        Chain { first, rest: vec![(strict, last)] }
    }

    fn chain(&self, chain: &Chain) -> Fact {
        let vars =
            chain.first.vars().chain(chain.rest.iter().flat_map(|link| link.1.vars())).sorted().dedup().collect_vec();
        let is_bare = |side: &Linear| side.vars().next().is_some_and(|var| *side == Linear::var(var));
        let text = match &chain.rest[..] {
            [(strict, last)] if !is_bare(&chain.first) && prominence(last) > prominence(&chain.first) => {
                format!("{} {} {}", self.sum(last), if *strict { '>' } else { '≥' }, self.sum(&chain.first))
            }
            links => links.iter().fold(self.sum(&chain.first), |text, (strict, side)| {
                format!("{text} {} {}", if *strict { '<' } else { '≤' }, self.sum(side))
            }),
        };
        Fact { text, vars }
    }

    /// The text, and whether it is a disjunction.
    fn formula(&self, formula: &Formula) -> (String, bool) {
        let (parts, is_any) = match formula {
            Formula::Holds(constraint) => return (self.condition(constraint), false),
            Formula::All(parts) => (parts, false),
            Formula::Any(parts) => (parts, true),
        };
        let (neutral, absorbing) = ((!is_any).to_string(), is_any.to_string());
        let mut parts: Vec<_> = parts.iter().map(|part| self.formula(part)).filter(|part| part.0 != neutral).collect();
        if parts.iter().any(|part| part.0 == absorbing) {
            return (absorbing, false);
        }
        if parts.len() < 2 {
            return parts.pop().unwrap_or((neutral, false));
        }
        let enclosed = |(text, inner_is_any)| if inner_is_any && !is_any { format!("({text})") } else { text };
        (parts.into_iter().map(enclosed).collect::<Vec<_>>().join(if is_any { " || " } else { " && " }), is_any)
    }

    fn condition(&self, constraint: &Constraint) -> String {
        let Constraint { form, relation } = constraint.with_whole_numbers();
        if let Some(value) = form.as_constant() {
            return relation.holds(value).to_string();
        }
        let (left, right, mirrored) = balanced(&form);
        let symbol = match relation {
            Relation::MultipleOf(_) if !self.is_whole(&form) => return true.to_string(),
            Relation::MultipleOf(modulus) => return format!("({}) % {modulus} == 0", self.sum(&form)),
            Relation::Zero => "==",
            Relation::NonZero => "!=",
            Relation::NonNegative if mirrored => "<=",
            Relation::NonNegative => ">=",
            Relation::Positive if mirrored => "<",
            Relation::Positive => ">",
        };
        format!("{} {symbol} {}", self.sum(&left), self.sum(&right))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Interval, Var};
    use Relation::{MultipleOf, NonNegative, NonZero, Positive, Zero};

    fn variables() -> Vec<Variable> {
        let variable = |(name, ty): (&str, Type)| Variable {
            name: name.into(),
            ty,
            range: Interval::ALL,
            written: true,
            procedure: None,
        };
        [("x", Type::Int), ("y", Type::Int), ("r", Type::Real)].map(variable).into()
    }

    fn constraint(([x, y, r, constant], relation): &([i64; 4], Relation)) -> Constraint {
        let terms = (0..).map(Var).zip([*x, *y, *r].map(Rational::from));
        Constraint::new(Linear::new(terms, (*constant).into()), relation.clone())
    }

    #[test]
    fn constraints_read_as_people_write_them() {
        let check = |rows: &[([i64; 4], Relation)], text: &str, condition: &str| {
            let constraints: Vec<_> = rows.iter().map(constraint).collect();
            let texts: Vec<_> = facts(&constraints, &variables()).into_iter().map(|fact| fact.text).collect();
            assert_eq!(texts.join(", "), text);
            assert_eq!(formula(&Formula::conjunction(constraints), &variables()), condition);
        };
        check(&[], "", "true");
        check(&[([1, 0, 0, 0], Zero), ([0, 0, 0, -1], NonNegative)], "⊥", "false");
        check(&[([2, -1, 0, 1], Zero)], "y = 2x + 1", "y == 2 * x + 1");
        check(&[([-3, -2, 0, 10], Zero)], "3x + 2y = 10", "3 * x + 2 * y == 10");
        check(&[([0, 0, 2, -3], NonZero)], "r ≠ 3/2", "2 * r != 3");
        check(&[([1, 0, 0, 0], NonNegative), ([-1, 1, 0, 0], NonNegative)], "0 ≤ x ≤ y", "x >= 0 && y >= x");
        check(&[([-1, 1, 0, -1], NonNegative)], "x < y", "y >= x + 1");
        check(&[([1, -2, 0, -2], NonNegative)], "x ≥ 2y + 2", "x >= 2 * y + 2");
        check(&[([-1, 0, 0, -4], NonNegative)], "x ≤ -4", "x <= -4");
        check(&[([1, 0, -1, 2], Positive), ([-1, 0, 1, 5], NonNegative)], "-2 < x - r ≤ 5", "r < x + 2 && r >= x - 5");
        check(&[([1, 0, 0, 1], MultipleOf(2.into()))], "x ≡ 1 (mod 2)", "(x + 1) % 2 == 0");
        check(&[([0, 0, 2, 0], MultipleOf(1.into()))], "r ≡ 0 (mod 1/2)", "true");
    }

    #[test]
    fn a_disjunction_inside_a_conjunction_is_enclosed() {
        let is = |value: i64| Formula::Holds(constraint(&([1, 0, 0, -value], Zero)));
        let either = Formula::Any(vec![is(1), Formula::FALSE, is(2)]);
        assert_eq!(formula(&Formula::All(vec![either, is(3)]), &variables()), "(x == 1 || x == 2) && x == 3");
    }
}
