//! The bitwise operators, on SMT-LIB's unbounded integers.

use super::terms::{Number, all, any};
use crate::math::{Bitwise, Bound, Comparison, IntegerType, Operator, Quotient, Rational, Type};

/// Holds every value of every type of C.
const WIDE: IntegerType = IntegerType { bits: 65, signed: true };

/// What defines the fresh integer `auxiliary`, and the result in terms of it.
pub fn bitwise(operator: Bitwise, a: &Number, b: &Number, auxiliary: &Number) -> (String, Number) {
    let (x, y, and) = (&a.text, &b.text, &auxiliary.text);
    let integer = |text| Number { text, ty: Type::Int };
    match operator {
        Bitwise::And => (is_and(auxiliary, a, b), auxiliary.clone()),
        Bitwise::Or => (is_and(auxiliary, a, b), integer(format!("(- (+ {x} {y}) {and})"))),
        Bitwise::Xor => (is_and(auxiliary, a, b), integer(format!("(- (+ {x} {y}) (* 2 {and}))"))),
        Bitwise::ShiftLeft => (is_shifted(auxiliary, a, Operator::Mul, b), auxiliary.clone()),
        Bitwise::ShiftRight => (is_shifted(auxiliary, a, Operator::Div(Quotient::Floor), b), auxiliary.clone()),
    }
}

/// One linear case for each count.
fn is_shifted(result: &Number, value: &Number, operator: Operator, count: &Number) -> String {
    any((0..=Bitwise::LONGEST_SHIFT).map(|places| {
        let shifted = value.apply(operator, &Number::constant(&Rational::power_of_two(places)));
        all([
            count.compare(Comparison::Eq, &Number::constant(&places.into())),
            result.compare(Comparison::Eq, &shifted),
        ])
    }))
}

/// Exact where both operands fit [`WIDE`]. The linear facts hold of any operands, and spare a solver most bits.
fn is_and(result: &Number, a: &Number, b: &Number) -> String {
    let (r, x, y) = (&result.text, &a.text, &b.text);
    let mut facts = vec![
        format!("(=> (>= {x} 0) (<= 0 {r} {x}))"),
        format!("(=> (>= {y} 0) (<= 0 {r} {y}))"),
        format!("(=> (and (< {x} 0) (< {y} 0)) (and (<= {r} {x}) (<= {r} {y})))"),
        format!("(=> (or (< {x} 0) (< {y} 0)) (> {r} (+ {x} {y})))"),
    ];
    // No result has more bits than its operands: these are x & y, x | y and x ^ y.
    for bits in 1..=WIDE.bits {
        let range = IntegerType { bits, signed: true }.range();
        let results = [r.clone(), format!("(- (+ {x} {y}) {r})"), format!("(- (+ {x} {y}) {r} {r})")];
        let results = all(results.map(|text| Number { text, ty: Type::Int }.within(&range)));
        facts.push(format!("(=> {} {results})", all([a.within(&range), b.within(&range)])));
    }
    let bit =
        |number: &str, place: u32| format!("(= (mod (div {number} {}) 2) 1)", Rational::power_of_two(place.into()));
    let weight = |place: u32| match WIDE.range().lo() {
        Bound::Finite(sign) if place + 1 == WIDE.bits => Number::constant(sign).text,
        _ => Rational::power_of_two(place.into()).to_string(),
    };
    let term = |place| format!("(ite (and {} {}) {} 0)", bit(x, place), bit(y, place), weight(place));
    let terms: Vec<String> = (0..WIDE.bits).map(term).collect();
    let fit = all([a.within(&WIDE.range()), b.within(&WIDE.range())]);
    facts.push(format!("(=> {fit} (= {r} (+ {})))", terms.join(" ")));
    all(facts)
}
