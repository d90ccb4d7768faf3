//! The Plot view of one variable: its values against the rounds.

use super::axes::{Axis, Frame};
use super::paint::{Look, Painter};
use super::region::{AXES, Piece, Spot};
use crate::math::{Constraint, Linear, Rational, Relation, Var};
use crate::present::answers::{Drawing, Picture, Shape, ShapeKind, Tone};
use crate::present::picture::drawing::{SMALL_TYPE, livery, text_width};
use crate::present::picture::focus::{Focus, stretch};
use crate::present::rounds::Round;
use crate::present::subject::Subject;

const COLUMN_WIDTH: f64 = 34.0;
const FEWEST_COLUMNS: usize = 4;

impl Subject {
    pub(super) fn plot_rounds(&self, focus: &Focus, var: Var, picture: &mut Picture) {
        let (analysis, plane) = (&self.analysis, [None, Some(var)]);
        let is_shown =
            |round: &&Round| std::ptr::eq(&analysis.passes[round.pass], focus.pass) && round.start < focus.horizon;
        let rounds: Vec<&Round> = self.rounds().iter().filter(is_shown).collect();
        // Column 0 is the start.
        let current = rounds.partition_point(|round| round.start < focus.step);
        let size = (((focus.width - 100.0) / COLUMN_WIDTH) as usize).max(FEWEST_COLUMNS);
        let columns = stretch(current, size, rounds.len() + 1);
        let round = |column: usize| column.checked_sub(1).map(|at| rounds[at]);
        let end = |column| round(column).map_or(focus.pass.first_step, |round| round.end.min(focus.horizon));

        let runs = self.runs(focus, plane);
        let is_whole = columns.end > rounds.len();
        let steps = columns.clone().map(end).collect();
        let [_, upright] = self.fitted(focus, plane, steps, if is_whole { &runs } else { &[] });
        let count =
            if columns.start > 0 { size } else { columns.len().max(FEWEST_COLUMNS) } + usize::from(!runs.is_empty());
        let half = Rational::ONE / Rational::from(2);
        let level = Axis { low: -&half, high: Rational::from(count as i64) - &half, is_integer: true };
        let frame = Frame::new([level, upright], focus.width - 8.0, 28.0, focus.height - 44.0);
        let x_of = |slot: usize| frame.place(&[Rational::from(slot as i64), frame.axes[1].low.clone()]).0;
        let pitch = frame.units()[0];
        let mut shapes = Vec::new();
        let x = x_of(current - columns.start);
        let band =
            vec![(x - pitch.min(56.0) / 2.0, frame.top - 24.0), (x + pitch.min(56.0) / 2.0, frame.bottom + 22.0)];
        shapes.push(Shape::new(ShapeKind::Box, Tone::Accent, 0.0, band).filled(0.09));
        frame.draw_upright(self.name(var), &mut shapes);

        let (mut painter, mut told) = (Painter::new(&frame, shapes), Vec::new());
        for (slot, column) in columns.clone().enumerate() {
            let step = if column == current { focus.step } else { end(column) };
            let (shadow, x) =
                (self.shadow(focus, plane, step, if column == current { 1 } else { columns.len() }), x_of(slot));
            let operator = round(column).and_then(|round| round.visit(analysis, focus.point, step).operator);
            let (tone, sign) = operator.map_or((Tone::Accent, ""), livery);
            let tone = if column > current { Tone::Edge } else { tone };
            let pieces: Vec<Piece> = shadow.pieces.iter().filter_map(|piece| upright_at(piece, slot)).collect();
            painter.pieces(&pieces, Look { tone, is_echo: false });
            if shadow.pieces.is_empty() {
                painter.shapes.push(Shape::maths(Tone::Muted, (x, frame.bottom - 8.0), "⊥").filled(1.0));
            }
            painter.shapes.push(Shape::maths(
                if column > current { Tone::Muted } else { tone },
                (x, frame.top - 14.0),
                sign,
            ));
            let title = round(column).map_or("0".into(), |round| round.number.to_string());
            if slot % (1 + (text_width(&title, SMALL_TYPE) / (pitch - 4.0)) as usize) == 0 {
                painter.shapes.push(Shape::note(ShapeKind::Maths, (x, frame.bottom + 12.0), &title));
            }
            if column <= current {
                let (numeric, state) = (analysis.model.numeric(), focus.pass.state(focus.point, step));
                told.extend(numeric.map(|numeric| format!("round {title}: {}", numeric.domain.value(&state, var))));
            }
            if column == current {
                self.remark(focus, &shadow, &runs, &mut picture.notes);
            }
        }
        painter.remark(&mut picture.notes);
        if !runs.is_empty() {
            let slot = Rational::from(count as i64 - 1);
            let spots: Vec<Spot> = runs.iter().map(|[_, value]| [slot.clone(), value.clone()]).collect();
            painter.reached(&spots);
            painter.shapes.push(Shape::note(ShapeKind::Words, (x_of(count - 1), frame.bottom + 12.0), "runs"));
        }
        let mut shapes = painter.shapes;
        shapes.push(Shape::note(ShapeKind::Words, ((frame.left + frame.right) / 2.0, frame.bottom + 33.0), "round"));
        let title = self.cfg().point_title(focus.point);
        let description = format!("{} at point {title}, against the rounds. {}.", self.name(var), told.join("; "));
        picture.drawing = Some(Drawing { width: focus.width, height: focus.height, description, shapes });
    }
}

/// The piece's values, standing in one column.
fn upright_at(piece: &Piece, slot: usize) -> Option<Piece> {
    let column = Constraint::new(Linear::var(AXES[0]).shift(&Rational::from(-(slot as i64))), Relation::Zero);
    Piece::new([&piece.sides[..], &[column]].concat(), piece.wholes.clone(), piece.is_sparse)
}
