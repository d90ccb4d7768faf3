//! Calls on a path.

use super::path::{Decided, Path, Store};
use super::walker::Walker;
use crate::cfg::Call;
use crate::graph::Digraph;
use crate::logic::Undecided;

/// How deep calls are followed.
const DEEPEST_CALL: usize = 24;

/// By procedure: whether one or more calls lead to it from `from`, without going through `avoided`.
pub fn reached(calls: &Digraph, from: usize, avoided: Option<usize>) -> Vec<bool> {
    let mut reached = vec![false; calls.size()];
    let mut to_visit = vec![from];
    while let Some(caller) = to_visit.pop() {
        for &callee in calls.successors(caller) {
            if !reached[callee] && Some(callee) != avoided {
                reached[callee] = true;
                to_visit.push(callee);
            }
        }
    }
    reached
}

impl Walker<'_> {
    /// The paths on which the call returns.
    pub fn call(&mut self, path: Path, call: &Call) -> Decided<Vec<Path>> {
        let (map, cfg) = (self.map, self.map.cfg);
        if !map.is_recursive[call.procedure] {
            let entered = self.enter(path, call)?;
            let mut returned = self.follow_callee(entered, call.procedure)?;
            for path in &mut returned {
                let results = cfg.procedures[call.procedure].results.iter().map(|&var| path.store.read(var));
                for (&var, value) in call.results.iter().zip(results.collect::<Vec<_>>()) {
                    path.store.write(var, value);
                }
            }
            return Ok(returned);
        }
        self.work.spend(map.calls.size())?;
        let subject = cfg.points[self.start].procedure;
        if cfg.is_entry(self.start) && reached(&map.calls, call.procedure, None)[subject] {
            self.descend(path.fork(self.work)?, call, subject)?;
            // A recurrent set claims that this call never returns.
            if self.strategy.is_some() {
                return Ok(Vec::new());
            }
        }
        Ok(self.after_summary(path, call)?.into_iter().collect())
    }

    /// The paths at the callee's entry.
    fn enter(&mut self, mut path: Path, call: &Call) -> Decided<Vec<Path>> {
        let callee = &self.map.cfg.procedures[call.procedure];
        let arguments: Vec<_> = call.arguments.iter().map(|&var| path.store.read(var)).collect();
        for (&parameter, value) in callee.parameters.iter().zip(arguments) {
            path.store.write(parameter, value);
        }
        self.actions(path, &callee.prologue)
    }

    fn follow_callee(&mut self, paths: Vec<Path>, procedure: usize) -> Decided<Vec<Path>> {
        if self.stack.len() == DEEPEST_CALL {
            return Err(Undecided);
        }
        let caller = self.point;
        self.stack.push(procedure);
        let returned = self.follow(paths, self.map.cfg.procedures[procedure].entry)?;
        self.stack.pop();
        self.point = caller;
        Ok(returned)
    }

    /// Follows a call that is still under way when the `subject` procedure is next entered.
    fn descend(&mut self, mut path: Path, call: &Call, subject: usize) -> Decided<()> {
        let (map, callee) = (self.map, &self.map.cfg.procedures[call.procedure]);
        if call.procedure == subject {
            return self.enter(path, call)?.into_iter().try_for_each(|path| self.end_turn(path));
        }
        if self.stack.contains(&call.procedure) {
            return Ok(());
        }
        let entered = if reached(&map.calls, call.procedure, Some(subject))[call.procedure] {
            // It may call itself any number of times first. This stands for the last of those entries.
            for &var in callee.parameters.iter().chain(&map.cfg.globals) {
                self.make_unknown(&mut path, var);
            }
            for fact in map.invariants.hull(callee.entry) {
                path.add(path.store.constraint(&fact));
            }
            path.is_doubtful = true;
            self.actions(path, &callee.prologue)?
        } else {
            self.enter(path, call)?
        };
        let returned = self.follow_callee(entered, call.procedure)?;
        self.walk.escapes.extend(returned);
        Ok(())
    }

    /// The path after a recursive call, of which only the invariant at the callee's end is known.
    fn after_summary(&mut self, mut path: Path, call: &Call) -> Decided<Option<Path>> {
        let callee = &self.map.cfg.procedures[call.procedure];
        let mut at_exit = Store::default();
        for (&input, &argument) in callee.inputs.iter().zip(&call.arguments) {
            at_exit.write(input, path.store.read(argument));
        }
        for change in &callee.changes {
            at_exit.write(change.frozen, path.store.read(change.global));
            self.make_unknown(&mut path, change.global);
            at_exit.write(change.global, path.store.read(change.global));
        }
        for (&result, &receiver) in callee.results.iter().zip(&call.results) {
            self.make_unknown(&mut path, receiver);
            at_exit.write(result, path.store.read(receiver));
        }
        for fact in self.map.invariants.hull(callee.exit) {
            if fact.form.vars().all(|var| at_exit.0.contains_key(&var)) {
                path.add(at_exit.constraint(&fact));
            }
        }
        path.is_doubtful = true;
        self.if_feasible(path)
    }
}
