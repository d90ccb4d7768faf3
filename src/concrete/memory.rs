//! The cells of a run's arrays. Only those that it has touched are held, so a length costs nothing.

use std::collections::BTreeMap;

use crate::math::{Rational, Var};

#[derive(Clone, Debug, Default)]
pub struct Contents {
    /// By index.
    pub cells: BTreeMap<Rational, Rational>,
    /// The value of every other cell. None if they are unassigned: each takes an input when it is first read.
    pub rest: Option<Rational>,
}

/// By array. One that is left out is unassigned.
pub type Memory = BTreeMap<Var, Contents>;

impl Contents {
    pub fn get(&self, index: &Rational) -> Option<&Rational> {
        self.cells.get(index).or(self.rest.as_ref())
    }
}
