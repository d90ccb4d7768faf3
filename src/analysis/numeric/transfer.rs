//! Forward transfer functions: what code does to an abstract state.
//!
//! A check is a guard: the analysis goes on with the runs that pass it. So every domain gets machine integers and
//! division by zero without knowing of them.

use super::Numeric;
use super::budget::StatementBudget;
use super::observer::Observer;
use super::sides::Sides;
use crate::analysis::NodeId;
use crate::cfg::{Action, Atom, CheckId, Expr, ExprKind, Next, Requirement, Site};
use crate::domain::{Declared, Operation, State};
use crate::math::{Comparison, Interval, Var};

pub struct Transfer<'a> {
    pub(super) numeric: &'a Numeric,
    /// The node whose code runs, and every node's forward state, among which are the callees' summaries.
    /// Without the states, a summary says nothing.
    pub(super) node: NodeId,
    pub(super) states: Option<&'a [State]>,
    pub(super) observer: Option<&'a mut dyn Observer>,
    pub(super) budget: StatementBudget<'a>,
}

impl<'a> Transfer<'a> {
    pub fn new(numeric: &'a Numeric, node: NodeId, states: Option<&'a [State]>) -> Self {
        Transfer { numeric, node, states, observer: None, budget: StatementBudget::new(numeric) }
    }

    /// For code without calls.
    pub fn alone(numeric: &'a Numeric) -> Self {
        Transfer::new(numeric, numeric.graph.main().entry, None)
    }

    pub fn observed<'b>(&self, observer: &'b mut dyn Observer) -> Transfer<'b>
    where
        'a: 'b,
    {
        Transfer { observer: Some(observer), ..self.unobserved() }
    }

    pub(super) fn unobserved(&self) -> Transfer<'a> {
        Transfer { observer: None, ..*self }
    }

    /// The state that arrives over one of the node's edges. Whichever it is, every check and call is met.
    pub fn edge(&mut self, index: usize, state: &State) -> State {
        let (result, edge) = match self.numeric.next(self.node) {
            Next::Run(actions, edge) => (self.actions(actions, state), edge),
            Next::Branch(condition, edges) => (self.filter(condition, state, index == 0), &edges[index]),
            Next::Return | Next::Stop => return self.numeric.bottom.clone(),
        };
        self.numeric.forget(&result, &edge.dropped)
    }

    pub fn actions(&mut self, actions: &[Action], state: &State) -> State {
        actions.iter().fold(state.clone(), |state, action| self.action(action, &state))
    }

    pub(super) fn action(&mut self, action: &Action, state: &State) -> State {
        let Numeric { domain, setup, .. } = self.numeric;
        match action {
            Action::Skip => state.clone(),
            Action::Evaluate(value) => self.assume_checks(value, state),
            Action::Assume(condition) => self.filter(condition, state, true),
            Action::Assert(check, condition) => {
                let is_watched = self.watches(*check);
                let sides = self.split(condition, state, Sides::new(true, is_watched));
                if let Some(observer) = self.observer.as_mut().filter(|_| is_watched) {
                    observer.check(*check, state, sides.when_false);
                }
                sides.when_true
            }
            Action::If(condition, yes, no) => {
                let sides = self.split(condition, state, Sides::BOTH);
                domain.join(&self.actions(yes, &sides.when_true), &self.actions(no, &sides.when_false))
            }
            Action::Declare { var, readable } => self.numeric.declare(state, *var, *readable),
            Action::Freeze { copy, of } => domain.assign(state, *copy, &setup.expr(*of)),
            Action::Assign(var, value) => {
                let checked = self.assume_checks(value, state);
                let mut stored = self.budget.spend(&checked, || domain.assign(&checked, *var, value));
                // The guard on a value with a choice in it says nothing of the choice that is stored.
                if let ExprKind::Require(Requirement::Within(range), ..) = value.kind() {
                    for atom in within(&setup.expr(*var), range) {
                        stored = self.budget.guard(&stored, &atom);
                    }
                }
                self.note(&checked, Operation::Assign(*var, value));
                stored
            }
            Action::Array(access) => {
                if let Some(observer) = &mut self.observer {
                    observer.access(access, state);
                }
                self.budget.spend(state, || self.numeric.access(access, state))
            }
            Action::Call(call) => {
                if let Some(observer) = &mut self.observer {
                    observer.call(call, state);
                }
                self.numeric.after_call(call, state, self.summary(call.site))
            }
        }
    }

    pub(super) fn summary(&self, site: Site) -> &'a State {
        self.states.map_or(&self.numeric.top, |states| &states[self.numeric.graph.callee(self.node, site).exit])
    }

    /// The states in which evaluating `expr` can pass every check.
    pub fn assume_checks(&mut self, expr: &Expr, state: &State) -> State {
        let mut state = state.clone();
        if !expr.has_checks() {
            return state;
        }
        let Numeric { domain, bottom, .. } = self.numeric;
        expr.walk(&mut |node| {
            let ExprKind::Require(requirement, check, operand) = node.kind() else { return };
            let needs = atoms(requirement, operand);
            if let Some(observer) = self.observer.as_mut().filter(|observer| observer.watches(*check)) {
                let broken = needs.iter().map(|atom| self.budget.guard(&state, &negated(atom)));
                observer.check(*check, &state, broken.fold(bottom.clone(), |all, one| domain.join(&all, &one)));
            }
            // A bound of hundreds of digits would only clutter the state.
            if !matches!(requirement, Requirement::Finite(_)) {
                for atom in &needs {
                    if let Some(observer) = &mut self.observer {
                        observer.requirement(&state, atom);
                    }
                    state = self.budget.guard(&state, atom);
                }
            }
        });
        state
    }

    fn watches(&self, check: CheckId) -> bool {
        self.observer.as_ref().is_some_and(|observer| observer.watches(check))
    }

    pub(super) fn note(&mut self, state: &State, operation: Operation<'_, State>) {
        if let Some(observer) = &mut self.observer {
            observer.operation(state, operation);
        }
    }
}

