//! The backward system: a node's state holds every state from which a run can reach the goal.
//!
//! ⊥ here means "cannot reach the goal", not "unreachable". A node in a procedure has two unknowns, as a call must
//! tell them apart: the states that fail before the procedure returns, and those that return as some caller wants.

use std::rc::Rc;

use super::observer::{AtCall, Observer, Recorder};
use super::preimage::Preimage;
use super::{Numeric, Transfer};
use crate::analysis::{Equations, Goal, Origin, code};
use crate::cfg::{Next, PointId};
use crate::domain::{State, Tree};
use crate::solver::Lattice;
use crate::solver::{Shape, System, Term};

pub struct Backward {
    numeric: Rc<Numeric>,
    shape: Shape,
    /// By term.
    flows: Vec<Flow>,
    goal: Goal,
    /// By node: the result of the pass before, and of the last forward pass, which has the summaries.
    ceilings: Option<Rc<[State]>>,
    forward: Option<Rc<[State]>>,
    /// The first unknowns are the nodes; the rest are the returning twins of the nodes from this one on.
    first_called: usize,
}

#[derive(Clone, Copy)]
enum Flow {
    Postcondition,
    Back(Through),
    /// To a callee's exit, from the state that a caller's term wants after the call at this site.
    Return(Through, usize),
}

/// Back through the code of a node: from the unknown at the end of one edge, or else from its failures.
#[derive(Clone, Copy)]
struct Through {
    node: usize,
    edge: Option<(usize, usize)>,
}

impl Backward {
    pub fn new(numeric: Rc<Numeric>, goal: Goal, ceilings: Option<Rc<[State]>>, forward: Option<Rc<[State]>>) -> Self {
        let layout = &numeric.layout;
        let (count, first_called) = (layout.nodes.len(), layout.nodes.partition_point(|node| node.copy == 0));
        let returning = |node: usize| node + count - first_called;
        let node_of = |unknown: usize| if unknown < count { unknown } else { unknown - count + first_called };
        let has_goal = code::points_with_checks(numeric.cfg(), &|check| goal.includes(check));
        let mut terms = Vec::new();
        if let Goal::Postcondition = goal {
            terms.push((
                Term { unknown: layout.copies[0].exit, reads: Vec::new(), is_branch: false },
                Flow::Postcondition,
            ));
        }
        for unknown in 0..returning(count) {
            let node = node_of(unknown);
            let (code, shift) = (&layout.nodes[node], unknown - node);
            let may_fail = shift == 0 && (has_goal[code.point] || !code.callees.is_empty());
            let edges = code.successors.iter().enumerate().map(|(index, to)| Some((index, to + shift)));
            for edge in edges.chain(may_fail.then_some(None)) {
                // What the calls from this one on read of their callees' entries.
                let reads = |first_call: usize| -> Vec<usize> {
                    let entries = code.callees[first_call..].iter().map(|&(_, copy)| layout.copies[copy].entry);
                    match edge {
                        Some((_, to)) => std::iter::once(to).chain(entries.map(returning)).collect(),
                        None => entries.flat_map(|entry| [entry, returning(entry)]).collect(),
                    }
                };
                let is_branch = edge.is_some() && matches!(numeric.next(node), Next::Branch(..));
                terms.push((Term { unknown, reads: reads(0), is_branch }, Flow::Back(Through { node, edge })));
                for (index, &(site, copy)) in code.callees.iter().enumerate() {
                    let term = Term {
                        unknown: returning(layout.copies[copy].exit),
                        reads: reads(index + 1),
                        is_branch: false,
                    };
                    terms.push((term, Flow::Return(Through { node, edge }, site)));
                }
            }
        }
        terms.sort_by_key(|(term, _)| term.unknown);
        let (terms, flows) = terms.into_iter().unzip();
        let (rank, preferred) =
            (|unknown| count - node_of(unknown), |unknown| numeric.is_natural_head(node_of(unknown)));
        // Code with a call may fail a check of its own, whatever it reads of the callee.
        let shape = Shape::new(returning(count), terms, first_called == count, &rank, &preferred);
        Backward { numeric, shape, flows, goal, ceilings, forward, first_called }
    }

    fn node(&self, unknown: usize) -> usize {
        unknown.checked_sub(self.numeric.layout.nodes.len()).map_or(unknown, |past| past + self.first_called)
    }

    fn returning(&self, node: usize) -> Option<usize> {
        node.checked_sub(self.first_called).map(|past| past + self.numeric.layout.nodes.len())
    }

