//! Octagons (Miné, 2001): γ is the set of solutions of constraints ±x ± y ≤ c and ±x ≤ c, ordered by inclusion.
//! Zones are the octagons that bound no sum x + y but through the bounds of x and y.

mod matrix;

use matrix::{Matrix, PAIRED_TERMS, positions, rounded};

use super::disjoint_sets::DisjointSets;
use super::shape::{Attempt, Failure, Range, Shape, Space, Terms};
use crate::domain::thresholds;
use crate::limits;
use crate::math::{Bound, Constraint, Interval, Linear, Rational, Relation, Var};

pub type Octagon = Bounded<true>;
pub type Zone = Bounded<false>;

/// Tightly closed, except as the result of a widening.
#[derive(Clone, PartialEq)]
pub struct Bounded<const SUMS: bool>(Matrix);

/// A sum as nodes with positive weights.
fn nodes_of(terms: &Terms, space: Space) -> Vec<(usize, Rational)> {
    let node = |(var, weight): &(Var, Rational)| {
        (2 * space.dimension_of(*var) + usize::from(weight.is_negative()), weight.abs())
    };
    terms.iter().map(node).collect()
}

fn opposite(terms: &[(usize, Rational)]) -> Vec<(usize, Rational)> {
    terms.iter().map(|(node, weight)| (node ^ 1, weight.clone())).collect()
}

/// The sum less one node.
fn minus(terms: &[(usize, Rational)], node: usize) -> Vec<(usize, Rational)> {
    let mut terms = terms.to_vec();
    match terms.iter_mut().find(|term| term.0 / 2 == node / 2) {
        None => terms.push((node ^ 1, Rational::ONE)),
        Some(term) if term.0 != node => term.1 = &term.1 + Rational::ONE,
        Some(term) if term.1 >= Rational::ONE => term.1 = &term.1 - Rational::ONE,
        Some(term) => *term = (node ^ 1, Rational::ONE - &term.1),
    }
    terms
}

/// The nearest threshold at or above entry (i, j). Thresholds bound x, x + y and x − y, from either side.
fn threshold(entry: &Bound, i: usize, j: usize, space: Space) -> Bound {
    if space.setup.thresholds.is_empty() {
        return Bound::PosInf;
    }
    let unit = Rational::from(if i == j ^ 1 { 2 } else { 1 });
    let value = entry.map(|entry| entry / &unit);
    let above = || thresholds::above(&value, &space.setup.thresholds);
    let below = || -thresholds::below(&-&value, &space.setup.thresholds);
    let nearest = match (i % 2, j % 2) {
        (0, 1) => above(),
        (1, 0) => below(),
        _ => above().min(below()),
    };
    rounded(&nearest.map(|nearest| nearest * &unit), i, j, space)
}

impl<const SUMS: bool> Bounded<SUMS> {
    /// Whether entry (i, j) is one of the domain's constraints.
    fn states(i: usize, j: usize) -> bool {
        SUMS || i % 2 == j % 2 || i == j ^ 1
    }

    fn zip(&self, other: &Self, space: Space, entry: impl Fn(&Bound, &Bound, usize, usize) -> Bound) -> Matrix {
        self.0.charge(2, space);
        let entry =
            |i, j| if Self::states(i, j) { entry(self.0.get(i, j), other.0.get(i, j), i, j) } else { Bound::PosInf };
        Matrix::from_fn(self.0.nodes(), entry)
    }

    /// Charges for bounding some sums of this many terms.
    fn charge_sums(&self, count: usize, terms: usize, space: Space) {
        space.charge((count * (20 + 3 * terms * terms.min(PAIRED_TERMS))).saturating_mul(self.0.unit()));
    }

    /// Adds `terms` + `constant` ≥ 0. If it is no constraint of the domain, each of its nodes is bounded, alone and
    /// against every other node, by what the rest of the sum allows.
    fn add(&mut self, terms: &[(usize, Rational)], constant: &Rational, is_exact: bool, space: Space) -> Attempt<()> {
        for (at, (node, weight)) in terms.iter().enumerate().take(if is_exact { 1 } else { terms.len() }) {
            let others = terms.iter().enumerate().filter(|other| other.0 != at);
            let rest: Vec<_> = others.map(|(_, (node, other))| (*node, other / weight)).collect();
            let (limited, offset) = (node ^ 1, Bound::from(constant / weight));
            let partners: Vec<usize> = if is_exact || terms.len() > PAIRED_TERMS {
                rest.iter().map(|term| term.0).collect()
            } else {
                (0..self.0.nodes()).filter(|other| other / 2 != node / 2).collect()
            };
            self.charge_sums(1 + partners.len(), terms.len(), space);
            let mut bounds = vec![(*node, (self.0.upper(&rest) + &offset).map(|bound| bound + bound))];
            for partner in partners.into_iter().filter(|partner| Self::states(limited, *partner)) {
                bounds.push((partner, self.0.upper(&minus(&rest, partner)) + &offset));
            }
            for (_, bound) in &mut bounds {
                *bound = space.setup.limit(Interval::at_most(bound.clone())).hi().clone();
            }
            self.0.lower(limited, &bounds, space)?;
        }
        Ok(())
    }

