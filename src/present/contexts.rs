//! The contexts of a point: the calls, iterations and branches that the options keep apart.

use std::ops::Range;

use super::location::Location;
use super::paging::window;
use super::subject::{Instant, Subject};
use crate::cfg::{Edge, Next, PointId, PointKind};
use crate::limits;

impl Location {
    /// Whether the step evaluated it.
    pub fn is_active(&self, instant: &Instant) -> bool {
        let is_here = |unknown| self.node.is_none() || instant.pass.equations.node(unknown) == self.node;
        instant.point() == Some(self.point) && instant.step.is_some_and(|step| is_here(step.unknown))
    }
}

impl Subject {
    /// None unless the point has several.
    pub fn contexts(&self, point: PointId) -> Vec<Location> {
        let nodes = self.analysis.model.numeric().map_or(&[][..], |numeric| &numeric.graph.nodes_at[point]);
        if nodes.len() < 2 {
            return Vec::new();
        }
        nodes.iter().map(|&node| Location { point, node: Some(node) }).collect()
    }

    /// As many as a view shows, with that of the step among them.
    pub fn shown_contexts(&self, contexts: &[Location], instant: &Instant) -> Range<usize> {
        let active = contexts.iter().position(|context| context.is_active(instant));
        window(contexts.len(), limits::SHOWN_CONTEXTS, None, active.unwrap_or(0))
    }

    /// Such as "called from line 7". None for a whole point.
    pub fn label(&self, location: &Location) -> Option<String> {
        let label = self.analysis.model.numeric()?.graph.label(self.analysis.program(), location.node?);
        Some(if label.is_empty() { "otherwise".into() } else { label })
    }

    /// The line that `--split` would name, if the point's code is a test that is not a loop's.
    pub fn test_line(&self, point: PointId) -> Option<usize> {
        let is_test = matches!(self.cfg().points[point].next, Next::Branch(..));
        let opens_branch = |edge: &Edge| self.cfg().points[edge.to].names.iter().any(|it| it.kind == PointKind::Then);
        let is_splittable = is_test && self.cfg().points[point].next.edges().iter().any(opens_branch);
        (is_splittable && self.analysis.model.numeric().is_some()).then(|| self.analysis.program().line_of_code(point))
    }
}
