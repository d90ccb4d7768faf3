//! Pictures: the control-flow graph, states in the plane, and lattices. All geometry is exact until it is drawn.

pub mod drawing;
mod focus;
mod graph;
mod lattice;
mod plot;
#[cfg(test)]
mod tests;
