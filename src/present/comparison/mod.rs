//! How the states of two analyses of one program stand to each other.

mod rival;
mod side;
pub mod words;

pub use rival::Rival;
pub use side::Side;
