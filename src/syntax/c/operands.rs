//! The operands of C's expressions: names, literals, casts and `sizeof`.

use super::library::{self, ASSUMED_MACROS, HANDLES};
use super::scopes::{CReader, Meaning};
use crate::ast::{Expr, ExprKind};
use crate::math::{IntegerType, Rational};
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::expression::value::{Role, Shape, Value};
use crate::syntax::expression::{self, Operands};
use crate::syntax::parse::{Node, Rule};
use crate::syntax::reader::Reader;
use crate::syntax::refusals::unsupported;

impl<'a> Operands<'a> for CReader<'a> {
    fn reader(&mut self) -> &mut Reader<'a> {
        &mut self.reader
    }

    fn operand(&mut self, node: Node<'a>, mut parts: Vec<Value>) -> Outcome<Option<Value>> {
        let span = node.span();
        Ok(Some(match node.rule() {
            Rule::c_variable => self.variable(node.text(), span)?,
            Rule::c_number => self.number_literal(node)?,
            Rule::c_text => text(span),
            Rule::c_call => self.call(node, parts)?,
            Rule::c_element => self.element(node, parts)?,
            Rule::c_cast => self.cast(node, parts.remove(0))?,
            Rule::c_sizeof => {
                let operand = parts.remove(0);
                let span = span.to(operand.shape.span);
                if let Some(size) = self.size_of_array(&operand.expr, span)? {
                    return Ok(Some(size));
                }
                let is_promoted = operand.shape.role == Role::Promoted;
                let ty = self.constant(&self.reader.as_number(operand)?).ty;
                self.size(if is_promoted { ty.promoted(self.widths.int()) } else { ty }, span)
            }
            Rule::c_sizeof_type => {
                let ty =
                    self.type_of(node.get(Rule::c_cast))?.ok_or_else(|| Diagnostic::at(span, "`void` has no size"))?;
                self.size(self.widths.stored(&ty), span)
            }
            _ => return self.reader.shared_operand(node, parts),
        }))
    }
}

fn text(span: Span) -> Value {
    Shape::leaf(span).in_role(Role::Text).of(ExprKind::Bool(true))
}

impl<'a> CReader<'a> {
    pub fn number(&mut self, node: Node<'a>) -> Outcome<Expr> {
        let value = expression::read(self, node)?;
        self.reader.as_number(value)
    }

    pub fn condition(&mut self, node: Node<'a>) -> Outcome<Expr> {
        let value = expression::read(self, node)?;
        self.reader.as_condition(value)
    }

    fn typed(&self, value: Rational, ty: IntegerType, span: Span) -> Value {
        Shape::leaf(span).of(self.widths.literal(value, ty, span).kind)
    }

    fn size(&self, ty: IntegerType, span: Span) -> Value {
        self.typed(i64::from(ty.bits / 8).into(), self.widths.size_t(), span)
    }

    fn number_literal(&mut self, node: Node<'a>) -> Outcome<Value> {
        let span = node.span();
        let (value, ty) = self.widths.read_literal(node.text(), span)?;
        if ty.is_none() {
            self.reader.warn(span, "no type of C holds this number, so it is read as an `int` with no bounds");
        }
        Ok(self.typed(value, ty.unwrap_or(self.widths.int()), span))
    }

    fn variable(&mut self, name: &str, span: Span) -> Outcome<Value> {
        let shape = Shape::leaf(span);
        Ok(match self.meaning(name).cloned() {
            Some(Meaning::Local(_)) => shape.of(ExprKind::Variable(name.to_owned())),
            Some(Meaning::Global(index)) => {
                self.globals[index].is_used = true;
                let name = self.globals[index].declaration.name.text.clone();
                self.global_uses.insert((span, name.clone()));
                shape.of(ExprKind::Variable(name))
            }
            Some(Meaning::Volatile(ty)) => shape.in_role(Role::Volatile).of(ExprKind::AnyOf(ty)),
            Some(Meaning::Array(array)) => shape.of(ExprKind::Variable(array.text)),
            Some(Meaning::Pointer) => text(span),
            Some(Meaning::Enumerator(value, ty)) => self.typed(value, ty, span),
            Some(Meaning::Type(_)) => return Err(Diagnostic::at(span, format!("`{name}` is a type, not a value"))),
            None => self.undeclared(name, span)?,
        })
    }

    /// A name of the library, or else one that the lowering will miss.
    fn undeclared(&mut self, name: &str, span: Span) -> Outcome<Value> {
        let shape = Shape::leaf(span);
        if let Some((_, value)) = ASSUMED_MACROS.iter().find(|(assumed, _)| *assumed == name) {
            let message =
                format!("headers are not read, so `{name}` is taken as {value}: `#define` it for another value");
            self.reader.warn(span, message);
            return Ok(shape.of(ExprKind::Number((*value).into())));
        }
        Ok(match name {
            "true" | "false" => shape.of(ExprKind::Bool(name == "true")),
            "FILE" => return Err(unsupported(span, "files and pointers")),
            "brand" => shape.of(ExprKind::AnyBool),
            "NULL" => shape.in_role(Role::Text).of(ExprKind::Bool(false)),
            _ if HANDLES.contains(&name) => text(span),
            // Another function's `static` variable.
            _ if self.global_indices.contains_key(name) => {
                return Err(Diagnostic::at(span, format!("the variable `{name}` is not declared here")));
            }
            _ => match library::constant(name, self.widths) {
                Some(constant) => self.typed(constant.value, constant.ty, span),
                None => shape.of(ExprKind::Variable(name.to_owned())),
            },
        })
    }

    fn cast(&mut self, cast: Node<'a>, operand: Value) -> Outcome<Value> {
        let shape = operand.shape.under(cast.span());
        // `NULL`, once it is expanded.
        let is_zero = matches!(&operand.expr.kind, ExprKind::Number(number) if number.is_zero());
        if is_zero && cast.find(Rule::c_pointer).is_some() {
            return Ok(shape.in_role(Role::Text).of(ExprKind::Bool(false)));
        }
        let ty = self.type_of(cast)?;
        Ok(shape.of(match ty {
            Some(ty) => ExprKind::Convert(ty, Box::new(self.reader.as_number(operand)?)),
            None => self.reader.as_condition(operand)?.kind,
        }))
    }
}
