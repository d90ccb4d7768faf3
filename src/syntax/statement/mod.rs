//! Statements are read as flat pieces, which are then nested into blocks.

pub mod blocks;
pub mod entry;
mod frame;
mod guards;
mod layout;
mod piece;

pub use piece::{Arm, Closer, Piece, PieceKind, Reach, closes_nothing, main_program, plain_loop};
