//! The type of an expression, and its value if it is constant: for `sizeof`, enumerators, `case` and `#if`.

use super::scopes::CReader;
use crate::ast::{Arithmetic, Connective, DeclaredType, Expr, ExprKind};
use crate::math::{IntegerType, Operator, Quotient, Rational};
use crate::source::{Diagnostic, Outcome};

pub struct Typed {
    pub ty: IntegerType,
    /// None if it depends on the run, or is undefined.
    pub value: Option<Rational>,
}

impl Typed {
    /// The result of an operation: an unsigned one wraps, and a signed one must fit.
    fn result(ty: IntegerType, exact: Option<Rational>) -> Typed {
        let value = exact.filter(|exact| !ty.signed || ty.range().contains(exact));
        Typed { ty, value: value.map(|value| ty.wrap(&value)) }
    }

    fn converted(&self, ty: IntegerType) -> Option<Rational> {
        Some(ty.wrap(self.value.as_ref()?))
    }

    fn truth(&self) -> Option<bool> {
        Some(!self.value.as_ref()?.is_zero())
    }
}

impl CReader<'_> {
    /// `what` says in an error what had to be constant.
    pub fn required_constant(&self, expr: &Expr, what: &str) -> Outcome<(Rational, IntegerType)> {
        let Typed { ty, value } = self.constant(expr);
        let refusal = || Diagnostic::at(expr.span, format!("{what} must be a constant, with no overflow in it"));
        Ok((value.ok_or_else(refusal)?, ty))
    }

    pub fn constant(&self, expr: &Expr) -> Typed {
        let int = self.widths.int();
        let unknown = |ty: &DeclaredType| Typed { ty: self.widths.stored(ty), value: None };
        let truth = |truth: Option<bool>| Typed { ty: int, value: truth.map(|truth| i64::from(truth).into()) };
        match &expr.kind {
            ExprKind::Number(value) => Typed { ty: int, value: Some(value.clone()) },
            ExprKind::Bool(value) => truth(Some(*value)),
            ExprKind::Variable(name) => unknown(&self.type_of_variable(name)),
            ExprKind::Assign(name, _) | ExprKind::Increment { variable: name, .. } => {
                unknown(&self.type_of_variable(&name.text))
            }
            ExprKind::AnyOf(ty) => unknown(ty),
            ExprKind::Element(element) => unknown(&self.type_of_variable(&element.array.text)),
            ExprKind::Store(store) => unknown(&self.type_of_variable(&store.element.array.text)),
            ExprKind::Call(call) => match self.results.get(call.procedure.text.as_str()) {
                Some(Ok(Some(ty))) => unknown(ty),
                _ => truth(None),
            },
            ExprKind::Convert(DeclaredType::Bool, operand) => {
                Typed { value: truth(self.constant(operand).truth()).value, ..unknown(&DeclaredType::Bool) }
            }
            ExprKind::Convert(ty, operand) => {
                let ty = self.widths.stored(ty);
                Typed { ty, value: self.constant(operand).converted(ty) }
            }
            ExprKind::Negate(operand) | ExprKind::Complement(operand) | ExprKind::Abs(operand) => {
                let Typed { ty, value } = self.constant(operand);
                let exact = value.map(|value| match expr.kind {
                    ExprKind::Negate(_) => -value,
                    ExprKind::Complement(_) => -value - Rational::ONE,
                    _ => value.abs(),
                });
                Typed::result(ty.promoted(int), exact)
            }
            ExprKind::Arithmetic(operation, _, left, right) | ExprKind::RightFirst(operation, left, right) => {
                operate(*operation, &self.constant(left), &self.constant(right), int)
            }
            ExprKind::Compare(left, links) => {
                let (left, right) = (self.constant(left), self.constant(&links[0].1));
                let ty = left.ty.promoted(int).common(right.ty.promoted(int));
                truth(left.converted(ty).zip(right.converted(ty)).map(|(a, b)| links[0].0.holds(a.cmp(&b))))
            }
            ExprKind::Not(operand) => truth(self.constant(operand).truth().map(|truth| !truth)),
            ExprKind::Logic(connective, operands) => {
                let deciding = matches!(connective, Connective::Or | Connective::StrictOr);
                let mut truths = operands.iter().map(|operand| self.constant(operand).truth());
                truth(truths.find(|truth| *truth != Some(!deciding)).unwrap_or(Some(!deciding)))
            }
            ExprKind::Conditional(parts) => {
                let (test, yes, no) = (self.constant(&parts[0]), self.constant(&parts[1]), self.constant(&parts[2]));
                let ty = yes.ty.promoted(int).common(no.ty.promoted(int));
                Typed {
                    ty,
                    value: test.truth().and_then(|holds| if holds { yes.converted(ty) } else { no.converted(ty) }),
                }
            }
            ExprKind::Sequence(parts) => Typed { value: None, ..self.constant(&parts[parts.len() - 1]) },
            _ => truth(None),
        }
    }
}

fn operate(operation: Arithmetic, left: &Typed, right: &Typed, int: IntegerType) -> Typed {
    if let Arithmetic::Bitwise(shift) = operation
        && shift.is_shift()
    {
        let ty = left.ty.promoted(int);
        let count = right.value.as_ref().filter(|count| **count < i64::from(ty.bits).into());
        let exact = left.value.as_ref().zip(count).and_then(|(value, count)| shift.apply(value, count));
        // gcc takes `1 << 31` for a constant.
        return Typed { ty, value: exact.map(|exact| ty.wrap(&exact)) };
    }
    let ty = left.ty.promoted(int).common(right.ty.promoted(int));
    let exact = left.converted(ty).zip(right.converted(ty)).and_then(|(a, b)| match operation {
        Arithmetic::Add => Some(a + b),
        Arithmetic::Sub => Some(a - b),
        Arithmetic::Mul => Some(a * b),
        Arithmetic::Div | Arithmetic::ExactDiv => Operator::Div(Quotient::Truncate).apply(&a, &b),
        Arithmetic::Rem | Arithmetic::TruncatedRem => Operator::Rem(Quotient::Truncate).apply(&a, &b),
        Arithmetic::Bitwise(operator) => operator.apply(&a, &b),
    });
    Typed::result(ty, exact)
}
