//! The classic problems on finite sets (Cousot & Cousot, 1977, section 5).
//!
//! A problem about every path wants the greatest fixpoint, which is the least one for ⊇, with ∩ as its join.

use std::collections::HashMap;
use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::Flowchart;
use super::effects::{self, Effect, EffectKind};
use crate::analysis::{Equations, Origin, Program};
use crate::catalog::SetProblem;
use crate::cfg::{Expr, ExprKind, PointId};
use crate::domain::{Erased, Setup, State};
use crate::lattice::Lattice;
use crate::math::Var;
use crate::options::Pass;
use crate::solver::{Shape, System};

pub struct Sets {
    program: Rc<Program>,
    setup: Rc<Setup>,
    flowchart: Flowchart,
    lattice: Erased<Subsets>,
    items: Items,
    /// By term, in the order in which they apply.
    edits: Vec<Vec<Edit>>,
    pub direction: Pass,
}

/// An expression, a variable, a definition or a point.
pub struct Item {
    pub name: String,
    /// What people see, where that differs: a point's number.
    pub title: String,
    procedure: usize,
}

#[derive(Default)]
struct Items {
    all: Vec<Item>,
    numbers: HashMap<(usize, String), usize>,
    /// The items that speak of each variable.
    mentions: HashMap<Var, Vec<usize>>,
}

enum Edit {
    Generate(usize),
    /// Removes the items that speak of the variable.
    Kill(Var),
}

impl Sets {
    pub fn new(program: Rc<Program>, setup: Rc<Setup>, problem: SetProblem) -> Sets {
        let cfg = &program.cfg;
        let is_backward = matches!(problem, SetProblem::VeryBusy | SetProblem::Live);
        let direction = if is_backward { Pass::Backward } else { Pass::Forward };
        let flowchart = Flowchart::new(cfg, direction);
        let mut items = Items::default();
        let mut edits_of = |(term, origin): (usize, &Origin)| {
            let point = flowchart.shape.terms[term].unknown;
            let procedure = cfg.points[point].procedure;
            if problem == SetProblem::Dominators {
                let name = cfg.points[point].names.first().map(ToString::to_string).unwrap_or_default();
                return vec![Edit::Generate(items.add(Item { name, title: cfg.point_title(point), procedure }, &[]))];
            }
            let (mut effects, offset) = match *origin {
                Origin::Edge(from, index) => (effects::of_edge(cfg, from, index), cfg.points[from].code.start),
                _ if is_backward => (effects::of_exit(cfg, point), 0),
                _ => (effects::of_entry(cfg, procedure), cfg.procedures[procedure].span.start),
            };
            if is_backward {
                effects.reverse();
            }
            let mut site = Site { program: &program, items: &mut items, procedure, offset, edits: Vec::new() };
            effects.iter().for_each(|effect| site.apply(problem, effect));
            site.edits
        };
        let edits = flowchart.origins.iter().enumerate().map(&mut edits_of).collect();
        let every_path = !matches!(problem, SetProblem::Live | SetProblem::Reaching);
        let lattice = Erased(Subsets { size: items.all.len(), every_path });
        Sets { program, setup, flowchart, lattice, items, edits, direction }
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

    /// Whether a fact must hold on every path, so that a larger set says more.
    pub fn is_about_every_path(&self) -> bool {
        self.lattice.0.every_path
    }
}

impl Items {
    fn add(&mut self, item: Item, vars: &[Var]) -> usize {
        *self.numbers.entry((item.procedure, item.name.clone())).or_insert_with(|| {
            vars.iter().for_each(|&var| self.mentions.entry(var).or_default().push(self.all.len()));
            self.all.push(item);
            self.all.len() - 1
        })
    }
}

/// Turns the effects of one term into edits.
struct Site<'a> {
    program: &'a Program,
    items: &'a mut Items,
    procedure: usize,
    offset: usize,
    edits: Vec<Edit>,
}

impl Site<'_> {
    fn apply(&mut self, problem: SetProblem, Effect { kind, is_sure }: &Effect) {
        use {EffectKind::*, SetProblem::*};
        let variables = &self.program.cfg.variables;
        let name = |var: &Var| variables[var.index()].name.clone();
        match (problem, kind) {
            (Available | VeryBusy, Evaluate(value)) if *is_sure => value.walk(&mut |part| self.compute(part)),
            (Available | VeryBusy, Store(var) | Clear(var)) => self.edits.push(Edit::Kill(*var)),
            (Live, Evaluate(value)) => value.vars().iter().for_each(|var| self.generate(name(var), &[*var])),
            (Live, Read(var)) => self.generate(name(var), &[*var]),
            (Live | Reaching, Store(var) | Clear(var)) => {
                self.edits.extend(is_sure.then_some(Edit::Kill(*var)));
                if problem == Reaching && matches!(kind, Store(_)) {
                    self.generate(format!("{}@{}", name(var), self.program.source.line_of(self.offset)), &[*var]);
                }
            }
            _ => {}
        }
    }

    fn compute(&mut self, expr: &Expr) {
        if matches!(expr.kind(), ExprKind::Binary(..) | ExprKind::Sqrt(_)) && !expr.has_choices() {
            self.generate(expr.show(&self.program.cfg.variables), &expr.vars());
        }
    }

    /// Temporaries are left out.
    fn generate(&mut self, name: String, vars: &[Var]) {
        if vars.iter().all(|var| self.program.cfg.variables[var.index()].written) {
            let item = Item { title: name.clone(), name, procedure: self.procedure };
            let index = self.items.add(item, vars);
            self.edits.push(Edit::Generate(index));
        }
    }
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

    fn evaluate(&self, term: usize, values: &[State]) -> State {
        let read = self.shape().terms[term].reads.first();
        let mut set =
            read.map_or_else(|| self.lattice.0.constant(false), |&read| values[read].get::<FixedBitSet>().clone());
        self.setup.meter.charge(set.len() / 16);
        for edit in &self.edits[term] {
            match edit {
                Edit::Generate(item) => set.insert(*item),
                Edit::Kill(var) => {
                    self.items.mentions.get(var).into_iter().flatten().for_each(|&item| set.remove(item))
                }
            }
        }
        State::new(set)
    }
}

impl Equations for Sets {
    fn point(&self, unknown: usize) -> PointId {
        unknown
    }

    fn unknowns_at(&self, point: PointId) -> Vec<usize> {
        vec![point]
    }

    fn origin(&self, term: usize) -> Origin {
        self.flowchart.origins[term]
    }

    fn code(&self, term: usize) -> String {
        self.flowchart.code(&self.program.cfg, term).unwrap_or_else(|| {
            let members = self.members(self.shape().terms[term].unknown, &self.evaluate(term, &[]));
            set_text(members.iter().map(|item| &*item.title))
        })
    }

    fn combiner(&self) -> &'static str {
        if self.is_about_every_path() { "∩" } else { "∪" }
    }
}

pub fn set_text<'a>(members: impl Iterator<Item = &'a str>) -> String {
    let members: Vec<_> = members.collect();
    if members.is_empty() { "∅".into() } else { format!("{{{}}}", members.join(", ")) }
}
