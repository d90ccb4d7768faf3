//! Arrays in the tree.

use super::{Arithmetic, Declaration, Expr, ExprKind, Name};
use crate::math::Rational;
use crate::source::Span;

/// What makes a declaration one of an array. The declared type is that of a cell.
#[derive(Clone, Debug)]
pub struct NewArray {
    /// The index of the first cell.
    pub first: Rational,
    /// By dimension. A constant one is a `Number`. None is not written: a parameter has those of its argument, and
    /// any other array then has no bounds.
    pub lengths: Vec<Option<Expr>>,
    pub cells: FirstValues,
}

#[derive(Clone, Debug)]
pub enum FirstValues {
    Unassigned,
    /// They come from outside the program.
    Any,
    /// Row by row. The other cells are 0.
    Listed(Vec<Expr>),
}

/// `a[i]`, `a[i][j]`.
#[derive(Clone, Debug)]
pub struct Element {
    pub array: Name,
    pub indices: Vec<Expr>,
    pub span: Span,
}

/// `a[i] = e`, `a[i] += e` or `a[i]++`. The indices are evaluated once, and before the value.
#[derive(Clone, Debug)]
pub struct Store {
    pub element: Element,
    /// Combines the old value with the new one.
    pub operation: Option<Arithmetic>,
    pub value: Expr,
    pub yields_old: bool,
}

impl Declaration {
    pub fn array(&self) -> Option<&NewArray> {
        match &self.value.as_ref()?.kind {
            ExprKind::Array(array) => Some(array),
            _ => None,
        }
    }
}

impl NewArray {
    pub fn operands(&self) -> Vec<&Expr> {
        let listed = if let FirstValues::Listed(values) = &self.cells { &values[..] } else { &[] };
        self.lengths.iter().flatten().chain(listed).collect()
    }
}