    /// Node i − node j ≤ entry (i, j).
    fn constraint(&self, i: usize, j: usize, relation: Relation, space: Space) -> Option<Constraint> {
        let term = |node: usize| (space.vars[node / 2], Rational::from(if node.is_multiple_of(2) { 1 } else { -1 }));
        let form = if i == j ^ 1 {
            Linear::new([term(j)], self.0.bound(i).finite()?.clone())
        } else {
            Linear::new([term(j), term(i ^ 1)], self.0.get(i, j).finite()?.clone())
        };
        Some(Constraint::new(form, relation))
    }
}

impl<const SUMS: bool> Shape for Bounded<SUMS> {
    const INEQUALITIES: bool = true;
    const WIDENS_UNCLOSED: bool = true;

    fn size_notice() -> String {
        format!("more than {} variables were related at once, so some relations were dropped", limits::BLOCK_VARIABLES)
    }

    fn can_state(form: &Linear) -> bool {
        match form.terms() {
            [(_, a), (_, b)] => *a == -b || SUMS && a == b,
            terms => terms.len() < 2,
        }
    }

    fn weight(&self) -> usize {
        self.0.nodes()
    }

    fn product(parts: &[(&Self, Vec<usize>)], space: Space) -> Attempt<Self> {
        if space.dimensions() > limits::BLOCK_VARIABLES {
            return Err(Failure::TooLarge);
        }
        let mut matrix = Matrix::from_fn(2 * space.dimensions(), |_, _| Bound::PosInf);
        for (part, places) in parts {
            let place = |node: usize| 2 * places[node / 2] + node % 2;
            for ((i, j), entry) in positions(part.0.nodes()).zip(&part.0.entries) {
                *matrix.get_mut(place(i), place(j)) = entry.clone();
            }
        }
        matrix.charge(3, space);
        matrix.strengthen();
        Ok(Bounded(matrix))
    }

    fn components(&self, space: Space) -> Vec<Vec<usize>> {
        self.0.charge(1, space);
        let bounds = self.0.bounds();
        let mut partition = DisjointSets::new(space.dimensions());
        for a in 1..space.dimensions() {
            for b in 0..a {
                let says_more = |(i, j): (usize, usize)| *self.0.get(i, j) < &bounds[i] + &bounds[j ^ 1];
                let mut entries = (0..4).map(|corner| (2 * a + corner / 2, 2 * b + corner % 2));
                if partition.leader(a) != partition.leader(b) && entries.any(says_more) {
                    partition.unite(a, b);
                }
            }
        }
        let mut sets = partition.sets();
        sets.retain(|set| set.len() > 1 || bounds[2 * set[0]..][..2].iter().any(|bound| *bound != Bound::PosInf));
        sets
    }

    fn factor(&self, dimensions: &[usize], space: Space) -> Self {
        space.charge(4 + 2 * dimensions.len() * dimensions.len());
        let place = |node: usize| 2 * dimensions[node / 2] + node % 2;
        Bounded(Matrix::from_fn(2 * dimensions.len(), |i, j| self.0.get(place(i), place(j)).clone()))
    }

    fn free(&self, dimensions: &[usize], space: Space) -> Attempt<Self> {
        self.0.charge(1, space);
        let mut matrix = self.0.clone();
        for i in dimensions.iter().flat_map(|dimension| [2 * dimension, 2 * dimension + 1]) {
            for j in (0..matrix.nodes()).filter(|j| *j != i) {
                *matrix.get_mut(i, j) = Bound::PosInf;
            }
        }
        Ok(Bounded(matrix))
    }

    fn constrain(&self, Constraint { form, relation }: &Constraint, space: Space) -> Attempt<Self> {
        self.0.charge(1, space);
        let mut shape = self.clone();
        let terms = nodes_of(form.terms(), space);
        shape.add(&terms, &form.constant, Self::can_state(form), space)?;
        if *relation == Relation::Zero {
            shape.add(&opposite(&terms), &-&form.constant, Self::can_state(form), space)?;
        }
        Ok(shape)
    }

