//! Pictures: the control-flow graph, states in the plane, and lattices. All geometry is exact until it is drawn.

mod drawing;
mod focus;
mod graph;
mod lattice;
mod plot;
#[cfg(test)]
mod tests;
mod tikz;

pub use plot::PlotMemory;
pub use tikz::tikz;
