//! The control-flow graph: named points, the code between them, and the checks on the way.

mod arrays;
mod code;
mod constants;
mod expr;
mod lower;
mod pure;
mod repetitions;
mod show;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

pub use arrays::{Access, Array, Arrays};
pub use code::{Action, Call, Cond, Piece, Site};
pub use expr::{Atom, CheckId, Expr, ExprKind, Requirement};
pub use lower::{Lowering, lower};
pub use repetitions::Repetition;

use crate::math::{Interval, Type, Var};
use crate::options::Semantics;
use crate::source::{Diagnostic, Outcome, Source, Span, suggestion};

/// An index into [`Cfg::points`]. People see it plus one.
pub type PointId = usize;

#[derive(Debug)]
pub struct Cfg {
    pub variables: Rc<[Variable]>,
    pub globals: Vec<Var>,
    /// Beside `globals`: where each is declared.
    pub global_spans: Vec<Span>,
    pub arrays: Arrays,
    /// In the order of the source.
    pub points: Vec<Point>,
    /// In the order of the source, with the main program among them.
    pub procedures: Vec<Procedure>,
    pub main: usize,
    pub checks: Vec<Check>,
    /// The `decreases` of loops, in the order of the source.
    pub measures: Vec<Measure>,
    /// `--post`.
    pub postcondition: Option<Cond>,
    /// The first `goto`, if there is one.
    pub goto: Option<Span>,
    pub warnings: Vec<Diagnostic>,
    /// Every label of the source, with its point.
    pub labels: Vec<(String, PointId)>,
    /// Some labels are numbers, as in `[x := 1]²`, so the other points cannot go by theirs.
    has_numeric_labels: bool,
    fraction_advice: &'static str,
    pub semantics: Semantics,
}

/// What a loop is said to decrease, in the lexicographic order.
#[derive(Debug)]
pub struct Measure {
    pub head: PointId,
    /// Of the whole `decreases e, …`.
    pub span: Span,
    /// Free of checks and choices.
    pub parts: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// Distinct from every other name in scope with it: a variable that shadows `x` is `x'`.
    pub name: String,
    pub ty: Type,
    /// The values it can hold.
    pub range: Interval,
    /// False for temporaries, frozen copies and unnamed results.
    pub written: bool,
    /// None for a global.
    pub procedure: Option<usize>,
}

#[derive(Debug)]
pub struct Point {
    /// The earliest in the source first.
    pub names: Vec<PointName>,
    pub label: Option<String>,
    /// Where its state is shown in the text.
    pub offset: usize,
    pub procedure: usize,
    /// The written variables visible here, sorted.
    pub scope: Rc<[Var]>,
    pub next: Next,
    /// The text that `next` runs: a simple statement, or a condition. Empty if control only flows on.
    pub code: Span,
    /// `code` is only a part of what `next` does, as at the tests of a `switch` and at a guard among others.
    pub does_more_than_code: bool,
    /// The temporaries of `next`, each with the text whose value it holds.
    pub temporaries: Vec<(Var, Span)>,
}

/// `KIND@LINE.ORDINAL`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PointName {
    pub kind: PointKind,
    /// None for the main program's `entry` and `exit`.
    pub line: Option<usize>,
    /// From 1, among the names of this kind on this line.
    pub ordinal: usize,
    /// No other name has this kind and this line.
    pub is_alone: bool,
    /// Where the statement or procedure that it belongs to starts.
    pub owner: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PointKind {
    Entry,
    Head,
    Body,
    Then,
    Else,
    After,
    Exit,
}

/// What leaves a point.
#[derive(Debug)]
pub enum Next {
    /// The end of a procedure.
    Return,
    /// `halt`.
    Stop,
    Run(Vec<Action>, Edge),
    /// The edge taken when the condition holds, then the other.
    Branch(Cond, [Edge; 2]),
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub to: PointId,
    /// Temporaries, and variables whose scope ends: forgotten on arrival.
    pub dropped: Vec<Var>,
}

#[derive(Debug)]
pub struct Procedure {
    pub name: String,
    pub span: Span,
    pub points: Range<PointId>,
    pub entry: PointId,
    pub exit: PointId,
    pub parameters: Vec<Var>,
    /// For each parameter, the variable that still holds its first value at exit: itself, or a frozen copy.
    pub inputs: Vec<Var>,
    pub results: Vec<Var>,
    /// The globals that a call may change.
    pub changes: Vec<ChangedGlobal>,
    /// Every variable that belongs to one activation.
    pub frame: Vec<Var>,
    /// Runs before `entry`: freezes and declares; for the main program, also sets globals and assumes `--pre`.
    /// It holds no call.
    pub prologue: Vec<Action>,
}

#[derive(Clone, Copy, Debug)]
pub struct ChangedGlobal {
    pub global: Var,
    /// Its value at the callee's entry.
    pub frozen: Var,
    /// Stands for that value on the caller's side, while a summary is applied.
    pub before_call: Var,
}

