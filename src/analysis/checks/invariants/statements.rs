//! What actions and conditions do to paths.

use super::executor::Executor;
use super::path::Path;
use crate::analysis::code::checks_in;
use crate::cfg::{Action, Call, Cond, Next};
use crate::logic::{Undecided, compare};

/// Calls are followed into their procedures to this depth.
const DEEPEST_CALL: usize = 4;

/// The paths after a condition.
#[derive(Default)]
struct Branches {
    when_true: Vec<Path>,
    when_false: Vec<Path>,
}

impl Branches {
    fn swapped(self) -> Branches {
        Branches { when_true: self.when_false, when_false: self.when_true }
    }
}

impl Executor<'_> {
    /// The paths over each edge that leaves a point.
    pub fn leave(&mut self, next: &Next, paths: Vec<Path>) -> Result<Vec<Vec<Path>>, Undecided> {
        Ok(match next {
            Next::Return | Next::Stop => Vec::new(),
            Next::Run(actions, _) => vec![self.perform(actions, paths)?],
            Next::Branch(condition, _) => {
                let Branches { when_true, when_false } = self.test(condition, paths)?;
                vec![when_true, when_false]
            }
        })
    }

    pub fn perform(&mut self, actions: &[Action], mut paths: Vec<Path>) -> Result<Vec<Path>, Undecided> {
        for action in actions {
            let after = self.perform_one(action, paths)?;
            paths = self.few(after)?;
        }
        Ok(paths)
    }

    fn perform_one(&mut self, action: &Action, mut paths: Vec<Path>) -> Result<Vec<Path>, Undecided> {
        match action {
            Action::Skip => {}
            Action::Assign(_, value) | Action::Evaluate(value) => {
                for path in std::mem::take(&mut paths) {
                    let Some((mut path, value)) = self.evaluate(value, path)? else { continue };
                    if let Action::Assign(var, _) = action {
                        path.store.set(*var, value);
                    }
                    paths.push(path);
                }
            }
            Action::Declare { var, readable } => {
                for path in &mut paths {
                    self.havoc(path, *var);
                    if !readable {
                        path.unassigned.insert(path.store.get(*var));
                    }
                }
            }
            Action::Freeze { copy, of } => {
                for path in &mut paths {
                    path.store.set(*copy, path.store.get(*of));
                }
            }
            Action::Assume(condition) => paths = self.test(condition, paths)?.when_true,
            Action::Assert(check, condition) => {
                let Branches { when_true, when_false } = self.test(condition, paths)?;
                self.fail(*check, when_false);
                paths = when_true;
            }
            Action::If(condition, yes, no) => {
                let Branches { when_true, when_false } = self.test(condition, paths)?;
                paths = self.perform(yes, when_true)?;
                paths.extend(self.perform(no, when_false)?);
            }
            Action::Call(call) if self.calls.len() < DEEPEST_CALL && !self.calls.contains(&call.procedure) => {
                paths = self.follow(call, paths)?;
            }
            Action::Call(_) | Action::Array(_) => paths = self.skip_over(action, paths),
        }
        Ok(paths)
    }

    /// Each procedure has variables of its own, so without recursion a call needs no frame.
    fn follow(&mut self, call: &Call, mut paths: Vec<Path>) -> Result<Vec<Path>, Undecided> {
        let callee = &self.cfg.procedures[call.procedure];
        for path in &mut paths {
            for (&parameter, &argument) in callee.parameters.iter().zip(&call.arguments) {
                path.store.set(parameter, path.store.get(argument));
            }
        }
        let entering = self.perform(&callee.prologue, paths)?;
        let mut returned = self.walk(call.procedure, entering)?;
        for path in &mut returned {
            for (&target, &result) in call.results.iter().zip(&callee.results) {
                path.store.set(target, path.store.get(result));
            }
        }
        Ok(returned)
    }

    /// For an action that paths cannot follow: its checks may fail, and what it changes may be anything.
    fn skip_over(&mut self, action: &Action, mut paths: Vec<Path>) -> Vec<Path> {
        action.walk(&mut |piece| checks_in(piece, &mut |check| self.fail(check, [Path::default()])));
        let mut changed = action.targets().to_vec();
        if let Action::Call(call) = action {
            changed.extend(self.cfg.procedures[call.procedure].changes.iter().map(|change| change.global));
        }
        for path in &mut paths {
            for &var in &changed {
                self.havoc(path, var);
            }
        }
        paths.into_iter().filter_map(|path| self.approximated(path)).collect()
    }

    fn test(&mut self, condition: &Cond, paths: Vec<Path>) -> Result<Branches, Undecided> {
        let branches = match condition {
            Cond::Bool(true) => Branches { when_true: paths, when_false: Vec::new() },
            Cond::Bool(false) => Branches { when_true: Vec::new(), when_false: paths },
            Cond::Random => Branches { when_true: paths.clone(), when_false: paths },
            Cond::Compare(left, comparison, right) => {
                let mut branches = Branches::default();
                for path in paths {
                    let Some((path, a)) = self.evaluate(left, path)? else { continue };
                    let Some((path, b)) = self.evaluate(right, path)? else { continue };
                    branches.when_false.extend(self.fork(&path)?.assuming(compare(&a, comparison.negated(), &b)));
                    branches.when_true.extend(path.assuming(compare(&a, *comparison, &b)));
                }
                branches
            }
            Cond::Not(inner) => self.test(inner, paths)?.swapped(),
            Cond::And { operands, strict } => self.test_all(operands, *strict, paths, |branches| branches)?,
            // a ∨ b is ¬(¬a ∧ ¬b).
            Cond::Or { operands, strict } => self.test_all(operands, *strict, paths, Branches::swapped)?.swapped(),
            Cond::After(actions, inner) => {
                let paths = self.perform(actions, paths)?;
                self.test(inner, paths)?
            }
        };
        Ok(Branches { when_true: self.few(branches.when_true)?, when_false: self.few(branches.when_false)? })
    }

    /// The conjunction of the operands, each seen through `view`.
    fn test_all(
        &mut self,
        operands: &[Cond],
        is_strict: bool,
        paths: Vec<Path>,
        view: fn(Branches) -> Branches,
    ) -> Result<Branches, Undecided> {
        let mut all = Branches { when_true: paths, when_false: Vec::new() };
        for operand in operands {
            if is_strict {
                // The outcome is known, but the operand's checks are still met.
                let Branches { when_true, when_false } = self.test(operand, all.when_false)?;
                all.when_false = [when_true, when_false].concat();
            }
            let next = view(self.test(operand, all.when_true)?);
            all.when_true = next.when_true;
            all.when_false.extend(next.when_false);
        }
        Ok(all)
    }
}
