//! Marks answers, and whole sheets, against one lesson.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};

use itertools::Itertools;
use serde_json::Value;

use super::data::{AnswerMark, Lesson, MarkedSheet, Standing, StudentAnswer};
use super::questions::Task;
use super::reader;
use crate::limits;
use crate::present::meaning::quoted;
use crate::present::wording::{abridged, listed};

/// Of a sheet's format.
const VERSION: u64 = 1;
/// The most characters of a name, or of an answer in a table of marks.
const LONGEST_CELL: usize = 200;

pub struct Marker {
    pub lesson: Lesson,
    /// By question.
    tasks: Vec<Box<dyn Task>>,
    /// By question and answer. Much of a class gives the same answer.
    known: RefCell<HashMap<(usize, String), AnswerMark>>,
}

impl Marker {
    /// Any text is a lesson, though perhaps one with faults.
    pub fn new(text: &str) -> Marker {
        let (lesson, tasks) = reader::read(text);
        Marker { lesson, tasks, known: RefCell::default() }
    }

    /// The index of the question with this name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.lesson.questions.iter().position(|question| question.name == name)
    }

    pub fn solution(&self, question: usize) -> Option<StudentAnswer> {
        self.tasks[question].solution()
    }

    pub fn mark(&self, question: usize, answer: &StudentAnswer) -> AnswerMark {
        if answer.is_blank() {
            return AnswerMark::new(Standing::Blank, "There is no answer.");
        }
        let written = serde_json::to_string(answer).unwrap_or_default();
        if written.len() > limits::ANSWER_BYTES {
            return AnswerMark::new(
                Standing::Unreadable,
                format!("An answer has at most {} bytes.", limits::ANSWER_BYTES),
            );
        }
        let mut known = self.known.borrow_mut();
        let judge = || self.tasks[question].mark(answer).unwrap_or_else(|early| early);
        known.entry((question, written)).or_insert_with(judge).clone()
    }

    /// `text` is the sheet's JSON, or why the file cannot be read. A fault spoils only this sheet.
    pub fn mark_sheet(&self, file: &str, text: Result<&str, String>) -> MarkedSheet {
        let (marks, answers) = (BTreeMap::new(), BTreeMap::new());
        let mut marked =
            MarkedSheet { file: file.to_owned(), student: String::new(), score: 0.0, marks, answers, problem: None };
        let sheet = match text.and_then(read_sheet) {
            Ok(sheet) => sheet,
            Err(problem) => return MarkedSheet { problem: Some(problem), ..marked },
        };
        marked.student = one_line(sheet["student"].as_str().unwrap_or_default());
        for (index, question) in self.lesson.questions.iter().enumerate() {
            let mark = match answer_of(&sheet["answers"][&question.name]) {
                Some(answer) if answer.is_blank() => self.mark(index, &answer),
                Some(answer) => {
                    let text = answer.rows().iter().map(|row| row.join(" | ")).join("; ");
                    marked.answers.insert(question.name.clone(), one_line(&text));
                    self.mark(index, &answer)
                }
                None => AnswerMark::new(
                    Standing::Unreadable,
                    "An answer is text, a list of texts, or a list of such lists.",
                ),
            };
            marked.score += mark.credit;
            marked.marks.insert(question.name.clone(), mark);
        }
        marked.score = (marked.score * 100.0).round() / 100.0;
        let names = sheet["answers"].as_object().into_iter().flat_map(|answers| answers.keys());
        let strays = names.filter(|name| self.find(name).is_none()).map(|name| quoted(&one_line(name))).collect_vec();
        if !strays.is_empty() {
            marked.problem = Some(format!("the lesson has no question {}", listed(strays)));
        }
        marked
    }
}

fn read_sheet(text: &str) -> Result<Value, String> {
    if text.len() > limits::SHEET_BYTES {
        return Err(format!("a sheet has at most {} bytes", limits::SHEET_BYTES));
    }
    let sheet: Value = serde_json::from_str(text.trim_start_matches('\u{feff}'))
        .map_err(|error| format!("it is not JSON: {error}"))?;
    match sheet["version"].as_u64() {
        Some(VERSION) if sheet["answers"].is_object() => Ok(sheet),
        Some(later) if later > VERSION => {
            Err(format!("it has version {later}, and this Nabla reads sheets up to version {VERSION}"))
        }
        _ => Err(format!("it is not a sheet: it needs \"version\": {VERSION} and \"answers\"")),
    }
}

/// A number is taken for its text, and null for a blank.
fn answer_of(value: &Value) -> Option<StudentAnswer> {
    fn with_texts(value: &Value) -> Value {
        match value {
            Value::Null => "".into(),
            Value::Number(number) => number.to_string().into(),
            Value::Array(items) => items.iter().map(with_texts).collect(),
            other => other.clone(),
        }
    }
    serde_json::from_value(with_texts(value)).ok()
}

/// Short, and with nothing in it that a terminal would obey.
pub fn one_line(text: &str) -> String {
    abridged(&text.split_whitespace().join(" ").replace(char::is_control, "\u{fffd}"), LONGEST_CELL)
}
