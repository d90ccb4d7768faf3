//! An abstract interpreter for teaching: numeric domains, widening and narrowing, for While, Spl and a subset of C.
//!
//! [`analyze`] takes a program and the [`Options`] of the `nabla` command. It returns the [`Report`] that
//! `nabla analyze --format json` prints.
//!
//! ```
//! let program = "x := 1; while x <= 100 do x := x + 1 done; assert x = 101";
//! let report = nabla::analyze(program, &nabla::Options::new().with("domain", "intervals"))?;
//!
//! assert_eq!(report.point("head@1").unwrap().state.text, "x ∈ [1, 101]");
//! assert_eq!(report.checks[0].verdict, "proved");
//! # Ok::<(), nabla::Error>(())
//! ```

// A few fields and limits serve only the command line. The default build still reports any dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod analysis;
mod ast;
mod cfg;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod concrete;
mod domain;
mod export;
mod gallery;
mod graph;
mod limits;
mod link;
mod logic;
mod math;
mod options;
#[macro_use]
mod present;
mod lesson;
mod protocol;
mod solver;
mod source;
mod syntax;
#[cfg(test)]
mod testing;
#[cfg(feature = "wasm")]
mod wasm;

pub use export::json::{Check, Error, Point, Report, State, analyze};
pub use options::Options;
#[doc(hidden)]
pub use protocol::Session;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryManual;
