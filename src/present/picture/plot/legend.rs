//! What the marks of a plot stand for.

use crate::present::answers::{Dash, Shape, ShapeKind, Tone};
use crate::present::picture::drawing::{LINE_HEIGHT, SMALL_TYPE, Xy, text_width};

const MARGIN: f64 = 8.0;

#[derive(Clone, Copy)]
pub enum Key {
    State,
    Previous,
    Join,
    Run,
    Missed,
}

impl Key {
    fn text(self) -> &'static str {
        match self {
            Key::State => "state",
            Key::Previous => "the iterate before",
            Key::Join => "the join, before ∇",
            Key::Run => "real runs",
            Key::Missed => "not covered yet",
        }
    }

    /// Its left end is at `(x, y)`.
    fn mark(self, (x, y): Xy) -> Shape {
        let corners = vec![(x, y - 5.0), (x + 12.0, y - 5.0), (x + 12.0, y + 5.0), (x, y + 5.0)];
        let swatch = |tone| Shape::new(ShapeKind::Polygon, tone, 1.5, corners).filled(0.15);
        match self {
            Key::State => swatch(Tone::Accent),
            Key::Previous => swatch(Tone::Muted).dashed(Dash::Dotted),
            Key::Join => Shape { size: 3.0, ..swatch(Tone::Join) },
            Key::Run => Shape::new(ShapeKind::Discs, Tone::Ink, 1.9, vec![(x + 8.0, y)]).filled(1.0),
            Key::Missed => Shape::new(ShapeKind::Crosses, Tone::Muted, 2.6, vec![(x + 8.0, y)]),
        }
    }
}

/// Where each key starts, in rows from `top` down.
fn places(keys: &[Key], width: f64, top: f64) -> Vec<Xy> {
    let mut places = Vec::new();
    let mut x = MARGIN;
    let mut y = top + LINE_HEIGHT / 2.0;
    for key in keys {
        let length = 32.0 + 1.08 * text_width(key.text(), SMALL_TYPE);
        if x + length > width + MARGIN {
            x = MARGIN;
            y += LINE_HEIGHT;
        }
        places.push((x, y));
        x += length;
    }
    places
}

pub fn legend_height(keys: &[Key], width: f64) -> f64 {
    places(keys, width, 0.0).last().map_or(0.0, |(_, y)| y + LINE_HEIGHT / 2.0)
}

pub fn legend_shapes(keys: &[Key], width: f64, top: f64) -> Vec<Shape> {
    let mut shapes = Vec::new();
    for (key, (x, y)) in keys.iter().zip(places(keys, width, top)) {
        shapes.push(key.mark((x, y)));
        shapes.push(Shape::note(ShapeKind::Words, (x + 17.0, y), key.text()).anchored(-1));
    }
    shapes
}
