//! The Graph view: points, the code between them, calls and returns, and what a step read.

use std::ops::Range;

use itertools::Itertools;

use crate::analysis::{Origin, Problem, code};
use crate::cfg::{Cfg, PointId};
use crate::domain::catalog::Group;
use crate::limits;
use crate::options::{Contents, Pass};
use crate::present::answers::{ArrowKind, Graph, GraphArrow, GraphNode, GraphRequest};
use crate::present::subject::{Instant, Subject};
use crate::present::wording::abridged;

/// A large program is shown in windows, which move by `STRIDE` so that few are ever laid out.
const STRIDE: usize = 30;
/// So is one whose arrows pass more points than this in all, since the layout bends each at every one.
const WHOLE_SPAN: usize = 1_000;
const LONGEST_CODE: usize = 160;

/// An arrow, before it has its text.
#[derive(Clone, Copy, PartialEq)]
struct Link {
    from: PointId,
    to: PointId,
    /// Which edge of `from` it is; None for a call or a return.
    edge: Option<usize>,
}

impl Link {
    /// From one procedure to another.
    fn across(from: PointId, to: PointId) -> Link {
        Link { from, to, edge: None }
    }
}

impl Subject {
    pub fn graph(&self, request: &GraphRequest) -> Graph {
        let cfg = self.cfg();
        let instant = self.instant(request.step);
        let start = cfg.procedures[cfg.main].entry;
        let window = window(request.around.or(instant.point()).unwrap_or(start), cfg);
        let (arrows, omitted) = self.arrows(&window, &self.links_read(&instant));
        Graph {
            first: window.start,
            start,
            nodes: window.clone().map(|point| self.graph_node(point, request.apart == Some(true))).collect(),
            states: window.map(|point| self.point_state(&instant, point)).collect(),
            arrows,
            omission: (omitted > 0).then(|| {
                format!(
                    "{omitted} more arrows are left out: the limit is {} across the window's border, and {} calls and returns.",
                    limits::GRAPH_CROSSINGS,
                    limits::GRAPH_CALLS
                )
            }),
            active: instant.point().zip(instant.step.map(|step| step.operator.into())),
            backward: instant.pass.direction == Pass::Backward,
        }
    }

    /// Those that touch the window, and how many more had to be left out.
    fn arrows(&self, window: &Range<PointId>, read: &[Link]) -> (Vec<GraphArrow>, usize) {
        let cfg = self.cfg();
        let source = &self.analysis.program().source;
        let mut arrows = Vec::new();
        let mut omitted = 0;
        let mut crossings = 0;
        let mut calls = 0;
        for (link, kind) in links(cfg) {
            let Link { from, to, edge } = link;
            let is_past_the_limit = match (window.contains(&from), window.contains(&to)) {
                (false, false) => continue,
                (true, true) if edge.is_some() => false,
                (true, true) => {
                    calls += 1;
                    calls > limits::GRAPH_CALLS
                }
                _ => {
                    crossings += 1;
                    crossings > limits::GRAPH_CROSSINGS
                }
            };
            if is_past_the_limit {
                omitted += 1;
                continue;
            }
            let code =
                edge.map_or(String::new(), |edge| abridged(&code::quoting_edge(cfg, source, from, edge), LONGEST_CODE));
            arrows.push(GraphArrow {
                from,
                to,
                kind,
                code,
                active: read.contains(&link),
                test_line: edge.and_then(|_| self.test_line(from)),
            });
        }
        (arrows, omitted)
    }

