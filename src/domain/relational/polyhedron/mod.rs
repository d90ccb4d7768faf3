//! Convex polyhedra (Cousot and Halbwachs, 1978): γ is the set of solutions of linear equalities and inequalities,
//! strict or not, and the order is inclusion over the rationals. Both descriptions are kept, minimal.

mod cone;
mod faces;
mod generators;
mod row;

use std::collections::BTreeSet;

use cone::{OperationBudget, System};
pub use generators::generators;
use itertools::Itertools;
use row::{Bits, Row, dot, primitive};

use super::disjoint_sets::DisjointSets;
use super::shape::{Attempt, Failure, Range, Shape, Space, Terms, cost_of_length};
use crate::limits;
use crate::math::{Bound, Constraint, Int, Interval, Linear, Rational, Relation, Var};

/// The section at column 0 = 1 of a cone.
#[derive(Clone)]
pub struct Polyhedron {
    /// Of the closure, without 1 ≥ 0.
    constraints: System,
    /// Of the closure. A vertex is a ray with a positive column 0.
    generators: System,
    /// The largest faces that are left out.
    open: Vec<Row>,
    /// The length of the longest number.
    bits: u64,
}

impl PartialEq for Polyhedron {
    fn eq(&self, other: &Polyhedron) -> bool {
        self.constraints == other.constraints && self.open == other.open
    }
}

/// A form as a row, and the positive number that it was multiplied by.
fn whole_row(terms: &Terms, constant: &Rational, space: Space) -> (Vec<Int>, Int) {
    let scale = terms.iter().fold(constant.denominator(), |lcm, term| {
        if term.1.is_integer() { lcm } else { lcm.lcm(&term.1.denominator()) }
    });
    let whole = |value: &Rational| (value * Rational::from(scale.clone())).numerator();
    let mut row = vec![Int::ZERO; space.dimensions() + 1];
    row[0] = whole(constant);
    for (var, coefficient) in terms {
        row[space.dimension_of(*var) + 1] = whole(coefficient);
    }
    (row, scale)
}

impl Polyhedron {
    fn closed(mut constraints: System, mut generators: System, budget: &mut OperationBudget) -> Attempt<Polyhedron> {
        if generators.conic.iter().all(|ray| ray[0].is_zero()) {
            return Err(Failure::Empty);
        }
        constraints.normalize(budget)?;
        generators.normalize(budget)?;
        constraints.conic.retain(|row| row::support(row).next().is_some());
        let bits = constraints.bits().max(generators.bits());
        if bits > 2 * limits::BOUND_BITS {
            return Err(Failure::TooLarge);
        }
        Ok(Polyhedron { constraints, generators, open: Vec::new(), bits })
    }

    /// The constraints of the cone: 1 ≥ 0 is one, unless the directions of escape all lie in one facet.
    fn cone_constraints(&self) -> System {
        let mut constraints = self.constraints.clone();
        let directions = || self.generators.conic.iter().filter(|ray| ray[0].is_zero());
        if !constraints.conic.iter().any(|row| directions().all(|ray| dot(row, ray).is_zero())) {
            constraints.conic.push(row::unit(0, self.generators.conic[0].len()));
        }
        constraints
    }

    fn cut(&self, added: &System, open: &[Row], space: Space) -> Attempt<Polyhedron> {
        let budget = &mut OperationBudget::new(space, self.bits);
        let (constraints, generators) = cone::extend(self.cone_constraints(), self.generators.clone(), added, budget)?;
        Polyhedron::closed(constraints, generators, budget)?.without(&[&self.open, open].concat(), budget)
    }

    fn stretch(&self, added: &System, sources: &[&Polyhedron], space: Space) -> Attempt<Polyhedron> {
        let budget = &mut OperationBudget::new(space, self.bits);
        let (generators, constraints) = cone::extend(self.generators.clone(), self.cone_constraints(), added, budget)?;
        Polyhedron::closed(constraints, generators, budget)?.without_unreached(sources, budget)
    }

