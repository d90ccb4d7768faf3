//! Points × rounds, as on the slides.

use crate::cfg::PointId;
use crate::present::answers::*;
use crate::present::paging::window;
use crate::present::rounds::{Round, caption, sole_variable};
use crate::present::subject::Subject;

/// Which steps a table may show.
#[derive(Clone, Copy)]
struct Span {
    /// The step asked for.
    step: usize,
    /// The point that it evaluated.
    active: Option<PointId>,
    /// The last step that may show.
    horizon: usize,
}

impl Subject {
    pub fn table(&self, request: &TableRequest) -> Table {
        let analysis = &self.analysis;
        let instant = self.instant(request.step);
        let horizon = if request.hide_later == Some(true) { instant.number } else { analysis.steps() };
        let span = Span { step: instant.number, active: instant.point(), horizon };
        let rounds = &self.rounds()[..self.rounds().partition_point(|round| round.start < horizon)];
        let current_round = span.active.map_or(0, |_| rounds.partition_point(|round| round.end < span.step));
        let rows = window(self.cfg().points.len(), request.rows, request.first_row, span.active.unwrap_or(0));
        let columns = window(rounds.len(), request.columns, request.first_column, current_round);
        let shown = &rounds[columns.clone()];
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
            variable: sole_variable(&analysis.model).map(|var| self.name(var).to_owned()),
            columns: shown.iter().map(heading).collect(),
            rows: rows.map(|point| self.row(point, shown, span)).collect(),
        }
    }

    fn row(&self, point: PointId, rounds: &[Round], span: Span) -> Row {
        let mut cells: Vec<Cell> = Vec::new();
        for (index, round) in rounds.iter().enumerate() {
            let visit = round.visit(&self.analysis, point, span.horizon);
            let is_hidden = visit.step.is_none() && round.end > span.horizon;
            // Writing a large state is costly, and most rounds leave a point as it was.
            let repeated = cells.last().filter(|_| !visit.changed && rounds[index - 1].pass == round.pass);
            let (text, facts) = if is_hidden {
                (String::new(), Vec::new())
            } else if let Some(last) = repeated.filter(|_| self.over_budget().is_none()) {
                self.charge_text(&last.text);
                let unmarked = |fact: &FactView| FactView { text: fact.text.clone(), changed: false, old: None };
                (last.text.clone(), last.facts.iter().map(unmarked).collect())
            } else {
                let pass = &self.analysis.passes[round.pass];
                let before = visit.changed.then_some(round.start);
                let text = self.within_budget(&|| round.cell(&self.analysis, point, span.horizon));
                (text, self.state_view(pass, point, round.end.min(span.horizon), before).facts)
            };
            let current = span.active == Some(point) && (round.start + 1..=round.end).contains(&span.step);
            cells.push(Cell {
                text,
                facts,
                step: visit.step,
                changed: visit.changed,
                operator: visit.operator.map(Into::into),
                current,
                later: !current && visit.step.unwrap_or(round.start + 1) > span.step,
            });
        }
        Row { point, cells }
    }
}
