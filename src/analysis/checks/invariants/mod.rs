//! Judges a loop invariant in Floyd's way (1967): it must hold on entry, the body must keep it, and it should be
//! enough to prove the assertions in and after the loop.
//!
//! The loop is cut at its head, where only the invariant is known, with whatever holds of the variables that the loop
//! leaves alone. Symbolic execution gives the paths on which each condition would fail, and `logic` looks for a
//! solution of each. It is run twice: once to prove, and for what is left, once to refute.

mod executor;
mod expressions;
mod facts;
mod path;
mod statements;
#[cfg(test)]
mod tests;
mod walk;

use std::collections::BTreeSet;
use std::rc::Rc;

pub use executor::Candidate;
use itertools::Itertools;

use crate::analysis::Program;
use crate::analysis::code::checks_in;
use crate::cfg::{Cfg, CheckId, CheckKind, PointId};
use crate::limits;
use crate::logic::{Undecided, Valuation, Work, compare};
use crate::math::{Comparison, Formula, Linear, Rational, Var};
use executor::{Aim, Executor, Loop, Obligation};
use path::{Path, Store};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    Proved,
    Refuted(Counterexample),
    Undecided,
}

impl Finding {
    /// Whether the condition holds, if that is known.
    pub fn decided(&self) -> Option<bool> {
        match self {
            Finding::Proved => Some(true),
            Finding::Refuted(_) => Some(false),
            Finding::Undecided => None,
        }
    }
}

/// Values of the variables in scope at the loop's head.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    /// A state at the head that the invariant allows. None if the failure does not start there.
    pub before: Option<Vec<(Var, Rational)>>,
    /// The state that comes to the head and breaks the invariant. Empty if it is an assertion that fails.
    pub after: Vec<(Var, Rational)>,
    pub assertion: Option<CheckId>,
    /// On the way, another loop was taken to do anything that its own invariant allows.
    pub crosses_a_loop: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvariantStatus {
    /// None for a candidate.
    pub check: Option<CheckId>,
    pub on_entry: Finding,
    pub kept: Finding,
    /// It is about all the loop's invariants together.
    pub sufficient: Finding,
    /// Whether there is any assertion in or after the loop.
    pub has_goal: bool,
    /// The loop has other invariants, which a turn and the assertions may assume too.
    pub has_others: bool,
    /// No run gets to the loop, so any invariant meets the conditions.
    pub is_vacuous: bool,
}

impl InvariantStatus {
    pub fn is_inductive(&self) -> bool {
        self.on_entry == Finding::Proved && self.kept == Finding::Proved
    }
}

/// Those of its procedure, in the loop or after it.
fn checks_from(judged: &Loop) -> BTreeSet<CheckId> {
    let (cfg, order) = (&judged.program.cfg, &judged.order);
    let mut found = BTreeSet::new();
    let mut seen = BTreeSet::from([judged.head]);
    let mut pending = vec![judged.head];
    while let Some(point) = pending.pop() {
        let next = &cfg.points[point].next;
        next.walk(&mut |piece| checks_in(piece, &mut |check| found.extend([check])));
        let onward = next.edges().iter().filter(|edge| order.place(edge.to) > order.place(point));
        pending.extend(onward.map(|edge| edge.to).filter(|&to| seen.insert(to)));
    }
    found.retain(|check| cfg.checks[check.0].invariant_of.is_none());
    found
}

fn invariants_at(cfg: &Cfg, head: PointId) -> impl Iterator<Item = CheckId> {
    (0..cfg.checks.len()).filter(move |&check| cfg.checks[check].invariant_of == Some(head)).map(CheckId)
}

/// Runs the executor. None if that takes too much work.
fn execute<'a>(judged: &'a Loop<'a>, aim: Aim, work: &'a Work) -> Option<Executor<'a>> {
    work.spend(40 * judged.program.cfg.points.len()).ok()?;
    let mut executor = Executor::new(judged, aim, work);
    executor.run().ok()?;
    Some(executor)
}

