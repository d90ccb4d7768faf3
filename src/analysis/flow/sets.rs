//! The classic problems on finite sets (Cousot & Cousot, 1977, section 5).
//!
//! A problem about every path wants the greatest fixpoint, which is the least one for ⊇, with ∩ as its join.

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::Flowchart;
use super::items::{Item, Items};
use crate::analysis::{Equations, Origin, Program, code};
use crate::cfg::PointId;
use crate::domain::catalog::SetProblem;
use crate::domain::{Erased, Setup, State};
use crate::math::Var;
use crate::options::{Pass, Settings};
use crate::solver::Lattice;
use crate::solver::{Shape, System, TermId};
use crate::source::{Diagnostic, Outcome, suggestion};

pub struct Sets {
    program: Rc<Program>,
    setup: Rc<Setup>,
    flowchart: Flowchart,
    lattice: Erased<Subsets>,
    items: Items,
    pub direction: Pass,
}

impl Sets {
    pub fn new(program: Rc<Program>, setup: Rc<Setup>, problem: SetProblem, settings: &Settings) -> Outcome<Sets> {
        check_names(&program, &settings.live_at_exit)?;
        let is_backward = matches!(problem, SetProblem::VeryBusy | SetProblem::Live);
        let direction = if is_backward { Pass::Backward } else { Pass::Forward };
        let flowchart = Flowchart::new(&program.cfg, direction);
        let items = Items::new(&program, &flowchart, problem, direction, settings, &setup.meter);
        let every_path = !matches!(problem, SetProblem::Live | SetProblem::Reaching);
        let lattice = Erased(Subsets { size: items.all.len(), every_path });
        Ok(Sets { program, setup, flowchart, lattice, items, direction })
    }

    /// The members of a state at a point.
    pub fn members(&self, point: PointId, state: &State) -> Vec<&Item> {
        let procedure = self.program.cfg.points[point].procedure;
        state
            .get::<FixedBitSet>()
            .ones()
            .map(|index| &self.items.all[index])
            .filter(|item| item.procedure == procedure)
            .collect()
    }

    pub fn kill_and_gen(&self, term: TermId) -> (State, State) {
        let (kill, generated) = self.items.kill_and_gen(term);
        (State::new(kill), State::new(generated))
    }

    /// For reaching definitions: each variable that the term reads, with the definitions that reach it there.
    pub fn uses(&self, term: TermId, entry: &State) -> Vec<(Var, State)> {
        self.items.uses(term, entry.get()).into_iter().map(|(var, set)| (var, State::new(set))).collect()
    }

    pub fn has_effect(&self, term: TermId) -> bool {
        self.items.has_effect(term)
    }

    pub fn have_one_effect(&self, one: TermId, other: TermId) -> bool {
        self.items.have_one_effect(one, other)
    }

    /// Whether a fact must hold on every path, so that a larger set says more.
    pub fn is_about_every_path(&self) -> bool {
        self.lattice.0.every_path
    }
}

fn check_names(program: &Program, live_at_exit: &[String]) -> Outcome<()> {
    let cfg = &program.cfg;
    let scope = &cfg.points[cfg.procedures[cfg.main].exit].scope;
    let known = || scope.iter().map(|var| cfg.variables[var.index()].name.as_str());
    let Some(name) = live_at_exit.iter().find(|name| !known().any(|known| known == *name)) else { return Ok(()) };
    let hint = suggestion(name, known());
    Err(Diagnostic::general(format!("`--live-at-exit` names `{name}`, which is no variable at the exit{hint}")))
}

struct Subsets {
    size: usize,
    every_path: bool,
}

impl Subsets {
    fn constant(&self, is_full: bool) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.size);
        set.set_range(.., is_full);
        set
    }
}

impl Lattice for Subsets {
    type Element = FixedBitSet;

    fn bottom(&self) -> FixedBitSet {
        self.constant(self.every_path)
    }

    fn top(&self) -> FixedBitSet {
        self.constant(!self.every_path)
    }

    fn leq(&self, a: &FixedBitSet, b: &FixedBitSet) -> bool {
        if self.every_path { b.is_subset(a) } else { a.is_subset(b) }
    }

    fn join(&self, a: &FixedBitSet, b: &FixedBitSet) -> FixedBitSet {
        if self.every_path { a & b } else { a | b }
    }

    fn meet(&self, a: &FixedBitSet, b: &FixedBitSet) -> FixedBitSet {
        if self.every_path { a | b } else { a & b }
    }
}

impl System<State> for Sets {
    fn lattice(&self) -> &dyn Lattice<Element = State> {
        &self.lattice
    }

    fn shape(&self) -> &Shape {
        &self.flowchart.shape
    }

    fn evaluate(&self, term: TermId, values: &[State]) -> State {
        let read = self.shape().terms[term].reads.first();
        let mut set =
            read.map_or_else(|| self.lattice.0.constant(false), |&read| values[read].get::<FixedBitSet>().clone());
        self.setup.meter.charge(set.len() / 16);
        self.items.edit(term, &mut set);
        State::new(set)
    }
}

impl Equations for Sets {
    fn origin(&self, term: TermId) -> Origin {
        self.flowchart.origins[term]
    }

    fn code(&self, term: TermId) -> String {
        if let Origin::Edge(from, index) = self.origin(term) {
            return code::quoting_edge(&self.program.cfg, &self.program.source, from, index);
        }
        let members = self.members(self.point(self.shape().terms[term].unknown), &self.evaluate(term, &[]));
        set_text(&members.iter().map(|item| &*item.title).collect::<Vec<_>>())
    }

    fn combiner(&self) -> &'static str {
        if self.is_about_every_path() { "∩" } else { "∪" }
    }
}

pub fn set_text(members: &[&str]) -> String {
    if members.is_empty() { "∅".into() } else { format!("{{{}}}", members.join(", ")) }
}
