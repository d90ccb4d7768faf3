//! Lays out and draws a Hasse diagram, in layers (Sugiyama's method, with barycentres).

use super::drawing::{LINE_HEIGHT, TYPE_SIZE, Xy, abridged, between, direction, distance, livery, shifted, text_width};
use crate::solver::Operator;
use crate::sorting::Arrange;
use crate::view::protocol::{Shape, ShapeKind, Tone};

const MOST_LINES: usize = 4;
const GAP: f64 = 12.0;
const SWEEPS: usize = 4;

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
        let layers = hasse.untangled(&levels);
        let breadth = |layer: &[usize]| layer.iter().map(|&node| 2.0 * hasse.half_size(node).0 + GAP).sum::<f64>();
        let depth = |layer: &Vec<usize>| layer.iter().map(|&node| 2.0 * hasse.half_size(node).1).fold(0.0, f64::max);
        let (breadths, depths): (Vec<f64>, Vec<f64>) =
            layers.iter().map(|layer| (breadth(layer), depth(layer))).unzip();
        let most = layers.iter().map(Vec::len).max().unwrap_or(1) as f64;
        let widest = breadths.iter().copied().fold(0.0, f64::max);
        let width = widest.max(room.0.min(widest + 50.0 * most.max(2.0)));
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

    /// The nodes of each level from left to right: in the order given, unless another has fewer crossings.
    fn untangled(&self, levels: &[usize]) -> Vec<Vec<usize>> {
        let steps: Vec<&[usize]> = self.paths.iter().flat_map(|path| path.windows(2)).collect();
        let mut layers = vec![Vec::new(); levels.iter().max().map_or(0, |top| top + 1)];
        levels.iter().enumerate().for_each(|(node, &level)| layers[level].push(node));
        // Across a layer, from 0 to 1000.
        let mut across = vec![0; levels.len()];
        let spread = |layer: &[usize], across: &mut [usize]| {
            layer.iter().enumerate().for_each(|(at, &node)| across[node] = (2 * at + 1) * 500 / layer.len());
        };
        layers.iter().for_each(|layer| spread(layer, &mut across));
        let crossings = |across: &[usize]| {
            let cross = |a: &[usize], b: &[usize]| {
                levels[a[0]] == levels[b[0]] && across[a[0]] < across[b[0]] && across[a[1]] > across[b[1]]
            };
            steps.iter().map(|a| steps.iter().filter(|b| cross(a, b)).count()).sum::<usize>()
        };
        let mut best = (crossings(&across), layers.clone());
        for sweep in 0..2 * SWEEPS {
            let (own, count) = (1 - sweep % 2, layers.len());
            for level in (0..count).map(|at| if own == 1 { at } else { count - 1 - at }) {
                layers[level].arrange_by_key(|&node| {
                    let neighbours = steps.iter().filter(|step| step[own] == node).map(|step| across[step[1 - own]]);
                    neighbours.clone().sum::<usize>().checked_div(neighbours.count()).unwrap_or(across[node])
                });
                spread(&layers[level], &mut across);
            }
            if crossings(&across) < best.0 {
                best = (crossings(&across), layers.clone());
            }
        }
        best.1
    }

    /// Where the way from a node to a place leaves the node's box.
    fn border(&self, node: usize, towards: Xy) -> Xy {
        let (half, way) = (self.half_size(node), direction(self.places[node], towards));
        shifted(self.places[node], way, (half.0 / way.0.abs().max(1e-6)).min(half.1 / way.1.abs().max(1e-6)))
    }

    /// The elements of `past` are boxed, and those of `present` filled as well.
    pub fn draw(&self, past: &[usize], present: &[usize], chain: &Chain) -> Vec<Shape> {
        let mut shapes = Vec::new();
        for path in &self.paths {
            // A line leaves from the top of a name and arrives under the next, so that it crosses none.
            let end = |node: usize, other: usize, side: f64| {
                let ((x, y), half) = (self.places[node], self.half_size(node));
                (x + ((self.places[other].0 - x) / 6.0).clamp(-half.0 / 2.0, half.0 / 2.0), y + side * half.1)
            };
            let (last, bends) = (path.len() - 1, path[1..path.len() - 1].iter().map(|&bend| self.places[bend]));
            let points =
                [end(path[0], path[1], -1.0)].into_iter().chain(bends).chain([end(path[last], path[last - 1], 1.0)]);
            shapes.push(Shape::new(ShapeKind::Line, Tone::Edge, 0.9, points.collect()));
        }
        let mut signs = Vec::new();
        for (&(from, _), &(to, operator)) in chain.iter().zip(chain.iter().skip(1)) {
            let (a, b) = (self.places[from], self.places[to]);
            let (way, (tone, sign)) = (direction(a, b), livery(operator));
            let is_cover = self.paths.iter().any(|path| *path == [from, to] || *path == [to, from]);
            // A step to a neighbour follows its line, unless it is also taken the other way.
            let is_undone = chain.windows(2).any(|step| (step[0].0, step[1].0) == (to, from));
            let bow = if is_cover && !is_undone { 0.0 } else { (distance(a, b) / 5.0).min(36.0) };
            let apex = shifted(between(a, b, 0.5), (way.1, -way.0), 1.6 * bow);
            let (tail, head) = (self.border(from, apex), self.border(to, apex));
            let bow = bow.min(distance(tail, head) / 6.0);
            shapes.push(Shape::arrow(tone, 2.2, tail, head, bow));
            signs.push(
                Shape::maths(tone, shifted(between(tail, head, 0.5), (way.1, -way.0), bow + 12.0), sign).filled(1.0),
            );
        }
        for (node, name) in self.names.iter().enumerate() {
            let ((x, y), half) = (self.places[node], self.half_size(node));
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
            let line = |(at, line)| Shape::maths(Tone::Ink, (x, top + at as f64 * LINE_HEIGHT), line);
            shapes.extend(name.iter().enumerate().map(line).map(|line| line.filled(f64::from(u8::from(!is_boxed)))));
        }
        shapes.extend(signs);
        shapes
    }
}

/// Halfway between the lowest and the highest level that each element could have.
fn levels(count: usize, covers: &[(usize, usize)]) -> Vec<usize> {
    let (mut below, mut above) = (vec![0; count], vec![0; count]);
    for _ in 0..count {
        for &(lower, upper) in covers {
            below[upper] = below[upper].max(below[lower] + 1);
            above[lower] = above[lower].max(above[upper] + 1);
        }
    }
    let top = below.iter().copied().max().unwrap_or(0);
    (0..count).map(|node| (below[node] + top - above[node]) / 2).collect()
}

/// Breaks a name after a comma if it can, or else at a space, but never within brackets.
fn lines(name: &str, length: usize) -> Vec<String> {
    let (separator, mut depth) = (if name.contains(", ") { ", " } else { " " }, 0);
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
        lines.splice(MOST_LINES - 1.., ["…".to_owned()]);
    }
    lines.resize(lines.len().max(1), String::new());
    lines.iter().map(|line| abridged(line.trim_end(), length.max(24) + 8)).collect()
}