impl Executor<'_> {
    /// One hard question may take only a share of the work.
    fn solve(&mut self, formula: &Formula) -> Result<Option<Valuation>, Undecided> {
        self.work.spend(1)?;
        let share = Work::up_to(limits::OBLIGATION_WORK);
        let answer = self.terms.satisfy(formula, &share);
        self.work.spend(share.done() as usize)?;
        answer
    }

    fn proves(&mut self, obligation: Obligation) -> bool {
        let paths = self.failures.get(&obligation).cloned().unwrap_or_default();
        paths.iter().all(|path| self.solve(&path.condition()) == Ok(None))
    }

    fn counterexample(&mut self, obligation: Obligation) -> Option<Counterexample> {
        let paths = self.failures.remove(&obligation)?;
        paths.iter().find_map(|path| self.counterexample_on(path, obligation))
    }

    fn counterexample_on(&mut self, path: &Path, obligation: Obligation) -> Option<Counterexample> {
        let mut facts = vec![path.condition()];
        // Each value to be shown gets a name, so that the solution has it.
        let mut names_for = |store: &Store| {
            let name = |&var: &Var| {
                let name = self.terms.fresh(self.cfg.variables[var.index()].ty);
                facts.push(compare(&Linear::var(name), Comparison::Eq, &store.get(var)));
                (var, name)
            };
            self.cfg.points[self.judged.head].scope.iter().map(name).collect_vec()
        };
        let before = path.from_head.as_deref().map(&mut names_for);
        let (after, assertion) = match obligation {
            Obligation::Passes(check) => (Vec::new(), Some(check)),
            _ => (names_for(&path.store), None),
        };
        let solution = self.solve(&Formula::All(facts)).ok()??;
        let values = |names: Vec<(Var, Var)>| {
            names.into_iter().map(|(var, name)| (var, solution.get(&name).cloned().unwrap_or(Rational::ZERO))).collect()
        };
        Some(Counterexample {
            before: before.map(values),
            after: values(after),
            assertion,
            crosses_a_loop: path.has_jumped,
        })
    }
}

/// A status for each of these invariants of one loop.
fn judge(judged: &Loop, invariants: Vec<Option<CheckId>>, work: &Work) -> Vec<InvariantStatus> {
    let checks = &judged.program.cfg.checks;
    let goals = checks_from(judged).into_iter().filter(|check| checks[check.0].kind == CheckKind::Assertion);
    let goals = goals.map(Obligation::Passes).collect_vec();
    let mut prover = execute(judged, Aim::Proof, work);
    let mut refuter = None;
    let mut find = |obligations: &[Obligation]| {
        let mut finding = Finding::Proved;
        for &obligation in obligations {
            if prover.as_mut().is_some_and(|prover| prover.proves(obligation)) {
                continue;
            }
            let refuter = refuter.get_or_insert_with(|| execute(judged, Aim::Counterexample, work));
            match refuter.as_mut().and_then(|refuter| refuter.counterexample(obligation)) {
                Some(counterexample) => return Finding::Refuted(counterexample),
                None => finding = Finding::Undecided,
            }
        }
        finding
    };
    let induction = |check| (check, find(&[Obligation::OnEntry(check)]), find(&[Obligation::AfterTurn(check)]));
    let inductions = invariants.into_iter().map(induction).collect_vec();
    let sufficient = find(&goals);
    let has_others = inductions.len() > 1;
    let is_vacuous = inductions.iter().all(|(_, on_entry, _)| *on_entry == Finding::Proved)
        && judged.facts_at(judged.head, work) == Ok(Formula::FALSE);
    let status = |(check, on_entry, kept)| InvariantStatus {
        check,
        on_entry,
        kept,
        sufficient: sufficient.clone(),
        has_goal: !goals.is_empty(),
        has_others,
        is_vacuous,
    };
    inductions.into_iter().map(status).collect()
}

impl Program {
    fn heads_with_invariants(&self) -> BTreeSet<PointId> {
        self.cfg.checks.iter().filter_map(|check| check.invariant_of).collect()
    }

    pub fn written_invariants(self: &Rc<Self>) -> Vec<InvariantStatus> {
        let work = Work::up_to(limits::FLOYD_WORK);
        let of_loop =
            |head| judge(&Loop::new(self, head, None), invariants_at(&self.cfg, head).map(Some).collect(), &work);
        self.heads_with_invariants().into_iter().flat_map(of_loop).collect()
    }

    /// Judges an invariant for the loop with this head, as if it were written there.
    pub fn judge_invariant(self: &Rc<Self>, head: PointId, candidate: &Candidate) -> InvariantStatus {
        judge(&Loop::new(self, head, Some(candidate)), vec![None], &Work::up_to(limits::FLOYD_WORK)).remove(0)
    }

    /// The inductive invariants, and the checks that follow from them.
    pub fn proved_by_invariants(self: &Rc<Self>) -> &[CheckId] {
        self.proved_by_invariants.get_or_init(|| {
            let work = Work::up_to(limits::FLOYD_WORK);
            self.heads_with_invariants().into_iter().flat_map(|head| self.proved_from(head, &work)).collect()
        })
    }

    fn proved_from(self: &Rc<Self>, head: PointId, work: &Work) -> Vec<CheckId> {
        if work.spend(1).is_err() {
            return Vec::new();
        }
        let judged = Loop::new(self, head, None);
        let Some(mut prover) = execute(&judged, Aim::Proof, work) else { return Vec::new() };
        let is_inductive = |&check: &CheckId| {
            prover.proves(Obligation::OnEntry(Some(check))) && prover.proves(Obligation::AfterTurn(Some(check)))
        };
        let mut proved = invariants_at(&self.cfg, head).filter(is_inductive).collect_vec();
        if proved.len() == invariants_at(&self.cfg, head).count() {
            proved.extend(checks_from(&judged).into_iter().filter(|&check| prover.proves(Obligation::Passes(check))));
        }
        proved
    }
}