    /// `x := x + c` moves a row and a column, and keeps the matrix closed.
    fn transform(&self, var: Var, form: &Linear, space: Space) -> Option<Self> {
        let (dimension, step) = (space.dimension_of(var), &form.constant);
        let is_shift = form.terms() == [(var, Rational::ONE)] && step.is_integer();
        if !is_shift {
            return None;
        }
        let mut matrix = self.0.clone();
        matrix.charge(1, space);
        for (i, step) in [(2 * dimension, step.clone()), (2 * dimension + 1, -step)] {
            for j in (0..matrix.nodes()).filter(|j| *j != i) {
                *matrix.get_mut(i, j) =
                    matrix.get(i, j).map(|old| if j == i ^ 1 { old + &step + &step } else { old + &step });
            }
        }
        Some(Bounded(matrix))
    }

    fn leq(&self, other: &Self, space: Space) -> bool {
        self.0.charge(1, space);
        self.0.entries.iter().zip(&other.0.entries).all(|(a, b)| a <= b)
    }

    fn join(&self, other: &Self, space: Space) -> Attempt<Self> {
        let mut matrix = self.zip(other, space, |a, b, _, _| a.max(b).clone());
        if !SUMS {
            matrix.strengthen();
        }
        Ok(Bounded(matrix))
    }

    fn meet(&self, other: &Self, space: Space) -> Attempt<Self> {
        Bounded(self.zip(other, space, |a, b, _, _| a.min(b).clone())).close(space)
    }

    fn widen(&self, new: &Self, space: Space) -> Attempt<Self> {
        Ok(Bounded(self.zip(new, space, |old, new, i, j| {
            if new <= old { old.clone() } else { threshold(new, i, j, space).max(new.clone()) }
        })))
    }

    fn narrow(&self, new: &Self, space: Space) -> Attempt<Self> {
        let was_widened = |old: &Bound, i, j| threshold(old, i, j, space) == *old;
        Bounded(self.zip(new, space, |old, new, i, j| if was_widened(old, i, j) { new } else { old }.clone()))
            .close(space)
    }

    fn close(&self, space: Space) -> Attempt<Self> {
        let mut matrix = self.0.clone();
        matrix.close(space)?;
        Ok(Bounded(matrix))
    }

    fn range(&self, terms: &Terms, space: Space) -> Range {
        if let [(var, weight)] = terms {
            let node = 2 * space.dimension_of(*var);
            return Range::closed(Interval::new(-self.0.bound(node + 1), self.0.bound(node)).scale(weight));
        }
        self.charge_sums(2, terms.len(), space);
        let terms = nodes_of(terms, space);
        Range::closed(Interval::new(-self.0.upper(&opposite(&terms)), self.0.upper(&terms)))
    }

    /// The strong reduction (Bagnara, Hill, Mazzi and Zaffanella, 2005): variables a fixed distance apart become
    /// equalities with the first of them, and among those first ones an entry stays if no path implies it.
    fn constraints(&self, space: Space) -> Vec<Constraint> {
        let matrix = &self.0;
        let is_fixed = |i: usize, j: usize| matrix.get(i, j) + matrix.get(j, i) == Bound::ZERO;
        let mut constraints = Vec::new();
        let mut leaders = Vec::new();
        for node in (0..matrix.nodes()).step_by(2) {
            match [node + 1].iter().chain(&leaders).find(|other| is_fixed(node, **other)) {
                Some(other) => constraints.extend(self.constraint(*other, node, Relation::Zero, space)),
                None => leaders.extend([node, node + 1]),
            }
        }
        matrix.charge(1 + leaders.len().pow(3) / matrix.entries.len() / 2, space);
        let bounds = matrix.bounds();
        for (i, j) in positions(leaders.len()).map(|(i, j)| (leaders[i], leaders[j])) {
            let entry = matrix.get(i, j);
            let by_bounds = i != j ^ 1 && *entry >= &bounds[i] + &bounds[j ^ 1];
            let by_path = |k: &usize| *k != i && *k != j && *entry >= matrix.get(i, *k) + matrix.get(*k, j);
            if i != j && !by_bounds && !leaders.iter().any(by_path) {
                constraints.extend(self.constraint(i, j, Relation::NonNegative, space));
            }
        }
        constraints
    }
}
