//! Spl's declarations, statements and expressions, as Interproc writes them.

use crate::ast::{
    Arithmetic, Connective, Declaration, DeclaredType, Expr, ExprKind, Procedure, Statement, StatementKind,
};
use crate::math::{Comparison, Rounding};
use crate::source::Source;

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Negation,
    Atom,
}

fn separated<T>(out: &mut String, items: &[T], separator: &str, mut write: impl FnMut(&mut String, &T)) {
    for (index, item) in items.iter().enumerate() {
        out.push_str(if index > 0 { separator } else { "" });
        write(out, item);
    }
}

pub fn declarations(out: &mut String, list: &[Declaration]) {
    separated(out, list, ", ", |out, Declaration { name, ty, .. }| {
        out.extend([name.text.as_str(), if *ty == DeclaredType::Real { " : real" } else { " : int" }]);
    });
}

pub fn header(out: &mut String, procedure: &Procedure) {
    out.extend(["proc ", &procedure.name.text, " ("]);
    declarations(out, &procedure.parameters);
    out.push_str(") returns (");
    declarations(out, &procedure.results);
    out.push_str(") ");
}

/// A simple statement without its `;`, or the first line of a compound one.
pub fn statement(out: &mut String, statement: &Statement, source: &Source) {
    let (before, expr, after) = match &statement.kind {
        StatementKind::Assign(names, values) => {
            out.push_str(&names[0].text);
            (" = ", &values[0], "")
        }
        StatementKind::Call(names, call) => {
            let (open, close) = if names.len() == 1 { ("", "") } else { ("(", ")") };
            out.push_str(open);
            separated(out, names, ", ", |out, name| out.push_str(&name.text));
            out.extend([close, " = ", &call.procedure.text, "("]);
            separated(out, &call.arguments, ", ", |out, argument| expression(out, argument, Level::Or));
            out.push(')');
            return;
        }
        StatementKind::Assert(_) if source.slice(statement.span).starts_with("fail") => return out.push_str("fail"),
        StatementKind::Assert(condition) => ("assert ", condition, ""),
        StatementKind::Assume(condition) => ("assume ", condition, ""),
        StatementKind::If(condition, ..) => ("if ", condition, " then"),
        StatementKind::Loop(inner) => ("while ", &inner.condition, " do"),
        StatementKind::Halt => return out.push_str("halt"),
        _ => return out.push_str("skip"),
    };
    out.push_str(before);
    expression(out, expr, Level::Or);
    out.push_str(after);
}

fn level(expr: &Expr) -> Level {
    match &expr.kind {
        ExprKind::Logic(Connective::Or, _) => Level::Or,
        ExprKind::Logic(..) => Level::And,
        ExprKind::Not(_) => Level::Not,
        ExprKind::Compare(..) => Level::Comparison,
        ExprKind::Arithmetic(Arithmetic::Add | Arithmetic::Sub, ..) => Level::Sum,
        ExprKind::Arithmetic(..) => Level::Product,
        ExprKind::Negate(_) => Level::Negation,
        ExprKind::Number(number) if number.is_negative() => Level::Negation,
        _ => Level::Atom,
    }
}

/// In parentheses if it binds less tightly than `least`.
fn expression(out: &mut String, expr: &Expr, least: Level) {
    let level = level(expr);
    out.push_str(if level < least { "(" } else { "" });
    match &expr.kind {
        ExprKind::Number(number) => out.push_str(&number.to_string()),
        ExprKind::Bool(truth) => out.push_str(if *truth { "true" } else { "false" }),
        ExprKind::Variable(name) => out.push_str(name),
        ExprKind::AnyBool => out.push_str("brandom"),
        ExprKind::Negate(operand) => {
            out.push('-');
            expression(out, operand, Level::Atom);
        }
        ExprKind::Not(operand) => {
            out.push_str("not ");
            expression(out, operand, Level::Atom);
        }
        ExprKind::Cast(rounding, operand) | ExprKind::Sqrt(rounding, operand) => {
            operator(out, if matches!(expr.kind, ExprKind::Cast(..)) { "cast" } else { "sqrt" }, *rounding);
            expression(out, operand, Level::Atom);
        }
        ExprKind::Arithmetic(arithmetic, rounding, left, right) => {
            expression(out, left, level);
            operator(out, arithmetic_sign(*arithmetic), *rounding);
            expression(out, right, if level == Level::Sum { Level::Product } else { Level::Negation });
        }
        ExprKind::Compare(first, rest) => {
            expression(out, first, Level::Sum);
            for (comparison, operand) in rest {
                out.push_str(comparison_sign(*comparison));
                expression(out, operand, Level::Sum);
            }
        }
        ExprKind::Logic(_, operands) => {
            let word = if level == Level::Or { " or " } else { " and " };
            separated(out, operands, word, |out, operand| expression(out, operand, level));
        }
        // Spl has only `random` left.
        _ => out.push_str("[-inf; inf]"),
    }
    out.push_str(if level < least { ")" } else { "" });
}

fn operator(out: &mut String, sign: &str, rounding: Option<Rounding>) {
    out.extend([sign, &rounding.map(Rounding::suffix).unwrap_or_default(), " "]);
}

fn arithmetic_sign(arithmetic: Arithmetic) -> &'static str {
    match arithmetic {
        Arithmetic::Add => " +",
        Arithmetic::Sub => " -",
        Arithmetic::Mul => " *",
        Arithmetic::Div | Arithmetic::ExactDiv => " /",
        Arithmetic::Rem | Arithmetic::TruncatedRem => " %",
        Arithmetic::Bitwise(operator) => operator.symbol(),
    }
}

fn comparison_sign(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Eq => " == ",
        Comparison::Ne => " != ",
        Comparison::Lt => " < ",
        Comparison::Le => " <= ",
        Comparison::Gt => " > ",
        Comparison::Ge => " >= ",
    }
}
