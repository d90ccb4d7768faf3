//! The Plot view: two variables at a point, as a region of the plane.

mod axes;
mod legend;
mod paint;
mod projection;
mod region;
mod rounds;
pub(super) mod runs;
mod shadow;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use axes::{Axis, Frame};
use itertools::Itertools;
use legend::{Key, legend_shapes};
use paint::{Look, Painter};
use projection::{Fidelity, Plane, Shadow};
use region::{Piece, Spot};

use super::focus::Focus;
use crate::analysis::PassRun;
use crate::analysis::facts::sentence;
use crate::cfg::PointId;
use crate::limits;
use crate::options::Pass;
use crate::present::answers::{Drawing, Picture, PictureRequest, Tone};
use crate::present::subject::Subject;
use crate::present::wording::{LONGEST_CAPTION, abridged};
use crate::solver::Phase;
use crate::source::Outcome;

/// The axes are fitted to this many iterates, spread evenly.
const SAMPLES: usize = 10;
/// A longer climb is fitted a part at a time, or its start could not be seen.
const LONGEST_CLIMB: usize = 128;

/// What stays the same from one step to the next.
#[derive(Default)]
pub struct PlotMemory {
    runs: Option<(Sampling, Rc<[Spot]>)>,
    axes: Option<(Fitting, [Axis; 2])>,
}

type Sampling = (PointId, Plane);
/// The point, the variables, the steps of the iterates, and whether the runs count.
type Fitting = (PointId, Plane, Vec<usize>, bool);

impl Subject {
    pub fn plot(&self, request: &PictureRequest) -> Outcome<Picture> {
        let (focus, model) = (self.focus(request)?, &self.analysis.model);
        let mut picture = self.blank(&focus);
        let parts = focus.pass.parts(focus.point, focus.step);
        let Some(numeric) = model.numeric().filter(|_| model.formula(focus.point, &parts[..1]).is_some()) else {
            let note = "has no sets of numbers to draw. Choose a numeric domain, such as Intervals or Polyhedra.";
            picture.notes.push(format!("The domain `{}` {note}", model.domains[0].name));
            picture.variables.clear();
            return Ok(picture);
        };
        let facts = numeric.facts(&parts, &focus.vars.iter().cloned().sorted().dedup().collect_vec());
        picture.caption = abridged(&sentence(&facts), LONGEST_CAPTION);
        match focus.vars[..] {
            [x, y] => self.plot_plane(&focus, [Some(x), Some(y)], &mut picture),
            [var] => self.plot_rounds(&focus, var, &mut picture),
            _ => picture.notes.push("No variable is in scope here. Choose a point that has one.".into()),
        }
        Ok(picture)
    }

    fn plot_plane(&self, focus: &Focus, plane: Plane, picture: &mut Picture) {
        let runs = self.runs(focus, plane);
        let has_echo = focus.step < self.analysis.steps();
        let mut legend = vec![(Key::State, "state"), (Key::Echo, "the iterate before")];
        if !runs.is_empty() {
            legend.extend([(Key::Run, "real runs"), (Key::Missed, "not covered yet")]);
        }
        // The legend is given its room even where part of it is not needed, so that the frame stays still.
        let room = legend_shapes(&legend, focus.width, 0.0).1;
        let frame = Frame::new(self.axes(focus, plane, &runs), focus.width - 16.0, 28.0, focus.height - room - 40.0);
        let frame = frame.squared();
        let mut shapes = Vec::new();
        frame.draw_level(&picture.shown[0], &mut shapes);
        frame.draw_upright(&picture.shown[1], &mut shapes);

        let mut painter = Painter::new(&frame, shapes);
        let before = focus.current.checked_sub(1).filter(|_| has_echo).map(|before| focus.changes[before].step);
        let echo = before.map_or(Vec::new(), |step| self.shadow(focus, plane, step, 1).pieces);
        painter.pieces(&echo, Look { tone: Tone::Muted, is_echo: true });
        let shadow = self.shadow(focus, plane, focus.step, 1);
        painter.pieces(&shadow.pieces, Look { tone: Tone::Accent, is_echo: false });
        let missed = painter.runs(&runs, &shadow.pieces);
        painter.remark(&mut picture.notes);
        self.remark(focus, &shadow, &runs, &mut picture.notes);

        legend.retain(|(key, _)| match key {
            Key::Echo => !echo.is_empty(),
            Key::Missed => missed > 0,
            Key::State | Key::Run => true,
        });
        let mut shapes = painter.shapes;
        shapes.extend(legend_shapes(&legend, focus.width, frame.bottom + 40.0).0);
        let description = format!(
            "{} against {} at point {}: {}. Real runs reach {} pairs of values here, of which {missed} lie outside.",
            picture.shown[1],
            picture.shown[0],
            self.cfg().point_title(focus.point),
            picture.caption,
            runs.len(),
        );
        picture.drawing = Some(Drawing { width: focus.width, height: frame.bottom + 40.0 + room, description, shapes });
    }

