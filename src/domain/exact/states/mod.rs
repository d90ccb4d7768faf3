//! The collecting semantics (Cousot & Cousot 1977, section 4): an element is a set of states, γ is the identity, and
//! the order is inclusion.

mod evaluate;
mod set;
mod text;

use std::cell::Cell;
use std::rc::Rc;

use super::span::Span;
use crate::cfg::{Atom, Expr};
use crate::domain::{Declared, Domain, Fact, Setup, Show, StateDomain, erase};
use crate::limits;
use crate::math::{Constraint, Formula, Interval, Linear, Var};
use crate::solver::Lattice;
use evaluate::{Exact, check_size, too_large, with_cell};
use set::{Row, Set};

/// The value being stored, while an assignment runs backward.
const STORED: Var = Var(u32::MAX);
/// The rows that a union or an intersection may meet, empty ones included.
const ROOM: usize = 20 * limits::CONCRETE_STATES;

pub fn build(setup: &Rc<Setup>) -> Domain {
    erase(States { setup: setup.clone(), started: Cell::new(0) })
}

struct States {
    setup: Rc<Setup>,
    /// The meter's reading when the current operation began.
    started: Cell<u64>,
}

impl States {
    fn or_halt(&self, result: Exact<Set>) -> Set {
        result.and_then(|set| check_size(set.size(), set.depth()).map(|()| set)).unwrap_or_else(|reason| {
            self.setup.meter.halt(reason);
            Set::All
        })
    }

    /// The union of the images of a set's rows.
    fn image(&self, set: &Set, of_row: &dyn Fn(Row) -> Exact<Vec<Row>>) -> Set {
        let meter = &self.setup.meter;
        let build = || {
            if let Some(reason) = meter.halted() {
                return Err(reason);
            }
            self.started.set(meter.work());
            check_size(set.size(), set.depth())?;
            let mut rows = Vec::new();
            for row in set.rows() {
                rows.extend(of_row(row)?);
                check_size(rows.len(), set.depth())?;
            }
            meter.charge(4 * (set.size() + rows.len()) * (1 + set.depth()));
            rows.sort();
            Set::of_rows(&rows, 0, ROOM, meter).ok_or_else(too_large)
        };
        self.or_halt(build())
    }

    fn combine(&self, a: &Set, b: &Set, absorbing: &Set) -> Exact<Set> {
        a.combine(b, absorbing, &mut { ROOM }, &self.setup.meter).ok_or_else(too_large)
    }

    fn formula_of(&self, set: &Set) -> Formula {
        let Set::Split(node) = set else { return if *set == Set::All { Formula::TRUE } else { Formula::FALSE } };
        let is_covered = node.cells().any(|(cell, rest)| cell.is_some() && *rest == node.unassigned);
        let branch = |(cell, rest): (Option<Span>, &Set)| {
            let bounds = cell.iter().flat_map(|span| span.constraints(&Linear::var(node.var), self.setup.ty(node.var)));
            let mut parts: Vec<Formula> = bounds.map(Formula::Holds).collect();
            match self.formula_of(rest) {
                Formula::All(rest) => parts.extend(rest),
                rest => parts.push(rest),
            }
            Formula::All(parts)
        };
        let mut branches: Vec<Formula> =
            node.cells().filter(|(cell, _)| cell.is_some() || !is_covered).map(branch).collect();
        if branches.len() == 1 { branches.remove(0) } else { Formula::Any(branches) }
    }
}

impl Lattice for States {
    type Element = Set;

    fn bottom(&self) -> Set {
        Set::Empty
    }

    fn top(&self) -> Set {
        Set::All
    }

    fn leq(&self, a: &Set, b: &Set) -> bool {
        self.combine(a, b, &Set::Empty).is_ok_and(|common| common == *a)
    }

    fn join(&self, a: &Set, b: &Set) -> Set {
        self.or_halt(self.combine(a, b, &Set::All))
    }

    fn meet(&self, a: &Set, b: &Set) -> Set {
        self.or_halt(self.combine(a, b, &Set::Empty))
    }

    fn is_bottom(&self, a: &Set) -> bool {
        *a == Set::Empty
    }

