//! The backward system: a node's state holds every state from which a run can reach the goal.
//!
//! ⊥ here means "cannot reach the goal", not "unreachable". A node n in a procedure has two unknowns, as a call must
//! tell them apart: Xₙ, the states that fail before the procedure returns, and Rₙ, the states that return as some
//! caller wants.

use std::rc::Rc;

use super::observer::{AtCall, Observer, Recorder};
use super::preimage::Preimage;
use super::{Numeric, Transfer};
use crate::analysis::{Context, Equations, Goal, NodeId, Origin, code};
use crate::cfg::{Next, PointId, Site};
use crate::domain::{State, Tree};
use crate::solver::{Lattice, Shape, System, Term, TermId, Unknown};

pub struct Backward {
    numeric: Rc<Numeric>,
    numbering: Numbering,
    shape: Shape,
    /// By term.
    flows: Vec<Flow>,
    goal: Goal,
    /// By node: the result of the pass before, and of the last forward pass, which has the summaries.
    previous_pass: Option<Rc<[State]>>,
    forward: Option<Rc<[State]>>,
}

/// The unknowns are Xₙ for every node, then Rₙ for every node outside the main program.
#[derive(Clone, Copy)]
struct Numbering {
    nodes: usize,
    main_nodes: usize,
}

impl Numbering {
    fn size(self) -> usize {
        2 * self.nodes - self.main_nodes
    }

    /// Rₙ, for a node of a procedure.
    fn returning(self, node: NodeId) -> Unknown {
        Unknown(self.nodes + node.0 - self.main_nodes)
    }

    fn returning_if_called(self, node: NodeId) -> Option<Unknown> {
        (node.0 >= self.main_nodes).then(|| self.returning(node))
    }

    fn is_returning(self, unknown: Unknown) -> bool {
        unknown.0 >= self.nodes
    }

    fn node(self, unknown: Unknown) -> NodeId {
        if self.is_returning(unknown) { NodeId(unknown.0 - self.nodes + self.main_nodes) } else { NodeId::of(unknown) }
    }
}

#[derive(Clone, Copy)]
enum Flow {
    Postcondition,
    Back(Through),
    /// To a callee's exit, from the state that a caller's term wants after the call at this site.
    Return(Through, Site),
}

/// Back through the code of a node: from the unknown at the end of the edge with this index, or else from its failures.
#[derive(Clone, Copy)]
struct Through {
    node: NodeId,
    edge: Option<(usize, Unknown)>,
}

impl Backward {
    pub fn new(
        numeric: Rc<Numeric>,
        goal: Goal,
        previous_pass: Option<Rc<[State]>>,
        forward: Option<Rc<[State]>>,
    ) -> Self {
        let (cfg, graph) = (numeric.cfg(), &numeric.graph);
        let numbering = Numbering { nodes: graph.nodes.len(), main_nodes: graph.main_size() };
        let has_goal = code::points_with_checks(cfg, &|check| goal.includes(check));
        let mut terms = Vec::new();
        if let Goal::Postcondition = goal {
            for exit in graph.nodes_at[cfg.procedures[cfg.main].exit].iter().filter(|exit| exit.0 < graph.main_size()) {
                let term = Term { unknown: exit.unknown(), reads: Vec::new(), is_branch: false };
                terms.push((term, Flow::Postcondition));
            }
        }
        for unknown in (0..numbering.size()).map(Unknown) {
            let id = numbering.node(unknown);
            let node = &graph.nodes[id];
            let is_returning = numbering.is_returning(unknown);
            for (index, &to) in node.successors.iter().enumerate() {
                let to = if is_returning { numbering.returning(to) } else { to.unknown() };
                add_terms(&mut terms, &numeric, numbering, unknown, Through { node: id, edge: Some((index, to)) });
            }
            if !is_returning && (has_goal[node.point] || !node.callees.is_empty()) {
                add_terms(&mut terms, &numeric, numbering, unknown, Through { node: id, edge: None });
            }
        }
        terms.sort_by_key(|(term, _)| term.unknown);
        let (terms, flows) = terms.into_iter().unzip();
        let rank = |unknown| numbering.nodes - numbering.node(unknown).0;
        let preferred = |unknown| numeric.is_natural_head(numbering.node(unknown));
        // Code with a call may fail a check of its own, whatever it reads of the callee.
        let is_strict = numbering.main_nodes == numbering.nodes;
        let shape = Shape::new(numbering.size(), terms, is_strict, &rank, &preferred);
        Backward { numeric, numbering, shape, flows, goal, previous_pass, forward }
    }

