//! The outline of an analysis, and its states step by step.

use super::{CheckInfo, OptionMap, Problem, Representation, Status, TextRange};

requests! {
    pub struct AtStep {
        pub step: usize,
    }

    pub struct AtPoint {
        pub point: usize,
    }

    pub struct FrameRequest {
        pub step: Option<usize>,
        /// Only the points shown on these lines, both included; all by default.
        pub first_line: Option<usize>,
        pub last_line: Option<usize>,
    }

    pub struct Seek {
        pub step: usize,
        pub by: Stride,
        pub backward: bool,
        /// Count only the steps at this point.
        pub point: Option<usize>,
    }

    pub struct TableRequest {
        pub step: Option<usize>,
        /// Predict: leave out all that comes after `step`.
        pub hide_later: Option<bool>,
        /// Without these, the window is placed around the step's cell.
        pub first_row: Option<usize>,
        pub first_column: Option<usize>,
        /// Without `first_column`, the window ends at the step's round, so that the one before is always in it.
        pub trailing: Option<bool>,
        /// A row for each context of a point that has several.
        pub apart: Option<bool>,
        pub rows: usize,
        pub columns: usize,
    }
}

#[derive(Clone, Copy, serde::Deserialize)]
#[cfg_attr(test, derive(Default, ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Stride {
    #[cfg_attr(test, default)]
    Step,
    /// To the end of a round.
    Round,
    /// To a step that changes a state.
    Change,
    /// To a step where ∇ or Δ (or the ⊓ of a descent) changes a state.
    Operator,
}

