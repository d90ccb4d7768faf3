//! Relational domains.
