mod course;
mod marking;
mod measures;
mod reading;

use serde_json::{Value, json};

use super::Marker;
use super::data::AnswerMark;

/// A lesson with one program and one question, `q`.
fn asking(options: &str, program: &str, question: &str) -> String {
    format!("```nabla {options}\n{program}\n```\n\n```question q {question}\nWell?\n```\n")
}

#[track_caller]
fn faultless(text: &str) -> Marker {
    let marker = Marker::new(text);
    assert_eq!(marker.lesson.faults, []);
    marker
}

fn mark(marker: &Marker, answer: Value) -> AnswerMark {
    marker.mark(0, &serde_json::from_value(answer).unwrap())
}

/// Each case is an answer, its mark, and some words of the reason. Nabla's own solution, if any, must be right.
#[track_caller]
fn assert_marks(lesson: &str, cases: &[(Value, &str, &str)]) {
    let marker = faultless(lesson);
    let solution = marker.solution(0).map(|solution| (json!(solution), "right", ""));
    for (answer, standing, words) in cases.iter().chain(&solution) {
        let marked = mark(&marker, answer.clone());
        assert!(marked.mark.name() == *standing && marked.why.contains(words), "{answer}: {marked:?}");
    }
}
