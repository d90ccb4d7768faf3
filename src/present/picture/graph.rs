//! The Graph view: points, the code between them, calls and returns, and what a step read.

use std::ops::Range;

use itertools::Itertools;

use crate::analysis::{Origin, Problem, code};
use crate::cfg::{Cfg, PointId};
use crate::limits;
use crate::options::Pass;
use crate::present::answers::{ArrowKind, Graph, GraphArrow, GraphNode, GraphRequest};
use crate::present::subject::{Scene, Subject};
use crate::present::wording::abridged;

/// A large program is shown in windows, which move by `STRIDE` so that few are ever laid out.
const STRIDE: usize = 30;
/// So is one whose arrows pass more points than this in all, since the layout bends each at every one.
const WHOLE_SPAN: usize = 1_000;
const LONGEST_CODE: usize = 160;

/// The ends of an arrow, and which edge of its first point it is; None for a call or a return.
type Link = (PointId, PointId, Option<usize>);

impl Subject {
    pub fn graph(&self, request: &GraphRequest) -> Graph {
        let (cfg, scene) = (self.cfg(), self.scene(request.step));
        let active = scene.step.map(|step| (scene.pass.equations.point(step.unknown), step.operator.into()));
        let start = cfg.procedures[cfg.main].entry;
        let window = window(request.around.or(active.map(|active| active.0)).unwrap_or(start), cfg);
        let read = self.links_read(&scene);

        let (mut arrows, mut omitted, mut room) =
            (Vec::new(), 0, [limits::GRAPH_CROSSINGS, limits::GRAPH_CALLS, usize::MAX]);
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
        Graph {
            first: window.start,
            start,
            nodes: window.clone().map(node).collect(),
            states: window.map(|point| self.point_state(&scene, point)).collect(),
            arrows,
            omission: (omitted > 0).then(|| {
                let (crossings, calls) = (limits::GRAPH_CROSSINGS, limits::GRAPH_CALLS);
                format!(
                    "{omitted} more arrows are left out: the limit is {crossings} across the window's border, and {calls} calls and returns."
                )
            }),
            active,
            backward: scene.pass.direction == Pass::Backward,
        }
    }

    /// The arrows through which a step read its states.
    fn links_read(&self, &Scene { number, pass, step }: &Scene) -> Vec<Link> {
        let Some(step) = step else { return Vec::new() };
        let (cfg, equations, mut links) = (self.cfg(), &pass.equations, Vec::new());
        let (here, is_forward) = (equations.point(step.unknown), pass.direction == Pass::Forward);
        for term in pass.terms_counted(number, step) {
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
    if count <= 2 * STRIDE || count <= limits::GRAPH_POINTS && span() <= WHOLE_SPAN {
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
        let callees = point.next.calls().iter().map(|call| call.procedure).sorted().dedup().collect_vec();
        for callee in callees.into_iter().map(|callee| &cfg.procedures[callee]) {
            links.push(((from, callee.entry, None), ArrowKind::Call));
            links.extend(edges.iter().map(|edge| ((callee.exit, edge.to, None), ArrowKind::Return)));
        }
        links
    })
}
