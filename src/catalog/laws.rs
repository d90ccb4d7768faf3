//! The laws that every domain of the catalog obeys.
