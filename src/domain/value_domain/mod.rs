//! What a lattice of values computes ([`ValueDomain`]), and how its values are written ([`ShowValue`]).

mod erased;
pub mod inverse;

pub use erased::{AbstractValue, AnyDomain, Value, erase};

use crate::cfg::{Expr, ExprKind};
use crate::math::{
    Class, Comparison, Constraint, Formula, Interval, Linear, Operator, Quotient, Rational, Rounding, Type, Var,
};
use crate::solver::Lattice;

/// An abstraction of sets of values.
///
/// A domain must give `alpha` and `bounds`, which is γ up to its convex hull. Every operator then has a sound
/// default, α ∘ f ∘ γ by interval arithmetic, which a domain overrides where it knows more than bounds.
pub trait ValueDomain: Lattice + 'static {
    /// The least element that holds the numbers of this type in `range`.
    fn alpha(&self, range: &Interval, ty: Type) -> Self::Element;

    /// Bounds on the numbers of this type that `value` holds.
    fn bounds(&self, value: &Self::Element, ty: Type) -> Interval;

    /// All that a conjunction can say of the numbers held, as constraints on `var`.
    fn constraints(&self, value: &Self::Element, var: Var, ty: Type) -> Vec<Constraint> {
        Constraint::within(&Linear::var(var), &self.bounds(value, ty))
    }

    /// γ: exactly the numbers held, as a formula on `var`.
    fn formula(&self, value: &Self::Element, var: Var, ty: Type) -> Formula {
        Formula::conjunction(self.constraints(value, var, ty))
    }

    /// Whether the integer `n` is in γ(`value`).
    fn contains(&self, value: &Self::Element, n: &Rational) -> bool {
        self.formula(value, Var(0), Type::Int).holds(&|_| n.clone())
    }

    /// Keeps the numbers of this type in `range`, and any error.
    fn restrict(&self, value: &Self::Element, range: &Interval, ty: Type) -> Self::Element {
        self.meet(value, &self.alpha(&self.bounds(value, ty).intersect(range), ty))
    }

    /// Keeps the numbers of this class.
    fn restrict_to_class(&self, value: &Self::Element, class: &Class, ty: Type) -> Self::Element {
        self.restrict(value, &class.snap(&self.bounds(value, ty)), ty)
    }

    fn unary(&self, operator: Unary, a: Operand<Self::Element>) -> Self::Element {
        self.alpha(&operator.apply(&self.bounds(a.value, a.ty())), operator.ty(a.ty()))
    }

    fn binary(&self, operator: Operator, a: Operand<Self::Element>, b: Operand<Self::Element>) -> Self::Element {
        let bounds = self.bounds(a.value, a.ty()).apply(operator, &self.bounds(b.value, b.ty()), (a.ty(), b.ty()));
        self.alpha(&bounds, result_type(operator, a.ty(), b.ty()))
    }

    /// The part of the operand that can give a value of `result`.
    fn unary_backward(&self, operator: Unary, a: Operand<Self::Element>, result: &Self::Element) -> Self::Element {
        self.restrict(a.value, &inverse::unary(operator, &self.bounds(result, operator.ty(a.ty()))), a.ty())
    }

    /// The parts of the operands that can give a value of `result`.
    fn binary_backward(
        &self,
        operator: Operator,
        a: Operand<Self::Element>,
        b: Operand<Self::Element>,
        result: &Self::Element,
    ) -> [Self::Element; 2] {
        let types = (a.ty(), b.ty());
        let result = self.bounds(result, result_type(operator, types.0, types.1));
        let [left, right] =
            inverse::binary(operator, &self.bounds(a.value, types.0), &self.bounds(b.value, types.1), types, &result);
        [self.restrict(a.value, &left, types.0), self.restrict(b.value, &right, types.1)]
    }

    /// The parts of the operands for which the comparison can hold.
    fn compare(
        &self,
        comparison: Comparison,
        a: Operand<Self::Element>,
        b: Operand<Self::Element>,
    ) -> [Self::Element; 2] {
        let types = (a.ty(), b.ty());
        let [left, right] =
            inverse::compare(comparison, &self.bounds(a.value, types.0), &self.bounds(b.value, types.1), types);
        [self.restrict(a.value, &left, types.0), self.restrict(b.value, &right, types.1)]
    }

    /// Whether every number held is whole.
    fn is_whole(&self, value: &Self::Element) -> bool {
        self.bounds(value, Type::Real).single().is_some_and(|number| number.is_integer())
    }

    /// The length in binary of the longest number that describes `value`.
    fn bits(&self, value: &Self::Element) -> u64 {
        self.bounds(value, Type::Real).bits()
    }

    /// α({Ωi}), the value of an unassigned variable, if the domain has errors.
    fn unassigned(&self) -> Option<Self::Element> {
        None
    }

    /// α({Ωa}), the value of an operation that fails.
    fn failure(&self) -> Self::Element {
        self.bottom()
    }

    /// Whether γ(⊥) = ∅. If so, one variable at ⊥ makes the whole state ⊥.
    fn is_strict(&self) -> bool {
        true
    }

    /// Every element, from ⊥ to ⊤, if there are few.
    fn elements(&self) -> Option<Vec<Self::Element>> {
        None
    }
}

/// How a domain writes its values.
pub trait ShowValue: ValueDomain {
    fn show(&self, value: &Self::Element) -> String;

    /// How to say that a variable has this value, which is not ⊤.
    fn fact(&self, name: &str, value: &Self::Element) -> String {
        format!("{name}: {}", self.show(value))
    }

    /// The value that is written so, if the domain has a notation of its own for it.
    fn read(&self, text: &str) -> Option<Self::Element> {
        self.elements()?.into_iter().find(|element| self.show(element) == text)
    }
}

/// An abstract value with the expression it is the value of, which gives its type and shows whether it is a literal.
pub struct Operand<'a, Value> {
    pub value: &'a Value,
    pub expr: &'a Expr,
}

impl<Value> Operand<'_, Value> {
    pub fn ty(&self) -> Type {
        self.expr.ty()
    }

    /// The number, if the operand is written as one, with or without a sign.
    pub fn literal(&self) -> Option<Rational> {
        match self.expr.kind() {
            ExprKind::Neg(magnitude) => magnitude.literal().map(|magnitude| -magnitude),
            _ => self.expr.literal().cloned(),
        }
    }
}

impl<Value> Clone for Operand<'_, Value> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Value> Copy for Operand<'_, Value> {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Neg,
    Round(Rounding),
    Sqrt,
}

impl Unary {
    pub fn apply(self, operand: &Interval) -> Interval {
        match self {
            Unary::Neg => -operand,
            Unary::Round(rounding) => operand.round(rounding),
            Unary::Sqrt => operand.sqrt(),
        }
    }

    /// The type of the result.
    pub fn ty(self, operand: Type) -> Type {
        match self {
            Unary::Round(rounding) if rounding.format.float().is_none() => Type::Int,
            Unary::Sqrt => Type::Real,
            _ => operand,
        }
    }
}

pub fn result_type(operator: Operator, left: Type, right: Type) -> Type {
    match operator {
        Operator::Div(Quotient::Exact) => Type::Real,
        Operator::Div(_) => Type::Int,
        _ => left.max(right),
    }
}

/// `value` once it is known to be a number.
pub fn numbers(domain: &AnyDomain, value: &Value) -> Value {
    match domain.unassigned() {
        Some(_) => domain.meet(value, &domain.alpha(&Interval::ALL, Type::Real)),
        None => value.clone(),
    }
}
