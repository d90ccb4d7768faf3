//! Draws pieces of the plane. A solid edge belongs to the piece, a dashed one and a ring do not, and an arrow says
//! that it goes on past the frame, and how far.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::axes::Frame;
use super::region::{Outline, Piece, Point, centre};
use crate::limits;
use crate::math::{Bound, Relation};
use crate::present::answers::{Dash, Shape, ShapeKind, Tone};
use crate::present::picture::drawing::{SMALL_TYPE, Xy, between, direction, distance, shifted, text_width};
use crate::present::wording::abridged;

/// Plain integers are dotted when they are this far apart; the points of a congruence, when they can be told apart.
const ROOMY: f64 = 13.0;
const TIGHT: f64 = 3.0;
/// With more pieces than this, arrows would hide them.
const MOST_ARROWED: usize = 12;

#[derive(Clone, Copy)]
pub enum Look {
    State(Tone),
    /// The iterate before: broad and faint, so that it shows from under the state.
    Previous,
    /// The join that ∇ went beyond: a heavy outline over the state.
    Join,
}

impl Look {
    fn tone(self) -> Tone {
        match self {
            Look::State(tone) => tone,
            Look::Previous => Tone::Muted,
            Look::Join => Tone::Join,
        }
    }

    fn is_state(self) -> bool {
        matches!(self, Look::State(_))
    }

    /// The width and the dashes of an edge. Of a congruence, the outline is only where the dots are, so it is faint.
    fn stroke(self, piece: &Piece, is_segment: bool, is_strict: bool) -> (f64, Dash) {
        match self {
            Look::Previous if is_segment && !piece.is_sparse => (7.0, Dash::Dotted),
            Look::Previous => (2.0, Dash::Dotted),
            _ if is_strict => (1.8, Dash::Dashed),
            _ if piece.is_sparse => (0.8, Dash::Solid),
            Look::State(_) if !is_segment => (1.8, Dash::Solid),
            _ => (3.0, Dash::Solid),
        }
    }
}

pub struct Painter<'a> {
    frame: &'a Frame,
    pub shapes: Vec<Shape>,
    /// The places where a bound is written already.
    labelled: Vec<Xy>,
    cells_left: usize,
    has_strict_side: bool,
    has_too_many_dots: bool,
    has_piece_outside: bool,
    has_run_outside: bool,
}

