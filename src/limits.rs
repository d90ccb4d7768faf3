//! Every size past which Nabla refuses or approximates. `docs/limits.md` explains each.

/// Bytes of program text, also after a link is inflated.
pub const SOURCE_BYTES: usize = 2_000_000;
/// Depth of nested statements, and of an expression's tree.
pub const NESTING: usize = 1_000;
/// Digits in a literal.
pub const LITERAL_DIGITS: usize = 1_000;
/// Variables visible at one point.
pub const VARIABLES: usize = 2_000;
/// Bits in a bound or a coefficient; a larger one is rounded outward.
pub const BOUND_BITS: u64 = 4_096;
/// Unknowns of a system, once loops are unrolled and procedures copied.
pub const UNKNOWNS: usize = 400_000;
/// The largest `--max-steps`.
pub const STEPS: usize = 5_000_000;
/// Bits in a value of a concrete run.
pub const RUN_VALUE_BITS: u64 = 65_536;
/// Nested calls in a concrete run.
pub const RUN_CALL_DEPTH: usize = 10_000;
