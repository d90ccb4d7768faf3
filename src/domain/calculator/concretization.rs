//! γ of a result: in words, and as the points that it holds near the numbers of the expression.

use itertools::Itertools;

use super::evaluate::{Calculator, X};
use crate::domain::{State, notation};
use crate::math::{Class, Constraint, Formula, IntegerSet, Interval, Rational, Relation, Var};

/// The most integers on the axis of a number line, and on each axis of a plane.
const LINE_WIDTH: i64 = 41;
const PLANE_WIDTH: i64 = 21;
const MARGIN: i64 = 3;

/// Sets of integer points, over one variable or two.
#[derive(Clone, Debug)]
pub struct Window {
    pub axes: Vec<String>,
    /// The least and the greatest coordinate shown, on every axis.
    pub ends: (i64, i64),
    pub layers: Vec<Layer>,
}

#[derive(Clone, Debug)]
pub struct Layer {
    pub label: String,
    pub points: Vec<Vec<i64>>,
}

impl Window {
    /// Around these numbers, or the first of them if they lie far apart. None if they are huge, or there are no axes to draw.
    pub fn around(axes: Vec<String>, numbers: &[Rational]) -> Option<Window> {
        let width = *[LINE_WIDTH, PLANE_WIDTH].get(axes.len().checked_sub(1)?)?;
        let numbers: Vec<i64> = numbers.iter().map(|n| n.to_i64().filter(|_| n.bits() < 30)).collect::<Option<_>>()?;
        let (lo, hi) = numbers.iter().copied().minmax().into_option().unwrap_or((0, 0));
        let lo = if (0..width - 2 * MARGIN).contains(&hi) { lo.min(0) } else { lo } - MARGIN;
        Some(Window { axes, ends: (lo, (hi + MARGIN).min(lo + width - 1)), layers: Vec::new() })
    }

    pub fn add(&mut self, label: String, holds: impl Fn(&[Rational]) -> bool) {
        let grid = self.axes.iter().map(|_| self.ends.0..=self.ends.1).multi_cartesian_product();
        let points = grid.filter(|point| holds(&point.iter().copied().map(Rational::from).collect_vec())).collect();
        self.layers.push(Layer { label, points });
    }
}

impl Calculator {
    /// The numbers held by these variables.
    pub fn formula(&self, state: &State, vars: &[Var]) -> Formula {
        let has_numbers =
            !self.domain.is_empty(state) && vars.iter().all(|&var| !self.domain.bounds(state, var).is_empty());
        if has_numbers { self.domain.formula(state) } else { Formula::FALSE }
    }

    pub fn gamma(&self, state: &State, vars: &[Var]) -> String {
        let formula = self.formula(state, vars);
        if self.has_states {
            let names = vars.iter().map(|&var| self.setup.name(var)).join(", ");
            let tuple = if vars.len() == 1 { names } else { format!("({names})") };
            return format!("{{{tuple} | {}}}", notation::formula(&formula, &self.setup.variables));
        }
        let numbers = members(&formula);
        let errors = self.errors(state).join(", ");
        match (numbers.is_empty(), errors.is_empty()) {
            (_, true) => numbers.to_string(),
            (true, false) => format!("{{{errors}}}"),
            (false, false) => format!("{numbers} ∪ {{{errors}}}"),
        }
    }

    /// Those that every factor with errors holds.
    fn errors(&self, state: &State) -> Vec<&'static str> {
        let mut factors = self.domain.abstract_values(state, X);
        factors.retain(|factor| factor.domain.unassigned().is_some());
        let mut errors = if factors.is_empty() { Vec::new() } else { vec!["Ωi", "Ωa"] };
        for factor in factors {
            if factor.domain.unassigned().is_none_or(|unassigned| !factor.domain.leq(&unassigned, &factor.value)) {
                errors.retain(|error| *error != "Ωi");
            }
            if !factor.domain.leq(&factor.domain.failure(), &factor.value) {
                errors.retain(|error| *error != "Ωa");
            }
        }
        errors
    }
}

/// The solutions of a formula on one integer.
fn members(formula: &Formula) -> IntegerSet {
    match formula {
        Formula::All(parts) => parts.iter().fold(IntegerSet::all(), |set, part| set.intersect(&members(part))),
        Formula::Any(parts) => parts.iter().fold(IntegerSet::default(), |set, part| set.union(&members(part))),
        Formula::Holds(constraint) => solutions(constraint),
    }
}

fn solutions(constraint: &Constraint) -> IntegerSet {
    let Some((_, factor)) = constraint.form.terms().first() else {
        return if constraint.holds(|_| Rational::ZERO) { IntegerSet::all() } else { IntegerSet::default() };
    };
    let root = -&constraint.form.constant / factor;
    let side = Interval::half_line(factor, root.clone());
    let without_root = |set: IntegerSet| if root.is_integer() { set.without(&root) } else { set };
    match &constraint.relation {
        Relation::Zero => IntegerSet::of_range(&Interval::point(root.clone())),
        Relation::NonNegative => IntegerSet::of_range(&side),
        Relation::Positive => without_root(IntegerSet::of_range(&side)),
        Relation::NonZero => without_root(IntegerSet::all()),
        Relation::MultipleOf(modulus) => match Class::new(modulus / factor, root.clone()).intersect(&Class::INTEGERS) {
            Some(class) => IntegerSet::of_class(&Interval::ALL, &class),
            None => IntegerSet::default(),
        },
    }
}
