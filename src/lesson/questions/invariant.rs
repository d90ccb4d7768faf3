//! `invariant`: an invariant for a loop, judged in Floyd's way.

use std::rc::Rc;

use super::task::{Posed, Setting, Task, right, text_of, unreadable, wrong};
use crate::analysis::{Analysis, Candidate, Finding, Model};
use crate::cfg::PointId;
use crate::lesson::data::{AnswerMark, QuestionKind, Standing, StudentAnswer};
use crate::lesson::programs::analyse;
use crate::options::Options;
use crate::present::{invariants, meaning};
use crate::source::Outcome;

/// A solution is sought among the states that these find at the head.
const SOLVERS: [&str; 3] = [
    "--domain intervals --thresholds auto",
    "--domain polyhedra,grids --thresholds auto --delay 2",
    "--domain polyhedra,grids --thresholds auto --partition 4 --unroll 1",
];

/// `invariant LINE`.
pub fn invariant(arguments: &str, setting: &Setting) -> Outcome<Posed> {
    let program = setting.program()?.program.clone();
    let (head, line) = setting.loop_on(arguments)?;
    let model = Model::new(program.clone(), program.options.clone())?;
    let instruction = format!(
        "A condition that holds whenever the head of the loop on line {line} is reached, such as `0 <= i <= n and s = 3i`. \
         The body must keep it, and it must prove the assertions."
    );
    Ok(Posed::new(QuestionKind::Invariant, Invariant { model, head }, instruction, vec![head]))
}

struct Invariant {
    model: Model,
    head: PointId,
}

impl Task for Invariant {
    fn mark(&self, answer: &StudentAnswer) -> Result<AnswerMark, AnswerMark> {
        let program = &self.model.program;
        let text = text_of(answer)?.trim();
        let text = text.strip_prefix("invariant ").unwrap_or(text);
        let (terms, formula) = meaning::read_condition(&self.model, self.head, text).map_err(unreadable)?;
        let status = program.judge_invariant(self.head, &Candidate { terms, formula });
        let why = invariants::sentences(program, &status).join(" ");
        Ok(match (&status.on_entry, &status.kept, &status.sufficient) {
            (Finding::Refuted(_), ..) => wrong(invariants::on_entry(program, &status.on_entry)),
            (_, Finding::Refuted(_), _) => wrong(invariants::sentences(program, &status)[..2].join(" ")),
            (Finding::Proved, Finding::Proved, Finding::Proved) => right(why),
            (Finding::Proved, Finding::Proved, Finding::Refuted(_)) => AnswerMark::new(Standing::Weak, why),
            _ => AnswerMark::new(Standing::Undecided, why),
        })
    }

    /// No domain finds a polynomial invariant, so such a question has none.
    fn solution(&self) -> Option<StudentAnswer> {
        let program = &self.model.program;
        let found_by = |options: &&str| {
            let options = Options::parse(options).ok()?.over(&program.fixed_options().ok()?);
            let analysis = analyse(Analysis::with_options(Rc::clone(program), options, false).ok()?).ok()?;
            let parts = analysis.last_pass().parts(self.head, analysis.steps());
            Some(StudentAnswer::Text(analysis.model.text(self.head, &parts)))
        };
        SOLVERS
            .iter()
            .filter_map(found_by)
            .find(|answer| self.mark(answer).is_ok_and(|mark| matches!(mark.mark, Standing::Right)))
    }
}
