//! The operators that change a variable.

use super::value::{Role, Value};
use crate::ast::{Arithmetic, Element, Expr, ExprKind, Name, Store};
use crate::math::{Bitwise, Rational};
use crate::source::{Diagnostic, Outcome};
use crate::syntax::parse::Node;

/// The operation of a token that starts with its sign.
pub fn arithmetic_of(token: &str) -> Arithmetic {
    match token.chars().next() {
        Some('+') => Arithmetic::Add,
        Some('-') => Arithmetic::Sub,
        Some('*') => Arithmetic::Mul,
        Some('/') => Arithmetic::Div,
        Some('&') => Arithmetic::Bitwise(Bitwise::And),
        Some('|') => Arithmetic::Bitwise(Bitwise::Or),
        Some('^') => Arithmetic::Bitwise(Bitwise::Xor),
        Some('<') => Arithmetic::Bitwise(Bitwise::ShiftLeft),
        Some('>') => Arithmetic::Bitwise(Bitwise::ShiftRight),
        _ => Arithmetic::Rem,
    }
}

fn combined(old: Expr, token: &str, value: Expr) -> Expr {
    let span = old.span.to(value.span);
    Expr { kind: ExprKind::Arithmetic(arithmetic_of(token), None, Box::new(old), Box::new(value)), span }
}

/// What `variable += value`, or its like, stores.
pub fn updated(variable: &Name, token: &str, value: Expr) -> Expr {
    combined(Expr { kind: ExprKind::Variable(variable.text.clone()), span: variable.span }, token, value)
}

fn variable(operator: Node<'_>, value: Value) -> Outcome<Name> {
    match value.expr.kind {
        ExprKind::Variable(text) if value.shape.role == Role::Number => Ok(Name { text, span: value.expr.span }),
        _ => Err(Diagnostic::at(value.shape.span, format!("`{}` can only change a variable", operator.text()))),
    }
}

/// The value of an assignment to a `volatile` variable, which keeps nothing.
fn lost(volatile: &Value, stored: Expr) -> ExprKind {
    let ExprKind::AnyOf(ty) = &volatile.expr.kind else { unreachable!("that is how one is read") };
    ExprKind::Convert(ty.clone(), Box::new(stored))
}

/// `++x`, `x--` and their like.
pub fn increment(operator: Node<'_>, operand: Value, yields_old: bool) -> Outcome<Value> {
    let span = operator.span();
    let shape = operand.shape.under(span);
    if operand.shape.role == Role::Volatile {
        let one = Expr { kind: ExprKind::Number(Rational::ONE), span };
        let new = lost(&operand, combined(operand.expr.clone(), operator.text(), one));
        let kind = if yields_old { ExprKind::Sequence(vec![Expr { kind: new, span }, operand.expr]) } else { new };
        return Ok(shape.under(span).under(span).of(kind));
    }
    if let (ExprKind::Element(element), Role::Number) = (&operand.expr.kind, operand.shape.role) {
        return Ok(shape.with_effects().of(step_cell((**element).clone(), operator.text(), yields_old)));
    }
    let by = if operator.text() == "++" { 1 } else { -1 };
    Ok(shape.with_effects().of(ExprKind::Increment { variable: variable(operator, operand)?, by, yields_old }))
}

/// `x = e`, `x += e` and their like. `right` is a number.
pub fn assignment(operator: Node<'_>, left: Value, right: Value) -> Outcome<Value> {
    let token = operator.text();
    let mut shape = left.shape.over(right.shape).with_effects();
    if let (ExprKind::Element(element), Role::Number) = (&left.expr.kind, left.shape.role) {
        return Ok(shape.of(store_in_cell((**element).clone(), token, right.expr)));
    }
    let mut stored = right.expr;
    if token != "=" {
        shape = shape.under(shape.span);
        stored = combined(left.expr.clone(), token, stored);
        stored.kind = match stored.kind {
            ExprKind::Arithmetic(operation, _, old, by) if right.shape.has_effects => {
                ExprKind::RightFirst(operation, old, by)
            }
            kind => kind,
        };
    }
    if left.shape.role == Role::Volatile {
        return Ok(shape.of(lost(&left, stored)));
    }
    Ok(shape.of(ExprKind::Assign(variable(operator, left)?, Box::new(stored))))
}

/// `a[i] = value`, or `a[i] += value` and its like.
pub fn store_in_cell(element: Element, token: &str, value: Expr) -> ExprKind {
    let is_compound = token.len() > 1 && !token.starts_with([':', '←']) && token != "<-";
    let operation = is_compound.then(|| arithmetic_of(token));
    ExprKind::Store(Box::new(Store { element, operation, value, yields_old: false }))
}

/// `a[i]++`, `--a[i]` and their like.
pub fn step_cell(element: Element, token: &str, yields_old: bool) -> ExprKind {
    let value = Expr { kind: ExprKind::Number(Rational::ONE), span: element.span };
    ExprKind::Store(Box::new(Store { element, operation: Some(arithmetic_of(token)), value, yields_old }))
}
