//! Contexts in words: "called from line 7", "iteration 2 of the loop on line 3", "then on line 2".

use super::calls::{CallString, NodeId};
use super::graph::ContextGraph;
use crate::analysis::program::Program;
use crate::cfg::{PointId, PointKind, Site};

/// A longer stack of calls ends in "…".
const SHOWN_CALLS: usize = 12;

impl ContextGraph {
    /// The calls that lead to a node, then its path inside its procedure. Empty if nothing is kept apart there.
    pub fn label(&self, program: &Program, node: NodeId) -> String {
        let mut parts = self.path_label(program, node);
        let calls = self.calls_label(program, node);
        if !calls.is_empty() {
            parts.insert(0, calls);
        }
        parts.join("; ")
    }

    /// The label of a node's calling context. Empty for the main program, and where all calls are one.
    pub fn calls_label(&self, program: &Program, node: NodeId) -> String {
        let mut calls = Vec::new();
        let mut callee = &self.nodes[node];
        while let CallString::Whole { caller, site } = callee.context.calls {
            if calls.len() == SHOWN_CALLS {
                calls.push("…".to_owned());
                break;
            }
            let mut call = site_label(program, site);
            let path = self.path_label(program, caller);
            if !path.is_empty() {
                call += &format!(" ({})", path.join("; "));
            }
            if self.calling_contexts[callee.calling_context].callers.len() > 1 {
                call += " and its recursive calls";
            }
            calls.push(call);
            callee = &self.nodes[caller];
        }
        if let CallString::Last(sites) = &callee.context.calls {
            calls.extend(sites.iter().map(|&site| site_label(program, site)));
        }
        if calls.is_empty() { String::new() } else { format!("called from {}", calls.join(", reached from ")) }
    }

    fn path_label(&self, program: &Program, node: NodeId) -> Vec<String> {
        let context = &self.nodes[node].context;
        let iterations = context.iterations.iter().map(|&(head, count)| {
            let line = line_of_loop(program, head);
            if count < self.unrolled {
                format!("iteration {} of the loop on line {line}", count + 1)
            } else {
                format!("iterations {} and later of the loop on line {line}", count + 1)
            }
        });
        let branches = context.branches.iter().map(|&(test, edge)| {
            format!("{} on {}", if edge == 0 { "then" } else { "else" }, test_label(program, test))
        });
        iterations.chain(branches).collect()
    }
}

fn line_of_loop(program: &Program, head: PointId) -> usize {
    let point = &program.cfg.points[head];
    let name = point.names.iter().find(|name| name.kind == PointKind::Head);
    name.and_then(|name| name.line).unwrap_or_else(|| program.line_of_code(head))
}

/// "line 2", or "line 2 (test 1)" if that line has several.
fn test_label(program: &Program, test: PointId) -> String {
    let (points, line) = (&program.cfg.points, program.line_of_code(test));
    let mut names = points[test].next.edges().iter().flat_map(|edge| &points[edge.to].names);
    match names.find(|name| name.kind == PointKind::Then && !name.is_alone) {
        Some(name) => format!("line {line} (test {})", name.ordinal),
        None => format!("line {line}"),
    }
}

/// "line 7", or "line 7 (call 2)" if that line calls the procedure more than once.
fn site_label(program: &Program, site: Site) -> String {
    let place = program.call_place(site);
    match place.ordinal {
        Some(ordinal) => format!("line {} (call {ordinal})", place.line),
        None => format!("line {}", place.line),
    }
}
