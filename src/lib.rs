//! An abstract interpreter for teaching.

mod analysis;
mod ast;
mod catalog;
mod cfg;
mod concrete;
mod domain;
mod gallery;
mod graph;
mod lattice;
mod limits;
mod link;
mod math;
mod options;
mod report;
mod solver;
mod source;
mod syntax;
#[cfg(test)]
mod testing;
mod view;
#[cfg(feature = "wasm")]
mod wasm;

pub use options::Options;
