//! Every set of signs (Miné's extended signs). A literal operand counts as itself, so on integers x > 0 gives
//! x − 1 ≥ 0.

use std::rc::Rc;

use super::lift;
use super::sign_lattice::{Atoms, NEG, NUMBERS, POS, SignLattice, ZERO};
use crate::domain::{Domain, Setup};

const ELEMENTS: &[(&str, Atoms)] = &[
    ("⊥", 0),
    ("<0", NEG),
    ("0", ZERO),
    (">0", POS),
    ("≤0", NEG | ZERO),
    ("≠0", NEG | POS),
    ("≥0", ZERO | POS),
    ("⊤", NUMBERS),
];

pub fn build(setup: &Rc<Setup>) -> Domain {
    lift(SignLattice { elements: ELEMENTS, exact_literals: true }, setup)
}
