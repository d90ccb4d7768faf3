//! Calls. One of a function with no body becomes what it does: its numeric arguments, then any value of its result.

use super::library::{self, Function};
use super::scopes::{CReader, MaybeVoid};
use crate::ast::{Block, Call, DeclaredType, End, Expr, ExprKind, Name, StatementKind};
use crate::math::Rational;
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::expression::operand::random;
use crate::syntax::expression::stores::store_in_cell;
use crate::syntax::expression::value::{Role, Shape, Value};
use crate::syntax::parse::{Node, Rule};
use crate::syntax::refusals::unsupported;

/// Any integer from `low` up to `high`, if there is one.
pub fn between(low: i64, high: Option<Rational>, span: Span) -> ExprKind {
    let end = |value| End::closed(Expr { kind: ExprKind::Number(value), span });
    ExprKind::Between(Box::new(Some(end(low.into()))), Box::new(high.map(end)))
}

impl<'a> CReader<'a> {
    /// The library's meaning of a name, unless the program has its own.
    fn library_function(&self, name: &str) -> Option<Function> {
        library::function(name).filter(|_| !self.defined.contains(name) && self.meaning(name).is_none())
    }

    pub fn call(&mut self, node: Node<'a>, arguments: Vec<Value>) -> Outcome<Value> {
        let (procedure, span) = (node.get(Rule::c_name).name(), node.span());
        let name = procedure.text.as_str();
        let shape = arguments.iter().fold(Shape::leaf(span), |shape, argument| shape.beside(argument.shape));
        let declared = self.results.get(name).filter(|_| !self.defined.contains(name)).cloned();
        let any_int = ExprKind::AnyOf(DeclaredType::Int);
        let result = match self.library_function(name) {
            Some(Function::Assert | Function::Assume) => {
                let arguments =
                    arguments.into_iter().map(|argument| self.reader.as_condition(argument)).collect::<Outcome<_>>()?;
                return Ok(shape.with_effects().of(ExprKind::Call(Call { procedure, arguments, span })));
            }
            Some(Function::Fail | Function::Exit) => {
                return Ok(shape.with_effects().of(ExprKind::Call(Call {
                    procedure,
                    arguments: self.numeric(arguments)?,
                    span,
                })));
            }
            Some(Function::Scan) => return Ok(shape.under(span).with_effects().of(self.scan(arguments, span)?)),
            Some(Function::Abs(words)) => return Ok(shape.under(span).of(self.absolute(words, arguments, span)?)),
            Some(Function::Rand) if arguments.is_empty() => {
                return Ok(shape.of(between(0, Some(library::rand_max(self.widths)), span)));
            }
            Some(Function::Rand | Function::Unknown) => {
                let choice = random(node, self.numbers(arguments)?)?;
                return Ok(shape.of(
                    match (declared.and_then(Result::ok).flatten().filter(|ty| *ty != DeclaredType::Int), choice) {
                        (Some(ty), ExprKind::Any) => ExprKind::AnyOf(ty),
                        (Some(ty), kind) => ExprKind::Convert(ty, Box::new(Expr { kind, span })),
                        (None, kind) => kind,
                    },
                ));
            }
            Some(Function::Output) => any_int,
            Some(Function::Unmodelled) => {
                self.reader
                    .warn(procedure.span, format!("`{name}` is taken to return any value: define it to say more"));
                any_int
            }
            Some(Function::ReadCharacter) => between(-1, Some(255.into()), span),
            Some(Function::Clock) => ExprKind::AnyOf(self.widths.declared(self.widths.named(["long"]))),
            None => match self.result_without_body(name, declared, span)? {
                Some(ty) if arguments.is_empty() => return Ok(shape.of(ExprKind::AnyOf(ty))),
                Some(ty) => ExprKind::AnyOf(ty),
                None => {
                    let arguments = self.numbers(arguments)?;
                    return Ok(shape.with_effects().of(ExprKind::Call(Call { procedure, arguments, span })));
                }
            },
        };
        let mut parts = self.numeric(arguments)?;
        parts.push(Expr { kind: result, span });
        Ok(shape.of(ExprKind::Sequence(parts)))
    }

