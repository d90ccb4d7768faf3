//! Points × rounds, as on the slides.

use crate::present::answers::*;
use crate::present::location::Location;
use crate::present::paging::window;
use crate::present::rounds::{Round, caption, sole_variable};
use crate::present::subject::{Instant, Subject};

impl Subject {
    pub fn table(&self, request: &TableRequest) -> Table {
        let analysis = &self.analysis;
        let instant = self.instant(request.step);
        let horizon = if request.hide_later == Some(true) { instant.number } else { analysis.steps() };
        let rounds = &self.rounds()[..self.rounds().partition_point(|round| round.start < horizon)];
        let current_round = instant.step.map_or(0, |_| rounds.partition_point(|round| round.end < instant.number));
        let rows = window(self.cfg().points.len(), request.rows, request.first_row, instant.point().unwrap_or(0));
        let trailing = (request.trailing == Some(true)).then(|| (current_round + 1).saturating_sub(request.columns));
        let columns = window(rounds.len(), request.columns, request.first_column.or(trailing), current_round);
        let shown = &rounds[columns.clone()];
        let heading = |round: &Round| Column {
            title: round.title(analysis),
            caption: caption(analysis, round.pass, round.phase, round.number),
            phase: round.phase.into(),
            step: round.end.min(horizon),
        };
        let locations = |point| {
            let contexts = if request.apart == Some(true) { self.contexts(point) } else { Vec::new() };
            if contexts.is_empty() {
                vec![Location::whole(point)]
            } else {
                contexts[self.shown_contexts(&contexts, &instant)].to_vec()
            }
        };
        Table {
            row_count: self.cfg().points.len(),
            column_count: rounds.len(),
            first_row: rows.start,
            first_column: columns.start,
            variable: sole_variable(&analysis.model).map(|var| self.name(var).to_owned()),
            columns: shown.iter().map(heading).collect(),
            rows: rows.flat_map(locations).map(|location| self.row(&location, shown, &instant, horizon)).collect(),
        }
    }

    /// `horizon` is the last step that may show.
    fn row(&self, location: &Location, rounds: &[Round], instant: &Instant, horizon: usize) -> Row {
        let mut cells: Vec<Cell> = Vec::new();
        for (index, round) in rounds.iter().enumerate() {
            let visit = round.visit(&self.analysis, location, horizon);
            let is_hidden = visit.step.is_none() && round.end > horizon;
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
                let text = self.within_budget(&|| round.cell(&self.analysis, location, horizon));
                (text, self.state_view(pass, location, round.end.min(horizon), before).facts)
            };
            let current = location.is_active(instant) && (round.start + 1..=round.end).contains(&instant.number);
            cells.push(Cell {
                text,
                facts,
                step: visit.step,
                changed: visit.changed,
                operator: visit.operator.map(Into::into),
                current,
                later: !current && visit.step.unwrap_or(round.start + 1) > instant.number,
            });
        }
        Row { point: location.point, label: self.label(location), cells }
    }
}
