//! Reads a lesson: cuts it into pages, loads its programs and poses its questions.

use itertools::Itertools;

use super::data::{Lesson, LessonBlock, LessonFault, LessonPage, LessonProgram, LessonQuestion};
use super::markdown::{self, Fence, plain_text};
use super::programs::{self, Loaded};
use super::questions::{self, DomainBlock, Setting, Task};
use crate::domain::defined::OwnDomain;
use crate::limits;
use crate::options::Options;
use crate::source::{Diagnostic, Outcome, Source};

/// The lesson, and the task behind each of its questions.
pub fn read(text: &str) -> (Lesson, Vec<Box<dyn Task>>) {
    let is_too_long = text.len() > limits::LESSON_BYTES;
    // This drops a byte-order mark, and makes every line ending alike.
    let source = Source::new(if is_too_long { "" } else { text });
    let lesson = Lesson { title: String::new(), pages: vec![], programs: vec![], questions: vec![], faults: vec![] };
    let mut reader = Reader { source: &source, lesson, loaded: Vec::new(), definitions: Vec::new(), tasks: Vec::new() };
    if is_too_long {
        reader.fault(1, format!("a lesson has at most {} bytes", limits::LESSON_BYTES));
    }
    match markdown::read(source.text(), &mut |fence| reader.fenced(fence)) {
        Ok(blocks) => reader.cut_into_pages(blocks),
        Err(offset) => reader.fault(source.line_of(offset), too_deep()),
    }
    (reader.lesson, reader.tasks)
}

fn too_deep() -> String {
    format!("quotes, lists and emphasis are nested at most {} deep", limits::LESSON_NESTING)
}

struct Reader<'a> {
    source: &'a Source,
    lesson: Lesson,
    /// By program. None if it has a fault.
    loaded: Vec<Option<Loaded>>,
    /// The domains defined so far.
    definitions: Vec<DomainBlock>,
    tasks: Vec<Box<dyn Task>>,
}

