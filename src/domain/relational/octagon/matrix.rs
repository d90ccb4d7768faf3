//! Miné's coherent matrices of difference bounds. Node 2k is +xₖ and node 2k + 1 is −xₖ; entry (i, j) bounds node i
//! minus node j. Entries (i, j) and (j ^ 1, i ^ 1) say the same, so only the lower half is stored.

use crate::domain::relational::shape::{Attempt, Failure, Space, cost_of_length};
use crate::math::{Bound, Rational};

/// How often rounding an integer's bounds is passed on to the real variables beside it.
const MIXED_ROUNDS: usize = 8;
/// Longer sums are bounded term by term.
pub const PAIRED_TERMS: usize = 8;

#[derive(Clone, PartialEq)]
pub struct Matrix {
    nodes: usize,
    pub entries: Vec<Bound>,
}

#[inline]
fn index(i: usize, j: usize) -> usize {
    let (i, j) = if j > i | 1 { (j ^ 1, i ^ 1) } else { (i, j) };
    j + (i + 1) * (i + 1) / 2
}

/// The positions of the stored entries, in order.
pub fn positions(nodes: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..nodes).flat_map(|i| (0..(i | 1) + 1).map(move |j| (i, j)))
}

/// Lowers `bound` to a + b.
#[inline(always)]
fn relax(bound: &mut Bound, a: &Bound, b: &Bound) {
    if let (Bound::Finite(a), Bound::Finite(b)) = (a, b) {
        let sum = a + b;
        if bound.finite().is_none_or(|old| sum < *old) {
            *bound = Bound::Finite(sum);
        }
    }
}

/// The bound that entry (i, j) can have, given the types of its variables.
pub fn rounded(bound: &Bound, i: usize, j: usize, space: Space) -> Bound {
    if !space.is_int(i / 2) || !space.is_int(j / 2) {
        return bound.clone();
    }
    if i != j ^ 1 {
        return bound.map(Rational::floor);
    }
    // This entry bounds 2x, which is even.
    bound.map(|twice| match twice.to_i64() {
        Some(word) => (word & !1).into(),
        None => (twice / Rational::from(2)).floor() * Rational::from(2),
    })
}

impl Matrix {
    pub fn from_fn(nodes: usize, mut entry: impl FnMut(usize, usize) -> Bound) -> Matrix {
        let mut entries = Vec::with_capacity(nodes * (nodes + 2) / 2);
        for (i, j) in positions(nodes) {
            entries.push(if i == j { Bound::ZERO } else { entry(i, j) });
        }
        Matrix { nodes, entries }
    }

    pub fn nodes(&self) -> usize {
        self.nodes
    }

    #[inline]
    pub fn get(&self, i: usize, j: usize) -> &Bound {
        &self.entries[index(i, j)]
    }

    #[inline]
    pub fn get_mut(&mut self, i: usize, j: usize) -> &mut Bound {
        &mut self.entries[index(i, j)]
    }

    /// The upper bound of one node.
    pub fn bound(&self, node: usize) -> Bound {
        self.get(node, node ^ 1).map(|twice| twice / Rational::from(2))
    }

    pub fn bounds(&self) -> Vec<Bound> {
        (0..self.nodes).map(|node| self.bound(node)).collect()
    }

    /// What an operation on its numbers costs, judged by a sample.
    pub fn unit(&self) -> usize {
        let price = |entry: &Bound| match entry.finite() {
            Some(value) if value.to_i64().is_none() => {
                // A sum of fractions needs a greatest common divisor.
                cost_of_length(value.bits()) * if value.is_integer() { 1 } else { 12 }
            }
            _ => 1,
        };
        let sample = (0..self.nodes).flat_map(|node| [self.get(node, node ^ 1), self.get(node, 0)]);
        sample.map(price).max().unwrap_or(1)
    }

    /// Charges for some passes over the matrix.
    pub fn charge(&self, passes: usize, space: Space) {
        space.charge((passes * self.entries.len() / 2 + 4).saturating_mul(self.unit()));
    }

    /// One step of Floyd–Warshall, through both nodes of a variable.
    fn pivot(&mut self, dimension: usize) {
        let ends = [2 * dimension, 2 * dimension + 1];
        let from = ends.map(|end| (0..self.nodes).map(|j| self.get(end, j).clone()).collect::<Vec<_>>());
        for i in 0..self.nodes {
            for side in 0..2 {
                let mut to = from[side ^ 1][i ^ 1].clone();
                relax(&mut to, &from[side][i ^ 1], &from[side ^ 1][ends[side]]);
                if to != Bound::PosInf {
                    let row = &mut self.entries[index(i, 0)..=index(i, i | 1)];
                    for (entry, onward) in row.iter_mut().zip(&from[side]) {
                        relax(entry, &to, onward);
                    }
                }
            }
        }
    }

