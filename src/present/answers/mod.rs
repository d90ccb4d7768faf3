//! The values that views are made of, and the requests for them. `www/protocol/index.ts` is generated from these types.
//!
//! A *point* is an index into `Outline.points`, and a *check* one into `Outline.checks`. *Step* 0 is the start and
//! step k follows the k-th evaluation; where a step is optional, none means the result.

/// Types that go to the page.
macro_rules! answers {
    ($($item:item)*) => {$(
        #[derive(Clone, serde::Serialize)]
        #[cfg_attr(test, derive(Debug, PartialEq, ts_rs::TS))]
        #[serde(rename_all = "camelCase")]
        $item
    )*};
}

/// Types that come from the page, which may leave out an optional field.
macro_rules! requests {
    ($($item:item)*) => {$(
        #[derive(serde::Deserialize)]
        #[cfg_attr(test, derive(Default, ts_rs::TS), ts(optional_fields = nullable))]
        #[serde(rename_all = "camelCase")]
        $item
    )*};
}

mod checks;
mod pictures;
mod representations;
mod stepping;
mod working;

pub use checks::*;
pub use pictures::*;
pub use representations::*;
pub use stepping::*;
pub use working::*;

use crate::options::Options;

/// Options by their command-line names, without the dashes.
pub type OptionMap = std::collections::BTreeMap<String, String>;

pub fn option_map(options: &Options) -> OptionMap {
    options.iter().map(|(name, value)| (name.to_owned(), value.to_owned())).collect()
}

pub fn options_of(map: &OptionMap) -> Options {
    map.iter().collect()
}

requests! {
    pub struct Program {
        pub source: String,
        /// Only those that the user set.
        pub options: OptionMap,
        /// Of the opened file, without the dot: a hint of the language.
        pub extension: Option<String>,
    }
}

answers! {
    /// A stretch of the program. Offsets count UTF-16 units, with one for each line ending, as CodeMirror does.
    #[derive(Copy)]
    pub struct TextRange {
        pub from: usize,
        pub to: usize,
        /// Of `from`, from 1.
        pub line: usize,
        pub column: usize,
    }

    /// An error or a warning, ready to show.
    pub struct Problem {
        pub message: String,
        /// Null when the fault is not in the program's text.
        pub range: Option<TextRange>,
    }

    pub struct Progress {
        pub status: Status,
        pub steps: usize,
    }

    #[derive(Copy)]
    pub enum Status {
        /// Ask `run` again.
        Running,
        Complete,
        /// At its budget: the steps so far can be walked, and `extend` takes more.
        Stopped,
        /// As `stopped`, but it cannot go on.
        Exhausted,
    }
}
