//! Every call that the page may make. `www/protocol/index.ts` is generated from this list.

use crate::present::answers::Problem;

requests! {
    pub struct Nothing {}
}

answers! {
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
            /// The text of an opened file, if it is one.
            open(FileContents) -> FileText;
            /// The text to save, with the user's options in its first line.
            save(Program) -> String;
            /// The user's options, with their points and lines renumbered after edits.
            carry(Edited) -> OptionMap;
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
            /// The call graph, with a node for each calling context.
            calls(GraphRequest) -> CallGraph;
            /// A flow problem's kill and gen, and its sets at the entry and the exit of each block.
            blocks(BlocksRequest) -> Blocks;
            /// A zone or an octagon, at one stage of its closure.
            matrix(MatrixRequest) -> Matrix;
            generators(PictureRequest) -> Generators;
            /// Two variables as a region, or one against the rounds.
            plot(PictureRequest) -> Picture;
            /// A measure along real runs, or a recurrent set with the run that enters it.
            turns(PictureRequest) -> Picture;
            /// The Hasse diagram, with the chain climbed at a point.
            lattice(PictureRequest) -> Picture;
            /// Empty unless the lattice of values is finite.
            operators(Nothing) -> Vec<OperatorTable>;
            /// The backward table of one of those operators, for one result.
            backward(BackwardRequest) -> OperatorTable;
            /// How the domains abstract one another.
            abstractions(PictureRequest) -> Picture;
            /// Works out an expression in the domain of the analysis.
            calculate(Expression) -> Calculated;
            /// The texts that a user's domain can start from.
            templates(Nothing) -> Vec<Template>;
            /// The laws and the tables of a definition. The range of an error is in its text.
            laws(DefinitionText) -> DefinitionReport;
            /// The definition, with the rule that gives one cell of a table these results.
            cell(CellEdit) -> String;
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
            /// Reads a lesson. Its faults are a part of the answer.
            lesson(LessonText) -> Lesson;
            /// Marks one answer to a lesson's question.
            mark(Attempt) -> AnswerMark;
            /// A right answer; null if Nabla finds none. It may take a second or two.
            solution(AtQuestion) -> Option<StudentAnswer>;
            /// Marks sheets. Marks are remembered, so to show progress, ask for one sheet at a time and then for all.
            marks(SheetFiles) -> ClassMarks;
            export(ExportRequest) -> Export;
            /// The fragment for a link, with its `#`.
            link(Link) -> String;
            /// Reads a fragment, or a whole address from any copy of the page; null if it holds no link.
            follow(Address) -> Option<Link>;
            /// The fragment for a link to a lesson, with its `#`.
            lesson_link(LessonLink) -> String;
            /// Reads a link that has the field `lesson`.
            follow_lesson(Address) -> LessonLink;
            /// The scene as a block of a lesson.
            lesson_block(Link) -> String;
        }
    };
}
