//! The generators of a system of constraints, for those who show them.

use super::Polyhedron;
use super::row::Row;
use crate::domain::Setup;
use crate::domain::relational::shape::{Shape, Space};
use crate::math::{Constraint, Int, Rational, Relation, Var};

/// A point of the polyhedron is a convex combination of the vertices, plus a non-negative one of the rays, plus any
/// one of the lines.
pub struct Generators {
    pub vertices: Vec<Vec<Rational>>,
    pub rays: Vec<Vec<Rational>>,
    pub lines: Vec<Vec<Rational>>,
}

/// Of the closure of the equalities and inequalities among these constraints, whose variables are in `vars`, which is
/// sorted. None if they have no solution, or are past a limit.
pub fn generators(constraints: &[Constraint], vars: &[Var], setup: &Setup) -> Option<Generators> {
    let space = Space { vars, setup };
    let mut polyhedron = Polyhedron::product(&[], space).ok()?;
    for Constraint { form, relation } in constraints {
        let relation = match relation {
            Relation::Zero => Relation::Zero,
            Relation::NonNegative | Relation::Positive => Relation::NonNegative,
            Relation::NonZero | Relation::MultipleOf(_) => continue,
        };
        polyhedron = polyhedron.constrain(&Constraint::new(form.clone(), relation), space).ok()?;
    }
    // Column 0 is a vertex's denominator, and 0 for a direction.
    let coordinates = |row: &Row| {
        let denominator = if row[0].is_zero() { Int::from(1) } else { row[0].clone() };
        row[1..].iter().map(|entry| Rational::new(entry.clone(), denominator.clone())).collect()
    };
    let conic = &polyhedron.generators.conic;
    Some(Generators {
        vertices: conic.iter().filter(|row| !row[0].is_zero()).map(coordinates).collect(),
        rays: conic.iter().filter(|row| row[0].is_zero()).map(coordinates).collect(),
        lines: polyhedron.generators.linear.iter().map(coordinates).collect(),
    })
}