    fn equal(&self, a: &Set, b: &Set) -> bool {
        a == b
    }
}

impl StateDomain for States {
    fn assign(&self, set: &Set, var: Var, value: &Expr) -> Set {
        self.image(set, &|row| self.assigned(row, var, value))
    }

    fn assign_backward(&self, before: &Set, var: Var, value: &Expr, after: &Set) -> Set {
        let candidates = self.meet(before, &self.forget(after, &|other| other == var));
        let with_value = |(row, span)| with_cell(row, STORED, Some(span));
        let steps =
            self.image(&candidates, &|row| Ok(self.outcomes(row, var, value)?.into_iter().map(with_value).collect()));
        self.forget(&self.meet(&steps, &self.rename(after, &[(var, STORED)])), &|other| other == STORED)
    }

    fn guard(&self, set: &Set, atom: &Atom) -> Set {
        self.image(set, &|row| self.guarded(row, atom))
    }

    fn forget(&self, set: &Set, dropped: &dyn Fn(Var) -> bool) -> Set {
        self.image(set, &|mut row| {
            row.retain(|entry| !dropped(entry.0));
            Ok(vec![row])
        })
    }

    fn rename(&self, set: &Set, pairs: &[(Var, Var)]) -> Set {
        self.image(set, &|mut row| {
            for (var, _) in &mut row {
                *var = pairs.iter().find(|pair| pair.0 == *var).map_or(*var, |pair| pair.1);
            }
            row.sort();
            Ok(vec![row])
        })
    }

    fn declare(&self, set: &Set, Declared { var, readable, .. }: &Declared) -> Set {
        self.image(set, &|row| Ok(vec![with_cell(row, *var, readable.then(|| self.whole(*var)))]))
    }

    fn tracks_initialization(&self) -> bool {
        true
    }

    /// Only the bounds: a set has no shorter description by a conjunction that is cheap to find.
    fn constraints(&self, set: &Set) -> Vec<Constraint> {
        let Some(first) = set.rows().into_iter().next() else { return vec![Constraint::contradiction()] };
        let bounds = first.iter().map(|(var, _)| (*var, self.bounds(set, *var))).filter(|entry| !entry.1.is_empty());
        bounds.flat_map(|(var, bounds)| Constraint::within(&Linear::var(var), &bounds)).collect()
    }

    fn constrain(&self, set: &Set, constraints: &[Constraint]) -> Set {
        self.image(set, &|row| {
            let value = |var: Var| row.iter().find(|entry| entry.0 == var)?.1.as_ref()?.single(self.setup.ty(var));
            let breaks = |constraint: &Constraint| {
                let terms = constraint.form.terms().iter().map(|(var, factor)| Some(value(*var)? * factor));
                let sum = terms.into_iter().try_fold(constraint.form.constant.clone(), |sum, term| Some(sum + term?));
                sum.is_some_and(|sum| !constraint.relation.holds(&sum))
            };
            Ok(if constraints.iter().any(breaks) { Vec::new() } else { vec![row] })
        })
    }

    fn bounds(&self, set: &Set, var: Var) -> Interval {
        let Set::Split(node) = set else { return if *set == Set::All { Interval::ALL } else { Interval::EMPTY } };
        let of_branch = |(cell, rest): (Option<Span>, &Set)| match node.var.cmp(&var) {
            std::cmp::Ordering::Less => self.bounds(rest, var),
            std::cmp::Ordering::Equal => cell.map_or(Interval::EMPTY, |span| span.hull(self.setup.ty(var))),
            std::cmp::Ordering::Greater => Interval::ALL,
        };
        node.cells().map(of_branch).fold(Interval::EMPTY, |all, one| all.hull(&one))
    }

    fn formula(&self, set: &Set) -> Formula {
        self.formula_of(set)
    }
}

impl Show for States {
    fn facts(&self, set: &Set, scope: &[Var]) -> Vec<Fact> {
        if *set == Set::Empty { vec![Fact::bottom()] } else { self.describe(set, scope) }
    }

    fn value(&self, set: &Set, var: Var) -> String {
        self.values_text(&self.forget(set, &|other| other != var), var)
    }
}
