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
mod catalog;
mod cfg;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod concrete;
mod domain;
mod gallery;
mod graph;
mod lattice;
mod limits;
mod link;
mod math;
mod options;
mod report;
mod solver;
mod sorting;
mod source;
mod syntax;
#[cfg(test)]
mod testing;
mod view;
#[cfg(feature = "wasm")]
mod wasm;

pub use options::Options;
pub use report::json::{Check, Error, Point, Report, State, analyze};
#[doc(hidden)]
pub use view::Session;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryManual;
