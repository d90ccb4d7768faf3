//! The calls about lessons. Each carries the lesson's text, so none depends on an earlier one.

use crate::lesson::data::{AnswerMark, ClassMarks, Lesson, MarkedSheet, StudentAnswer};
use crate::lesson::{Marker, class};
use crate::source::{Diagnostic, Outcome};

requests! {
    pub struct LessonText {
        pub lesson: String,
    }

    pub struct AtQuestion {
        pub lesson: String,
        /// Its name.
        pub question: String,
    }

    pub struct Attempt {
        pub lesson: String,
        pub question: String,
        pub answer: Option<StudentAnswer>,
    }

    pub struct SheetFile {
        pub name: String,
        pub text: String,
    }

    pub struct SheetFiles {
        pub lesson: String,
        pub sheets: Vec<SheetFile>,
    }
}

/// The lesson that was last asked about, kept with its analyses and the marks given so far.
#[derive(Default)]
pub struct OpenLesson(Option<(String, Marker)>);

fn find(marker: &Marker, name: &str) -> Outcome<usize> {
    marker.find(name).ok_or_else(|| Diagnostic::general(format!("the lesson has no question `{name}`")))
}

impl OpenLesson {
    fn marker(&mut self, text: String) -> &Marker {
        self.0.take_if(|(open, _)| *open != text);
        &self.0.get_or_insert_with(|| (text.clone(), Marker::new(&text))).1
    }

    pub fn read(&mut self, request: LessonText) -> Lesson {
        self.marker(request.lesson).lesson.clone()
    }

    pub fn mark(&mut self, attempt: Attempt) -> Outcome<AnswerMark> {
        let marker = self.marker(attempt.lesson);
        let answer = attempt.answer.unwrap_or(StudentAnswer::Text(String::new()));
        Ok(marker.mark(find(marker, &attempt.question)?, &answer))
    }

    pub fn solution(&mut self, request: AtQuestion) -> Outcome<Option<StudentAnswer>> {
        let marker = self.marker(request.lesson);
        Ok(marker.solution(find(marker, &request.question)?))
    }

    pub fn mark_sheets(&mut self, request: SheetFiles) -> Outcome<ClassMarks> {
        let marker = self.marker(request.lesson);
        if let Some(fault) = marker.lesson.faults.first() {
            return Err(Diagnostic::general(format!(
                "the lesson has a fault on line {}: {}",
                fault.line, fault.message
            )));
        }
        let sheets: Vec<MarkedSheet> =
            request.sheets.iter().map(|file| marker.mark_sheet(&file.name, Ok(&file.text))).collect();
        Ok(class::summarise(&marker.lesson, sheets))
    }
}
