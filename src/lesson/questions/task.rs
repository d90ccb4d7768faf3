//! What every kind of question is given, and what it gives back.

use crate::cfg::{Point, PointId, PointKind};
use crate::lesson::data::{AnswerMark, QuestionKind, Standing, StudentAnswer};
use crate::lesson::programs::{Loaded, whole_number};
use crate::present::answers::Grade;
use crate::present::meaning::{Graded, Ungraded};
use crate::source::{Diagnostic, Outcome};

/// What stands above a question in its lesson.
pub struct Setting<'a> {
    /// The nearest program, which is None within if it has a fault.
    pub above: Option<&'a Option<Loaded>>,
    /// The nearest `domain` block.
    pub definition: Option<&'a DomainBlock>,
}

pub struct DomainBlock {
    pub name: String,
    pub text: String,
}

impl Setting<'_> {
    /// The head of the loop on the line that the arguments give, and that line.
    pub fn loop_on(&self, arguments: &str) -> Outcome<(PointId, usize)> {
        let points = &self.program()?.program.cfg.points;
        let line = whole_number(arguments, "this kind of question")?;
        let is_head =
            |point: &Point| point.names.iter().any(|name| name.kind == PointKind::Head && name.line == Some(line));
        let missing = || Diagnostic::general(format!("no loop starts on line {line} of the program above"));
        Ok((points.iter().position(is_head).ok_or_else(missing)?, line))
    }

    pub fn program(&self) -> Outcome<&Loaded> {
        match self.above {
            Some(Some(loaded)) => Ok(loaded),
            Some(None) => Err(Diagnostic::general("this question is about the program above it, which has a fault")),
            None => Err(Diagnostic::general("this question needs a `nabla` block above it")),
        }
    }
}

pub trait Task {
    /// The answer is not blank. An error is a mark too: it is the one that ends the marking early.
    fn mark(&self, answer: &StudentAnswer) -> Result<AnswerMark, AnswerMark>;

    /// A right answer, if Nabla finds one.
    fn solution(&self) -> Option<StudentAnswer>;
}

pub struct Posed {
    pub kind: QuestionKind,
    pub task: Box<dyn Task>,
    pub instruction: String,
    pub points: Vec<PointId>,
    pub is_about_the_program: bool,
    pub start: Option<String>,
}

impl Posed {
    pub fn new(kind: QuestionKind, task: impl Task + 'static, instruction: String, points: Vec<PointId>) -> Posed {
        Posed { kind, task: Box::new(task), instruction, points, is_about_the_program: true, start: None }
    }
}

pub fn unreadable(why: impl Into<String>) -> AnswerMark {
    AnswerMark::new(Standing::Unreadable, why)
}

pub fn wrong(why: impl Into<String>) -> AnswerMark {
    AnswerMark::new(Standing::Wrong, why)
}

pub fn right(why: impl Into<String>) -> AnswerMark {
    AnswerMark::new(Standing::Right, why)
}

/// The answer to a question that takes text.
pub fn text_of(answer: &StudentAnswer) -> Result<&str, AnswerMark> {
    match answer {
        StudentAnswer::Text(text) => Ok(text),
        _ => Err(unreadable("This question takes one answer, not a list.")),
    }
}

impl From<Graded> for AnswerMark {
    fn from(Graded { grade, sentence }: Graded) -> AnswerMark {
        let mark = match grade {
            Grade::Right => Standing::Right,
            Grade::Weaker => Standing::Weak,
            Grade::Unsound => Standing::Wrong,
        };
        AnswerMark::new(mark, sentence)
    }
}

impl From<Ungraded> for AnswerMark {
    fn from(ungraded: Ungraded) -> AnswerMark {
        match ungraded {
            Ungraded::Unreadable(hint) => unreadable(hint),
            Ungraded::Undecided => {
                AnswerMark::new(Standing::Undecided, "Nabla cannot decide whether that is the state.")
            }
        }
    }
}
