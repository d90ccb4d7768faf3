//! The Hasse diagram and the operator tables of a value domain, computed from its order and its operators.

use itertools::Itertools;

use crate::cfg::Expr;
use crate::domain::value::{AnyDomain, Operand, Unary, Value};
use crate::domain::{Domain, State};
use crate::math::{Bound, Class, Comparison, Interval, Operator, Quotient, Rational, Type, Var, covers};
use crate::options::Division;

/// How many of a variable's values a window shows: the first ones, and as many of the last.
const HALF_CHAIN: usize = 6;
/// The most elements in a window, beyond which it shows the values alone.
const WINDOW: usize = 30;

/// A Hasse diagram.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagram {
    /// In the domain's notation, and in a good order from left to right. The first is ⊥ and the last is ⊤.
    pub elements: Vec<String>,
    /// Each (lower, upper) with none of the elements between them.
    pub covers: Vec<(usize, usize)>,
    /// Whether the lattice has more elements than these.
    pub is_window: bool,
    /// For each of the given states, the element that the variable has there, unless the window is too small for it.
    pub positions: Vec<Option<usize>>,
}

/// An operator of a finite lattice, on every pair of elements.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OperatorTable {
    pub operator: String,
    /// The left operand of each row; none for a unary operator, which has one row.
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    /// By row. The cell of a comparison is the pair of refined operands.
    pub cells: Vec<Vec<String>>,
}

/// The lattice of one variable's values, around those that it has in these states: one for each non-relational factor.
pub fn diagrams(domain: &Domain, var: Var, states: &[&State]) -> Vec<Diagram> {
    let by_state = states.iter().map(|state| domain.abstract_values(state, var)).collect_vec();
    let factors = domain.abstract_values(&domain.top(), var);
    let values_in = |at: usize| by_state.iter().map(|values| values[at].value.clone()).collect_vec();
    factors.iter().enumerate().map(|(at, factor)| diagram(&*factor.domain, &values_in(at))).collect()
}

/// The operators of each finite lattice of values, on integers.
pub fn operator_tables(domain: &Domain, division: Division) -> Vec<OperatorTable> {
    let factors = domain.abstract_values(&domain.top(), Var(0));
    factors.iter().flat_map(|factor| tables(&*factor.domain, division)).collect()
}

fn diagram(domain: &AnyDomain, values: &[Value]) -> Diagram {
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
    for value in first.iter().chain(&rest[rest.len().saturating_sub(HALF_CHAIN)..]) {
        add(&mut chain, value);
    }

    let mut elements = chain.clone();
    let knows_classes = domain.restrict_to_class(&domain.top(), &Class::multiples(2.into()), Type::Int) != domain.top();
    let neighbours = if knows_classes { classes_around(domain, &chain) } else { intervals_around(domain, &chain) };
    for neighbour in &neighbours {
        add(&mut elements, neighbour);
    }
    let mut elements = if elements.len() + 2 <= WINDOW { elements } else { chain };
    elements.sort_by_cached_key(|element| {
        let hull = domain.bounds(element, Type::Real);
        (hull.lo().clone(), hull.hi().clone(), domain.show(element))
    });
    [vec![domain.bottom()], elements, vec![domain.top()]].concat()
}

/// The first few members of each value, and its classes modulo the small divisors of its modulus.
fn classes_around(domain: &AnyDomain, values: &[Value]) -> Vec<Value> {
    let mut classes = vec![Class::new(2.into(), 0.into()), Class::new(2.into(), 1.into())];
    for value in values {
        classes.extend(domain.bounds(value, Type::Real).single().cloned().map(Class::point));
        for (_, class) in domain.constraints(value, Var(0), Type::Real).iter().filter_map(Class::solving) {
            let coarser = (2..=12).map(|modulus| Class::new(modulus.into(), class.residue().clone()));
            classes.extend(coarser.filter(|coarser| class.is_within(coarser)));
            classes.extend([Class::point(class.residue().clone()), Class::point(class.residue() + class.modulus())]);
        }
    }
    classes.iter().map(|class| domain.restrict_to_class(&domain.top(), class, Type::Real)).collect()
}

/// The elements for all intervals between the bounds of `values`, with further bounds if they have few.
fn intervals_around(domain: &AnyDomain, values: &[Value]) -> Vec<Value> {
    let hulls: Vec<Interval> = values.iter().map(|value| domain.bounds(value, Type::Real)).collect();
    let mut cuts: Vec<Rational> =
        hulls.iter().flat_map(|hull| [hull.lo(), hull.hi()]).filter_map(Bound::finite).cloned().collect();
    let centre = cuts.first().cloned().unwrap_or(Rational::ZERO);
    for step in [0, 1, -1] {
        cuts = cuts.into_iter().sorted().dedup().collect_vec();
        if cuts.len() < 3 {
            cuts.push(&centre + Rational::from(step));
        }
    }
    // A user's domain abstracts only integers.
    let ty = if cuts.iter().all(Rational::is_integer) { Type::Int } else { Type::Real };
    let ends: Vec<Bound> = cuts.into_iter().map(Bound::from).chain([Bound::NegInf, Bound::PosInf]).collect();
    let ranges = ends.iter().flat_map(|lo| ends.iter().map(|hi| Interval::new(lo.clone(), hi.clone())));
    ranges.map(|range| domain.alpha(&range, ty)).chain(domain.unassigned()).collect()
}

/// The binary operators that have tables.
pub fn arithmetic(division: Division) -> [Operator; 5] {
    let quotient = if division == Division::Floor { Quotient::Floor } else { Quotient::Truncate };
    [Operator::Add, Operator::Sub, Operator::Mul, Operator::Div(quotient), Operator::Rem(quotient)]
}

/// None for an infinite lattice.
fn tables(domain: &AnyDomain, division: Division) -> Vec<OperatorTable> {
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

    let mut tables = Vec::new();
    for operator in arithmetic(division) {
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
