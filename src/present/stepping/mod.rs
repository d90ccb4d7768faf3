//! The trace: its outline, the states at one step, and the table of rounds.

mod blocks;
mod frame;

mod outline;
mod table;
#[cfg(test)]
mod tests;
mod timeline;
