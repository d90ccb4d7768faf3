//! Products: γ(a₁, …, aₙ) = γ(a₁) ∩ … ∩ γ(aₙ), ordered factor by factor (Cousot & Cousot 1979).
//!
//! A reduced product reduces after each transfer and meet. It never reduces the result of ∇, which could undo the
//! widening for ever, nor that of ⊔ or Δ, which must stay comparable with their operands.

use itertools::Itertools;

use super::factors::{Product, Tuple};
use crate::cfg::{Atom, Expr};
use crate::domain::value::AbstractValue;
use crate::domain::{Declared, Fact, Operation, Show, StateDomain, Tree};
use crate::math::{Constraint, Formula, Interval, Var};
use crate::solver::Lattice;

impl Lattice for Product {
    type Element = Tuple;

    fn bottom(&self) -> Tuple {
        self.factors.iter().map(|factor| factor.bottom()).collect()
    }

    fn top(&self) -> Tuple {
        self.factors.iter().map(|factor| factor.top()).collect()
    }

    fn leq(&self, a: &Tuple, b: &Tuple) -> bool {
        self.parts(a).zip(b).all(|((factor, a), b)| factor.leq(a, b))
    }

    fn join(&self, a: &Tuple, b: &Tuple) -> Tuple {
        self.zip(a, b, &|factor, a, b| factor.join(a, b))
    }

    fn meet(&self, a: &Tuple, b: &Tuple) -> Tuple {
        self.reduced(self.zip(a, b, &|factor, a, b| factor.meet(a, b)))
    }

    fn widen(&self, old: &Tuple, new: &Tuple) -> Tuple {
        self.zip(old, new, &|factor, old, new| factor.widen(old, new))
    }

    fn narrow(&self, old: &Tuple, new: &Tuple) -> Tuple {
        self.zip(old, new, &|factor, old, new| factor.narrow(old, new))
    }

    fn is_bottom(&self, a: &Tuple) -> bool {
        self.parts(a).all(|(factor, state)| factor.is_bottom(state))
    }

    fn equal(&self, a: &Tuple, b: &Tuple) -> bool {
        self.parts(a).zip(b).all(|((factor, a), b)| factor.equal(a, b))
    }
}

impl StateDomain for Product {
    fn is_empty(&self, tuple: &Tuple) -> bool {
        self.has_empty_factor(tuple)
    }

    fn assign(&self, tuple: &Tuple, var: Var, value: &Expr) -> Tuple {
        let value = self.informed(tuple, value);
        self.reduced(self.map(tuple, &|factor, state| factor.assign(state, var, &value)))
    }

    fn assign_backward(&self, before: &Tuple, var: Var, value: &Expr, after: &Tuple) -> Tuple {
        let value = self.informed(before, value);
        self.reduced(
            self.zip(before, after, &|factor, before, after| factor.assign_backward(before, var, &value, after)),
        )
    }

    fn guard(&self, tuple: &Tuple, atom: &Atom) -> Tuple {
        let atom = self.informed_atom(tuple, atom);
        self.reduced(self.map(tuple, &|factor, state| factor.guard(state, &atom)))
    }

    fn forget(&self, tuple: &Tuple, dropped: &dyn Fn(Var) -> bool) -> Tuple {
        self.map(tuple, &|factor, state| factor.forget(state, dropped))
    }

    fn rename(&self, tuple: &Tuple, pairs: &[(Var, Var)]) -> Tuple {
        self.map(tuple, &|factor, state| factor.rename(state, pairs))
    }

    fn declare(&self, tuple: &Tuple, var: &Declared) -> Tuple {
        self.map(tuple, &|factor, state| factor.declare(state, var))
    }

    fn tracks_initialization(&self) -> bool {
        self.factors.iter().any(|factor| factor.tracks_initialization())
    }

    fn constraints(&self, tuple: &Tuple) -> Vec<Constraint> {
        if self.is_empty(tuple) {
            return vec![Constraint::contradiction()];
        }
        let visible = self.visible(tuple);
        let all = self.parts(&visible).flat_map(|(factor, state)| factor.constraints(state));
        all.map(|constraint| constraint.with_whole_numbers()).unique().collect()
    }

