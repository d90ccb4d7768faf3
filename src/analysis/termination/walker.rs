//! Follows every path of one turn: from a loop's head back to it, or from a procedure's entry to its next entry.
//!
//! A call is followed into the callee, unless that is recursive. An inner loop is replaced by its summary.

use std::collections::BTreeMap;

use super::invariants::Invariants;
use super::path::{Decided, Path, non_negative};
use crate::analysis::certificates::Strategy;
use crate::cfg::{Action, Cfg, Edge, Next, PointId};
use crate::graph::{Digraph, Wto};
use crate::limits;
use crate::logic::{Undecided, Work};
use crate::math::{Constraint, Formula, Linear, Rational, Relation, Var};

/// What every walk of one program reads.
pub struct Map<'a> {
    pub cfg: &'a Cfg,
    pub loops: Wto,
    pub calls: Digraph,
    /// By procedure.
    pub is_recursive: Vec<bool>,
    pub invariants: Invariants,
    /// By head, for the loops that a turn of something else may pass.
    pub summaries: BTreeMap<PointId, Summary>,
}

/// What one or more turns of a loop do.
pub struct Summary {
    /// Empty if the loop takes no turn.
    pub turns: Vec<Path>,
    pub changed: Vec<Var>,
    /// Forms that no turn lowers, each with the least by which a turn raises it.
    pub gains: Vec<(Linear, Rational)>,
    /// Whether the loop is known to end, from any state.
    pub ends: bool,
}

/// The paths of a walk, by how they end.
#[derive(Default)]
pub struct Walk {
    /// Back at the start.
    pub turns: Vec<Path>,
    /// Out of the loop or the procedure, stopped, or failed.
    pub escapes: Vec<Path>,
    /// At the point where their facts contradict one another.
    pub refuted: Vec<Path>,
    /// Just past the loop's test: the first parts of the turns, and of some escapes.
    pub started: Vec<Path>,
}

pub struct Walker<'a> {
    pub map: &'a Map<'a>,
    pub start: PointId,
    /// Without one, a choice may take any value.
    pub strategy: Option<&'a Strategy>,
    pub work: &'a Work,
    pub walk: Walk,
    /// The point whose code is running, and the procedures that have been entered.
    pub point: PointId,
    pub stack: Vec<usize>,
}

/// A path that has arrived at a point.
struct Arrival {
    path: Path,
    point: PointId,
    /// The heads of the inner loops whose turns it has already summed up.
    summed_up: Vec<PointId>,
}

impl<'a> Walker<'a> {
    pub fn new(map: &'a Map<'a>, start: PointId, strategy: Option<&'a Strategy>, work: &'a Work) -> Self {
        Walker { map, start, strategy, work, walk: Walk::default(), point: start, stack: Vec::new() }
    }

    /// The paths that stand at the start, in a state that satisfies the condition.
    pub fn beginnings(&mut self, condition: &Formula) -> Decided<Vec<Path>> {
        let path = Path::new(self.map.cfg, &self.map.cfg.turn_variables(self.start));
        let cases = self.cases(path, condition)?;
        cases.into_iter().filter_map(|case| self.if_feasible(case).transpose()).collect()
    }

    fn cases(&mut self, mut path: Path, condition: &Formula) -> Decided<Vec<Path>> {
        let mut paths = Vec::new();
        match condition {
            Formula::Holds(constraint) => {
                path.add(constraint.clone());
                paths.push(path);
            }
            Formula::All(parts) => {
                paths.push(path);
                for part in parts {
                    paths = self.each(paths, |walker, path| walker.cases(path, part))?;
                }
            }
            Formula::Any(parts) => {
                for part in parts {
                    let case = self.cases(path.fork(self.work)?, part)?;
                    for case in case {
                        paths.extend(self.if_feasible(case)?);
                    }
                }
            }
        }
        Ok(paths)
    }

    /// Takes these paths one turn further. Gives those that complete it; the others are added to `walk`.
    pub fn turn(&mut self, paths: Vec<Path>) -> Decided<Vec<Path>> {
        let returned = self.follow(paths, self.start)?;
        self.walk.escapes.extend(returned);
        Ok(std::mem::take(&mut self.walk.turns))
    }

    pub fn end_turn(&mut self, mut path: Path) -> Decided<()> {
        path.visits.push(path.store.clone());
        self.walk.turns.push(path);
        if self.walk.turns.len() > limits::TURN_PATHS { Err(Undecided) } else { Ok(()) }
    }

    /// Follows the paths through one procedure. Gives those that reach its end.
    pub fn follow(&mut self, paths: Vec<Path>, from: PointId) -> Decided<Vec<Path>> {
        let map = self.map;
        let is_in_loop = self.stack.is_empty() && !map.cfg.is_entry(self.start);
        let arrival = |path| Arrival { path, point: from, summed_up: Vec::new() };
        let mut pending: Vec<Arrival> = paths.into_iter().rev().map(arrival).collect();
        let mut returned = Vec::new();
        while let Some(Arrival { path, point, summed_up }) = pending.pop() {
            self.point = point;
            let departures = match &map.cfg.points[point].next {
                Next::Return => {
                    returned.push(path);
                    continue;
                }
                Next::Stop => {
                    self.walk.escapes.push(path);
                    continue;
                }
                _ => self.depart(path, point)?,
            };
            for (path, to) in departures.into_iter().rev() {
                if is_in_loop && to == self.start {
                    self.end_turn(path)?;
                } else if is_in_loop && !map.loops.holds(self.start, to) {
                    self.walk.escapes.push(path);
                } else if !map.loops.is_head(to) {
                    pending.push(Arrival { path, point: to, summed_up: summed_up.clone() });
                } else if !summed_up.contains(&to) {
                    // Back at an inner head, a path is dropped: the summary stands for it.
                    let mut summed_up = summed_up.clone();
                    summed_up.retain(|&inner| !map.loops.holds(to, inner));
                    summed_up.push(to);
                    let repeated = self.after_turns(path.fork(self.work)?, to)?;
                    let paths = repeated.into_iter().chain([path]);
                    pending.extend(paths.map(|path| Arrival { path, point: to, summed_up: summed_up.clone() }));
                }
            }
        }
        Ok(returned)
    }

