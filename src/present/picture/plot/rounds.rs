//! The plot of one variable: its values against the rounds.

use std::ops::Range;

use super::axes::{Axis, Frame};
use super::paint::{Look, Painter};
use super::region::{AXES, Piece, Point};
use crate::limits::PLOT_WORK;
use crate::math::{Constraint, Linear, Rational, Relation, Var};
use crate::present::answers::{Drawing, Picture, Shape, ShapeKind, Tone};
use crate::present::picture::drawing::{SMALL_TYPE, text_width, tone_and_sign};
use crate::present::picture::focus::{Focus, overlapping_page};
use crate::present::rounds::Round;
use crate::present::subject::Subject;

const COLUMN_WIDTH: f64 = 34.0;
const FEWEST_COLUMNS: usize = 4;

/// The rounds that may be shown. Column 0 is the start, and column k the end of the k-th round.
struct Columns<'a> {
    rounds: Vec<&'a Round>,
    /// The column of the step.
    current: usize,
    /// Those that fit.
    shown: Range<usize>,
    /// How many places the plot has for them.
    places: usize,
}

impl Columns<'_> {
    fn round(&self, column: usize) -> Option<&Round> {
        column.checked_sub(1).map(|at| self.rounds[at])
    }

    /// The last step of a column that may show.
    fn end(&self, focus: &Focus, column: usize) -> usize {
        self.round(column).map_or(focus.pass.first_step, |round| round.end.min(focus.horizon))
    }
}

impl Subject {
    pub(super) fn plot_rounds(&self, focus: &Focus, var: Var, picture: &mut Picture) {
        let plane = [None, Some(var)];
        let columns = self.columns(focus);
        let runs = self.runs(focus, plane);
        let reaches_the_end = columns.shown.end > columns.rounds.len();
        let steps = columns.shown.clone().map(|column| columns.end(focus, column)).collect();
        let [_, vertical] = self.axes_for(focus, plane, steps, reaches_the_end.then_some(&runs));
        // The runs stand in a last place of their own.
        let places = columns.places + usize::from(runs.found > 0);
        let half = Rational::ONE / Rational::from(2);
        let horizontal = Axis { low: -&half, high: Rational::from(places as i64) - &half, is_integer: true };
        let frame = Frame::new([horizontal, vertical], focus.width - 8.0, 28.0, focus.height - 44.0);
        let x_of = |place: usize| frame.place(&[Rational::from(place as i64), frame.axes[1].low.clone()]).0;
        let pitch = frame.units()[0];

        let middle = x_of(columns.current - columns.shown.start);
        let half_band = pitch.min(56.0) / 2.0;
        let band = vec![(middle - half_band, frame.top - 24.0), (middle + half_band, frame.bottom + 22.0)];
        let mut shapes = vec![Shape::new(ShapeKind::Box, Tone::Accent, 0.0, band).filled(0.09)];
        frame.draw_vertical(self.name(var), &mut shapes);

        let mut painter = Painter::new(&frame, shapes);
        let mut told = Vec::new();
        for (place, column) in columns.shown.clone().enumerate() {
            let is_current = column == columns.current;
            let is_later = column > columns.current;
            let step = if is_current { focus.step } else { columns.end(focus, column) };
            let work = if is_current { PLOT_WORK } else { PLOT_WORK / columns.shown.len() };
            let state = self.projection(focus, plane, step, work);
            let round = columns.round(column);
            let operator = round.and_then(|round| round.visit(&self.analysis, &focus.location, step).operator);
            let (tone, sign) = operator.map_or((Tone::Accent, ""), tone_and_sign);

            let pieces: Vec<Piece> = state.pieces.iter().filter_map(|piece| in_column(piece, place)).collect();
            painter.pieces(&pieces, Look::State(if is_later { Tone::Edge } else { tone }));
            let x = x_of(place);
            if state.pieces.is_empty() {
                painter.shapes.push(Shape::maths(Tone::Muted, (x, frame.bottom - 8.0), "⊥").filled(1.0));
            }
            painter.shapes.push(Shape::maths(if is_later { Tone::Muted } else { tone }, (x, frame.top - 14.0), sign));
            let title = round.map_or(0, |round| round.number).to_string();
            let titled_every = 1 + (text_width(&title, SMALL_TYPE) / (pitch - 4.0)) as usize;
            if place % titled_every == 0 {
                painter.shapes.push(Shape::note(ShapeKind::Maths, (x, frame.bottom + 12.0), &title));
            }
            if let Some(numeric) = self.analysis.model.numeric().filter(|_| !is_later) {
                told.push(format!("round {title}: {}", numeric.domain.value(&focus.state(step), var)));
            }
            if is_current {
                picture.notes.extend(self.notes_on(focus, &state));
            }
        }
        if runs.found > 0 {
            let place = Rational::from(places as i64 - 1);
            let points: Vec<Point> = runs.points.iter().map(|[_, value]| [place.clone(), value.clone()]).collect();
            painter.reached(&points);
            painter.shapes.push(Shape::note(ShapeKind::Words, (x_of(places - 1), frame.bottom + 12.0), "runs"));
        }
        picture.notes.extend(painter.notes());
        picture.notes.extend(runs.note());

        let mut shapes = painter.shapes;
        shapes.push(Shape::note(ShapeKind::Words, ((frame.left + frame.right) / 2.0, frame.bottom + 33.0), "round"));
        let title = self.cfg().point_title(focus.point);
        let description = format!("{} at point {title}, against the rounds. {}.", self.name(var), told.join("; "));
        picture.drawing = Some(Drawing { width: focus.width, height: focus.height, description, shapes });
    }

    fn columns(&self, focus: &Focus) -> Columns<'_> {
        let pass = self.analysis.pass_index(focus.step);
        let is_known = |round: &&Round| round.pass == pass && round.start < focus.horizon;
        let rounds: Vec<&Round> = self.rounds().iter().filter(is_known).collect();
        let current = rounds.partition_point(|round| round.start < focus.step);
        let fitting = (((focus.width - 100.0) / COLUMN_WIDTH) as usize).max(FEWEST_COLUMNS);
        let shown = overlapping_page(current, fitting, rounds.len() + 1);
        let places = if shown.start > 0 { fitting } else { shown.len().max(FEWEST_COLUMNS) };
        Columns { rounds, current, shown, places }
    }
}

/// The piece's values, standing at one place across.
fn in_column(piece: &Piece, place: usize) -> Option<Piece> {
    let column = Constraint::new(Linear::var(AXES[0]).shift(&Rational::from(-(place as i64))), Relation::Zero);
    Piece::new([&piece.sides[..], &[column]].concat(), piece.wholes.clone(), piece.is_sparse)
}
