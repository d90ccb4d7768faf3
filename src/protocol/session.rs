//! Answers each call of the page.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::calls::{Nothing, Reply};
use super::lessons::*;
use super::own_domains::{self, Calculated, CellEdit, DefinitionReport, DefinitionText, Expression, Template};
use super::setup::*;
use super::sharing::*;
use super::{editing, lesson_links, links, menus};
use crate::export::tikz::tikz;
use crate::lesson::data::*;
use crate::options::Options;
use crate::present::answers::*;
use crate::present::places::Places;
use crate::present::subject::Subject;
use crate::source::{Diagnostic, Outcome, Source};

/// One page's conversation with the analyser. Its methods are the calls of the protocol.
#[derive(Default)]
pub struct Session {
    subject: Option<Subject>,
    lesson: OpenLesson,
}

type Answer<T> = Result<T, Problem>;

/// For a fault that has no place in the program.
impl From<Diagnostic> for Problem {
    fn from(diagnostic: Diagnostic) -> Problem {
        Problem { message: diagnostic.message, range: None }
    }
}

fn refusal(message: &str) -> Problem {
    Diagnostic::general(message).into()
}

macro_rules! dispatch {
    ($($(#[doc = $doc:literal])* $name:ident($request:ty) -> $answer:ty;)*) => {
        /// Reads the request of the call with this name, and writes its [`Reply`].
        pub fn ask<'de, In, Out>(&mut self, name: &str, request: In, reply: Out) -> Result<Out::Ok, Out::Error>
        where
            In: Deserializer<'de>,
            Out: Serializer,
        {
            let malformed = |error: In::Error| refusal(&format!("a malformed request: {error}"));
            match name {
                $(stringify!($name) => {
                    let answer = <$request>::deserialize(request).map_err(malformed).and_then(|it| self.$name(it));
                    answer.map_or_else(Reply::<$answer>::Error, Reply::Ok).serialize(reply)
                })*
                _ => Reply::<()>::Error(refusal(&format!("there is no call `{name}`"))).serialize(reply),
            }
        }
    };
}

impl Session {
    with_calls!(dispatch);

    /// Looks at the analysis. Looking costs it no budget, so its steps never depend on what the page showed.
    fn view<T>(&self, task: impl FnOnce(&Subject) -> Outcome<T>) -> Answer<T> {
        let subject = self.subject.as_ref().ok_or_else(|| refusal("no analysis has been started"))?;
        subject.renew_view_budget();
        subject.analysis.model.setup.meter.aside(|| task(subject)).map_err(|error| subject.places.problem(error))
    }

    fn catalog(&self, _: Nothing) -> Answer<Catalog> {
        Ok(menus::catalog())
    }

    fn configure(&self, program: Program) -> Answer<Configuration> {
        Ok(menus::configure(&program))
    }

    fn open(&self, file: FileContents) -> Answer<FileText> {
        let source = Source::new(&crate::syntax::file_text(&file.text)?);
        let has_options = Options::of_program(&source).is_ok_and(|options| options != Options::new());
        Ok(FileText { text: source.text().to_owned(), has_options })
    }

    fn save(&self, program: Program) -> Answer<String> {
        Ok(editing::with_options_line(&program))
    }

    fn carry(&self, edited: Edited) -> Answer<OptionMap> {
        Ok(option_map(&editing::carry(&edited)?))
    }

    fn start(&mut self, program: Program) -> Answer<Progress> {
        let subject = Subject::start(&program).map_err(|error| Places::new(&program.source).problem(error))?;
        Ok(self.subject.insert(subject).progress())
    }

    fn run(&mut self, _: Nothing) -> Answer<Progress> {
        let subject = self.subject.as_mut().ok_or_else(|| refusal("no analysis has been started"))?;
        subject.run().map_err(|error| subject.places.problem(error))?;
        Ok(subject.progress())
    }

    fn extend(&mut self, nothing: Nothing) -> Answer<Progress> {
        if let Some(subject) = &mut self.subject {
            subject.raise_budget();
        }
        self.run(nothing)
    }

    fn outline(&self, _: Nothing) -> Answer<Outline> {
        self.view(|subject| Ok(subject.outline()))
    }

    fn frame(&self, request: FrameRequest) -> Answer<Frame> {
        self.view(|subject| Ok(subject.frame(&request)))
    }

    fn seek(&self, request: Seek) -> Answer<usize> {
        self.view(|subject| Ok(subject.seek(&request)))
    }

    fn toggle(&self, at: AtPoint) -> Answer<OptionMap> {
        self.view(|subject| subject.toggle(at.point))
    }

    fn working(&self, request: WorkingRequest) -> Answer<Working> {
        self.view(|subject| subject.working(&request))
    }

    fn equations(&self, window: Window) -> Answer<Equations> {
        self.view(|subject| Ok(subject.equations(&window)))
    }

    fn table(&self, request: TableRequest) -> Answer<Table> {
        self.view(|subject| Ok(subject.table(&request)))
    }

    fn graph(&self, request: GraphRequest) -> Answer<Graph> {
        self.view(|subject| Ok(subject.graph(&request)))
    }

    fn calls(&self, request: GraphRequest) -> Answer<CallGraph> {
        self.view(|subject| subject.calls(&request))
    }

    fn blocks(&self, request: BlocksRequest) -> Answer<Blocks> {
        self.view(|subject| subject.blocks(&request))
    }

    fn matrix(&self, request: MatrixRequest) -> Answer<Matrix> {
        self.view(|subject| subject.matrix(&request))
    }

    fn generators(&self, request: PictureRequest) -> Answer<Generators> {
        self.view(|subject| subject.generators(&request))
    }

    fn turns(&self, request: PictureRequest) -> Answer<Picture> {
        self.view(|subject| subject.turns(&request))
    }

    fn plot(&self, request: PictureRequest) -> Answer<Picture> {
        self.view(|subject| subject.plot(&request))
    }

    fn lattice(&self, request: PictureRequest) -> Answer<Picture> {
        self.view(|subject| subject.lattice(&request))
    }

    fn operators(&self, _: Nothing) -> Answer<Vec<OperatorTable>> {
        self.view(|subject| Ok(subject.operator_tables()))
    }

    fn backward(&self, request: BackwardRequest) -> Answer<OperatorTable> {
        self.view(|subject| subject.backward_table(&request))
    }

    fn abstractions(&self, request: PictureRequest) -> Answer<Picture> {
        self.view(|subject| subject.abstractions(&request))
    }

    fn calculate(&self, expression: Expression) -> Answer<Calculated> {
        let calculate =
            |subject: &Subject| Ok(own_domains::calculate(&expression.text, &subject.analysis.model.options));
        self.view(calculate)?.map_err(|error| Places::new(&expression.text).problem(error))
    }

    fn templates(&self, _: Nothing) -> Answer<Vec<Template>> {
        Ok(own_domains::templates())
    }

    fn laws(&self, definition: DefinitionText) -> Answer<DefinitionReport> {
        own_domains::report(&definition.text).map_err(|error| Places::new(&definition.text).problem(error))
    }

    fn cell(&self, edit: CellEdit) -> Answer<String> {
        Ok(own_domains::with_cell(&edit)?)
    }

    fn tikz(&self, drawing: Drawing) -> Answer<String> {
        Ok(tikz(&drawing))
    }

    fn why(&self, at: AtCheck) -> Answer<Why> {
        self.view(|subject| subject.why(at.check))
    }

    fn prove(&self, at: AtCheck) -> Answer<Proof> {
        self.view(|subject| subject.prove(at.check))
    }

    fn replay(&self, request: ReplayRequest) -> Answer<Replay> {
        self.view(|subject| subject.replay(&request))
    }

    fn compare(&self, request: CompareRequest) -> Answer<Option<Comparison>> {
        self.view(|subject| subject.compare(&request))
    }

    fn question(&self, at: AtStep) -> Answer<Option<Question>> {
        self.view(|subject| Ok(subject.question(at.step)))
    }

    fn judge(&self, guess: Guess) -> Answer<Judgement> {
        self.view(|subject| subject.judge(&guess))
    }

    fn lesson(&mut self, request: LessonText) -> Answer<Lesson> {
        Ok(self.lesson.read(request))
    }

    fn mark(&mut self, attempt: Attempt) -> Answer<AnswerMark> {
        Ok(self.lesson.mark(attempt)?)
    }

    fn solution(&mut self, request: AtQuestion) -> Answer<Option<StudentAnswer>> {
        Ok(self.lesson.solution(request)?)
    }

    fn marks(&mut self, request: SheetFiles) -> Answer<ClassMarks> {
        Ok(self.lesson.mark_sheets(request)?)
    }

    fn export(&self, request: ExportRequest) -> Answer<Export> {
        self.view(|subject| subject.export(&request))
    }

    fn link(&self, link: Link) -> Answer<String> {
        Ok(links::encode(link)?)
    }

    fn lesson_link(&self, link: LessonLink) -> Answer<String> {
        Ok(lesson_links::encode(link))
    }

    fn follow_lesson(&self, address: Address) -> Answer<LessonLink> {
        Ok(lesson_links::follow(&address.text)?)
    }

    fn lesson_block(&self, scene: Link) -> Answer<String> {
        Ok(lesson_links::block(&scene)?)
    }

    fn follow(&self, address: Address) -> Answer<Option<Link>> {
        Ok(links::follow(&address.text)?)
    }
}
