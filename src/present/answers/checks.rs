//! Verdicts and what explains them, and the comparison of two configurations.

use super::{OptionMap, TextRange};

requests! {
    pub struct AtCheck {
        pub check: usize,
    }

    pub struct ReplayRequest {
        pub check: usize,
        /// The first moment wanted; by default the window ends at the failure.
        pub first: Option<usize>,
        pub count: usize,
    }

    pub struct CompareRequest {
        /// Laid over the options of the main analysis: `{ domain: "concrete" }` changes only the domain.
        pub options: OptionMap,
        /// The window of rows; row k is point k.
        pub first: usize,
        pub count: usize,
    }
}

answers! {
    pub struct CheckInfo {
        /// Such as "Assertion" or "No overflow".
        pub title: &'static str,
        /// The text checked, on one line.
        pub code: String,
        pub range: TextRange,
        /// The point just before it.
        pub point: usize,
        pub verdict: Verdict,
        /// What the verdict means here.
        pub sentence: String,
        /// For a written `invariant`.
        pub invariant: Option<InvariantStatus>,
        /// For a check of termination or of a written measure. No domain has a say in its verdict.
        pub repetition: Option<RepetitionInfo>,
    }

    pub struct RepetitionInfo {
        /// A few words to stand at the loop's head, such as "ends: n - i falls".
        pub note: Option<String>,
        /// Whether `turns` can draw it.
        pub has_picture: bool,
    }

    #[derive(Copy)]
    pub enum Verdict {
        Proved,
        Unreachable,
        /// An alarm.
        Possible,
        /// A real run breaks it.
        Fails,
    }

    pub struct InvariantStatus {
        pub inductive: bool,
        /// In a few words, such as "Inductive, but too weak."
        pub summary: &'static str,
        /// On entry, after a turn, and, if there are assertions to prove, whether it is enough for them.
        pub conditions: Vec<InvariantCondition>,
    }

    pub struct InvariantCondition {
        /// Null if Nabla cannot decide.
        pub holds: Option<bool>,
        /// A refutation gives its values.
        pub sentence: String,
    }

    pub struct Why {
        /// Where the needed fact was lost; null if no one step is to blame.
        pub step: Option<usize>,
        pub point: usize,
        pub sentence: String,
    }

    pub struct Proof {
        pub verdict: Verdict,
        pub sentence: String,
        /// If a configuration settles the check: the user's options to set, in place of the present ones.
        pub options: Option<OptionMap>,
    }

    pub struct Replay {
        /// Its choices in order, such as "n = 3, 1 on line 4"; empty if it makes none.
        pub inputs: String,
        /// The command that replays it in a terminal.
        pub command: Option<String>,
        /// What is wrong at the last moment.
        pub ending: &'static str,
        /// How many moments the run has; the last is that of the failure.
        pub total: usize,
        pub first: usize,
        pub moments: Vec<Moment>,
    }

    pub struct Moment {
        pub point: usize,
        pub values: Vec<RunValue>,
    }

    pub struct RunValue {
        pub name: String,
        /// "?" until the variable has a value.
        pub value: String,
        pub changed: bool,
    }

    /// The results of two analyses.
    pub struct Comparison {
        pub left_title: String,
        pub right_title: String,
        /// One or two sentences on the whole.
        pub summary: String,
        /// The side that has the reachable sets, if just one does.
        pub exact_side: Option<Hand>,
        pub total: usize,
        pub rows: Vec<ComparedPoint>,
        /// The other analysis's verdict on each of `Outline.checks`; null where it has no such check.
        pub verdicts: Vec<Option<Verdict>>,
    }

    #[derive(Copy)]
    pub enum Hand {
        Left,
        Right,
    }

    pub struct ComparedPoint {
        pub point: usize,
        /// The main analysis's state.
        pub left: String,
        pub right: String,
        /// Of the left against the right.
        pub precision: Precision,
        /// When one side is `concrete`: α of the reachable set, in the other side's domain.
        pub alpha: Option<String>,
        /// With `alpha`: whether the domain, the computation, both or neither lose something here.
        pub loss: Option<&'static str>,
    }

    #[derive(Copy)]
    pub enum Precision {
        More,
        Less,
        Equal,
        Incomparable,
        /// The two do not speak of the same thing, or it could not be decided.
        Unknown,
    }
}
