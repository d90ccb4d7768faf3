//! The rule of signs (Cousot & Cousot 1977; Miné's simple signs). A literal counts only as its sign, so
//! −1515 + 17 is ⊤.

use std::rc::Rc;

use super::lift;
use super::sign_lattice::{Atoms, NEG, NUMBERS, POS, SignLattice, ZERO};
use crate::domain::{Domain, Setup};

const ELEMENTS: &[(&str, Atoms)] = &[("⊥", 0), ("0", ZERO), ("≤0", NEG | ZERO), ("≥0", ZERO | POS), ("⊤", NUMBERS)];

pub fn build(setup: &Rc<Setup>) -> Domain {
    lift(SignLattice { elements: ELEMENTS, exact_literals: false }, setup)
}
