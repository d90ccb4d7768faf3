//! The constraint graph of a matrix: an arrow from u to v with the weight c says v − u ≤ c.

use std::cmp::Reverse;
use std::f64::consts::TAU;

use itertools::Itertools;

use crate::present::answers::{Dash, Drawing, Shape, ShapeKind, Tone};
use crate::present::picture::drawing::{TYPE_SIZE, Xy, between, box_border, direction, distance, shifted, text_width};

/// Arrows bow to their left, so that those in both directions lie apart.
const BOW: f64 = 16.0;
/// An arrow is sampled at this many places, to find where its weight may stand.
const SAMPLES: usize = 24;
/// A weight that is this far from everything else is clearly its arrow's.
const CLEARANCE: f64 = 22.0;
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
    for Edge { from, to, tone, dash, .. } in edges {
        let way = direction(place(*from), place(*to));
        let left = (way.1, -way.0);
        let apex = shifted(between(place(*from), place(*to), 0.5), left, 2.5 * BOW);
        let tail = box_border(place(*from), half_size(*from), apex);
        let head = box_border(place(*to), half_size(*to), apex);
        let is_plain = matches!(tone, Tone::Edge);
        shapes.push(Shape::arrow(*tone, if is_plain { 1.2 } else { 2.0 }, tail, head, BOW).dashed(*dash));
    }
    let places = places_of_weights(&shapes);
    for (node, name) in nodes.iter().enumerate() {
        let (x, y) = place(node);
        let half = half_size(node);
        let corners = vec![(x - half.0, y - half.1), (x + half.0, y + half.1)];
        shapes.push(Shape::new(ShapeKind::Box, Tone::Paper, 0.0, corners.clone()).filled(1.0));
        shapes.push(Shape::new(ShapeKind::Box, Tone::Ink, 1.1, corners));
        shapes.push(Shape::maths(Tone::Ink, (x, y), name));
    }
    for (Edge { weight, tone, .. }, (x, y)) in edges.iter().zip(places) {
        // On a patch of paper, or a dash of its arrow would read as a minus.
        let half = text_width(weight, TYPE_SIZE) / 2.0 + 4.0;
        shapes.push(
            Shape::new(ShapeKind::Box, Tone::Paper, 0.0, vec![(x - half, y - 8.0), (x + half, y + 8.0)]).filled(1.0),
        );
        shapes.push(Shape::maths(if matches!(tone, Tone::Edge) { Tone::Ink } else { *tone }, (x, y), weight));
    }

    let told = |edge: &Edge| format!("From {} to {}: {}.", nodes[edge.from], nodes[edge.to], edge.weight);
    let description = format!("The constraint graph. {}", edges.iter().map(told).join(" "));
    Drawing { width, height, description, shapes }
}

/// For each arrow, the place on it that is furthest from the other arrows and from the weights before.
fn places_of_weights(arrows: &[Shape]) -> Vec<Xy> {
    let sampled = |arrow: &Shape| (0..=SAMPLES).map(|at| on_curve(&arrow.points, at as f64 / SAMPLES as f64)).collect();
    let curves: Vec<Vec<Xy>> = arrows.iter().map(sampled).collect();
    let mut places: Vec<Xy> = Vec::new();
    for (index, curve) in curves.iter().enumerate() {
        let clearance = |place: Xy| {
            let others = curves[..index].iter().chain(&curves[index + 1..]).flatten();
            let from_arrows = others.map(|&other| distance(place, other));
            let from_weights = places.iter().map(|&other| distance(place, other) - CLEARANCE);
            from_arrows.chain(from_weights).fold(CLEARANCE, f64::min)
        };
        // Away from both ends. Of equally clear places, the last is taken, which is the nearest to the middle.
        let candidates = (SAMPLES / 6..=SAMPLES - SAMPLES / 4).sorted_by_key(|at| Reverse(at.abs_diff(SAMPLES / 2)));
        let best = candidates.map(|at| (clearance(curve[at]), curve[at])).max_by(|a, b| a.0.total_cmp(&b.0));
        places.extend(best.map(|(_, place)| place));
    }
    places
}

/// A place on the Bézier curve with these control points, by De Casteljau's method.
fn on_curve(controls: &[Xy], share: f64) -> Xy {
    match controls {
        [only] => *only,
        _ => on_curve(&controls.windows(2).map(|pair| between(pair[0], pair[1], share)).collect_vec(), share),
    }
}