    /// A solution as one state for each node: Xₙ ⊔ Rₙ.
    pub fn by_node(&self, values: &[State]) -> Rc<[State]> {
        let state = |node: NodeId| match self.numbering.returning_if_called(node) {
            Some(returning) => self.numeric.domain.join(&values[node], &values[returning]),
            None => values[node].clone(),
        };
        self.numeric.graph.ids().map(state).collect()
    }

    /// Whether a solution shows that no run reaches the goal.
    pub fn rules_out(&self, values: &[State]) -> bool {
        let numeric = &*self.numeric;
        let entries = |_| (numeric.top.clone(), numeric.top.clone());
        let mut preimage =
            Preimage { forward: Transfer::alone(numeric), failures: Some(&self.goal), entries: &entries };
        let at_entry = values[numeric.graph.main().entry].clone();
        let at_start = preimage.actions(numeric.prologue(), &numeric.top, at_entry);
        numeric.domain.is_empty(&at_start)
    }

    fn back(&self, Through { node, edge }: Through, values: &[State], observer: Option<&mut dyn Observer>) -> State {
        let numeric = &*self.numeric;
        let mut after = [numeric.bottom.clone(), numeric.bottom.clone()];
        if let Some((index, to)) = edge {
            if numeric.domain.is_empty(&values[to]) {
                return numeric.bottom.clone();
            }
            after[index] = values[to].clone();
        }
        let entries = |site| {
            let entry = numeric.graph.callee(node, site).entry;
            let returning = self.numbering.returning_if_called(entry).map_or(&numeric.top, |unknown| &values[unknown]);
            let failing = if edge.is_none() { &values[entry] } else { &numeric.bottom };
            (returning.clone(), failing.clone())
        };
        let forward = Transfer::new(numeric, node, self.forward.as_deref());
        let mut preimage = Preimage { forward, failures: edge.is_none().then_some(&self.goal), entries: &entries };
        let before = self.previous_pass(node.unknown()).unwrap_or(&numeric.top);
        match observer {
            Some(observer) => preimage.observed(observer).code(before, &after),
            None => preimage.code(before, &after),
        }
    }

    fn run(&self, term: TermId, values: &[State], observer: Option<&mut dyn Observer>) -> State {
        let numeric = &*self.numeric;
        match self.flows[term] {
            Flow::Postcondition => {
                let exit = self.previous_pass(self.shape.terms[term].unknown).unwrap_or(&numeric.top);
                match &numeric.cfg().postcondition {
                    Some(post) => numeric.filter(exit, post, true),
                    None => exit.clone(),
                }
            }
            Flow::Back(through) => self.back(through, values, observer),
            Flow::Return(through, site) => {
                let mut at_call = AtCall::new(site);
                self.back(through, values, Some(&mut at_call));
                match at_call.state {
                    Some(after) => numeric.wanted_at_exit(numeric.call(through.node, site), &after),
                    None => numeric.bottom.clone(),
                }
            }
        }
    }

    fn point_of(&self, node: NodeId) -> PointId {
        self.numeric.graph.nodes[node].point
    }
}

