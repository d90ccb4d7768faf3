//! Reads the three languages into one tree.
