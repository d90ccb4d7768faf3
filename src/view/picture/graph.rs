//! The Graph view: points, the code between them, calls and returns, and what a step read.

use std::ops::Range;

use super::drawing::abridged;
use crate::analysis::{Origin, Problem, code};
use crate::cfg::{Cfg, PointId};
use crate::options::Pass;
use crate::sorting::Arrange;
use crate::view::protocol::{ArrowKind, Graph, GraphArrow, GraphNode, GraphRequest};
use crate::view::subject::Subject;

/// A program with more points is shown in windows, which move by `STRIDE` so that few are ever laid out.
const WHOLE: usize = 100;
const STRIDE: usize = 30;
/// So is one whose arrows pass more points than this in all, since the layout bends each at every one.
const WHOLE_SPAN: usize = 1_000;
const MOST_CROSSINGS: usize = 30;
/// Calls and returns within the window.
const MOST_CALLS: usize = 120;
const LONGEST_CODE: usize = 160;

/// The ends of an arrow, and which edge of its first point it is; None for a call or a return.
type Link = (PointId, PointId, Option<usize>);

impl Subject {
    pub fn graph(&self, request: &GraphRequest) -> Graph {
        let (cfg, number) = (self.cfg(), self.clamp(request.step));
        let taken = request.step.and_then(|_| self.analysis.step(number));
        let pass = taken.map_or(self.analysis.pass_after(number), |taken| taken.0);
        let active = taken.map(|(_, step)| (pass.equations.point(step.unknown), step));
        let start = cfg.procedures[cfg.main].entry;
        let window = window(request.around.or(active.map(|active| active.0)).unwrap_or(start), cfg);
        let read = taken.map_or(Vec::new(), |_| self.links_read(number));

        let (mut arrows, mut omitted, mut room) = (Vec::new(), 0, [MOST_CROSSINGS, MOST_CALLS, usize::MAX]);
        for (link @ (from, to, edge), kind) in links(cfg) {
            let left = match [from, to].map(|end| window.contains(&end)) {
                [false, false] => continue,
                [true, true] => &mut room[1 + usize::from(edge.is_some())],
                _ => &mut room[0],
            };
            if *left == 0 {
                omitted += 1;
                continue;
            }
            *left -= 1;
            let code = edge.map_or(String::new(), |edge| abridged(&code::edge(cfg, from, edge), LONGEST_CODE));
            arrows.push(GraphArrow { from, to, kind, code, active: read.contains(&link) });
        }
        let node = |point: PointId| {
            let procedure = &cfg.procedures[cfg.points[point].procedure];
            let heading = (cfg.procedures.len() > 1 && procedure.entry == point).then(|| abridged(&procedure.name, 24));
            let size = match self.analysis.model.problem {
                Problem::Numeric(_) => cfg.points[point].scope.len(),
                Problem::Sets(_) => 3,
                Problem::Frequencies(_) => 0,
            };
            GraphNode { heading, size }
        };
        let is_changed = |point| active.is_some_and(|(at, step)| at == point && step.changed);
        Graph {
            first: window.start,
            start,
            nodes: window.clone().map(node).collect(),
            states: window.map(|point| self.point_state(pass, point, number, is_changed(point))).collect(),
            arrows,
            omitted,
            active: active.map(|(point, step)| (point, step.operator.into())),
            backward: pass.direction == Pass::Backward,
        }
    }

    /// The arrows through which a step read its states.
    fn links_read(&self, number: usize) -> Vec<Link> {
        let Some((pass, step)) = self.analysis.step(number) else { return Vec::new() };
        let (cfg, equations, mut links) = (self.cfg(), &pass.equations, Vec::new());
        let (here, is_forward) = (equations.point(step.unknown), pass.direction == Pass::Forward);
        let counts = |&term: &usize| pass.solver.engine.counts_at(term, number - pass.first_step - 1, step.entering);
        for term in equations.shape().terms_of(step.unknown).filter(counts) {
            let reads = equations.shape().terms[term].reads.iter().map(|&read| equations.point(read));
            // Beside its own edge, a term reads the exits of its callees or, going backward, their entries.
            let across = |read: PointId| if is_forward { (read, here, None) } else { (here, read, None) };
            match equations.origin(term) {
                Origin::Boundary => {}
                Origin::Edge(from, edge) => {
                    links.push((from, cfg.points[from].next.edges()[edge].to, Some(edge)));
                    links.extend(reads.skip(1).map(across));
                }
                Origin::Call(from) if is_forward => links.push((from, here, None)),
                Origin::Call(_) => links.extend(reads.take(1).map(across)),
                Origin::Failure(_) => links.extend(reads.map(across)),
            }
        }
        links
    }
}

fn window(around: PointId, cfg: &Cfg) -> Range<PointId> {
    let count = cfg.points.len();
    let span = || links(cfg).map(|((from, to, _), _)| from.abs_diff(to)).sum::<usize>();
    if count <= 2 * STRIDE || count <= WHOLE && span() <= WHOLE_SPAN {
        return 0..count;
    }
    let first = (around / STRIDE * STRIDE).saturating_sub(STRIDE / 2).min(count - 2 * STRIDE);
    first..first + 2 * STRIDE
}

fn links(cfg: &Cfg) -> impl Iterator<Item = (Link, ArrowKind)> {
    cfg.points.iter().enumerate().flat_map(|(from, point)| {
        let edges = point.next.edges();
        let mut links: Vec<_> =
            edges.iter().enumerate().map(|(at, edge)| ((from, edge.to, Some(at)), ArrowKind::Flow)).collect();
        let mut callees: Vec<usize> = point.next.calls().iter().map(|call| call.procedure).collect();
        callees.arrange();
        callees.dedup();
        for callee in callees.into_iter().map(|callee| &cfg.procedures[callee]) {
            links.push(((from, callee.entry, None), ArrowKind::Call));
            links.extend(edges.iter().map(|edge| ((callee.exit, edge.to, None), ArrowKind::Return)));
        }
        links
    })
}
