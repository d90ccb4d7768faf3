//! The conditions that C's `&` and `|` can join as connectives.

use super::operand::number_of;
use crate::ast::{Arithmetic, DeclaredType, Expr, ExprKind};

/// A condition that changes nothing, and needs no step of its own.
pub fn is_plain_test(expr: &Expr) -> bool {
    let is_plain_number = |node: &Expr| match &node.kind {
        ExprKind::Arithmetic(Arithmetic::Rem, _, _, divisor) => {
            number_of(divisor).is_some_and(|number| number.is_positive())
        }
        ExprKind::Convert(ty, _) => *ty != DeclaredType::Bool,
        ExprKind::Number(_) | ExprKind::Variable(_) | ExprKind::Any | ExprKind::AnyOf(_) => true,
        ExprKind::Arithmetic(..) | ExprKind::Negate(_) | ExprKind::Complement(_) => true,
        ExprKind::Between(..) => node.operands().into_iter().all(|end| number_of(end).is_some()),
        _ => false,
    };
    let is_plain_operand = |operand: &Expr| operand.all_nodes().into_iter().all(is_plain_number);
    match &expr.kind {
        ExprKind::Bool(_) | ExprKind::AnyBool => true,
        ExprKind::Compare(..) => expr.operands().into_iter().all(is_plain_operand),
        ExprKind::Not(_) | ExprKind::Logic(..) => {
            expr.operands().into_iter().all(|operand| is_plain_test(operand) || is_plain_operand(operand))
        }
        _ => false,
    }
}
