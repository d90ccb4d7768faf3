//! What an analysis found, in each format.

mod csv;
pub mod dot;
pub mod export;
pub mod interproc;
pub mod json;
pub mod latex;
mod markdown;
pub mod rounds;
pub mod sheets;
mod smt2;
pub mod text;
