//! Places the layers of a Hasse diagram, and draws it with a chain of iterates.

use super::layers::{levels, ordered_layers};
use crate::present::answers::{Shape, ShapeKind, Tone};
use crate::present::picture::drawing::{
    LINE_HEIGHT, TYPE_SIZE, Xy, between, box_border, direction, shifted, text_width, tone_and_sign,
};
use crate::present::wording::abridged;
use crate::solver::Operator;

const MOST_LINES: usize = 4;
const GAP: f64 = 12.0;

pub struct Hasse {
    /// The lines of each element's name.
    names: Vec<Vec<String>>,
    /// Each cover as a path, through a bend in every layer that it crosses. Bends are numbered after the elements.
    paths: Vec<Vec<usize>>,
    places: Vec<Xy>,
    pub width: f64,
    pub height: f64,
}

/// The elements that a chain has come through, each with the operator that led there.
pub type Chain = [(usize, Operator)];

impl Hasse {
    /// Each cover is (lower, upper). It spreads out to fill the room, within reason, and exceeds it if it must.
    pub fn new(elements: &[String], covers: &[(usize, usize)], line_length: usize, room: Xy) -> Hasse {
        let names: Vec<Vec<String>> = elements.iter().map(|name| lines(name, line_length)).collect();
        let mut levels = levels(names.len(), covers);
        let mut paths = Vec::new();
        for &(lower, upper) in covers {
            let first_bend = levels.len();
            levels.extend(levels[lower] + 1..levels[upper]);
            paths.push([lower].into_iter().chain(first_bend..levels.len()).chain([upper]).collect::<Vec<_>>());
        }
        let mut hasse = Hasse { names, paths, places: vec![(0.0, 0.0); levels.len()], width: 0.0, height: 0.0 };
        let layers = ordered_layers(&hasse.paths, &levels);
        let breadth = |layer: &[usize]| layer.iter().map(|&node| 2.0 * hasse.half_size(node).0 + GAP).sum::<f64>();
        let depth = |layer: &[usize]| layer.iter().map(|&node| 2.0 * hasse.half_size(node).1).fold(0.0, f64::max);
        let breadths: Vec<f64> = layers.iter().map(|layer| breadth(layer)).collect();
        let depths: Vec<f64> = layers.iter().map(|layer| depth(layer)).collect();
        let most = layers.iter().map(Vec::len).max().unwrap_or(1) as f64;
        let widest = breadths.iter().copied().fold(0.0, f64::max);
        let width = widest.max(room.0.min(widest + 50.0 * most.max(3.0)));
        let rise = ((room.1 - 8.0 - depths.iter().sum::<f64>()) / (layers.len().max(2) - 1) as f64).clamp(20.0, 56.0);
        let mut y = 4.0;
        for (level, layer) in layers.iter().enumerate().rev() {
            let slack = ((width - breadths[level]) / layer.len() as f64).min((width - widest) / most + 24.0);
            let mut x = (width - breadths[level] - slack * layer.len() as f64) / 2.0;
            for &node in layer {
                let share = 2.0 * hasse.half_size(node).0 + GAP + slack;
                hasse.places[node] = (x + share / 2.0, y + depths[level] / 2.0);
                x += share;
            }
            y += depths[level] + rise;
        }
        Hasse { width, height: y - rise + 4.0, ..hasse }
    }

    fn half_size(&self, node: usize) -> Xy {
        let Some(name) = self.names.get(node) else { return (0.0, 0.0) };
        let width = name.iter().map(|line| text_width(line, TYPE_SIZE)).fold(0.0, f64::max);
        (width / 2.0 + 5.0, name.len() as f64 * LINE_HEIGHT / 2.0 + 3.0)
    }

    /// Where the way from a node to a place leaves the node's box.
    fn border(&self, node: usize, towards: Xy) -> Xy {
        box_border(self.places[node], self.half_size(node), towards)
    }

    /// How many samples of an arrow from `tail` to `head` fall on the name of another element, or off the drawing.
    fn clashes(&self, ends: [usize; 2], tail: Xy, head: Xy, bow: f64) -> usize {
        let way = direction(tail, head);
        let sample = |at: u32| {
            let share = f64::from(at) / 24.0;
            shifted(between(tail, head, share), (way.1, -way.0), 4.0 * bow * share * (1.0 - share))
        };
        let is_on = |(x, y): Xy, node: usize| {
            let half = self.half_size(node);
            let centre = self.places[node];
            (x - centre.0).abs() < half.0 + 4.0 && (y - centre.1).abs() < half.1 + 2.0
        };
        let others = || (0..self.names.len()).filter(|node| !ends.contains(node));
        let clashes = |&at: &Xy| !(18.0..self.width - 18.0).contains(&at.0) || others().any(|node| is_on(at, node));
        (1..24).map(sample).filter(clashes).count()
    }

