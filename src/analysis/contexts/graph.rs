//! The control-flow graph, with each point once for each of its contexts.

use std::collections::{BTreeMap, BTreeSet};

use super::branches::Partitioning;
use super::calls::{CallSensitivity, CallString, NodeId};
use super::context::{Context, PathSensitivity};
use super::iterations::Unrolling;
use crate::analysis::program::Program;
use crate::cfg::{Cfg, PointId, Site};
use crate::graph::{Digraph, Id, index_type};
use crate::limits;
use crate::options::Settings;
use crate::source::{Diagnostic, Outcome};

index_type! {
    /// An index into [`ContextGraph::calling_contexts`].
    CallingContextId
}

#[derive(Debug)]
pub struct ContextGraph {
    /// Those of a calling context stand together, in the order of their points.
    pub nodes: Vec<Node>,
    /// The main program's comes first.
    pub calling_contexts: Vec<CallingContext>,
    /// By point.
    pub nodes_at: Vec<Vec<NodeId>>,
    /// How many iterations of each loop are kept apart.
    pub unrolled: usize,
    /// Says so if fewer calls are kept apart than the options ask for.
    pub notice: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub point: PointId,
    pub context: Context,
    pub calling_context: CallingContextId,
    /// One for each edge of the point.
    pub successors: Vec<NodeId>,
    /// The site of each call that leaves the point, in order, with the calling context that it enters.
    pub callees: Vec<(Site, CallingContextId)>,
}

/// A procedure under one call string.
#[derive(Debug)]
pub struct CallingContext {
    pub procedure: usize,
    pub entry: NodeId,
    /// The main program may have several, if branches are kept apart; this is the first.
    pub exit: NodeId,
    pub callers: Vec<(NodeId, Site)>,
}

impl ContextGraph {
    pub fn new(program: &Program, settings: &Settings) -> Outcome<ContextGraph> {
        let cfg = &program.cfg;
        let unrolling = Unrolling::new(cfg, settings.unroll);
        let paths = PathSensitivity { cfg, unrolling, partitioning: Partitioning::new(program, &settings.split)? };
        let bodies = bodies(&paths).ok_or_else(|| too_many_nodes(settings))?;
        let size: usize = bodies.iter().map(Vec::len).sum();
        let is_recursive = recursive_procedures(cfg);
        let wanted = match settings.context {
            Some(length) => CallSensitivity::Sites(length),
            None => CallSensitivity::All { recursion: settings.unroll },
        };
        let mut sensitivity = wanted;
        loop {
            let coarser = coarser(sensitivity);
            let room = if coarser.is_some() { limits::COPIED_POINTS + 2 * size } else { limits::UNKNOWNS };
            let builder = Builder::new(cfg, &bodies, &is_recursive, settings.unroll);
            if let Some(mut graph) = builder.build(sensitivity, room.min(limits::UNKNOWNS)) {
                graph.notice = (sensitivity != wanted).then(|| loss_of_contexts(sensitivity));
                return Ok(graph);
            }
            sensitivity = coarser.ok_or_else(|| too_many_nodes(settings))?;
        }
    }

    /// The calling context that the call at `site` enters from `node`.
    pub fn callee(&self, node: NodeId, site: Site) -> &CallingContext {
        let callee = self.nodes[node].callees.iter().find(|callee| callee.0 == site);
        &self.calling_contexts[callee.expect("each call of a node has a calling context").1]
    }

    pub fn main(&self) -> &CallingContext {
        &self.calling_contexts[0]
    }

    /// How many nodes the main program has. They come first.
    pub fn main_size(&self) -> usize {
        self.nodes.partition_point(|node| node.calling_context == CallingContextId(0))
    }

    pub fn ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId)
    }
}

/// What to try next if a sensitivity gives too many nodes.
fn coarser(sensitivity: CallSensitivity) -> Option<CallSensitivity> {
    match sensitivity {
        CallSensitivity::All { recursion: 1.. } => Some(CallSensitivity::All { recursion: 0 }),
        CallSensitivity::All { .. } => Some(CallSensitivity::Sites(1)),
        CallSensitivity::Sites(length @ 1..) => Some(CallSensitivity::Sites(length / 2)),
        CallSensitivity::Sites(0) => None,
    }
}

fn loss_of_contexts(kept: CallSensitivity) -> String {
    let instead = match kept {
        CallSensitivity::All { .. } => "recursive calls are not unrolled".to_owned(),
        CallSensitivity::Sites(0) => "all calls of a procedure share one state".to_owned(),
        CallSensitivity::Sites(length) => format!("calls are told apart as with `--context {length}`"),
    };
    format!("there are too many calling contexts to keep apart, so {instead}")
}

fn too_many_nodes(settings: &Settings) -> Diagnostic {
    let advice = match (settings.unroll > 0, settings.split.is_empty()) {
        (true, _) => " once loops are unrolled: lower `--unroll`",
        (false, false) => " once branches are kept apart: give `--split` fewer lines",
        (false, true) => "",
    };
    Diagnostic::general(format!("the analysis would have more than {} points{advice}", limits::UNKNOWNS))
}

/// By procedure.
fn recursive_procedures(cfg: &Cfg) -> Vec<bool> {
    let mut calls = Vec::new();
    for point in &cfg.points {
        calls.extend(point.next.calls().iter().map(|call| (point.procedure, call.procedure)));
    }
    Digraph::new(cfg.procedures.len(), calls).on_cycles()
}

