//! Points × rounds, as on the slides.

use std::ops::Range;

use super::protocol::*;
use super::subject::Subject;
use crate::report::rounds::{Round, caption};

/// `size` of `total` items, from `first` or else with `focus` among them. Pages do not move while it stays inside.
pub fn window(total: usize, size: usize, first: Option<usize>, focus: usize) -> Range<usize> {
    let first = first.unwrap_or(focus - focus % size.max(1)).min(total.saturating_sub(size));
    first..first.saturating_add(size).min(total)
}

impl Subject {
    pub fn table(&self, request: &TableRequest) -> Table {
        let (analysis, number) = (&self.analysis, self.clamp(request.step));
        let horizon = if request.hide_later == Some(true) { number } else { analysis.steps() };
        let rounds = &self.rounds()[..self.rounds().partition_point(|round| round.start < horizon)];
        let step = request.step.and_then(|_| analysis.step(number));
        let here = step.map(|(pass, step)| {
            (pass.equations.point(step.unknown), rounds.partition_point(|round| round.end < number))
        });
        let (row, column) = here.unwrap_or_default();
        let rows = window(self.cfg().points.len(), request.rows, request.first_row, row);
        let columns = window(rounds.len(), request.columns, request.first_column, column);
        let cell = |point, index: usize| {
            let round = &rounds[index];
            let visit = round.visit(analysis, point, horizon);
            let is_hidden = visit.step.is_none() && round.end > horizon;
            let current = here == Some((point, index));
            Cell {
                text: if is_hidden { String::new() } else { round.cell(analysis, point, horizon) },
                step: visit.step,
                changed: visit.changed,
                operator: visit.operator.map(Into::into),
                current,
                later: !current && visit.step.unwrap_or(round.start + 1) > number,
            }
        };
        let heading = |round: &Round| Column {
            title: round.title(analysis),
            caption: caption(analysis, round.pass, round.phase, round.number),
            phase: round.phase.into(),
            step: round.end.min(horizon),
        };
        Table {
            row_count: self.cfg().points.len(),
            column_count: rounds.len(),
            first_row: rows.start,
            first_column: columns.start,
            columns: rounds[columns.clone()].iter().map(heading).collect(),
            rows: rows
                .map(|point| Row { point, cells: columns.clone().map(|index| cell(point, index)).collect() })
                .collect(),
        }
    }
}
