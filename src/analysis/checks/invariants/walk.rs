//! Takes paths through a procedure's graph, in topological order, with its loops cut at their heads.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::executor::{Aim, Executor, Obligation, Visit};
use super::facts::changed_by;
use super::path::Path;
use crate::cfg::PointId;
use crate::logic::{Terms, Undecided};
use crate::math::{Constraint, Formula, Linear};

/// In a search for a counterexample, a loop with no written invariant is run, up to this many turns on one path.
const MOST_TURNS: usize = 40;

impl Executor<'_> {
    /// A proof starts at the judged loop's procedure, and a counterexample at the start of the program.
    pub fn run(&mut self) -> Result<(), Undecided> {
        let cfg = self.cfg;
        let first = if self.aim == Aim::Proof { cfg.points[self.judged.head].procedure } else { cfg.main };
        let procedure = &cfg.procedures[first];
        let mut start = Path::default();
        for &var in cfg.globals.iter().chain(&procedure.frame) {
            for bound in Constraint::within(&Linear::var(var), &cfg.variables[var.index()].range) {
                start.assume(Formula::Holds(bound));
            }
        }
        let is_called = cfg.points.iter().flat_map(|point| point.next.calls()).any(|call| call.procedure == first);
        let paths = if self.aim == Aim::Proof && (is_called || first != cfg.main) {
            vec![Path { is_vague: true, ..start }]
        } else {
            self.perform(&procedure.prologue, vec![start])?
        };
        self.walk(first, paths).map(drop)
    }

    /// From a procedure's entry to its exit.
    pub fn walk(&mut self, procedure: usize, entering: Vec<Path>) -> Result<Vec<Path>, Undecided> {
        let (cfg, order) = (self.cfg, &self.judged.order);
        self.calls.push(procedure);
        let entry = cfg.procedures[procedure].entry;
        let mut waiting = BTreeMap::from([(order.place(entry), entering)]);
        if self.aim == Aim::Proof {
            // Such a loop may run though no path comes to its head from outside.
            for head in cfg.procedures[procedure].points.clone().filter(|&head| self.has_side_entrance(head)) {
                waiting.entry(order.place(head)).or_default();
            }
        }
        let mut returned = Vec::new();
        while let Some((place, paths)) = waiting.pop_first() {
            let point = order.order[place];
            let mut paths = self.few(paths)?;
            if self.is_cut(point) {
                paths = self.cut(point, paths)?;
            }
            self.sharpen(point, &mut paths)?;
            if point == cfg.procedures[procedure].exit {
                returned.extend(paths.iter().cloned());
            }
            let next = &cfg.points[point].next;
            for (edge, mut paths) in next.edges().iter().zip(self.leave(next, paths)?) {
                for path in &mut paths {
                    for &var in &edge.dropped {
                        path.store.set(var, Linear::var(self.terms.fresh(cfg.variables[var.index()].ty)));
                    }
                }
                let goes_back = order.place(edge.to) <= place;
                if goes_back && self.is_cut(edge.to) {
                    self.arrive(edge.to, &paths, Visit::AfterTurn)?;
                    continue;
                }
                if goes_back {
                    paths = paths.into_iter().map(|path| Path { turns: path.turns + 1, ..path }).collect();
                    paths.retain(|path| path.turns <= MOST_TURNS);
                }
                if !paths.is_empty() {
                    waiting.entry(order.place(edge.to)).or_default().extend(paths);
                }
            }
        }
        self.calls.pop();
        Ok(returned)
    }

    fn is_cut(&self, point: PointId) -> bool {
        let has_invariant = || self.cfg.checks.iter().any(|check| check.invariant_of == Some(point));
        point == self.judged.head || self.judged.order.is_head(point) && (self.aim == Aim::Proof || has_invariant())
    }

    /// Whether a `goto` enters the loop with this head at another point.
    fn has_side_entrance(&self, head: PointId) -> bool {
        let order = &self.judged.order;
        let procedure = &self.cfg.procedures[self.cfg.points[head].procedure];
        let enters = |from: PointId| {
            let mut edges = self.cfg.points[from].next.edges().iter();
            !order.holds(head, from) && edges.any(|edge| edge.to != head && order.holds(head, edge.to))
        };
        self.cfg.goto.is_some() && order.is_head(head) && procedure.points.clone().any(enters)
    }

    /// From the paths that enter a loop to those that set out on any turn of it: what the loop changes is forgotten,
    /// and its invariant is assumed.
    fn cut(&mut self, head: PointId, mut paths: Vec<Path>) -> Result<Vec<Path>, Undecided> {
        self.arrive(head, &paths, Visit::Entering)?;
        let mut changed = changed_by(self.cfg, self.judged.order.members(head));
        if self.aim == Aim::Proof && self.has_side_entrance(head) {
            paths = vec![Path::default()];
            changed.extend(self.calls.iter().flat_map(|&procedure| &self.cfg.procedures[procedure].frame));
            changed.extend(&self.cfg.globals);
        }
        for path in &mut paths {
            self.work.spend(40 * changed.len())?;
            for &var in &changed {
                self.havoc(path, var);
            }
            path.has_jumped = head != self.judged.head;
            if path.has_jumped {
                path.is_vague = self.aim == Aim::Proof;
                continue;
            }
            path.from_head = Some(Rc::new(path.store.clone()));
            if let Some(invariant) = self.candidate_on(path) {
                path.assume(invariant);
            }
        }
        Ok(paths)
    }

    /// Paths come to a loop's head. If it is the judged one, its invariants must hold on them.
    fn arrive(&mut self, head: PointId, paths: &[Path], visit: Visit) -> Result<(), Undecided> {
        if head != self.judged.head {
            return Ok(());
        }
        let obligation = if visit == Visit::Entering { Obligation::OnEntry(None) } else { Obligation::AfterTurn(None) };
        for path in paths {
            if let Some(invariant) = self.candidate_on(path) {
                let breaking = self.fork(path)?.assuming(self.terms.negation(&invariant));
                self.failures.entry(obligation).or_default().extend(breaking);
            }
        }
        // The written ones are asserted by the head's own code.
        let outer = std::mem::replace(&mut self.visit, visit);
        self.leave(&self.cfg.points[head].next, paths.to_vec())?;
        self.visit = outer;
        Ok(())
    }

    fn candidate_on(&mut self, path: &Path) -> Option<Formula> {
        let candidate = self.judged.candidate?;
        Some(self.terms.substitute(&candidate.formula, &candidate.terms, &|var| path.store.get(var)))
    }

    /// Adds what the analysis knows here to the paths that have lost track.
    fn sharpen(&mut self, point: PointId, paths: &mut [Path]) -> Result<(), Undecided> {
        if !paths.iter().any(|path| path.is_vague) {
            return Ok(());
        }
        let facts = self.judged.facts_at(point, self.work)?;
        let plain = Terms::new([]);
        for path in paths.iter_mut().filter(|path| path.is_vague) {
            let known = self.terms.substitute(&facts, &plain, &|var| path.store.get(var));
            path.assume(known);
            path.is_vague = false;
        }
        Ok(())
    }
}
