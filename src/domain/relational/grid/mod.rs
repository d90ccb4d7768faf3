//! Affine equalities (Karr, 1976) and grids (Granger, 1991): γ is the set of solutions of linear equalities, and for
//! a grid of linear congruences too, ordered by inclusion. A shape is kept as all the forms that are zero or whole
//! on it, so a meet adds these sets up and a join intersects them.

mod echelon;

use echelon::{Echelon, Row, subtract};

use super::disjoint_sets::DisjointSets;
use super::shape::{Attempt, Failure, Range, Shape, Space, Terms};
use crate::limits;
use crate::math::{Class, Constraint, Interval, Linear, Rational, Relation, Var};

pub type Grid = Affine<true>;
pub type AffineSpace = Affine<false>;

/// Column 0 is the constant and column k + 1 is dimension k.
#[derive(Clone, PartialEq)]
pub struct Affine<const CONGRUENCES: bool>(Echelon);

const CONSTANT: Var = Var(0);

fn column(dimension: usize) -> Var {
    Var(dimension as u32 + 1)
}

fn dimension(column: Var) -> Option<usize> {
    column.index().checked_sub(1)
}

fn support(row: &Row) -> impl Iterator<Item = usize> {
    row.form.vars().filter_map(dimension)
}

fn columns_of(terms: &Terms, constant: &Rational, space: Space) -> Linear {
    let terms = terms.iter().map(|(var, coefficient)| (column(space.dimension_of(*var)), coefficient.clone()));
    Linear::new(terms.chain([(CONSTANT, constant.clone())]), Rational::ZERO)
}

/// Says that the column holds a whole number.
fn whole(column: Var) -> Row {
    Row { form: Linear::var(column), is_equality: false }
}

/// Moves the chosen dimensions' columns past all the others, so that they are eliminated first.
fn raise(row: &Row, is_chosen: impl Fn(usize) -> bool, space: Space) -> Row {
    let offset = column(space.dimensions()).0;
    row.moved(&|from| if dimension(from).is_some_and(&is_chosen) { Var(from.0 + offset) } else { from })
}

impl<const CONGRUENCES: bool> Affine<CONGRUENCES> {
    /// What the types alone say.
    fn given(space: Space) -> impl Iterator<Item = Row> {
        let integers = (0..space.dimensions()).filter(move |dimension| space.is_int(*dimension)).map(column);
        [CONSTANT].into_iter().chain(integers).map(whole).filter(|_| CONGRUENCES)
    }

    fn new(rows: impl IntoIterator<Item = Row>, space: Space) -> Attempt<Self> {
        let echelon = Echelon::of(rows.into_iter().chain(Self::given(space)).collect(), space)?;
        let is_consistent = echelon.get(CONSTANT).is_none_or(|row| *row == whole(CONSTANT));
        if is_consistent { Ok(Affine(echelon)) } else { Err(Failure::Empty) }
    }

    /// The shape of those combinations of the rows that are zero in every raised column.
    fn eliminate(rows: impl Iterator<Item = Row>, space: Space) -> Attempt<Self> {
        let Echelon(rows) = Echelon::of(rows.collect(), space)?;
        Self::new(rows.into_iter().filter(|row| row.column() < column(space.dimensions())), space)
    }

    fn equalities(&self) -> impl Iterator<Item = &Row> {
        self.0.rows().filter(|row| row.is_equality)
    }
}

impl<const CONGRUENCES: bool> Shape for Affine<CONGRUENCES> {
    const INEQUALITIES: bool = false;
    const CONGRUENCES: bool = CONGRUENCES;

    fn size_notice() -> String {
        let most = limits::BLOCK_VARIABLES;
        format!("a system of equations grew too large (over {most} variables, or too long a number) and was weakened")
    }

    fn weight(&self) -> usize {
        self.0.0.len()
    }

    fn product(parts: &[(&Self, Vec<usize>)], space: Space) -> Attempt<Self> {
        if space.dimensions() > limits::BLOCK_VARIABLES {
            return Err(Failure::TooLarge);
        }
        let rows = parts.iter().flat_map(|(part, places)| {
            part.0.rows().map(|row| row.moved(&|from| dimension(from).map_or(from, |at| column(places[at]))))
        });
        Self::new(rows, space)
    }

    fn components(&self, space: Space) -> Vec<Vec<usize>> {
        space.charge(4 * self.weight());
        let mut sets = DisjointSets::connect(space.dimensions(), self.0.rows().map(support));
        let says_only_its_type = |at: usize| space.is_int(at) && self.0.get(column(at)) == Some(&whole(column(at)));
        sets.retain(|set| set.len() > 1 || !says_only_its_type(set[0]));
        sets
    }

    fn factor(&self, dimensions: &[usize], space: Space) -> Self {
        space.charge(20 * dimensions.len());
        let place =
            |from: Var| dimension(from).map_or(from, |at| column(dimensions.partition_point(|other| *other < at)));
        let pivots = [CONSTANT].into_iter().chain(dimensions.iter().map(|at| column(*at)));
        Affine(Echelon(pivots.filter_map(|pivot| Some(self.0.get(pivot)?.moved(&place))).collect()))
    }

    fn free(&self, dimensions: &[usize], space: Space) -> Attempt<Self> {
        Self::eliminate(self.0.rows().map(|row| raise(row, |at| dimensions.binary_search(&at).is_ok(), space)), space)
    }