impl Numeric {
    pub(super) fn declare(&self, state: &State, var: Var, readable: bool) -> State {
        let variable = &self.cfg().variables[var.index()];
        self.domain.declare(state, &Declared { var, readable, any_value: Expr::choice(&variable.range, variable.ty) })
    }

    pub fn forget(&self, state: &State, vars: &[Var]) -> State {
        if vars.is_empty() { state.clone() } else { self.domain.forget(state, &|var| vars.contains(&var)) }
    }
}

/// A requirement, as a conjunction.
fn atoms(requirement: &Requirement, operand: &Expr) -> Vec<Atom> {
    match requirement {
        Requirement::Initialized => operand.vars().into_iter().map(|var| Atom::Initialized(var, true)).collect(),
        Requirement::NonZero => vec![Atom::Compare(operand.clone(), Comparison::Ne, Expr::constant(0))],
        Requirement::Within(range) if range.is_empty() => {
            vec![Atom::Compare(Expr::constant(0), Comparison::Ne, Expr::constant(0))]
        }
        Requirement::Within(range) => within(operand, range).collect(),
        Requirement::Integral => vec![Atom::Integral(operand.clone(), true)],
        Requirement::Finite(format) => {
            within(operand, &format.largest().map_or(Interval::ALL, |most| Interval::new(-&most, most))).collect()
        }
    }
}

fn within(expr: &Expr, range: &Interval) -> impl Iterator<Item = Atom> + use<> {
    let sides = [(Comparison::Ge, range.lo()), (Comparison::Le, range.hi())].map(|(comparison, bound)| {
        Some(Atom::Compare(expr.clone(), comparison, Expr::constant(bound.finite()?.clone())))
    });
    sides.into_iter().flatten()
}

fn negated(atom: &Atom) -> Atom {
    match atom {
        Atom::Compare(left, comparison, right) => Atom::Compare(left.clone(), comparison.negated(), right.clone()),
        Atom::Integral(expr, truth) => Atom::Integral(expr.clone(), !truth),
        Atom::Initialized(var, truth) => Atom::Initialized(*var, !truth),
    }
}
