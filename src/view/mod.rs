//! All that the page shows, computed here so that the page holds no mathematics.

#[macro_use]
mod protocol;
