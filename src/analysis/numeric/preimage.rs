//! Backward transfer functions: the states from which code can lead to a goal.
//!
//! Each takes `before`, what is already known of the states ahead of the code, and returns a part of it.

use super::observer::{Observer, Reach};
use super::sides::Sides;
use super::{Numeric, Transfer};
use crate::analysis::Goal;
use crate::cfg::{Action, Call, Cond, Next, Site};
use crate::domain::{Operation, State};

pub struct Preimage<'a> {
    pub forward: Transfer<'a>,
    /// The checks whose failures count, beside the states after the code.
    pub failures: Option<&'a Goal>,
    /// For a call's site: the states at the callee's entry that can return as wanted, then those that can fail.
    pub entries: &'a dyn Fn(Site) -> (State, State),
}

impl<'a> Preimage<'a> {
    pub fn observed<'b>(self, observer: &'b mut dyn Observer) -> Preimage<'b>
    where
        'a: 'b,
    {
        Preimage { forward: self.forward.observed(observer), failures: self.failures, entries: self.entries }
    }

    /// Through the node's code, given the states wanted at the end of each edge.
    pub fn code(&mut self, before: &State, after: &[State; 2]) -> State {
        let numeric = self.forward.numeric;
        match numeric.next(self.forward.node) {
            Next::Run(actions, edge) => self.actions(actions, before, numeric.forget(&after[0], &edge.dropped)),
            Next::Branch(condition, edges) => {
                let wanted = |index: usize| numeric.forget(&after[index], &edges[index].dropped);
                self.condition(condition, before, Sides::new(wanted(0), wanted(1)))
            }
            Next::Return | Next::Stop => numeric.bottom.clone(),
        }
    }

    pub fn actions(&mut self, actions: &[Action], before: &State, after: State) -> State {
        // Forward first, for what is known ahead of each action.
        let mut states = vec![before.clone()];
        for (index, action) in actions.iter().enumerate().take(actions.len().saturating_sub(1)) {
            states.push(self.forward.unobserved().action(action, &states[index]));
        }
        let numeric = self.forward.numeric;
        let mut wanted = after;
        for (action, before) in actions.iter().zip(&states).rev() {
            wanted = numeric.nonempty(self.action(action, before, wanted));
        }
        wanted
    }

    fn action(&mut self, action: &Action, before: &State, after: State) -> State {
        let numeric @ Numeric { domain, setup, bottom, top, .. } = self.forward.numeric;
        match action {
            Action::Skip => after,
            Action::Evaluate(value) => {
                let passing = self.forward.unobserved().assume_checks(value, &domain.meet(before, &after));
                domain.join(&passing, &self.failing(|forward| forward.assume_checks(value, before)))
            }
            Action::Assign(var, value) => {
                let checked = self.forward.unobserved().assume_checks(value, before);
                let leading =
                    self.forward.budget.spend(&after, || domain.assign_backward(&checked, *var, value, &after));
                self.forward.note(&checked, Operation::AssignBackward(*var, value, &after));
                domain.join(&numeric.nonempty(leading), &self.failing(|forward| forward.assume_checks(value, before)))
            }
            Action::Freeze { copy, of } => domain.assign_backward(before, *copy, &setup.expr(*of), &after),
            Action::Declare { var, readable } => {
                let declared = numeric.nonempty(domain.meet(&after, &numeric.declare(before, *var, *readable)));
                domain.meet(before, &numeric.forget(&declared, &[*var]))
            }
            Action::Assume(condition) => self.condition(condition, before, Sides::new(after, bottom.clone())),
            Action::Assert(check, condition) => {
                let is_goal = self.failures.is_some_and(|goal| goal.includes(*check));
                let failing = if is_goal { top } else { bottom };
                self.condition(condition, before, Sides::new(after, failing.clone()))
            }
            Action::If(condition, yes, no) => {
                let known = self.forward.unobserved().split(condition, before, Sides::BOTH);
                let when_true = self.actions(yes, &known.when_true, after.clone());
                let when_false = self.actions(no, &known.when_false, after);
                self.condition(condition, before, Sides { when_true, when_false })
            }
            Action::Call(call) => self.call(call, before, &after),
            Action::Array(access) => {
                self.forward.budget.spend(&after, || numeric.access_backward(access, before, &after))
            }
        }
    }

    fn call(&mut self, call: &Call, before: &State, after: &State) -> State {
        let numeric @ Numeric { domain, top, .. } = self.forward.numeric;
        let summary = self.forward.summary(call.site);
        if let Some(observer) = &mut self.forward.observer {
            observer.call(call, &numeric.nonempty(domain.meet(after, &numeric.after_call(call, before, summary))));
        }
        let prologue = &numeric.cfg().procedures[call.procedure].prologue;
        let at_call = |entry: State| {
            let mut alone =
                Preimage { forward: Transfer::alone(numeric), failures: self.failures, entries: self.entries };
            numeric.nonempty(domain.meet(before, &numeric.out_of_entry(call, &alone.actions(prologue, top, entry))))
        };
        let (returning, failing) = (self.entries)(call.site);
        domain.join(&numeric.before_call(call, &at_call(returning), summary, after), &at_call(failing))
    }

    fn condition(&mut self, condition: &Cond, before: &State, after: Sides<State>) -> State {
        let numeric @ Numeric { domain, .. } = self.forward.numeric;
        match condition {
            Cond::Not(inner) if condition.has_actions() => self.condition(inner, before, after.swapped()),
            Cond::After(actions, inner) => {
                let between = self.forward.unobserved().actions(actions, before);
                let tested = self.condition(inner, &between, after);
                self.actions(actions, before, tested)
            }
            Cond::And { operands, .. } | Cond::Or { operands, .. } if condition.has_actions() => {
                // The truth value on which the next operand is tested.
                let onward = condition.is_and();
                let mut states = vec![before.clone()];
                for (index, operand) in operands.iter().enumerate() {
                    states.push(self.forward.unobserved().filter(operand, &states[index], onward));
                }
                let mut wanted = after.clone().when(onward);
                for (operand, before) in operands.iter().zip(&states).rev() {
                    let sides = if onward {
                        Sides::new(wanted, after.when_false.clone())
                    } else {
                        Sides::new(after.when_true.clone(), wanted)
                    };
                    wanted = self.condition(operand, before, sides);
                }
                wanted
            }
            // Without actions, a condition only filters.
            _ => {
                let mut leading = self.failing(|forward| forward.filter(condition, before, true));
                for (truth, wanted) in [(true, after.when_true), (false, after.when_false)] {
                    if !domain.is_bottom(&wanted) {
                        let kept = self.forward.filter(condition, &domain.meet(before, &wanted), truth);
                        leading = domain.join(&leading, &numeric.nonempty(kept));
                    }
                }
                leading
            }
        }
    }

    /// The states that fail a check of the goal in code that changes no variable.
    fn failing(&self, run: impl FnOnce(&mut Transfer<'_>) -> State) -> State {
        let numeric @ Numeric { domain, bottom, .. } = self.forward.numeric;
        let Some(goal) = self.failures else { return bottom.clone() };
        let watched = |check| goal.includes(check);
        let mut reach = Reach::new(&watched);
        run(&mut self.forward.observed(&mut reach));
        let mut all = bottom.clone();
        for (_, _, failing) in reach.found {
            all = domain.join(&all, &numeric.nonempty(failing));
        }
        all
    }
}
