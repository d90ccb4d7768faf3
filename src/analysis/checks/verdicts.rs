//! Judging the checks.
//!
//! Verdicts come from an unrestricted forward pass, or from a finished backward least fixpoint of one check's own
//! failure. No other pass will do: its states leave out runs that cannot reach its goal. What written invariants
//! prove is added to that.

use std::rc::Rc;

use crate::analysis::certificates::{Answer, Breach, Recurrence};
use crate::analysis::code::points_with_checks;
use crate::analysis::numeric::Reach;
use crate::analysis::{Analysis, Goal, Numeric, Program, Status, termination};
use crate::cfg::{CheckId, PointId};
use crate::concrete::{self, Hints};
use crate::domain::State;
use crate::domain::catalog::Group;
use crate::limits;
use crate::math::{Constraint, Rational};
use crate::options::Pass;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Proved,
    Unreachable,
    Possible,
    /// With the inputs of a run that fails.
    Fails(Vec<Rational>),
}

impl Verdict {
    pub fn is_safe(&self) -> bool {
        matches!(self, Verdict::Proved | Verdict::Unreachable)
    }

    pub fn name(&self) -> &'static str {
        match self {
            Verdict::Proved => "proved",
            Verdict::Unreachable => "unreachable",
            Verdict::Possible => "possible",
            Verdict::Fails(_) => "fails",
        }
    }
}

impl From<&Answer> for Verdict {
    fn from(answer: &Answer) -> Verdict {
        match answer {
            Answer::Unreachable => Verdict::Unreachable,
            Answer::Ends(_) | Answer::Falls(_) => Verdict::Proved,
            Answer::Unranked(_) | Answer::Unproved => Verdict::Possible,
            Answer::Endless(Recurrence { run, .. }) | Answer::Broken(Breach { run, .. }) => {
                Verdict::Fails(run.inputs.clone())
            }
        }
    }
}

/// The checks in the program's code that are still `possible`. No domain and no search can settle those of its
/// repetitions.
pub fn alarms(program: &Program, verdicts: &[Verdict]) -> Vec<CheckId> {
    let in_code = verdicts.len().saturating_sub(program.repetitions.len());
    (0..in_code).filter(|&check| verdicts[check] == Verdict::Possible).map(CheckId).collect()
}

impl Numeric {
    /// By check. One that is not `wanted` comes out unreachable.
    fn judge(&self, states: &[State], wanted: &dyn Fn(CheckId) -> bool) -> Vec<Verdict> {
        let mut reach = Reach::new(wanted);
        self.survey(states, &points_with_checks(self.cfg(), wanted), &mut reach);
        let mut verdicts = vec![Verdict::Unreachable; self.cfg().checks.len()];
        for (CheckId(check), reaching, failing) in reach.found {
            if !self.domain.is_empty(&failing) {
                verdicts[check] = Verdict::Possible;
            } else if verdicts[check] == Verdict::Unreachable && !self.domain.is_empty(&reaching) {
                verdicts[check] = Verdict::Proved;
            }
        }
        verdicts
    }
}

impl Analysis {
    /// By check, with a search for a failing run for each alarm. A flow problem judges none.
    pub fn verdicts(&self) -> Vec<Verdict> {
        let mut verdicts = self.abstract_verdicts();
        self.search(&mut verdicts, 1);
        verdicts
    }

    /// As [`Analysis::verdicts`], without the search.
    pub fn abstract_verdicts(&self) -> Vec<Verdict> {
        self.verdicts_within(&|_| true, limits::REFINEMENT_WORK)
    }

    /// Spends at most `work` on backward proofs of the `wanted` alarms.
    pub fn verdicts_within(&self, wanted: &dyn Fn(CheckId) -> bool, work: u64) -> Vec<Verdict> {
        let mut verdicts = self.verdicts_in_code(wanted, work);
        if self.model.numeric().is_some() {
            for (repetition, answer) in self.program().repetitions.iter().zip(termination::answers(self.program())) {
                verdicts[repetition.check.0] = answer.into();
            }
        }
        verdicts
    }

