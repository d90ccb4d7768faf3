//! Four lattices of signs. Each is the list of its elements, with the signs and the errors that they hold.

use std::rc::Rc;

use super::errors::Errors;
use super::lift;
use super::sign_lattice::SignLattice;
use super::signs::{ANY, NEG, NEGZ, NONE, NZERO, POS, POSZ, ZERO};
use crate::domain::{Domain, Setup};

/// Miné's simple signs. A literal counts only as its sign, so −1515 + 17 is ⊤.
pub fn signs(setup: &Rc<Setup>) -> Domain {
    let elements = &[
        ("⊥", NONE, Errors::NONE),
        ("0", ZERO, Errors::NONE),
        ("≤0", NEGZ, Errors::NONE),
        ("≥0", POSZ, Errors::NONE),
        ("⊤", ANY, Errors::NONE),
    ];
    lift(SignLattice { elements, exact_literals: false }, setup)
}

/// Miné's extended signs. A literal operand counts as itself, so on integers x > 0 gives x − 1 ≥ 0.
pub fn extended_signs(setup: &Rc<Setup>) -> Domain {
    let elements = &[
        ("⊥", NONE, Errors::NONE),
        ("<0", NEG, Errors::NONE),
        ("0", ZERO, Errors::NONE),
        (">0", POS, Errors::NONE),
        ("≤0", NEGZ, Errors::NONE),
        ("≠0", NZERO, Errors::NONE),
        ("≥0", POSZ, Errors::NONE),
        ("⊤", ANY, Errors::NONE),
    ];
    lift(SignLattice { elements, exact_literals: true }, setup)
}

/// Initialisation and simple signs (Cousot, *The calculational design of a generic abstract interpreter*).
/// Every element holds Ωa, even BOT. So a state with a variable at BOT is kept, and `x := 1` after it gives POS.
pub fn init_signs(setup: &Rc<Setup>) -> Domain {
    let elements = &[
        ("BOT", NONE, Errors::FAILED),
        ("NEG", NEG, Errors::FAILED),
        ("ZERO", ZERO, Errors::FAILED),
        ("POS", POS, Errors::FAILED),
        ("INI", ANY, Errors::FAILED),
        ("ERR", NONE, Errors::BOTH),
        ("TOP", ANY, Errors::BOTH),
    ];
    lift(SignLattice { elements, exact_literals: false }, setup)
}

/// Errors and signs, from the same course. It has an empty BOT, tells the two errors apart, and has every set of signs.
pub fn error_signs(setup: &Rc<Setup>) -> Domain {
    let elements = &[
        ("BOT", NONE, Errors::NONE),
        ("ARE", NONE, Errors::FAILED),
        ("NEG", NEG, Errors::FAILED),
        ("ZERO", ZERO, Errors::FAILED),
        ("POS", POS, Errors::FAILED),
        ("NEGZ", NEGZ, Errors::FAILED),
        ("NZERO", NZERO, Errors::FAILED),
        ("POSZ", POSZ, Errors::FAILED),
        ("INI", ANY, Errors::FAILED),
        ("INE", NONE, Errors::UNASSIGNED),
        ("ERR", NONE, Errors::BOTH),
        ("TOP", ANY, Errors::BOTH),
    ];
    lift(SignLattice { elements, exact_literals: false }, setup)
}
