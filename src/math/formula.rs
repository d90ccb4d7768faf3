//! Linear constraints and their boolean combinations: what domains tell one another, and the user.

use super::{Interval, Linear, Rational, Var};

/// How a linear form stands to zero.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    Zero,
    NonNegative,
    Positive,
    NonZero,
    /// A whole multiple of this positive number.
    MultipleOf(Rational),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constraint {
    pub form: Linear,
    pub relation: Relation,
}

impl Relation {
    pub fn holds(&self, value: &Rational) -> bool {
        match self {
            Relation::Zero => value.is_zero(),
            Relation::NonNegative => !value.is_negative(),
            Relation::Positive => value.is_positive(),
            Relation::NonZero => !value.is_zero(),
            Relation::MultipleOf(modulus) => value.is_multiple_of(modulus),
        }
    }
}

impl Constraint {
    pub fn new(form: Linear, relation: Relation) -> Constraint {
        Constraint { form, relation }
    }

    /// The constraint that nothing satisfies.
    pub fn contradiction() -> Constraint {
        Constraint::new(Linear::constant(-1), Relation::NonNegative)
    }

    /// `form` ∈ `range`, as an equality or up to two inequalities.
    pub fn within(form: &Linear, range: &Interval) -> Vec<Constraint> {
        let above = |bound: &Rational| form.clone().shift(&-bound);
        if range.is_empty() {
            return vec![Constraint::contradiction()];
        }
        if let Some(value) = range.single() {
            return vec![Constraint::new(above(value), Relation::Zero)];
        }
        let sides = [range.lo().finite().map(above), range.hi().finite().map(|hi| -above(hi))];
        sides.into_iter().flatten().map(|side| Constraint::new(side, Relation::NonNegative)).collect()
    }

    pub fn holds(&self, value_of: impl Fn(Var) -> Rational) -> bool {
        self.relation.holds(&self.form.evaluate(value_of))
    }

    /// The same constraint with whole numbers that share no factor.
    pub fn with_whole_numbers(&self) -> Constraint {
        let mut unit = self.form.content().gcd(&self.form.constant);
        if let Relation::MultipleOf(modulus) = &self.relation {
            unit = unit.gcd(modulus);
        }
        if unit.is_zero() {
            return self.clone();
        }
        let relation = match &self.relation {
            Relation::MultipleOf(modulus) => Relation::MultipleOf(modulus / &unit),
            other => other.clone(),
        };
        Constraint::new(self.form.scale(&(Rational::ONE / unit)), relation)
    }
}

/// `All` of nothing is true, and `Any` of nothing is false.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Formula {
    Holds(Constraint),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl Formula {
    pub const TRUE: Formula = Formula::All(Vec::new());
    pub const FALSE: Formula = Formula::Any(Vec::new());

    pub fn conjunction(constraints: impl IntoIterator<Item = Constraint>) -> Formula {
        Formula::All(constraints.into_iter().map(Formula::Holds).collect())
    }

    /// The formulas whose conjunction it is.
    pub fn conjuncts(self) -> Vec<Formula> {
        match self {
            Formula::All(parts) => parts,
            other => vec![other],
        }
    }

    pub fn holds(&self, value_of: &impl Fn(Var) -> Rational) -> bool {
        match self {
            Formula::Holds(constraint) => constraint.holds(value_of),
            Formula::All(parts) => parts.iter().all(|part| part.holds(value_of)),
            Formula::Any(parts) => parts.iter().any(|part| part.holds(value_of)),
        }
    }
}
