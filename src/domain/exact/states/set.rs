//! Sets of states as interval decision diagrams (Strehl & Thiele 1998): a node splits on one variable's value.
//! Variables come in order and equal neighbours are merged, so equal sets have equal diagrams.

use std::rc::Rc;

use crate::domain::Meter;
use crate::domain::exact::span::{Cut, Span};
use crate::math::Var;

/// The work of making a node, or a branch of one.
pub const BRANCH_WORK: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Set {
    Empty,
    All,
    Split(Rc<Node>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Node {
    /// How many rows it has.
    size: usize,
    /// The cells of its longest row.
    depth: usize,
    pub var: Var,
    pub unassigned: Set,
    /// Each branch starts at its cut and ends at the next. The first cut is [`Cut::FIRST`].
    branches: Vec<(Cut, Set)>,
}

/// What a row says of a variable; None is "unassigned".
pub type Cell = Option<Span>;

/// A product of cells, sorted by variable. Any other variable holds anything.
pub type Row = Vec<(Var, Cell)>;

impl Node {
    /// The branches that hold a state.
    pub fn cells(&self) -> impl Iterator<Item = (Cell, &Set)> {
        let ends = self.branches[1..].iter().map(|branch| &branch.0).chain([&Cut::LAST]);
        let occupied = self.branches.iter().zip(ends).filter(|((_, rest), _)| *rest != Set::Empty);
        let spans = occupied.map(|((start, rest), end)| (Some(Span { start: start.clone(), end: end.clone() }), rest));
        spans.chain((self.unassigned != Set::Empty).then_some((None, &self.unassigned)))
    }
}

impl Set {
    fn split(var: Var, unassigned: Set, mut branches: Vec<(Cut, Set)>) -> Set {
        branches.dedup_by(|later, earlier| later.1 == earlier.1);
        if branches.len() == 1 && branches[0].1 == unassigned {
            return unassigned;
        }
        let size = branches.iter().fold(unassigned.size(), |size, branch| size.saturating_add(branch.1.size()));
        let depth = 1 + branches.iter().map(|branch| branch.1.depth()).fold(unassigned.depth(), usize::max);
        Set::Split(Rc::new(Node { size, depth, var, unassigned, branches }))
    }

    pub fn size(&self) -> usize {
        match self {
            Set::Empty => 0,
            Set::All => 1,
            Set::Split(node) => node.size,
        }
    }

    pub fn depth(&self) -> usize {
        if let Set::Split(node) = self { node.depth } else { 0 }
    }

    /// Its branches as if it split on `var`, which is not past its own variable.
    fn on(&self, var: Var) -> (&Set, impl Iterator<Item = (&Cut, &Set)>) {
        let node = if let Set::Split(node) = self { Some(node).filter(|node| node.var == var) } else { None };
        let own = node.into_iter().flat_map(|node| node.branches.iter().map(|(cut, rest)| (cut, rest)));
        (node.map_or(self, |node| &node.unassigned), own.chain(node.is_none().then_some((&Cut::FIRST, self))))
    }

    /// The union if `absorbing` is `All`, the intersection if it is `Empty`. None once it has used up `room` rows.
    pub fn combine(&self, other: &Set, absorbing: &Set, room: &mut usize, meter: &Meter) -> Option<Set> {
        let (a, b) = match (self, other) {
            (Set::Split(a), Set::Split(b)) if !Rc::ptr_eq(a, b) => (a, b),
            _ => {
                let keeps_self = self == absorbing || (other != absorbing && !matches!(other, Set::Split(_)));
                let result = if keeps_self { self } else { other };
                *room = room.checked_sub(result.size().max(1))?;
                return Some(result.clone());
            }
        };
        let var = a.var.min(b.var);
        let ((unassigned, left), (other_unassigned, right)) = (self.on(var), other.on(var));
        let mut left = left.peekable();
        let mut right = right.peekable();
        let mut branches = Vec::new();
        let mut current = (self, other);
        while let Some(cut) = [left.peek(), right.peek()].into_iter().flatten().map(|next| next.0).min() {
            current.0 = left.next_if(|next| next.0 == cut).map_or(current.0, |next| next.1);
            current.1 = right.next_if(|next| next.0 == cut).map_or(current.1, |next| next.1);
            branches.push((cut.clone(), current.0.combine(current.1, absorbing, room, meter)?));
        }
        meter.charge(BRANCH_WORK + 4 * branches.len());
        Some(Set::split(var, unassigned.combine(other_unassigned, absorbing, room, meter)?, branches))
    }

    /// Rows that do not overlap, in order.
    pub fn rows(&self) -> Vec<Row> {
        let mut rows = Vec::with_capacity(self.size());
        self.collect(&mut Vec::new(), &mut rows);
        rows
    }

    fn collect(&self, prefix: &mut Row, rows: &mut Vec<Row>) {
        match self {
            Set::Empty => {}
            Set::All => rows.push(prefix.clone()),
            Set::Split(node) => {
                for (cell, rest) in node.cells() {
                    prefix.push((node.var, cell));
                    rest.collect(prefix, rows);
                    prefix.pop();
                }
            }
        }
    }

    /// The union of sorted rows that agree on their first `depth` cells. None if a union passes `room`.
    pub fn of_rows(rows: &[Row], depth: usize, room: usize, meter: &Meter) -> Option<Set> {
        let Some(first) = rows.first() else { return Some(Set::Empty) };
        let Some(&(var, _)) = first.get(depth) else { return Some(Set::All) };
        let mut unassigned = Set::Empty;
        let mut branches = vec![(Cut::FIRST, Set::Empty)];
        let groups: Vec<&[Row]> = rows.chunk_by(|a, b| a[depth] == b[depth]).collect();
        meter.charge(BRANCH_WORK * (1 + groups.len()));
        let are_apart = |pair: &[&[Row]]| match (&pair[0][0][depth], &pair[1][0][depth]) {
            ((_, Some(a)), (next, Some(b))) => *next == var && a.end <= b.start,
            (_, (next, _)) => *next == var,
        };
        if !groups.windows(2).all(are_apart) {
            let (a, b) = rows.split_at(groups[..groups.len() / 2].iter().map(|group| group.len()).sum());
            let (a, b) = (Set::of_rows(a, depth, room, meter)?, Set::of_rows(b, depth, room, meter)?);
            return a.combine(&b, &Set::All, &mut { room }, meter);
        }
        for group in groups {
            let rest = Set::of_rows(group, depth + 1, room, meter)?;
            let Some(span) = &group[0][depth].1 else {
                unassigned = rest;
                continue;
            };
            branches.pop_if(|last| last.0 == span.start);
            branches.push((span.start.clone(), rest));
            if span.end != Cut::LAST {
                branches.push((span.end.clone(), Set::Empty));
            }
        }
        Some(Set::split(var, unassigned, branches))
    }
}
