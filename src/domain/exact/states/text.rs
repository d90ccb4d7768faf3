//! Sets of states, written compactly: independent variables apart, the others as tuples, progressions with dots.

use itertools::Itertools;

use super::States;
use super::set::{Cell, Row, Set};
use crate::domain::{Fact, StateDomain};
use crate::math::{Rational, Type, Var};
use crate::solver::Lattice;

/// A longer list is cut short. The state's formula has it all.
const LONGEST_LIST: usize = 24;
/// The work of sorting one cell into its column.
const CELL_WORK: usize = 40;
/// A progression of this many members or more is written with dots.
const SHORTEST_RUN: usize = 5;

/// `step` gives the differences between two rows that are single states. Only the rows shown are given to `text`.
fn list(rows: &[Row], step: &dyn Fn(&[Row]) -> Option<Vec<Rational>>, text: &dyn Fn(&Row) -> String) -> String {
    let mut texts = Vec::new();
    let mut rest = rows;
    while !rest.is_empty() && texts.len() < LONGEST_LIST {
        let first = rest.windows(2).next().and_then(step);
        let run = 1 + rest.windows(2).take_while(|pair| first.is_some() && step(pair) == first).count();
        texts.push(text(&rest[0]));
        if run >= SHORTEST_RUN {
            texts.extend([text(&rest[1]), "…".into(), text(&rest[run - 1])]);
        }
        rest = &rest[if run >= SHORTEST_RUN { run } else { 1 }..];
    }
    let more = if rest.is_empty() { String::new() } else { format!(", and {} more", rest.len()) };
    format!("{{{}{more}}}", texts.join(", "))
}

impl States {
    pub(super) fn describe(&self, set: &Set, scope: &[Var]) -> Vec<Fact> {
        let mut facts = Vec::new();
        let mut related = Vec::new();
        let mut rest = set.clone();
        let rows = set.rows();
        for &var in scope {
            self.setup.meter.charge(CELL_WORK * rows.len());
            let own = self.column(&rows, var);
            // A variable with one cell in every row is surely independent.
            if rows.iter().any(|row| cell(row, var) != cell(&rows[0], var)) {
                let others = self.forget(&rest, &|other| other == var);
                if self.meet(&own, &others) != rest {
                    related.push(var);
                    continue;
                }
                rest = others;
            }
            let (name, values) = (self.setup.name(var), self.values_text(&own, var));
            let text = match values.chars().next() {
                _ if values == "any" => continue,
                _ if values == "unassigned" => format!("{name} unassigned"),
                Some('{' | '[' | '(') => format!("{name} ∈ {values}"),
                _ => format!("{name} = {values}"),
            };
            facts.push(Fact { text, vars: vec![var] });
        }
        if !related.is_empty() {
            let tuples = self.forget(&rest, &|var| !related.contains(&var)).rows();
            let tuple = |row: &Row| {
                format!("({})", related.iter().map(|var| self.cell_text(row, *var)).collect::<Vec<_>>().join(", "))
            };
            let members = list(&tuples, &|pair| self.step(pair, &related), &tuple);
            let names: Vec<&str> = related.iter().map(|var| self.setup.name(*var)).collect();
            facts.push(Fact { text: format!("({}) ∈ {members}", names.join(", ")), vars: related });
        }
        facts.sort_by_key(|fact| fact.vars[0]);
        facts
    }

    fn column(&self, rows: &[Row], var: Var) -> Set {
        let mut cells: Vec<Row> =
            rows.iter().map(|row| cell(row, var).map(|cell| (var, cell.clone())).into_iter().collect()).collect();
        cells.dedup();
        Set::of_rows(&cells.into_iter().sorted().dedup().collect_vec(), 0, usize::MAX, &self.setup.meter)
            .unwrap_or(Set::All)
    }

    /// The values of a set that speaks of this variable alone.
    pub(super) fn values_text(&self, own: &Set, var: Var) -> String {
        let (rows, ty) = (own.rows(), self.setup.ty(var));
        let text = |row: &Row| self.cell_text(row, var);
        let is_range = |row: &Row| match cell(row, var) {
            Some(Some(span)) => span.single(ty).is_none() && !self.whole(var).is_within(span),
            _ => false,
        };
        match &rows[..] {
            [] => "∅".into(),
            [only] => text(only),
            _ if rows.iter().any(is_range) => {
                let part = |row: &Row| if is_range(row) { text(row) } else { format!("{{{}}}", text(row)) };
                let more = if rows.len() > LONGEST_LIST { " ∪ …" } else { "" };
                rows.iter().take(LONGEST_LIST).map(part).collect::<Vec<_>>().join(" ∪ ") + more
            }
            _ => list(&rows, &|pair| self.step(pair, &[var]), &text),
        }
    }

    /// From the first row of a pair to the second, if each gives these variables one value.
    fn step(&self, pair: &[Row], vars: &[Var]) -> Option<Vec<Rational>> {
        let value = |at: usize, var: Var| cell(&pair[at], var)?.as_ref()?.single(self.setup.ty(var));
        vars.iter().map(|var| Some(value(1, *var)? - value(0, *var)?)).collect()
    }

    fn cell_text(&self, row: &Row, var: Var) -> String {
        let ty = self.setup.ty(var);
        let span = match cell(row, var) {
            None => return "any".into(),
            Some(None) => return "unassigned".into(),
            Some(Some(span)) => span,
        };
        if let Some(value) = span.single(ty) {
            return value.to_string();
        }
        let (hull, is_real) = (span.hull(ty), ty == Type::Real);
        let open = if span.start.above || hull.lo().finite().is_none() { '(' } else { '[' };
        let close = if (is_real && !span.end.above) || hull.hi().finite().is_none() { ')' } else { ']' };
        if self.whole(var).is_within(span) {
            "any".into()
        } else {
            format!("{open}{}, {}{close}", hull.lo(), hull.hi())
        }
    }
}

fn cell(row: &Row, var: Var) -> Option<&Cell> {
    row.binary_search_by_key(&var, |entry| entry.0).ok().map(|at| &row[at].1)
}
