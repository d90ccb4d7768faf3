//! What the marks of a plot stand for.

use crate::present::answers::{Dash, Shape, ShapeKind, Tone};
use crate::present::picture::drawing::{LINE_HEIGHT, SMALL_TYPE, text_width};

#[derive(Clone, Copy)]
pub enum Key {
    State,
    Echo,
    Run,
    Missed,
}

/// In rows from `top` down; with the height that they take.
pub fn legend_shapes(legend: &[(Key, &str)], width: f64, top: f64) -> (Vec<Shape>, f64) {
    let (mut shapes, mut x, mut y) = (Vec::new(), 8.0, top + LINE_HEIGHT / 2.0);
    for &(key, text) in legend {
        let length = 32.0 + 1.08 * text_width(text, SMALL_TYPE);
        if x + length > width + 8.0 {
            (x, y) = (8.0, y + LINE_HEIGHT);
        }
        let square = vec![(x, y - 5.0), (x + 12.0, y - 5.0), (x + 12.0, y + 5.0), (x, y + 5.0)];
        shapes.push(match key {
            Key::State => Shape::new(ShapeKind::Polygon, Tone::Accent, 1.5, square).filled(0.15),
            Key::Echo => Shape::new(ShapeKind::Polygon, Tone::Muted, 1.5, square).filled(0.15).dashed(Dash::Dotted),
            Key::Run => Shape::new(ShapeKind::Discs, Tone::Ink, 1.9, vec![(x + 8.0, y)]).filled(1.0),
            Key::Missed => Shape::new(ShapeKind::Crosses, Tone::Muted, 2.6, vec![(x + 8.0, y)]),
        });
        shapes.push(Shape::note(ShapeKind::Words, (x + 17.0, y), text).anchored(-1));
        x += length;
    }
    (shapes, y - top + LINE_HEIGHT / 2.0)
}
