//! Difference-bound matrices as Miné writes them, and their closure by Floyd–Warshall, one stage at a time.
//!
//! Entry (i, j) bounds node j − node i. A zone has the constant 0 and a node for each variable; an octagon has +x and
//! −x for each. The domains keep their matrices closed, in blocks, and by half; these are made for reading.

use crate::math::{Bound, Constraint, Linear, Rational, Relation, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Zone,
    Octagon,
}

#[derive(Clone)]
pub struct Dbm {
    pub kind: Kind,
    pub vars: Vec<Var>,
    pub entries: Vec<Vec<Bound>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// Paths may pass through the constant 0.
    ThroughZero,
    /// And through the nodes of the variable with this index.
    Through(usize),
    /// A bound on 2x is even, if x is an integer.
    Rounding,
    /// The bounds of two variables bound their sum and their difference.
    Strengthening,
}

impl Dbm {
    /// Constraints of another form are left out, and a strict one is taken with its border.
    pub fn new(kind: Kind, vars: &[Var], constraints: &[Constraint]) -> Dbm {
        let size = if kind == Kind::Zone { vars.len() + 1 } else { 2 * vars.len() };
        let row = |i| (0..size).map(|j| if i == j { Bound::ZERO } else { Bound::PosInf }).collect();
        let mut matrix = Dbm { kind, vars: vars.to_vec(), entries: (0..size).map(row).collect() };
        for Constraint { form, relation } in constraints {
            match relation {
                Relation::NonNegative | Relation::Positive => matrix.add(form),
                Relation::Zero => {
                    matrix.add(form);
                    matrix.add(&-form);
                }
                Relation::NonZero | Relation::MultipleOf(_) => {}
            }
        }
        matrix
    }

    pub fn size(&self) -> usize {
        self.entries.len()
    }

    pub fn node(&self, index: usize) -> Linear {
        match self.kind {
            Kind::Zone if index == 0 => Linear::constant(0),
            Kind::Zone => Linear::var(self.vars[index - 1]),
            Kind::Octagon if index.is_multiple_of(2) => Linear::var(self.vars[index / 2]),
            Kind::Octagon => -&Linear::var(self.vars[index / 2]),
        }
    }

    /// What entry (i, j) bounds.
    pub fn difference(&self, i: usize, j: usize) -> Linear {
        self.node(j) - self.node(i)
    }

    pub fn positions(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let size = self.size();
        (0..size).flat_map(move |i| (0..size).map(move |j| (i, j)))
    }

    /// Adds `form` ≥ 0 to each entry that bounds a positive multiple of its negation.
    fn add(&mut self, form: &Linear) {
        let Some((var, coefficient)) = form.terms().first() else { return };
        for (i, j) in self.positions() {
            let difference = self.difference(i, j);
            let factor = -difference.coefficient(*var) / coefficient;
            if !factor.is_positive() {
                continue;
            }
            if let Some(bound) = (difference + form.scale(&factor)).as_constant() {
                self.lower(i, j, bound.clone().into());
            }
        }
    }

    fn lower(&mut self, i: usize, j: usize, bound: Bound) {
        if bound < self.entries[i][j] {
            self.entries[i][j] = bound;
        }
    }

    /// In their order, they close the matrix.
    pub fn stages(&self, has_integers: bool) -> Vec<Stage> {
        let mut stages = Vec::new();
        if self.kind == Kind::Zone {
            stages.push(Stage::ThroughZero);
        }
        stages.extend((0..self.vars.len()).map(Stage::Through));
        if self.kind == Kind::Octagon {
            if has_integers {
                stages.push(Stage::Rounding);
            }
            stages.push(Stage::Strengthening);
        }
        stages
    }

    pub fn apply(&mut self, stage: Stage, is_integer: &dyn Fn(Var) -> bool) {
        let two = Rational::from(2);
        match (stage, self.kind) {
            (Stage::ThroughZero, _) => self.shorten_through(0),
            (Stage::Through(index), Kind::Zone) => self.shorten_through(index + 1),
            (Stage::Through(index), Kind::Octagon) => {
                self.shorten_through(2 * index);
                self.shorten_through(2 * index + 1);
            }
            (Stage::Rounding, _) => {
                for i in 0..self.size() {
                    if is_integer(self.vars[i / 2]) {
                        self.lower(i, i ^ 1, self.entries[i][i ^ 1].map(|twice| (twice / &two).floor() * &two));
                    }
                }
            }
            (Stage::Strengthening, _) => {
                for (i, j) in self.positions() {
                    let twice = &self.entries[i][i ^ 1] + &self.entries[j ^ 1][j];
                    self.lower(i, j, twice.map(|twice| twice / &two));
                }
            }
        }
    }

    /// One step of Floyd–Warshall.
    fn shorten_through(&mut self, k: usize) {
        for (i, j) in self.positions() {
            self.lower(i, j, &self.entries[i][k] + &self.entries[k][j]);
        }
    }

    pub fn closed(mut self, is_integer: &dyn Fn(Var) -> bool) -> Dbm {
        for stage in self.stages(true) {
            self.apply(stage, is_integer);
        }
        self
    }
}
