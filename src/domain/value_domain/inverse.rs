//! Interval arithmetic run backward: which operands can give a result, or make a comparison hold.

use super::Unary;
use crate::math::{Bound, Class, Comparison, Direction, Interval, Operator, Quotient, Rational, Rounding, Type};

const NOTHING: [Interval; 2] = [Interval::EMPTY, Interval::EMPTY];

pub fn compare(comparison: Comparison, a: &Interval, b: &Interval, types: (Type, Type)) -> [Interval; 2] {
    let left = comparable(a, types.0, comparison, b);
    let right = comparable(b, types.1, comparison.mirrored(), &left);
    both([left, right])
}

/// The members of `a` that stand so to some member of `b`.
fn comparable(a: &Interval, ty: Type, comparison: Comparison, b: &Interval) -> Interval {
    match comparison {
        _ if b.is_empty() => Interval::EMPTY,
        Comparison::Eq => a.intersect(b).of_type(ty),
        Comparison::Ne => b.single().map_or_else(|| a.clone(), |value| without(a, ty, value)),
        Comparison::Le => a.intersect(&Interval::at_most(b.hi().clone())).of_type(ty),
        Comparison::Ge => a.intersect(&Interval::at_least(b.lo().clone())).of_type(ty),
        Comparison::Lt | Comparison::Gt => {
            let (weak, end) =
                if comparison == Comparison::Lt { (Comparison::Le, b.hi()) } else { (Comparison::Ge, b.lo()) };
            let closed = comparable(a, ty, weak, b);
            end.finite().map_or_else(|| closed.clone(), |end| without(&closed, ty, end))
        }
    }
}

/// The hull of the members other than `value`.
fn without(a: &Interval, ty: Type, value: &Rational) -> Interval {
    let step = |end: &Bound, by: i64| if end.finite() == Some(value) { end + Bound::from(by) } else { end.clone() };
    match ty {
        _ if a.single() == Some(value) => Interval::EMPTY,
        Type::Int if value.is_integer() => Interval::new(step(a.lo(), 1), step(a.hi(), -1)),
        _ => a.clone(),
    }
}

/// Bounds on the operands that give a value in `result`.
pub fn unary(operator: Unary, result: &Interval) -> Interval {
    match operator {
        _ if result.is_empty() => Interval::EMPTY,
        Unary::Neg => -result,
        Unary::Sqrt => Interval::at_least(0),
        Unary::Round(rounding) => {
            let lo = if rounding.direction == Direction::Down { result.lo().clone() } else { below(rounding, result) };
            let hi = if rounding.direction == Direction::Up { result.hi().clone() } else { -below(rounding, &-result) };
            Interval::new(lo, hi)
        }
    }
}

/// A number of the format under all of `result`. Rounding is monotone and fixes it, so every operand lies above it.
fn below(rounding: Rounding, result: &Interval) -> Bound {
    let down = Rounding { direction: Direction::Down, ..rounding };
    result.lo().map(|lo| down.apply(&(lo - Rational::power_of_two(-64))).0)
}

pub fn binary(operator: Operator, a: &Interval, b: &Interval, types: (Type, Type), result: &Interval) -> [Interval; 2] {
    let [left, right] = match operator {
        Operator::Add => [a.intersect(&(result - b)), b.intersect(&(result - a))],
        Operator::Sub => [a.intersect(&(result + b)), b.intersect(&(a - result))],
        Operator::Mul => {
            let left = factor(a, b, types, result);
            let right = factor(b, &left, (types.1, types.0), result);
            [left, right]
        }
        Operator::Div(quotient) => {
            // a / b is (-a) / (-b), so one rule for positive divisors serves both signs.
            let [a_up, b_up] = division(quotient, a, &positive(b, types.1), types, result);
            let [a_down, b_down] = division(quotient, &-a, &positive(&-b, types.1), types, result);
            [a_up.hull(&-a_down), b_up.hull(&-b_down)]
        }
        Operator::Rem(quotient) => [dividend(quotient, a, b, types, result), without(b, types.1, &Rational::ZERO)],
    };
    both([left.of_type(types.0), right.of_type(types.1)])
}

fn both(pair: [Interval; 2]) -> [Interval; 2] {
    if pair.iter().any(Interval::is_empty) { NOTHING } else { pair }
}

/// The hull of the positive members.
fn positive(a: &Interval, ty: Type) -> Interval {
    comparable(a, ty, Comparison::Gt, &Interval::point(0))
}

/// The members of `a` whose product with some member of `b` is in `product`.
fn factor(a: &Interval, b: &Interval, types: (Type, Type), product: &Interval) -> Interval {
    let zero = Rational::ZERO;
    if product.contains(&zero) && b.contains(&zero) {
        return a.clone();
    }
    let by = |divisor: Interval| {
        let part = a.intersect(&product.apply(Operator::Div(Quotient::Exact), &divisor, (Type::Real, types.1)));
        if product.contains(&zero) { part.of_type(types.0) } else { without(&part.of_type(types.0), types.0, &zero) }
    };
    by(positive(b, types.1)).hull(&by(-positive(&-b, types.1)))
}

/// For a positive divisor.
fn division(quotient: Quotient, a: &Interval, b: &Interval, types: (Type, Type), result: &Interval) -> [Interval; 2] {
    if result.is_empty() || b.is_empty() {
        return NOTHING;
    }
    // Where rounding moves a quotient toward the result, the exact one lies less than 1 beyond that end.
    let (open_below, open_above) = match quotient {
        Quotient::Exact => (false, false),
        Quotient::Floor => (false, true),
        Quotient::Truncate => (result.lo().sign().is_le(), result.hi().sign().is_ge()),
    };
    let moved = |range: &Interval, by: i64| {
        let (down, up) = (-by * i64::from(open_below), by * i64::from(open_above));
        Interval::new(range.lo() + Bound::from(down), range.hi() + Bound::from(up))
    };
    let exact = moved(result, 1);
    let dividends = if types == (Type::Int, Type::Int) { moved(&(&exact * b), -1) } else { &exact * b };
    let a = a.intersect(&dividends).of_type(types.0);
    let b = factor(b, &exact, (types.1, Type::Real), &a);
    both([a, b])
}

/// The members of `a` that leave a remainder in `result`: a = b · (a / b) + r.
fn dividend(quotient: Quotient, a: &Interval, b: &Interval, types: (Type, Type), result: &Interval) -> Interval {
    let mut a = a.intersect(&(b * a.apply(Operator::Div(quotient), b, types) + result));
    if quotient == Quotient::Truncate {
        // Such a remainder has the dividend's sign, and no greater magnitude.
        if result.lo().sign().is_gt() {
            a = a.intersect(&Interval::at_least(result.lo().clone()));
        } else if result.hi().sign().is_lt() {
            a = a.intersect(&Interval::at_most(result.hi().clone()));
        }
    }
    match (b.single(), result.single()) {
        (Some(divisor), Some(remainder)) if quotient != Quotient::Exact => {
            Class::new(divisor.clone(), remainder.clone()).snap(&a)
        }
        _ => a,
    }
}
