//! Forward transfer functions: what code does to an abstract state.
//!
//! A check is a guard: the analysis goes on with the runs that pass it. So every domain gets machine integers and
//! division by zero without knowing of them.

use super::Numeric;
use super::budget::StatementBudget;
use super::observer::Observer;
use crate::analysis::NodeId;
use crate::cfg::{Action, Atom, CheckId, Cond, Expr, ExprKind, Next, Requirement, Site};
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

/// What goes with a condition that holds, then with one that does not.
pub type Sides<T> = [T; 2];

pub fn side(truth: bool) -> usize {
    usize::from(!truth)
}

fn swapped<T>([when_true, when_false]: Sides<T>) -> Sides<T> {
    [when_false, when_true]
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
                let [passing, failing] = self.split(condition, state, [true, is_watched]);
                if let Some(observer) = self.observer.as_mut().filter(|_| is_watched) {
                    observer.check(*check, state, failing);
                }
                passing
            }
            Action::If(condition, yes, no) => {
                let [holds, fails] = self.split(condition, state, [true, true]);
                domain.join(&self.actions(yes, &holds), &self.actions(no, &fails))
            }
            Action::Declare { var, readable } => self.numeric.declare(state, *var, *readable),
            Action::Freeze { copy, of } => domain.assign(state, *copy, &setup.expr(*of)),
            Action::Assign(var, value) => {
                let survivors = self.assume_checks(value, state);
                let mut stored = self.budget.spend(&survivors, || domain.assign(&survivors, *var, value));
                // The guard on a value with a choice in it says nothing of the choice that is stored.
                if let ExprKind::Require(Requirement::Within(range), ..) = value.kind() {
                    stored =
                        within(&setup.expr(*var), range).fold(stored, |state, atom| self.budget.guard(&state, &atom));
                }
                self.note(&survivors, Operation::Assign(*var, value));
                stored
            }
            Action::Call(call) => {
                self.observer.iter_mut().for_each(|observer| observer.call(call, state));
                self.numeric.after_call(call, state, self.summary(call.site))
            }
        }
    }

    pub(super) fn summary(&self, site: Site) -> &'a State {
        self.states.map_or(&self.numeric.top, |states| &states[self.numeric.graph.callee(self.node, site).exit])
    }

    pub fn filter(&mut self, condition: &Cond, state: &State, truth: bool) -> State {
        self.split(condition, state, [truth, !truth])[side(truth)].clone()
    }

    /// The states after a condition, on each side that is wanted; ⊥ on another.
    pub(super) fn split(&mut self, condition: &Cond, state: &State, wanted: Sides<bool>) -> Sides<State> {
        if condition.has_actions() {
            return self.split_by(condition, state, wanted, Self::split);
        }
        let mut sides = self.split_once(condition, state, wanted);
        if !is_elementary(condition) {
            for truth in [true, false].into_iter().filter(|&truth| wanted[side(truth)]) {
                sides[side(truth)] = self.reduce(condition, truth, state, sides[side(truth)].clone());
            }
        }
        sides
    }

    /// Reductive iteration (Granger, 1992): what one pass learnt may let the next learn more.
    fn reduce(&mut self, condition: &Cond, truth: bool, input: &State, mut refined: State) -> State {
        let domain = &self.numeric.domain;
        let mut previous = input.clone();
        for _ in 1..self.numeric.local_iterations {
            if domain.is_bottom(&refined) || domain.leq(&previous, &refined) {
                break;
            }
            let again = self.unobserved().split_once(condition, &refined, [truth, !truth])[side(truth)].clone();
            if !domain.leq(&again, &refined) {
                break;
            }
            previous = std::mem::replace(&mut refined, again);
        }
        refined
    }

    fn split_once(&mut self, condition: &Cond, state: &State, wanted: Sides<bool>) -> Sides<State> {
        self.split_by(condition, state, wanted, Self::split_once)
    }

    /// Takes the outermost connective, and leaves its operands to `operand`.
    fn split_by(
        &mut self,
        condition: &Cond,
        state: &State,
        wanted: Sides<bool>,
        operand: fn(&mut Self, &Cond, &State, Sides<bool>) -> Sides<State>,
    ) -> Sides<State> {
        let bottom = &self.numeric.bottom;
        let only_if = |kept: bool| if kept { state.clone() } else { bottom.clone() };
        match condition {
            Cond::Bool(truth) => [only_if(*truth), only_if(!truth)],
            Cond::Random => wanted.map(only_if),
            Cond::Compare(left, comparison, right) => self.compare(left, *comparison, right, state, wanted),
            Cond::Not(inner) => swapped(operand(self, inner, state, swapped(wanted))),
            Cond::After(actions, inner) => {
                let state = self.actions(actions, state);
                operand(self, inner, &state, wanted)
            }
            Cond::And { operands, strict } => self.conjunction(operands, *strict, state, wanted, operand),
            // De Morgan: `a or b` is `not (not a and not b)`.
            Cond::Or { operands, strict } => {
                let negation = |this: &mut Self, inner: &Cond, state: &State, wanted| {
                    swapped(operand(this, inner, state, swapped(wanted)))
                };
                swapped(self.conjunction(operands, *strict, state, swapped(wanted), negation))
            }
        }
    }

    fn conjunction(
        &mut self,
        operands: &[Cond],
        strict: bool,
        state: &State,
        [wants_true, wants_false]: Sides<bool>,
        operand: impl Fn(&mut Self, &Cond, &State, Sides<bool>) -> Sides<State>,
    ) -> Sides<State> {
        let Numeric { domain, bottom, .. } = self.numeric;
        let mut when_true = state.clone();
        let mut when_false = bottom.clone();
        if strict && self.numeric.is_exact {
            // Every operand runs, so a run that fails in one is on neither side. The textbook rule below keeps it.
            let mut alive = state.clone();
            for next in operands {
                let [holds, fails] = operand(self, next, &alive, [true, true]);
                alive = domain.join(&holds, &fails);
                when_true = domain.meet(&when_true, &holds);
                when_false = domain.join(&domain.meet(&when_false, &alive), &fails);
            }
        } else if strict {
            for next in operands {
                let [holds, fails] = operand(self, next, state, [wants_true, wants_false]);
                when_false = domain.join(&when_false, &fails);
                when_true = domain.meet(&when_true, &holds);
            }
        } else {
            for (index, next) in operands.iter().enumerate() {
                let is_last = index + 1 == operands.len();
                let [holds, fails] = operand(self, next, &when_true, [wants_true || !is_last, wants_false]);
                when_false = domain.join(&when_false, &fails);
                when_true = holds;
            }
        }
        [when_true, when_false]
    }

    fn compare(
        &mut self,
        left: &Expr,
        comparison: Comparison,
        right: &Expr,
        state: &State,
        wanted: Sides<bool>,
    ) -> Sides<State> {
        let survivors = self.assume_checks(left, state);
        let survivors = self.assume_checks(right, &survivors);
        [(wanted[0], comparison), (wanted[1], comparison.negated())].map(|(is_wanted, comparison)| {
            if !is_wanted {
                return self.numeric.bottom.clone();
            }
            let atom = Atom::Compare(left.clone(), comparison, right.clone());
            self.note(&survivors, Operation::Guard(&atom));
            self.budget.guard(&survivors, &atom)
        })
    }

    /// The states in which evaluating `expr` can pass every check.
    pub(super) fn assume_checks(&mut self, expr: &Expr, state: &State) -> State {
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
                state = needs.iter().fold(state.clone(), |state, atom| self.budget.guard(&state, atom));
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

/// Whether a second pass of the condition can teach nothing.
fn is_elementary(condition: &Cond) -> bool {
    let is_variable = |expr: &Expr| matches!(expr.kind(), ExprKind::Var(_));
    match condition {
        Cond::Bool(_) | Cond::Random => true,
        Cond::Compare(left, _, right) => {
            is_variable(left) && right.literal().is_some() || left.literal().is_some() && is_variable(right)
        }
        _ => false,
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
