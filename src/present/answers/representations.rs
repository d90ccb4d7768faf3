//! How the slides write a state or a problem down: matrices, generators, and tables of kill and gen.

use super::{Picture, PictureRequest};

requests! {
    pub struct MatrixRequest {
        pub picture: PictureRequest,
        /// An index into `Matrix.stages`. By default ∇ if the step widened here, and otherwise the closed matrix.
        pub stage: Option<usize>,
    }

    pub struct BackwardRequest {
        /// An index into the answer of `operators`.
        pub table: usize,
        /// The operator's result: an index into that table's columns.
        pub result: usize,
    }

    pub struct BlocksRequest {
        pub step: Option<usize>,
        /// Predict: leave out what the next steps will compute.
        pub hide_later: Option<bool>,
        /// Without this, the window is placed around `point`, or else around the step's.
        pub first: Option<usize>,
        pub point: Option<usize>,
        pub count: usize,
    }
}

answers! {
    /// What the domain has to show, beyond its states.
    #[derive(Copy)]
    pub enum Representation {
        /// Ask `matrix`.
        Matrix,
        /// Ask `generators`.
        Generators,
        /// Ask `blocks`.
        KillAndGen,
        /// Likewise; the blocks have uses too.
        Definitions,
    }

    /// A zone or an octagon, at one stage of its closure.
    pub struct Matrix {
        /// Its drawing is the constraint graph.
        pub picture: Picture,
        pub stages: Vec<String>,
        pub stage: usize,
        /// Whether the stage is that of ∇, which loosens entries where the others tighten them.
        pub widens: bool,
        /// What the stage did.
        pub sentence: String,
        /// They head both the rows and the columns. None if there is no matrix; the picture's notes say why.
        pub nodes: Vec<String>,
        pub entries: Vec<Vec<MatrixEntry>>,
    }

    pub struct MatrixEntry {
        pub text: String,
        /// What it was before, if the stage changed it.
        pub old: Option<String>,
        /// The constraint that it stands for; empty on the diagonal and for ∞.
        pub meaning: String,
    }

    /// A polyhedron in both of its descriptions.
    pub struct Generators {
        /// It has no drawing.
        pub picture: Picture,
        pub constraints: Vec<String>,
        /// The variables, in the order of the coordinates.
        pub coordinates: Vec<String>,
        pub vertices: Vec<String>,
        pub rays: Vec<String>,
        pub lines: Vec<String>,
    }

    /// A window on the statements and tests of a flow problem.
    pub struct Blocks {
        /// How the sets of a block are related, and those of neighbours.
        pub equations: Vec<String>,
        /// What is assumed of calls, where that shows.
        pub note: Option<&'static str>,
        pub total: usize,
        pub first: usize,
        pub blocks: Vec<Block>,
    }

    pub struct Block {
        /// Its label: the point just before it.
        pub point: usize,
        pub line: usize,
        pub code: String,
        pub kill: String,
        pub generated: String,
        /// Empty if hidden.
        pub entry: String,
        pub exit: String,
        /// The step applied it.
        pub active: bool,
        /// For reaching definitions: those that it makes, and the variables that it reads.
        pub definitions: Vec<String>,
        pub uses: Vec<Use>,
    }

    /// A use-definition chain.
    pub struct Use {
        pub variable: String,
        /// Those that may have given it its value.
        pub definitions: Vec<String>,
    }
}
