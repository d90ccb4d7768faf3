//! Moving states across a call.
//!
//! A procedure's summary is its exit state on its inputs, its results, the globals and their values at entry. It
//! describes only the runs that return. Caller and callee may be one procedure, so whatever crosses is first
//! stripped of all other variables, then renamed.

use super::{Numeric, Transfer};
use crate::cfg::{Call, Procedure};
use crate::domain::State;
use crate::math::Var;

type Renaming = Vec<(Var, Var)>;

fn pairs(from: &[Var], to: &[Var]) -> Renaming {
    from.iter().copied().zip(to.iter().copied()).collect()
}

impl Numeric {
    fn callee(&self, call: &Call) -> &Procedure {
        &self.cfg().procedures[call.procedure]
    }

    /// Keeps the globals, the arrays that the callee shares, and the renamed variables.
    fn cross(&self, call: &Call, state: &State, renaming: &Renaming) -> State {
        let shared = self.cfg().arrays.shared_by(call.procedure);
        let variables = &self.cfg().variables;
        let is_kept = |var: Var| {
            let is_global = variables[var.index()].procedure.is_none() && self.cfg().globals.contains(&var);
            is_global || shared.contains(&var) || renaming.iter().any(|&(from, _)| from == var)
        };
        self.rename(&self.domain.forget(state, &|var| !is_kept(var)), renaming)
    }

    fn rename(&self, state: &State, renaming: &Renaming) -> State {
        if renaming.iter().all(|(from, to)| from == to) { state.clone() } else { self.domain.rename(state, renaming) }
    }

    /// The callee's entry, from the caller's state.
    pub fn enter(&self, call: &Call, state: &State) -> State {
        let callee = self.callee(call);
        let passed = self.cross(call, state, &pairs(&call.arguments, &callee.parameters));
        Transfer::alone(self).actions(&callee.prologue, &passed)
    }

    /// The caller's states before and after the call together: a global's old value is in its `before_call`.
    fn around_call(&self, call: &Call, before: &State, summary: &State) -> State {
        let callee = self.callee(call);
        let mut outward = [pairs(&callee.inputs, &call.arguments), pairs(&callee.results, &call.results)].concat();
        outward.extend(callee.changes.iter().map(|change| (change.frozen, change.before_call)));
        let set_aside = callee.changes.iter().map(|change| (change.global, change.before_call)).collect();
        let overwritten = [&call.results, self.cfg().arrays.changed_by(call.procedure)].concat();
        let caller = self.rename(&self.forget(before, &overwritten), &set_aside);
        self.domain.meet(&caller, &self.cross(call, summary, &outward))
    }

    pub fn after_call(&self, call: &Call, before: &State, summary: &State) -> State {
        let old_values: Vec<_> = self.callee(call).changes.iter().map(|change| change.before_call).collect();
        self.forget(&self.around_call(call, before, summary), &old_values)
    }

    /// The states of `before` from which the call can return into `after`.
    pub fn before_call(&self, call: &Call, before: &State, summary: &State, after: &State) -> State {
        let changes = &self.callee(call).changes;
        let mut new_values: Vec<_> =
            call.results.iter().copied().chain(changes.iter().map(|change| change.global)).collect();
        new_values.extend(self.cfg().arrays.changed_by(call.procedure));
        let returning = self.nonempty(self.domain.meet(&self.around_call(call, before, summary), after));
        let restored = changes.iter().map(|change| (change.before_call, change.global)).collect();
        self.domain.meet(before, &self.rename(&self.forget(&returning, &new_values), &restored))
    }

    /// What the caller's state after the call says of the callee's exit.
    pub fn wanted_at_exit(&self, call: &Call, after: &State) -> State {
        let callee = self.callee(call);
        self.cross(
            call,
            after,
            &[pairs(&call.arguments, &callee.inputs), pairs(&call.results, &callee.results)].concat(),
        )
    }

    /// What the callee's state ahead of its prologue says of the caller's before the call.
    pub fn out_of_entry(&self, call: &Call, entry: &State) -> State {
        self.cross(call, entry, &pairs(&self.callee(call).parameters, &call.arguments))
    }

    /// ⊥ for any state that holds no run, so that forgetting a variable cannot revive it.
    pub fn nonempty(&self, state: State) -> State {
        if self.domain.is_empty(&state) { self.bottom.clone() } else { state }
    }

    /// The variables that a procedure's summary speaks of, sorted.
    pub fn summary_scope(&self, procedure: usize) -> Vec<Var> {
        let Procedure { inputs, results, changes, .. } = &self.cfg().procedures[procedure];
        let mut scope = [inputs.clone(), results.clone()].concat();
        scope.extend(changes.iter().flat_map(|change| [change.global, change.frozen]));
        scope.extend(self.cfg().arrays.changed_by(procedure));
        scope.sort();
        scope.dedup();
        scope
    }
}
