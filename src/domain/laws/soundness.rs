//! Each operation holds every result of the concrete operation on members of its operands.

use itertools::Itertools;

use super::rule::Rule;
use super::samples::{Sample, Samples, numbers_around, ranges, simplicity};
use crate::cfg::Expr;
use crate::domain::value_domain::{Operand, ShowValue, Unary, ValueDomain};
use crate::math::{Interval, Rational, Type, Var};

/// What an operation was given.
#[derive(Clone)]
pub enum Operands<Value> {
    Range(Interval),
    Values(Vec<Value>),
}

pub struct Counterexample<Value> {
    pub operands: Operands<Value>,
    pub text: String,
}

/// Runs any operation but `alpha` on integer variables. `neg` reads only `a`.
pub fn apply<D: ValueDomain + ?Sized>(domain: &D, rule: Rule, a: &D::Element, b: &D::Element) -> Vec<D::Element> {
    let expr = &Expr::var(Var(0), Type::Int);
    let (left, right) = (Operand { value: a, expr }, Operand { value: b, expr });
    match rule {
        Rule::Alpha => Vec::new(),
        Rule::Join => vec![domain.join(a, b)],
        Rule::Meet => vec![domain.meet(a, b)],
        Rule::Widen => vec![domain.widen(a, b)],
        Rule::Narrow => vec![domain.narrow(a, b)],
        Rule::Neg => vec![domain.unary(Unary::Neg, left)],
        Rule::Arithmetic(operator) => vec![domain.binary(operator, left, right)],
        Rule::Compare(comparison) => domain.compare(comparison, left, right).into(),
    }
}

/// `POS / POS`, `-(POS)`, `alpha(1, 2)`.
pub fn operation<D: ShowValue + ?Sized>(domain: &D, rule: Rule, operands: &Operands<D::Element>) -> String {
    match operands {
        Operands::Range(range) => format!("alpha({}, {})", range.lo(), range.hi()),
        Operands::Values(values) if rule == Rule::Neg => format!("-({})", domain.show(&values[0])),
        Operands::Values(values) => {
            format!("{} {} {}", domain.show(&values[0]), rule.symbol(), domain.show(&values[1]))
        }
    }
}

/// `POS / POS = POS`, `top ≤ NEG leaves NEG and NEG`.
pub fn equation<D>(domain: &D, rule: Rule, operands: &Operands<D::Element>, results: &[D::Element]) -> String
where
    D: ShowValue + ?Sized,
{
    let verb = if results.len() == 1 { "=" } else { "leaves" };
    let results = results.iter().map(|result| domain.show(result)).join(" and ");
    format!("{} {verb} {results}", operation(domain, rule, operands))
}

pub fn of_alpha<D: ShowValue + ?Sized>(domain: &D, constants: &[Rational]) -> Option<Counterexample<D::Element>> {
    let numbers = numbers_around(constants);
    ranges(constants).into_iter().find_map(|range| {
        let result = domain.alpha(&range, Type::Int);
        let ends = [range.lo().finite(), range.hi().finite()].into_iter().flatten();
        let lost = numbers.iter().chain(ends).find(|n| range.contains(n) && !domain.contains(&result, n))?.clone();
        let operands = Operands::Range(range);
        let text = format!("{}, which leaves out {lost}", equation(domain, Rule::Alpha, &operands, &[result]));
        Some(Counterexample { operands, text })
    })
}

