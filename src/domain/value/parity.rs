//! Parity: the congruences modulo 2. Each operator is that of `congruences`, coarsened; a literal counts as itself,
//! so that `x % 2 = 0` makes x even.

use std::rc::Rc;

use super::congruences::{Congruence, Congruences};
use super::{Operand, Unary, ValueDomain, lift};
use crate::domain::{Domain, Setup};
use crate::math::{Class, Comparison, Constraint, Interval, Operator, Type, Var};
use crate::solver::Lattice;

pub fn build(setup: &Rc<Setup>) -> Domain {
    lift(Parity, setup)
}

struct Parity;

fn modulo_two(residue: i64) -> Congruence {
    Congruence::Class(Class::new(2.into(), residue.into()))
}

/// The least parity above a congruence.
fn coarsened(value: Congruence) -> Congruence {
    let mut parities = [Congruence::Nothing, modulo_two(0), modulo_two(1)].into_iter();
    parities.find(|parity| Congruences.leq(&value, parity)).unwrap_or(Congruence::Anything)
}

/// Runs an operator of `congruences` on two operands, with literals restored.
fn exactly<T>(operands: [Operand<Congruence>; 2], run: impl Fn(Operand<Congruence>, Operand<Congruence>) -> T) -> T {
    let [a, b] = operands.map(|operand| operand.literal().map_or_else(|| operand.value.clone(), Congruence::point));
    run(Operand { value: &a, ..operands[0] }, Operand { value: &b, ..operands[1] })
}

impl Lattice for Parity {
    type Element = Congruence;

    fn bottom(&self) -> Congruence {
        Congruence::Nothing
    }

    fn top(&self) -> Congruence {
        Congruence::Anything
    }

    fn leq(&self, a: &Congruence, b: &Congruence) -> bool {
        Congruences.leq(a, b)
    }

    fn join(&self, a: &Congruence, b: &Congruence) -> Congruence {
        Congruences.join(a, b)
    }

    fn meet(&self, a: &Congruence, b: &Congruence) -> Congruence {
        Congruences.meet(a, b)
    }
}

impl ValueDomain for Parity {
    fn alpha(&self, range: &Interval, ty: Type) -> Congruence {
        coarsened(Congruences.alpha(range, ty))
    }

    fn bounds(&self, value: &Congruence, ty: Type) -> Interval {
        Congruences.bounds(value, ty)
    }

    fn show(&self, value: &Congruence) -> String {
        match value {
            Congruence::Class(class) => if class.residue().is_zero() { "even" } else { "odd" }.to_owned(),
            other => Congruences.show(other),
        }
    }

    fn fact(&self, name: &str, value: &Congruence) -> String {
        format!("{name} is {}", self.show(value))
    }

    fn constraints(&self, value: &Congruence, var: Var, ty: Type) -> Vec<Constraint> {
        Congruences.constraints(value, var, ty)
    }

    fn restrict_to_class(&self, value: &Congruence, class: &Class, ty: Type) -> Congruence {
        coarsened(Congruences.restrict_to_class(value, class, ty))
    }

    fn unary(&self, operator: Unary, a: Operand<Congruence>) -> Congruence {
        coarsened(Congruences.unary(operator, a))
    }

    fn binary(&self, operator: Operator, a: Operand<Congruence>, b: Operand<Congruence>) -> Congruence {
        coarsened(exactly([a, b], |a, b| Congruences.binary(operator, a, b)))
    }

    fn unary_backward(&self, operator: Unary, a: Operand<Congruence>, result: &Congruence) -> Congruence {
        Congruences.unary_backward(operator, a, result)
    }

    fn binary_backward(
        &self,
        operator: Operator,
        a: Operand<Congruence>,
        b: Operand<Congruence>,
        result: &Congruence,
    ) -> [Congruence; 2] {
        exactly([a, b], |a, b| Congruences.binary_backward(operator, a, b, result)).map(coarsened)
    }

    fn compare(&self, comparison: Comparison, a: Operand<Congruence>, b: Operand<Congruence>) -> [Congruence; 2] {
        exactly([a, b], |a, b| Congruences.compare(comparison, a, b)).map(coarsened)
    }

    fn is_whole(&self, value: &Congruence) -> bool {
        Congruences.is_whole(value)
    }

    fn elements(&self) -> Option<Vec<Congruence>> {
        Some(vec![Congruence::Nothing, modulo_two(0), modulo_two(1), Congruence::Anything])
    }
}
