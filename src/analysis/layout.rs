//! The nodes of an analysis: each is a point in a context, that is, in one copy of its procedure and one turn of
//! each unrolled loop around it.
//!
//! Every call has a copy of its callee, so that calls in a row are not widened like a loop. A recursive call goes
//! back to the copy that is already running. If that makes too many nodes, all calls share one copy.

use crate::cfg::{Cfg, PointId};
use crate::graph::{Digraph, Wto};
use crate::limits;
use crate::source::{Diagnostic, Outcome};

#[derive(Debug)]
pub struct Layout {
    /// Those of a copy stand together, in the order of their points.
    pub nodes: Vec<Node>,
    /// The main program's comes first.
    pub copies: Vec<ProcedureCopy>,
    /// By point.
    pub nodes_at: Vec<Vec<usize>>,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub point: PointId,
    pub copy: usize,
    /// The turn of each loop around it, outermost first and from 0; the last turn stands for all later ones.
    /// Empty without unrolling.
    pub turns: Vec<usize>,
    /// One for each edge of the point.
    pub successors: Vec<usize>,
    /// The site of each call that leaves the point, in order, with the copy that it enters.
    pub callees: Vec<(usize, usize)>,
}

#[derive(Debug)]
pub struct ProcedureCopy {
    pub procedure: usize,
    pub entry: usize,
    pub exit: usize,
    /// Nodes, each with a call's site.
    pub callers: Vec<(usize, usize)>,
    /// The copy whose call made it.
    parent: Option<usize>,
}

#[derive(Clone, Copy)]
enum Copying {
    /// A recursive procedure is copied this many more times along a chain of calls.
    ByCall(usize),
    Never,
}

impl Layout {
    pub fn new(cfg: &Cfg, unroll: usize) -> Outcome<Layout> {
        let too_many = || {
            let message = format!("the analysis would have more than {} points", limits::UNKNOWNS);
            Diagnostic::general(if unroll > 0 {
                message + " once loops are unrolled: lower `--unroll`"
            } else {
                message
            })
        };
        let bodies = unrolled_bodies(cfg, unroll).ok_or_else(too_many)?;
        let room = limits::COPIED_POINTS + 2 * bodies.iter().map(Vec::len).sum::<usize>();
        let mut calls = Vec::new();
        for at in &cfg.points {
            at.next.calls().iter().for_each(|call| calls.push((at.procedure, call.procedure)));
        }
        let is_recursive = Digraph::new(cfg.procedures.len(), calls).on_cycles();
        let build = |copying, room| Builder::new(cfg, &bodies, &is_recursive).build(copying, room);
        build(Copying::ByCall(unroll), room.min(limits::UNKNOWNS))
            .or_else(|| build(Copying::ByCall(0), room.min(limits::UNKNOWNS)))
            .or_else(|| build(Copying::Never, limits::UNKNOWNS))
            .ok_or_else(too_many)
    }

    /// The copy that the call at `site` enters from `node`.
    pub fn callee(&self, node: usize, site: usize) -> &ProcedureCopy {
        let callees = &self.nodes[node].callees;
        &self.copies[callees.iter().find(|callee| callee.0 == site).expect("a node's calls are all laid out").1]
    }
}

/// The order of the points, whose components are the program's loops.
pub fn loops(cfg: &Cfg) -> Wto {
    let mut edges = Vec::new();
    for (from, at) in cfg.points.iter().enumerate() {
        at.next.edges().iter().for_each(|edge| edges.push((from, edge.to)));
    }
    Wto::new(&Digraph::new(cfg.points.len(), edges), &|point| point, &|point| super::code::is_loop_head(cfg, point))
}

