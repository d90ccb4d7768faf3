//! The plot of two variables: the state as a region, the iterate before it, and the states of real runs.

use super::axes::Frame;
use super::legend::{Key, legend_height, legend_shapes};
use super::paint::{Look, Painter};
use super::projection::Plane;
use crate::limits::PLOT_WORK;
use crate::present::answers::{Drawing, Picture, Tone};
use crate::present::picture::focus::Focus;
use crate::present::subject::Subject;

/// The room around the frame, for the names and numbers of the axes.
const RIGHT: f64 = 16.0;
const ABOVE: f64 = 28.0;
const BELOW: f64 = 40.0;

impl Subject {
    pub(super) fn plot_plane(&self, focus: &Focus, plane: Plane, picture: &mut Picture) {
        let runs = self.runs(focus, plane);
        let mut keys = vec![Key::State, Key::Previous];
        if focus.pass.widens_at(focus.point) {
            keys.push(Key::Join);
        }
        if runs.found > 0 {
            keys.extend([Key::Run, Key::Missed]);
        }
        // The legend is given its room even where part of it is not needed, so that the frame stays still.
        let legend_room = legend_height(&keys, focus.width);
        let axes = self.axes(focus, plane, &runs);
        let frame = Frame::new(axes, focus.width - RIGHT, ABOVE, focus.height - legend_room - BELOW).squared();
        let mut shapes = Vec::new();
        frame.draw_horizontal(&picture.shown[0], &mut shapes);
        frame.draw_vertical(&picture.shown[1], &mut shapes);

        let mut previous = Vec::new();
        if focus.current > 0 && focus.step < self.analysis.steps() {
            previous = self.projection(focus, plane, focus.changes[focus.current - 1].step, PLOT_WORK).pieces;
        }
        let state = self.projection(focus, plane, focus.step, PLOT_WORK);
        let join = self.before_widening(focus, plane, focus.changes[focus.current].step, PLOT_WORK);

        let mut painter = Painter::new(&frame, shapes);
        painter.pieces(&previous, Look::Previous);
        painter.pieces(&state.pieces, Look::State(Tone::Accent));
        if let Some(join) = &join {
            painter.pieces(&join.pieces, Look::Join);
        }
        let missed = painter.runs(&runs.points, &state.pieces);
        picture.notes.extend(painter.notes());
        picture.notes.extend(self.notes_on(focus, &state));
        picture.notes.extend(runs.note());

        keys.retain(|key| match key {
            Key::Previous => !previous.is_empty(),
            Key::Join => join.is_some(),
            Key::Missed => missed > 0,
            Key::State | Key::Run => true,
        });
        let mut shapes = painter.shapes;
        shapes.extend(legend_shapes(&keys, focus.width, frame.bottom + BELOW));
        let [across, up] = [0, 1].map(|axis| &picture.shown[axis]);
        let title = self.cfg().point_title(focus.point);
        let mut description = format!("{up} against {across} at point {title}: {}.", picture.caption);
        if runs.found > 0 {
            let drawn = runs.points.len();
            description += &format!(" Real runs reach {drawn} pairs of values here, of which {missed} lie outside.");
        }
        let height = frame.bottom + BELOW + legend_room;
        picture.drawing = Some(Drawing { width: focus.width, height, description, shapes });
    }
}