impl Reader<'_> {
    fn fault(&mut self, line: usize, message: String) {
        self.lesson.faults.push(LessonFault { line, message });
    }

    fn cut_into_pages(&mut self, blocks: Vec<(usize, LessonBlock)>) {
        let pages = &mut self.lesson.pages;
        for (offset, block) in blocks {
            let title = match &block {
                LessonBlock::Heading { level: 1 | 2, content } => Some(plain_text(content)),
                _ => None,
            };
            match pages.last_mut() {
                Some(page) if title.is_none() => page.blocks.push(block),
                _ => pages.push(LessonPage {
                    title: title.unwrap_or_default(),
                    line: self.source.line_of(offset),
                    blocks: vec![block],
                }),
            }
        }
        self.lesson.title =
            pages.iter().map(|page| page.title.clone()).find(|title| !title.is_empty()).unwrap_or_default();
    }

    fn fenced(&mut self, Fence { offset, info, body }: Fence) -> Option<LessonBlock> {
        let line = self.source.line_of(offset);
        let (word, rest) = first_word(&info);
        let block = match word {
            "nabla" => self.program(line, rest, body),
            "question" => self.question(line, rest, &body),
            "domain" => Ok(self.definition(line, body)),
            _ => Ok(LessonBlock::Code { text: body }),
        };
        block.map_err(|error| self.fault(line, error.message)).ok()
    }

    /// A program with a fault is still shown, so that its author sees the fault in place.
    fn program(&mut self, line: usize, words: &str, source: String) -> Outcome<LessonBlock> {
        let index = self.lesson.programs.len();
        if index == limits::LESSON_PROGRAMS {
            return Err(Diagnostic::general(format!("a lesson has at most {index} programs")));
        }
        let options = Default::default();
        let mut block =
            LessonProgram { line, source, options, step: None, view: None, compare: None, point: None, show: None };
        let loaded = programs::load(&mut block, words, &|options| self.with_definition(options));
        let loaded = loaded.map_err(|error| self.fault(line + line_within(&block.source, &error), error.message));
        self.loaded.push(loaded.ok());
        self.lesson.programs.push(block);
        Ok(LessonBlock::Program { index })
    }

    fn definition(&mut self, line: usize, text: String) -> LessonBlock {
        match OwnDomain::read(&text) {
            Ok(domains) => self
                .definitions
                .extend(domains.iter().map(|own| DomainBlock { name: own.name().to_owned(), text: text.clone() })),
            Err(error) => self.fault(line + line_within(&text, &error), error.message),
        }
        LessonBlock::Definition { text }
    }

    /// The options, with the latest definition of each domain that they name.
    fn with_definition(&self, options: Options) -> Options {
        let names = options.get("domain").unwrap_or_default().split(',');
        let blocks = names.filter_map(|name| self.definitions.iter().rfind(|block| block.name == name.trim()));
        let text = blocks.map(|block| &block.text).unique().join("\n");
        if text.is_empty() { options } else { options.with("definition", text) }
    }

    fn question(&mut self, line: usize, words: &str, body: &str) -> Outcome<LessonBlock> {
        let (name, rest) = first_word(words);
        let (kind, arguments) = first_word(rest);
        let index = self.lesson.questions.len();
        if kind.is_empty() {
            return Err(Diagnostic::general("a question needs a name and a kind, as in `question first state head@2`"));
        }
        if let Some(other) = self.lesson.questions.iter().find(|other| other.name == name) {
            return Err(Diagnostic::general(format!("the question on line {} is also called `{name}`", other.line)));
        }
        if index == limits::LESSON_QUESTIONS {
            return Err(Diagnostic::general(format!("a lesson has at most {index} questions")));
        }
        if self.loaded.iter().flatten().map(Loaded::work).sum::<u64>() > limits::LESSON_WORK {
            return Err(Diagnostic::general("the programs before this one used up the work that a lesson may take"));
        }
        let setting = Setting { above: self.loaded.last(), definition: self.definitions.last() };
        let posed = questions::pose(kind, arguments, &setting)?;
        let mut parts = prompt_and_hints(body).iter().map(|part| prose(part)).collect::<Outcome<Vec<_>>>()?;
        let cfg = setting.program().ok().map(|loaded| &loaded.program.cfg);
        self.lesson.questions.push(LessonQuestion {
            name: name.to_owned(),
            line,
            kind: posed.kind,
            program: self.loaded.len().checked_sub(1).filter(|_| posed.is_about_the_program),
            prompt: parts.remove(0),
            hints: parts,
            instruction: posed.instruction,
            columns: posed.points.iter().filter_map(|&point| Some(cfg?.point_title(point))).collect(),
            points: posed.points,
            start: posed.start,
        });
        self.tasks.push(posed.task);
        Ok(LessonBlock::Question { index })
    }
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}

/// The line of a block's text on which a fault lies; 0 for the opening fence.
fn line_within(text: &str, error: &Diagnostic) -> usize {
    error.span.map_or(0, |span| Source::new(text).line_of(span.start))
}

/// The prompt comes first. Each `hint:` line starts a hint.
fn prompt_and_hints(body: &str) -> Vec<String> {
    let mut parts = vec![String::new()];
    for line in body.lines() {
        let hint = ["hint:", "Hint:"].iter().find_map(|word| line.trim_start().strip_prefix(word));
        match (hint, parts.last_mut()) {
            (None, Some(part)) => *part += &format!("\n{line}"),
            _ => parts.push(hint.unwrap_or(line).trim().to_owned()),
        }
    }
    parts
}

fn prose(text: &str) -> Outcome<Vec<LessonBlock>> {
    let blocks = markdown::read(text, &mut |fence| Some(LessonBlock::Code { text: fence.body }));
    Ok(blocks.map_err(|_| Diagnostic::general(too_deep()))?.into_iter().map(|(_, block)| block).collect())
}
