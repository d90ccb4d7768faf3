//! Domains made from other domains.

mod closeness;
mod factors;
mod initialized;
mod powerset;
mod product;
mod reduction;

use std::rc::Rc;

use super::{Domain, Setup, erase};

/// The states that every factor holds. If `reduce`, the factors refine each other after each transfer.
pub fn product(mut factors: Vec<Domain>, reduce: bool, setup: &Rc<Setup>) -> Domain {
    if factors.len() == 1 {
        factors.remove(0)
    } else {
        erase(factors::Product { factors, reduce, setup: setup.clone() })
    }
}

/// Unions of at most `most` states of `inner`.
pub fn powerset(inner: Domain, most: usize, setup: &Rc<Setup>) -> Domain {
    if most <= 1 { inner } else { erase(powerset::Powerset { inner, most, setup: setup.clone() }) }
}

/// `numeric`, made to keep track of which variables are assigned.
pub fn with_initialization(numeric: Domain, setup: &Rc<Setup>) -> Domain {
    if numeric.tracks_initialization() { numeric } else { erase(initialized::Initialized::new(numeric, setup)) }
}
