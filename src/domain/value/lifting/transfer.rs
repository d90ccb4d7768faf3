//! Assignments and tests on a lifted domain.

use super::{ACCESS_WORK, Lifted, Values};
use crate::cfg::{Atom, Expr, ExprKind};
use crate::domain::value::AbstractValue;
use crate::domain::value::Value;
use crate::domain::value::evaluation::Evaluation;
use crate::domain::value::numbers;
use crate::domain::{Declared, Fact, Operation, Show, StateDomain, Tree};
use crate::math::{Constraint, Formula, Interval, Type, Var};
use crate::solver::Lattice;

/// An evaluation, with the roots of its trees.
type Evaluated<'a> = (Evaluation<'a>, [usize; 2]);

impl Lifted {
    fn evaluate<'a>(&'a self, state: &Values, expr: &'a Expr) -> (Evaluation<'a>, usize) {
        let mut evaluation = Evaluation::new(&*self.domain, &self.setup);
        let root = evaluation.forward(expr, &|var| self.read(state, var));
        (evaluation, root)
    }

    /// Evaluates forward and backward. None for an atom with no expression.
    fn test<'a>(&'a self, state: &Values, atom: &'a Atom) -> Option<Evaluated<'a>> {
        let (mut evaluation, roots) = match atom {
            Atom::Initialized(..) => return None,
            Atom::Compare(left, comparison, right) => {
                let (mut evaluation, left) = self.evaluate(state, left);
                let right = evaluation.forward(right, &|var| self.read(state, var));
                evaluation.compare(left, *comparison, right);
                (evaluation, [left, right])
            }
            Atom::Integral(expr, is_whole) => {
                let (mut evaluation, root) = self.evaluate(state, expr);
                let value = numbers(&*self.domain, evaluation.operand(root).value);
                let kept = if *is_whole {
                    self.domain.restrict(&value, &Interval::ALL, Type::Int)
                } else if expr.ty() == Type::Int || self.domain.is_whole(&value) {
                    self.domain.bottom()
                } else {
                    value
                };
                evaluation.refine(root, &kept);
                (evaluation, [root, root])
            }
        };
        evaluation.backward();
        Some((evaluation, roots))
    }

    /// Evaluates `value` where the other variables are as they are afterwards, then back from the value of `var`.
    fn evaluate_backward<'a>(
        &'a self,
        before: &Values,
        var: Var,
        value: &'a Expr,
        after: &Values,
    ) -> (Values, Evaluation<'a>, usize) {
        let start = self.meet(before, &self.write(after.clone(), var, self.top.clone()));
        let (mut evaluation, root) = self.evaluate(&start, value);
        evaluation.refine_as(root, &self.read(after, var), self.setup.ty(var));
        evaluation.backward();
        (start, evaluation, root)
    }

    /// Stores what an evaluation has learnt at its leaves.
    fn learn(&self, state: Values, evaluation: &Evaluation) -> Values {
        evaluation.leaves().fold(state, |state, (var, value)| match var {
            Some(var) => self.refine(state, var, value),
            None => state.filter(|_| !self.is_void(value)),
        })
    }

    fn refine(&self, state: Values, var: Var, value: &Value) -> Values {
        let value = self.domain.meet(&self.read(&state, var), value);
        self.write(state, var, value)
    }

    /// The state as a store. Where ⊥ is not empty, it is the store with every variable at ⊥.
    fn expanded(&self, state: &Values) -> Values {
        if state.is_some() || self.domain.is_strict() {
            return state.clone();
        }
        let mut store = self.top()?;
        self.setup.meter.charge(ACCESS_WORK * self.setup.variables.len());
        for var in self.variables() {
            store.set(var, Some(self.domain.bottom()));
        }
        Some(store)
    }
}

impl StateDomain for Lifted {
    fn is_empty(&self, state: &Values) -> bool {
        let Some(store) = state else { return true };
        if self.domain.is_strict() {
            return false;
        }
        store.entries().iter().any(|(_, value)| self.is_void(value))
    }

    fn assign(&self, state: &Values, var: Var, value: &Expr) -> Values {
        let state = Some(self.expanded(state)?);
        let (evaluation, root) = self.evaluate(&state, value);
        let result = evaluation.operand(root).value;
        // An error stops the run, but a variable copied with no check may be unassigned.
        let is_copy = matches!(value.kind(), ExprKind::Var(_));
        let result = if is_copy { result.clone() } else { numbers(&*self.domain, result) };
        if self.is_void(&result) { None } else { self.write(state, var, result) }
    }

    fn assign_backward(&self, before: &Values, var: Var, value: &Expr, after: &Values) -> Values {
        if before.is_none() || after.is_none() {
            return None;
        }
        let (start, evaluation, _) = self.evaluate_backward(before, var, value, after);
        self.learn(start, &evaluation)
    }

