//! Strict constraints. A polyhedron is its closure less some faces, each given by a row that is zero just there.

use std::collections::BTreeSet;

use super::Polyhedron;
use super::cone::OperationBudget;
use super::row::{self, Bits, Row};
use crate::domain::relational::shape::{Attempt, Failure};
use crate::math::Int;

/// How many faces are looked at for one result. A face that is not found stays in, which is sound.
const FACES_SEARCHED: usize = 500;

/// A polyhedron that went into a result, with its faces as sets of generators.
struct Source {
    vertices: Bits,
    open: Vec<Bits>,
    /// Where it meets each facet of the result.
    facets: Vec<Bits>,
    size: usize,
}

impl Source {
    fn is_open(&self, face: &Bits) -> bool {
        self.open.iter().any(|open| face.is_within(open))
    }

    /// A face within `face` that has points of the source, as small as is easy to find.
    fn witness(&self, face: &Bits) -> Option<Bits> {
        if face.count_common(&self.vertices) == 0 || self.is_open(face) {
            return None;
        }
        let vertices = (0..self.size).filter(|at| face.contains(*at) && self.vertices.contains(*at));
        let mut alone = vertices.map(|at| Bits::of(self.size, [at].into_iter()));
        Some(alone.find(|vertex| !self.is_open(vertex)).unwrap_or_else(|| face.clone()))
    }

    fn touches_open(&self, face: &Bits) -> bool {
        self.open.iter().any(|open| open.common(face).count_common(&self.vertices) > 0)
    }
}

impl Polyhedron {
    fn face(&self, row: &[Int]) -> Bits {
        Bits::saturating(row, &self.generators.conic)
    }

    fn vertices(&self) -> Bits {
        let rays = &self.generators.conic;
        Bits::of(rays.len(), (0..rays.len()).filter(|at| !rays[*at][0].is_zero()))
    }

    /// Whether a row that is nowhere negative is positive at every point.
    pub fn avoids(&self, row: &[Int]) -> bool {
        let face = self.face(row);
        face.count_common(&self.vertices()) == 0 || self.open.iter().any(|open| face.is_within(&self.face(open)))
    }

    /// The sum of these facets, which is zero where they all meet.
    fn meeting(&self, facets: impl Iterator<Item = usize> + Clone) -> Row {
        let width = self.generators.conic[0].len();
        let sum = |column: usize| facets.clone().fold(Int::ZERO, |sum, at| sum + &self.constraints.conic[at][column]);
        row::primitive((0..width).map(sum))
    }

    /// Leaves out the faces where these rows, none of them negative anywhere, are zero.
    pub fn without(mut self, rows: &[Row], budget: &mut OperationBudget) -> Attempt<Polyhedron> {
        if rows.is_empty() {
            return Ok(self);
        }
        budget.products((rows.len() + self.constraints.conic.len()) * self.generators.conic.len())?;
        let vertices = self.vertices();
        let faces: Vec<_> =
            rows.iter().map(|row| self.face(row)).filter(|face| face.count_common(&vertices) > 0).collect();
        if faces.iter().any(|face| face.count() == self.generators.conic.len()) {
            return Err(Failure::Empty);
        }
        let facets: Vec<_> = self.constraints.conic.iter().map(|row| self.face(row)).collect();
        let name = |face: &Bits| self.meeting((0..facets.len()).filter(|at| face.is_within(&facets[*at])));
        self.open = row::maximal(&faces).into_iter().map(|at| name(&faces[at])).collect();
        self.open.sort();
        Ok(self)
    }

    /// Leaves out the faces that some source comes up to and none has a point in. The closure holds the sources.
    pub fn without_unreached(self, sources: &[&Polyhedron], budget: &mut OperationBudget) -> Attempt<Polyhedron> {
        if sources.iter().all(|source| source.open.is_empty()) {
            return Ok(self);
        }
        let facets = &self.constraints.conic;
        budget.products(
            sources.iter().map(|source| (facets.len() + source.open.len()) * source.generators.size()).sum(),
        )?;
        let describe = |source: &&Polyhedron| Source {
            vertices: source.vertices(),
            open: source.open.iter().map(|row| source.face(row)).collect(),
            facets: facets.iter().map(|row| source.face(row)).collect(),
            size: source.generators.conic.len(),
        };
        let sources: Vec<_> = sources.iter().map(describe).collect();
        let whole: Vec<_> = sources.iter().map(|source| Bits::of(source.size, 0..source.size)).collect();
        // Each entry is a set of facets, with the face in which they meet each source.
        let mut pending = vec![(BTreeSet::new(), whole)];
        let mut seen = BTreeSet::new();
        let mut found = Vec::new();
        while let Some((chosen, faces)) = pending.pop() {
            let witness = sources.iter().zip(&faces).find_map(|(source, face)| Some((source, source.witness(face)?)));
            let Some((reaching, witness)) = witness else {
                found.push(self.meeting(chosen.iter().copied()));
                continue;
            };
            budget.spend(10 * facets.len())?;
            for facet in (0..facets.len()).filter(|at| !witness.is_within(&reaching.facets[*at])) {
                let smaller: Vec<_> =
                    sources.iter().zip(&faces).map(|(source, face)| face.common(&source.facets[facet])).collect();
                let is_promising = sources.iter().zip(&smaller).any(|(source, face)| source.touches_open(face));
                let chosen: BTreeSet<usize> = chosen.iter().copied().chain([facet]).collect();
                if is_promising && seen.len() < FACES_SEARCHED + facets.len() && seen.insert(chosen.clone()) {
                    pending.push((chosen, smaller));
                }
            }
        }
        self.without(&found, budget)
    }
}
