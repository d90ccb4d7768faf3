//! Code as a person writes it, with the fewest parentheses. Checks are invisible.

use super::{Action, Atom, Cond, Expr, ExprKind, Variable};
use crate::math::{Bitwise, Direction, Interval, Operator, Rational, Var};

/// How tightly a text binds, the loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Or,
    And,
    Comparison,
    Bitwise,
    Sum,
    Product,
    Prefix,
    Atom,
}

fn at_least(least: Level, (text, level): (String, Level)) -> String {
    if level < least { format!("({text})") } else { text }
}

fn name(var: Var, variables: &[Variable]) -> &str {
    &variables[var.index()].name
}

fn sequence(actions: &[Action], variables: &[Variable]) -> String {
    let texts: Vec<String> = actions.iter().map(|action| action.show(variables)).collect();
    if texts.is_empty() { "skip".into() } else { texts.join("; ") }
}

impl Expr {
    pub fn show(&self, variables: &[Variable]) -> String {
        self.text(variables).0
    }

    fn text(&self, variables: &[Variable]) -> (String, Level) {
        let operand = |operand: &Expr, least| at_least(least, operand.text(variables));
        match self.kind() {
            ExprKind::Const(value) if !value.is_integer() => (value.to_string(), Level::Product),
            ExprKind::Const(value) if value.is_negative() => (value.to_string(), Level::Prefix),
            ExprKind::Const(value) => (value.to_string(), Level::Atom),
            ExprKind::Var(var) => (name(*var, variables).into(), Level::Atom),
            ExprKind::Choice(range) if *range == Interval::ALL => ("?".into(), Level::Atom),
            ExprKind::Choice(range) => (range.to_string(), Level::Atom),
            ExprKind::Neg(a) => (format!("-{}", operand(a, Level::Atom)), Level::Prefix),
            ExprKind::Binary(operator, a, b) => {
                let (level, tighter) = match operator {
                    Operator::Add | Operator::Sub => (Level::Sum, Level::Product),
                    _ => (Level::Product, Level::Prefix),
                };
                (format!("{} {} {}", operand(a, level), operator.symbol(), operand(b, tighter)), level)
            }
            ExprKind::Bitwise(Bitwise::Xor, a, b) if b.literal() == Some(&Rational::from(-1)) => {
                (format!("~{}", operand(a, Level::Atom)), Level::Prefix)
            }
            // Few readers know how tightly these bind, so whatever is next to one gets parentheses.
            ExprKind::Bitwise(operator, a, b) => {
                let [a, b] = [a, b].map(|side| operand(side, Level::Prefix));
                (format!("{a} {} {b}", operator.symbol()), Level::Bitwise)
            }
            ExprKind::Wrap(ty, a) => (format!("({ty}) {}", operand(a, Level::Atom)), Level::Prefix),
            ExprKind::Round(rounding, a) => {
                let suffix = rounding.suffix();
                let suffix = if rounding.direction == Direction::Either { &suffix[..2] } else { &suffix };
                (format!("cast{suffix}({})", a.show(variables)), Level::Atom)
            }
            ExprKind::Sqrt(a) => (format!("sqrt({})", a.show(variables)), Level::Atom),
            ExprKind::Require(_, _, a) => a.text(variables),
        }
    }
}

impl Atom {
    pub fn show(&self, variables: &[Variable]) -> String {
        match self {
            Atom::Compare(a, comparison, b) => {
                let [a, b] = [a, b].map(|side| at_least(Level::Sum, side.text(variables)));
                format!("{a} {} {b}", comparison.symbol())
            }
            Atom::Integral(value, whole) => format!("{} {} ℤ", value.show(variables), if *whole { '∈' } else { '∉' }),
            Atom::Initialized(var, assigned) => {
                format!("{} is {}", name(*var, variables), if *assigned { "assigned" } else { "unassigned" })
            }
        }
    }
}

impl Cond {
    pub fn show(&self, variables: &[Variable]) -> String {
        self.text(variables).0
    }

    fn text(&self, variables: &[Variable]) -> (String, Level) {
        let joined = |operands: &[Cond], symbol: &str, least: Level| {
            let texts: Vec<String> = operands.iter().map(|each| at_least(least, each.text(variables))).collect();
            texts.join(symbol)
        };
        match self {
            Cond::Bool(truth) => (truth.to_string(), Level::Atom),
            Cond::Random => ("?".into(), Level::Atom),
            Cond::Compare(a, comparison, b) => {
                (Atom::Compare(a.clone(), *comparison, b.clone()).show(variables), Level::Comparison)
            }
            Cond::Not(inner) => (format!("¬{}", at_least(Level::Prefix, inner.text(variables))), Level::Prefix),
            Cond::And { operands, strict } => {
                (joined(operands, if *strict { " & " } else { " ∧ " }, Level::Comparison), Level::And)
            }
            Cond::Or { operands, strict } => {
                (joined(operands, if *strict { " | " } else { " ∨ " }, Level::And), Level::Or)
            }
            Cond::After(actions, inner) => {
                (format!("({}; {})", sequence(actions, variables), inner.show(variables)), Level::Atom)
            }
        }
    }
}

impl Action {
    pub fn show(&self, variables: &[Variable]) -> String {
        let list = |vars: &[Var]| vars.iter().map(|var| name(*var, variables)).collect::<Vec<_>>().join(", ");
        match self {
            Action::Skip => "skip".into(),
            Action::Assign(var, value) => format!("{} := {}", name(*var, variables), value.show(variables)),
            Action::Declare { var, .. } => format!("var {}", name(*var, variables)),
            Action::Freeze { copy, of } => format!("{} := {}", name(*copy, variables), name(*of, variables)),
            Action::Evaluate(value) => value.show(variables),
            Action::Array(access) => access.show(variables),
            Action::Assume(cond) => format!("assume {}", cond.show(variables)),
            Action::Assert(_, cond) => format!("assert {}", cond.show(variables)),
            Action::If(cond, yes, no) => {
                let [yes, no] = [yes, no].map(|actions| sequence(actions, variables));
                format!("if {} then {yes} else {no} fi", cond.show(variables))
            }
            Action::Call(call) if call.results.is_empty() => format!("{}({})", call.name, list(&call.arguments)),
            Action::Call(call) => format!("{} := {}({})", list(&call.results), call.name, list(&call.arguments)),
        }
    }
}
