//! Chernikova's conversion between the two descriptions of a cone, with Le Verge's tests of adjacency.
//! By duality one routine serves both ways: constraints cut generators, and generators cut constraints.

use super::row::{self, Bits, Row, combine, dot};
use crate::domain::relational::shape::{Attempt, Failure, Space, cost_of_length};
use crate::limits;
use crate::math::Int;

/// Equalities and inequalities, or lines and rays.
#[derive(Clone, Default, PartialEq)]
pub struct System {
    pub linear: Vec<Row>,
    pub conic: Vec<Row>,
}

impl System {
    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.linear.iter().chain(&self.conic)
    }

    pub fn size(&self) -> usize {
        self.linear.len() + self.conic.len()
    }

    pub fn bits(&self) -> u64 {
        self.rows().map(|row| row::bits(row)).max().unwrap_or(0)
    }

    pub fn map(&self, image: impl Fn(&Row) -> Row) -> System {
        System { linear: self.linear.iter().map(&image).collect(), conic: self.conic.iter().map(&image).collect() }
    }

    /// The normal form of a minimal system: Gauss–Jordan from the last column, and the conic rows sorted.
    pub fn normalize(&mut self, budget: &mut OperationBudget) -> Attempt<()> {
        let mut rank = 0;
        for column in (1..self.linear.first().map_or(0, |row| row.len())).rev() {
            let Some(found) = (rank..self.linear.len()).find(|at| !self.linear[*at][column].is_zero()) else {
                continue;
            };
            self.linear.swap(rank, found);
            if self.linear[rank][column].is_negative() {
                self.linear[rank] = row::negated(&self.linear[rank]);
            }
            let pivot = self.linear[rank].clone();
            budget.spend(self.size() / 4)?;
            for (at, row) in self.linear.iter_mut().chain(&mut self.conic).enumerate() {
                if at != rank && !row[column].is_zero() {
                    *row = budget.made(combine(&pivot[column], row, &row[column], &pivot))?;
                }
            }
            rank += 1;
        }
        self.linear.truncate(rank);
        self.conic.sort();
        budget.spend(2 * self.conic.len())
    }
}

/// Charges the work of one operation, and ends it at the limits.
pub struct OperationBudget<'a> {
    space: Space<'a>,
    left: usize,
    /// What one operation on the longest number so far costs.
    unit: usize,
}

impl<'a> OperationBudget<'a> {
    pub fn new(space: Space<'a>, bits: u64) -> OperationBudget<'a> {
        OperationBudget { space, left: limits::POLYHEDRON_WORK, unit: cost_of_length(bits) }
    }

    pub fn spend(&mut self, units: usize) -> Attempt<()> {
        self.space.charge(units);
        self.left = self.left.checked_sub(units).ok_or(Failure::TooLarge)?;
        Ok(())
    }

    pub fn products(&mut self, count: usize) -> Attempt<()> {
        self.spend(count.saturating_mul(1 + self.space.dimensions() * self.unit / 6))
    }

    /// Accounts for a new row.
    pub fn made(&mut self, row: Row) -> Attempt<Row> {
        let bits = row::bits(&row);
        self.unit = self.unit.max(cost_of_length(bits));
        self.spend(6 + row.len() * cost_of_length(bits))?;
        if bits > 2 * limits::BOUND_BITS { Err(Failure::TooLarge) } else { Ok(row) }
    }
}

/// A ray, with the inequalities that it saturates.
struct Ray {
    row: Row,
    saturates: Bits,
}

/// A conversion under way, named as if constraints cut generators.
struct Conversion<'a, 'b> {
    constraints: System,
    lines: Vec<Row>,
    rays: Vec<Ray>,
    /// The most inequalities there can be.
    capacity: usize,
    budget: &'a mut OperationBudget<'b>,
}

/// Adds rows to `source`, of which `dual` is the minimal other description. Returns both, minimal.
pub fn extend(source: System, dual: System, added: &System, budget: &mut OperationBudget) -> Attempt<(System, System)> {
    let capacity = source.conic.len() + added.conic.len();
    budget.products(source.conic.len() * dual.conic.len())?;
    let ray = |row: Row| {
        let saturated = (0..source.conic.len()).filter(|at| dot(&source.conic[*at], &row).is_zero());
        Ray { saturates: Bits::of(capacity, saturated), row }
    };
    let rays = dual.conic.into_iter().map(ray).collect();
    let mut conversion = Conversion { constraints: source, lines: dual.linear, rays, capacity, budget };
    for row in &added.linear {
        conversion.add(row, true)?;
    }
    for row in &added.conic {
        conversion.add(row, false)?;
    }
    conversion.finish()
}

impl Conversion<'_, '_> {
    fn add(&mut self, constraint: &Row, is_equality: bool) -> Attempt<()> {
        self.budget.products(self.lines.len() + self.rays.len())?;
        let mut values: Vec<Int> = self.rays.iter().map(|ray| dot(constraint, &ray.row)).collect();
        let index = self.constraints.conic.len();
        if let Some(at) = self.lines.iter().position(|line| !dot(constraint, line).is_zero()) {
            let half = self.cut_line(at, constraint, &values)?;
            values.fill(Int::ZERO);
            if !is_equality {
                self.rays.push(Ray { row: half, saturates: Bits::of(self.capacity, 0..index) });
                values.push(Int::ONE);
            }
        } else {
            let stays = |value: &Int| if is_equality { value.is_zero() } else { !value.is_negative() };
            if values.iter().all(stays) {
                return Ok(());
            }
            let crossings = self.crossings(&values)?;
            let mut verdicts = values.iter().map(stays);
            self.rays.retain(|_| verdicts.next() == Some(true));
            values.retain(stays);
            self.rays.extend(crossings);
            values.resize(self.rays.len(), Int::ZERO);
        }
        if is_equality {
            self.constraints.linear.push(constraint.clone());
        } else {
            self.constraints.conic.push(constraint.clone());
            let on_boundary = self.rays.iter_mut().zip(&values).filter(|(_, value)| value.is_zero());
            for (ray, _) in on_boundary {
                ray.saturates.insert(index);
            }
        }
        if self.rays.len() > limits::POLYHEDRON_ROWS { Err(Failure::TooLarge) } else { Ok(()) }
    }