    fn graph_node(&self, point: PointId, is_apart: bool) -> GraphNode {
        let cfg = self.cfg();
        let model = &self.analysis.model;
        let procedure = &cfg.procedures[cfg.points[point].procedure];
        let heading = (cfg.procedures.len() > 1 && procedure.entry == point).then(|| abridged(&procedure.name, 24));
        let shown = cfg.shown(point);
        let longest_name = shown.iter().map(|&var| self.name(var).chars().count()).max().unwrap_or(0);
        let is_relational = model.domains.iter().any(|entry| matches!(entry.group, Group::Relational | Group::Exact));
        let (mut size, mut fact_length) = match model.problem {
            Problem::Numeric(_) if is_relational && shown.len() > 1 => {
                (shown.len() + 1, (longest_name + " ∈ [-10, 100]".chars().count()).max(2 * longest_name + 8))
            }
            Problem::Numeric(_) => (shown.len(), longest_name + " ∈ [-10, 100]".chars().count()),
            Problem::Sets(_) => (4, longest_name + 10),
            Problem::Frequencies(_) => (1, 8),
        };
        for array in cfg.arrays.owners_at(point).filter(|_| model.numeric().is_some()) {
            let (facts, example) = match model.settings.arrays {
                Contents::Smash => (1, "[*] ∈ [-10, 100]"),
                Contents::Cells => (1, " = ⟨10, 10, [0, 10], 10, 10⟩"),
                Contents::Segments => (2, "∀k ∈ [0, i + 1): [k] ∈ [0, 10]"),
            };
            size += facts;
            fact_length = fact_length.max(self.name(array.var).chars().count() + example.chars().count());
        }
        let contexts = if is_apart { self.contexts(point).len().min(limits::SHOWN_CONTEXTS) } else { 0 };
        GraphNode { heading, size, fact_length, contexts }
    }

    /// The arrows through which a step read its states.
    fn links_read(&self, &Instant { number, pass, step }: &Instant) -> Vec<Link> {
        let Some(step) = step else { return Vec::new() };
        let cfg = self.cfg();
        let equations = &pass.equations;
        let here = equations.point(step.unknown);
        let is_forward = pass.direction == Pass::Forward;
        let mut links = Vec::new();
        for term in pass.terms_counted(number, step) {
            let reads = equations.shape().terms[term].reads.iter().map(|&read| equations.point(read));
            // Beside its own edge, a term reads the exits of its callees or, going backward, their entries.
            let across = |read: PointId| if is_forward { Link::across(read, here) } else { Link::across(here, read) };
            match equations.origin(term) {
                Origin::Boundary => {}
                Origin::Edge(from, edge) => {
                    links.push(Link { from, to: cfg.points[from].next.edges()[edge].to, edge: Some(edge) });
                    links.extend(reads.skip(1).map(across));
                }
                Origin::Call(from) if is_forward => links.push(Link::across(from, here)),
                Origin::Call(_) => links.extend(reads.take(1).map(across)),
                Origin::Failure(_) => links.extend(reads.map(across)),
            }
        }
        links
    }
}

fn window(around: PointId, cfg: &Cfg) -> Range<PointId> {
    let count = cfg.points.len();
    let span = || links(cfg).map(|(link, _)| link.from.abs_diff(link.to)).sum::<usize>();
    if count <= 2 * STRIDE || count <= limits::GRAPH_POINTS && span() <= WHOLE_SPAN {
        return 0..count;
    }
    let first = (around / STRIDE * STRIDE).saturating_sub(STRIDE / 2).min(count - 2 * STRIDE);
    first..first + 2 * STRIDE
}

fn links(cfg: &Cfg) -> impl Iterator<Item = (Link, ArrowKind)> {
    cfg.points.iter().enumerate().flat_map(|(from, point)| {
        let edges = point.next.edges();
        let mut links: Vec<_> = edges
            .iter()
            .enumerate()
            .map(|(at, edge)| (Link { from, to: edge.to, edge: Some(at) }, ArrowKind::Flow))
            .collect();
        let callees = point.next.calls().iter().map(|call| call.procedure).sorted().dedup().collect_vec();
        for callee in callees.into_iter().map(|callee| &cfg.procedures[callee]) {
            links.push((Link::across(from, callee.entry), ArrowKind::Call));
            links.extend(edges.iter().map(|edge| (Link::across(callee.exit, edge.to), ArrowKind::Return)));
        }
        links
    })
}
