//! The runs that a plot shows, and axes that hold them and the iterates, and stay still while stepping.

use std::rc::Rc;

use itertools::Itertools;

use super::axes::Axis;
use super::cache::{AxesKey, PlotCache};
use super::projection::Plane;
use super::runs::{Runs, sample};
use crate::limits;
use crate::present::picture::focus::{Change, Focus};
use crate::present::subject::Subject;
use crate::solver::Phase;

/// The axes are fitted to this many iterates from the start, and as many spread evenly.
const SAMPLES: usize = 10;
/// A longer ascent is fitted a part at a time, or its start could not be seen. Each part is 8 times the one before.
const LONGEST_ASCENT: usize = 128;
const FIRST_PART: usize = 16;

impl Subject {
    /// None while they would give the result away, or if the states are not meant to hold them.
    pub(super) fn runs(&self, focus: &Focus, plane: Plane) -> Rc<Runs> {
        if focus.horizon < self.analysis.steps()
            || focus.location.node.is_some()
            || self.follows_backward_pass(focus.pass)
        {
            return Rc::default();
        }
        self.cache::<PlotCache>()
            .borrow_mut()
            .runs
            .get((focus.point, plane), |_| Rc::new(sample(self.cfg(), focus.point, plane)))
    }

    pub(super) fn axes(&self, focus: &Focus, plane: Plane, runs: &Runs) -> [Axis; 2] {
        let total = focus.changes.len();
        let mut count = if total > LONGEST_ASCENT { FIRST_PART } else { total };
        while count <= focus.current {
            count *= 8;
        }
        let count = count.min(total);
        let changes = &focus.changes[..count];

        let is_ascending =
            |change: &Change| self.analysis.step(change.step).is_none_or(|(_, step)| step.phase == Phase::Ascending);
        let first = 0..count.min(SAMPLES);
        let spread = (0..=SAMPLES).map(|sample| sample * (count - 1) / SAMPLES);
        let highest = changes.iter().rposition(is_ascending);
        let steps = first.chain(spread).chain(highest).map(|at| changes[at].step).sorted().dedup().collect();
        self.axes_for(focus, plane, steps, (count == total).then_some(runs))
    }

    /// Axes for the states after these steps. An axis without a variable is a copy of the other.
    pub(super) fn axes_for(&self, focus: &Focus, plane: Plane, steps: Vec<usize>, runs: Option<&Runs>) -> [Axis; 2] {
        let has_runs = runs.is_some_and(|runs| runs.found > 0);
        let key = AxesKey { point: focus.point, node: focus.location.node, plane, steps, has_runs };
        self.cache::<PlotCache>().borrow_mut().axes.get(key, |key| {
            let work = limits::PLOT_WORK / key.steps.len();
            let mut pieces = Vec::new();
            for &step in &key.steps {
                pieces.extend(self.projection(focus, plane, step, work).pieces);
                if plane[0].is_some() {
                    pieces.extend(self.before_widening(focus, plane, step, work).into_iter().flat_map(|it| it.pieces));
                }
            }
            [0, 1].map(|axis| {
                let axis = if plane[axis].is_some() { axis } else { 1 - axis };
                let variable = &self.cfg().variables[plane[axis].map_or(0, |var| var.index())];
                Axis::around(variable, axis, &pieces, runs.unwrap_or(&Runs::default()))
            })
        })
    }
}
