//! The call graph, with each procedure once for each of its calling contexts.

use itertools::Itertools;

use crate::analysis::NodeId;
use crate::limits;
use crate::present::answers::{CallArrow, CallGraph, CallNode, GraphRequest};
use crate::present::location::Location;
use crate::present::subject::Subject;
use crate::present::wording::{abridged, counted};
use crate::source::{Diagnostic, Outcome};

impl Subject {
    pub fn calls(&self, request: &GraphRequest) -> Outcome<CallGraph> {
        let Some(numeric) = self.analysis.model.numeric() else {
            return Err(Diagnostic::general("a flow problem takes each procedure alone: choose a numeric domain"));
        };
        let program = self.analysis.program();
        let graph = &numeric.graph;
        let instant = self.instant(request.step);
        let shown = &graph.calling_contexts[..graph.calling_contexts.len().min(limits::CALL_GRAPH_NODES)];
        let index_of = |node: NodeId| graph.nodes[node].calling_context.0;
        let state = |node: NodeId| {
            let point = graph.nodes[node].point;
            // The main program may end in several contexts, and is summed up by them all.
            let location = Location { point, node: (index_of(node) > 0).then_some(node) };
            self.location_state(&instant, &location)
        };

        let mut nodes = Vec::new();
        let mut arrows = Vec::new();
        for (to, context) in shown.iter().enumerate() {
            nodes.push(CallNode {
                name: abridged(&self.cfg().procedures[context.procedure].name, 24),
                label: graph.calls_label(program, context.entry),
                entry: state(context.entry),
                exit: state(context.exit),
            });
            let calls = context.callers.iter().map(|&(caller, site)| (index_of(caller), program.call_place(site).line));
            let calls = calls.filter(|&(from, _)| from < shown.len()).sorted().dedup().collect_vec();
            for from_one in calls.chunk_by(|a, b| a.0 == b.0) {
                let lines = abridged(&from_one.iter().map(|call| call.1).join(", "), 24);
                let text = format!("{} {lines}", if from_one.len() > 1 { "lines" } else { "line" });
                arrows.push(CallArrow { from: from_one[0].0, to, text });
            }
        }
        let left_out = graph.calling_contexts.len() - shown.len();
        Ok(CallGraph {
            nodes,
            arrows,
            active: instant.step.and_then(|step| instant.pass.equations.node(step.unknown)).map(index_of),
            omission: (left_out > 0)
                .then(|| format!("Past the limit of {}, {} left out.", shown.len(), counted(left_out, "context"))),
        })
    }
}
