//! Making points and edges, then naming and merging them.

use std::collections::HashMap;
use std::mem::take;
use std::rc::Rc;

use super::{Builder, grow};
use crate::cfg::{Action, Cfg, Cond, Edge, Next, Point, PointId, PointKind, PointName};
use crate::math::Var;
use crate::source::{Diagnostic, Outcome, Span};
use crate::{ast, limits};

/// An edge whose target is not known yet.
#[derive(Clone, Copy)]
pub(super) struct OpenEdge {
    pub from: PointId,
    edge: usize,
}

impl<'a> Builder<'a> {
    pub(super) fn here(&self) -> PointId {
        self.points.len() - 1
    }

    /// Makes a point, and leads these edges to it.
    pub(super) fn arrive(
        &mut self,
        edges: impl IntoIterator<Item = OpenEdge>,
        kind: PointKind,
        owner: Span,
        offset: usize,
    ) -> Outcome<PointId> {
        if self.points.len() >= limits::POINTS {
            return Err(Diagnostic::at(owner, format!("the program passes the limit of {} points", limits::POINTS)));
        }
        // Variables that need no declaration are only all known at the end.
        let scope = if self.program.implicit_variables { Rc::default() } else { self.scope()? };
        // The statements of one macro share its place in the text.
        let offset =
            self.points.last().filter(|_| kind != PointKind::Entry).map_or(offset, |last| offset.max(last.offset));
        let (procedure, code) = (self.procedure, Span::default());
        self.points.push(Point {
            names: Vec::new(),
            label: None,
            offset,
            procedure,
            scope,
            next: Next::Return,
            code,
            does_more_than_code: false,
            temporaries: Vec::new(),
        });
        self.name_here(kind, owner);
        for leaving in edges {
            self.connect(leaving, self.here());
        }
        Ok(self.here())
    }

    pub(super) fn name_here(&mut self, kind: PointKind, owner: Span) {
        let is_unique = self.procedure == self.main && matches!(kind, PointKind::Entry | PointKind::Exit);
        let line = (!is_unique).then(|| self.source.line_of(owner.start));
        let here = self.here();
        self.points[here].names.push(PointName { kind, line, ordinal: 1, is_alone: true, owner: owner.start });
    }

    /// An edge out of `from` that drops the temporaries in use. Its target is set later.
    fn edge_from(&mut self, from: PointId) -> Edge {
        let temporaries = self.release_temporaries();
        let dropped = temporaries.iter().map(|(var, _)| *var).collect();
        self.points[from].temporaries = temporaries;
        Edge { to: from, dropped }
    }

    /// Ends a statement: the actions emitted so far run on the way out of `from`.
    pub(super) fn leave(&mut self, from: PointId, code: Span) -> OpenEdge {
        let mut actions = take(&mut self.actions);
        if actions.is_empty() {
            actions.push(Action::Skip);
        }
        self.points[from].next = Next::Run(actions, self.edge_from(from));
        self.points[from].code = code;
        OpenEdge { from, edge: 0 }
    }

    /// As `leave`, but ends with a test.
    pub(super) fn fork(&mut self, from: PointId, condition: &'a ast::Expr) -> Outcome<[OpenEdge; 2]> {
        let cond = self.test(condition)?;
        // A guard gives way to later ones, whose text lies past its own.
        self.points[from].does_more_than_code =
            condition.all_nodes().iter().any(|node| node.span.start >= condition.span.end);
        Ok(self.branch_on(from, cond, condition.span))
    }

    pub(super) fn branch_on(&mut self, from: PointId, cond: Cond, code: Span) -> [OpenEdge; 2] {
        let edge = self.edge_from(from);
        self.points[from].next = Next::Branch(Cond::after(take(&mut self.actions), cond), [edge.clone(), edge]);
        self.points[from].code = code;
        [0, 1].map(|edge| OpenEdge { from, edge })
    }

    pub(super) fn drop_on(&mut self, edge: OpenEdge, vars: &[Var]) {
        edges_mut(&mut self.points[edge.from])[edge.edge].dropped.extend(vars);
    }

    pub(super) fn connect(&mut self, leaving: OpenEdge, to: PointId) {
        edges_mut(&mut self.points[leaving.from])[leaving.edge].to = to;
    }

    pub(super) fn only_in_scope_at(&mut self, point: PointId, other: PointId) -> Outcome<Vec<Var>> {
        let [here, there] = [point, other].map(|point| self.points[point].scope.clone());
        if Rc::ptr_eq(&here, &there) {
            return Ok(Vec::new());
        }
        self.spend(here.len())?;
        Ok(here.iter().copied().filter(|var| there.binary_search(var).is_err()).collect())
    }