    fn constrain(&self, Constraint { form, relation }: &Constraint, space: Space) -> Attempt<Self> {
        let form = columns_of(form.terms(), &form.constant, space);
        let row = match relation {
            Relation::MultipleOf(modulus) => Row { form: form.scale(&(Rational::ONE / modulus)), is_equality: false },
            _ => Row { form, is_equality: true },
        };
        Self::new(self.0.rows().cloned().chain([row]), space)
    }

    fn tighten(self, space: Space) -> Attempt<Self> {
        let is_unsolvable = |row: &Row| {
            let unit = support(row).fold(Rational::ZERO, |gcd, at| gcd.gcd(&row.form.coefficient(column(at))));
            support(row).all(|at| space.is_int(at)) && !row.form.coefficient(CONSTANT).is_multiple_of(&unit)
        };
        if !CONGRUENCES && self.equalities().any(is_unsolvable) { Err(Failure::Empty) } else { Ok(self) }
    }

    /// Puts the old value, in terms of the new, into each row.
    fn transform(&self, var: Var, form: &Linear, space: Space) -> Option<Self> {
        let (target, image) = (column(space.dimension_of(var)), columns_of(form.terms(), &form.constant, space));
        let change = (&image - Linear::var(target)).scale(&(Rational::ONE / image.coefficient(target)));
        let substitute = |row: &Row| match row.form.coefficient(target) {
            weight if weight.is_zero() => row.clone(),
            weight => Row { form: subtract(&row.form, &weight, &change, space), ..*row },
        };
        Self::new(self.0.rows().map(substitute), space).ok()
    }

    fn leq(&self, other: &Self, space: Space) -> bool {
        other.0.rows().all(|row| self.0.contains(row, space))
    }

    /// Zassenhaus: the combinations of the rows (a | a) and (b | 0) with nothing on the left lie in both sets.
    fn join(&self, other: &Self, space: Space) -> Attempt<Self> {
        let left = |row: &Row| row.moved(&|from| Var(from.0 + column(space.dimensions()).0));
        let doubled = self.0.rows().map(|row| Row { form: left(row).form + &row.form, ..*row });
        Self::eliminate(other.0.rows().map(left).chain(doubled), space)
    }

    fn meet(&self, other: &Self, space: Space) -> Attempt<Self> {
        Self::new(self.0.rows().chain(other.0.rows()).cloned(), space)
    }

    /// Only the step of a real variable can shrink for ever, so its congruence goes once it changes while the
    /// equalities stay (after Bagnara, Dobson, Hill, Mundell and Zaffanella, 2006).
    fn widen(&self, new: &Self, space: Space) -> Attempt<Self> {
        let has_reals = (0..space.dimensions()).any(|at| !space.is_int(at));
        if !has_reals || new.equalities().count() < self.equalities().count() {
            return Ok(new.clone());
        }
        let reals_first = |shape: &Self| {
            Echelon::of(shape.0.rows().map(|row| raise(row, |at| !space.is_int(at), space)).collect(), space)
        };
        let (old, Echelon(mut rows)) = (reals_first(self)?, reals_first(new)?);
        let width = column(space.dimensions());
        rows.retain(|row| {
            row.column() < width || old.get(row.column()).is_some_and(|before| before.pivot() == row.pivot())
        });
        Self::new(rows.iter().map(|row| row.moved(&|from| Var(from.0 % width.0))), space)
    }

    fn range(&self, terms: &Terms, space: Space) -> Range {
        let value = self.residue(terms, space).and_then(|class| class.single().cloned());
        Range::closed(value.map_or(Interval::ALL, Interval::point))
    }

    /// Writes the sum as a combination of rows, each of which is zero or ranges over all the integers.
    fn residue(&self, terms: &Terms, space: Space) -> Option<Class> {
        let mut form = columns_of(terms, &Rational::ZERO, space);
        let mut modulus = Rational::ZERO;
        while let Some((pivot, entry)) = form.terms().last().filter(|term| term.0 != CONSTANT) {
            let row = self.0.get(*pivot)?;
            let times = entry / row.form.coefficient(*pivot);
            if !row.is_equality {
                modulus = modulus.gcd(&times);
            }
            form = subtract(&form, &times, &row.form, space);
        }
        Some(Class::new(modulus, form.coefficient(CONSTANT)))
    }

    fn constraints(&self, space: Space) -> Vec<Constraint> {
        let mut said =
            Echelon::of(self.equalities().cloned().chain(Self::given(space)).collect(), space).unwrap_or_default();
        let mut congruences = Vec::new();
        for row in self.0.rows().rev().filter(|row| !row.is_equality) {
            if !said.contains(row, space) {
                congruences.push(row);
                if said.insert(row.clone(), space).is_err() {
                    said = Echelon::default();
                }
            }
        }
        let read = |row: &Row| {
            let terms = support(row).map(|at| (space.vars[at], row.form.coefficient(column(at))));
            let relation = if row.is_equality { Relation::Zero } else { Relation::MultipleOf(Rational::ONE) };
            Constraint::new(Linear::new(terms, row.form.coefficient(CONSTANT)), relation).with_whole_numbers()
        };
        self.equalities().chain(congruences.into_iter().rev()).map(read).collect()
    }
}
