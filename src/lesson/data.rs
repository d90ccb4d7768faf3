//! A lesson, an answer and a mark, as data. `www/protocol/index.ts` is generated from these types.
//!
//! Prose is a tree whose leaves are plain text. Nothing in it is markup, so nothing that an author writes can become any.

use std::collections::BTreeMap;

use crate::present::answers::OptionMap;

answers! {
    pub struct Lesson {
        /// Its first heading; empty if it has none.
        pub title: String,
        pub pages: Vec<LessonPage>,
        pub programs: Vec<LessonProgram>,
        /// Those without a fault.
        pub questions: Vec<LessonQuestion>,
        /// In the order of their lines. The rest of a faulty lesson can still be shown.
        pub faults: Vec<LessonFault>,
    }

    pub struct LessonFault {
        /// In the lesson's text, from 1.
        pub line: usize,
        pub message: String,
    }

    pub struct LessonPage {
        /// The text of the heading, which is also the first block. Empty for what comes before any heading.
        pub title: String,
        pub line: usize,
        pub blocks: Vec<LessonBlock>,
    }

    #[serde(tag = "kind")]
    pub enum LessonBlock {
        Heading { level: usize, content: Vec<LessonInline> },
        Paragraph { content: Vec<LessonInline> },
        /// Also raw HTML, as text.
        Code { text: String },
        Quote { blocks: Vec<LessonBlock> },
        /// `start` is null for bullets.
        List { start: Option<u32>, items: Vec<Vec<LessonBlock>> },
        /// The first row is the header.
        Table { alignments: Vec<LessonAlignment>, rows: Vec<Vec<Vec<LessonInline>>> },
        Rule,
        /// An index into `Lesson.programs`.
        Program { index: usize },
        /// A domain's definition.
        Definition { text: String },
        /// An index into `Lesson.questions`.
        Question { index: usize },
    }

    #[derive(Copy)]
    pub enum LessonAlignment {
        Left,
        Center,
        Right,
    }

    #[serde(tag = "kind")]
    pub enum LessonInline {
        Text { text: String },
        Code { text: String },
        Maths { tex: String, display: bool },
        Emphasis { content: Vec<LessonInline> },
        Strong { content: Vec<LessonInline> },
        /// The address is `http`, `https`, `mailto` or relative. An image is a link to it, so that nothing is fetched.
        Link { address: String, content: Vec<LessonInline> },
        Break,
    }

    /// A `nabla` block, with the fields of a link.
    pub struct LessonProgram {
        /// Of the opening fence.
        pub line: usize,
        pub source: String,
        pub options: OptionMap,
        pub step: Option<usize>,
        pub view: Option<String>,
        pub compare: Option<OptionMap>,
        /// The selected point, from 0.
        pub point: Option<usize>,
        pub show: Option<String>,
    }

    pub struct LessonQuestion {
        /// Unique in the lesson: the key of its answer in a sheet.
        pub name: String,
        pub line: usize,
        pub kind: QuestionKind,
        /// The program whose states and verdicts stay hidden while it is open.
        pub program: Option<usize>,
        pub prompt: Vec<LessonBlock>,
        pub hints: Vec<Vec<LessonBlock>>,
        /// What to give and in what form, with code between backquotes. It gives nothing away.
        pub instruction: String,
        /// The points that it is about, from 0: for a table, its columns.
        pub points: Vec<usize>,
        /// The title of each of those points.
        pub columns: Vec<String>,
        /// For a `domain` question, the text that the answer begins from.
        pub start: Option<String>,
    }

    /// A `chain` is answered with a list, a `table` with a list of rounds, and any other with text.
    #[derive(Copy)]
    pub enum QuestionKind {
        State,
        Chain,
        Table,
        Invariant,
        Measure,
        Input,
        Options,
        Value,
        Domain,
    }

    #[derive(serde::Deserialize)]
    #[serde(untagged)]
    pub enum StudentAnswer {
        Text(String),
        List(Vec<String>),
        Table(Vec<Vec<String>>),
    }

    pub struct AnswerMark {
        pub mark: Standing,
        /// With code between backquotes.
        pub why: String,
        /// 1 if it is right, the share of cells without a slip for a table, and otherwise 0.
        pub credit: f64,
    }

    #[derive(Copy)]
    pub enum Standing {
        Right,
        /// True, but not enough.
        Weak,
        Wrong,
        /// It costs no try.
        Unreadable,
        Blank,
        /// Nabla cannot tell: it is for the teacher to look at.
        Undecided,
    }

    pub struct MarkedSheet {
        pub file: String,
        pub student: String,
        /// The sum of the credits.
        pub score: f64,
        /// By question. Empty if the sheet cannot be read.
        pub marks: BTreeMap<String, AnswerMark>,
        /// By question, those that are not blank, each on one line.
        pub answers: BTreeMap<String, String>,
        /// Why the sheet cannot be read, or what in it was passed over.
        pub problem: Option<String>,
    }

    /// An answer that was weak or wrong, and how many sheets gave it.
    pub struct CommonAnswer {
        pub question: String,
        pub answer: String,
        pub mark: Standing,
        pub count: usize,
    }

    pub struct ClassMarks {
        pub sheets: Vec<MarkedSheet>,
        /// For each question in turn, its commonest first.
        pub common: Vec<CommonAnswer>,
        /// The table of marks, for a spreadsheet.
        pub csv: String,
    }
}

impl AnswerMark {
    pub fn new(mark: Standing, why: impl Into<String>) -> AnswerMark {
        AnswerMark { mark, why: why.into(), credit: if matches!(mark, Standing::Right) { 1.0 } else { 0.0 } }
    }
}

impl Standing {
    pub fn name(self) -> &'static str {
        match self {
            Standing::Right => "right",
            Standing::Weak => "weak",
            Standing::Wrong => "wrong",
            Standing::Unreadable => "unreadable",
            Standing::Blank => "blank",
            Standing::Undecided => "undecided",
        }
    }
}

impl StudentAnswer {
    /// As rows of cells: text is one cell, and a list has one cell in each row.
    pub fn rows(&self) -> Vec<Vec<&str>> {
        match self {
            StudentAnswer::Text(text) => vec![vec![text]],
            StudentAnswer::List(items) => items.iter().map(|item| vec![item.as_str()]).collect(),
            StudentAnswer::Table(rows) => rows.iter().map(|row| row.iter().map(String::as_str).collect()).collect(),
        }
    }

    pub fn is_blank(&self) -> bool {
        self.rows().concat().iter().all(|cell| cell.trim().is_empty())
    }
}