    /// A solution as one state for each node.
    pub fn by_node(&self, values: &[State]) -> Rc<[State]> {
        let join = |node: usize, twin: usize| self.numeric.domain.join(&values[node], &values[twin]);
        let nodes = 0..self.numeric.layout.nodes.len();
        nodes.map(|node| self.returning(node).map_or_else(|| values[node].clone(), |twin| join(node, twin))).collect()
    }

    /// Whether a solution shows that no run reaches the goal.
    pub fn rules_out(&self, values: &[State]) -> bool {
        let numeric = &*self.numeric;
        let entries = |_| (numeric.top.clone(), numeric.top.clone());
        let mut preimage =
            Preimage { forward: Transfer::alone(numeric), failures: Some(&self.goal), entries: &entries };
        numeric.domain.is_empty(&preimage.actions(
            numeric.prologue(),
            &numeric.top,
            values[numeric.layout.copies[0].entry].clone(),
        ))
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
            let entry = numeric.layout.callee(node, site).entry;
            let returning = self.returning(entry).map_or(&numeric.top, |twin| &values[twin]);
            (returning.clone(), if edge.is_none() { &values[entry] } else { &numeric.bottom }.clone())
        };
        let forward = Transfer::new(numeric, node, self.forward.as_deref());
        let mut preimage = Preimage { forward, failures: edge.is_none().then_some(&self.goal), entries: &entries };
        let before = self.ceiling(node).unwrap_or(&numeric.top);
        match observer {
            Some(observer) => preimage.observed(observer).code(before, &after),
            None => preimage.code(before, &after),
        }
    }

    fn run(&self, term: usize, values: &[State], observer: Option<&mut dyn Observer>) -> State {
        let numeric = &*self.numeric;
        match self.flows[term] {
            Flow::Postcondition => {
                let exit = self.ceiling(self.shape.terms[term].unknown).unwrap_or(&numeric.top);
                numeric
                    .cfg()
                    .postcondition
                    .as_ref()
                    .map_or_else(|| exit.clone(), |post| numeric.filter(exit, post, true))
            }
            Flow::Back(through) => self.back(through, values, observer),
            Flow::Return(through, site) => {
                let mut at_call = AtCall(site, None);
                self.back(through, values, Some(&mut at_call));
                at_call.1.map_or_else(
                    || numeric.bottom.clone(),
                    |after| numeric.wanted_at_exit(numeric.call(through.node, site), &after),
                )
            }
        }
    }
}

impl System<State> for Backward {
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
        let met = self.ceiling(unknown).map(|ceiling| self.numeric.domain.meet(&value, ceiling));
        self.numeric.nonempty(met.unwrap_or(value))
    }
}

impl Equations for Backward {
    fn point(&self, unknown: usize) -> PointId {
        self.numeric.layout.nodes[self.node(unknown)].point
    }

    fn unknowns_at(&self, point: PointId) -> Vec<usize> {
        let nodes = &self.numeric.layout.nodes_at[point];
        nodes.iter().copied().chain(nodes.iter().filter_map(|&node| self.returning(node))).collect()
    }

    fn turns(&self, unknown: usize) -> &[usize] {
        &self.numeric.layout.nodes[self.node(unknown)].turns
    }

    fn origin(&self, term: usize) -> Origin {
        match self.flows[term] {
            Flow::Postcondition => Origin::Boundary,
            Flow::Back(Through { node, edge: Some((index, _)) }) => Origin::Edge(self.point(node), index),
            Flow::Back(Through { node, edge: None }) => Origin::Failure(self.point(node)),
            Flow::Return(through, _) => Origin::Call(self.point(through.node)),
        }
    }

    fn code(&self, term: usize) -> String {
        let cfg = self.numeric.cfg();
        match self.origin(term) {
            Origin::Boundary => cfg.postcondition.as_ref().map_or_else(String::new, |post| post.show(&cfg.variables)),
            Origin::Edge(from, index) => code::edge(cfg, from, index),
            Origin::Failure(at) => format!("failures of {}", code::edge(cfg, at, 0)),
            Origin::Call(at) => format!("return to {}", code::edge(cfg, at, 0)),
        }
    }

    fn replay(&self, term: usize, values: &[State]) -> (State, Vec<Tree>) {
        let mut recorder = Recorder(&self.numeric, Vec::new());
        (self.run(term, values, Some(&mut recorder)), recorder.1)
    }

    fn ceiling(&self, unknown: usize) -> Option<&State> {
        self.ceilings.as_ref().map(|states| &states[self.node(unknown)])
    }
}
