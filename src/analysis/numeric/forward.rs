//! The forward system: a node's state holds every state in which a run reaches it.

use std::rc::Rc;

use super::observer::{AtCall, Observer, Recorder};
use super::{Numeric, Transfer};
use crate::analysis::{Equations, Origin, code};
use crate::cfg::{Action, Call, Next, PointId};
use crate::domain::{State, Tree};
use crate::solver::Lattice;
use crate::solver::{Shape, System, Term};

/// Its unknowns are the layout's nodes.
pub struct Forward {
    numeric: Rc<Numeric>,
    shape: Shape,
    /// By term.
    flows: Vec<Flow>,
    /// By node: the result of the pass before.
    ceilings: Option<Rc<[State]>>,
}

#[derive(Clone, Copy)]
enum Flow {
    Start,
    Edge { from: usize, index: usize },
    Call { from: usize, site: usize },
}

impl Forward {
    pub fn new(numeric: Rc<Numeric>, ceilings: Option<Rc<[State]>>) -> Forward {
        let layout = &numeric.layout;
        let mut terms =
            vec![(Term { unknown: layout.copies[0].entry, reads: Vec::new(), is_branch: false }, Flow::Start)];
        for (from, node) in layout.nodes.iter().enumerate() {
            // The node itself, then the summaries of its first calls.
            let reads = |calls: usize| {
                std::iter::once(from)
                    .chain(node.callees[..calls].iter().map(|&(_, copy)| layout.copies[copy].exit))
                    .collect()
            };
            let is_branch = matches!(numeric.next(from), Next::Branch(..));
            for (index, &unknown) in node.successors.iter().enumerate() {
                terms.push((Term { unknown, reads: reads(node.callees.len()), is_branch }, Flow::Edge { from, index }));
            }
            for (earlier, &(site, copy)) in node.callees.iter().enumerate() {
                let term = Term { unknown: layout.copies[copy].entry, reads: reads(earlier), is_branch: false };
                terms.push((term, Flow::Call { from, site }));
            }
        }
        terms.sort_by_key(|(term, _)| term.unknown);
        let (terms, flows) = terms.into_iter().unzip();
        let shape = Shape::new(layout.nodes.len(), terms, true, &|node| node, &|node| numeric.is_natural_head(node));
        Forward { numeric, shape, flows, ceilings }
    }

    fn run(&self, term: usize, values: &[State], observer: Option<&mut dyn Observer>) -> State {
        let numeric = &*self.numeric;
        let transfer =
            |node| Transfer { observer: observer.map(|seen| seen as _), ..Transfer::new(numeric, node, Some(values)) };
        match self.flows[term] {
            Flow::Start => transfer(0).actions(numeric.prologue(), &numeric.top),
            Flow::Edge { from, index } => transfer(from).edge(index, &values[from]),
            Flow::Call { from, site } => {
                let mut at_call = AtCall(site, None);
                Transfer::new(numeric, from, Some(values)).observed(&mut at_call).edge(0, &values[from]);
                let state = numeric.nonempty(at_call.1.unwrap_or_else(|| numeric.bottom.clone()));
                if numeric.domain.is_bottom(&state) { state } else { numeric.enter(numeric.call(from, site), &state) }
            }
        }
    }
}

impl Numeric {
    pub(super) fn prologue(&self) -> &[Action] {
        &self.cfg().procedures[self.cfg().main].prologue
    }

    pub(super) fn call(&self, node: usize, site: usize) -> &Call {
        self.next(node).calls().into_iter().find(|call| call.site == site).expect("a site belongs to its node")
    }

    /// Runs all code once on the given forward states, so that the observer meets every check.
    pub fn survey(&self, states: &[State], has_checks: &[bool], observer: &mut dyn Observer) {
        Transfer::alone(self).observed(observer).actions(self.prologue(), &self.top);
        for (node, state) in states.iter().enumerate() {
            if has_checks[self.layout.nodes[node].point] && !self.domain.is_empty(state) {
                Transfer::new(self, node, Some(states)).observed(observer).edge(0, state);
            }
        }
    }
}

impl System<State> for Forward {
    fn lattice(&self) -> &dyn Lattice<Element = State> {
        &*self.numeric.domain
    }

    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn evaluate(&self, term: usize, values: &[State]) -> State {
        self.run(term, values, None)
    }

    fn restrict(&self, unknown: usize, value: State) -> State {
        self.ceiling(unknown).map_or_else(|| value.clone(), |ceiling| self.numeric.domain.meet(&value, ceiling))
    }
}

impl Equations for Forward {
    fn point(&self, unknown: usize) -> PointId {
        self.numeric.layout.nodes[unknown].point
    }

    fn unknowns_at(&self, point: PointId) -> Vec<usize> {
        self.numeric.layout.nodes_at[point].clone()
    }

    fn turns(&self, unknown: usize) -> &[usize] {
        &self.numeric.layout.nodes[unknown].turns
    }

    fn origin(&self, term: usize) -> Origin {
        match self.flows[term] {
            Flow::Start => Origin::Boundary,
            Flow::Edge { from, index } => Origin::Edge(self.point(from), index),
            Flow::Call { from, .. } => Origin::Call(self.point(from)),
        }
    }

    fn code(&self, term: usize) -> String {
        let cfg = self.numeric.cfg();
        match self.flows[term] {
            Flow::Start => {
                let shown = self.numeric.prologue().iter().filter(|action| !matches!(action, Action::Declare { .. }));
                match code::actions(cfg, &shown.cloned().collect::<Vec<_>>()) {
                    code if code.is_empty() => "initial states".into(),
                    code => format!("⟦{code}⟧ initial states"),
                }
            }
            Flow::Edge { from, index } => code::edge(cfg, self.point(from), index),
            Flow::Call { from, site } => {
                format!("call {}", cfg.procedures[self.numeric.call(from, site).procedure].name)
            }
        }
    }

    fn replay(&self, term: usize, values: &[State]) -> (State, Vec<Tree>) {
        let mut recorder = Recorder(&self.numeric, Vec::new());
        (self.run(term, values, Some(&mut recorder)), recorder.1)
    }

    fn ceiling(&self, unknown: usize) -> Option<&State> {
        self.ceilings.as_ref().map(|states| &states[unknown])
    }
}
