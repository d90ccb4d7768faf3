//! The rule of signs (Cousot & Cousot 1977).
//!
//! In each table the row is the sign of the left operand and the column that of the right one, in the order −, 0, +.
//! A cell holds every sign that the result can have.

use crate::math::{Interval, Operator, Quotient, Rational};

type Table = [[Signs; 3]; 3];

#[rustfmt::skip]
const SUM: Table = [
    //         −     0     +
    /* − */ [NEG,  NEG,  ANY],
    /* 0 */ [NEG,  ZERO, POS],
    /* + */ [ANY,  POS,  POS],
];

#[rustfmt::skip]
const DIFFERENCE: Table = [
    /* − */ [ANY,  NEG,  NEG],
    /* 0 */ [POS,  ZERO, NEG],
    /* + */ [POS,  POS,  ANY],
];

#[rustfmt::skip]
const PRODUCT: Table = [
    /* − */ [POS,  ZERO, NEG],
    /* 0 */ [ZERO, ZERO, ZERO],
    /* + */ [NEG,  ZERO, POS],
];

#[rustfmt::skip]
const EXACT_QUOTIENT: Table = [
    /* − */ [POS,  NONE, NEG],
    /* 0 */ [ZERO, NONE, ZERO],
    /* + */ [NEG,  NONE, POS],
];

/// 1 / 2 and −1 / 2 are 0.
#[rustfmt::skip]
const TRUNCATED_QUOTIENT: Table = [
    /* − */ [POSZ, NONE, NEGZ],
    /* 0 */ [ZERO, NONE, ZERO],
    /* + */ [NEGZ, NONE, POSZ],
];

/// 1 / 2 is 0, and −1 / 2 is −1.
#[rustfmt::skip]
const FLOORED_QUOTIENT: Table = [
    /* − */ [POSZ, NONE, NEG],
    /* 0 */ [ZERO, NONE, ZERO],
    /* + */ [NEG,  NONE, POSZ],
];

#[rustfmt::skip]
const EXACT_REMAINDER: Table = [
    /* − */ [ZERO, NONE, ZERO],
    /* 0 */ [ZERO, NONE, ZERO],
    /* + */ [ZERO, NONE, ZERO],
];

/// It has the sign of the dividend.
#[rustfmt::skip]
const TRUNCATED_REMAINDER: Table = [
    /* − */ [NEGZ, NONE, NEGZ],
    /* 0 */ [ZERO, NONE, ZERO],
    /* + */ [POSZ, NONE, POSZ],
];

/// It has the sign of the divisor.
#[rustfmt::skip]
const FLOORED_REMAINDER: Table = [
    /* − */ [NEGZ, NONE, POSZ],
    /* 0 */ [ZERO, NONE, ZERO],
    /* + */ [NEGZ, NONE, POSZ],
];

/// The signs that `a operator b` can have.
pub fn rule_of_signs(operator: Operator, a: Sign, b: Sign) -> Signs {
    let table = match operator {
        Operator::Add => &SUM,
        Operator::Sub => &DIFFERENCE,
        Operator::Mul => &PRODUCT,
        Operator::Div(Quotient::Exact) => &EXACT_QUOTIENT,
        Operator::Div(Quotient::Truncate) => &TRUNCATED_QUOTIENT,
        Operator::Div(Quotient::Floor) => &FLOORED_QUOTIENT,
        Operator::Rem(Quotient::Exact) => &EXACT_REMAINDER,
        Operator::Rem(Quotient::Truncate) => &TRUNCATED_REMAINDER,
        Operator::Rem(Quotient::Floor) => &FLOORED_REMAINDER,
    };
    table[a as usize][b as usize]
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Negative,
    Zero,
    Positive,
}

/// A set of signs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Signs {
    pub negative: bool,
    pub zero: bool,
    pub positive: bool,
}

pub const NONE: Signs = Signs { negative: false, zero: false, positive: false };
pub const NEG: Signs = Signs { negative: true, ..NONE };
pub const ZERO: Signs = Signs { zero: true, ..NONE };
pub const POS: Signs = Signs { positive: true, ..NONE };
pub const NEGZ: Signs = NEG.union(ZERO);
pub const NZERO: Signs = NEG.union(POS);
pub const POSZ: Signs = POS.union(ZERO);
pub const ANY: Signs = NEGZ.union(POS);

impl Sign {
    pub fn alone(self) -> Signs {
        match self {
            Sign::Negative => NEG,
            Sign::Zero => ZERO,
            Sign::Positive => POS,
        }
    }
}

impl Signs {
    /// The signs of an interval's members.
    pub fn of(range: &Interval) -> Signs {
        Signs {
            negative: range.lo().sign().is_lt(),
            zero: range.contains(&Rational::ZERO),
            positive: range.hi().sign().is_gt(),
        }
    }

    pub fn members(self) -> impl Iterator<Item = Sign> {
        [Sign::Negative, Sign::Zero, Sign::Positive].into_iter().filter(move |sign| self.meets(sign.alone()))
    }

    pub const fn union(self, other: Signs) -> Signs {
        Signs {
            negative: self.negative || other.negative,
            zero: self.zero || other.zero,
            positive: self.positive || other.positive,
        }
    }

    pub fn intersect(self, other: Signs) -> Signs {
        Signs {
            negative: self.negative && other.negative,
            zero: self.zero && other.zero,
            positive: self.positive && other.positive,
        }
    }

    pub fn meets(self, other: Signs) -> bool {
        self.intersect(other) != NONE
    }

    pub fn is_within(self, other: Signs) -> bool {
        self.intersect(other) == self
    }
}
