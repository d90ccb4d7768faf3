//! Errors and signs (Cousot, *The calculational design of a generic abstract interpreter*). Unlike `init-signs`,
//! it has an empty BOT, tells the two errors apart, and has every set of signs.

use std::rc::Rc;

use super::lift;
use super::sign_lattice::{Atoms, ERRORS, FAILED, NEG, NUMBERS, POS, SignLattice, UNASSIGNED, ZERO};
use crate::domain::{Domain, Setup};

const ELEMENTS: &[(&str, Atoms)] = &[
    ("BOT", 0),
    ("ARE", FAILED),
    ("NEG", NEG | FAILED),
    ("ZERO", ZERO | FAILED),
    ("POS", POS | FAILED),
    ("NEGZ", NEG | ZERO | FAILED),
    ("NZERO", NEG | POS | FAILED),
    ("POSZ", ZERO | POS | FAILED),
    ("INI", NUMBERS | FAILED),
    ("INE", UNASSIGNED),
    ("ERR", ERRORS),
    ("TOP", NUMBERS | ERRORS),
];

pub fn build(setup: &Rc<Setup>) -> Domain {
    lift(SignLattice { elements: ELEMENTS, exact_literals: false }, setup)
}
