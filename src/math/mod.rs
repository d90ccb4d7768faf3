//! Exact arithmetic: numbers, intervals, congruence classes, the operators of the languages, and linear constraints.

/// Derives the owned and mixed forms of a binary operator from its form on two references.
macro_rules! forward_operators {
    ($type:ty: $($trait:ident $method:ident),*) => {$(
        impl std::ops::$trait for $type {
            type Output = $type;
            #[inline]
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(&self, &other)
            }
        }
        impl std::ops::$trait<&$type> for $type {
            type Output = $type;
            #[inline]
            fn $method(self, other: &$type) -> $type {
                std::ops::$trait::$method(&self, other)
            }
        }
        impl std::ops::$trait<$type> for &$type {
            type Output = $type;
            #[inline]
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(self, &other)
            }
        }
    )*
        impl std::ops::Neg for $type {
            type Output = $type;
            #[inline]
            fn neg(self) -> $type {
                -&self
            }
        }
    };
}

mod bound;
mod class;
mod formula;
mod int;
mod integer_set;
mod interval;
mod linear;
mod machine;
mod operator;
mod order;
mod rational;
mod rounding;
#[cfg(test)]
mod tests;
mod types;

pub use bound::Bound;
pub use class::Class;
pub use formula::{Constraint, Formula, Relation};
pub use int::Int;
pub use integer_set::{IntegerSet, Progression};
pub use interval::Interval;
pub use linear::{Linear, Var};
pub use machine::{Bitwise, IntegerType, Step};
pub use operator::{Comparison, Operator, Quotient};
pub use order::covers;
pub use rational::Rational;
pub use rounding::{Direction, Format, Rounding};
pub use types::Type;
