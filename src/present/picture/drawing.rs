//! Making the shapes of a drawing.

use crate::present::answers::{Dash, Shape, ShapeKind, Tone};
use crate::solver::Operator;

pub type Xy = (f64, f64);

pub const TYPE_SIZE: f64 = 15.0;
pub const SMALL_TYPE: f64 = 12.5;
pub const LINE_HEIGHT: f64 = 18.0;

impl Shape {
    pub fn new(kind: ShapeKind, tone: Tone, size: f64, points: Vec<Xy>) -> Shape {
        Shape { kind, tone, points, size, fill: 0.0, dash: Dash::Solid, text: String::new(), anchor: 0 }
    }

    pub fn line(tone: Tone, width: f64, from: Xy, to: Xy) -> Shape {
        Shape::new(ShapeKind::Line, tone, width, vec![from, to])
    }

    /// Its middle is `bow` to the left of the straight way.
    pub fn arrow(tone: Tone, width: f64, from: Xy, to: Xy, bow: f64) -> Shape {
        let (dx, dy) = direction(from, to);
        let control = |share| shifted(between(from, to, share), (dy, -dx), bow * 4.0 / 3.0);
        Shape::new(ShapeKind::Arrow, tone, width, vec![from, control(0.3), control(0.7), to])
    }

    pub fn maths(tone: Tone, at: Xy, text: impl Into<String>) -> Shape {
        Shape { text: text.into(), ..Shape::new(ShapeKind::Maths, tone, TYPE_SIZE, vec![at]) }
    }

    /// Small and quiet.
    pub fn note(kind: ShapeKind, at: Xy, text: impl Into<String>) -> Shape {
        Shape { kind, size: SMALL_TYPE, ..Shape::maths(Tone::Muted, at, text) }
    }

    pub fn filled(self, fill: f64) -> Shape {
        Shape { fill, ..self }
    }

    pub fn dashed(self, dash: Dash) -> Shape {
        Shape { dash, ..self }
    }

    pub fn anchored(self, anchor: i8) -> Shape {
        Shape { anchor, ..self }
    }
}

/// The colour and the sign of a step's operator.
pub fn tone_and_sign(operator: Operator) -> (Tone, &'static str) {
    match operator {
        Operator::Widen => (Tone::Widen, "∇"),
        Operator::DualWiden => (Tone::Widen, "∇̃"),
        Operator::Narrow => (Tone::Narrow, "Δ"),
        Operator::Meet | Operator::Restore => (Tone::Join, "⊓"),
        Operator::Join => (Tone::Join, "⊔"),
        Operator::Assign | Operator::Keep => (Tone::Accent, ""),
    }
}

pub fn between(from: Xy, to: Xy, share: f64) -> Xy {
    (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share)
}

pub fn distance(from: Xy, to: Xy) -> f64 {
    ((to.0 - from.0).powi(2) + (to.1 - from.1).powi(2)).sqrt()
}

/// Of length 1, or 0 if the two are one place.
pub fn direction(from: Xy, to: Xy) -> Xy {
    let length = distance(from, to).max(1e-9);
    ((to.0 - from.0) / length, (to.1 - from.1) / length)
}

pub fn shifted(from: Xy, direction: Xy, by: f64) -> Xy {
    (from.0 + direction.0 * by, from.1 + direction.1 * by)
}

/// Where the way from the centre of a box to a place leaves the box.
pub fn box_border(centre: Xy, half_size: Xy, towards: Xy) -> Xy {
    let way = direction(centre, towards);
    shifted(centre, way, (half_size.0 / way.0.abs().max(1e-6)).min(half_size.1 / way.1.abs().max(1e-6)))
}

/// An estimate, on the wide side.
pub fn text_width(text: &str, size: f64) -> f64 {
    let ems = |c: char| match c {
        ' ' | ',' | '.' | 'i' | 'j' | 'l' | 't' | 'r' | 'f' | '[' | ']' | '(' | ')' | '-' => 0.34,
        'a'..='z' | '0'..='9' => 0.53,
        _ => 0.8,
    };
    text.chars().map(ems).sum::<f64>() * size
}
