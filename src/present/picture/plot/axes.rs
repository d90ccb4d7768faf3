//! What part of the plane a plot shows, and where that is on the page.

use super::region::{Piece, Point, Window, span};
use super::runs::Runs;
use crate::cfg::Variable;
use crate::math::{Bound, Interval, Rational, Type};
use crate::present::answers::{Shape, ShapeKind, Tone};
use crate::present::picture::drawing::{SMALL_TYPE, Xy, text_width};
use crate::present::wording::abridged;

/// A typical run is shown whole if it ends, or if it stays this near the states.
const NEAR: i64 = 1_000;
/// Other runs get this much more room, or as much again, and then leave the plot.
const SOME_ROOM: i64 = 12;
/// A type's own limits are left off the plot if they are this far out, since they would dwarf all else.
const FAR_LIMIT: i64 = 32_767;
const LONGEST_LABEL: usize = 11;

#[derive(Clone)]
pub struct Axis {
    pub low: Rational,
    pub high: Rational,
    pub is_integer: bool,
}

impl Axis {
    /// One that holds the corners of the pieces and the runs, with room to show the sides that are open.
    pub fn around(variable: &Variable, axis: usize, pieces: &[Piece], runs: &Runs) -> Axis {
        let (mut low, high) = finite_extent(variable, axis, pieces, runs);
        let is_integer = variable.ty == Type::Int;
        let least_width = Rational::from(if is_integer || low == high { 4 } else { 0 });
        // An axis starts at 0 if that costs little room.
        if low.is_positive() && &low + &low <= (&high - &low).max(least_width.clone()) {
            low = Rational::ZERO;
        }
        let width = (&high - &low).max(least_width);
        let spare = (&width - (&high - &low)) / Rational::from(2);
        let margin = |is_open: bool| &spare + &width / Rational::from(if is_open { 4 } else { 14 });
        let whole = pieces.iter().fold(Interval::EMPTY, |all, piece| all.hull(&piece.extent[axis]));
        Axis {
            low: &low - margin(*whole.lo() < Bound::from(low.clone())),
            high: &high + margin(*whole.hi() > Bound::from(high.clone())),
            is_integer,
        }
    }

    pub fn width(&self) -> Rational {
        &self.high - &self.low
    }

    /// At most about `most` multiples of 1, 2 or 5 times a power of ten.
    pub fn ticks(&self, most: i64) -> Vec<(Rational, String)> {
        let ten = Rational::from(10);
        let least = self.width() / Rational::from(most.max(2));
        let mut power = Rational::ONE;
        let mut exponent = 0;
        while power > least && !self.is_integer {
            power = power / &ten;
            exponent -= 1;
        }
        while &power * Rational::from(5) < least {
            power = power * &ten;
            exponent += 1;
        }
        let factor = [1, 2].into_iter().find(|&factor| &power * Rational::from(factor) >= least).unwrap_or(5);
        let step = &power * Rational::from(factor);
        let values = std::iter::successors(Some((&self.low / &step).ceil() * &step), |value| Some(value + &step));
        let tick = |value: Rational| (value.clone(), decimal(&(value / &power), exponent));
        values.take_while(|value| *value <= self.high).map(tick).collect()
    }
}

/// The least and the greatest value worth showing along one axis.
fn finite_extent(variable: &Variable, axis: usize, pieces: &[Piece], runs: &Runs) -> (Rational, Rational) {
    let limit = variable.range.hi().finite().filter(|&limit| *limit >= FAR_LIMIT.into());
    let is_near = |value: &Rational| limit.is_none_or(|limit| value.abs() * Rational::from(4) < *limit);
    let corners = || pieces.iter().flat_map(|piece| &piece.corners).map(|point| point[axis].clone());
    let visited = || runs.points.iter().map(|point| point[axis].clone());
    let ends = |range: Interval| range.lo().finite().cloned().zip(range.hi().finite().cloned());

    let (mut low, mut high) = ends(span(corners().filter(is_near)))
        .or_else(|| ends(span(visited().min_by_key(Rational::abs).into_iter())))
        .or_else(|| ends(span(corners())))
        .unwrap_or((Rational::ZERO, Rational::ZERO));

    if let Some((least, most)) = runs.typical.as_ref().and_then(|typical| ends(typical[axis].clone())) {
        let near = ((&high - &low) * Rational::from(4)).max(NEAR.into());
        if is_near(&least) && (!runs.is_cut_short || &low - &least <= near) {
            low = low.min(least);
        }
        if is_near(&most) && (!runs.is_cut_short || &most - &high <= near) {
            high = high.max(most);
        }
    }
    if let Some((least, most)) = ends(span(visited().filter(is_near))) {
        let room = (&high - &low).max(SOME_ROOM.into());
        low = least.clamp(&low - &room, low);
        high = most.clamp(high.clone(), &high + room);
    }
    (low, high)
}

