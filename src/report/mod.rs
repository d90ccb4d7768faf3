//! What an analysis found, in each format.

pub mod json;
pub mod text;
