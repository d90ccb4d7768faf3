//! The cells of arrays, as operands.

use super::value::{Shape, Value};
use crate::ast::{Element, ExprKind, Name};
use crate::source::{Outcome, Span};
use crate::syntax::reader::Reader;

impl Reader<'_> {
    pub fn element(&self, array: Name, indices: Vec<Value>, span: Span) -> Outcome<Value> {
        let shape = indices.iter().fold(Shape::leaf(span), |shape, index| shape.beside(index.shape));
        let indices = indices.into_iter().map(|index| self.as_number(index)).collect::<Outcome<_>>()?;
        Ok(shape.of(ExprKind::Element(Box::new(Element { array, indices, span }))))
    }
}
