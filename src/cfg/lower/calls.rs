//! Calls. Arguments and results travel in distinct local variables: the written ones if they can, else temporaries.

use std::collections::{HashMap, HashSet};

use super::Builder;
use super::value::Value;
use crate::ast::{self, Declaration, DeclaredType};
use crate::cfg::{Action, Call, ExprKind, Site};
use crate::math::{Type, Var};
use crate::options::Uninitialized;
use crate::source::{Diagnostic, Outcome, Span, suggestion};

/// The procedures that can be called, by name.
pub(super) fn directory<'a>(
    procedures: &[&'a ast::Procedure],
    main: usize,
) -> Outcome<HashMap<&'a str, (usize, &'a ast::Procedure)>> {
    let mut directory = HashMap::new();
    for (index, procedure) in procedures.iter().enumerate().filter(|(index, _)| *index != main) {
        let name = &procedure.name;
        if directory.insert(name.text.as_str(), (index, *procedure)).is_some() {
            return Err(Diagnostic::at(
                name.span,
                format!("`{}` is already defined: rename one of the two", name.text),
            ));
        }
    }
    Ok(directory)
}

fn type_of(declaration: &Declaration) -> Type {
    if declaration.ty == DeclaredType::Real { Type::Real } else { Type::Int }
}

fn expect_count(name: &ast::Name, verb: &str, noun: &str, expected: usize, found: usize) -> Outcome<()> {
    if expected == found {
        return Ok(());
    }
    let plural = if expected == 1 { "" } else { "s" };
    Err(Diagnostic::at(name.span, format!("`{}` {verb} {expected} {noun}{plural}, not {found}", name.text)))
}

impl<'a> Builder<'a> {
    pub(super) fn call_for_effects(&mut self, call: &'a ast::Call) -> Outcome<()> {
        self.call(call, &[]).map(drop)
    }

    pub(super) fn call_for_value(&mut self, call: &'a ast::Call) -> Outcome<Value> {
        let callee = self.callee(&call.procedure)?.1;
        expect_count(&call.procedure, "returns", "value", callee.results.len(), 1)?;
        let results = self.call(call, &[])?;
        Ok(self.result(results[0], &callee.results[0], call.procedure.span))
    }

    pub(super) fn call_into(&mut self, targets: &[Var], call: &'a ast::Call) -> Outcome<()> {
        let callee = self.callee(&call.procedure)?.1;
        expect_count(&call.procedure, "returns", "value", callee.results.len(), targets.len())?;
        let results = self.call(call, targets)?;
        for ((&target, result), declaration) in targets.iter().zip(results).zip(&callee.results) {
            if target != result {
                let value = self.result(result, declaration, call.procedure.span);
                self.store(target, value, call.procedure.span)?;
            }
        }
        Ok(())
    }

    fn result(&mut self, var: Var, declaration: &Declaration, span: Span) -> Value {
        let read = self.read(var, span);
        Value { span, ..self.of_type(read.expr, &declaration.ty) }
    }

    fn callee(&self, name: &ast::Name) -> Outcome<(usize, &'a ast::Procedure)> {
        self.callees.get(name.text.as_str()).copied().ok_or_else(|| {
            let known = self.program.procedures.iter().map(|procedure| procedure.name.text.as_str());
            let message = if name.text == self.program.main.name.text {
                format!("`{}` is the main program and cannot be called: move its work to a function", name.text)
            } else {
                format!("`{}` is called but never defined{}", name.text, suggestion(&name.text, known))
            };
            Diagnostic::at(name.span, message)
        })
    }

    /// Gives the variables that hold the results, which are the `wished` ones where possible.
    fn call(&mut self, call: &'a ast::Call, wished: &[Var]) -> Outcome<Vec<Var>> {
        let (procedure, callee) = self.callee(&call.procedure)?;
        expect_count(&call.procedure, "takes", "argument", callee.parameters.len(), call.arguments.len())?;
        self.spend(callee.results.len())?;
        let mut used = HashSet::new();
        let pairs = call.arguments.iter().zip(&callee.parameters);
        let (arrays, scalars): (Vec<_>, Vec<_>) = pairs.partition(|(_, parameter)| parameter.array().is_some());
        let (values, parameters): (Vec<_>, Vec<_>) = scalars.into_iter().unzip();
        let mut arguments = self.arguments(&values, &parameters, &mut used)?;
        for (argument, parameter) in arrays {
            arguments.extend(self.pass_array(argument, parameter)?);
        }
        let result = |(index, result): (usize, &Declaration)| match wished.get(index) {
            Some(&var) if self.may_receive(var) && self.declared(var) == result.ty && used.insert(var) => var,
            _ => self.temporary(type_of(result), call.span),
        };
        let results: Vec<Var> = callee.results.iter().enumerate().map(result).collect();
        let name = callee.name.text.clone();
        self.emit(Action::Call(Call {
            site: Site(self.next_site),
            procedure,
            name,
            arguments,
            results: results.clone(),
        }))?;
        self.next_site += 1;
        Ok(results)
    }

    /// A result may come back unassigned, which no read of a parameter would check.
    fn may_receive(&self, var: Var) -> bool {
        let would_hide = self.starts_assigned(var) && self.semantics.uninitialized == Uninitialized::Error;
        !self.is_global(var) && !would_hide
    }

    fn arguments(
        &mut self,
        arguments: &[&'a ast::Expr],
        parameters: &[&Declaration],
        used: &mut HashSet<Var>,
    ) -> Outcome<Vec<Var>> {
        for (argument, parameter) in arguments.iter().zip(parameters) {
            let value = self.value_for(&parameter.ty, argument, argument.span)?;
            self.held.push(value);
        }
        let values = self.held.split_off(self.held.len() - arguments.len());
        let passed = |(value, parameter): (&Value, &&Declaration)| match *value.expr.unchecked().kind() {
            ExprKind::Var(var) if !self.is_global(var) && self.expr_of(var).ty() == type_of(parameter) => {
                used.insert(var).then_some(var)
            }
            _ => None,
        };
        let passed: Vec<Option<Var>> = values.iter().zip(parameters).map(passed).collect();
        // The call itself reads its arguments, so only a read that is due before a copy needs an action.
        let last_copy = passed.iter().rposition(Option::is_none);
        let mut vars = Vec::with_capacity(values.len());
        for (index, value) in values.into_iter().enumerate() {
            let var = passed[index].unwrap_or_else(|| self.temporary(type_of(parameters[index]), value.span));
            if passed[index].is_none() {
                self.emit(Action::Assign(var, value.expr))?;
            } else if value.expr.has_checks() || (value.unread && last_copy > Some(index)) {
                self.emit(Action::Evaluate(value.expr))?;
            }
            vars.push(var);
        }
        Ok(vars)
    }
}
