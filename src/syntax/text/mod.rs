//! From a file's bytes to the text that the grammars read.

pub mod decode;
pub mod scrub;
pub mod scrubbed;
