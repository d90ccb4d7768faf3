//! What the page may ask, and what it gets back. `www/protocol/index.ts` is generated from these types.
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
mod setup;
mod sharing;
mod stepping;
mod working;

pub use checks::*;
pub use pictures::*;
pub use setup::*;
pub use sharing::*;
pub use stepping::*;
pub use working::*;

/// Options by their command-line names, without the dashes.
pub type OptionMap = std::collections::BTreeMap<String, String>;

requests! {
    pub struct Nothing {}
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

    /// What `ask` returns. It throws only if the module traps.
    pub enum Reply<T> {
        Ok(T),
        Error(Problem),
    }
}

/// Lists every call once, for the dispatcher and for TypeScript: `name(Request) -> Answer`, where `name` is a
/// method of the session.
macro_rules! with_calls {
    ($then:ident) => {
        $then! {
            /// The menus and the gallery. It never changes.
            catalog(Nothing) -> Catalog;
            /// The value that each option has, and whether it applies. It answers for a broken program too.
            configure(Program) -> Configuration;
            /// The text of an opened file, whatever its encoding.
            decode(FileBytes) -> String;
            /// Starts an analysis and runs its first slice. After an error the analysis before still answers.
            start(Program) -> Progress;
            /// Runs one more slice, of some milliseconds. To cancel, stop asking.
            run(Nothing) -> Progress;
            /// Continue: raises the budget of a stopped analysis and runs a slice.
            extend(Nothing) -> Progress;
            /// All that does not depend on the step. Ask once the analysis is no longer running.
            outline(Nothing) -> Outline;
            /// The states beside the code.
            frame(FrameRequest) -> Frame;
            /// The step that a move leads to; the first or the last if there is no other.
            seek(Seek) -> usize;
            /// The user's options, with this point made a widening point or no longer one.
            toggle(AtPoint) -> OptionMap;
            working(WorkingRequest) -> Working;
            equations(Window) -> Equations;
            table(TableRequest) -> Table;
            graph(GraphRequest) -> Graph;
            /// Two variables as a region, or one against the rounds.
            plot(PictureRequest) -> Picture;
            /// The Hasse diagram, with the chain climbed at a point.
            lattice(PictureRequest) -> Picture;
            /// Empty unless the lattice of values is finite.
            operators(Nothing) -> Vec<OperatorTable>;
            /// How the domains abstract one another.
            abstractions(PictureRequest) -> Picture;
            /// A document for pdflatex.
            tikz(Drawing) -> String;
            /// Why? For a check that is not proved.
            why(AtCheck) -> Why;
            /// Find a proof. It may take a second or two.
            prove(AtCheck) -> Proof;
            /// The failing run of a check whose verdict is `fails`.
            replay(ReplayRequest) -> Replay;
            /// Runs a slice of the other analysis: ask again, with the same options, while the answer is null.
            compare(CompareRequest) -> Option<Comparison>;
            /// Predict: what to ask the room after this step; null after the last.
            question(AtStep) -> Option<Question>;
            /// Judges a guess. An error means that it could not be read, and says how to write one.
            judge(Guess) -> Judgement;
            export(ExportRequest) -> Export;
            /// The fragment for a link, with its `#`.
            link(Link) -> String;
            /// Reads a fragment, or a whole address from any copy of the page; null if it holds no link.
            follow(Address) -> Option<Link>;
        }
    };
}

#[cfg(test)]
mod typescript;
