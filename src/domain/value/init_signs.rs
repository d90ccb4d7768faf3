//! Initialisation and simple signs (Cousot, *The calculational design of a generic abstract interpreter*).
//! Every element holds Ωa, even BOT. So a state with a variable at BOT is kept, and `x := 1` after it gives POS.

use std::rc::Rc;

use super::lift;
use super::sign_lattice::{Atoms, ERRORS, FAILED, NEG, NUMBERS, POS, SignLattice, ZERO};
use crate::domain::{Domain, Setup};

const ELEMENTS: &[(&str, Atoms)] = &[
    ("BOT", FAILED),
    ("NEG", NEG | FAILED),
    ("ZERO", ZERO | FAILED),
    ("POS", POS | FAILED),
    ("INI", NUMBERS | FAILED),
    ("ERR", ERRORS),
    ("TOP", NUMBERS | ERRORS),
];

pub fn build(setup: &Rc<Setup>) -> Domain {
    lift(SignLattice { elements: ELEMENTS, exact_literals: false }, setup)
}
