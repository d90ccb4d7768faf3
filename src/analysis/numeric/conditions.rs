//! Forward transfer functions of conditions: the states in which one holds, and those in which it does not.

use super::Numeric;
use super::sides::Sides;
use super::transfer::Transfer;
use crate::cfg::{Atom, Cond, Expr, ExprKind};
use crate::domain::{Operation, State};
use crate::math::Comparison;

impl Transfer<'_> {
    pub fn filter(&mut self, condition: &Cond, state: &State, truth: bool) -> State {
        self.split(condition, state, Sides::only(truth)).when(truth)
    }

    /// The states after a condition, on each side that is wanted; ⊥ on another.
    pub(super) fn split(&mut self, condition: &Cond, state: &State, wanted: Sides<bool>) -> Sides<State> {
        if condition.has_actions() {
            return self.split_by(condition, state, wanted, Self::split);
        }
        let mut sides = self.split_once(condition, state, wanted);
        if is_elementary(condition) {
            return sides;
        }
        if wanted.when_true {
            sides.when_true = self.reduce(condition, true, state, sides.when_true);
        }
        if wanted.when_false {
            sides.when_false = self.reduce(condition, false, state, sides.when_false);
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
            let again = self.unobserved().split_once(condition, &refined, Sides::only(truth)).when(truth);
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
            Cond::Bool(truth) => Sides::new(only_if(*truth), only_if(!truth)),
            Cond::Random => Sides::new(only_if(wanted.when_true), only_if(wanted.when_false)),
            Cond::Compare(left, comparison, right) => self.compare(left, *comparison, right, state, wanted),
            Cond::Not(inner) => operand(self, inner, state, wanted.swapped()).swapped(),
            Cond::After(actions, inner) => {
                let state = self.actions(actions, state);
                operand(self, inner, &state, wanted)
            }
            Cond::And { operands, strict } => self.conjunction(operands, *strict, state, wanted, operand),
            // De Morgan: `a or b` is `not (not a and not b)`.
            Cond::Or { operands, strict } => {
                let negation = |this: &mut Self, inner: &Cond, state: &State, wanted: Sides<bool>| {
                    operand(this, inner, state, wanted.swapped()).swapped()
                };
                self.conjunction(operands, *strict, state, wanted.swapped(), negation).swapped()
            }
        }
    }

    fn conjunction(
        &mut self,
        operands: &[Cond],
        strict: bool,
        state: &State,
        wanted: Sides<bool>,
        operand: impl Fn(&mut Self, &Cond, &State, Sides<bool>) -> Sides<State>,
    ) -> Sides<State> {
        let Numeric { domain, bottom, .. } = self.numeric;
        let mut when_true = state.clone();
        let mut when_false = bottom.clone();
        if strict && self.numeric.is_exact {
            // Every operand runs, so a run that fails in one is on neither side. The textbook rule below keeps it.
            let mut alive = state.clone();
            for next in operands {
                let found = operand(self, next, &alive, Sides::BOTH);
                alive = domain.join(&found.when_true, &found.when_false);
                when_true = domain.meet(&when_true, &found.when_true);
                when_false = domain.join(&domain.meet(&when_false, &alive), &found.when_false);
            }
        } else if strict {
            for next in operands {
                let found = operand(self, next, state, wanted);
                when_false = domain.join(&when_false, &found.when_false);
                when_true = domain.meet(&when_true, &found.when_true);
            }
        } else {
            for (index, next) in operands.iter().enumerate() {
                let is_last = index + 1 == operands.len();
                let found =
                    operand(self, next, &when_true, Sides::new(wanted.when_true || !is_last, wanted.when_false));
                when_false = domain.join(&when_false, &found.when_false);
                when_true = found.when_true;
            }
        }
        Sides { when_true, when_false }
    }

    fn compare(
        &mut self,
        left: &Expr,
        comparison: Comparison,
        right: &Expr,
        state: &State,
        wanted: Sides<bool>,
    ) -> Sides<State> {
        let checked = self.assume_checks(left, state);
        let checked = self.assume_checks(right, &checked);
        let mut guard = |is_wanted: bool, comparison| {
            if !is_wanted {
                return self.numeric.bottom.clone();
            }
            let atom = Atom::Compare(left.clone(), comparison, right.clone());
            self.note(&checked, Operation::Guard(&atom));
            self.budget.guard(&checked, &atom)
        };
        Sides::new(guard(wanted.when_true, comparison), guard(wanted.when_false, comparison.negated()))
    }
}

/// Whether a second pass of the condition can teach nothing.
fn is_elementary(condition: &Cond) -> bool {
    let is_variable = |expr: &Expr| matches!(expr.kind(), ExprKind::Var(_));
    match condition {
        Cond::Bool(_) | Cond::Random => true,
        Cond::Compare(left, _, right) => {
            (is_variable(left) && right.literal().is_some()) || (left.literal().is_some() && is_variable(right))
        }
        _ => false,
    }
}