    /// None for a function that the file defines, or does not know.
    fn result_without_body(
        &self,
        name: &str,
        declared: Option<Outcome<MaybeVoid>>,
        span: Span,
    ) -> Outcome<Option<DeclaredType>> {
        if let Some(ending) = name.strip_prefix("__VERIFIER_nondet_") {
            let ty = library::nondeterministic(ending, self.widths).or(declared.and_then(Result::ok).flatten());
            return ty.map(Some).ok_or_else(|| unsupported(span, &format!("values of type `{ending}`")));
        }
        Ok(match declared {
            Some(Ok(result)) => Some(result.unwrap_or(DeclaredType::Int)),
            Some(Err(refusal)) => return Err(Diagnostic::at(span, refusal.message)),
            None if self.defined.contains(name) => None,
            None => name.strip_prefix("nondet_").and_then(|ending| library::nondeterministic(ending, self.widths)),
        })
    }

    fn numbers(&self, arguments: Vec<Value>) -> Outcome<Vec<Expr>> {
        arguments.into_iter().map(|argument| self.reader.as_number(argument)).collect()
    }

    /// Without the strings and streams. A choice between two strings stays, for its test.
    fn numeric(&self, arguments: Vec<Value>) -> Outcome<Vec<Expr>> {
        let mut kept = Vec::new();
        for argument in arguments {
            if argument.shape.role != Role::Text {
                kept.push(self.reader.as_number(argument)?);
            } else if matches!(argument.expr.kind, ExprKind::Conditional(_)) {
                kept.push(argument.expr);
            }
        }
        Ok(kept)
    }

    /// Each target takes any value of its type. The result says how many were read, or is `EOF`.
    fn scan(&self, arguments: Vec<Value>, span: Span) -> Outcome<ExprKind> {
        let mut parts = Vec::new();
        let mut count = 0;
        for Value { expr, shape } in arguments.into_iter().filter(|argument| argument.shape.role != Role::Text) {
            count += 1;
            match expr.kind {
                ExprKind::Variable(text) if shape.role == Role::Address => {
                    let name = Name { text, span: expr.span };
                    let any = Expr { kind: ExprKind::Any, span: expr.span };
                    parts.push(Expr { kind: ExprKind::Assign(name, Box::new(any)), span: expr.span });
                }
                ExprKind::Element(element) if shape.role == Role::Address => {
                    let any = Expr { kind: ExprKind::Any, span: expr.span };
                    parts.push(Expr { kind: store_in_cell(*element, "=", any), span: expr.span });
                }
                // A `volatile` variable.
                ExprKind::AnyOf(_) if shape.role == Role::Address => {}
                _ => return Err(Diagnostic::at(shape.span, "`scanf` needs the address of a variable, as in `&n`")),
            }
        }
        parts.push(Expr { kind: between(-1, Some(count.into()), span), span });
        Ok(ExprKind::Sequence(parts))
    }

    fn absolute(&self, words: &str, arguments: Vec<Value>, span: Span) -> Outcome<ExprKind> {
        let Ok([operand]) = <[Expr; 1]>::try_from(self.numbers(arguments)?) else {
            return Err(Diagnostic::at(span, "this function takes one number"));
        };
        let ty = self.widths.declared(self.widths.named(words.split(' ')));
        Ok(ExprKind::Abs(Box::new(Expr { span: operand.span, kind: ExprKind::Convert(ty, Box::new(operand)) })))
    }

