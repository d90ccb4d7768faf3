//! What an analysis found, in each format.

pub mod csv;
pub mod dot;
#[cfg(feature = "cli")]
pub mod interproc;
pub mod json;
pub mod latex;
mod markdown;
pub mod render;
pub mod sheets;
mod smt2;
#[cfg(feature = "cli")]
pub mod text;
pub mod tikz;