/// For each procedure, its nodes, with successors counted from the first. None if there are too many.
fn unrolled_bodies(cfg: &Cfg, unroll: usize) -> Option<Vec<Vec<Node>>> {
    let enclosing = if unroll > 0 { enclosing_heads(cfg) } else { vec![Vec::new(); cfg.points.len()] };
    let follow = |from: PointId, turns: &[usize], to: PointId| -> Vec<usize> {
        let turn = |(depth, &head): (usize, &PointId)| match enclosing[from].get(depth) == Some(&head) {
            true => unroll.min(turns[depth] + usize::from(head == to)),
            false => 0,
        };
        enclosing[to].iter().enumerate().map(turn).collect()
    };
    let mut room = limits::UNKNOWNS;
    let mut body = |points: std::ops::Range<PointId>| {
        // For each point, the turns in which it is reached. Dead code counts as reached in the first.
        let mut found = vec![std::collections::BTreeSet::new(); points.len()];
        let mut to_visit = Vec::new();
        for start in points.clone() {
            if found[start - points.start].is_empty() {
                to_visit.push((start, vec![0; enclosing[start].len()]));
            }
            while let Some((point, turns)) = to_visit.pop() {
                if found[point - points.start].insert(turns.clone()) {
                    room = room.checked_sub(1 + turns.len() / 16)?;
                    let edges = cfg.points[point].next.edges().iter();
                    to_visit.extend(edges.map(|edge| (edge.to, follow(point, &turns, edge.to))));
                }
            }
        }
        let mut keys = Vec::new();
        for (point, all) in points.zip(&found) {
            all.iter().for_each(|turns| keys.push((point, turns.clone())));
        }
        let node = |(point, turns): &(PointId, Vec<usize>)| {
            let edges = cfg.points[*point].next.edges().iter();
            let successors =
                edges.filter_map(|edge| keys.binary_search(&(edge.to, follow(*point, turns, edge.to))).ok());
            Node { point: *point, copy: 0, turns: turns.clone(), successors: successors.collect(), callees: Vec::new() }
        };
        Some(keys.iter().map(node).collect())
    };
    cfg.procedures.iter().map(|procedure| body(procedure.points.clone())).collect()
}

/// By point: the heads of the loops that hold it, outermost first.
fn enclosing_heads(cfg: &Cfg) -> Vec<Vec<PointId>> {
    let wto = loops(cfg);
    let mut heads = vec![Vec::new(); cfg.points.len()];
    for &head in &wto.order {
        wto.members(head).iter().for_each(|&member| heads[member].push(head));
    }
    heads
}

struct Builder<'a> {
    cfg: &'a Cfg,
    bodies: &'a [Vec<Node>],
    is_recursive: &'a [bool],
    layout: Layout,
    /// By procedure.
    first_copy: Vec<Option<usize>>,
}

impl<'a> Builder<'a> {
    fn new(cfg: &'a Cfg, bodies: &'a [Vec<Node>], is_recursive: &'a [bool]) -> Self {
        let layout = Layout { nodes: Vec::new(), copies: Vec::new(), nodes_at: vec![Vec::new(); cfg.points.len()] };
        Builder { cfg, bodies, is_recursive, layout, first_copy: vec![None; bodies.len()] }
    }

    fn build(mut self, copying: Copying, room: usize) -> Option<Layout> {
        let mut next = 0;
        for root in std::iter::once(self.cfg.main).chain(0..self.bodies.len()) {
            if self.first_copy[root].is_none() {
                self.add_copy(root, None);
            }
            while let Some(node) = self.layout.nodes.get(next) {
                let caller = node.copy;
                for call in self.cfg.points[node.point].next.calls() {
                    let known = self.reusable(call.procedure, caller, copying);
                    let callee = known.unwrap_or_else(|| self.add_copy(call.procedure, Some(caller)));
                    self.layout.nodes[next].callees.push((call.site, callee));
                    self.layout.copies[callee].callers.push((next, call.site));
                    if self.layout.nodes.len() > room {
                        return None;
                    }
                }
                next += 1;
            }
        }
        Some(self.layout)
    }

    fn reusable(&self, procedure: usize, caller: usize, copying: Copying) -> Option<usize> {
        let copies = &self.layout.copies;
        match copying {
            Copying::Never => self.first_copy[procedure],
            Copying::ByCall(_) if !self.is_recursive[procedure] => None,
            Copying::ByCall(more) => {
                let chain = std::iter::successors(Some(caller), |&copy| copies[copy].parent);
                let running: Vec<_> = chain.filter(|&copy| copies[copy].procedure == procedure).collect();
                (running.len() > more).then(|| running[0])
            }
        }
    }

    fn add_copy(&mut self, procedure: usize, parent: Option<usize>) -> usize {
        let Layout { nodes, copies, nodes_at } = &mut self.layout;
        let (first, copy, body) = (nodes.len(), copies.len(), &self.bodies[procedure]);
        for node in body {
            nodes_at[node.point].push(nodes.len());
            nodes.push(Node {
                copy,
                successors: node.successors.iter().map(|to| first + to).collect(),
                ..node.clone()
            });
        }
        let at = |point: PointId| first + body.partition_point(|node| node.point < point);
        let ends = &self.cfg.procedures[procedure];
        copies.push(ProcedureCopy {
            procedure,
            entry: at(ends.entry),
            exit: at(ends.exit),
            callers: Vec::new(),
            parent,
        });
        self.first_copy[procedure].get_or_insert(copy);
        copy
    }
}
