//! Directed graphs whose nodes are the indices of a list. Nothing here recurses, so a long program cannot overflow
//! the stack.

mod components;
mod digraph;
mod index;
#[cfg(test)]
mod tests;
mod wto;

pub use digraph::Digraph;
pub use index::Id;
pub(crate) use index::index_type;
pub use wto::Wto;
