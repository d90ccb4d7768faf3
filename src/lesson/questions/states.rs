//! `state` and `chain`: what the analysis finds at one point.

use std::rc::Rc;

use super::task::{Posed, Setting, Task, right, text_of, unreadable, wrong};
use crate::analysis::Analysis;
use crate::cfg::PointId;
use crate::domain::State;
use crate::lesson::data::{AnswerMark, QuestionKind, StudentAnswer};
use crate::limits;
use crate::present::answers::Grade;
use crate::present::meaning::{self, Graded};
use crate::present::points::describe_point;
use crate::present::rounds::rounds;
use crate::present::wording::counted;
use crate::source::{Diagnostic, Outcome};

/// The analysis of the program above, which must have reached its fixpoint.
pub fn finished(setting: &Setting) -> Outcome<Rc<Analysis>> {
    let analysis = setting.program()?.analysis()?;
    if !analysis.is_complete() {
        return Err(Diagnostic::general(
            "the analysis of the program above reaches no fixpoint within a lesson's budget",
        ));
    }
    Ok(analysis)
}

/// "3 (the head of the loop on line 2)". A printed program shows no numbers of points.
pub fn named(analysis: &Analysis, point: PointId) -> String {
    format!("{} ({})", analysis.cfg().point_title(point), describe_point(analysis.program(), point))
}

/// A mark on one state among several, which says where that state stands.
pub fn placed(place: &str, mark: impl Into<AnswerMark>) -> AnswerMark {
    let mark = mark.into();
    AnswerMark { why: format!("{place}: {}", mark.why), ..mark }
}

/// `state POINT [round N]`.
pub fn state(arguments: &str, setting: &Setting) -> Outcome<Posed> {
    let (point, round) =
        arguments.split_once(" round ").map_or((arguments, None), |(point, round)| (point, Some(round)));
    let point = setting.program()?.program.cfg.find_point(point)?;
    let (analysis, parts, when) = match round {
        None => {
            let analysis = finished(setting)?;
            let parts = analysis.last_pass().parts(point, analysis.steps());
            (analysis, parts, "at the end of the analysis".to_owned())
        }
        Some(title) => {
            let analysis = setting.program()?.analysis()?;
            let all = rounds(&analysis);
            // A budget may have cut the last round short.
            let whole = &all[..all.len().saturating_sub(usize::from(!analysis.is_complete()))];
            let Some(round) = whole.iter().find(|round| round.title(&analysis) == title.trim()) else {
                let last = whole.last().map_or("none".into(), |round| round.title(&analysis));
                return Err(Diagnostic::general(format!("there is no round {title}: the last is {last}")));
            };
            let parts = analysis.passes[round.pass].parts(point, round.end);
            (analysis.clone(), parts, format!("after round {}", round.title(&analysis)))
        }
    };
    let (title, example) = (named(&analysis, point), meaning::example(&analysis.model, point));
    let instruction = format!("The state at point {title}, {when}. A state looks like {example}.");
    Ok(Posed::new(QuestionKind::State, OneState { analysis, point, parts }, instruction, vec![point]))
}

struct OneState {
    analysis: Rc<Analysis>,
    point: PointId,
    parts: Vec<State>,
}

impl Task for OneState {
    fn mark(&self, answer: &StudentAnswer) -> Result<AnswerMark, AnswerMark> {
        let mut graded = meaning::grade(&self.analysis.model, self.point, &self.parts, text_of(answer)?)?;
        if matches!(graded.grade, Grade::Unsound) && self.analysis.model.numeric().is_some() {
            graded.sentence += " The analysis holds that possible, whether or not a run gets there.";
        }
        Ok(graded.into())
    }

    fn solution(&self) -> Option<StudentAnswer> {
        Some(StudentAnswer::Text(self.analysis.model.text(self.point, &self.parts)))
    }
}

/// `chain POINT`.
pub fn chain(arguments: &str, setting: &Setting) -> Outcome<Posed> {
    let point = setting.program()?.program.cfg.find_point(arguments)?;
    let analysis = finished(setting)?;
    let mut states = vec![analysis.passes[0].parts(point, 0)];
    let mut last_text = analysis.model.text(point, &states[0]);
    for number in 1..=analysis.steps() {
        let Some((pass, step)) = analysis.step(number) else { break };
        if !step.changed || pass.equations.point(step.unknown) != point {
            continue;
        }
        let parts = pass.parts(point, number);
        let text = analysis.model.text(point, &parts);
        if text != last_text {
            states.push(parts);
            last_text = text;
        }
        if states.len() > limits::QUESTION_ROWS + 1 {
            return Err(Diagnostic::general(format!("this chain has more than {} states", limits::QUESTION_ROWS)));
        }
    }
    if states.len() == 1 {
        return Err(Diagnostic::general(format!("the state at `{arguments}` never changes, so it has no chain")));
    }
    let (title, example) = (named(&analysis, point), meaning::example(&analysis.model, point));
    let start = analysis.model.text(point, &states[0]);
    let instruction =
        format!("Each new state at point {title}, in order, after {start}. A state looks like {example}.");
    Ok(Posed::new(QuestionKind::Chain, Chain { analysis, point, states }, instruction, vec![point]))
}

struct Chain {
    analysis: Rc<Analysis>,
    point: PointId,
    /// The first is the one that the iteration starts from, which an answer may leave out.
    states: Vec<Vec<State>>,
}

impl Chain {
    fn grade(&self, number: usize, text: &str) -> Result<Graded, AnswerMark> {
        let parts = &self.states[number.min(self.states.len() - 1)];
        meaning::grade(&self.analysis.model, self.point, parts, text)
            .map_err(|why| placed(&format!("State {}", number.max(1)), why))
    }
}

impl Task for Chain {
    fn mark(&self, answer: &StudentAnswer) -> Result<AnswerMark, AnswerMark> {
        let mut texts: Vec<&str> = match answer {
            StudentAnswer::Text(text) => text.lines().collect(),
            StudentAnswer::List(items) => items.iter().map(String::as_str).collect(),
            StudentAnswer::Table(_) => return Err(unreadable("This question takes a list of states, not a table.")),
        };
        texts.retain(|text| !text.trim().is_empty());
        if texts.len() > 2 * limits::QUESTION_ROWS {
            return Err(wrong("The chain is much shorter."));
        }
        if matches!(self.grade(0, texts[0])?.grade, Grade::Right) {
            texts.remove(0);
        }
        // Every state is read before any is called wrong.
        let grades: Vec<Graded> =
            (1..).zip(&texts).map(|(number, text)| self.grade(number, text)).collect::<Result<_, _>>()?;
        let length = self.states.len() - 1;
        for (number, graded) in (1..).zip(grades) {
            if !matches!(graded.grade, Grade::Right) && number > length {
                return Err(wrong(format!(
                    "The first {} are right, and the state changes no more.",
                    counted(length, "state")
                )));
            }
            if !matches!(graded.grade, Grade::Right) {
                return Err(wrong(format!("State {number} is not the one that comes next. {}", graded.sentence)));
            }
        }
        if texts.len() < length {
            return Err(wrong("It is right as far as it goes, but the state changes again."));
        }
        Ok(right("That is the chain."))
    }

    fn solution(&self) -> Option<StudentAnswer> {
        Some(StudentAnswer::List(
            self.states[1..].iter().map(|parts| self.analysis.model.text(self.point, parts)).collect(),
        ))
    }
}