/// Adds the term that goes back through a node's code, and one into the exit of each procedure that the code calls.
fn add_terms(
    terms: &mut Vec<(Term, Flow)>,
    numeric: &Numeric,
    numbering: Numbering,
    unknown: Unknown,
    through: Through,
) {
    let graph = &numeric.graph;
    let callees = &graph.nodes[through.node].callees;
    // What the calls from this one on read of their callees' entries.
    let reads = |first_call: usize| -> Vec<Unknown> {
        let entries = callees[first_call..].iter().map(|&(_, callee)| graph.calling_contexts[callee].entry);
        match through.edge {
            Some((_, to)) => std::iter::once(to).chain(entries.map(|entry| numbering.returning(entry))).collect(),
            None => entries.flat_map(|entry| [entry.unknown(), numbering.returning(entry)]).collect(),
        }
    };
    let is_branch = through.edge.is_some() && matches!(numeric.next(through.node), Next::Branch(..));
    terms.push((Term { unknown, reads: reads(0), is_branch }, Flow::Back(through)));
    for (index, &(site, callee)) in callees.iter().enumerate() {
        let exit = numbering.returning(graph.calling_contexts[callee].exit);
        terms.push((Term { unknown: exit, reads: reads(index + 1), is_branch: false }, Flow::Return(through, site)));
    }
}

impl System<State> for Backward {
    fn lattice(&self) -> &dyn Lattice<Element = State> {
        &*self.numeric.domain
    }

    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn evaluate(&self, term: TermId, values: &[State]) -> State {
        self.run(term, values, None)
    }

    fn up_to_entry(&self, head: Unknown, entry: &dyn Fn() -> State, joined: &State, widened: State) -> State {
        self.numeric.up_to_entry(self.numbering.node(head), entry, joined, widened)
    }

    fn restrict(&self, unknown: Unknown, value: State) -> State {
        let met = self.previous_pass(unknown).map(|previous| self.numeric.domain.meet(&value, previous));
        self.numeric.nonempty(met.unwrap_or(value))
    }
}

impl Equations for Backward {
    fn point(&self, unknown: Unknown) -> PointId {
        self.point_of(self.numbering.node(unknown))
    }

    fn unknowns_at(&self, point: PointId) -> Vec<Unknown> {
        let nodes = &self.numeric.graph.nodes_at[point];
        let returning = nodes.iter().filter_map(|&node| self.numbering.returning_if_called(node));
        nodes.iter().map(|node| node.unknown()).chain(returning).collect()
    }

    fn node(&self, unknown: Unknown) -> Option<NodeId> {
        Some(self.numbering.node(unknown))
    }

    fn context(&self, unknown: Unknown) -> Option<&Context> {
        Some(&self.numeric.graph.nodes[self.numbering.node(unknown)].context)
    }

    fn origin(&self, term: TermId) -> Origin {
        match self.flows[term] {
            Flow::Postcondition => Origin::Boundary,
            Flow::Back(Through { node, edge: Some((index, _)) }) => Origin::Edge(self.point_of(node), index),
            Flow::Back(Through { node, edge: None }) => Origin::Failure(self.point_of(node)),
            Flow::Return(through, _) => Origin::Call(self.point_of(through.node)),
        }
    }

    fn code(&self, term: TermId) -> String {
        let cfg = self.numeric.cfg();
        let edge = |from, index| code::quoting_edge(cfg, &self.numeric.program.source, from, index);
        match self.origin(term) {
            Origin::Boundary => cfg.postcondition.as_ref().map_or_else(String::new, |post| post.show(&cfg.variables)),
            Origin::Edge(from, index) => edge(from, index),
            Origin::Failure(at) => format!("failures of {}", edge(at, 0)),
            Origin::Call(at) => format!("return to {}", edge(at, 0)),
        }
    }

    fn replay(&self, term: TermId, values: &[State]) -> (State, Vec<Tree>) {
        let mut recorder = Recorder::new(&self.numeric);
        let value = self.run(term, values, Some(&mut recorder));
        (value, recorder.trees)
    }

    fn previous_pass(&self, unknown: Unknown) -> Option<&State> {
        self.previous_pass.as_ref().map(|states| &states[self.numbering.node(unknown)])
    }
}