    fn constrain(&self, tuple: &Tuple, constraints: &[Constraint]) -> Tuple {
        self.reduced(self.map(tuple, &|factor, state| factor.constrain(state, constraints)))
    }

    fn bounds(&self, tuple: &Tuple, var: Var) -> Interval {
        self.common_bounds(tuple, var)
    }

    fn formula(&self, tuple: &Tuple) -> Formula {
        if self.is_empty(tuple) {
            return Formula::FALSE;
        }
        let visible = self.visible(tuple);
        let parts = self.parts(&visible).flat_map(|(factor, state)| factor.formula(state).conjuncts());
        Formula::All(parts.unique().collect())
    }
}

impl Show for Product {
    fn facts(&self, tuple: &Tuple, scope: &[Var]) -> Vec<Fact> {
        let visible = self.visible(tuple);
        let mut facts: Vec<Vec<Fact>> =
            self.parts(&visible).map(|(factor, state)| factor.facts(state, scope)).collect();
        if self.reduce {
            self.drop_implied(&visible, &mut facts);
        }
        let mut facts = facts.into_iter().flatten().unique_by(|fact| fact.text.clone()).collect_vec();
        facts.sort_by_key(|fact| fact.vars.iter().min().copied());
        Fact::conjunction(facts)
    }

    fn value(&self, tuple: &Tuple, var: Var) -> String {
        let values: Vec<String> = self.parts(tuple).map(|(factor, state)| factor.value(state, var)).collect();
        format!("⟨{}⟩", values.join(", "))
    }

    fn explain(&self, tuple: &Tuple, operation: Operation<'_, Tuple>) -> Option<Tree> {
        let (value, atom);
        let operation = match operation {
            Operation::Assign(var, given) => {
                value = self.informed(tuple, given);
                Operation::Assign(var, &value)
            }
            Operation::AssignBackward(var, given, after) => {
                value = self.informed(tuple, given);
                Operation::AssignBackward(var, &value, after)
            }
            Operation::Guard(given) => {
                atom = self.informed_atom(tuple, given);
                Operation::Guard(&atom)
            }
        };
        let explain = |at: usize| self.factors[at].explain(&tuple[at], operation.map(|after| &after[at]));
        (0..tuple.len()).filter_map(explain).reduce(side_by_side)
    }

    fn read(&self, var: Var, text: &str) -> Option<Tuple> {
        let (at, state) =
            self.factors.iter().enumerate().find_map(|(at, factor)| Some((at, factor.read(var, text)?)))?;
        let mut tuple = self.top();
        tuple[at] = state;
        Some(self.reduced(tuple))
    }

    fn abstract_values(&self, tuple: &Tuple, var: Var) -> Vec<AbstractValue> {
        self.parts(tuple).flat_map(|(factor, state)| factor.abstract_values(state, var)).collect()
    }
}

impl Product {
    /// Without the value that a factor with no errors gives to a variable that another knows to be unassigned.
    fn visible(&self, tuple: &Tuple) -> Tuple {
        if !self.tracks_initialization() || self.is_empty(tuple) {
            return tuple.clone();
        }
        let trackers = || self.parts(tuple).filter(|(factor, _)| factor.tracks_initialization());
        let is_unassigned = |var| trackers().any(|(factor, state)| factor.bounds(state, var).is_empty());
        self.map(tuple, &|factor, state| {
            if factor.tracks_initialization() { state.clone() } else { factor.forget(state, &is_unassigned) }
        })
    }
}

/// One tree with the values of two, which have the same shape.
fn side_by_side(a: Tree, b: Tree) -> Tree {
    let pair = |a: String, b: String| if a.is_empty() { a } else { format!("{a}, {b}") };
    Tree {
        label: a.label,
        up: pair(a.up, b.up),
        down: a.down.zip(b.down).map(|(a, b)| pair(a, b)),
        children: a.children.into_iter().zip(b.children).map(|(a, b)| side_by_side(a, b)).collect(),
    }
}
