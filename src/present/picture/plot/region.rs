//! Convex sets in the plane, and the lattices of points within them.

use crate::math::{Bound, Constraint, Interval, Linear, Rational, Relation, Var};

/// The names that a piece gives to its two coordinates.
pub const AXES: [Var; 2] = [Var(0), Var(1)];

pub type Point = [Rational; 2];
/// The corners of a convex polygon, in order; two for a segment, and one for a point.
pub type Outline = Vec<Point>;
/// The least and the greatest corner of a box.
pub type Window = [Point; 2];

/// The points that satisfy `sides`, and at which each of `wholes` is a whole number.
#[derive(Clone)]
pub struct Piece {
    pub sides: Vec<Constraint>,
    /// At most two, and independent.
    pub wholes: Vec<Linear>,
    /// `wholes` says more than the variables' types do.
    pub is_sparse: bool,
    /// Of `sides`, along each axis.
    pub extent: [Interval; 2],
    /// Its corners or, if it has none, a point on each side.
    pub corners: Vec<Point>,
}

pub fn value_at(form: &Linear, point: &Point) -> Rational {
    form.evaluate(|axis| point[axis.index()].clone())
}

pub fn centre(outline: &[Point]) -> Point {
    let count = Rational::from(outline.len() as i64);
    [0, 1].map(|axis| outline.iter().fold(Rational::ZERO, |sum, point| sum + &point[axis]) / &count)
}

impl Piece {
    /// None if the sides leave nothing.
    pub fn new(sides: Vec<Constraint>, wholes: Vec<Linear>, is_sparse: bool) -> Option<Piece> {
        // By Cramer's rule, any two sides meet within this distance of the axes.
        let size = |side: &Constraint| {
            let form = side.with_whole_numbers().form;
            form.terms().iter().fold(form.constant.abs(), |sum, term| sum + term.1.abs())
        };
        let largest = sides.iter().map(size).max().unwrap_or(Rational::ONE);
        let far = &largest * &largest + Rational::ONE;
        let mut piece = Piece { sides, wholes, is_sparse, extent: [Interval::ALL, Interval::ALL], corners: vec![] };
        let within = |far: &Rational| piece.outline(&[[-far, -far], [far.clone(), far.clone()]]);
        // An end that moves when the window is doubled is at infinity.
        let near = within(&far)?;
        let wide = within(&(&far + &far))?;
        piece.extent = [0, 1].map(|axis| {
            let [near, wide] = [&near, &wide].map(|outline| span(outline.iter().map(|point| point[axis].clone())));
            let end = |near: &Bound, wide: &Bound, infinite| if near == wide { near.clone() } else { infinite };
            Interval::new(end(near.lo(), wide.lo(), Bound::NegInf), end(near.hi(), wide.hi(), Bound::PosInf))
        });
        piece.corners = near.into_iter().filter(|point| point.iter().all(|value| value.abs() < far)).collect();
        if piece.corners.is_empty() {
            piece.corners = piece.sides.iter().map(|side| foot(&side.form)).collect();
        }
        Some(piece)
    }

    pub fn within_sides(&self, point: &Point) -> bool {
        self.sides.iter().all(|side| side.relation.holds(&value_at(&side.form, point)))
    }

    pub fn contains(&self, point: &Point) -> bool {
        let is_near = self.extent[0].contains(&point[0]) && self.extent[1].contains(&point[1]);
        is_near && self.within_sides(point) && self.wholes.iter().all(|form| value_at(form, point).is_integer())
    }

    /// The closure of what the sides leave of the window.
    pub fn outline(&self, [low, high]: &Window) -> Option<Outline> {
        let corner = |x: &Point, y: &Point| [x[0].clone(), y[1].clone()];
        let whole = vec![low.clone(), corner(high, low), high.clone(), corner(low, high)];
        let cut = |outline: Outline, side: &Constraint| match side.relation {
            Relation::Zero => slice(&outline, &side.form),
            _ => clip(&outline, &side.form),
        };
        Some(self.sides.iter().fold(whole, cut)).filter(|outline| self.meets(outline))
    }

    /// An outline that is not all on a strict side has its centre inside.
    fn meets(&self, outline: &Outline) -> bool {
        !outline.is_empty() && self.within_sides(&centre(outline))
    }

    /// The points, or the segments, that `wholes` leaves of an outline. None if a form takes more than `most` values.
    pub fn cells(&self, outline: &Outline, most: usize) -> Option<Vec<Outline>> {
        let mut cells = vec![outline.clone()];
        for form in &self.wholes {
            let mut slices = Vec::new();
            let mut room = most as i64;
            for cell in &cells {
                let levels = span(cell.iter().map(|point| value_at(form, point)));
                let first = levels.lo().finite()?.ceil();
                let count = (levels.hi().finite()?.floor() - &first).to_i64()?.saturating_add(1);
                if count > room {
                    return None;
                }
                room -= count;
                let level = |more: i64| slice(cell, &form.clone().shift(&-(&first + Rational::from(more))));
                slices.extend((0..count).map(level).filter(|slice| self.meets(slice)));
            }
            cells = slices;
        }
        Some(cells)
    }

    /// The side that runs through both points; a strict one if there is one.
    pub fn side_through(&self, a: &Point, b: &Point) -> Option<&Relation> {
        let is_on = |side: &&Constraint| [a, b].iter().all(|point| value_at(&side.form, point).is_zero());
        self.sides.iter().filter(is_on).map(|side| &side.relation).max()
    }
}

pub fn span(values: impl Iterator<Item = Rational>) -> Interval {
    values.fold(Interval::EMPTY, |all, value| all.hull(&Interval::point(value)))
}

/// The point of the line `form` = 0 that is nearest to the origin.
fn foot(form: &Linear) -> Point {
    let [a, b] = AXES.map(|axis| form.coefficient(axis));
    let scale = -&form.constant / (&a * &a + &b * &b);
    [a * &scale, b * scale]
}

/// The part where `form` ≥ 0 (Sutherland–Hodgman).
fn clip(outline: &[Point], form: &Linear) -> Outline {
    let values: Vec<Rational> = outline.iter().map(|point| value_at(form, point)).collect();
    let mut kept = Vec::new();
    for (at, (point, value)) in outline.iter().zip(&values).enumerate() {
        let next = (at + 1) % outline.len();
        if !value.is_negative() {
            kept.push(point.clone());
        }
        if !value.is_zero() && value.sign() == values[next].sign().reverse() {
            let share = value / (value - &values[next]);
            kept.push([0, 1].map(|axis| &point[axis] + (&outline[next][axis] - &point[axis]) * &share));
        }
    }
    kept.dedup();
    if kept.len() > 1 && kept.first() == kept.last() {
        kept.pop();
    }
    kept
}

/// The part where `form` = 0.
fn slice(outline: &[Point], form: &Linear) -> Outline {
    clip(&clip(outline, form), &-form)
}
