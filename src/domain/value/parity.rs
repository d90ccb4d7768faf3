//! Parity: γ(even) = 2ℤ and γ(odd) = 2ℤ + 1, between ∅ and all numbers.
//!
//! Sums and products of integers follow the tables below. A quotient, a remainder or a test depends on more than the
//! parity of a literal (x / 1 is x, and x % 2 is −1, 0 or 1), so those are worked out on congruence classes.

use std::rc::Rc;

use super::congruences::{Congruence, Congruences};
use super::{Operand, ShowValue, Unary, ValueDomain, lift};
use crate::domain::{Domain, Setup};
use crate::math::{Class, Comparison, Constraint, Interval, Operator, Type, Var};
use crate::solver::Lattice;
use Parity::{Bottom, Even, Odd, Top};

#[derive(Clone, Copy, PartialEq)]
enum Parity {
    Bottom,
    Even,
    Odd,
    Top,
}

/// A difference has the parity of the sum.
#[rustfmt::skip]
const SUM: [[Parity; 4]; 4] = [
    //          ⊥       even    odd     ⊤
    /* ⊥    */ [Bottom, Bottom, Bottom, Bottom],
    /* even */ [Bottom, Even,   Odd,    Top],
    /* odd  */ [Bottom, Odd,    Even,   Top],
    /* ⊤    */ [Bottom, Top,    Top,    Top],
];

#[rustfmt::skip]
const PRODUCT: [[Parity; 4]; 4] = [
    //          ⊥       even    odd     ⊤
    /* ⊥    */ [Bottom, Bottom, Bottom, Bottom],
    /* even */ [Bottom, Even,   Even,   Even],
    /* odd  */ [Bottom, Even,   Odd,    Top],
    /* ⊤    */ [Bottom, Even,   Top,    Top],
];

pub fn build(setup: &Rc<Setup>) -> Domain {
    lift(Parities, setup)
}

struct Parities;

impl Lattice for Parities {
    type Element = Parity;

    fn bottom(&self) -> Parity {
        Bottom
    }

    fn top(&self) -> Parity {
        Top
    }

    fn leq(&self, a: &Parity, b: &Parity) -> bool {
        *a == Bottom || *b == Top || a == b
    }

    fn join(&self, a: &Parity, b: &Parity) -> Parity {
        match (*a, *b) {
            (Bottom, other) | (other, Bottom) => other,
            (Even, Even) => Even,
            (Odd, Odd) => Odd,
            _ => Top,
        }
    }

    fn meet(&self, a: &Parity, b: &Parity) -> Parity {
        match (*a, *b) {
            (Top, other) | (other, Top) => other,
            (Even, Even) => Even,
            (Odd, Odd) => Odd,
            _ => Bottom,
        }
    }
}

impl ValueDomain for Parities {
    fn alpha(&self, range: &Interval, ty: Type) -> Parity {
        Parity::of(Congruences.alpha(range, ty))
    }

    fn bounds(&self, value: &Parity, _: Type) -> Interval {
        if *value == Bottom { Interval::EMPTY } else { Interval::ALL }
    }

    fn constraints(&self, value: &Parity, var: Var, ty: Type) -> Vec<Constraint> {
        Congruences.constraints(&value.class(), var, ty)
    }

    fn restrict_to_class(&self, value: &Parity, class: &Class, ty: Type) -> Parity {
        Parity::of(Congruences.restrict_to_class(&value.class(), class, ty))
    }

    fn unary(&self, operator: Unary, a: Operand<Parity>) -> Parity {
        match operator {
            Unary::Neg => *a.value,
            Unary::Round(rounding) if rounding.format.float().is_none() => *a.value,
            _ if *a.value == Bottom => Bottom,
            _ => Top,
        }
    }

    fn binary(&self, operator: Operator, a: Operand<Parity>, b: Operand<Parity>) -> Parity {
        let (row, column) = (*a.value as usize, *b.value as usize);
        match (operator, a.ty(), b.ty()) {
            (Operator::Add | Operator::Sub, Type::Int, Type::Int) => SUM[row][column],
            (Operator::Mul, Type::Int, Type::Int) => PRODUCT[row][column],
            _ => Parity::of(on_classes(a, b, |a, b| Congruences.binary(operator, a, b))),
        }
    }

    fn unary_backward(&self, operator: Unary, a: Operand<Parity>, result: &Parity) -> Parity {
        if operator == Unary::Neg || *result == Bottom { self.meet(a.value, result) } else { *a.value }
    }

    fn binary_backward(
        &self,
        operator: Operator,
        a: Operand<Parity>,
        b: Operand<Parity>,
        result: &Parity,
    ) -> [Parity; 2] {
        on_classes(a, b, |a, b| Congruences.binary_backward(operator, a, b, &result.class())).map(Parity::of)
    }

    fn compare(&self, comparison: Comparison, a: Operand<Parity>, b: Operand<Parity>) -> [Parity; 2] {
        on_classes(a, b, |a, b| Congruences.compare(comparison, a, b)).map(Parity::of)
    }

    fn is_whole(&self, value: &Parity) -> bool {
        matches!(value, Even | Odd)
    }

    fn elements(&self) -> Option<Vec<Parity>> {
        Some(vec![Bottom, Even, Odd, Top])
    }
}

impl ShowValue for Parities {
    fn show(&self, value: &Parity) -> String {
        let name = match value {
            Bottom => "⊥",
            Even => "even",
            Odd => "odd",
            Top => "⊤",
        };
        name.to_owned()
    }

    fn fact(&self, name: &str, value: &Parity) -> String {
        format!("{name} is {}", self.show(value))
    }
}

impl Parity {
    fn class(self) -> Congruence {
        match self {
            Bottom => Congruence::Nothing,
            Even => Congruence::Class(Class::new(2.into(), 0.into())),
            Odd => Congruence::Class(Class::new(2.into(), 1.into())),
            Top => Congruence::Anything,
        }
    }

    /// The least parity that holds a class.
    fn of(class: Congruence) -> Parity {
        [Bottom, Even, Odd].into_iter().find(|parity| Congruences.leq(&class, &parity.class())).unwrap_or(Top)
    }
}

/// Runs an operator on the operands' classes. A literal counts as itself.
fn on_classes<T>(
    a: Operand<Parity>,
    b: Operand<Parity>,
    run: impl Fn(Operand<Congruence>, Operand<Congruence>) -> T,
) -> T {
    let class = |operand: Operand<Parity>| operand.literal().map_or_else(|| operand.value.class(), Congruence::point);
    run(Operand { value: &class(a), expr: a.expr }, Operand { value: &class(b), expr: b.expr })
}
