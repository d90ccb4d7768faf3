//! The marks of a whole class: a table, and the commonest wrong answers.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;

use super::data::{ClassMarks, CommonAnswer, Lesson, MarkedSheet, Standing};
pub use super::marker::one_line;
use crate::export::csv;

/// How many wrong answers to each question are listed.
const MOST_COMMON: usize = 3;

pub fn summarise(lesson: &Lesson, sheets: Vec<MarkedSheet>) -> ClassMarks {
    let common = lesson.questions.iter().flat_map(|question| commonest(&question.name, &sheets)).collect();
    ClassMarks { csv: csv::of_rows(&table(lesson, &sheets)), common, sheets }
}

/// A row of headings, then a row for each sheet.
pub fn table(lesson: &Lesson, sheets: &[MarkedSheet]) -> Vec<Vec<String>> {
    let names = || lesson.questions.iter().map(|question| question.name.as_str());
    let headings = ["file", "student", "score"].into_iter().chain(names()).chain(["problem"]);
    let mut rows = vec![headings.map(one_line).collect()];
    for sheet in sheets {
        // A sheet that could not be read has no score, which is not a score of 0.
        let score = if sheet.marks.is_empty() { String::new() } else { sheet.score.to_string() };
        let mut row = vec![one_line(&sheet.file), sheet.student.clone(), score];
        row.extend(names().map(|name| sheet.marks.get(name).map_or("", |mark| mark.mark.name()).to_owned()));
        row.push(one_line(sheet.problem.as_deref().unwrap_or_default()));
        rows.push(row);
    }
    rows
}

/// Answers that differ only in their spaces count as one.
fn commonest(question: &str, sheets: &[MarkedSheet]) -> Vec<CommonAnswer> {
    let mut answers: BTreeMap<String, CommonAnswer> = BTreeMap::new();
    for sheet in sheets {
        if let (Some(answer), Some(marked)) = (sheet.answers.get(question), sheet.marks.get(question))
            && matches!(marked.mark, Standing::Weak | Standing::Wrong)
        {
            let first =
                CommonAnswer { question: question.to_owned(), answer: answer.clone(), mark: marked.mark, count: 0 };
            answers.entry(answer.replace(' ', "")).or_insert(first).count += 1;
        }
    }
    answers.into_values().sorted_by_key(|common| Reverse(common.count)).take(MOST_COMMON).collect()
}
