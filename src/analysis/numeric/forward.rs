//! The forward system: a node's state holds every state in which a run reaches it.
//!
//! Xₙ = ⊔ ⟦code⟧ Xₘ, over the edges from m to n. A call adds a term to its callee's entry, and an edge with a call
//! also reads the callee's exit, which is its summary.

use std::rc::Rc;

use super::observer::{AtCall, Observer, Recorder};
use super::{Numeric, Transfer};
use crate::analysis::{Context, Equations, NodeId, Origin, code};
use crate::cfg::{Action, Call, Next, PointId, Site};
use crate::domain::{State, Tree};
use crate::solver::{Lattice, Shape, System, Term, TermId, Unknown};

/// Its unknowns are the nodes of the graph.
pub struct Forward {
    numeric: Rc<Numeric>,
    shape: Shape,
    /// By term.
    flows: Vec<Flow>,
    /// By node: the result of the pass before.
    previous_pass: Option<Rc<[State]>>,
}

#[derive(Clone, Copy)]
enum Flow {
    Start,
    Edge { from: NodeId, index: usize },
    Call { from: NodeId, site: Site },
}

impl Forward {
    pub fn new(numeric: Rc<Numeric>, previous_pass: Option<Rc<[State]>>) -> Forward {
        let graph = &numeric.graph;
        let start = Term { unknown: graph.main().entry.unknown(), reads: Vec::new(), is_branch: false };
        let mut terms = vec![(start, Flow::Start)];
        for from in graph.ids() {
            let node = &graph.nodes[from];
            // The node itself, then the summary of each call that has returned so far.
            let mut reads = vec![from.unknown()];
            let mut calls = Vec::new();
            for &(site, callee) in &node.callees {
                let callee = &graph.calling_contexts[callee];
                let term = Term { unknown: callee.entry.unknown(), reads: reads.clone(), is_branch: false };
                calls.push((term, Flow::Call { from, site }));
                reads.push(callee.exit.unknown());
            }
            let is_branch = matches!(numeric.next(from), Next::Branch(..));
            for (index, to) in node.successors.iter().enumerate() {
                let term = Term { unknown: to.unknown(), reads: reads.clone(), is_branch };
                terms.push((term, Flow::Edge { from, index }));
            }
            terms.append(&mut calls);
        }
        terms.sort_by_key(|(term, _)| term.unknown);
        let (terms, flows) = terms.into_iter().unzip();
        let preferred = |unknown| numeric.is_natural_head(NodeId::of(unknown));
        let shape = Shape::new(graph.nodes.len(), terms, true, &|unknown| unknown.0, &preferred);
        Forward { numeric, shape, flows, previous_pass }
    }

    fn run(&self, term: TermId, values: &[State], observer: Option<&mut dyn Observer>) -> State {
        let numeric = &*self.numeric;
        let transfer =
            |node| Transfer { observer: observer.map(|seen| seen as _), ..Transfer::new(numeric, node, Some(values)) };
        match self.flows[term] {
            Flow::Start => transfer(numeric.graph.main().entry).actions(numeric.prologue(), &numeric.top),
            Flow::Edge { from, index } => transfer(from).edge(index, &values[from]),
            Flow::Call { from, site } => {
                let mut at_call = AtCall::new(site);
                Transfer::new(numeric, from, Some(values)).observed(&mut at_call).edge(0, &values[from]);
                let state = numeric.nonempty(at_call.state.unwrap_or_else(|| numeric.bottom.clone()));
                if numeric.domain.is_bottom(&state) { state } else { numeric.enter(numeric.call(from, site), &state) }
            }
        }
    }

    fn point_of(&self, node: NodeId) -> PointId {
        self.numeric.graph.nodes[node].point
    }
}

impl Numeric {
    pub fn prologue(&self) -> &[Action] {
        &self.cfg().procedures[self.cfg().main].prologue
    }

    pub fn call(&self, node: NodeId, site: Site) -> &Call {
        self.next(node).calls().into_iter().find(|call| call.site == site).expect("a site belongs to its node")
    }

    /// Runs all code once on the given forward states, so that the observer meets every check.
    pub fn survey(&self, states: &[State], has_checks: &[bool], observer: &mut dyn Observer) {
        Transfer::alone(self).observed(observer).actions(self.prologue(), &self.top);
        for node in self.graph.ids() {
            if has_checks[self.graph.nodes[node].point] && !self.domain.is_empty(&states[node]) {
                Transfer::new(self, node, Some(states)).observed(observer).edge(0, &states[node]);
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

    fn evaluate(&self, term: TermId, values: &[State]) -> State {
        self.run(term, values, None)
    }

    fn unchanged_part(&self, head: Unknown, value: &State) -> Option<State> {
        self.numeric.unchanged_part(NodeId::of(head), value)
    }

    fn up_to_entry(&self, head: Unknown, entry: &dyn Fn() -> State, joined: &State, widened: State) -> State {
        self.numeric.up_to_entry(NodeId::of(head), entry, joined, widened)
    }

    fn restrict(&self, unknown: Unknown, value: State) -> State {
        match self.previous_pass(unknown) {
            Some(previous) => self.numeric.domain.meet(&value, previous),
            None => value,
        }
    }
}

impl Equations for Forward {
    fn point(&self, unknown: Unknown) -> PointId {
        self.point_of(NodeId::of(unknown))
    }

    fn unknowns_at(&self, point: PointId) -> Vec<Unknown> {
        self.numeric.graph.nodes_at[point].iter().map(|node| node.unknown()).collect()
    }

    fn node(&self, unknown: Unknown) -> Option<NodeId> {
        Some(NodeId::of(unknown))
    }

    fn context(&self, unknown: Unknown) -> Option<&Context> {
        Some(&self.numeric.graph.nodes[NodeId::of(unknown)].context)
    }

    fn origin(&self, term: TermId) -> Origin {
        match self.flows[term] {
            Flow::Start => Origin::Boundary,
            Flow::Edge { from, index } => Origin::Edge(self.point_of(from), index),
            Flow::Call { from, .. } => Origin::Call(self.point_of(from)),
        }
    }

    fn code(&self, term: TermId) -> String {
        let cfg = self.numeric.cfg();
        match self.flows[term] {
            Flow::Start => {
                let shown = self.numeric.prologue().iter().filter(|action| !matches!(action, Action::Declare { .. }));
                let code = code::actions(&cfg.variables, &shown.cloned().collect::<Vec<_>>());
                if code.is_empty() { "initial states".into() } else { format!("⟦{code}⟧ initial states") }
            }
            Flow::Edge { from, index } => {
                code::quoting_edge(cfg, &self.numeric.program.source, self.point_of(from), index)
            }
            Flow::Call { from, site } => {
                format!("call {}", cfg.procedures[self.numeric.call(from, site).procedure].name)
            }
        }
    }

    fn replay(&self, term: TermId, values: &[State]) -> (State, Vec<Tree>) {
        let mut recorder = Recorder::new(&self.numeric);
        let value = self.run(term, values, Some(&mut recorder));
        (value, recorder.trees)
    }

    fn previous_pass(&self, unknown: Unknown) -> Option<&State> {
        self.previous_pass.as_ref().map(|states| &states[unknown])
    }
}
