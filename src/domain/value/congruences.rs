//! Congruences (Granger 1989): γ(aℤ + b) = { ak + b | k ∈ ℤ }, ordered by inclusion. Ascending chains are finite.
//! ⊤ stands for 1ℤ + 0 and also holds the fractions; a single number may be a fraction too.

use std::rc::Rc;

use super::{Operand, ShowValue, Unary, ValueDomain, inverse, lift, result_type};
use crate::domain::{Domain, Setup};
use crate::math::{Class, Comparison, Constraint, Interval, Operator, Quotient, Rational, Type, Var};
use crate::solver::Lattice;

pub fn build(setup: &Rc<Setup>) -> Domain {
    lift(Congruences, setup)
}

pub struct Congruences;

#[derive(Clone, PartialEq)]
pub enum Congruence {
    Nothing,
    /// A single number, or a class of integers that is not all of them.
    Class(Class),
    Anything,
}

impl Congruence {
    pub fn point(value: Rational) -> Congruence {
        Congruence::Class(Class::point(value))
    }

    /// The least element that holds a class; None stands for all rationals.
    pub fn around(class: Option<Class>) -> Congruence {
        let is_element = |class: &Class| {
            class.single().is_some() || (class.is_within(&Class::INTEGERS) && *class != Class::INTEGERS)
        };
        class.filter(is_element).map_or(Congruence::Anything, Congruence::Class)
    }

    /// The class of its numbers of this type, if they form one.
    fn class(&self, ty: Type) -> Option<Class> {
        match self {
            Congruence::Class(class) => Some(class.clone()),
            _ => (ty == Type::Int).then_some(Class::INTEGERS),
        }
    }

    fn single(&self) -> Option<&Rational> {
        if let Congruence::Class(class) = self { class.single() } else { None }
    }
}

impl Lattice for Congruences {
    type Element = Congruence;

    fn bottom(&self) -> Congruence {
        Congruence::Nothing
    }

    fn top(&self) -> Congruence {
        Congruence::Anything
    }

    fn leq(&self, a: &Congruence, b: &Congruence) -> bool {
        match (a, b) {
            (Congruence::Class(a), Congruence::Class(b)) => a.is_within(b),
            _ => *a == Congruence::Nothing || *b == Congruence::Anything,
        }
    }

    fn join(&self, a: &Congruence, b: &Congruence) -> Congruence {
        match (a, b) {
            (Congruence::Class(a), Congruence::Class(b)) => Congruence::around(Some(a.hull(b))),
            _ => if self.leq(a, b) { b } else { a }.clone(),
        }
    }

    fn meet(&self, a: &Congruence, b: &Congruence) -> Congruence {
        match (a, b) {
            (Congruence::Class(a), Congruence::Class(b)) => a.intersect(b).map_or(self.bottom(), Congruence::Class),
            _ => if self.leq(a, b) { a } else { b }.clone(),
        }
    }

    /// 2ℤ, 4ℤ, 8ℤ, … descends for ever, so Δ refines only ⊤.
    fn narrow(&self, old: &Congruence, new: &Congruence) -> Congruence {
        if *old == Congruence::Anything || *new == Congruence::Nothing { new } else { old }.clone()
    }
}

impl ValueDomain for Congruences {
    fn alpha(&self, range: &Interval, ty: Type) -> Congruence {
        let range = range.of_type(ty);
        let several = if range.is_empty() { Congruence::Nothing } else { Congruence::Anything };
        range.single().cloned().map_or(several, Congruence::point)
    }

    fn bounds(&self, value: &Congruence, _: Type) -> Interval {
        let several = if *value == Congruence::Nothing { Interval::EMPTY } else { Interval::ALL };
        value.single().cloned().map_or(several, Interval::point)
    }

    fn constraints(&self, value: &Congruence, var: Var, _: Type) -> Vec<Constraint> {
        match value {
            Congruence::Nothing => vec![Constraint::contradiction()],
            Congruence::Class(class) => vec![class.constraint(var)],
            Congruence::Anything => Vec::new(),
        }
    }

    fn restrict_to_class(&self, value: &Congruence, class: &Class, ty: Type) -> Congruence {
        let both = value.class(ty).map_or_else(|| Some(class.clone()), |own| own.intersect(class));
        both.map_or(Congruence::Nothing, |both| self.meet(value, &Congruence::around(Some(both))))
    }

    fn unary(&self, operator: Unary, a: Operand<Congruence>) -> Congruence {
        match (operator, a.value) {
            (Unary::Neg, Congruence::Class(class)) => Congruence::Class(negated(class)),
            (Unary::Round(rounding), value) if rounding.format.float().is_none() && self.is_whole(value) => {
                value.clone()
            }
            _ => self.alpha(&operator.apply(&self.bounds(a.value, a.ty())), operator.ty(a.ty())),
        }
    }

    fn binary(&self, operator: Operator, a: Operand<Congruence>, b: Operand<Congruence>) -> Congruence {
        let bounds = self.bounds(a.value, a.ty()).apply(operator, &self.bounds(b.value, b.ty()), (a.ty(), b.ty()));
        match self.alpha(&bounds, result_type(operator, a.ty(), b.ty())) {
            Congruence::Anything => {
                let classes = a.value.class(a.ty()).zip(b.value.class(b.ty()));
                Congruence::around(classes.and_then(|(a, b)| apply(operator, &a, &b)))
            }
            settled => settled,
        }
    }

    fn unary_backward(&self, operator: Unary, a: Operand<Congruence>, result: &Congruence) -> Congruence {
        match operator {
            Unary::Neg => self.meet(a.value, &self.unary(operator, Operand { value: result, expr: a.expr })),
            _ if *result == Congruence::Nothing => Congruence::Nothing,
            _ => a.value.clone(),
        }
    }