#[derive(Clone, Debug)]
pub struct Check {
    pub kind: CheckKind,
    pub span: Span,
    /// For a written `invariant`, the head of its loop.
    pub invariant_of: Option<PointId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CheckKind {
    Assertion,
    Division,
    Overflow,
    Uninitialized,
    Fraction,
    Termination,
    /// Of an access to an array.
    Index,
    /// Of an array, where it is declared.
    Length,
}

impl Cfg {
    /// The point with this label, number or name.
    pub fn find_point(&self, text: &str) -> Outcome<PointId> {
        let (text, count) = (text.trim(), self.points.len());
        let names = || self.points.iter().enumerate().flat_map(|(id, point)| point.names.iter().map(move |n| (n, id)));
        let labelled = self.labels.iter().find(|label| label.0 == text).map(|label| label.1);
        let digits = text.strip_prefix('p').filter(|_| self.has_numeric_labels).unwrap_or(text);
        let numbered = || digits.parse::<usize>().ok()?.checked_sub(1).filter(|id| *id < count);
        let named = || names().find(|(name, _)| name.to_string() == text).map(|found| found.1);
        labelled.or_else(numbered).or_else(named).ok_or_else(|| {
            let labels = self.labels.iter().map(|label| label.0.clone());
            let known: Vec<String> = labels.chain(names().map(|(name, _)| name.to_string())).collect();
            let hint = suggestion(text, known.iter().map(String::as_str));
            let forms = format!("give a number from 1 to {count}, a label, or a name such as `exit`");
            Diagnostic::general(format!("there is no point `{text}`: {forms}{hint}"))
        })
    }

    /// The variables that a point's state is shown with, sorted: its scope and, at the end of a C function, the
    /// result, which has no name in the text and is called `return`.
    pub fn shown(&self, point: PointId) -> Rc<[Var]> {
        let Point { scope, procedure, .. } = &self.points[point];
        let Procedure { exit, results, .. } = &self.procedures[*procedure];
        if point != *exit {
            return scope.clone();
        }
        let shown: BTreeSet<Var> = scope.iter().chain(results).copied().collect();
        shown.into_iter().collect()
    }

    /// As `shown`, with the arrays and their lengths.
    pub fn shown_with_arrays(&self, point: PointId) -> Rc<[Var]> {
        let (scalars, arrays) = (self.shown(point), self.arrays.at(point));
        if arrays.is_empty() { scalars } else { itertools::merge(&scalars[..], arrays).copied().collect() }
    }

    /// The variables, with each temporary of this point's code named by the text that it stands for: `⟨f(x)⟩`.
    pub fn variables_at(&self, point: PointId, source: &Source) -> Vec<Variable> {
        let mut variables = self.variables.to_vec();
        for (var, span) in &self.points[point].temporaries {
            let words: Vec<&str> = source.slice(*span).split_whitespace().collect();
            variables[var.index()].name = format!("⟨{}⟩", words.join(" "));
        }
        variables
    }

    /// What people call a point: its label, or else its number, which is `p7` where `7` could be a label.
    pub fn point_title(&self, point: PointId) -> String {
        match &self.points[point].label {
            Some(label) => label.clone(),
            None if self.has_numeric_labels => format!("p{}", point + 1),
            None => (point + 1).to_string(),
        }
    }

    /// What would fix a failure of this kind, where that is not plain.
    pub fn advice(&self, kind: CheckKind) -> Option<&'static str> {
        (kind == CheckKind::Fraction).then_some(self.fraction_advice)
    }
}

impl Next {
    pub fn edges(&self) -> &[Edge] {
        match self {
            Next::Return | Next::Stop => &[],
            Next::Run(_, edge) => std::slice::from_ref(edge),
            Next::Branch(_, edges) => edges,
        }
    }

    /// As [`Action::walk`].
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(Piece<'a>)) {
        match self {
            Next::Return | Next::Stop => {}
            Next::Run(actions, _) => {
                for action in actions {
                    action.walk(visit);
                }
            }
            Next::Branch(cond, _) => cond.walk(visit),
        }
    }

    /// In the order of their sites.
    pub fn calls(&self) -> Vec<&Call> {
        let mut calls = Vec::new();
        self.walk(&mut |piece| {
            if let Piece::Action(Action::Call(call)) = piece {
                calls.push(call);
            }
        });
        calls
    }
}

impl fmt::Display for PointName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.kind {
            PointKind::Entry => "entry",
            PointKind::Head => "head",
            PointKind::Body => "body",
            PointKind::Then => "then",
            PointKind::Else => "else",
            PointKind::After => "after",
            PointKind::Exit => "exit",
        })?;
        match (self.line, self.ordinal) {
            (None, _) => Ok(()),
            (Some(line), 1) => write!(f, "@{line}"),
            (Some(line), ordinal) => write!(f, "@{line}.{ordinal}"),
        }
    }
}