    fn verdicts_in_code(&self, wanted: &dyn Fn(CheckId) -> bool, work: u64) -> Vec<Verdict> {
        let Some(numeric) = self.model.numeric() else { return Vec::new() };
        let meter = &self.model.setup.meter;
        let Some(states) = self.invariants() else { return vec![Verdict::Possible; self.cfg().checks.len()] };
        let mut verdicts = meter.aside(|| numeric.judge(&states, &|_| true));
        for check in alarms(self.program(), &verdicts) {
            if self.program().proved_by_invariants().contains(&check) {
                verdicts[check.0] = Verdict::Proved;
            }
        }
        if let Some(first) = self.directions.iter().position(|&pass| pass == Pass::Backward) {
            meter.aside(|| {
                let limit = self.work() + work;
                for check in alarms(self.program(), &verdicts).into_iter().filter(|&check| wanted(check)) {
                    if self.refutes(check, &self.directions[first..], &states, limit) {
                        verdicts[check.0] = Verdict::Proved;
                    }
                }
            });
        }
        verdicts
    }

    /// By node: states that hold every reachable one. None until the analysis is complete, and in a domain that
    /// breaks a law.
    pub fn invariants(&self) -> Option<Rc<[State]>> {
        self.model.numeric().filter(|_| self.status == Status::Complete && self.model.flaw().is_none())?;
        let find = || match self.passes[0].direction {
            Pass::Forward => Some(self.passes[0].solver.values().into()),
            Pass::Backward => {
                let forward =
                    || self.side_passes(&[Pass::Forward], Goal::AnyFailure, None, self.work() + limits::WORK / 2);
                self.model.setup.meter.aside(forward)?.forward
            }
        };
        self.invariants.get_or_init(find).clone()
    }

    /// Whether these passes, from the failure of one check, show that no run reaches it.
    fn refutes(&self, check: CheckId, directions: &[Pass], invariants: &Rc<[State]>, work: u64) -> bool {
        let Some(other) = self.side_passes(directions, Goal::Failure(vec![check]), Some(invariants.clone()), work)
        else {
            return false;
        };
        other.passes.iter().any(|pass| match (&pass.backward, self.model.numeric()) {
            (Some(backward), _) => backward.rules_out(pass.solver.values()),
            (None, numeric) => numeric
                .is_some_and(|numeric| numeric.judge(pass.solver.values(), &|met| met == check)[check.0].is_safe()),
        })
    }

    /// Turns alarms into failures where a run is found. `effort` is as in [`Hints`].
    pub fn search(&self, verdicts: &mut [Verdict], effort: usize) {
        let targets = alarms(self.program(), verdicts);
        let Some(numeric) = self.model.numeric().filter(|_| !targets.is_empty()) else { return };
        let needed = self.model.setup.meter.aside(|| self.necessary_conditions(numeric, &targets));
        let useful = |point: PointId, values: &[Option<Rational>]| {
            let admits = |constraint: &Constraint| {
                constraint.form.vars().any(|var| values[var.index()].is_none())
                    || constraint.holds(|var| values[var.index()].clone().unwrap_or(Rational::ZERO))
            };
            needed.as_ref().is_none_or(|needed| needed[point].iter().all(admits))
        };
        let hints = Hints { useful: needed.as_ref().map(|_| &useful as _), effort };
        for (CheckId(check), inputs) in concrete::search(self.cfg(), &targets, &hints) {
            verdicts[check] = Verdict::Fails(inputs);
        }
    }

    /// By point: constraints on the states from which one of these checks can fail.
    fn necessary_conditions(&self, numeric: &Numeric, targets: &[CheckId]) -> Option<Vec<Vec<Constraint>>> {
        let invariants = self.invariants().filter(|_| self.model.domains[0].group != Group::Exact)?;
        let work = self.work() + limits::GUIDANCE_WORK;
        let backward = self.side_passes(&[Pass::Backward], Goal::Failure(targets.to_vec()), Some(invariants), work)?;
        let work = self.work() + limits::GUIDANCE_WORK;
        let at = |point| {
            if self.work() >= work {
                return Vec::new();
            }
            numeric.domain.constraints(&numeric.visible(point, &backward.last_pass().state(point, 0)))
        };
        Some((0..self.cfg().points.len()).map(at).collect())
    }
}
