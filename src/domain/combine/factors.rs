//! The factors of a product, and its elements.

use std::rc::Rc;

use crate::domain::{Domain, Setup, State};
use crate::math::{Interval, Var};

pub struct Product {
    pub factors: Vec<Domain>,
    pub reduce: bool,
    pub setup: Rc<Setup>,
}

/// One state for each factor.
pub type Tuple = Vec<State>;

impl Product {
    pub fn parts<'a>(&'a self, tuple: &'a Tuple) -> impl Iterator<Item = (&'a Domain, &'a State)> {
        self.factors.iter().zip(tuple)
    }

    pub fn map(&self, tuple: &Tuple, image: &dyn Fn(&Domain, &State) -> State) -> Tuple {
        self.parts(tuple).map(|(factor, state)| image(factor, state)).collect()
    }

    pub fn zip(&self, a: &Tuple, b: &Tuple, combine: &dyn Fn(&Domain, &State, &State) -> State) -> Tuple {
        self.parts(a).zip(b).map(|((factor, a), b)| combine(factor, a, b)).collect()
    }

    pub fn has_empty_factor(&self, tuple: &Tuple) -> bool {
        self.parts(tuple).any(|(factor, state)| factor.is_empty(state))
    }

    pub fn common_bounds(&self, tuple: &Tuple, var: Var) -> Interval {
        self.parts(tuple).fold(Interval::ALL, |bounds, (factor, state)| bounds.intersect(&factor.bounds(state, var)))
    }
}
