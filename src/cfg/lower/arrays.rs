//! Declaring arrays, and passing them. A length that is not a constant is kept in a variable of its own.

use super::Builder;
use crate::ast::{self, Declaration, DeclaredType, ExprKind, FirstValues, NewArray};
use crate::cfg::{Access, Action, Array, CheckKind, Cond, Expr};
use crate::math::{Comparison, Interval, Rational, Type, Var};
use crate::options::Uninitialized;
use crate::source::{Diagnostic, Outcome, Span};

impl<'a> Builder<'a> {
    pub(super) fn is_array(&self, var: Var) -> bool {
        self.arrays.find(var).is_some()
    }

    /// The array of this name. Where variables need no declaration, a new name is an array without bounds.
    pub(super) fn array(&mut self, name: &'a str, span: Span) -> Outcome<Array> {
        if self.program.implicit_variables && self.meaning(name).is_none() {
            let var = self.resolve(name, span)?;
            self.add_array(Array { var, first: Rational::ZERO, lengths: Vec::new(), targets: None, assigned: None });
        }
        let var = self.meaning(name).map_or_else(|| self.resolve(name, span), Ok)?;
        self.arrays
            .find(var)
            .cloned()
            .ok_or_else(|| Diagnostic::at(span, format!("`{name}` is a number, not an array")))
    }

    fn add_array(&mut self, array: Array) {
        let variable = &mut self.variables[array.var.index()];
        variable.written = false;
        if array.targets.is_some() {
            variable.range = Interval::ALL;
        }
        let at = self.arrays.list.partition_point(|other| other.var < array.var);
        self.arrays.list.insert(at, array);
    }

    /// Makes a variable that has just been declared an array, or a reference to one.
    pub(super) fn shape_array(&mut self, var: Var, declaration: &Declaration, is_parameter: bool) -> Outcome<()> {
        let Some(new) = declaration.array() else { return Ok(()) };
        let mut lengths = Vec::new();
        for length in &new.lengths {
            lengths.push(match length.as_ref().map(|length| (&length.kind, length.span)) {
                _ if is_parameter => self.length_variable(),
                Some((ExprKind::Number(number), _)) if number.is_positive() && number.is_integer() => {
                    Expr::constant(number.clone())
                }
                Some((ExprKind::Number(_), span)) => {
                    return Err(Diagnostic::at(span, "the length of an array must be a whole number, at least 1"));
                }
                Some(_) => self.length_variable(),
                None if new.lengths.len() == 1 => break,
                None => return Err(Diagnostic::at(declaration.name.span, "write the length of each dimension")),
            });
        }
        let mut array =
            Array { var, first: new.first.clone(), lengths, targets: is_parameter.then(Vec::new), assigned: None };
        if self.semantics.uninitialized == Uninitialized::Error {
            let name = format!("assigned({})", self.variables[var.index()].name);
            let flags = self.unnamed(name, DeclaredType::Bool);
            self.add_array(Array { var: flags, ..array.clone() });
            array.assigned = Some(flags);
        }
        self.add_array(array);
        Ok(())
    }

    /// It is named once all the arrays are.
    fn length_variable(&mut self) -> Expr {
        let var = self.unnamed(String::new(), DeclaredType::Int);
        self.variables[var.index()].range = Interval::ALL;
        self.expr_of(var)
    }

    /// Runs a declaration.
    pub(super) fn create_array(&mut self, var: Var, new: &'a NewArray, span: Span) -> Outcome<()> {
        let Some(array) = self.arrays.find(var).cloned() else {
            return Err(Diagnostic::at(span, "an array cannot be declared here"));
        };
        for (length, written) in array.lengths.iter().zip(new.lengths.iter().flatten()) {
            let [stored] = length.vars()[..] else { continue };
            let value = self.whole_number(written)?;
            let check = self.check(CheckKind::Length, written.span);
            self.emit(Action::Assert(check, Cond::Compare(value.expr.clone(), Comparison::Ge, Expr::constant(1))))?;
            self.emit(Action::Assign(stored, value.expr))?;
        }
        let (zero, one) = (Expr::constant(0), Expr::constant(1));
        let mut listed = Vec::new();
        let (rest, is_assigned) = match &new.cells {
            FirstValues::Listed(values) => {
                for value in values {
                    let value = self.value_for(&self.declared(var), value, value.span)?;
                    let value = self.settled(value)?;
                    self.held.push(value);
                }
                listed.extend(self.held.drain(self.held.len() - values.len()..).map(|value| value.expr));
                (Some(zero.clone()), one)
            }
            FirstValues::Any => (None, one),
            FirstValues::Unassigned => {
                ((self.semantics.uninitialized == Uninitialized::Zero).then(|| zero.clone()), zero)
            }
        };
        self.emit(Action::Array(Access::Create { array: var, listed, rest }))?;
        let Some(flags) = array.assigned else { return Ok(()) };
        self.emit(Action::Array(Access::Create { array: flags, listed: Vec::new(), rest: Some(is_assigned) }))
    }

    /// The variables in which a procedure receives this array parameter.
    pub(super) fn receiving_variables(&self, reference: Var) -> Vec<Var> {
        let Some(array) = self.arrays.find(reference) else { return Vec::new() };
        let lengths = array.lengths.iter().flat_map(Expr::vars);
        [reference].into_iter().chain(array.assigned).chain(lengths).collect()
    }

    /// The arguments that go to those variables.
    pub(super) fn pass_array(&mut self, argument: &'a ast::Expr, parameter: &Declaration) -> Outcome<Vec<Var>> {
        let span = argument.span;
        let refusal = |problem: &str| {
            Err(Diagnostic::at(span, format!("the parameter `{}` is an array: {problem}", parameter.name.text)))
        };
        let (ExprKind::Variable(name), Some(expected)) = (&argument.kind, parameter.array()) else {
            return refusal("pass the name of a whole array");
        };
        let array = self.array(name, span)?;
        if self.declared(array.var) != parameter.ty {
            return refusal(&format!("its cells have another type than those of `{name}`"));
        }
        if array.lengths.len().max(1) != expected.lengths.len() {
            return refusal(&format!("it has another number of dimensions than `{name}`"));
        }
        for (length, expected) in array.lengths.iter().zip(&expected.lengths).skip(1) {
            if let (Some(length), Some(ExprKind::Number(expected))) =
                (length.literal(), expected.as_ref().map(|e| &e.kind))
                && length != expected
            {
                return refusal(&format!("its rows have {expected} cells, and those of `{name}` have {length}"));
            }
        }
        if array.lengths.is_empty() {
            return refusal(&format!(
                "`{name}` has no known length to pass with it, so call this function from `main`"
            ));
        }
        let mut arguments = Vec::new();
        for passed in [array.var].into_iter().chain(array.assigned) {
            let target = self.temporary(Type::Int, span);
            self.emit(Action::Array(Access::Refer { target, array: passed }))?;
            arguments.push(target);
        }
        for length in array.lengths {
            let copy = self.temporary(Type::Int, span);
            self.emit(Action::Assign(copy, length))?;
            arguments.push(copy);
        }
        Ok(arguments)
    }
}