    fn charge_products(&self, rows: usize, space: Space) {
        space.charge(rows * self.generators.size() * (1 + space.dimensions() * cost_of_length(self.bits) / 6));
    }

    /// The least value of a row, if it has one, and whether no point has it.
    fn least(&self, row: &[Int]) -> Option<(Rational, bool)> {
        let mut least: Option<(Int, &Int)> = None;
        for ray in &self.generators.conic {
            let value = dot(row, ray);
            if ray[0].is_zero() {
                if value.is_negative() {
                    return None;
                }
            } else if least.as_ref().is_none_or(|(above, below)| &value * *below < above * &ray[0]) {
                least = Some((value, &ray[0]));
            }
        }
        let (above, below) = least?;
        let excess = || std::iter::once(-&above).chain(row[1..].iter().map(|entry| entry * below)).collect::<Vec<_>>();
        let is_open = !self.open.is_empty() && self.avoids(&excess());
        Some((Rational::new(above, below.clone()), is_open))
    }
}

impl Shape for Polyhedron {
    const INEQUALITIES: bool = true;

    fn size_notice() -> String {
        let rows = limits::POLYHEDRON_ROWS;
        format!("a polyhedron grew too large (over {rows} vertices or faces, or too costly) and was weakened")
    }

    fn weight(&self) -> usize {
        self.generators.conic.len()
    }

    fn product(parts: &[(&Polyhedron, Vec<usize>)], space: Space) -> Attempt<Polyhedron> {
        let width = space.dimensions() + 1;
        let vertices = |part: &Polyhedron| part.generators.conic.iter().filter(|ray| !ray[0].is_zero()).count();
        let count = parts.iter().fold(1usize, |count, part| count.saturating_mul(vertices(part.0)));
        if count > limits::POLYHEDRON_ROWS || space.dimensions() > limits::BLOCK_VARIABLES {
            return Err(Failure::TooLarge);
        }
        let budget = &mut OperationBudget::new(space, 0);
        let mut constraints = System::default();
        let mut generators = System::default();
        let mut open = Vec::new();
        let mut corners = vec![row::unit(0, width)];
        let mut is_free = vec![true; width];
        for (part, places) in parts {
            let place = |row: &Row| -> Row {
                let mut placed = vec![Int::ZERO; width];
                placed[0] = row[0].clone();
                for (place, entry) in places.iter().zip(&row[1..]) {
                    placed[place + 1] = entry.clone();
                }
                placed.into()
            };
            for place in places {
                is_free[place + 1] = false;
            }
            budget.spend((part.constraints.size() + part.generators.size()) * (8 + width / 2))?;
            constraints.linear.extend(part.constraints.linear.iter().map(place));
            constraints.conic.extend(part.constraints.conic.iter().map(place));
            open.extend(part.open.iter().map(place));
            generators.linear.extend(part.generators.linear.iter().map(place));
            let (rays, vertices): (Vec<_>, Vec<_>) =
                part.generators.conic.iter().map(place).partition(|ray| ray[0].is_zero());
            generators.conic.extend(rays);
            let sum = |a: &Row, b: &Row| {
                primitive((0..width).map(|at| if at == 0 { &a[0] * &b[0] } else { &a[at] * &b[0] + &b[at] * &a[0] }))
            };
            let sums = corners.iter().flat_map(|corner| vertices.iter().map(move |vertex| sum(corner, vertex)));
            corners = sums.map(|row| budget.made(row)).collect::<Attempt<_>>()?;
        }
        generators.conic.extend(corners);
        generators.linear.extend((1..width).filter(|column| is_free[*column]).map(|column| row::unit(column, width)));
        Polyhedron::closed(constraints, generators, budget)?.without(&open, budget)
    }

    fn components(&self, space: Space) -> Vec<Vec<usize>> {
        space.charge(self.constraints.size() * (1 + space.dimensions() / 4));
        DisjointSets::connect(
            space.dimensions(),
            self.constraints.rows().chain(&self.open).map(|row| row::support(row)),
        )
    }