/// For each procedure, its nodes under the empty call string, numbered from 0. None if there are too many.
fn bodies(paths: &PathSensitivity) -> Option<Vec<Vec<Node>>> {
    let mut room = limits::UNKNOWNS;
    (0..paths.cfg.procedures.len()).map(|procedure| body(paths, procedure, &mut room)).collect()
}

fn body(paths: &PathSensitivity, procedure: usize, room: &mut usize) -> Option<Vec<Node>> {
    let cfg = paths.cfg;
    let successors = |point: PointId, context: &Context| -> Vec<(PointId, Context)> {
        let edges = cfg.points[point].next.edges().iter().enumerate();
        edges.map(|(index, edge)| (edge.to, context.along_edge(point, index, paths))).collect()
    };
    let points = cfg.procedures[procedure].points.clone();
    let mut contexts = vec![BTreeSet::new(); points.len()];
    // Dead code is reached from nowhere, so a path starts at any point that has no context yet.
    for start in points.clone() {
        if !contexts[start - points.start].is_empty() {
            continue;
        }
        let mut to_visit = vec![(start, Context::initial(start, paths))];
        while let Some((point, context)) = to_visit.pop() {
            if contexts[point - points.start].insert(context.clone()) {
                *room = room.checked_sub(1 + (context.iterations.len() + context.branches.len()) / 16)?;
                to_visit.extend(successors(point, &context));
            }
        }
    }
    let mut keys = Vec::new();
    for (point, contexts) in points.zip(contexts) {
        keys.extend(contexts.into_iter().map(|context| (point, context)));
    }
    let id = |key: &(PointId, Context)| keys.binary_search(key).ok().map(NodeId);
    let node = |(point, context): &(PointId, Context)| Node {
        point: *point,
        context: context.clone(),
        calling_context: CallingContextId(0),
        successors: successors(*point, context).iter().filter_map(id).collect(),
        callees: Vec::new(),
    };
    Some(keys.iter().map(node).collect())
}

/// Follows the calls from the main program, and adds a procedure's body for each new call string.
struct Builder<'a> {
    cfg: &'a Cfg,
    /// By procedure.
    bodies: &'a [Vec<Node>],
    is_recursive: &'a [bool],
    known: Vec<BTreeMap<CallString, CallingContextId>>,
    graph: ContextGraph,
}

impl<'a> Builder<'a> {
    fn new(cfg: &'a Cfg, bodies: &'a [Vec<Node>], is_recursive: &'a [bool], unrolled: usize) -> Self {
        let nodes_at = vec![Vec::new(); cfg.points.len()];
        let graph = ContextGraph { nodes: Vec::new(), calling_contexts: Vec::new(), nodes_at, unrolled, notice: None };
        Builder { cfg, bodies, is_recursive, known: vec![BTreeMap::new(); bodies.len()], graph }
    }

    /// None if it needs more than `room` nodes.
    fn build(mut self, sensitivity: CallSensitivity, room: usize) -> Option<ContextGraph> {
        let mut next = 0;
        for root in std::iter::once(self.cfg.main).chain(0..self.bodies.len()) {
            // A procedure that is never called still has its points.
            if self.known[root].is_empty() {
                self.calling_context(root, CallString::default());
            }
            while next < self.graph.nodes.len() {
                self.follow_calls(NodeId(next), sensitivity, room)?;
                next += 1;
            }
        }
        Some(self.graph)
    }

    fn follow_calls(&mut self, caller: NodeId, sensitivity: CallSensitivity, room: usize) -> Option<()> {
        for call in self.cfg.points[self.graph.nodes[caller].point].next.calls() {
            let running = || self.running(call.procedure, caller);
            let calls = self.graph.nodes[caller].context.across_call(caller, call, sensitivity, running);
            let callee = self.calling_context(call.procedure, calls);
            self.graph.nodes[caller].callees.push((call.site, callee));
            self.graph.calling_contexts[callee].callers.push((caller, call.site));
            if self.graph.nodes.len() > room {
                return None;
            }
        }
        Some(())
    }

    /// The call strings under which a procedure is on the stack at this node, the latest first.
    fn running(&self, procedure: usize, node: NodeId) -> Vec<CallString> {
        if !self.is_recursive[procedure] {
            return Vec::new();
        }
        let nodes = &self.graph.nodes;
        let stack = std::iter::successors(Some(&nodes[node]), |node| Some(&nodes[node.context.calls.caller()?]));
        let frames = stack.filter(|node| self.cfg.points[node.point].procedure == procedure);
        frames.map(|node| node.context.calls.clone()).collect()
    }

    fn calling_context(&mut self, procedure: usize, calls: CallString) -> CallingContextId {
        if let Some(&known) = self.known[procedure].get(&calls) {
            return known;
        }
        let ContextGraph { nodes, calling_contexts, nodes_at, .. } = &mut self.graph;
        let id = CallingContextId(calling_contexts.len());
        let first = nodes.len();
        let body = &self.bodies[procedure];
        for node in body {
            nodes_at[node.point].push(NodeId(nodes.len()));
            nodes.push(Node {
                point: node.point,
                context: Context { calls: calls.clone(), ..node.context.clone() },
                calling_context: id,
                successors: node.successors.iter().map(|to| NodeId(first + to.index())).collect(),
                callees: Vec::new(),
            });
        }
        let first_at = |point: PointId| NodeId(first + body.partition_point(|node| node.point < point));
        let entry = first_at(self.cfg.procedures[procedure].entry);
        let exit = first_at(self.cfg.procedures[procedure].exit);
        calling_contexts.push(CallingContext { procedure, entry, exit, callers: Vec::new() });
        self.known[procedure].insert(calls, id);
        id
    }
}
