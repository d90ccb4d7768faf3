//! The trace: its outline, the states at one step, and the table of rounds.

mod frame;
mod outline;
mod table;
mod timeline;
