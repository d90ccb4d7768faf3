//! Sets of linear forms closed under sums, in echelon form: Gauss–Jordan's for the rows that any rational may
//! multiply, and Hermite's for those that only integers may.

use crate::domain::relational::shape::{Attempt, Failure, Space, cost_of_length};
use crate::limits;
use crate::math::{Linear, Rational, Var};

/// The columns are the form's variables, and the last one is its pivot. The form's own constant is not used.
#[derive(Clone, PartialEq)]
pub struct Row {
    pub form: Linear,
    /// Whether rationals may multiply it. Such a row says that a form is zero; any other, that it is whole.
    pub is_equality: bool,
}

impl Row {
    pub fn pivot(&self) -> Option<&(Var, Rational)> {
        self.form.terms().last()
    }

    /// Of the pivot; the first for a zero row.
    pub fn column(&self) -> Var {
        self.pivot().map_or(Var(0), |pivot| pivot.0)
    }

    pub fn moved(&self, column: &dyn Fn(Var) -> Var) -> Row {
        let terms = self.form.terms().iter().map(|(from, entry)| (column(*from), entry.clone()));
        Row { form: Linear::new(terms, Rational::ZERO), is_equality: self.is_equality }
    }
}

/// a − times · b.
pub fn subtract(a: &Linear, times: &Rational, b: &Linear, space: Space) -> Linear {
    let difference = a - b.scale(times);
    let is_whole = times.is_integer() && b.terms().iter().all(|term| term.1.is_integer());
    let unit = cost_of_length(difference.bits()) * if is_whole { 1 } else { 4 };
    space.charge(10 + a.terms().len() + 3 * b.terms().len() * unit);
    difference
}

/// In the order of their pivots, which all differ.
#[derive(Clone, Default, PartialEq)]
pub struct Echelon(pub Vec<Row>);

impl Echelon {
    pub fn of(rows: Vec<Row>, space: Space) -> Attempt<Echelon> {
        let mut echelon = Echelon::default();
        for row in rows {
            echelon.insert(row, space)?;
        }
        for at in 0..echelon.0.len() {
            echelon.0[at] = echelon.reduce(echelon.0[at].clone(), echelon.0[at].column(), space);
        }
        Ok(echelon)
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &Row> {
        self.0.iter()
    }

    fn position(&self, column: Var) -> Result<usize, usize> {
        self.0.binary_search_by_key(&column, Row::column)
    }

    /// The row whose pivot is in this column.
    pub fn get(&self, column: Var) -> Option<&Row> {
        self.position(column).ok().map(|at| &self.0[at])
    }

    /// Makes the entries before a column as small as the rows with pivots there allow.
    fn reduce(&self, mut row: Row, mut before: Var, space: Space) -> Row {
        space.charge(8 + 2 * row.form.terms().len());
        while let Some((column, entry)) = row.form.terms().iter().rfind(|term| term.0 < before).cloned() {
            before = column;
            let Some(other) = self.get(column).filter(|other| other.is_equality || !row.is_equality) else {
                continue;
            };
            let times = entry / other.form.coefficient(column);
            let times = if other.is_equality { times } else { times.floor() };
            if !times.is_zero() {
                row.form = subtract(&row.form, &times, &other.form, space);
            }
        }
        row
    }

    pub fn contains(&self, row: &Row, space: Space) -> bool {
        self.reduce(row.clone(), Var(u32::MAX), space).pivot().is_none()
    }

    pub fn insert(&mut self, mut row: Row, space: Space) -> Attempt<()> {
        loop {
            row = self.reduce(row, Var(u32::MAX), space);
            let Some((column, entry)) = row.pivot().cloned() else { return Ok(()) };
            if row.form.bits() > 2 * limits::BOUND_BITS {
                return Err(Failure::TooLarge);
            }
            let (kept, displaced) = match self.position(column).ok().map(|at| self.0.remove(at)) {
                other if row.is_equality => (Row { form: row.form.scale(&(Rational::ONE / entry)), ..row }, other),
                None if entry.is_negative() => (Row { form: -row.form, ..row }, None),
                None => (row, None),
                Some(other) => {
                    let (gcd, remainder) = euclid(&row.form, &other.form, column, space);
                    (self.reduce(Row { form: gcd, ..row }, column, space), Some(Row { form: remainder, ..other }))
                }
            };
            self.0.insert(self.position(column).unwrap_or_else(|at| at), kept);
            let Some(displaced) = displaced else { return Ok(()) };
            row = displaced;
        }
    }
}

/// Two forms with the same whole combinations as a and b: one with the gcd of their entries, and one with none.
fn euclid(a: &Linear, b: &Linear, column: Var, space: Space) -> (Linear, Linear) {
    let (p, q) = (a.coefficient(column), b.coefficient(column));
    let gcd = p.gcd(&q);
    let (p, q) = (p / &gcd, q / &gcd);
    let (_, s, t) = p.numerator().bezout(&q.numerator());
    (subtract(&a.scale(&s.into()), &(-t).into(), b, space), subtract(&a.scale(&q), &p, b, space))
}
