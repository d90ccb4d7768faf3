//! Predict: a guess at the next state, judged by what it means.

use super::answers::{Grade, Guess, Judgement, Question};
use super::meaning::{self, Graded, Ungraded};
use super::subject::Subject;
use crate::solver::Operator;
use crate::source::{Diagnostic, Outcome};

impl Subject {
    pub fn question(&self, after: usize) -> Option<Question> {
        let number = after.checked_add(1)?;
        let (pass, step) = self.analysis.step(number)?;
        let point = pass.equations.point(step.unknown);
        let prompt = format!(
            "What is the state at point {}, {}, after the next step?",
            self.cfg().point_title(point),
            self.describe(point)
        );
        let hint = meaning::example(&self.analysis.model, point).replace('`', "");
        Some(Question { step: number, point, prompt, hint })
    }

    /// A guess that gets no grade is an error, and the question stays open.
    pub fn judge(&self, guess: &Guess) -> Outcome<Judgement> {
        let Some((pass, step)) = self.analysis.step(guess.step) else {
            return Err(Diagnostic::general("there is no such step"));
        };
        let model = &self.analysis.model;
        let point = pass.equations.point(step.unknown);
        let parts = pass.parts(point, guess.step);
        let Graded { grade, mut sentence } = match meaning::grade(model, point, &parts, &guess.text) {
            Ok(graded) => graded,
            Err(Ungraded::Unreadable(hint)) => return Err(Diagnostic::general(hint)),
            Err(Ungraded::Undecided) => {
                let advice =
                    "Nabla cannot decide whether that is the state. Write it more simply, or reveal the state.";
                return Err(Diagnostic::general(advice));
            }
        };
        if matches!(grade, Grade::Unsound) && step.operator == Operator::Widen {
            sentence += " This step applies ∇.";
        }
        Ok(Judgement { grade, sentence, answer: model.text(point, &parts) })
    }
}
