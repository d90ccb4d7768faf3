//! Non-relational domains.
