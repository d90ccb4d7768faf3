//! Arrays. An access is an action of its own, so expressions stay scalar, and its bounds are asserted before it.
//!
//! An array has a [`Var`], by which it is named and forgotten, but it is in no [`Point::scope`](super::Point).
//! The cells of an array with two dimensions are numbered row by row.

use std::rc::Rc;

use itertools::Itertools;

use super::{Expr, Variable};
use crate::math::{Rational, Var};

#[derive(Debug, Default)]
pub struct Arrays {
    /// Sorted by variable.
    pub list: Vec<Array>,
    /// By point: the arrays, references and lengths that a state there may speak of; sorted.
    pub(super) at: Vec<Rc<[Var]>>,
    /// By procedure: the global arrays, and those that its parameters may refer to; sorted.
    pub(super) shared: Vec<Vec<Var>>,
    /// By procedure: those of `shared` in which a call may store.
    pub(super) changed: Vec<Vec<Var>>,
}

#[derive(Clone, Debug)]
pub struct Array {
    /// Its type and range are those of a cell.
    pub var: Var,
    /// The index of the first cell.
    pub first: Rational,
    /// For each dimension, a literal or a variable that nothing else assigns. None for an array without bounds.
    pub lengths: Vec<Expr>,
    /// For a parameter: the arrays that it may refer to. Its variable then holds the number of one of them.
    pub targets: Option<Vec<Var>>,
    /// Where reading an unassigned cell is an error: an array with 1 for each cell that is assigned, else 0.
    pub assigned: Option<Var>,
}

/// Its expressions make no choice, and their checks have passed. An index lies within the bounds.
#[derive(Clone, Debug)]
pub enum Access {
    /// The first cells get the `listed` values, and the others `rest`, or any value.
    Create {
        array: Var,
        listed: Vec<Expr>,
        rest: Option<Expr>,
    },
    /// The target is a temporary.
    Load {
        target: Var,
        array: Var,
        index: Expr,
    },
    Store {
        array: Var,
        index: Expr,
        value: Expr,
    },
    /// Makes an argument refer to the array.
    Refer {
        target: Var,
        array: Var,
    },
}

impl Arrays {
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub fn find(&self, var: Var) -> Option<&Array> {
        let at = self.list.binary_search_by_key(&var, |array| array.var).ok()?;
        Some(&self.list[at])
    }

    /// The arrays, references and lengths that a state at this point may speak of; sorted.
    pub fn at(&self, point: usize) -> &[Var] {
        self.at.get(point).map_or(&[], |vars| vars)
    }

    /// The arrays that have cells of their own at this point.
    pub fn owners_at(&self, point: usize) -> impl Iterator<Item = &Array> {
        self.at(point).iter().filter_map(|&var| self.find(var)).filter(|array| array.targets.is_none())
    }

    /// The arrays that a procedure shares with its callers; sorted.
    pub fn shared_by(&self, procedure: usize) -> &[Var] {
        self.shared.get(procedure).map_or(&[], |vars| vars)
    }

    /// Those in which a call of it may store.
    pub fn changed_by(&self, procedure: usize) -> &[Var] {
        self.changed.get(procedure).map_or(&[], |vars| vars)
    }

    /// The arrays that a name may stand for: itself, unless it is a parameter.
    pub fn targets<'a>(&'a self, array: &'a Var) -> &'a [Var] {
        self.find(*array).and_then(|found| found.targets.as_deref()).unwrap_or(std::slice::from_ref(array))
    }
}

impl Array {
    /// The number of its cells, if that is written as a constant.
    pub fn size(&self) -> Option<Rational> {
        let mut size = self.lengths.first().map(|_| Rational::ONE)?;
        for length in &self.lengths {
            size = size * length.literal()?;
        }
        Some(size)
    }

    /// The length of each dimension in a run; 1 for one that is not set yet.
    pub fn lengths_in(&self, values: &[Option<Rational>]) -> Vec<Rational> {
        let value = |length: &Expr| length.literal().or_else(|| values[length.vars()[0].index()].as_ref()).cloned();
        self.lengths.iter().map(|length| value(length).filter(Rational::is_positive).unwrap_or(Rational::ONE)).collect()
    }

    /// The subscripts of a cell, as in `[2][3]`, given the length of each dimension.
    pub fn subscripts(index: &Rational, lengths: &[Rational]) -> String {
        let mut subscripts = Vec::new();
        let mut rest = index.clone();
        for length in lengths.iter().skip(1).rev() {
            subscripts.push(rest.modulo(length));
            rest = (rest / length).floor();
        }
        subscripts.push(rest);
        subscripts.iter().rev().map(|subscript| format!("[{subscript}]")).collect()
    }
}

impl Access {
    pub fn array(&self) -> &Var {
        let (Access::Create { array, .. }
        | Access::Load { array, .. }
        | Access::Store { array, .. }
        | Access::Refer { array, .. }) = self;
        array
    }

    /// In the order of evaluation.
    pub fn operands(&self) -> Vec<&Expr> {
        match self {
            Access::Create { listed, rest, .. } => listed.iter().chain(rest).collect(),
            Access::Load { index, .. } => vec![index],
            Access::Store { index, value, .. } => vec![index, value],
            Access::Refer { .. } => Vec::new(),
        }
    }

    /// The scalar variables that it stores in.
    pub fn targets(&self) -> &[Var] {
        match self {
            Access::Load { target, .. } | Access::Refer { target, .. } => std::slice::from_ref(target),
            Access::Create { .. } | Access::Store { .. } => &[],
        }
    }

    pub fn show(&self, variables: &[Variable]) -> String {
        let name = |var: &Var| &variables[var.index()].name;
        match self {
            Access::Create { array, listed, rest: None } if listed.is_empty() => format!("var {}[]", name(array)),
            Access::Create { array, listed, rest } => {
                let listed = listed.iter().map(|value| value.show(variables));
                let rest = rest.iter().map(|value| format!("{}, …", value.show(variables)));
                format!("{} := ⟨{}⟩", name(array), listed.chain(rest).join(", "))
            }
            Access::Load { target, array, index } => {
                format!("{} := {}[{}]", name(target), name(array), index.show(variables))
            }
            Access::Store { array, index, value } => {
                format!("{}[{}] := {}", name(array), index.show(variables), value.show(variables))
            }
            Access::Refer { target, array } => format!("{} := &{}", name(target), name(array)),
        }
    }
}
