//! The readers' tests compare trees through an outline that shows all their structure.

mod books;
mod c;
mod fuzz;
mod preprocessor;
mod robustness;
mod spl;
mod tip;
mod while_language;

use super::read;
use crate::ast::{
    Arithmetic, Block, Case, Declaration, DeclaredType, End, Expr, ExprKind, Name, Program, Statement, StatementKind,
};
use crate::cfg::{self, Cfg, Lowering};
use crate::options::{Division, Language, Semantics, Uninitialized};
use crate::source::{Outcome, Source};

pub fn lower(program: &Program, source: &Source) -> Outcome<Cfg> {
    let semantics =
        Semantics { width: None, rationals: false, division: Division::Truncate, uninitialized: Uninitialized::Any };
    cfg::lower(program, source, &Lowering { semantics, compact: false, pre: None, post: None })
}

fn program(language: Language, text: &str) -> Program {
    read(&Source::new(text), language).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

/// Each text has this outline, and no warning.
fn reads(language: Language, texts: &[&str], expected: &str) {
    for text in texts {
        let program = program(language, text);
        assert_eq!(block(&program.main.body), expected, "{text}");
        assert_eq!(program.warnings, [], "{text}");
    }
}

fn warns(language: Language, text: &str, outline: &str, warning: &str) {
    let program = program(language, text);
    assert_eq!(block(&program.main.body), outline, "{text}");
    assert!(
        matches!(&program.warnings[..], [only] if only.message.contains(warning)),
        "{text}\n{:?}",
        program.warnings
    );
}

/// Each text is refused at the `§` in it, with a message that holds these words.
fn refuses(language: Language, cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|(marked, words)| {
        let error = read(&Source::new(&marked.replace('§', "")), language).err();
        let is_right = error.as_ref().is_some_and(|error| {
            error.message.contains(words) && error.span.map(|span| span.start) == marked.find('§')
        });
        (!is_right).then(|| format!("{marked}\n{error:?}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

fn joined<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

fn block(block: &Block) -> String {
    joined(&block.statements, "; ", statement)
}

fn type_name(ty: &DeclaredType) -> String {
    match ty {
        DeclaredType::Integer(ty) => ty.to_string(),
        other => format!("{other:?}"),
    }
}

fn declaration(Declaration { name, ty, value }: &Declaration) -> String {
    format!(
        "{} {}{}",
        type_name(ty),
        name.text,
        value.as_ref().map_or(String::new(), |value| format!(" := {}", expr(value)))
    )
}

fn statement(outer: &Statement) -> String {
    let names = |names: &[Name]| joined(names, ", ", |name| name.text.clone());
    let text = match &outer.kind {
        StatementKind::Declare(list) => joined(list, ", ", declaration),
        StatementKind::Assign(targets, values) => format!("{} := {}", names(targets), joined(values, ", ", expr)),
        StatementKind::Call(targets, call) => {
            format!("({}) := {}({})", names(targets), call.procedure.text, joined(&call.arguments, ", ", expr))
        }
        StatementKind::Evaluate(values) => format!("evaluate {}", joined(values, ", ", expr)),
        StatementKind::Assume(condition) => format!("assume {}", expr(condition)),
        StatementKind::Assert(condition) => format!("assert {}", expr(condition)),
        StatementKind::If(test, yes, None) => format!("if {} {{{}}}", expr(test), block(yes)),
        StatementKind::If(test, yes, Some(no)) => {
            format!("if {} {{{}}} else {{{}}}", expr(test), block(yes), block(no))
        }
        StatementKind::Loop(inner) => {
            let invariants =
                joined(&inner.claims.invariants, "", |invariant| format!("invariant {} ", expr(&invariant.0)));
            let [init, step] = [&inner.init, &inner.step].map(|list| joined(list, ", ", statement));
            let (test, body) = (expr(&inner.condition), block(&inner.body));
            if inner.tests_last {
                format!("{invariants}do {{{body}}} while {test}")
            } else if init.is_empty() && step.is_empty() {
                format!("{invariants}while {test} {{{body}}}")
            } else {
                format!("{invariants}for {init}; {test}; {step} {{{body}}}")
            }
        }
        StatementKind::Switch(subject, cases) => {
            let case = |case: &Case| {
                let default = if case.is_default { "default" } else { "" };
                format!("{}{default}: {}", joined(&case.values, ", ", expr), joined(&case.statements, "; ", statement))
            };
            format!("switch {} {{{}}}", expr(subject), joined(cases, " | ", case))
        }
        StatementKind::Block(inner) => format!("{{{}}}", block(inner)),
        StatementKind::Goto(label) => format!("goto {}", label.text),
        StatementKind::Return(Some(value)) => format!("return {}", expr(value)),
        other => format!("{other:?}").to_lowercase(),
    };
    joined(&outer.labels, "", |label| format!("{}: ", label.text)) + &text
}

fn limit(end: &End) -> String {
    expr(&end.value) + if end.is_open { " open" } else { "" }
}

fn expr(outer: &Expr) -> String {
    let suffix = |rounding: &Option<crate::math::Rounding>| rounding.map(|r| r.suffix()).unwrap_or_default();
    match &outer.kind {
        ExprKind::Number(number) => number.to_string(),
        ExprKind::Bool(truth) => truth.to_string(),
        ExprKind::Variable(name) => name.clone(),
        ExprKind::Between(low, high) => {
            format!("[{}]", joined(&[low, high], ", ", |end| end.as_ref().as_ref().map_or("∞".to_owned(), limit)))
        }
        ExprKind::Convert(ty, operand) => format!("{}({})", type_name(ty), expr(operand)),
        ExprKind::AnyOf(ty) => format!("AnyOf({})", type_name(ty)),
        ExprKind::Complement(operand) => format!("~{}", expr(operand)),
        ExprKind::Negate(operand) => format!("-({})", expr(operand)),
        ExprKind::Abs(operand) => format!("abs({})", expr(operand)),
        ExprKind::Min(operands) => format!("min({})", joined(operands, ", ", expr)),
        ExprKind::Max(operands) => format!("max({})", joined(operands, ", ", expr)),
        ExprKind::Not(operand) => format!("!{}", expr(operand)),
        ExprKind::RightFirst(operator, left, right) => format!("{operator:?}({}, first {})", expr(left), expr(right)),
        ExprKind::Arithmetic(operator, rounding, left, right) => {
            let sign = match operator {
                Arithmetic::Add => "+",
                Arithmetic::Sub => "-",
                Arithmetic::Mul => "*",
                Arithmetic::Div => "/",
                Arithmetic::Rem => "%",
                Arithmetic::ExactDiv => "over",
                Arithmetic::TruncatedRem => "rem",
                Arithmetic::Bitwise(operator) => operator.symbol(),
            };
            format!("({} {sign}{} {})", expr(left), suffix(rounding), expr(right))
        }
        ExprKind::Cast(rounding, operand) => format!("cast{}({})", suffix(rounding), expr(operand)),
        ExprKind::Sqrt(rounding, operand) => format!("sqrt{}({})", suffix(rounding), expr(operand)),
        ExprKind::Compare(first, rest) => {
            format!(
                "({}{})",
                expr(first),
                joined(rest, "", |(sign, next)| format!(" {} {}", sign.symbol(), expr(next)))
            )
        }
        ExprKind::Logic(connective, operands) => format!("{connective:?}({})", joined(operands, ", ", expr)),
        ExprKind::Conditional(parts) => format!("Choose({})", joined(&parts[..], ", ", expr)),
        ExprKind::Assign(name, value) => format!("({} := {})", name.text, expr(value)),
        ExprKind::Increment { variable, by, yields_old } => {
            let sign = if *by > 0 { "++" } else { "--" };
            if *yields_old { variable.text.clone() + sign } else { sign.to_owned() + &variable.text }
        }
        ExprKind::Call(call) => format!("{}({})", call.procedure.text, joined(&call.arguments, ", ", expr)),
        ExprKind::Sequence(parts) => format!("({})", joined(parts, ", ", expr)),
        other => format!("{other:?}"),
    }
}