answers! {
    pub struct Outline {
        /// "while", "spl" or "c".
        pub language: &'static str,
        pub status: Status,
        /// The last step.
        pub steps: usize,
        /// A line for the status bar: how it ended, or why it stopped and what would make it converge.
        pub summary: String,
        /// What the states are once it is complete, such as "Invariants."
        pub nature: &'static str,
        /// In a user's unsound domain: a real run that a final state leaves out.
        pub escape: Option<Escaped>,
        /// The options in force: the user's, the comment's, and those that `strongest` chose.
        pub options: OptionMap,
        pub variables: Vec<String>,
        /// In the order of the source.
        pub points: Vec<PointInfo>,
        /// Whether ∇ toggles have an effect.
        pub widens: bool,
        pub representation: Option<Representation>,
        /// Whether some point has several contexts, and whether there is a call graph.
        pub has_contexts: bool,
        pub has_calls: bool,
        /// The lines of the tests whose branches are kept apart.
        pub split: Vec<usize>,
        pub checks: Vec<CheckInfo>,
        /// Code that no run reaches. Show it, and the verdicts, when `Frame.settled`.
        pub unreachable: Vec<TextRange>,
        pub summaries: Vec<Summary>,
        pub warnings: Vec<Problem>,
        /// Sound losses of precision that the user should know of.
        pub notices: Vec<String>,
        pub timeline: Timeline,
    }

    pub struct Escaped {
        pub point: usize,
        /// Such as "q = 0, r = 1"; empty if no variable has a value yet.
        pub values: String,
    }

    pub struct PointInfo {
        /// What people see: its number, or its label.
        pub title: String,
        /// Such as "head@2".
        pub names: Vec<String>,
        /// Such as "the head of the loop on line 2".
        pub description: String,
        /// Where its state is shown; an empty range.
        pub place: TextRange,
        pub widening: bool,
        /// Whether it is the head of a loop, written with a keyword or with `goto`.
        pub is_head: bool,
        /// If it is where a test holds, and `split` can keep the branches apart: the test's line.
        pub test_line: Option<usize>,
        /// Whether it lies on a cycle, so that widening there makes sense.
        pub on_cycle: bool,
    }

    /// What a procedure does, in the runs that return.
    pub struct Summary {
        /// Such as "(r) = f(n)".
        pub signature: String,
        pub line: usize,
        pub facts: Vec<String>,
    }

    /// A few hundred items at most, however long the trace.
    pub struct Timeline {
        /// In order, without gaps.
        pub stretches: Vec<Stretch>,
        /// The steps that end a round; empty if there are too many to draw.
        pub rounds: Vec<usize>,
        /// Where ∇ or Δ changed a state; thinned out if there are many.
        pub marks: Vec<Mark>,
    }

    /// The steps after `from`, up to and including `to`.
    pub struct Stretch {
        pub from: usize,
        pub to: usize,
        pub pass: usize,
        pub backward: bool,
        pub phase: Phase,
    }

    pub struct Mark {
        pub step: usize,
        pub operator: Operator,
    }

    #[derive(Copy)]
    pub enum Phase {
        Ascending,
        Descending,
    }

    /// How a step combined the old state with the new one.
    #[derive(Copy)]
    pub enum Operator {
        /// The new one replaced it.
        Assign,
        Join,
        Widen,
        Narrow,
        Meet,
    }

    pub struct Frame {
        /// The step asked for, kept within the trace.
        pub step: usize,
        /// Such as "ascending, round 2".
        pub caption: String,
        /// Null at step 0 and for the result.
        pub event: Option<Event>,
        /// Whether the states are the result of a complete analysis; otherwise they are iterates.
        pub settled: bool,
        pub states: Vec<PointState>,
    }

    /// What a step did.
    pub struct Event {
        pub point: usize,
        /// The points whose states it read.
        pub sources: Vec<usize>,
        pub operator: Operator,
        pub changed: bool,
        pub phase: Phase,
        pub pass: usize,
        pub backward: bool,
        pub round: usize,
        /// For a screen reader: the point and its new state.
        pub announcement: String,
    }

    pub struct PointState {
        pub point: usize,
        /// Never empty: `⊤` and `⊥` are facts. Join them with ", "; when folding, keep the changed ones.
        pub facts: Vec<FactView>,
        /// No run is here.
        pub empty: bool,
        /// The whole state before, if this step changed it.
        pub old: Option<String>,
        /// How many contexts it has, if several; and the first few, or those around the step's.
        pub context_count: usize,
        pub contexts: Vec<ContextView>,
    }

    /// A point's state in one context.
    pub struct ContextView {
        /// Such as "called from line 7" or "then on line 2".
        pub label: String,
        pub facts: Vec<FactView>,
        pub empty: bool,
        /// The step evaluated it.
        pub active: bool,
    }

    pub struct FactView {
        pub text: String,
        /// This step made it.
        pub changed: bool,
        /// For a changed fact, what was known of its variables before.
        pub old: Option<String>,
    }

    /// A window on points × rounds. Rows are counted in points, though a point may have several.
    pub struct Table {
        pub row_count: usize,
        pub column_count: usize,
        pub first_row: usize,
        pub first_column: usize,
        /// If the cells are bare values: whose.
        pub variable: Option<String>,
        pub columns: Vec<Column>,
        pub rows: Vec<Row>,
    }

    pub struct Column {
        /// The round's number.
        pub title: String,
        /// Such as "ascending, round 2".
        pub caption: String,
        pub phase: Phase,
        /// Its last step.
        pub step: usize,
    }

    pub struct Row {
        pub point: usize,
        /// Of its context, if it is not the whole point's.
        pub label: Option<String>,
        /// One for each column of the window.
        pub cells: Vec<Cell>,
    }

    pub struct Cell {
        /// The state at the end of the round; empty if hidden.
        pub text: String,
        /// Its facts, with those that the round made marked.
        pub facts: Vec<FactView>,
        /// The point's last step in the round; null if the round passed it by.
        pub step: Option<usize>,
        pub changed: bool,
        /// ∇ or Δ (or ⊓), if it changed the state.
        pub operator: Option<Operator>,
        /// It holds the step asked for.
        pub current: bool,
        /// It comes after the step asked for.
        pub later: bool,
    }
}
