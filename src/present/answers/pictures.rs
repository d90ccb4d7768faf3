//! The Graph, Plot and Lattice views.

use super::{Operator, PointState};

requests! {
    pub struct GraphRequest {
        pub step: Option<usize>,
        /// A large program is shown in a window around this point; by default, around the step's.
        pub around: Option<usize>,
        /// The nodes need room for their contexts.
        pub apart: Option<bool>,
    }

    pub struct PictureRequest {
        pub step: Option<usize>,
        /// Predict: nothing may depend on what comes after `step`.
        pub hide_later: Option<bool>,
        /// By default, the head of the first loop.
        pub point: Option<usize>,
        /// An index into `Picture.contexts`; by default, all of them together.
        pub context: Option<usize>,
        /// Names of variables. Those that are not in scope are passed over.
        pub variables: Vec<String>,
        /// The room for the picture, in its units.
        pub width: u32,
        pub height: u32,
    }
}

answers! {
    /// A picture, in units of which a line of text takes about 18. The origin is at the top left.
    #[derive(serde::Deserialize)]
    #[cfg_attr(test, derive(Default))]
    pub struct Drawing {
        pub width: f64,
        pub height: f64,
        /// What it shows, for those who cannot see it.
        pub description: String,
        /// From back to front.
        pub shapes: Vec<Shape>,
    }

    #[derive(serde::Deserialize)]
    pub struct Shape {
        pub kind: ShapeKind,
        pub tone: Tone,
        pub points: Vec<(f64, f64)>,
        /// The width of a stroke, the radius of a mark, or the size of type.
        pub size: f64,
        /// The opacity of the filling. Text that has one stands on a patch of paper.
        pub fill: f64,
        pub dash: Dash,
        pub text: String,
        /// The side of the text that is at its point: -1 for the left, 0 for the middle, 1 for the right.
        pub anchor: i8,
    }

    #[derive(Copy, serde::Deserialize)]
    pub enum ShapeKind {
        Line,
        /// Cubic Bézier segments that end in an arrowhead.
        Arrow,
        Polygon,
        /// Rounded, between two corners.
        Box,
        /// A mark at each point.
        Discs,
        Rings,
        Crosses,
        Maths,
        Code,
        Words,
    }

    /// The colours of the page's theme.
    #[derive(Copy, serde::Deserialize)]
    pub enum Tone {
        Ink,
        Muted,
        Edge,
        Rule,
        Paper,
        Accent,
        Changed,
        Join,
        Widen,
        Narrow,
    }

    #[derive(Copy, serde::Deserialize)]
    pub enum Dash {
        Solid,
        Dashed,
        Dotted,
    }

    /// A window on the control-flow graph. Only `states`, `active` and `arrows[].active` depend on the step.
    pub struct Graph {
        /// Its points are `first`, `first + 1`, and so on.
        pub first: usize,
        /// The program's entry.
        pub start: usize,
        pub nodes: Vec<GraphNode>,
        pub states: Vec<PointState>,
        /// One end of an arrow may lie outside the window.
        pub arrows: Vec<GraphArrow>,
        /// Says how many arrows are left out, and for which limit.
        pub omission: Option<String>,
        /// The point that the step evaluated, and how.
        pub active: Option<(usize, Operator)>,
        /// States flow against the arrows.
        pub backward: bool,
    }

    pub struct GraphNode {
        /// For an entry, its procedure's name, if there are several.
        pub heading: Option<String>,
        /// About how many facts a state here has, and how many characters a long one. Neither depends on the states.
        pub size: usize,
        pub fact_length: usize,
        /// How many contexts it shows apart; 0 if it shows the point's own state.
        pub contexts: usize,
    }

    pub struct GraphArrow {
        pub from: usize,
        pub to: usize,
        pub kind: ArrowKind,
        pub code: String,
        /// The step read a state through it.
        pub active: bool,
        /// If it leaves a test that `split` can keep apart: the test's line.
        pub test_line: Option<usize>,
    }

    /// The first node is the main program.
    pub struct CallGraph {
        pub nodes: Vec<CallNode>,
        pub arrows: Vec<CallArrow>,
        /// The node that the step was in.
        pub active: Option<usize>,
        pub omission: Option<String>,
    }

    /// A procedure in one calling context.
    pub struct CallNode {
        pub name: String,
        /// Such as "called from line 7"; empty if all its calls share it.
        pub label: String,
        pub entry: PointState,
        pub exit: PointState,
    }

    pub struct CallArrow {
        pub from: usize,
        pub to: usize,
        /// Such as "lines 7, 8".
        pub text: String,
    }

    #[derive(Copy)]
    pub enum ArrowKind {
        Flow,
        Call,
        Return,
    }

    /// What one point's states look like.
    pub struct Picture {
        pub point: usize,
        /// The labels of the point's contexts, if it has several, and the one that is shown alone.
        pub contexts: Vec<String>,
        pub context: Option<usize>,
        /// The variables that may be chosen, and those that are.
        pub variables: Vec<String>,
        pub shown: Vec<String>,
        /// What the state says of them.
        pub caption: String,
        /// What the drawing cannot show; or, if there is none, what would give one.
        pub notes: Vec<String>,
        pub drawing: Option<Drawing>,
    }

    pub struct OperatorTable {
        pub operator: String,
        pub caption: String,
        /// The left operands; none for a unary operator, which has one row.
        pub rows: Vec<String>,
        pub columns: Vec<String>,
        pub cells: Vec<Vec<String>>,
    }
}
