//! `value`: the calculator's result, in the domain of the program above, or in intervals if there is none.

use super::task::{Posed, Setting, Task, right, text_of, unreadable, wrong};
use crate::domain::calculator::{self, Calculation};
use crate::lesson::data::{AnswerMark, QuestionKind, StudentAnswer};
use crate::limits;
use crate::logic::variables_of;
use crate::math::Var;
use crate::options::Options;
use crate::present::answers::Grade;
use crate::present::meaning::{self, Ungraded, plain, quoted};
use crate::source::{Diagnostic, Outcome};

/// `value EXPRESSION`.
pub fn value(expression: &str, setting: &Setting) -> Outcome<Posed> {
    let options = if setting.above.is_some() { setting.program()?.program.options.clone() } else { Options::new() };
    let result = calculator::evaluate(expression, &options).map_err(|error| Diagnostic::general(error.message))?;
    let words: Vec<&str> = expression.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    let in_result = result.formula.iter().flat_map(variables_of).collect::<Vec<_>>();
    let mut scope: Vec<Var> = (0..result.setup.variables.len() as u32).map(Var).collect();
    scope.retain(|var| in_result.contains(var) || words.contains(&result.setup.name(*var)));
    if scope.is_empty() {
        scope.push(Var(0));
    }
    let form = match (&result.formula, scope.len()) {
        (None, _) => "`true` or `false`".into(),
        (_, 1) => format!("a value, such as {}", meaning::value_example(&options, &result.setup, scope[0])?),
        _ => "a state, such as `x >= 3, y <= x`".into(),
    };
    let domain = options.expanded()?.get("domain").unwrap_or("intervals").to_owned();
    let instruction = format!("The result of {} in {}: {form}.", quoted(expression), quoted(&domain));
    let posed = Posed::new(QuestionKind::Value, Value { result, scope, options }, instruction, Vec::new());
    Ok(Posed { is_about_the_program: false, ..posed })
}

struct Value {
    result: Calculation,
    /// The variables that an answer may name.
    scope: Vec<Var>,
    options: Options,
}

impl Task for Value {
    fn mark(&self, answer: &StudentAnswer) -> Result<AnswerMark, AnswerMark> {
        const RIGHT: &str = "That is the result.";
        let text = plain(text_of(answer)?);
        if text == plain(&self.result.text) {
            return Ok(right(RIGHT));
        }
        let Some(truth) = &self.result.formula else {
            let said = match &*text.to_lowercase() {
                "true" | "yes" => "true",
                "false" | "no" => "false",
                _ => return Err(unreadable("Write `true` or `false`.")),
            };
            return Ok(if said == self.result.text { right(RIGHT) } else { wrong("Compare what the two sides mean.") });
        };
        if text.len() > limits::GUESS_BYTES {
            return Err(Ungraded::Unreadable(format!("A value may have {} bytes at most.", limits::GUESS_BYTES)).into());
        }
        let graded = meaning::grade_formula(truth, &self.result.setup, &self.scope, &self.options, &text)?;
        if matches!(graded.grade, Grade::Right) {
            return Ok(right(graded.sentence.replace(meaning::RIGHT, RIGHT)));
        }
        Ok(graded.into())
    }

    fn solution(&self) -> Option<StudentAnswer> {
        Some(StudentAnswer::Text(self.result.text.clone()))
    }
}