    /// Slides every generator along a line that crosses the boundary, onto it. Returns the line's good half.
    fn cut_line(&mut self, at: usize, constraint: &Row, values: &[Int]) -> Attempt<Row> {
        let line = self.lines.remove(at);
        let slope = dot(constraint, &line);
        let (half, slope) = if slope.is_negative() { (row::negated(&line), -slope) } else { (line, slope) };
        for line in &mut self.lines[at..] {
            let value = dot(constraint, line);
            if !value.is_zero() {
                *line = self.budget.made(combine(&slope, line, &value, &half))?;
            }
        }
        for (ray, value) in self.rays.iter_mut().zip(values).filter(|(_, value)| !value.is_zero()) {
            ray.row = self.budget.made(combine(&slope, &ray.row, value, &half))?;
        }
        Ok(half)
    }

    /// Where the edges between rays on opposite sides meet the boundary.
    fn crossings(&mut self, values: &[Int]) -> Attempt<Vec<Ray>> {
        let outside: Vec<_> = (0..values.len()).filter(|at| values[*at].is_negative()).collect();
        let mut crossings = Vec::new();
        let rays = &self.rays;
        for (inner, ray) in rays.iter().enumerate().filter(|(at, _)| values[*at].is_positive()) {
            // The two ends of an edge share enough constraints to leave a face of two dimensions.
            let needed = ray.row.len().saturating_sub(self.lines.len() + self.constraints.linear.len() + 2);
            self.budget.spend(outside.len() * (1 + ray.saturates.words()) / 4)?;
            for &outer in outside.iter().filter(|at| ray.saturates.count_common(&rays[**at].saturates) >= needed) {
                let saturates = ray.saturates.common(&rays[outer].saturates);
                let third = (0..rays.len())
                    .find(|at| saturates.is_within(&rays[*at].saturates) && *at != inner && *at != outer);
                self.budget.spend(3 + third.unwrap_or(rays.len()) / 5)?;
                if third.is_none() {
                    let row = combine(&values[inner], &rays[outer].row, &values[outer], &ray.row);
                    crossings.push(Ray { row: self.budget.made(row)?, saturates });
                }
            }
            if crossings.len() > limits::POLYHEDRON_ROWS {
                return Err(Failure::TooLarge);
            }
        }
        Ok(crossings)
    }

    /// An inequality that every ray saturates is an equality; of the others, those of the largest faces are facets.
    fn finish(self) -> Attempt<(System, System)> {
        let Conversion { constraints: System { mut linear, conic }, lines, rays, budget, .. } = self;
        budget.spend(conic.len() * (rays.len() + conic.len()) / 4)?;
        let mut inequalities = Vec::new();
        let mut faces = Vec::new();
        for (index, row) in conic.into_iter().enumerate() {
            let face = Bits::of(rays.len(), (0..rays.len()).filter(|at| rays[*at].saturates.contains(index)));
            if face.count() == rays.len() {
                linear.push(row);
            } else {
                inequalities.push(row);
                faces.push(face);
            }
        }
        let conic = row::maximal(&faces).into_iter().map(|at| inequalities[at].clone()).collect();
        Ok((System { linear, conic }, System { linear: lines, conic: rays.into_iter().map(|ray| ray.row).collect() }))
    }
}
