//! Which function of a file is its main program.

use std::collections::BTreeSet;

use super::piece::main_program;
use crate::ast::{Block, Call, Declaration, Expr, ExprKind, Procedure, Statement, StatementKind};
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::reader::Reader;

/// The names that a procedure calls.
pub fn callees(procedure: &Procedure) -> BTreeSet<&str> {
    let mut names = BTreeSet::new();
    for statement in procedure.body.all_statements() {
        if let StatementKind::Call(_, call) = &statement.kind {
            names.insert(call.procedure.text.as_str());
        }
        for node in statement.expressions().into_iter().flat_map(Expr::all_nodes) {
            if let ExprKind::Call(call) = &node.kind {
                names.insert(call.procedure.text.as_str());
            }
        }
    }
    names
}

/// Takes `main` out of the functions, or else the last one that no other calls. Its parameters become inputs.
pub fn take_main(reader: &mut Reader<'_>, functions: &mut Vec<Procedure>) -> Outcome<Procedure> {
    let mut mains = functions.iter().enumerate().filter(|(_, function)| function.name.text == "main");
    if let Some((main, _)) = mains.next() {
        if let Some((_, again)) = mains.next() {
            return Err(Diagnostic::at(again.name.span, "`main` is defined twice: remove one"));
        }
        return Ok(with_inputs(functions.remove(main)));
    }
    let mut called = BTreeSet::new();
    for function in functions.iter() {
        called.extend(callees(function).into_iter().filter(|name| *name != function.name.text));
    }
    let uncalled = functions.iter().rposition(|function| !called.contains(function.name.text.as_str()));
    let index = uncalled.unwrap_or(functions.len() - 1);
    let function = &functions[index];
    let name = &function.name;
    let arguments = if function.parameters.is_empty() { "" } else { ", for any arguments" };
    reader.warn(name.span, format!("there is no `main`, so `{}` is analysed{arguments}", name.text));
    for parameter in &function.parameters {
        if parameter.array().is_some_and(|array| matches!(array.lengths[..], [None])) {
            let message = "no length is given for this array, so its indices are not checked: write one, as in `a[n]`";
            reader.warn(parameter.name.span, message);
        }
    }
    if uncalled.is_some() && !callees(function).contains(name.text.as_str()) {
        return Ok(with_inputs(functions.remove(index)));
    }
    Ok(with_inputs(caller_of(function, functions[functions.len() - 1].span.end)))
}

fn with_inputs(mut main: Procedure) -> Procedure {
    let input = |parameter: Declaration| {
        let any = Expr { kind: ExprKind::AnyOf(parameter.ty.clone()), span: parameter.name.span };
        Declaration { value: parameter.value.or(Some(any)), ..parameter }
    };
    main.locals.splice(0..0, main.parameters.drain(..).map(input));
    main
}

/// A main program cannot be called, so a recursive function gets one that calls it, at offset `at` of the text.
fn caller_of(function: &Procedure, at: usize) -> Procedure {
    let span = Span::new(at, at);
    let argument = |parameter: &Declaration| Expr { kind: ExprKind::Variable(parameter.name.text.clone()), span };
    let call =
        Call { procedure: function.name.clone(), arguments: function.parameters.iter().map(argument).collect(), span };
    let statement = Statement { kind: StatementKind::Call(Vec::new(), call), span, labels: Vec::new() };
    Procedure {
        parameters: function.parameters.clone(),
        ..main_program(Block { start: at, statements: vec![statement] }, span)
    }
}
