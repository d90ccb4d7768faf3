//! What an analysis found, in each format.

pub mod interproc;
pub mod json;
pub mod text;
