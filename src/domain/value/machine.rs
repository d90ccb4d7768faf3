//! Wrapping and the bitwise operators, for any value domain: by its own arithmetic where they are arithmetic
//! (see [`Step`]), and otherwise by bounds.

use super::{AnyDomain, Operand, Value};
use crate::cfg::Expr;
use crate::math::{Bitwise, Interval, Operator, Step, Type};

/// The operand's value, then its value after each step.
fn trace(domain: &AnyDomain, operand: Operand<Value>, steps: &[Step]) -> Vec<Value> {
    let mut values = vec![operand.value.clone()];
    for (index, step) in steps.iter().enumerate() {
        let next = with_operands(domain, &values[index], step, |a, b| domain.binary(step.0, a, b));
        values.push(next);
    }
    values
}

/// Calls `operation` on some integer of `value` and the step's constant.
fn with_operands<T>(
    domain: &AnyDomain,
    value: &Value,
    (_, constant): &Step,
    operation: impl FnOnce(Operand<Value>, Operand<Value>) -> T,
) -> T {
    let left = Operand { value, expr: &Expr::choice(&Interval::ALL, Type::Int) };
    let right = domain.alpha(&Interval::point(constant.clone()), Type::Int);
    operation(left, Operand { value: &right, expr: &Expr::constant(constant.clone()) })
}

pub fn after_steps(domain: &AnyDomain, operand: Operand<Value>, steps: &[Step]) -> Value {
    trace(domain, operand, steps).swap_remove(steps.len())
}

/// The part of the operand that the steps can take into `result`.
pub fn before_steps(domain: &AnyDomain, operand: Operand<Value>, steps: &[Step], result: &Value) -> Value {
    let mut wanted = result.clone();
    for (step, before) in steps.iter().zip(trace(domain, operand, steps)).rev() {
        let [refined, _] = with_operands(domain, &before, step, |a, b| domain.binary_backward(step.0, a, b, &wanted));
        wanted = domain.meet(&before, &refined);
    }
    wanted
}

/// A literal tells its value even to a domain that cannot hold it.
fn bounds(domain: &AnyDomain, operand: Operand<Value>) -> Interval {
    match operand.expr.literal() {
        Some(value) => Interval::point(value.clone()),
        None => domain.bounds(operand.value, Type::Int),
    }
}

pub fn bitwise(domain: &AnyDomain, operator: Bitwise, operands: [Operand<Value>; 2]) -> Value {
    let [a, b] = operands.map(|operand| bounds(domain, operand));
    let mut numbers = domain.alpha(&operator.bounds(&a, &b), Type::Int);
    if let Some((index, steps)) = operator.steps_for(a.single(), b.single()) {
        numbers = domain.meet(&numbers, &after_steps(domain, operands[index], &steps));
    }
    if domain.unassigned().is_none() {
        return numbers;
    }
    // An error in an operand passes through, as it does through a sum.
    let sum = domain.binary(Operator::Add, operands[0], operands[1]);
    domain.join(&numbers, &domain.restrict(&sum, &Interval::EMPTY, Type::Int))
}

/// The parts of the operands that can give a value of `result`.
pub fn bitwise_backward(
    domain: &AnyDomain,
    operator: Bitwise,
    operands: [Operand<Value>; 2],
    result: &Value,
) -> [Value; 2] {
    if domain.leq(result, &domain.bottom()) {
        return [domain.bottom(), domain.bottom()];
    }
    let [a, b] = operands.map(|operand| bounds(domain, operand));
    let mut refined = operands.map(|operand| operand.value.clone());
    if let Some((index, steps)) = operator.steps_for(a.single(), b.single()) {
        refined[index] = before_steps(domain, operands[index], &steps, result);
    }
    refined
}