    fn factor(&self, dimensions: &[usize], space: Space) -> Polyhedron {
        space.charge((self.constraints.size() + self.generators.size()) * (1 + dimensions.len()));
        let concerns = |row: &&Row| dimensions.iter().any(|dimension| !row[dimension + 1].is_zero());
        let select = |row: &Row| {
            primitive((0..=dimensions.len()).map(|at| row[if at == 0 { 0 } else { dimensions[at - 1] + 1 }].clone()))
        };
        let restrict = |rows: &[Row]| rows.iter().filter(concerns).map(select).collect();
        let constraints =
            System { linear: restrict(&self.constraints.linear), conic: restrict(&self.constraints.conic) };
        let rays = self.generators.conic.iter().filter(|ray| !ray[0].is_zero() || concerns(ray));
        let generators = System {
            linear: restrict(&self.generators.linear),
            conic: rays.map(select).sorted().dedup().collect_vec(),
        };
        let bits = constraints.bits().max(generators.bits());
        Polyhedron { constraints, generators, open: restrict(&self.open), bits }
    }

    fn free(&self, dimensions: &[usize], space: Space) -> Attempt<Polyhedron> {
        let linear = dimensions.iter().map(|dimension| row::unit(dimension + 1, space.dimensions() + 1)).collect();
        self.stretch(&System { linear, conic: Vec::new() }, &[self], space)
    }

    fn constrain(&self, constraint: &Constraint, space: Space) -> Attempt<Polyhedron> {
        let row = vec![primitive(whole_row(constraint.form.terms(), &constraint.form.constant, space).0.into_iter())];
        match constraint.relation {
            Relation::Zero => self.cut(&System { linear: row, conic: Vec::new() }, &[], space),
            Relation::Positive => self.cut(&System { linear: Vec::new(), conic: row.clone() }, &row, space),
            _ => self.cut(&System { linear: Vec::new(), conic: row }, &[], space),
        }
    }

    /// One round of Chvátal–Gomory cuts, each from a single constraint.
    fn tighten(self, space: Space) -> Attempt<Polyhedron> {
        let is_whole = |row: &&Row| row::support(row).all(|dimension| space.is_int(dimension));
        let is_slack = |row: &&Row| !row::gcd(&row[1..]).is_one() && is_whole(row);
        if self.constraints.linear.iter().any(|row| is_slack(&row)) {
            return Err(Failure::Empty);
        }
        let round = |(row, gap): (&Row, i64)| {
            let (unit, constant) = (row::gcd(&row[1..]), &row[0] - Int::from(gap));
            std::iter::once(constant.div_floor(&unit)).chain(row[1..].iter().map(|entry| entry / &unit)).collect()
        };
        let closed = self.constraints.conic.iter().filter(is_slack).map(|row| (row, 0));
        let conic: Vec<Row> = closed.chain(self.open.iter().filter(is_whole).map(|row| (row, 1))).map(round).collect();
        if conic.is_empty() {
            return Ok(self);
        }
        match self.cut(&System { linear: Vec::new(), conic }, &[], space) {
            Err(Failure::TooLarge) => Ok(self),
            outcome => outcome,
        }
    }

    /// The map is invertible: generators go through it, and constraints through its inverse.
    fn transform(&self, var: Var, form: &Linear, space: Space) -> Option<Polyhedron> {
        let (image, divisor) = whole_row(form.terms(), &form.constant, space);
        let column = space.dimension_of(var) + 1;
        let slope = image[column].abs();
        let forward = |ray: &Row| match dot(&image, ray) {
            value if divisor.is_one() && value == ray[column] => ray.clone(),
            value => primitive((0..ray.len()).map(|at| if at == column { value.clone() } else { &ray[at] * &divisor })),
        };
        let backward = |row: &Row| {
            if row[column].is_zero() {
                return row.clone();
            }
            let weight = if image[column].is_negative() { -&row[column] } else { row[column].clone() };
            let entry = |at: usize| {
                if at == column { &weight * &divisor } else { row[at].times_minus(&slope, &image[at], &weight) }
            };
            primitive((0..row.len()).map(entry))
        };
        let budget = &mut OperationBudget::new(space, self.bits);
        budget.products(4 * (self.constraints.size() + self.generators.size())).ok()?;
        let open: Vec<_> = self.open.iter().map(backward).collect();
        let closure = Polyhedron::closed(self.constraints.map(backward), self.generators.map(forward), budget).ok()?;
        closure.without(&open, budget).ok()
    }