impl<'a> Painter<'a> {
    pub fn new(frame: &'a Frame, shapes: Vec<Shape>) -> Painter<'a> {
        Painter {
            frame,
            shapes,
            labelled: Vec::new(),
            cells_left: 20 * limits::PLOT_CELLS,
            has_strict_side: false,
            has_too_many_dots: false,
            has_piece_outside: false,
            has_run_outside: false,
        }
    }

    pub fn pieces(&mut self, pieces: &[Piece], look: Look) {
        let window = self.frame.window();
        let mut singles = Vec::new();
        for piece in pieces {
            let Some(outline) = piece.outline(&window) else {
                self.has_piece_outside |= look.is_state();
                continue;
            };
            if let [point] = &outline[..] {
                singles.extend(piece.contains(point).then(|| point.clone()));
                continue;
            }
            self.area(piece, &outline, look);
            if !matches!(look, Look::Join) || piece.is_sparse {
                self.lattice_points(piece, &outline, look);
            }
            if look.is_state() {
                self.rings(piece, &outline, look);
                if pieces.len() <= MOST_ARROWED {
                    self.arrows(piece, &outline, look);
                }
            }
        }
        let radius = if singles.len() > 100 { 3.0 } else { 5.0 };
        self.dots(&singles, radius, look);
    }

    /// Its filling, and those edges that are its own and not the frame's.
    fn area(&mut self, piece: &Piece, outline: &Outline, look: Look) {
        let is_segment = outline.len() == 2;
        if !is_segment {
            let corners = outline.iter().map(|point| self.frame.place(point)).collect();
            let fill = if piece.is_sparse { 0.05 } else { 0.15 };
            self.shapes.push(Shape::new(ShapeKind::Polygon, look.tone(), 0.0, corners).filled(fill));
        }
        for [from, to] in edges(outline) {
            let Some(relation) = piece.side_through(&from, &to) else { continue };
            let is_strict = *relation == Relation::Positive;
            self.has_strict_side |= is_strict;
            let (width, dash) = look.stroke(piece, is_segment, is_strict);
            self.shapes
                .push(Shape::line(look.tone(), width, self.frame.place(&from), self.frame.place(&to)).dashed(dash));
        }
    }

    /// The integers or the points of a congruence within it: dots, or lines if only one axis is discrete.
    fn lattice_points(&mut self, piece: &Piece, outline: &Outline, look: Look) {
        let Some((cells, gap)) = self.cells(piece, outline) else {
            self.has_too_many_dots |= look.is_state() && piece.is_sparse;
            return;
        };
        let mut points = Vec::new();
        for cell in cells {
            match &cell[..] {
                [point] => points.push(point.clone()),
                [from, to] if outline.len() > 2 => {
                    let width = if look.is_state() { 1.8 } else { 0.8 };
                    self.shapes.push(Shape::line(look.tone(), width, self.frame.place(from), self.frame.place(to)));
                }
                _ => {}
            }
        }
        self.dots(&points, (gap * 0.3).clamp(1.2, 5.0), look);
    }

    /// At the corners that do not belong to it.
    fn rings(&mut self, piece: &Piece, outline: &Outline, look: Look) {
        let left_out = outline.iter().filter(|point| !piece.within_sides(point) && self.exit(piece, point).is_none());
        let rings: Vec<Xy> = left_out.map(|point| self.frame.place(point)).collect();
        self.has_strict_side |= !rings.is_empty();
        self.shapes.push(Shape::new(ShapeKind::Rings, look.tone(), 4.0, rings));
    }

    /// Where it leaves the frame.
    fn arrows(&mut self, piece: &Piece, outline: &Outline, look: Look) {
        let is_segment = outline.len() == 2;
        let ways_out =
            if is_segment { outline.clone() } else { edges(outline).iter().map(|ends| centre(ends)).collect() };
        for point in &ways_out {
            if let Some(bound) = self.exit(piece, point) {
                self.arrow(self.frame.place(&centre(outline)), self.frame.place(point), bound, look.tone());
            }
        }
    }

    /// The dots or the lines of a piece, and how far apart they are, if they are worth drawing.
    fn cells(&mut self, piece: &Piece, outline: &Outline) -> Option<(Vec<Outline>, f64)> {
        if piece.wholes.is_empty() {
            return None;
        }
        let cells = piece.cells(outline, limits::PLOT_CELLS.min(self.cells_left))?;
        self.cells_left = self.cells_left.saturating_sub(cells.len());
        let places: Vec<Xy> = cells.iter().map(|cell| self.frame.place(&centre(cell))).collect();
        let nearest =
            |from: &Xy| places.iter().map(|&to| distance(*from, to)).filter(|&gap| gap > 0.0).reduce(f64::min);
        let gap = places.get(places.len() / 2).and_then(nearest).unwrap_or(f64::MAX);
        (gap >= if piece.is_sparse { TIGHT } else { ROOMY }).then_some((cells, gap))
    }

    fn dots(&mut self, points: &[Point], radius: f64, look: Look) {
        let (radius, fill) = if look.is_state() { (radius, 0.55) } else { (radius * 1.5, 0.3) };
        self.marks(ShapeKind::Discs, look.tone(), radius, fill, points);
    }

    /// Marks that would cover one another are drawn once.
    fn marks(&mut self, kind: ShapeKind, tone: Tone, radius: f64, fill: f64, points: &[Point]) {
        let grain = if matches!(kind, ShapeKind::Crosses) { 2.5 * radius } else { radius };
        let within = points.iter().filter(|point| self.frame.holds(point));
        let square = |&(x, y): &Xy| ((x / grain) as i32, (y / grain) as i32);
        let places = within.map(|point| self.frame.place(point)).unique_by(square).collect();
        self.shapes.push(Shape::new(kind, tone, radius, places).filled(fill));
    }

    /// A dot for each state of a run that the pieces hold, and a cross for the others, whose number it returns.
    pub fn runs(&mut self, runs: &[Point], pieces: &[Piece]) -> usize {
        // A set of states has thousands of pieces, each one point.
        let is_point = |piece: &&Piece| piece.extent.iter().all(|extent| extent.single().is_some());
        let (singles, wide): (Vec<&Piece>, Vec<&Piece>) = pieces.iter().partition(is_point);
        let singles: BTreeSet<&Point> = singles.iter().flat_map(|piece| &piece.corners).collect();
        let is_held = |point: &Point| singles.contains(point) || wide.iter().any(|piece| piece.contains(point));
        let (held, missed): (Vec<Point>, Vec<Point>) = runs.iter().cloned().partition(is_held);
        self.reached(&held);
        self.has_run_outside |= !missed.iter().all(|point| self.frame.holds(point));
        self.marks(ShapeKind::Crosses, Tone::Muted, 2.6, 0.0, &missed);
        missed.len()
    }

    pub fn reached(&mut self, runs: &[Point]) {
        self.has_run_outside |= !runs.iter().all(|point| self.frame.holds(point));
        self.marks(ShapeKind::Discs, Tone::Ink, 1.9, 1.0, runs);
    }

    /// If the piece leaves the frame at this point: how far the variable of that axis goes.
    fn exit<'p>(&self, piece: &'p Piece, point: &Point) -> Option<&'p Bound> {
        for axis in [1, 0] {
            let extent = &piece.extent[axis];
            let here = Bound::from(point[axis].clone());
            if point[axis] == self.frame.axes[axis].high && *extent.hi() > here {
                return Some(extent.hi());
            }
            if point[axis] == self.frame.axes[axis].low && *extent.lo() < here {
                return Some(extent.lo());
            }
        }
        None
    }

    /// It points from the centre of a piece to its border, a way that lies within the piece, and bears the bound.
    fn arrow(&mut self, centre: Xy, border: Xy, bound: &Bound, tone: Tone) {
        let way = direction(centre, border);
        let tail = shifted(border, way, -distance(centre, border).min(26.0));
        self.shapes.push(Shape::arrow(tone, 1.8, tail, shifted(border, way, 3.0), 0.0));

        let text = abridged(&bound.to_string().replace('-', "−"), 13);
        let width = text_width(&text, SMALL_TYPE);
        let (mut x, mut y) = between(tail, border, 0.4);
        let is_level = way.0.abs() > way.1.abs();
        if is_level {
            y += if way.1 < -0.1 { 18.0 } else { -14.0 };
        } else {
            x += (width / 2.0 + 8.0) * if way.0 < -0.1 { -1.0 } else { 1.0 };
        }
        let x = x.min(self.frame.right - width / 2.0).max(self.frame.left + width / 2.0 + 2.0);
        let is_clear =
            self.labelled.iter().all(|other| (other.0 - x).abs() > width || (other.1 - y).abs() > SMALL_TYPE);
        if is_clear {
            self.labelled.push((x, y));
            self.shapes.push(Shape { tone, ..Shape::note(ShapeKind::Maths, (x, y), text).filled(1.0) });
        }
    }

    /// What could not be drawn, or needs explaining.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.has_strict_side {
            notes.push("A dashed edge or a ring does not belong to the state.".into());
        }
        if self.has_too_many_dots {
            let limit = limits::PLOT_CELLS;
            notes.push(format!(
                "Only the points of a congruence belong, and they are too dense to draw, or more than {limit}."
            ));
        }
        if self.has_piece_outside {
            notes.push("Some of the state lies beyond these axes.".into());
        }
        if self.has_run_outside {
            notes.push("Runs go on beyond these axes.".into());
        }
        notes
    }
}

/// A segment has one, and a polygon one for each corner.
fn edges(outline: &Outline) -> Vec<[Point; 2]> {
    let count = if outline.len() == 2 { 1 } else { outline.len() };
    (0..count).map(|at| [outline[at].clone(), outline[(at + 1) % outline.len()].clone()]).collect()
}
