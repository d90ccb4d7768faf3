//! Lessons: one Markdown file with prose, live programs and questions, and the marking of answers to them.
//!
//! The author writes no answers. Each question is posed against the analysis of the program above it, and every
//! answer is judged afresh, by meaning. `docs/lessons.md` gives the format.

pub mod class;
pub mod data;
mod markdown;
mod marker;
mod programs;
mod questions;
mod reader;
#[cfg(test)]
mod tests;

pub use marker::Marker;
