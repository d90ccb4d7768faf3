//! A numeric domain beside the record of which variables are assigned. The numeric side takes an unassigned
//! variable to hold any value of its range, which is never shown.

use std::rc::Rc;

use crate::cfg::{Atom, Expr};
use crate::domain::value::AbstractValue;
use crate::domain::value::initialization::Initialization;
use crate::domain::value::lift;
use crate::domain::{Declared, Domain, Fact, Operation, Setup, Show, State, StateDomain, Tree};
use crate::math::{Constraint, Formula, Interval, Var};
use crate::solver::Lattice;

pub struct Initialized {
    numeric: Domain,
    record: Domain,
    setup: Rc<Setup>,
}

/// The numeric state, then the record. If either is empty, both are ⊥.
type Pair = (State, State);

impl Initialized {
    pub fn new(numeric: Domain, setup: &Rc<Setup>) -> Initialized {
        Initialized { numeric, record: lift(Initialization, setup), setup: setup.clone() }
    }

    fn smashed(&self, pair: Pair) -> Pair {
        if self.record.is_empty(&pair.1) || self.numeric.is_empty(&pair.0) { self.bottom() } else { pair }
    }

    fn map(&self, pair: &Pair, image: &dyn Fn(&Domain, &State) -> State) -> Pair {
        self.smashed((image(&self.numeric, &pair.0), image(&self.record, &pair.1)))
    }

    fn zip(&self, a: &Pair, b: &Pair, combine: &dyn Fn(&Domain, &State, &State) -> State) -> Pair {
        self.smashed((combine(&self.numeric, &a.0, &b.0), combine(&self.record, &a.1, &b.1)))
    }

    fn is_unassigned(&self, pair: &Pair, var: Var) -> bool {
        !self.is_bottom(pair) && self.record.bounds(&pair.1, var).is_empty()
    }

    fn may_be_unassigned(&self, pair: &Pair, var: Var) -> bool {
        !self.record.is_empty(&self.record.guard(&pair.1, &Atom::Initialized(var, false)))
    }

    /// The numeric state without the variables that are surely unassigned.
    fn visible(&self, pair: &Pair) -> State {
        self.numeric.forget(&pair.0, &|var| self.is_unassigned(pair, var))
    }
}

impl Lattice for Initialized {
    type Element = Pair;

    fn bottom(&self) -> Pair {
        (self.numeric.bottom(), self.record.bottom())
    }

    fn top(&self) -> Pair {
        (self.numeric.top(), self.record.top())
    }

    fn leq(&self, a: &Pair, b: &Pair) -> bool {
        self.record.leq(&a.1, &b.1) && self.numeric.leq(&a.0, &b.0)
    }

    fn join(&self, a: &Pair, b: &Pair) -> Pair {
        self.zip(a, b, &|domain, a, b| domain.join(a, b))
    }

    fn meet(&self, a: &Pair, b: &Pair) -> Pair {
        self.zip(a, b, &|domain, a, b| domain.meet(a, b))
    }

    fn widen(&self, old: &Pair, new: &Pair) -> Pair {
        self.zip(old, new, &|domain, old, new| domain.widen(old, new))
    }

    fn narrow(&self, old: &Pair, new: &Pair) -> Pair {
        self.zip(old, new, &|domain, old, new| domain.narrow(old, new))
    }

    fn is_bottom(&self, a: &Pair) -> bool {
        self.record.is_bottom(&a.1)
    }
}

impl StateDomain for Initialized {
    fn assign(&self, pair: &Pair, var: Var, value: &Expr) -> Pair {
        self.map(pair, &|domain, state| domain.assign(state, var, value))
    }

    fn assign_backward(&self, before: &Pair, var: Var, value: &Expr, after: &Pair) -> Pair {
        self.zip(before, after, &|domain, before, after| domain.assign_backward(before, var, value, after))
    }

    fn guard(&self, pair: &Pair, atom: &Atom) -> Pair {
        self.map(pair, &|domain, state| domain.guard(state, atom))
    }

    fn forget(&self, pair: &Pair, dropped: &dyn Fn(Var) -> bool) -> Pair {
        self.map(pair, &|domain, state| domain.forget(state, dropped))
    }

    fn rename(&self, pair: &Pair, pairs: &[(Var, Var)]) -> Pair {
        self.map(pair, &|domain, state| domain.rename(state, pairs))
    }

    fn declare(&self, pair: &Pair, var: &Declared) -> Pair {
        self.map(pair, &|domain, state| domain.declare(state, var))
    }

    fn tracks_initialization(&self) -> bool {
        true
    }

    fn constraints(&self, pair: &Pair) -> Vec<Constraint> {
        self.numeric.constraints(&self.visible(pair))
    }

    fn constrain(&self, pair: &Pair, constraints: &[Constraint]) -> Pair {
        self.smashed((self.numeric.constrain(&pair.0, constraints), pair.1.clone()))
    }

    fn bounds(&self, pair: &Pair, var: Var) -> Interval {
        self.numeric.bounds(&pair.0, var).intersect(&self.record.bounds(&pair.1, var))
    }

    fn formula(&self, pair: &Pair) -> Formula {
        self.numeric.formula(&self.visible(pair))
    }
}

impl Show for Initialized {
    fn facts(&self, pair: &Pair, scope: &[Var]) -> Vec<Fact> {
        let mut facts = self.numeric.facts(&self.visible(pair), scope);
        for &var in scope.iter().filter(|&&var| self.may_be_unassigned(pair, var)) {
            let text = format!("{} {}", self.setup.name(var), self.record.value(&pair.1, var));
            facts.push(Fact { text, vars: vec![var] });
        }
        Fact::conjunction(facts)
    }

    fn value(&self, pair: &Pair, var: Var) -> String {
        if self.is_unassigned(pair, var) { self.record.value(&pair.1, var) } else { self.numeric.value(&pair.0, var) }
    }

    fn explain(&self, pair: &Pair, operation: Operation<'_, Pair>) -> Option<Tree> {
        self.numeric.explain(&pair.0, operation.map(|after| &after.0))
    }

    fn abstract_values(&self, pair: &Pair, var: Var) -> Vec<AbstractValue> {
        self.numeric.abstract_values(&pair.0, var)
    }
}
