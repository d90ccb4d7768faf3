//! `table`: the iterates at some points, round by round.
//!
//! To tell a slip from its consequences, the iteration is run again on the student's own cells. It takes the steps of
//! the real one, in their order and with their operators.

use std::rc::Rc;

use itertools::Itertools;

use super::states::{finished, named, placed};
use super::task::{Posed, Setting, Task, right, unreadable, wrong};
use crate::analysis::{Analysis, PassRun};
use crate::cfg::PointId;
use crate::domain::State;
use crate::lesson::data::{AnswerMark, QuestionKind, StudentAnswer};
use crate::limits;
use crate::present::answers::Grade;
use crate::present::location::Location;
use crate::present::meaning;
use crate::present::rounds::{Round, rounds};
use crate::present::wording::counted;
use crate::solver::{Operator, Phase};
use crate::source::{Diagnostic, Outcome};

/// `table POINT,…`.
pub fn table(arguments: &str, setting: &Setting) -> Outcome<Posed> {
    let cfg = &setting.program()?.program.cfg;
    let points: Vec<PointId> = arguments.split(',').map(|name| cfg.find_point(name)).try_collect()?;
    let analysis = finished(setting)?;
    let pass = &analysis.passes[0];
    if analysis.passes.len() > 1 || points.iter().any(|&point| pass.equations.unknowns_at(point).len() != 1) {
        let message = "a table needs one pass, and one equation for each of its points: ask for a `state` or a `chain`";
        return Err(Diagnostic::general(message));
    }
    let mut rounds = rounds(&analysis);
    // Round 0, where there is one, only sets the state at entry.
    rounds.retain(|round| round.number > 0);
    if rounds.is_empty() {
        return Err(Diagnostic::general("this analysis has no round 1"));
    }
    let changes =
        |round: &Round| points.iter().any(|&point| round.visit(&analysis, &Location::whole(point), round.end).changed);
    let length = rounds.iter().rposition(changes).map_or(1, |last| last + 1);
    if length > limits::QUESTION_ROWS || points.len() > limits::QUESTION_ROWS {
        return Err(Diagnostic::general(format!(
            "a table has at most {} rounds, and as many points",
            limits::QUESTION_ROWS
        )));
    }
    let example = meaning::example(&analysis.model, points[0]);
    let noun = if points.len() == 1 { "point" } else { "points" };
    let columns = points.iter().map(|&point| named(&analysis, point)).join(", ");
    let instruction = format!(
        "The states at {noun} {columns}, after each round, from round 1 to the last that changes one. A state looks like {example}."
    );
    Ok(Posed::new(QuestionKind::Table, Table { analysis, points: points.clone(), rounds, length }, instruction, points))
}

struct Table {
    analysis: Rc<Analysis>,
    points: Vec<PointId>,
    rounds: Vec<Round>,
    /// How many rounds it takes until none of the points changes any more.
    length: usize,
}

/// What the marking of one answer has found.
#[derive(Default)]
struct Findings {
    /// Where each is, and what is wrong with it.
    slips: Vec<String>,
    /// Cells that are wrong only because of an earlier slip.
    consequences: usize,
    /// Rounds that the answer should have gone on to.
    missing_rounds: usize,
}

impl Findings {
    fn is_flawless(&self) -> bool {
        self.slips.is_empty() && self.missing_rounds == 0
    }
}

impl Table {
    fn pass(&self) -> &PassRun {
        &self.analysis.passes[0]
    }

    /// The round with this index. After the last, that one is taken again.
    fn round(&self, index: usize) -> &Round {
        &self.rounds[index.min(self.rounds.len() - 1)]
    }

    /// The value that a step gives its unknown, if it reads these values.
    fn redo(&self, number: usize, old: &State, values: &[State]) -> State {
        let pass = self.pass();
        let (equations, step) = (&pass.equations, &pass.trace()[number - 1]);
        let lattice = equations.lattice();
        let terms = pass.terms_counted(number, step).into_iter().map(|term| equations.evaluate(term, values));
        let combined = terms.reduce(|all, one| equations.combine(&all, &one)).unwrap_or_else(|| lattice.bottom());
        let incoming = equations.restrict(step.unknown, combined);
        let joined = || lattice.join(old, &incoming);
        match step.operator {
            Operator::Keep if pass.solver.plan().from_below => old.clone(),
            Operator::Keep if step.phase == Phase::Descending || lattice.leq(&incoming, old) => old.clone(),
            Operator::Keep if !pass.solver.plan().widens => joined(),
            Operator::Keep | Operator::Widen => equations.extrapolate(step.unknown, old, &joined()),
            Operator::DualWiden => lattice.bottom(),
            Operator::Join => joined(),
            Operator::Narrow => lattice.narrow(old, &lattice.meet(old, &incoming)),
            Operator::Meet | Operator::Restore => lattice.meet(old, &incoming),
            Operator::Assign => incoming,
        }
    }

