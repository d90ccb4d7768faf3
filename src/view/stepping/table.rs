//! Points × rounds, as on the slides.

use crate::report::rounds::{Round, caption};
use crate::view::protocol::*;
use crate::view::ration::window;
use crate::view::subject::{Scene, Subject};

impl Subject {
    pub fn table(&self, request: &TableRequest) -> Table {
        let (analysis, Scene { number, pass, step }) = (&self.analysis, self.scene(request.step));
        let horizon = if request.hide_later == Some(true) { number } else { analysis.steps() };
        let rounds = &self.rounds()[..self.rounds().partition_point(|round| round.start < horizon)];
        let here =
            step.map(|step| (pass.equations.point(step.unknown), rounds.partition_point(|round| round.end < number)));
        let (row, column) = here.unwrap_or_default();
        let rows = window(self.cfg().points.len(), request.rows, request.first_row, row);
        let columns = window(rounds.len(), request.columns, request.first_column, column);
        let cell = |point, index: usize| {
            let round = &rounds[index];
            let visit = round.visit(analysis, point, horizon);
            let is_hidden = visit.step.is_none() && round.end > horizon;
            let current = here == Some((point, index));
            Cell {
                text: if is_hidden { String::new() } else { self.rationed(&|| round.cell(analysis, point, horizon)) },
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
