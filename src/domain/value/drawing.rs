//! The Hasse diagram and the operator tables of a value domain, computed from its order and its operators.

use itertools::Itertools;

use super::any_value::{AnyDomain, Value};
use super::{Operand, Unary};
use crate::cfg::Expr;
use crate::domain::diagram::{Diagram, OperatorTable, covers};
use crate::math::{Bound, Comparison, Interval, Operator, Quotient, Rational, Type, Var};
use crate::options::Division;

/// How many of a variable's values a window shows: the first ones, and as many of the last.
const HALF_CHAIN: usize = 6;
/// The most elements in a window, beyond which it shows the values alone.
const WINDOW: usize = 30;

pub fn diagram(domain: &AnyDomain, values: &[Value]) -> Diagram {
    let finite = domain.elements();
    let is_window = finite.is_none();
    let elements = finite.unwrap_or_else(|| window(domain, values));
    Diagram {
        elements: elements.iter().map(|element| domain.show(element)).collect(),
        covers: covers(elements.len(), |a, b| domain.leq(&elements[a], &elements[b])),
        is_window,
        positions: values.iter().map(|value| elements.iter().position(|element| element == value)).collect(),
    }
}

fn window(domain: &AnyDomain, values: &[Value]) -> Vec<Value> {
    let add = |elements: &mut Vec<Value>, new: &Value| {
        if !elements.contains(new) && *new != domain.bottom() && *new != domain.top() {
            elements.push(new.clone());
        }
    };
    let mut changes = values.to_vec();
    changes.dedup();
    let (first, rest) = changes.split_at(changes.len().min(HALF_CHAIN));
    let mut chain = Vec::new();
    first.iter().chain(&rest[rest.len().saturating_sub(HALF_CHAIN)..]).for_each(|value| add(&mut chain, value));

    let mut elements = chain.clone();
    let neighbours = domain.neighbours(&chain.iter().collect::<Vec<_>>());
    neighbours
        .unwrap_or_else(|| intervals_around(domain, &chain))
        .iter()
        .for_each(|neighbour| add(&mut elements, neighbour));
    let mut elements = if elements.len() + 2 <= WINDOW { elements } else { chain };
    elements.sort_by_cached_key(|element| {
        let hull = domain.hull(element, Type::Real);
        (hull.lo().clone(), hull.hi().clone(), domain.show(element))
    });
    [vec![domain.bottom()], elements, vec![domain.top()]].concat()
}

/// The elements for all intervals between the bounds of `values`, with further bounds if they have few.
fn intervals_around(domain: &AnyDomain, values: &[Value]) -> Vec<Value> {
    let hulls: Vec<Interval> = values.iter().map(|value| domain.hull(value, Type::Real)).collect();
    let mut cuts: Vec<Rational> =
        hulls.iter().flat_map(|hull| [hull.lo(), hull.hi()]).filter_map(Bound::finite).cloned().collect();
    let centre = cuts.first().cloned().unwrap_or(Rational::ZERO);
    for step in [0, 1, -1] {
        cuts = cuts.into_iter().sorted().dedup().collect_vec();
        if cuts.len() < 3 {
            cuts.push(&centre + Rational::from(step));
        }
    }
    let ends: Vec<Bound> = cuts.into_iter().map(Bound::from).chain([Bound::NegInf, Bound::PosInf]).collect();
    let ranges = ends.iter().flat_map(|lo| ends.iter().map(|hi| Interval::new(lo.clone(), hi.clone())));
    ranges.map(|range| domain.range(&range, Type::Real)).chain(domain.unassigned()).collect()
}

/// On integers; none for an infinite lattice.
pub fn tables(domain: &AnyDomain, division: Division) -> Vec<OperatorTable> {
    let Some(elements) = domain.elements() else { return Vec::new() };
    let names: Vec<String> = elements.iter().map(|element| domain.show(element)).collect();
    let expr = &Expr::var(Var(0), Type::Int);
    let operands: Vec<Operand<Value>> = elements.iter().map(|value| Operand { value, expr }).collect();
    let table = |operator: &str, rows: &[String], cells| OperatorTable {
        operator: operator.to_owned(),
        rows: rows.to_vec(),
        columns: names.clone(),
        cells,
    };

    let quotient = if division == Division::Floor { Quotient::Floor } else { Quotient::Truncate };
    let mut tables = Vec::new();
    for operator in [Operator::Add, Operator::Sub, Operator::Mul, Operator::Div(quotient), Operator::Rem(quotient)] {
        let is_natural = division == Division::Natural && matches!(operator, Operator::Div(_) | Operator::Rem(_));
        let cell = |a: Operand<Value>, b: Operand<Value>| {
            domain.show(&if is_natural { natural(domain, operator, a, b) } else { domain.binary(operator, a, b) })
        };
        tables.push(table(operator.symbol(), &names, grid(&operands, cell)));
    }
    let opposites = operands.iter().map(|&a| domain.show(&domain.unary(Unary::Neg, a))).collect();
    tables.push(table("-", &[], vec![opposites]));
    for comparison in [Comparison::Lt, Comparison::Eq] {
        let cell = |a: Operand<Value>, b: Operand<Value>| {
            let [a, b] = domain.compare(comparison, a, b).map(|refined| domain.show(&refined));
            format!("⟨{a}, {b}⟩")
        };
        tables.push(table(comparison.symbol(), &names, grid(&operands, cell)));
    }
    tables
}

fn grid(operands: &[Operand<Value>], cell: impl Fn(Operand<Value>, Operand<Value>) -> String) -> Vec<Vec<String>> {
    operands.iter().map(|&a| operands.iter().map(|&b| cell(a, b)).collect()).collect()
}

/// A division that fails unless the dividend is ≥ 0 and the divisor > 0.
fn natural(domain: &AnyDomain, operator: Operator, a: Operand<Value>, b: Operand<Value>) -> Value {
    let [dividend, divisor] =
        [(a, 0), (b, 1)].map(|(operand, least)| domain.restrict(operand.value, &Interval::at_least(least), Type::Int));
    let kept = domain.binary(operator, Operand { value: &dividend, ..a }, Operand { value: &divisor, ..b });
    domain.join(&kept, &domain.restrict(&domain.binary(operator, a, b), &Interval::EMPTY, Type::Int))
}