    /// An expression used as a statement: `assert(b)`, `halt`, `x = 1`.
    pub fn statement_of(&self, expr: Expr) -> Outcome<StatementKind> {
        let span = expr.span;
        let (name, mut arguments) = match expr.kind {
            ExprKind::Call(call) if self.library_function(&call.procedure.text).is_some() => {
                (call.procedure.text, call.arguments)
            }
            ExprKind::Variable(name) if name == "halt" && self.meaning(&name).is_none() => (name, Vec::new()),
            ExprKind::Variable(name) if name == "print_all" && self.meaning(&name).is_none() => {
                return Ok(StatementKind::Skip);
            }
            // Some headers expand `assert(b)` to `b ? (void) 0 : __assert_fail(…)`.
            ExprKind::Conditional(parts) if matches!(parts[1].kind, ExprKind::Number(_)) && self.fails(&parts[2]) => {
                let [test, ..] = *parts;
                return Ok(StatementKind::Assert(test));
            }
            _ => return Ok(effect(expr)),
        };
        let never = Expr { kind: ExprKind::Bool(false), span };
        let is_plain = |argument: &Expr| match &argument.kind {
            ExprKind::Variable(name) => self.meaning(name).is_some(),
            other => matches!(other, ExprKind::Number(_)),
        };
        Ok(match self.library_function(&name) {
            Some(Function::Assert | Function::Assume) if arguments.len() != 1 => {
                return Err(Diagnostic::at(span, format!("`{name}` takes one condition")));
            }
            Some(Function::Assert) => StatementKind::Assert(arguments.remove(0)),
            Some(Function::Assume) => StatementKind::Assume(arguments.remove(0)),
            Some(Function::Fail) => StatementKind::Assert(never),
            _ if arguments.iter().all(is_plain) => StatementKind::Halt,
            // The run ends once the status is evaluated.
            _ => {
                arguments.push(never);
                StatementKind::Assume(Expr { kind: ExprKind::Sequence(arguments), span })
            }
        })
    }

    /// Any call of `assert`, `exit` or their like that is left stands inside an expression.
    pub fn refuse_inner_checks(&self, body: &Block) -> Outcome<()> {
        let expressions = body.all_statements().into_iter().flat_map(|statement| statement.expressions());
        for node in expressions.flat_map(Expr::all_nodes) {
            if let ExprKind::Call(Call { procedure, .. }) = &node.kind
                && self.library_function(&procedure.text).is_some()
            {
                let message = format!("`{}` must be a statement of its own: put it under an `if`", procedure.text);
                return Err(Diagnostic::at(procedure.span, message));
            }
        }
        Ok(())
    }

    fn fails(&self, expr: &Expr) -> bool {
        matches!(&expr.kind, ExprKind::Call(call) if self.library_function(&call.procedure.text) == Some(Function::Fail))
    }
}

/// Adds what evaluating `expr` does, without the results of library calls, which would be inputs that nothing reads.
fn add_effects(expr: Expr, effects: &mut Vec<Expr>) {
    match expr.kind {
        ExprKind::Sequence(parts) => {
            for part in parts {
                let is_result = matches!(part.kind, ExprKind::Between(..))
                    && part.operands().iter().all(|end| matches!(end.kind, ExprKind::Number(_)))
                    && part.span == expr.span;
                if !is_result {
                    add_effects(part, effects);
                }
            }
        }
        ExprKind::Conditional(parts) => {
            let [test, yes, no] = *parts;
            effects.push(Expr {
                kind: ExprKind::Conditional(Box::new([test, only_effects(yes), only_effects(no)])),
                ..expr
            });
        }
        ExprKind::AnyOf(_) | ExprKind::Number(_) | ExprKind::Bool(_) => {}
        ExprKind::Convert(_, operand) if matches!(operand.kind, ExprKind::Number(_)) => {}
        _ => effects.push(expr),
    }
}

fn only_effects(expr: Expr) -> Expr {
    let span = expr.span;
    let mut effects = Vec::new();
    add_effects(expr, &mut effects);
    match effects.len() {
        0 => Expr { kind: ExprKind::Number(Rational::ZERO), span },
        1 => effects.remove(0),
        _ => Expr { kind: ExprKind::Sequence(effects), span },
    }
}

/// The statement that evaluates `expr` and drops its value.
pub fn effect(expr: Expr) -> StatementKind {
    let mut effects = Vec::new();
    add_effects(expr, &mut effects);
    match <[Expr; 1]>::try_from(effects) {
        Ok([Expr { kind: ExprKind::Assign(target, value), .. }]) => match *value {
            Expr { kind: ExprKind::Call(call), .. } => StatementKind::Call(vec![target], call),
            value => StatementKind::Assign(vec![target], vec![value]),
        },
        Ok([only]) => StatementKind::Evaluate(vec![only]),
        Err(none) if none.is_empty() => StatementKind::Skip,
        Err(several) => StatementKind::Evaluate(several),
    }
}