/// The counterexample with the smallest numbers, among these pairs of samples.
pub fn of_rule<D: ShowValue + ?Sized>(
    domain: &D,
    rule: Rule,
    samples: &Samples<D::Element>,
    pairs: impl Iterator<Item = (usize, usize)>,
) -> Option<Counterexample<D::Element>> {
    let mut smallest: Option<(Size, Counterexample<D::Element>)> = None;
    for (a, b) in pairs.map(|(a, b)| (&samples.values[a], &samples.values[b])) {
        if rule == Rule::Narrow && !domain.leq(&b.value, &a.value) {
            continue;
        }
        let results = apply(domain, rule, &a.value, &b.value);
        let Some((size, reason)) = flaw(domain, rule, a, b, &results) else { continue };
        if smallest.as_ref().is_none_or(|(least, _)| size < *least) {
            let operands = Operands::Values([&a.value, &b.value].into_iter().take(rule.operands()).cloned().collect());
            let text = format!("{}, {reason}", equation(domain, rule, &operands, &results));
            smallest = Some((size, Counterexample { operands, text }));
        }
    }
    smallest.map(|(_, counterexample)| counterexample)
}

/// The sum of the numbers' magnitudes, and how many are negative.
type Size = (Rational, usize);

fn size(numbers: &[&Rational]) -> Size {
    let sum = numbers.iter().fold(Rational::ZERO, |sum, n| sum + n.abs());
    (sum, numbers.iter().filter(|n| n.is_negative()).count())
}

/// What is wrong with these results, if anything.
fn flaw<D: ShowValue + ?Sized>(
    domain: &D,
    rule: Rule,
    a: &Sample<D::Element>,
    b: &Sample<D::Element>,
    results: &[D::Element],
) -> Option<(Size, String)> {
    let result = &results[0];
    let is_lost = |n: &Rational| !domain.contains(result, n);
    let members = a.members.iter().chain(&b.members);
    let pairs = a.members.iter().cartesian_product(&b.members);
    let not_above = |operand: &Sample<D::Element>| {
        if let Some(n) = operand.members.iter().find(|n| is_lost(n)) {
            return Some((size(&[n]), format!("which leaves out {n}")));
        }
        let reason = || (size(&[&i64::MAX.into()]), format!("which is not above {}", domain.show(&operand.value)));
        (!domain.leq(&operand.value, result)).then(reason)
    };
    match rule {
        Rule::Alpha => None,
        Rule::Join | Rule::Widen => not_above(a).or_else(|| not_above(b)),
        Rule::Narrow if domain.leq(result, &a.value) => not_above(b),
        Rule::Narrow => Some((size(&[]), format!("which is not below {}", domain.show(&a.value)))),
        Rule::Meet => {
            let common = members.filter(|n| domain.contains(&a.value, n) && domain.contains(&b.value, n));
            let n = common.filter(|n| is_lost(n)).min_by_key(|n| simplicity(n))?;
            Some((size(&[n]), format!("but {n} is in both")))
        }
        Rule::Neg => {
            let n = a.members.iter().find(|n| is_lost(&-*n))?;
            Some((size(&[n]), format!("but -({n}) = {}", -n)))
        }
        Rule::Arithmetic(operator) => {
            let outcomes = pairs.filter_map(|(x, y)| Some((x, y, operator.apply(x, y)?)));
            let (x, y, z) = outcomes.filter(|(_, _, z)| is_lost(z)).min_by_key(|(x, y, _)| size(&[x, y]))?;
            let right = if y.is_negative() { format!("({y})") } else { y.to_string() };
            Some((size(&[x, y]), format!("but {x} {} {right} = {z}", operator.symbol())))
        }
        Rule::Compare(comparison) => {
            // A test turns at the numbers that both operands hold, so each operand also tries the other's.
            let within = |operand: &Sample<D::Element>| {
                members.clone().filter(|n| domain.contains(&operand.value, n)).collect_vec()
            };
            let passing =
                within(a).into_iter().cartesian_product(within(b)).filter(|(x, y)| comparison.holds(x.cmp(y)));
            let lost = passing.filter(|(x, y)| is_lost(x) || !domain.contains(&results[1], y));
            let (x, y) = lost.min_by_key(|(x, y)| size(&[x, y]))?;
            Some((size(&[x, y]), format!("but {x} {} {y}", comparison.symbol())))
        }
    }
}
