//! What an analysis found, in each format.

mod csv;
pub mod dot;
pub mod export;
#[cfg(feature = "cli")]
pub mod interproc;
pub mod json;
pub mod latex;
mod markdown;
pub mod rounds;
pub mod sheets;
mod smt2;
#[cfg(feature = "cli")]
pub mod text;
