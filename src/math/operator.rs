//! The binary operators and comparisons, on single values.

use std::cmp::Ordering;

use super::Rational;

/// How a division rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Quotient {
    Exact,
    Truncate,
    Floor,
}

/// Every operator is defined on rationals. `Rem(q)` is a − b · (a `Div(q)` b).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div(Quotient),
    Rem(Quotient),
}

impl Quotient {
    pub fn round(self, exact: &Rational) -> Rational {
        match self {
            Quotient::Exact => exact.clone(),
            Quotient::Truncate => exact.trunc(),
            Quotient::Floor => exact.floor(),
        }
    }
}

impl Operator {
    /// None for a zero divisor.
    #[inline]
    pub fn apply(self, a: &Rational, b: &Rational) -> Option<Rational> {
        Some(match self {
            Operator::Add => a + b,
            Operator::Sub => a - b,
            Operator::Mul => a * b,
            Operator::Div(_) | Operator::Rem(_) if b.is_zero() => return None,
            Operator::Div(quotient) => quotient.round(&(a / b)),
            Operator::Rem(quotient) => a - b * quotient.round(&(a / b)),
        })
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Sub => "-",
            Operator::Mul => "*",
            Operator::Div(_) => "/",
            Operator::Rem(_) => "%",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Comparison {
    /// From any of its spellings.
    pub fn parse(sign: &str) -> Option<Comparison> {
        match sign {
            "=" | "==" => Some(Comparison::Eq),
            "!=" | "<>" | "≠" => Some(Comparison::Ne),
            "<" => Some(Comparison::Lt),
            "<=" | "≤" => Some(Comparison::Le),
            ">" => Some(Comparison::Gt),
            ">=" | "≥" => Some(Comparison::Ge),
            _ => None,
        }
    }

    /// Whether a ⋈ b, given `a.cmp(b)`.
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Comparison::Eq => order.is_eq(),
            Comparison::Ne => order.is_ne(),
            Comparison::Lt => order.is_lt(),
            Comparison::Le => order.is_le(),
            Comparison::Gt => order.is_gt(),
            Comparison::Ge => order.is_ge(),
        }
    }

    pub fn negated(self) -> Comparison {
        match self {
            Comparison::Eq => Comparison::Ne,
            Comparison::Ne => Comparison::Eq,
            Comparison::Lt => Comparison::Ge,
            Comparison::Le => Comparison::Gt,
            Comparison::Gt => Comparison::Le,
            Comparison::Ge => Comparison::Lt,
        }
    }

    /// The comparison with its operands swapped.
    pub fn mirrored(self) -> Comparison {
        match self {
            Comparison::Lt => Comparison::Gt,
            Comparison::Le => Comparison::Ge,
            Comparison::Gt => Comparison::Lt,
            Comparison::Ge => Comparison::Le,
            symmetric => symmetric,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Comparison::Eq => "=",
            Comparison::Ne => "≠",
            Comparison::Lt => "<",
            Comparison::Le => "≤",
            Comparison::Gt => ">",
            Comparison::Ge => "≥",
        }
    }
}
