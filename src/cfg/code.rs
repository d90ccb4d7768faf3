//! What runs between two points: actions, and conditions that may hold actions.

use super::{Access, CheckId, Expr};
use crate::graph::index_type;
use crate::math::{Comparison, Var};

#[derive(Clone, Debug)]
pub enum Action {
    Skip,
    /// The expression's type fits the variable's.
    Assign(Var, Expr),
    /// Makes the variable unassigned: it holds any value of its range, or is an error to read, as the options say.
    Declare {
        var: Var,
        readable: bool,
    },
    /// Copies `of` without reading it, so that a summary can name a value at entry.
    Freeze {
        copy: Var,
        of: Var,
    },
    /// For its reads, choices and checks.
    Evaluate(Expr),
    Assume(Cond),
    Assert(CheckId, Cond),
    /// A branch inside one statement, as in `c ? a : b`.
    If(Cond, Vec<Action>, Vec<Action>),
    Call(Call),
    Array(Access),
}

index_type! {
    /// Numbers the calls of a program, in the order of evaluation within a statement.
    Site
}

/// Arguments and results are distinct variables of the caller, never globals, with the callee's types.
#[derive(Clone, Debug)]
pub struct Call {
    pub site: Site,
    pub procedure: usize,
    /// The procedure's name.
    pub name: String,
    pub arguments: Vec<Var>,
    pub results: Vec<Var>,
}

#[derive(Clone, Debug)]
pub enum Cond {
    Bool(bool),
    /// Either truth value.
    Random,
    Compare(Expr, Comparison, Expr),
    Not(Box<Cond>),
    /// The operands are tested from left to right until one is false. If `strict`, all are, and none holds an action.
    And {
        operands: Vec<Cond>,
        strict: bool,
    },
    /// Likewise, until one is true.
    Or {
        operands: Vec<Cond>,
        strict: bool,
    },
    /// Runs the actions, then tests.
    After(Vec<Action>, Box<Cond>),
}

/// A piece of code, as a walk meets it.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Action(&'a Action),
    Cond(&'a Cond),
    /// A whole expression, not its operands.
    Expr(&'a Expr),
}

impl Action {
    /// Calls `visit` on every piece, in the order in which their evaluation ends.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(Piece<'a>)) {
        match self {
            Action::Skip | Action::Declare { .. } | Action::Freeze { .. } | Action::Call(_) => {}
            Action::Assign(_, value) | Action::Evaluate(value) => visit(Piece::Expr(value)),
            Action::Assume(cond) | Action::Assert(_, cond) => cond.walk(visit),
            Action::Array(access) => {
                for operand in access.operands() {
                    visit(Piece::Expr(operand));
                }
            }
            Action::If(cond, yes, no) => {
                cond.walk(visit);
                for action in yes.iter().chain(no) {
                    action.walk(visit);
                }
            }
        }
        visit(Piece::Action(self));
    }

    /// The variables that this action itself stores in, apart from what a callee does to globals.
    pub fn targets(&self) -> &[Var] {
        match self {
            Action::Assign(var, _) | Action::Declare { var, .. } | Action::Freeze { copy: var, .. } => {
                std::slice::from_ref(var)
            }
            Action::Call(call) => &call.results,
            Action::Array(access) => access.targets(),
            _ => &[],
        }
    }
}

impl Cond {
    pub fn negated(self) -> Cond {
        match self {
            Cond::Bool(truth) => Cond::Bool(!truth),
            Cond::Compare(left, comparison, right) => Cond::Compare(left, comparison.negated(), right),
            Cond::Not(inner) => *inner,
            other => Cond::Not(Box::new(other)),
        }
    }

    /// The short-circuit conjunction.
    pub fn all(mut operands: Vec<Cond>) -> Cond {
        if operands.len() == 1 { operands.remove(0) } else { Cond::And { operands, strict: false } }
    }

    pub fn is_and(&self) -> bool {
        matches!(self, Cond::And { .. })
    }

    pub fn after(actions: Vec<Action>, cond: Cond) -> Cond {
        if actions.is_empty() { cond } else { Cond::After(actions, Box::new(cond)) }
    }

    /// As [`Action::walk`].
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(Piece<'a>)) {
        match self {
            Cond::Bool(_) | Cond::Random => {}
            Cond::Compare(left, _, right) => {
                visit(Piece::Expr(left));
                visit(Piece::Expr(right));
            }
            Cond::Not(inner) => inner.walk(visit),
            Cond::And { operands, .. } | Cond::Or { operands, .. } => {
                for operand in operands {
                    operand.walk(visit);
                }
            }
            Cond::After(actions, inner) => {
                for action in actions {
                    action.walk(visit);
                }
                inner.walk(visit);
            }
        }
        visit(Piece::Cond(self));
    }

    pub fn has_actions(&self) -> bool {
        match self {
            Cond::Bool(_) | Cond::Random | Cond::Compare(..) => false,
            Cond::Not(inner) => inner.has_actions(),
            Cond::And { operands, .. } | Cond::Or { operands, .. } => operands.iter().any(Cond::has_actions),
            Cond::After(..) => true,
        }
    }
}