    fn leq(&self, other: &Polyhedron, space: Space) -> bool {
        self.charge_products(other.constraints.size(), space);
        let System { linear: lines, conic: rays } = &self.generators;
        other.constraints.linear.iter().all(|row| self.generators.rows().all(|ray| dot(row, ray).is_zero()))
            && other.constraints.conic.iter().all(|row| {
                lines.iter().all(|line| dot(row, line).is_zero()) && rays.iter().all(|ray| !dot(row, ray).is_negative())
            })
            && other.open.iter().all(|row| self.avoids(row))
    }

    fn join(&self, other: &Polyhedron, space: Space) -> Attempt<Polyhedron> {
        let (large, small) = if self.weight() >= other.weight() { (self, other) } else { (other, self) };
        large.stretch(&small.generators, &[self, other], space)
    }

    fn meet(&self, other: &Polyhedron, space: Space) -> Attempt<Polyhedron> {
        let (large, small) =
            if self.constraints.size() >= other.constraints.size() { (self, other) } else { (other, self) };
        large.cut(&small.constraints, &small.open, space)
    }

    /// Halbwachs's standard widening keeps each constraint of `new` that could replace one of the old polyhedron's:
    /// those that touch it in a facet, or hold all of it (Bagnara, Hill, Ricci and Zaffanella, 2003).
    fn widen(&self, new: &Polyhedron, space: Space) -> Attempt<Polyhedron> {
        self.charge_products(self.constraints.size() + new.constraints.size(), space);
        let rays = &self.generators.conic;
        let facets: BTreeSet<Bits> = self.constraints.conic.iter().map(|row| Bits::saturating(row, rays)).collect();
        let mut kept = new.constraints.clone();
        kept.conic.retain(|row| {
            let face = Bits::saturating(row, rays);
            face.count() == rays.len() || facets.contains(&face)
        });
        if kept.size() == new.constraints.size() {
            return Ok(new.clone());
        }
        Polyhedron::product(&[], space)?
            .cut(&kept, &[], space)?
            .without_unreached(&[new], &mut OperationBudget::new(space, new.bits))
    }

    fn range(&self, terms: &Terms, space: Space) -> Range {
        self.charge_products(3, space);
        let (mut row, scale) = whole_row(terms, &Rational::ZERO, space);
        if self.generators.linear.iter().any(|line| !dot(&row, line).is_zero()) {
            return Range::closed(Interval::ALL);
        }
        let scale = Rational::from(scale);
        let least = |row: &[Int]| {
            self.least(row).map_or((Bound::NegInf, false), |(value, open)| ((value / &scale).into(), open))
        };
        let below = least(&row);
        for entry in row.iter_mut() {
            *entry = -&*entry;
        }
        let above = least(&row);
        Range { hull: Interval::new(below.0, -above.0), open: [below.1, above.1] }
    }

    fn constraints(&self, space: Space) -> Vec<Constraint> {
        space.charge(self.constraints.size() * (8 + space.dimensions()));
        let read = |row: &Row, relation| {
            let terms = row::support(row).map(|dimension| (space.vars[dimension], row[dimension + 1].clone().into()));
            Constraint::new(Linear::new(terms, row[0].clone().into()), relation)
        };
        let equalities = self.constraints.linear.iter().rev().map(|row| read(row, Relation::Zero));
        let closed = self.constraints.conic.iter().filter(|row| !self.open.contains(row));
        let strict = self.open.iter().map(|row| read(row, Relation::Positive));
        equalities.chain(closed.map(|row| read(row, Relation::NonNegative))).chain(strict).collect()
    }
}
