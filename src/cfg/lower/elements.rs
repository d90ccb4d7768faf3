//! Reading and writing a cell: the indices, their check, then a load or a store.

use super::Builder;
use super::value::Value;
use crate::ast::{self, DeclaredType, Element, Name, Store};
use crate::cfg::{Access, Action, Array, CheckKind, Cond, Expr};
use crate::math::{Comparison, Interval, Operator, Type};
use crate::source::{Diagnostic, Outcome, Span};

impl<'a> Builder<'a> {
    /// The value, once its checks have run and its choices are made.
    pub(super) fn settled(&mut self, value: Value) -> Outcome<Value> {
        if value.expr.has_checks() || value.expr.has_choices() { self.reusable(value) } else { Ok(value) }
    }

    /// An index or a length. It keeps its value, whatever its type.
    pub(super) fn whole_number(&mut self, expr: &'a ast::Expr) -> Outcome<Value> {
        let value = self.value(expr)?;
        let mut value = self.wrapped(value);
        if value.expr.ty() == Type::Real {
            value = self.convert(value, &DeclaredType::Int, expr.span)?;
        }
        self.settled(value)
    }

    /// The array, and the number of the cell once its bounds are checked.
    fn locate(&mut self, element: &'a Element) -> Outcome<(Array, Value)> {
        let Element { array: name, indices, span } = element;
        let array = self.array(&name.text, name.span)?;
        let dimensions = array.lengths.len().max(1);
        if indices.len() != dimensions {
            let noun = if dimensions == 1 { "index" } else { "indices" };
            let message = format!("`{}` takes {dimensions} {noun}, not {}", name.text, indices.len());
            return Err(Diagnostic::at(*span, message));
        }
        for index in indices {
            let index = self.whole_number(index)?;
            self.held.push(index);
        }
        let mut indices = self.held.split_off(self.held.len() - dimensions);
        if array.lengths.is_empty() {
            return Ok((array, indices.remove(0)));
        }
        let mut bounds = Vec::new();
        let mut cell = None;
        for (index, length) in indices.iter().map(|index| &index.expr).zip(&array.lengths) {
            let first = Expr::constant(array.first.clone());
            let end = match length.literal() {
                Some(length) => Expr::constant(length + &array.first),
                None if array.first.is_zero() => length.clone(),
                None => Expr::binary(Operator::Add, length.clone(), first.clone()),
            };
            bounds.push(Cond::Compare(first, Comparison::Le, index.clone()));
            bounds.push(Cond::Compare(index.clone(), Comparison::Lt, end));
            let after_rows =
                |rows| Expr::binary(Operator::Add, Expr::binary(Operator::Mul, rows, length.clone()), index.clone());
            cell = Some(cell.map_or_else(|| index.clone(), after_rows));
        }
        let check = self.check(CheckKind::Index, *span);
        self.emit(Action::Assert(check, Cond::all(bounds)))?;
        let expr = cell.expect("an array with bounds has a dimension");
        Ok((array, Value { expr, range: Interval::ALL, unread: false, ..indices.remove(0) }))
    }

    fn load(&mut self, array: &Array, index: &Expr, span: Span) -> Outcome<Value> {
        if let Some(flags) = array.assigned {
            let flag = self.temporary(Type::Int, span);
            self.emit(Action::Array(Access::Load { target: flag, array: flags, index: index.clone() }))?;
            let check = self.check(CheckKind::Uninitialized, span);
            self.emit(Action::Assert(check, Cond::Compare(self.expr_of(flag), Comparison::Ge, Expr::constant(1))))?;
        }
        let target = self.temporary(self.variables[array.var.index()].ty, span);
        self.emit(Action::Array(Access::Load { target, array: array.var, index: index.clone() }))?;
        Ok(Value { span, ..self.of_type(self.expr_of(target), &self.declared(array.var)) })
    }

    pub(super) fn element(&mut self, element: &'a Element) -> Outcome<Value> {
        let (array, index) = self.locate(element)?;
        self.load(&array, &index.expr, element.span)
    }

    pub(super) fn store_element(&mut self, store: &'a Store, span: Span) -> Outcome<Value> {
        let (array, index) = self.locate(&store.element)?;
        let declared = self.declared(array.var);
        self.held.push(index);
        let mut old = None;
        let value = match store.operation {
            None => self.value_for(&declared, &store.value, store.value.span)?,
            Some(operation) => {
                let by = self.value(&store.value)?;
                let index = self.held[self.held.len() - 1].expr.clone();
                let (by, loaded) = self.holding(by, |builder| builder.load(&array, &index, store.element.span))?;
                old = Some(loaded.clone());
                let new = self.arithmetic((operation, None), loaded, by, span)?;
                self.convert(new, &declared, span)?
            }
        };
        let value = self.settled(value)?;
        let index = self.release().expr;
        self.emit(Action::Array(Access::Store { array: array.var, index: index.clone(), value: value.expr.clone() }))?;
        if let Some(flags) = array.assigned {
            self.emit(Action::Array(Access::Store { array: flags, index, value: Expr::constant(1) }))?;
        }
        Ok(old.filter(|_| store.yields_old).unwrap_or(Value { unread: false, ..value }))
    }

    /// Of the first dimension.
    pub(super) fn length(&mut self, name: &'a Name) -> Outcome<Value> {
        let array = self.array(&name.text, name.span)?;
        let Some(length) = array.lengths.into_iter().next() else {
            let message = format!("`{0}` has no length: declare it first, as in `int {0}[n]`", name.text);
            return Err(Diagnostic::at(name.span, message));
        };
        Ok(if length.literal().is_some() { self.leaf(length) } else { self.of_type(length, &DeclaredType::Int) })
    }
}
