//! Symbolic execution: what it is for, and what it gathers.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::facts::{Facts, changed_by};
use super::path::Path;
use crate::analysis::{Program, loops};
use crate::cfg::{Cfg, CheckId, PointId};
use crate::graph::Wto;
use crate::limits;
use crate::logic::{Terms, Undecided, Work};
use crate::math::{Constraint, Formula, Linear, Var};

/// More paths than this at one place are merged for a proof, and the rest are dropped in a search for a counterexample.
const MOST_PATHS: usize = 24;

/// An invariant that is not in the program's text.
pub struct Candidate {
    pub terms: Terms,
    pub formula: Formula,
}

/// The loop whose invariant is judged.
pub struct Loop<'a> {
    pub program: &'a Rc<Program>,
    pub head: PointId,
    pub candidate: Option<&'a Candidate>,
    pub order: Wto,
    facts: OnceCell<Option<Facts>>,
}

impl<'a> Loop<'a> {
    pub fn new(program: &'a Rc<Program>, head: PointId, candidate: Option<&'a Candidate>) -> Loop<'a> {
        Loop { program, head, candidate, order: loops(&program.cfg), facts: OnceCell::new() }
    }

    /// What is known at a point, given the invariant. The analysis runs at the first need.
    pub fn facts_at(&self, point: PointId, work: &Work) -> Result<Formula, Undecided> {
        let is_first = self.facts.get().is_none();
        let facts = self.facts.get_or_init(|| {
            let changed = changed_by(&self.program.cfg, self.order.members(self.head));
            let assumed = self.candidate.map_or(Formula::TRUE, |it| it.terms.linear_part(&it.formula));
            Facts::find(self.program, self.head, changed, assumed)
        });
        if is_first {
            work.spend(facts.as_ref().map_or(limits::INVARIANT_WORK, Facts::work) as usize)?;
        }
        Ok(facts.as_ref().and_then(|facts| facts.at(point)).unwrap_or(Formula::TRUE))
    }
}

/// Where the terms cannot say just what the code does, the paths must err on one side.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// The paths cover every run, and perhaps more.
    Proof,
    /// Every solution of a path is a run, or a turn from a state that the invariants allow. Some runs are left out.
    Counterexample,
}

/// Something that Floyd's method must show. An invariant is None if it is the candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obligation {
    OnEntry(Option<CheckId>),
    AfterTurn(Option<CheckId>),
    Passes(CheckId),
}

/// Why the code at the judged head is being run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visit {
    Entering,
    AfterTurn,
    /// Any other code, and the head's when a turn sets out.
    Ordinary,
}

pub struct Executor<'a> {
    pub judged: &'a Loop<'a>,
    pub cfg: &'a Cfg,
    pub aim: Aim,
    pub work: &'a Work,
    pub terms: Terms,
    pub visit: Visit,
    /// The procedures that are running, the outermost first.
    pub calls: Vec<usize>,
    /// The paths on which each obligation is broken. It is met if none of them has a solution.
    pub failures: BTreeMap<Obligation, Vec<Path>>,
}

impl<'a> Executor<'a> {
    pub fn new(judged: &'a Loop<'a>, aim: Aim, work: &'a Work) -> Executor<'a> {
        let cfg = &judged.program.cfg;
        let terms = Terms::new(cfg.variables.iter().map(|variable| variable.ty));
        Executor { judged, cfg, aim, work, terms, visit: Visit::Ordinary, calls: Vec::new(), failures: BTreeMap::new() }
    }

    pub fn fail(&mut self, check: CheckId, paths: impl IntoIterator<Item = Path>) {
        let is_judged_invariant = self.cfg.checks[check.0].invariant_of == Some(self.judged.head);
        let obligation = match self.visit {
            Visit::Entering if is_judged_invariant => Obligation::OnEntry(Some(check)),
            Visit::AfterTurn if is_judged_invariant => Obligation::AfterTurn(Some(check)),
            Visit::Ordinary if !is_judged_invariant => Obligation::Passes(check),
            _ => return,
        };
        self.failures.entry(obligation).or_default().extend(paths);
    }

    pub fn fork(&self, path: &Path) -> Result<Path, Undecided> {
        self.work.spend(20 + 4 * path.size())?;
        Ok(path.clone())
    }

    /// Gives a variable any value of its range.
    pub fn havoc(&mut self, path: &mut Path, var: Var) {
        let variable = &self.cfg.variables[var.index()];
        let value = Linear::var(self.terms.fresh(variable.ty));
        for bound in Constraint::within(&value, &variable.range) {
            path.assume(Formula::Holds(bound));
        }
        path.store.set(var, value);
    }

    /// The path has met something that the terms only approximate. None if it must end for that.
    pub fn approximated(&self, path: Path) -> Option<Path> {
        (self.aim == Aim::Proof).then_some(Path { is_vague: true, ..path })
    }

    /// Keeps the number of paths small.
    pub fn few(&mut self, mut paths: Vec<Path>) -> Result<Vec<Path>, Undecided> {
        self.work.spend(paths.iter().map(|path| 20 + path.size()).sum())?;
        if paths.len() > MOST_PATHS && self.aim == Aim::Proof {
            return Ok(vec![Path::merge(&paths, &mut self.terms)]);
        }
        paths.truncate(MOST_PATHS);
        Ok(paths)
    }
}
