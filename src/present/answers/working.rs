//! The working of a step, the equations, and Predict.

requests! {
    pub struct WorkingRequest {
        pub step: Option<usize>,
        /// The selected point: its last evaluation up to the step is shown. By default, the step's own point, and
        /// for the result the first point that was widened.
        pub point: Option<usize>,
    }

    pub struct Window {
        pub first: usize,
        pub count: usize,
        /// The system of this step's pass; by default the last.
        pub step: Option<usize>,
    }

    pub struct Guess {
        /// As in `Question`.
        pub step: usize,
        pub text: String,
    }
}

answers! {
    /// A run of mathematics. A line is its tokens' texts, one after another, spaces included.
    pub struct Token {
        pub text: String,
        pub role: Role,
        /// For an unknown, its point.
        pub point: Option<usize>,
    }

    #[derive(Copy)]
    pub enum Role {
        Plain,
        /// Such as X₃.
        Unknown,
        /// An abstract state; a long one may wrap.
        State,
        /// Program text.
        Code,
        Join,
        Meet,
        Widen,
        Narrow,
    }

    /// `left relation right`. Align lines on the relation; `left` is empty when a line goes on from the one above.
    pub struct Line {
        pub left: Vec<Token>,
        pub relation: &'static str,
        pub right: Vec<Token>,
    }

    #[derive(Default)]
    pub struct Working {
        /// The step shown; null for the result, and if the point has not been evaluated yet.
        pub step: Option<usize>,
        pub point: Option<usize>,
        /// Such as "Step 6: point 3, the head of the loop on line 2".
        pub title: String,
        /// The equation. Where each state is a single value, also the values, the join, then ∇ or Δ.
        pub lines: Vec<Line>,
        /// The variables that the step touches, in a non-relational domain.
        pub table: Option<ValueTable>,
        /// What the table leaves out; or, without one, the states or the constraints that changed.
        pub lists: Vec<FactList>,
        /// What happened, in plain words.
        pub sentence: String,
        /// The arrays at the point.
        pub strips: Vec<Strip>,
        /// The terms whose code has an expression to show.
        pub transfers: Vec<Transfer>,
        /// The worklist after the step, next first; null under another strategy.
        pub queue: Option<Vec<usize>>,
        /// For the result: a step that is worth a look.
        pub highlight: Option<Highlight>,
        /// Notes on the notation, and on what is left out; often empty.
        pub legend: String,
    }

    pub struct ValueTable {
        pub columns: Vec<ValueColumn>,
        pub rows: Vec<ValueRow>,
    }

    pub struct ValueColumn {
        pub head: Vec<Token>,
        pub part: Part,
    }

    pub struct ValueRow {
        pub name: String,
        /// By column; empty where the variable is not in scope.
        pub cells: Vec<String>,
    }

    pub struct FactList {
        pub label: Vec<Token>,
        pub part: Part,
        pub facts: Vec<String>,
    }

    /// The part that a column or a list plays in a step.
    #[derive(Copy)]
    #[cfg_attr(not(test), derive(PartialEq))]
    pub enum Part {
        /// An incoming or an intermediate state.
        Operand,
        /// The state before the step.
        Old,
        Result,
        /// What all the states of the step say.
        Unchanged,
        /// Constraints of the new state that held before.
        Kept,
        /// Constraints that held before, and no longer do.
        Lost,
        /// Constraints of the new state that did not hold before.
        Gained,
    }

    pub struct Strip {
        pub name: String,
        /// It shows the state before the step.
        pub is_old: bool,
        pub segments: Vec<Segment>,
    }

    /// The cells from one index up to another, which is left out.
    pub struct Segment {
        pub from: String,
        pub to: String,
        /// What holds of each; empty if nothing is known.
        pub text: String,
        /// The step made it.
        pub changed: bool,
    }

    pub struct Highlight {
        pub step: usize,
        pub label: String,
    }

    pub struct Transfer {
        pub code: String,
        /// One for each assignment or comparison, if the domain works by the expression's tree.
        pub trees: Vec<ExpressionTree>,
    }

    pub struct ExpressionTree {
        /// An operator, a variable or a literal.
        pub label: String,
        /// The value computed from the leaves; empty for a comparison.
        pub up: String,
        /// The value refined from the root.
        pub down: Option<String>,
        pub children: Vec<ExpressionTree>,
    }

    pub struct Equations {
        pub total: usize,
        /// Such as "The least solution is sought, from ⊥ upward."
        pub caption: String,
        pub equations: Vec<Equation>,
    }

    pub struct Equation {
        pub point: usize,
        pub line: Line,
        pub widening: bool,
    }

    pub struct Question {
        /// The step whose state is to be guessed: the next one. Pass it to `judge`, and go to it to reveal.
        pub step: usize,
        pub point: usize,
        pub prompt: String,
        /// A placeholder that shows the notation and gives nothing away.
        pub hint: String,
    }

    pub struct Judgement {
        pub grade: Grade,
        pub sentence: String,
        /// The state that the analysis computes.
        pub answer: String,
    }

    #[derive(Copy)]
    pub enum Grade {
        Right,
        /// Sound but weaker.
        Weaker,
        /// It leaves out something that the iterate holds.
        Unsound,
    }
}