    fn guard(&self, state: &Values, atom: &Atom) -> Values {
        state.as_ref()?;
        match (atom, self.domain.unassigned()) {
            (Atom::Initialized(var, true), Some(_)) => {
                self.refine(state.clone(), *var, &numbers(&*self.domain, &self.top))
            }
            (Atom::Initialized(var, false), Some(unassigned)) => self.refine(state.clone(), *var, &unassigned),
            _ => match self.test(state, atom) {
                Some((evaluation, _)) => self.learn(state.clone(), &evaluation),
                None => state.clone(),
            },
        }
    }

    fn forget(&self, state: &Values, dropped: &dyn Fn(Var) -> bool) -> Values {
        let store = state.as_ref()?;
        Some(store.filter(|var| {
            self.setup.meter.charge(1);
            !dropped(var)
        }))
    }

    fn rename(&self, state: &Values, pairs: &[(Var, Var)]) -> Values {
        let store = state.as_ref()?;
        self.setup.meter.charge(4 * ACCESS_WORK * pairs.len());
        let mut renamed = store.clone();
        for (from, _) in pairs.iter() {
            renamed.set(*from, None);
        }
        for (from, to) in pairs.iter() {
            renamed.set(*to, store.get(*from).cloned());
        }
        Some(renamed)
    }

    fn declare(&self, state: &Values, declared: &Declared) -> Values {
        state.as_ref()?;
        match self.domain.unassigned() {
            Some(unassigned) if !declared.readable => self.write(state.clone(), declared.var, unassigned),
            _ => self.assign(state, declared.var, &declared.any_value),
        }
    }

    fn tracks_initialization(&self) -> bool {
        self.domain.unassigned().is_some()
    }

    fn constraints(&self, state: &Values) -> Vec<Constraint> {
        let Some(store) = state.as_ref().filter(|_| !self.is_empty(state)) else {
            return vec![Constraint::contradiction()];
        };
        let assigned = store.entries().into_iter().filter(|(_, value)| !self.may_be_unassigned(value));
        assigned.flat_map(|(var, value)| self.domain.constraints(value, var, self.setup.ty(var))).collect()
    }

    fn constrain(&self, state: &Values, constraints: &[Constraint]) -> Values {
        constraints.iter().fold(state.clone(), |state, constraint| self.impose(state, constraint))
    }

    fn bounds(&self, state: &Values, var: Var) -> Interval {
        self.domain.bounds(&self.read(state, var), self.setup.ty(var))
    }

    fn formula(&self, state: &Values) -> Formula {
        let Some(store) = state.as_ref().filter(|_| !self.is_empty(state)) else {
            return Formula::conjunction([Constraint::contradiction()]);
        };
        let numeric = store.entries().into_iter().filter(|(_, value)| !self.is_void(&numbers(&*self.domain, value)));
        Formula::All(
            numeric.flat_map(|(var, value)| self.domain.formula(value, var, self.setup.ty(var)).conjuncts()).collect(),
        )
    }
}

impl Show for Lifted {
    fn facts(&self, state: &Values, scope: &[Var]) -> Vec<Fact> {
        let Some(store) = state else { return vec![Fact::bottom()] };
        let text = |var: Var| Some(self.domain.fact(self.setup.name(var), store.get(var)?));
        scope.iter().filter_map(|&var| Some(Fact { text: text(var)?, vars: vec![var] })).collect()
    }

    fn value(&self, state: &Values, var: Var) -> String {
        self.domain.show(&self.read(state, var))
    }

    fn explain(&self, state: &Values, operation: Operation<'_, Values>) -> Option<Tree> {
        match operation {
            Operation::Assign(_, value) => {
                let (evaluation, root) = self.evaluate(&Some(self.expanded(state)?), value);
                Some(evaluation.tree(root))
            }
            Operation::AssignBackward(var, value, after) => {
                if state.is_none() || after.is_none() {
                    return None;
                }
                let (_, evaluation, root) = self.evaluate_backward(state, var, value, after);
                Some(evaluation.tree(root))
            }
            Operation::Guard(atom) => {
                state.as_ref()?;
                let (evaluation, roots) = self.test(state, atom)?;
                let Atom::Compare(_, comparison, _) = atom else { return Some(evaluation.tree(roots[0])) };
                let children = roots.map(|root| evaluation.tree(root)).into();
                Some(Tree { label: comparison.symbol().to_owned(), up: String::new(), down: None, children })
            }
        }
    }

    fn read(&self, var: Var, text: &str) -> Option<Values> {
        self.domain.read(text).map(|value| self.write(self.top(), var, value))
    }

    fn abstract_values(&self, state: &Values, var: Var) -> Vec<AbstractValue> {
        vec![AbstractValue { domain: self.domain.clone(), value: self.read(state, var) }]
    }
}
