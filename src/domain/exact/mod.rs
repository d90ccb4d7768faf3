//! Domains that lose nothing.
