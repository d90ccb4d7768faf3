//! `measure`: a ranking function for a loop, judged as its `decreases` would be.

use std::rc::Rc;

use super::task::{Posed, Setting, Task, right, text_of, unreadable, wrong};
use crate::analysis::certificates::Answer;
use crate::analysis::{Program, termination};
use crate::cfg::{CheckId, Expr, PointId, Repetition};
use crate::lesson::data::{AnswerMark, QuestionKind, Standing, StudentAnswer};
use crate::present::checks::termination::{Conclusion, caveat};
use crate::present::meaning::plain;
use crate::present::wording::capitalised;
use crate::source::{Diagnostic, Outcome};
use crate::syntax;

/// `measure LINE`.
pub fn measure(arguments: &str, setting: &Setting) -> Outcome<Posed> {
    let program = setting.program()?.program.clone();
    let (head, line) = setting.loop_on(arguments)?;
    let instruction = format!(
        "An expression that is at least 0 when a turn of the loop on line {line} starts, and smaller when the next \
         does, such as `2 * a - b`. A list such as `a, b` is compared lexicographically."
    );
    Ok(Posed::new(QuestionKind::Measure, Measure { program, head }, instruction, vec![head]))
}

struct Measure {
    program: Rc<Program>,
    head: PointId,
}

/// The items of `a, b` or `(a, b)`.
fn items(text: &str) -> Vec<&str> {
    let inner = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    inner.filter(|inner| inner.contains(',')).unwrap_or(text).split(',').collect()
}

impl Measure {
    fn read(&self, text: &str) -> Outcome<Vec<Expr>> {
        let text = plain(text);
        let text = text.trim().trim_start_matches("decreases ").trim_end_matches(';');
        if ["abs(", "min(", "max("].iter().any(|function| text.contains(function)) {
            return Err(Diagnostic::general("a measure is made of numbers, variables and `+ - * / %`"));
        }
        items(text).into_iter().map(|item| self.program.cfg.measure(&syntax::read_number(item)?, self.head)).collect()
    }
}

impl Task for Measure {
    fn mark(&self, answer: &StudentAnswer) -> Result<AnswerMark, AnswerMark> {
        let (program, cfg) = (&self.program, &self.program.cfg);
        let parts = self.read(text_of(answer)?);
        let parts = parts
            .map_err(|error| unreadable(format!("{}.", capitalised(error.message.trim_end_matches(['.', '?'])))))?;
        // As if the program had one more `decreases`.
        let repetition =
            Repetition { check: CheckId(cfg.checks.len()), start: self.head, written: Some(cfg.measures.len()) };
        let answer = termination::judge_measure(program, &repetition, &parts);
        let why = Conclusion { program, repetition: &repetition, answer: &answer }.sentence();
        Ok(match (answer, caveat(&parts)) {
            (Answer::Falls(_), None) => right(why),
            (Answer::Falls(_), Some(caveat)) => AnswerMark::new(Standing::Undecided, why + caveat),
            (Answer::Broken(_), _) => wrong(why),
            _ => AnswerMark::new(Standing::Undecided, why),
        })
    }

    fn solution(&self) -> Option<StudentAnswer> {
        let options =
            self.program.options.clone().with("language", self.program.language.name()).with("termination", true);
        let program = Rc::new(Program::load(self.program.source.clone(), None, &options).ok()?);
        let is_wanted = |repetition: &&Repetition| repetition.start == self.head && repetition.written.is_none();
        let check = program.repetitions.iter().find(is_wanted)?.check;
        let answer = StudentAnswer::Text(Conclusion::of(&program, check)?.measure()?);
        self.mark(&answer).is_ok_and(|mark| matches!(mark.mark, Standing::Right)).then_some(answer)
    }
}
