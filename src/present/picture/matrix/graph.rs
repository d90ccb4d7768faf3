//! The constraint graph of a matrix: an arrow from u to v with the weight c says v − u ≤ c.

use std::f64::consts::TAU;

use itertools::Itertools;

use crate::present::answers::{Dash, Drawing, Shape, ShapeKind, Tone};
use crate::present::picture::drawing::{TYPE_SIZE, Xy, between, box_border, direction, shifted, text_width};

/// Arrows bow to their left, so that those in both directions lie apart.
const BOW: f64 = 16.0;
/// How far along its arrow a weight stands. In the middle, those of crossing arrows would meet.
const WEIGHT_AT: f64 = 0.36;
const LARGEST: f64 = 420.0;

pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub weight: String,
    pub tone: Tone,
    pub dash: Dash,
}

/// The nodes stand on an ellipse, from the top.
pub fn draw(nodes: &[String], edges: &[Edge], room: Xy) -> Drawing {
    let width = room.0.min(1.3 * LARGEST);
    let height = room.1.min(LARGEST);
    let half_size = |node: usize| (text_width(&nodes[node], TYPE_SIZE) / 2.0 + 9.0, 14.0);
    let widest = (0..nodes.len()).map(|node| half_size(node).0).fold(0.0, f64::max);
    let radii = ((width / 2.0 - widest - BOW).max(40.0), height / 2.0 - 14.0 - BOW);
    let place = |node: usize| {
        // Rounded, since the last digit of a sine depends on the platform.
        let (sine, cosine) = (TAU * node as f64 / nodes.len() as f64).sin_cos();
        ((width / 2.0 + radii.0 * sine).round(), (height / 2.0 - radii.1 * cosine).round())
    };

    let mut shapes = Vec::new();
    let mut weights = Vec::new();
    for Edge { from, to, weight, tone, dash } in edges {
        let way = direction(place(*from), place(*to));
        let left = (way.1, -way.0);
        let apex = shifted(between(place(*from), place(*to), 0.5), left, 2.5 * BOW);
        let tail = box_border(place(*from), half_size(*from), apex);
        let head = box_border(place(*to), half_size(*to), apex);
        let is_plain = matches!(tone, Tone::Edge);
        shapes.push(Shape::arrow(*tone, if is_plain { 1.2 } else { 2.0 }, tail, head, BOW).dashed(*dash));
        let at = shifted(between(tail, head, WEIGHT_AT), left, BOW);
        weights.push(Shape::maths(if is_plain { Tone::Ink } else { *tone }, at, weight).filled(1.0));
    }
    for (node, name) in nodes.iter().enumerate() {
        let (x, y) = place(node);
        let half = half_size(node);
        let corners = vec![(x - half.0, y - half.1), (x + half.0, y + half.1)];
        shapes.push(Shape::new(ShapeKind::Box, Tone::Paper, 0.0, corners.clone()).filled(1.0));
        shapes.push(Shape::new(ShapeKind::Box, Tone::Ink, 1.1, corners));
        shapes.push(Shape::maths(Tone::Ink, (x, y), name));
    }
    shapes.extend(weights);

    let told = |edge: &Edge| format!("From {} to {}: {}.", nodes[edge.from], nodes[edge.to], edge.weight);
    let description = format!("The constraint graph. {}", edges.iter().map(told).join(" "));
    Drawing { width, height, description, shapes }
}