    fn binary_backward(
        &self,
        operator: Operator,
        a: Operand<Congruence>,
        b: Operand<Congruence>,
        result: &Congruence,
    ) -> [Congruence; 2] {
        if *result == Congruence::Nothing {
            return [Congruence::Nothing, Congruence::Nothing];
        }
        let (left, right) = (a.value.class(a.ty()), b.value.class(b.ty()));
        let result = result.class(result_type(operator, a.ty(), b.ty()));
        let with = |operator, x: &Option<Class>, y: &Option<Class>| apply(operator, x.as_ref()?, y.as_ref()?);
        let exact = Operator::Div(Quotient::Exact);
        let (left, right) = match operator {
            Operator::Add => (with(Operator::Sub, &result, &right), with(Operator::Sub, &result, &left)),
            Operator::Sub => (with(Operator::Add, &result, &right), with(Operator::Sub, &left, &result)),
            Operator::Mul => (with(exact, &result, &right), with(exact, &result, &left)),
            Operator::Div(Quotient::Exact) => (with(Operator::Mul, &result, &right), None),
            Operator::Div(_) | Operator::Rem(Quotient::Exact) => (None, None),
            // A dividend is its remainder plus a multiple of the divisor.
            Operator::Rem(_) => (with(Operator::Add, &result, &right.map(|b| b.times(&Class::INTEGERS))), None),
        };
        [(a, left), (b, right)].map(|(operand, class)| match class {
            Some(class) => self.restrict_to_class(operand.value, &class, operand.ty()),
            None => operand.value.clone(),
        })
    }

    /// An operand's form may bound it where its class does not: `x % 2` lies in [−1, 1], so unless 0 it is odd.
    fn compare(&self, comparison: Comparison, a: Operand<Congruence>, b: Operand<Congruence>) -> [Congruence; 2] {
        let bounds = |operand: Operand<Congruence>| {
            let bounds = operand.expr.bounds(&|_| Interval::ALL).intersect(&self.bounds(operand.value, operand.ty()));
            operand.value.class(operand.ty()).map_or_else(|| bounds.clone(), |class| class.snap(&bounds))
        };
        let (left, right) = (bounds(a), bounds(b));
        let [own, others] = inverse::compare(comparison, &left, &right, (a.ty(), b.ty()));
        let refined = |operand: Operand<Congruence>, range: &Interval, other: &Interval| {
            let hole = other.single().filter(|_| comparison == Comparison::Ne);
            let kept = self.meet(operand.value, &self.alpha(range, operand.ty()));
            match hole {
                Some(hole)
                    if operand.ty() == Type::Int && *range == Interval::point(hole.clone()) + Interval::new(-1, 1) =>
                {
                    self.restrict_to_class(&kept, &Class::new(2.into(), hole + Rational::ONE), Type::Int)
                }
                _ => kept,
            }
        };
        let pair = [refined(a, &own, &right), refined(b, &others, &left)];
        if comparison == Comparison::Eq { [(); 2].map(|()| self.meet(&pair[0], &pair[1])) } else { pair }
    }

    fn is_whole(&self, value: &Congruence) -> bool {
        value.class(Type::Real).is_some_and(|class| class.is_within(&Class::INTEGERS))
    }

    fn bits(&self, value: &Congruence) -> u64 {
        value.class(Type::Real).map_or(0, |class| class.modulus().bits().max(class.residue().bits()))
    }
}

impl ShowValue for Congruences {
    fn show(&self, value: &Congruence) -> String {
        match value {
            Congruence::Nothing => "⊥".to_owned(),
            Congruence::Anything => "⊤".to_owned(),
            Congruence::Class(class) if class.single().is_some() => class.residue().to_string(),
            Congruence::Class(class) if class.residue().is_zero() => format!("{}ℤ", class.modulus()),
            Congruence::Class(class) => format!("{}ℤ + {}", class.modulus(), class.residue()),
        }
    }

    fn fact(&self, name: &str, value: &Congruence) -> String {
        match value {
            Congruence::Class(class) if class.single().is_none() => {
                format!("{name} ≡ {} (mod {})", class.residue(), class.modulus())
            }
            _ => format!("{name} = {}", self.show(value)),
        }
    }
}

fn negated(class: &Class) -> Class {
    class.scale(&Rational::from(-1))
}

/// A class that holds every `a operator b`, if one is known.
fn apply(operator: Operator, a: &Class, b: &Class) -> Option<Class> {
    let exact = || Some(a.scale(&(Rational::ONE / b.single().filter(|divisor| !divisor.is_zero())?)));
    // Quotients that differ by whole numbers round alike, but truncation moves a negative one the other way.
    let rounded = |quotient: Quotient| {
        let exact = exact().filter(|exact| exact.modulus().is_integer())?;
        let is_uniform = quotient == Quotient::Floor || exact.residue().is_integer();
        is_uniform.then(|| Class::new(exact.modulus().clone(), exact.residue().floor()))
    };
    match operator {
        Operator::Add => Some(a.plus(b)),
        Operator::Sub => Some(a.plus(&negated(b))),
        Operator::Mul => Some(a.times(b)),
        Operator::Div(Quotient::Exact) => exact(),
        Operator::Div(quotient) => rounded(quotient),
        Operator::Rem(quotient) if rounded(quotient).is_some() => {
            Some(Class::point(operator.apply(a.residue(), b.residue())?))
        }
        Operator::Rem(_) => Some(a.plus(&b.times(&Class::INTEGERS))),
    }
}