    /// Runs the code of a point. Gives each path with the point that it leads to.
    fn depart(&mut self, path: Path, point: PointId) -> Decided<Vec<(Path, PointId)>> {
        let next = &self.map.cfg.points[point].next;
        let outcomes = match next {
            Next::Run(actions, _) => self.actions(path, actions)?.into_iter().map(|path| (path, true)).collect(),
            Next::Branch(condition, _) => self.test(path, condition)?,
            Next::Return | Next::Stop => Vec::new(),
        };
        let mut departures = Vec::new();
        for (mut path, holds) in outcomes {
            let Edge { to, dropped } = &next.edges()[usize::from(!holds)];
            if matches!(next, Next::Branch(..)) {
                path.tests.push((point, holds));
            }
            for &var in dropped {
                self.make_unknown(&mut path, var);
            }
            if holds && point == self.start && self.stack.is_empty() {
                path.turn_starts.push(path.store.clone());
                self.walk.started.push(path.fork(self.work)?);
            }
            departures.push((path, *to));
        }
        Ok(departures)
    }

    /// The path after one or more turns of an inner loop.
    fn after_turns(&mut self, mut path: Path, head: PointId) -> Decided<Option<Path>> {
        let summary = self.map.summaries.get(&head).ok_or(Undecided)?;
        if summary.turns.is_empty() {
            return Ok(None);
        }
        let before = path.store.clone();
        for &var in &summary.changed {
            self.make_unknown(&mut path, var);
        }
        for (form, gain) in &summary.gains {
            path.add(non_negative((path.store.value(form) - before.value(form)).shift(&-gain)));
        }
        for fact in self.map.invariants.hull(head) {
            path.add(path.store.constraint(&fact));
        }
        path.is_doubtful |= !summary.ends || summary.turns.iter().any(|turn| turn.is_doubtful);
        self.if_feasible(path)
    }

    pub fn actions(&mut self, path: Path, actions: &[Action]) -> Decided<Vec<Path>> {
        let mut paths = vec![path];
        for action in actions {
            paths = self.each(paths, |walker, path| walker.action(path, action))?;
        }
        Ok(paths)
    }

    fn action(&mut self, mut path: Path, action: &Action) -> Decided<Vec<Path>> {
        self.work.spend(10)?;
        match action {
            Action::Skip => {}
            Action::Declare { var, .. } => self.make_unknown(&mut path, *var),
            Action::Freeze { copy, of } => path.store.write(*copy, path.store.read(*of)),
            Action::Evaluate(value) => return Ok(self.value(path, value)?.into_iter().map(|(path, _)| path).collect()),
            Action::Assign(var, value) => {
                let assigned = |(mut path, value): (Path, Linear)| {
                    path.store.write(*var, value);
                    path
                };
                return Ok(self.value(path, value)?.into_iter().map(assigned).collect());
            }
            Action::Assume(condition) | Action::Assert(_, condition) => {
                let outcomes = self.test(path, condition)?;
                return Ok(self.passing(outcomes));
            }
            Action::If(condition, yes, no) => {
                let outcomes = self.test(path, condition)?;
                return self.each(outcomes, |walker, (path, holds)| walker.actions(path, if holds { yes } else { no }));
            }
            Action::Call(call) => return self.call(path, call),
            // Cells are not followed, so a load gives any value.
            Action::Array(access) => {
                for &var in access.targets() {
                    self.make_unknown(&mut path, var);
                    path.is_doubtful = true;
                }
            }
        }
        Ok(vec![path])
    }

    pub fn make_unknown(&self, path: &mut Path, var: Var) {
        let variable = &self.map.cfg.variables[var.index()];
        let value = path.unknown(variable.ty, &variable.range);
        path.store.write(var, value);
    }

    /// Those on which a test held. The others escape.
    pub fn passing(&mut self, outcomes: Vec<(Path, bool)>) -> Vec<Path> {
        let mut passing = Vec::new();
        for (path, holds) in outcomes {
            if holds { passing.push(path) } else { self.walk.escapes.push(path) }
        }
        passing
    }

    /// The path with one more fact, if it is still feasible.
    pub fn assuming(&mut self, path: &Path, form: Linear, relation: Relation) -> Decided<Option<Path>> {
        if form.as_constant().is_some_and(|value| !relation.holds(value)) {
            return Ok(None);
        }
        let mut path = path.fork(self.work)?;
        path.add(Constraint::new(form, relation));
        self.if_feasible(path)
    }

    pub fn if_feasible(&mut self, mut path: Path) -> Decided<Option<Path>> {
        if path.is_feasible(self.work)? {
            return Ok(Some(path));
        }
        self.walk.refuted.push(path);
        Ok(None)
    }

    /// Goes on with each of several cases.
    pub fn each<T, U>(
        &mut self,
        cases: Vec<T>,
        mut go_on: impl FnMut(&mut Self, T) -> Decided<Vec<U>>,
    ) -> Decided<Vec<U>> {
        let mut all = Vec::new();
        for case in cases {
            all.extend(go_on(self, case)?);
        }
        Ok(all)
    }
}
