//! Exports and links.

use crate::present::answers::OptionMap;

requests! {
    pub struct ExportRequest {
        pub format: ExportFormat,
        /// The table of iterates, in place of the annotated program. For JSON it adds the trace; DOT ignores it.
        pub table: bool,
        /// The states at this step, or the table up to it. JSON and SMT-LIB always give the result.
        pub step: Option<usize>,
    }

    pub struct Address {
        pub text: String,
    }
}

#[derive(Clone, Copy, serde::Deserialize)]
#[cfg_attr(test, derive(Default, ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum ExportFormat {
    #[cfg_attr(test, default)]
    Latex,
    Markdown,
    Csv,
    Dot,
    Json,
    Smt2,
}

answers! {
    pub struct Export {
        pub text: String,
        pub file_name: String,
        pub media_type: &'static str,
    }

    /// A link holds a lesson's text only if the lesson has neither a path nor a name.
    #[derive(serde::Deserialize)]
    #[cfg_attr(test, derive(Default), ts(optional_fields = nullable))]
    pub struct LessonLink {
        pub text: String,
        /// Of a file beside the page.
        pub path: Option<String>,
        /// The name of a lesson of the built-in course.
        pub built_in: Option<String>,
        /// From 0.
        pub page: usize,
        pub present: bool,
    }

    /// All that a link holds.
    #[derive(serde::Deserialize)]
    #[cfg_attr(test, derive(Default), ts(optional_fields = nullable))]
    pub struct Link {
        pub source: String,
        /// The user's options.
        pub options: OptionMap,
        /// As in `Program`; only read, to settle the language.
        pub extension: Option<String>,
        /// The built-in example that has this text; only written, for its title.
        pub example: Option<String>,
        pub step: Option<usize>,
        /// A view's name in lower case.
        pub view: Option<String>,
        /// "present", "predict" or "embed", or several joined by commas.
        pub mode: Option<String>,
        /// As in `CompareRequest`.
        pub compare: Option<OptionMap>,
        /// The selected point.
        pub point: Option<usize>,
        /// The variables that a picture shows, joined by commas.
        pub show: Option<String>,
    }
}