    /// A cover, from the top of one name to the foot of the next. It bends only where it would cross a third.
    fn line(&self, path: &[usize]) -> Vec<Xy> {
        let lower = path[0];
        let upper = path[path.len() - 1];
        let end = |node: usize, towards: Xy, side: f64| {
            let (x, y) = self.places[node];
            let half = self.half_size(node);
            (x + ((towards.0 - x) / 6.0).clamp(-half.0 / 2.0, half.0 / 2.0), y + side * half.1)
        };
        let mut points: Vec<Xy> = path.iter().map(|&node| self.places[node]).collect();
        let last = points.len() - 1;
        points[0] = end(lower, self.places[upper], -1.0);
        points[last] = end(upper, self.places[lower], 1.0);
        let mut kept = vec![0];
        while let Some(&from) = kept.last().filter(|&&from| from < last) {
            let is_clear = |&to: &usize| self.clashes([lower, upper], points[from], points[to], 0.0) == 0;
            kept.push((from + 2..=last).rfind(is_clear).unwrap_or(from + 1));
        }
        kept.into_iter().map(|at| points[at]).collect()
    }

    /// The tail, the head and the bow of an arrow: along their line between neighbours, and else around other names.
    fn chain_arrow(&self, from: usize, to: usize, is_undone: bool) -> (Xy, Xy, f64) {
        let cover = self.paths.iter().find(|path| **path == [from, to] || **path == [to, from]);
        if let Some(path) = cover.filter(|_| !is_undone) {
            let line = self.line(path);
            return if path[0] == from { (line[0], line[1], 0.0) } else { (line[1], line[0], 0.0) };
        }
        let a = self.places[from];
        let b = self.places[to];
        let way = direction(a, b);
        let bowed = |bow: f64| {
            let apex = shifted(between(a, b, 0.5), (way.1, -way.0), 3.0 * bow);
            (self.border(from, apex), self.border(to, apex), bow)
        };
        let bows = (1..12).map(|size| 9.0 * f64::from(size)).flat_map(|bow| [bow, -bow]);
        let tries = bows.filter(|&bow| bow > 0.0 || !is_undone).map(bowed);
        tries.min_by_key(|&(tail, head, bow)| self.clashes([from, to], tail, head, bow)).unwrap_or((a, b, 0.0))
    }

    /// The elements of `past` are boxed, and those of `present` filled as well.
    pub fn draw(&self, past: &[usize], present: &[usize], chain: &Chain) -> Vec<Shape> {
        let mut shapes: Vec<Shape> =
            self.paths.iter().map(|path| Shape::new(ShapeKind::Line, Tone::Edge, 0.9, self.line(path))).collect();
        let mut signs = Vec::new();
        for (&(from, _), &(to, operator)) in chain.iter().zip(chain.iter().skip(1)) {
            let is_undone = chain.windows(2).any(|step| (step[0].0, step[1].0) == (to, from));
            let (tail, head, bow) = self.chain_arrow(from, to, is_undone);
            let (tone, sign) = tone_and_sign(operator);
            let way = direction(tail, head);
            let aside = if bow < 0.0 { bow - 12.0 } else { bow + 12.0 };
            shapes.push(Shape::arrow(tone, 2.2, tail, head, bow));
            signs.push(Shape::maths(tone, shifted(between(tail, head, 0.5), (way.1, -way.0), aside), sign).filled(1.0));
        }
        for (node, name) in self.names.iter().enumerate() {
            let (x, y) = self.places[node];
            let half = self.half_size(node);
            let boxed = |tone, width| {
                Shape::new(ShapeKind::Box, tone, width, vec![(x - half.0, y - half.1), (x + half.0, y + half.1)])
            };
            if present.contains(&node) {
                shapes.extend([boxed(Tone::Paper, 0.0).filled(1.0), boxed(Tone::Accent, 2.2).filled(0.15)]);
            } else if past.contains(&node) {
                shapes.extend([boxed(Tone::Paper, 0.0).filled(1.0), boxed(Tone::Accent, 0.9)]);
            }
            let top = y - (name.len() - 1) as f64 * LINE_HEIGHT / 2.0;
            let is_boxed = present.contains(&node) || past.contains(&node);
            for (at, line) in name.iter().enumerate() {
                let text = Shape::maths(Tone::Ink, (x, top + at as f64 * LINE_HEIGHT), line);
                shapes.push(if is_boxed { text } else { text.filled(1.0) });
            }
        }
        shapes.extend(signs);
        shapes
    }
}

/// Breaks a name after a comma if it can, or else at a space, but never within brackets.
fn lines(name: &str, length: usize) -> Vec<String> {
    let separator = if name.contains(", ") { ", " } else { " " };
    let mut depth = 0;
    let mut lines: Vec<String> = Vec::new();
    for part in name.split_inclusive(separator) {
        match lines.last_mut() {
            Some(line) if depth > 0 || line.chars().count() + part.trim_end().chars().count() <= length => {
                *line += part
            }
            _ => lines.push(part.to_owned()),
        }
        depth += part.matches(['[', '(']).count() as isize - part.matches([']', ')']).count() as isize;
    }
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES - 1);
        lines.push("…".into());
    }
    lines.resize(lines.len().max(1), String::new());
    lines.iter().map(|line| abridged(line.trim_end(), length.max(24) + 8)).collect()
}