/// `digits` · 10^`exponent`, in few characters.
fn decimal(digits: &Rational, exponent: i32) -> String {
    let sign = if digits.is_negative() { "−" } else { "" };
    let mut text = digits.abs().to_string();
    let places = exponent.unsigned_abs() as usize;
    match exponent {
        _ if digits.is_zero() => {}
        0..=5 => text += &"0".repeat(places),
        -5..0 => {
            text = format!("{text:0>width$}", width = places + 1);
            text.insert(text.len() - places, '.');
        }
        _ => text += &format!("e{exponent}"),
    }
    sign.to_owned() + &abridged(&text, LONGEST_LABEL)
}

/// Two axes, and the box that they span in a drawing.
pub struct Frame {
    pub axes: [Axis; 2],
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
}

impl Frame {
    /// Leaves room at the left for the numbers of the vertical axis.
    pub fn new(axes: [Axis; 2], right: f64, top: f64, bottom: f64) -> Frame {
        let mut frame = Frame { axes, left: 0.0, right, top, bottom };
        let labels = frame.vertical_ticks().into_iter().map(|tick| text_width(&tick.1, SMALL_TYPE));
        frame.left = 12.0 + labels.fold(12.0, f64::max);
        frame
    }

    pub fn window(&self) -> Window {
        [self.axes.each_ref().map(|axis| axis.low.clone()), self.axes.each_ref().map(|axis| axis.high.clone())]
    }

    pub fn holds(&self, point: &Point) -> bool {
        self.axes.iter().zip(point).all(|(axis, value)| (&axis.low..=&axis.high).contains(&value))
    }

    pub fn place(&self, point: &Point) -> Xy {
        let [x, y] = [0, 1].map(|at| ((&point[at] - &self.axes[at].low) / self.axes[at].width()).to_f64());
        (self.left + x * (self.right - self.left), self.bottom - y * (self.bottom - self.top))
    }

    /// The length of 1 along each axis.
    pub fn units(&self) -> [f64; 2] {
        let lengths = [self.right - self.left, self.bottom - self.top];
        [0, 1].map(|at| lengths[at] / self.axes[at].width().to_f64())
    }

    /// Where that costs little, gives both axes one scale, so that an octagon has its angles.
    pub fn squared(mut self) -> Frame {
        match self.units() {
            [x, y] if (1.0..1.7).contains(&(x / y)) => self.right = self.left + (self.right - self.left) * y / x,
            [x, y] if (1.0..1.7).contains(&(y / x)) => self.bottom = self.top + (self.bottom - self.top) * x / y,
            _ => {}
        }
        self
    }

    fn vertical_ticks(&self) -> Vec<(Rational, String)> {
        self.axes[1].ticks(((self.bottom - self.top) / 34.0) as i64)
    }

    /// The rules across, with their numbers, and the variable's name above.
    pub fn draw_vertical(&self, name: &str, shapes: &mut Vec<Shape>) {
        for (value, label) in self.vertical_ticks() {
            let y = self.place(&[self.axes[0].low.clone(), value.clone()]).1;
            shapes.push(rule(&value, (self.left, y), (self.right, y)));
            shapes.push(Shape::note(ShapeKind::Maths, (self.left - 7.0, y), label).anchored(1));
        }
        shapes.push(Shape::maths(Tone::Ink, (self.left - 14.0, self.top - 15.0), abridged(name, 24)).anchored(-1));
    }

    pub fn draw_horizontal(&self, name: &str, shapes: &mut Vec<Shape>) {
        let length = self.right - self.left;
        let labels = self.axes[0].ticks((length / 40.0) as i64).into_iter().map(|tick| text_width(&tick.1, SMALL_TYPE));
        for (value, label) in self.axes[0].ticks((length / (labels.fold(22.0, f64::max) + 16.0)) as i64) {
            let x = self.place(&[value.clone(), self.axes[1].low.clone()]).0;
            shapes.push(rule(&value, (x, self.top), (x, self.bottom)));
            shapes.push(Shape::note(ShapeKind::Maths, (x, self.bottom + 12.0), label));
        }
        shapes.push(Shape::maths(Tone::Ink, (self.right, self.bottom + 29.0), abridged(name, 24)).anchored(1));
    }
}

fn rule(value: &Rational, from: Xy, to: Xy) -> Shape {
    Shape::line(if value.is_zero() { Tone::Edge } else { Tone::Rule }, 0.8, from, to)
}
