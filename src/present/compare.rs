//! The Compare view: two configurations on one program, point by point.

use super::answers::{CompareRequest, ComparedPoint, Comparison};
use super::comparison::{Rival, Side, words};
use super::paging::window;
use super::subject::{SLICE, Subject};
use crate::source::Outcome;

impl Subject {
    /// None until enough calls have done all the work, a slice each.
    pub fn compare(&self, request: &CompareRequest) -> Outcome<Option<Comparison>> {
        let main = &self.analysis;
        let mut slot = self.findings.rival.borrow_mut();
        let mut rival = match slot.take().filter(|rival| rival.asked == request.options) {
            Some(rival) => rival,
            None => Rival::start(main, &request.options)?,
        };
        let is_done = rival.advance(main, SLICE)?;
        let rival = slot.insert(rival);
        if !is_done {
            return Ok(None);
        }

        let verdicts = rival.verdicts(main, self.verdicts().len());
        let text = |analysis, point| self.within_budget(&|| Side::new(analysis, point).text());
        let written = |row: &ComparedPoint| ComparedPoint {
            left: text(main, row.point),
            right: rival.namesakes[row.point].map_or("—".into(), |point| text(&rival.analysis, point)),
            ..row.clone()
        };
        let total = rival.rows.len();
        Ok(Some(Comparison {
            left_title: words::title(main, &rival.analysis),
            right_title: words::title(&rival.analysis, main),
            summary: words::summary(main, rival),
            exact_side: rival.exact_side(main),
            total,
            rows: rival.rows[window(total, request.count, Some(request.first), 0)].iter().map(written).collect(),
            verdicts,
        }))
    }
}