    fn remark(&self, focus: &Focus, shadow: &Shadow, runs: &[Spot], notes: &mut Vec<String>) {
        if shadow.pieces.is_empty() {
            notes.push("The state is empty: it holds no values.".into());
        }
        match shadow.fidelity {
            Fidelity::Exact => {}
            Fidelity::Loose => notes.push("The other variables may rule out some of the points drawn.".into()),
            Fidelity::Bounds => notes.push(format!(
                "Only the bounds of the state are drawn: its shape is past the limit of {} units of work in a plot.",
                limits::PLOT_WORK
            )),
        }
        if self.has_goal(focus) {
            notes.push("After a backward pass, a state holds only what may reach the goal.".into());
        }
        if runs.len() >= limits::PLOT_RUN_STATES {
            notes.push(format!("Only the first {} states of real runs are drawn.", limits::PLOT_RUN_STATES));
        }
    }

    fn has_goal(&self, focus: &Focus) -> bool {
        let is_before = |pass: &&PassRun| pass.first_step <= focus.pass.first_step;
        self.analysis.passes.iter().filter(is_before).any(|pass| pass.direction == Pass::Backward)
    }

    /// None while they would give the result away, or if the states are not meant to hold them.
    fn runs(&self, focus: &Focus, plane: Plane) -> Rc<[Spot]> {
        if focus.horizon < self.analysis.steps() || self.has_goal(focus) {
            return Rc::default();
        }
        let (key, memory) = ((focus.point, plane), &mut self.findings.plot.borrow_mut().runs);
        memory.take_if(|known| known.0 != key);
        memory.get_or_insert_with(|| (key, runs::sample(self.cfg(), focus.point, plane).into())).1.clone()
    }

    fn axes(&self, focus: &Focus, plane: Plane, runs: &[Spot]) -> [Axis; 2] {
        let mut count = focus.changes.len();
        if count > LONGEST_CLIMB {
            let mut sizes = std::iter::successors(Some(16), |size| Some(size * 8));
            count = sizes.find(|&size| size > focus.current).map_or(count, |size| size.min(count));
        }
        let changes = &focus.changes[..count];
        let spread = (0..=SAMPLES).map(|sample| sample * (count - 1) / SAMPLES);
        // The top of the climb, where the descent begins.
        let turn = changes
            .iter()
            .rposition(|change| self.analysis.step(change.step).is_none_or(|at| at.1.phase == Phase::Ascending));
        let steps =
            spread.chain(0..count.min(SAMPLES)).chain(turn).map(|at| changes[at].step).sorted().dedup().collect_vec();
        let runs = if count < focus.changes.len() { &[] } else { runs };
        self.fitted(focus, plane, steps, runs)
    }

    /// Axes for the states after these steps. An axis without a variable is a copy of the other.
    fn fitted(&self, focus: &Focus, plane: Plane, steps: Vec<usize>, runs: &[Spot]) -> [Axis; 2] {
        let (key, memory) = ((focus.point, plane, steps, runs.is_empty()), &mut self.findings.plot.borrow_mut().axes);
        memory.take_if(|known| known.0 != key);
        let fit = || {
            let pieces: Vec<Piece> =
                key.2.iter().flat_map(|&step| self.shadow(focus, plane, step, key.2.len()).pieces).collect();
            let axis = |at: usize| {
                let at = if plane[at].is_some() { at } else { 1 - at };
                Axis::around(&self.cfg().variables[plane[at].map_or(0, |var| var.index())], at, &pieces, runs)
            };
            (key.clone(), [0, 1].map(axis))
        };
        memory.get_or_insert_with(fit).1.clone()
    }
}