    pub(super) fn drop_ended_scopes(&mut self) -> Outcome<()> {
        for from in 0..self.points.len() {
            for edge in 0..self.points[from].next.edges().len() {
                let ended = self.only_in_scope_at(from, self.points[from].next.edges()[edge].to)?;
                edges_mut(&mut self.points[from])[edge].dropped.extend(ended);
            }
        }
        Ok(())
    }
}

fn edges_mut(point: &mut Point) -> &mut [Edge] {
    match &mut point.next {
        Next::Return | Next::Stop => &mut [],
        Next::Run(_, edge) => std::slice::from_mut(edge),
        Next::Branch(_, edges) => edges,
    }
}

/// Tells names of one kind on one line apart, by where their statements start.
pub(super) fn number_names(points: &mut [Point]) {
    let mut names: Vec<&mut PointName> = points.iter_mut().flat_map(|point| &mut point.names).collect();
    names.sort_by_key(|name| (name.kind, name.line, name.owner));
    for group in names.chunk_by_mut(|a, b| (a.kind, a.line) == (b.kind, b.line)) {
        let is_alone = group.len() == 1;
        for (name, ordinal) in group.iter_mut().zip(1..) {
            name.ordinal = ordinal;
            name.is_alone = is_alone;
        }
    }
}

/// A point shows its first label that no other procedure uses.
pub(super) fn attach_labels(cfg: &mut Cfg) {
    let mut uses: HashMap<&str, usize> = HashMap::new();
    for (label, _) in &cfg.labels {
        *uses.entry(label).or_default() += 1;
    }
    for (label, point) in cfg.labels.iter().filter(|(label, _)| uses[label.as_str()] == 1) {
        cfg.points[*point].label.get_or_insert_with(|| label.clone());
    }
    cfg.has_numeric_labels = cfg.labels.iter().any(|(label, _)| label.starts_with(|c: char| c.is_ascii_digit()));
}

/// Merges each point that only flows into a join with that join. Entries and heads stay.
pub(super) fn compact(cfg: &mut Cfg, mut size: usize) -> Outcome<()> {
    let count = cfg.points.len();
    let mut arrivals = vec![0_usize; count];
    for edge in cfg.points.iter().flat_map(|point| point.next.edges()) {
        arrivals[edge.to] += 1;
    }
    let is = |point: &Point, kind| point.names.iter().any(|name| name.kind == kind);
    let mut shortcuts: Vec<Option<Edge>> = (cfg.points.iter())
        .map(|point| match &point.next {
            _ if point.code != Span::default() || is(point, PointKind::Entry) || is(point, PointKind::Head) => None,
            Next::Run(actions, edge) if matches!(actions[..], [Action::Skip]) => {
                (arrivals[edge.to] > 1 || is(&cfg.points[edge.to], PointKind::Head)).then(|| edge.clone())
            }
            _ => None,
        })
        .collect();
    // Control only flows backward into a head, so each shortcut's target has been resolved before it.
    for point in (0..count).rev() {
        if let Some(mut edge) = shortcuts[point].take() {
            follow(&mut edge, &shortcuts, &mut size)?;
            shortcuts[point] = Some(edge);
        }
    }
    // How many points stay, ahead of each.
    let mut rank = vec![0; count + 1];
    for point in 0..count {
        rank[point + 1] = rank[point] + usize::from(shortcuts[point].is_none());
    }
    let image = |point: PointId| rank[shortcuts[point].as_ref().map_or(point, |edge| edge.to)];
    let mut names = vec![Vec::new(); rank[count]];
    for (id, mut point) in take(&mut cfg.points).into_iter().enumerate() {
        names[image(id)].append(&mut point.names);
        for edge in edges_mut(&mut point) {
            follow(edge, &shortcuts, &mut size)?;
            edge.to = rank[edge.to];
        }
        if shortcuts[id].is_none() {
            cfg.points.push(point);
        }
    }
    for (point, names) in cfg.points.iter_mut().zip(names) {
        point.names = names;
    }
    for procedure in &mut cfg.procedures {
        procedure.points = rank[procedure.points.start]..rank[procedure.points.end];
        procedure.entry = image(procedure.entry);
        procedure.exit = image(procedure.exit);
    }
    let invariants = cfg.checks.iter_mut().filter_map(|check| check.invariant_of.as_mut());
    let measures = cfg.measures.iter_mut().map(|measure| &mut measure.head);
    for point in invariants.chain(measures).chain(cfg.labels.iter_mut().map(|label| &mut label.1)) {
        *point = image(*point);
    }
    Ok(())
}

fn follow(edge: &mut Edge, shortcuts: &[Option<Edge>], size: &mut usize) -> Outcome<()> {
    if let Some(shortcut) = &shortcuts[edge.to] {
        edge.to = shortcut.to;
        edge.dropped.extend_from_slice(&shortcut.dropped);
    }
    grow(size, edge.dropped.len())
}
