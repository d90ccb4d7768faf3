//! Pictures: the control-flow graph, states in the plane, and lattices. All geometry is exact until it is drawn.

mod axes;
mod drawing;
mod focus;
mod graph;
mod hasse;
mod lattice;
mod paint;
mod plot;
mod projection;
mod region;
mod rounds;
mod runs;
#[cfg(test)]
mod tests;
mod tikz;

pub use plot::PlotMemory;
pub use tikz::tikz;
