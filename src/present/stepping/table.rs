//! Points × rounds, as on the slides.

use crate::present::answers::*;
use crate::present::ration::window;
use crate::present::rounds::{Round, caption};
use crate::present::subject::{Scene, Subject};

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
        let row = |point| {
            let mut cells: Vec<Cell> = Vec::new();
            for index in columns.clone() {
                let (round, current) = (&rounds[index], here == Some((point, index)));
                let visit = round.visit(analysis, point, horizon);
                // Writing a large state is costly, and most rounds leave a point as it was.
                let same = cells.last().filter(|_| !visit.changed && rounds[index - 1].pass == round.pass);
                let text = match same {
                    _ if visit.step.is_none() && round.end > horizon => String::new(),
                    Some(last) => self.rationed(&|| last.text.clone()),
                    None => self.rationed(&|| round.cell(analysis, point, horizon)),
                };
                cells.push(Cell {
                    text,
                    step: visit.step,
                    changed: visit.changed,
                    operator: visit.operator.map(Into::into),
                    current,
                    later: !current && visit.step.unwrap_or(round.start + 1) > number,
                });
            }
            Row { point, cells }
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
            rows: rows.map(row).collect(),
        }
    }
}
