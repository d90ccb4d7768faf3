//! Cousot's backward tables: what is left of the operands, once the result of an operator is known.

use super::values::{OperatorTable, arithmetic};
use crate::cfg::Expr;
use crate::domain::Domain;
use crate::domain::value::{AnyDomain, Operand, Unary, Value, numbers};
use crate::math::{Interval, Operator, Type, Var};
use crate::options::Division;

/// The backward table of a forward one, for the element with this index. None for a comparison, which is one already.
pub fn backward(domain: &Domain, forward: &OperatorTable, result: usize, division: Division) -> Option<OperatorTable> {
    let (values, elements) = domain.abstract_values(&domain.top(), Var(0)).into_iter().find_map(|factor| {
        let elements = factor.domain.elements()?;
        let is_its_table =
            elements.iter().map(|element| factor.domain.show(element)).eq(forward.columns.iter().cloned());
        is_its_table.then_some((factor.domain, elements))
    })?;
    let values = &*values;
    let result = elements.get(result)?;
    let cells = if forward.rows.is_empty() {
        vec![elements.iter().map(|a| values.show(&before_negation(values, a, result))).collect()]
    } else {
        let operator = arithmetic(division).into_iter().find(|operator| operator.symbol() == forward.operator)?;
        let cell = |a: &Value, b: &Value| {
            let [a, b] = before(values, operator, division, [a, b], result).map(|operand| values.show(&operand));
            format!("⟨{a}, {b}⟩")
        };
        elements.iter().map(|a| elements.iter().map(|b| cell(a, b)).collect()).collect()
    };
    Some(OperatorTable { cells, ..forward.clone() })
}

fn before_negation(domain: &AnyDomain, value: &Value, result: &Value) -> Value {
    let operand = Operand { value, expr: &Expr::var(Var(0), Type::Int) };
    let result = domain.meet(&domain.unary(Unary::Neg, operand), result);
    numbers(domain, &domain.meet(value, &domain.unary_backward(Unary::Neg, operand, &result)))
}

/// As the analysis does it: forward to the result, then back to the operands. A run goes on only with numbers.
fn before(
    domain: &AnyDomain,
    operator: Operator,
    division: Division,
    operands: [&Value; 2],
    result: &Value,
) -> [Value; 2] {
    let [mut a, mut b] = operands.map(|value| numbers(domain, value));
    if division == Division::Natural && matches!(operator, Operator::Div(_) | Operator::Rem(_)) {
        a = domain.restrict(&a, &Interval::at_least(0), Type::Int);
        b = domain.restrict(&b, &Interval::at_least(1), Type::Int);
    }
    let expr = &Expr::var(Var(0), Type::Int);
    let [left, right] = [&a, &b].map(|value| Operand { value, expr });
    let result = domain.meet(&domain.binary(operator, left, right), result);
    let [left, right] = domain.binary_backward(operator, left, right, &result);
    let refined = [domain.meet(&a, &left), domain.meet(&b, &right)];
    let has_no_number = |value: &Value| domain.bounds(value, Type::Int).is_empty();
    if has_no_number(&result) || refined.iter().any(has_no_number) {
        [domain.bottom(), domain.bottom()]
    } else {
        refined
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;
    use crate::math::Rational;
    use crate::present::picture::lattice::tests::build;
    use crate::present::picture::lattice::values::operator_tables;

    #[test]
    fn a_negative_sum_of_cousots_signs() {
        let domain = build("init-signs");
        let sum = &operator_tables(&domain, Division::Natural)[0];
        let table = backward(&domain, sum, 1, Division::Natural).unwrap();
        assert_eq!(sum.columns[1..5], ["NEG", "ZERO", "POS", "INI"]);
        let row = |row: usize| table.cells[row][1..5].join(" ");
        assert_eq!(row(1), "⟨NEG, NEG⟩ ⟨NEG, ZERO⟩ ⟨NEG, POS⟩ ⟨NEG, INI⟩");
        assert_eq!(row(2), "⟨ZERO, NEG⟩ ⟨BOT, BOT⟩ ⟨BOT, BOT⟩ ⟨ZERO, NEG⟩");
        assert_eq!(row(3), "⟨POS, NEG⟩ ⟨BOT, BOT⟩ ⟨BOT, BOT⟩ ⟨POS, NEG⟩");
    }

    #[test]
    fn every_cell_keeps_the_operands_that_give_the_result() {
        for name in ["signs", "parity", "init-signs"] {
            let domain = build(name);
            let values = &*domain.abstract_values(&domain.top(), Var(0))[0].domain.clone();
            let elements = values.elements().unwrap();
            let holds = |value: &Value, n: i64| values.contains(value, &Rational::from(n));
            let concrete = [i64::checked_add, i64::checked_sub, i64::checked_mul, i64::checked_div, i64::checked_rem];
            for (operator, apply) in arithmetic(Division::Truncate).into_iter().zip(concrete) {
                for (a, b, result) in iproduct!(&elements, &elements, &elements) {
                    let [left, right] = before(values, operator, Division::Truncate, [a, b], result);
                    for (x, y) in iproduct!(-2..=2, -2..=2) {
                        if holds(a, x) && holds(b, y) && apply(x, y).is_some_and(|z| holds(result, z)) {
                            assert!(holds(&left, x) && holds(&right, y), "{name}: {x} {} {y}", operator.symbol());
                        }
                    }
                }
            }
        }
    }
}
