//! What can repeat in a program: its loops, those made with `goto` too, and its recursive procedures.

use std::collections::BTreeSet;

use super::{Cfg, Check, CheckId, CheckKind, PointId, PointKind};
use crate::graph::{Digraph, Wto};
use crate::math::Var;
use crate::source::{Source, Span};

/// A loop or a recursion that a check speaks of.
#[derive(Clone, Copy, Debug)]
pub struct Repetition {
    pub check: CheckId,
    /// A loop's head, or a procedure's entry. A turn leads from here to here.
    pub start: PointId,
    /// If the check is that of a `decreases`: its index in [`Cfg::measures`].
    pub written: Option<usize>,
}

impl Cfg {
    /// The order of the points, whose components are the program's loops.
    pub fn loops(&self) -> Wto {
        let mut edges = Vec::new();
        for (from, point) in self.points.iter().enumerate() {
            edges.extend(point.next.edges().iter().map(|edge| (from, edge.to)));
        }
        Wto::new(&Digraph::new(self.points.len(), edges), &|point| point, &|point| self.is_named_head(point))
    }

    fn is_named_head(&self, point: PointId) -> bool {
        self.points[point].names.iter().any(|name| name.kind == PointKind::Head)
    }

    /// From each procedure to those that it calls.
    pub fn call_graph(&self) -> Digraph {
        let mut edges = Vec::new();
        for point in &self.points {
            edges.extend(point.next.calls().iter().map(|call| (point.procedure, call.procedure)));
        }
        Digraph::new(self.procedures.len(), edges)
    }

    pub fn is_entry(&self, point: PointId) -> bool {
        self.procedures[self.points[point].procedure].entry == point
    }

    /// The variables that one turn hands to the next, sorted: at a procedure's entry, its parameters and the globals.
    pub fn turn_variables(&self, start: PointId) -> Vec<Var> {
        let point = &self.points[start];
        let parameters = &self.procedures[point.procedure].parameters;
        let is_handed_on = |var: &&Var| !self.is_entry(start) || parameters.contains(var) || self.globals.contains(var);
        point.scope.iter().filter(is_handed_on).copied().collect()
    }

    /// Adds a check for each written measure and, if `termination` is asked for, for each loop and recursion.
    pub fn add_repetition_checks(&mut self, source: &Source, termination: bool) -> Vec<Repetition> {
        let mut claims: Vec<(PointId, Span, Option<usize>)> = Vec::new();
        claims
            .extend(self.measures.iter().enumerate().map(|(index, measure)| (measure.head, measure.span, Some(index))));
        if termination {
            claims.extend(self.starts().into_iter().map(|start| (start, self.header(start, source), None)));
        }
        let mut repetitions = Vec::new();
        for (start, span, written) in claims {
            repetitions.push(Repetition { check: CheckId(self.checks.len()), start, written });
            let kind = if written.is_some() { CheckKind::Assertion } else { CheckKind::Termination };
            self.checks.push(Check { kind, span, invariant_of: None });
        }
        repetitions
    }

    /// The heads of the loops, and the entries of the recursive procedures.
    fn starts(&self) -> BTreeSet<PointId> {
        let loops = self.loops();
        let mut on_cycle = vec![false; self.points.len()];
        for head in loops.outermost(&loops.order) {
            for &member in loops.members(head) {
                on_cycle[member] = true;
            }
        }
        // A loop whose body always leaves it is no cycle, and is still worth a verdict. One that is a cycle has a
        // head in the order, though not its own if a `goto` leads into it.
        let mut is_jumped_back_to = vec![false; self.points.len()];
        for (from, point) in self.points.iter().enumerate().filter(|(from, _)| on_cycle[*from]) {
            for edge in point.next.edges().iter().filter(|edge| edge.to <= from) {
                is_jumped_back_to[edge.to] = true;
            }
        }
        let is_loop = |&point: &PointId| loops.is_head(point) || self.is_named_head(point) && !is_jumped_back_to[point];
        let is_recursive = self.call_graph().on_cycles();
        let recursive = self.procedures.iter().zip(is_recursive).filter(|(_, is_recursive)| *is_recursive);
        (0..self.points.len()).filter(is_loop).chain(recursive.map(|(procedure, _)| procedure.entry)).collect()
    }

    /// The text from where a loop or a procedure starts to the end of its test or header, within one line.
    fn header(&self, start: PointId, source: &Source) -> Span {
        let point = &self.points[start];
        let from = if self.is_entry(start) { self.procedures[point.procedure].span.start } else { point.offset };
        let line = source.text()[from..].lines().next().unwrap_or_default();
        let test_end =
            point.code.end.checked_sub(from).filter(|&end| 0 < end && end <= line.len() && !self.is_entry(start));
        let length = match test_end {
            Some(end) => end + usize::from(line[end..].starts_with(')')),
            None => line.split('{').next().unwrap_or_default().trim_end().len(),
        };
        Span::new(from, from + length)
    }
}
