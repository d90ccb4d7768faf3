//! Draws pieces of the plane. A solid edge belongs to the piece, a dashed one and a ring do not, and an arrow says
//! that it goes on past the frame, and how far.

use itertools::Itertools;

use super::axes::Frame;
use super::region::{Outline, Piece, Spot, centre};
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
pub struct Look {
    pub tone: Tone,
    /// A broad, faint echo, which shows from under the state that follows it.
    pub is_echo: bool,
}

pub struct Painter<'a> {
    frame: &'a Frame,
    pub shapes: Vec<Shape>,
    /// The places where a bound is written already.
    labelled: Vec<Xy>,
    cells_left: usize,
    /// Whether some piece has a strict side, has too many dots to draw, or lies outside the frame.
    has_strict: bool,
    is_crowded: bool,
    has_outside: bool,
}

impl<'a> Painter<'a> {
    pub fn new(frame: &'a Frame, shapes: Vec<Shape>) -> Painter<'a> {
        let [has_strict, is_crowded, has_outside] = [false; 3];
        Painter {
            frame,
            shapes,
            labelled: Vec::new(),
            cells_left: 20 * limits::PLOT_CELLS,
            has_strict,
            is_crowded,
            has_outside,
        }
    }

    pub fn pieces(&mut self, pieces: &[Piece], look: Look) {
        let (window, mut singles) = (self.frame.window(), Vec::new());
        for piece in pieces {
            match piece.outline(&window).as_deref() {
                None => self.has_outside |= !look.is_echo,
                Some([spot]) => singles.extend(piece.contains(spot).then(|| spot.clone())),
                Some(outline) => self.piece(piece, &outline.to_vec(), look, pieces.len() <= MOST_ARROWED),
            }
        }
        let radius = if singles.len() > 100 { 3.0 } else { 5.0 };
        self.dots(&singles, radius, look);
    }

    fn piece(&mut self, piece: &Piece, outline: &Outline, look: Look, has_arrows: bool) {
        let corners: Vec<Xy> = outline.iter().map(|spot| self.frame.place(spot)).collect();
        let cells = self.cells(piece, outline);
        self.is_crowded |= !look.is_echo && piece.is_sparse && cells.is_none();
        // Of a congruence, the outline is only where the dots are.
        let is_faint = piece.is_sparse;
        let edges: Vec<[usize; 2]> = match outline.len() {
            2 => vec![[0, 1]],
            count => (0..count).map(|at| [at, (at + 1) % count]).collect(),
        };
        if outline.len() > 2 {
            let fill = if is_faint { 0.05 } else { 0.15 };
            self.shapes.push(Shape::new(ShapeKind::Polygon, look.tone, 0.0, corners.clone()).filled(fill));
        }
        for &[a, b] in &edges {
            let Some(relation) = piece.side_through(&outline[a], &outline[b]) else { continue };
            let is_strict = *relation == Relation::Positive;
            self.has_strict |= is_strict;
            let (width, dash) = match (look.is_echo, is_strict) {
                (true, _) if outline.len() == 2 && !is_faint => (7.0, Dash::Dotted),
                (true, _) => (2.0, Dash::Dotted),
                (_, true) => (1.8, Dash::Dashed),
                _ if is_faint => (0.8, Dash::Solid),
                _ => (if outline.len() == 2 { 3.0 } else { 1.8 }, Dash::Solid),
            };
            self.shapes.push(Shape::line(look.tone, width, corners[a], corners[b]).dashed(dash));
        }
        if let Some((cells, gap)) = cells {
            for cell in cells.iter().filter(|cell| cell.len() == 2 && outline.len() > 2) {
                let [from, to] = [0, 1].map(|end| self.frame.place(&cell[end]));
                self.shapes.push(Shape::line(look.tone, if look.is_echo { 0.8 } else { 1.8 }, from, to));
            }
            let spots: Vec<Spot> = cells.into_iter().filter(|cell| cell.len() == 1).flatten().collect();
            self.dots(&spots, (gap * 0.3).clamp(1.2, 5.0), look);
        }
        if look.is_echo {
            return;
        }
        let left_out = outline.iter().filter(|spot| !piece.within_sides(spot) && self.exit(piece, spot).is_none());
        let rings: Vec<Xy> = left_out.map(|spot| self.frame.place(spot)).collect();
        self.has_strict |= !rings.is_empty();
        self.shapes.push(Shape::new(ShapeKind::Rings, look.tone, 4.0, rings));
        let exits = match outline.len() {
            2 => outline.clone(),
            _ => edges.iter().map(|ends| centre(&ends.map(|end| outline[end].clone()))).collect(),
        };
        for spot in exits.iter().filter(|_| has_arrows) {
            if let Some(bound) = self.exit(piece, spot) {
                self.onward(self.frame.place(&centre(outline)), self.frame.place(spot), bound, look);
            }
        }
    }

    /// The dots or the lines of a piece, and how far apart they are, if they are worth drawing.
    fn cells(&mut self, piece: &Piece, outline: &Outline) -> Option<(Vec<Outline>, f64)> {
        let most = limits::PLOT_CELLS.min(self.cells_left);
        let cells = piece.cells(outline, most).filter(|_| !piece.wholes.is_empty())?;
        self.cells_left = self.cells_left.saturating_sub(cells.len());
        let places: Vec<Xy> = cells.iter().map(|cell| self.frame.place(&centre(cell))).collect();
        let nearest =
            |from: &Xy| places.iter().map(|&to| distance(*from, to)).filter(|&gap| gap > 0.0).reduce(f64::min);
        let gap = places.get(places.len() / 2).and_then(nearest).unwrap_or(f64::MAX);
        (gap >= if piece.is_sparse { TIGHT } else { ROOMY }).then_some((cells, gap))
    }

    fn dots(&mut self, spots: &[Spot], radius: f64, look: Look) {
        let (radius, fill) = if look.is_echo { (radius * 1.5, 0.3) } else { (radius, 0.55) };
        self.marks(ShapeKind::Discs, look.tone, radius, fill, spots);
    }

    /// Marks that would cover one another are drawn once.
    fn marks(&mut self, kind: ShapeKind, tone: Tone, radius: f64, fill: f64, spots: &[Spot]) {
        let grain = if matches!(kind, ShapeKind::Crosses) { 2.5 * radius } else { radius };
        let places = spots.iter().filter(|spot| self.frame.holds(spot)).map(|spot| self.frame.place(spot));
        let (mut places, square): (Vec<Xy>, _) =
            (places.collect(), |at: &Xy| ((at.0 / grain) as i32, (at.1 / grain) as i32));
        places.sort_by_key(square);
        places.dedup_by_key(|at| square(at));
        self.shapes.push(Shape::new(kind, tone, radius, places).filled(fill));
    }

    /// A dot for each state of a run that the pieces hold, and a cross for the others, whose number it returns.
    pub fn runs(&mut self, runs: &[Spot], pieces: &[Piece]) -> usize {
        // A set of states has thousands of pieces, each one point.
        let is_point = |piece: &&Piece| piece.extent.iter().all(|extent| extent.single().is_some());
        let (points, wide): (Vec<&Piece>, Vec<&Piece>) = pieces.iter().partition(is_point);
        let points = points.iter().flat_map(|piece| piece.landmarks.clone()).sorted().dedup().collect_vec();
        let is_held = |spot: &Spot| points.binary_search(spot).is_ok() || wide.iter().any(|piece| piece.contains(spot));
        let (held, missed): (Vec<Spot>, Vec<Spot>) = runs.iter().cloned().partition(is_held);
        self.reached(&held);
        self.marks(ShapeKind::Crosses, Tone::Muted, 2.6, 0.0, &missed);
        missed.len()
    }

    pub fn reached(&mut self, runs: &[Spot]) {
        self.marks(ShapeKind::Discs, Tone::Ink, 1.9, 1.0, runs);
    }

    /// If the piece leaves the frame at this point: how far the variable of that axis goes.
    fn exit<'p>(&self, piece: &'p Piece, spot: &Spot) -> Option<&'p Bound> {
        [1, 0].into_iter().find_map(|at| {
            let (axis, extent, here) = (&self.frame.axes[at], &piece.extent[at], Bound::from(spot[at].clone()));
            let high = (spot[at] == axis.high && *extent.hi() > here).then_some(extent.hi());
            high.or((spot[at] == axis.low && *extent.lo() < here).then_some(extent.lo()))
        })
    }

    /// The way from the centre of a convex piece to its border lies within it.
    fn onward(&mut self, centre: Xy, border: Xy, bound: &Bound, look: Look) {
        let (way, length) = (direction(centre, border), distance(centre, border).min(26.0));
        let tail = shifted(border, way, -length);
        self.shapes.push(Shape::arrow(look.tone, 1.8, tail, shifted(border, way, 3.0), 0.0));
        let text = abridged(&bound.to_string().replace('-', "−"), 13);
        let (middle, width) = (between(tail, border, 0.4), text_width(&text, SMALL_TYPE));
        let (x, y) = match way.0.abs() > way.1.abs() {
            true => (middle.0, middle.1 + if way.1 < -0.1 { 18.0 } else { -14.0 }),
            false => (middle.0 + (width / 2.0 + 8.0) * if way.0 < -0.1 { -1.0 } else { 1.0 }, middle.1),
        };
        let at = (x.min(self.frame.right - width / 2.0).max(self.frame.left + width / 2.0 + 2.0), y);
        if self.labelled.iter().all(|other| (other.0 - at.0).abs() > width || (other.1 - at.1).abs() > SMALL_TYPE) {
            self.labelled.push(at);
            self.shapes.push(Shape { tone: look.tone, ..Shape::note(ShapeKind::Maths, at, text).filled(1.0) });
        }
    }

    pub fn remark(&self, notes: &mut Vec<String>) {
        if self.has_strict {
            notes.push("A dashed edge or a ring is left out.".into());
        }
        if self.is_crowded {
            let limit = limits::PLOT_CELLS;
            notes.push(format!(
                "Only the points of a congruence belong, and they are too dense to draw, or more than {limit}."
            ));
        }
        if self.has_outside {
            notes.push("Some of the state lies beyond these axes.".into());
        }
    }
}