    fn check(&self) -> Attempt<()> {
        if (0..self.nodes).any(|i| *self.get(i, i) < Bound::ZERO) { Err(Failure::Empty) } else { Ok(()) }
    }

    fn shortest_paths(&mut self, space: Space) -> Attempt<()> {
        for dimension in 0..space.dimensions() {
            self.charge(2, space);
            self.pivot(dimension);
            self.check()?;
        }
        Ok(())
    }

    /// Bounds each pair by the bounds of its two nodes.
    pub fn strengthen(&mut self) {
        let bounds = self.bounds();
        for i in (0..self.nodes).filter(|i| bounds[*i] != Bound::PosInf) {
            let row = &mut self.entries[index(i, 0)..=index(i, i | 1)];
            for (j, entry) in row.iter_mut().enumerate() {
                relax(entry, &bounds[i], &bounds[j ^ 1]);
            }
        }
    }

    /// Rounds the entries at these positions, and says whether one changed.
    fn round(&mut self, positions: impl Iterator<Item = (usize, usize)>, space: Space) -> bool {
        let mut changed = false;
        for (i, j) in positions {
            let bound = rounded(self.get(i, j), i, j, space);
            changed |= bound != *self.get(i, j);
            *self.get_mut(i, j) = bound;
        }
        changed
    }

    /// From shortest paths to the tight closure (Bagnara, Hill and Zaffanella, 2008).
    fn tighten(&mut self, space: Space) -> Attempt<()> {
        let integers = (0..space.dimensions()).filter(|dimension| space.is_int(*dimension)).count();
        if integers == space.dimensions() {
            self.round((0..self.nodes).map(|i| (i, i ^ 1)), space);
        } else if integers > 0 {
            for _ in 0..MIXED_ROUNDS {
                if !self.round(positions(self.nodes), space) {
                    break;
                }
                self.shortest_paths(space)?;
            }
        }
        self.strengthen();
        self.check()
    }

    pub fn close(&mut self, space: Space) -> Attempt<()> {
        self.shortest_paths(space)?;
        self.tighten(space)
    }

    /// Lowers entries of one node's row in a closed matrix, and closes it again in quadratic time.
    pub fn lower(&mut self, node: usize, bounds: &[(usize, Bound)], space: Space) -> Attempt<()> {
        let mut is_changed = false;
        let unit = self.unit();
        for (through, bound) in bounds {
            let bound = rounded(bound, node, *through, space);
            if bound >= *self.get(node, *through) {
                continue;
            }
            is_changed = true;
            space.charge(self.nodes * unit);
            for j in (0..self.nodes).filter(|j| through / 2 != node / 2 && j / 2 != node / 2) {
                let onward = self.get(*through, j).clone();
                relax(self.get_mut(node, j), &bound, &onward);
            }
            *self.get_mut(node, *through) = bound;
        }
        if !is_changed {
            return Ok(());
        }
        for k in (0..self.nodes).filter(|k| k / 2 != node / 2) {
            for end in [node, node ^ 1] {
                let (out, back) = (self.get(node, k).clone(), self.get(k, end).clone());
                relax(self.get_mut(node, end), &out, &back);
            }
        }
        self.check()?;
        self.charge(3, space);
        self.pivot(node / 2);
        self.check()?;
        self.tighten(space)
    }

    /// An upper bound on a sum of nodes with positive weights. Pairs that the matrix bounds better than their two
    /// nodes are taken out greedily, which is exact for up to two nodes.
    pub fn upper(&self, terms: &[(usize, Rational)]) -> Bound {
        let mut weights: Vec<_> = terms.iter().map(|term| term.1.clone()).collect();
        let bounds: Vec<_> = terms.iter().map(|term| self.bound(term.0)).collect();
        let mut pairs = Vec::new();
        for a in (0..terms.len()).filter(|_| terms.len() <= PAIRED_TERMS) {
            for b in 0..a {
                let Bound::Finite(joint) = self.get(terms[a].0, terms[b].0 ^ 1) else { continue };
                let unbounded = [a, b].iter().filter(|at| bounds[**at] == Bound::PosInf).count();
                let gain = [a, b].iter().filter_map(|at| bounds[*at].finite()).fold(-joint, |gain, bound| gain + bound);
                pairs.push((unbounded, gain, a, b, joint));
            }
        }
        pairs.sort();
        let mut sum = Bound::ZERO;
        for (_, _, a, b, joint) in pairs.into_iter().rev() {
            let shared = (&weights[a]).min(&weights[b]).clone();
            weights[a] = &weights[a] - &shared;
            weights[b] = &weights[b] - &shared;
            sum = sum + Bound::from(shared * joint);
        }
        weights.into_iter().zip(bounds).fold(sum, |sum, (weight, bound)| sum + Bound::from(weight) * bound)
    }
}
