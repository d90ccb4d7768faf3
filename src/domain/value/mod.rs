//! Non-relational domains: an abstraction of sets of values, lifted to states one variable at a time.

pub mod bounded_intervals;
pub mod congruences;
pub mod constants;
pub mod error_intervals;
pub mod initialization;
pub mod intervals;
pub mod parity;
pub mod reachability;
pub mod sign_domains;
pub mod value_sets;

mod errors;
mod evaluation;
mod lifting;
mod machine;
mod sign_lattice;
mod signs;
mod store;

pub use super::value_domain::{
    AbstractValue, AnyDomain, Operand, ShowValue, Unary, Value, ValueDomain, inverse, numbers, result_type,
};
pub use lifting::lift;
