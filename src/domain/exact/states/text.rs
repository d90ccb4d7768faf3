//! Sets of states, written compactly: independent variables apart, the others as tuples, progressions with dots.

use super::States;
use super::set::{Cell, Row, Set};
use crate::domain::{Fact, StateDomain};
use crate::lattice::Lattice;
use crate::math::{Rational, Type, Var};
use crate::sorting::Arrange;

/// A longer list is cut short. The state's formula has it all.
const LONGEST_LIST: usize = 24;
/// A progression of this many members or more is written with dots.
const SHORTEST_RUN: usize = 5;

/// One member of a list, with its numbers if it is a single state.
struct Item {
    text: String,
    numbers: Option<Vec<Rational>>,
}

fn list(items: &[Item]) -> String {
    let step = |pair: &[Item]| {
        let (a, b) = (pair[0].numbers.as_ref()?, pair[1].numbers.as_ref()?);
        Some(a.iter().zip(b).map(|(a, b)| b - a).collect::<Vec<_>>())
    };
    let (mut texts, mut rest): (Vec<&str>, _) = (Vec::new(), items);
    while !rest.is_empty() && texts.len() < LONGEST_LIST {
        let first = rest.windows(2).next().and_then(step);
        let run = 1 + rest.windows(2).take_while(|pair| first.is_some() && step(pair) == first).count();
        texts.push(&rest[0].text);
        if run >= SHORTEST_RUN {
            texts.extend([&rest[1].text, "…", &rest[run - 1].text]);
        }
        rest = &rest[if run >= SHORTEST_RUN { run } else { 1 }..];
    }
    let more = if rest.is_empty() { String::new() } else { format!(", and {} more", rest.len()) };
    format!("{{{}{more}}}", texts.join(", "))
}

impl States {
    pub(super) fn describe(&self, set: &Set, scope: &[Var]) -> Vec<Fact> {
        let (mut facts, mut related, mut rest) = (Vec::new(), Vec::new(), set.clone());
        let rows = set.rows();
        for &var in scope {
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
            let items: Vec<Item> = tuples.iter().map(|row| self.tuple(row, &related)).collect();
            let names: Vec<&str> = related.iter().map(|var| self.setup.name(*var)).collect();
            facts.push(Fact { text: format!("({}) ∈ {}", names.join(", "), list(&items)), vars: related });
        }
        facts.arrange_by_key(|fact| fact.vars[0]);
        facts
    }

    fn column(&self, rows: &[Row], var: Var) -> Set {
        let mut cells: Vec<Row> =
            rows.iter().map(|row| cell(row, var).map(|cell| (var, cell.clone())).into_iter().collect()).collect();
        cells.arrange();
        Set::of_rows(&cells, 0, usize::MAX, &self.setup.meter).unwrap_or(Set::All)
    }

    /// The values of a set that speaks of this variable alone.
    pub(super) fn values_text(&self, own: &Set, var: Var) -> String {
        let items: Vec<Item> = own.rows().iter().map(|row| self.item(row, var)).collect();
        match &items[..] {
            [] => "∅".into(),
            [only] => only.text.clone(),
            _ if items.iter().any(|item| item.text.starts_with(['[', '('])) => {
                let part = |item: &Item| match item.text.starts_with(['[', '(']) {
                    true => item.text.clone(),
                    false => format!("{{{}}}", item.text),
                };
                let more = if items.len() > LONGEST_LIST { " ∪ …" } else { "" };
                items.iter().take(LONGEST_LIST).map(part).collect::<Vec<_>>().join(" ∪ ") + more
            }
            _ => list(&items),
        }
    }

    fn tuple(&self, row: &Row, vars: &[Var]) -> Item {
        let (texts, numbers): (Vec<_>, Vec<_>) =
            vars.iter().map(|var| self.item(row, *var)).map(|item| (item.text, item.numbers)).unzip();
        let numbers = numbers.into_iter().collect::<Option<Vec<_>>>().map(|numbers| numbers.concat());
        Item { text: format!("({})", texts.join(", ")), numbers }
    }

    fn item(&self, row: &Row, var: Var) -> Item {
        let (ty, words) = (self.setup.ty(var), |text: &str| Item { text: text.into(), numbers: None });
        let span = match cell(row, var) {
            None => return words("any"),
            Some(None) => return words("unassigned"),
            Some(Some(span)) => span,
        };
        if let Some(value) = span.single(ty) {
            return Item { text: value.to_string(), numbers: Some(vec![value.clone()]) };
        }
        let (hull, is_real) = (span.hull(ty), ty == Type::Real);
        let open = if span.start.above || hull.lo().finite().is_none() { '(' } else { '[' };
        let close = if (is_real && !span.end.above) || hull.hi().finite().is_none() { ')' } else { ']' };
        if self.whole(var).is_within(span) {
            words("any")
        } else {
            words(&format!("{open}{}, {}{close}", hull.lo(), hull.hi()))
        }
    }
}

fn cell(row: &Row, var: Var) -> Option<&Cell> {
    row.binary_search_by_key(&var, |entry| entry.0).ok().map(|at| &row[at].1)
}