    /// Judges one cell, and makes `own` the state that the student goes on with.
    fn judge(
        &self,
        index: usize,
        point: PointId,
        text: &str,
        own: &mut State,
        found: &mut Findings,
    ) -> Result<(), AnswerMark> {
        let model = &self.analysis.model;
        let place = format!("Round {}, point {}", index + 1, self.analysis.cfg().point_title(point));
        let grade = |state: &State| {
            meaning::grade(model, point, std::slice::from_ref(state), text).map_err(|why| placed(&place, why))
        };
        let truth = self.pass().state(point, self.round(index).end);
        let graded = grade(&truth)?;
        if matches!(graded.grade, Grade::Right) {
            *own = truth;
        } else if !found.slips.is_empty() && matches!(grade(own)?.grade, Grade::Right) {
            found.consequences += 1;
        } else {
            found.slips.push(format!("{place}: {}", graded.sentence));
            *own = meaning::abstraction(model, point, text).unwrap_or(truth);
        }
        Ok(())
    }

    /// A table may stop early only if its own last row is stable.
    fn follow(&self, rows: &[Vec<&str>]) -> Result<Findings, AnswerMark> {
        let pass = self.pass();
        let mut values: Vec<State> = pass
            .equations
            .shape()
            .unknowns()
            .map(|unknown| pass.value(unknown, self.rounds[0].start).clone())
            .collect();
        let mut found = Findings::default();
        for index in 0..rows.len().max(self.length) {
            let round = self.round(index);
            let mut cells = self.points.iter().copied().zip(&rows[index.min(rows.len() - 1)]).collect_vec();
            let slips_before = found.slips.len();
            let at_start = values.clone();
            for number in round.start + 1..=round.end {
                let step = &pass.trace()[number - 1];
                // Under Jacobi a whole round reads the values of the round before.
                let read = if step.reads_after == round.start { &at_start } else { &values };
                values[step.unknown] = self.redo(number, &values[step.unknown], read);
                if let Some(column) = cells.iter().position(|cell| cell.0 == pass.equations.point(step.unknown)) {
                    let (point, text) = cells.remove(column);
                    self.judge(index, point, text, &mut values[step.unknown], &mut found)?;
                }
            }
            for (point, text) in cells {
                self.judge(index, point, text, &mut values[pass.equations.unknowns_at(point)[0]], &mut found)?;
            }
            if index >= rows.len() && found.slips.len() > slips_before {
                found.slips.truncate(slips_before);
                found.missing_rounds = self.length - rows.len();
                break;
            }
        }
        Ok(found)
    }

    fn is_the_start(&self, row: &[&str]) -> bool {
        self.points.iter().zip(row).all(|(&point, text)| {
            let graded =
                meaning::grade(&self.analysis.model, point, &self.pass().parts(point, self.rounds[0].start), text);
            graded.is_ok_and(|graded| matches!(graded.grade, Grade::Right))
        })
    }
}

impl Task for Table {
    fn mark(&self, answer: &StudentAnswer) -> Result<AnswerMark, AnswerMark> {
        let mut rows = answer.rows();
        while rows.pop_if(|row| row.iter().all(|cell| cell.trim().is_empty())).is_some() {}
        if let Some(index) = rows.iter().position(|row| row.len() != self.points.len()) {
            return Err(unreadable(format!(
                "Round {} should have {}.",
                index + 1,
                counted(self.points.len(), "state")
            )));
        }
        if rows.len() > 2 * limits::QUESTION_ROWS {
            return Err(wrong("The iteration takes far fewer rounds."));
        }
        let follow = |rows| self.analysis.model.setup.meter.aside(|| self.follow(rows));
        let found = follow(&rows)?;
        // Many tables begin with a round 0.
        let is_right_from_zero =
            || rows.len() > 1 && self.is_the_start(&rows[0]) && follow(&rows[1..]).is_ok_and(|it| it.is_flawless());
        if found.is_flawless() || is_right_from_zero() {
            return Ok(right("Those are the iterates."));
        }
        let mut why = match found.slips.len() {
            0 => "There is no slip.".to_owned(),
            1 => format!("There is one slip. {}", found.slips[0]),
            count => format!("There are {count} slips, of which this is the first. {}", found.slips[0]),
        };
        if found.missing_rounds > 0 {
            why += &format!(" The table stops at round {}, and the iteration goes on.", rows.len());
        }
        if found.consequences > 0 {
            why += &format!(
                " What follows from a slip, in {}, costs nothing more.",
                counted(found.consequences, "later cell")
            );
        }
        let cells = self.length * self.points.len();
        let lost = found.slips.len() + found.missing_rounds * self.points.len();
        Ok(AnswerMark { credit: cells.saturating_sub(lost) as f64 / cells as f64, ..wrong(why) })
    }

    fn solution(&self) -> Option<StudentAnswer> {
        let cell = |round: &Round, point| self.analysis.model.text(point, &self.pass().parts(point, round.end));
        let row = |round| self.points.iter().map(|&point| cell(round, point)).collect();
        Some(StudentAnswer::Table(self.rounds[..self.length].iter().map(row).collect()))
    }
}
