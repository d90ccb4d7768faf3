//! Pictures: the control-flow graph, states in the plane, and lattices. All geometry is exact until it is drawn.

mod calls;
pub mod drawing;
mod focus;
mod generators;
mod graph;
mod lattice;
mod matrix;
mod plot;
#[cfg(test)]
pub mod tests;

pub use generators::has_generators;
pub use matrix::has_matrix;
