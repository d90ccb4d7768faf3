//! Contexts: which runs that reach one point are kept apart.
//!
//! A [`Context`] abstracts the path to a point in three ways: by its `calls`, by the `iterations` of the loops around
//! it, and by the `branches` that it took. The [`ContextGraph`] has a node for each point in each of its contexts,
//! and a numeric analysis solves one equation for each node.

mod branches;
mod calls;
mod context;
mod graph;
mod iterations;
mod labels;
mod loops;
#[cfg(test)]
mod tests;

pub use calls::NodeId;
pub use context::Context;
pub use graph::ContextGraph;
pub use loops::loops;
