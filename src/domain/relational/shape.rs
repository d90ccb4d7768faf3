//! What a relational domain supplies: non-empty sets of points over a few variables.

use crate::domain::Setup;
use crate::math::{Bound, Class, Constraint, Interval, Linear, Rational, Relation, Type, Var};

/// Why an operation has no shape to return.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Empty,
    /// The result passes a size limit. The caller settles for a weaker one.
    TooLarge,
}

pub type Attempt<T> = Result<T, Failure>;

/// Holds a variable's new value while the old one is still needed.
pub fn scratch(ty: Type) -> Var {
    Var(u32::MAX - u32::from(ty == Type::Int))
}

pub fn type_of(var: Var, setup: &Setup) -> Type {
    [Type::Int, Type::Real].into_iter().find(|ty| var == scratch(*ty)).unwrap_or_else(|| setup.ty(var))
}

/// The sorted variables that a shape's dimensions stand for.
#[derive(Clone, Copy)]
pub struct Space<'a> {
    pub vars: &'a [Var],
    pub setup: &'a Setup,
}

impl Space<'_> {
    pub fn dimensions(&self) -> usize {
        self.vars.len()
    }

    pub fn dimension_of(&self, var: Var) -> usize {
        self.vars.binary_search(&var).expect("a shape is only asked about its own variables")
    }

    pub fn is_int(&self, dimension: usize) -> bool {
        type_of(self.vars[dimension], self.setup) == Type::Int
    }

    /// Fails if work is too short for so many variables.
    pub fn check_block_limit(&self) -> Attempt<()> {
        match self.setup.meter.block_limit() {
            Some(most) if self.dimensions() > most => Err(Failure::TooLarge),
            _ => Ok(()),
        }
    }

    pub fn charge(&self, units: usize) {
        self.setup.meter.charge(units);
    }
}

/// The cost of an operation on numbers of this length, in operations on machine words.
pub fn cost_of_length(bits: u64) -> usize {
    let words = (bits / 64) as usize;
    if bits < 32 { 1 } else { 4 + 16 * words + words * words / 2 }
}

/// The values of a linear form over a shape.
#[derive(Clone, Debug)]
pub struct Range {
    pub hull: Interval,
    /// Whether the lower and the upper bound are only approached.
    pub open: [bool; 2],
}

impl Range {
    pub fn closed(hull: Interval) -> Range {
        Range { hull, open: [false; 2] }
    }

    pub fn plus(&self, other: &Range) -> Range {
        Range { hull: &self.hull + &other.hull, open: [0, 1].map(|side| self.open[side] || other.open[side]) }
    }

    /// Whether the relation holds of every value (true) or of none (false).
    pub fn decides(&self, relation: &Relation) -> Option<bool> {
        if let Some(value) = self.hull.single() {
            return Some(relation.holds(value));
        }
        let (lo, hi) = (self.hull.lo(), self.hull.hi());
        let positive = *lo > Bound::ZERO || *lo == Bound::ZERO && self.open[0];
        let negative = *hi < Bound::ZERO || *hi == Bound::ZERO && self.open[1];
        let (always, never) = match relation {
            Relation::Zero => (false, positive || negative),
            Relation::NonZero => (positive || negative, false),
            Relation::NonNegative => (*lo >= Bound::ZERO, negative),
            Relation::Positive => (positive, *hi <= Bound::ZERO),
            Relation::MultipleOf(_) => (false, false),
        };
        (always || never).then_some(always)
    }
}

pub type Terms = [(Var, Rational)];

/// A shape is kept in a normal form, so that `==` compares the sets. Both operands of a binary operation lie in
/// the space given.
pub trait Shape: Clone + PartialEq + 'static {
    /// Whether it can hold an inequality.
    const INEQUALITIES: bool;
    /// Whether it can hold a congruence.
    const CONGRUENCES: bool = false;
    /// Whether `widen` leaves the normal form, which `close` restores.
    const WIDENS_UNCLOSED: bool = false;

    /// Tells the user what happens past the size limit.
    fn size_notice() -> String;

    /// Whether it can hold a constraint on this form exactly.
    fn can_state(_form: &Linear) -> bool {
        true
    }

    /// A rough measure of what it adds to a product.
    fn weight(&self) -> usize;

    /// The product of the parts, each with the dimensions that its own go to. Any other dimension is free.
    fn product(parts: &[(&Self, Vec<usize>)], space: Space) -> Attempt<Self>;

    /// The finest partition into independent sets of dimensions, each sorted, without the free dimensions.
    fn components(&self, space: Space) -> Vec<Vec<usize>>;

    /// The factor over one of the `components`.
    fn factor(&self, dimensions: &[usize], space: Space) -> Self;

    /// Lets these dimensions take any value.
    fn free(&self, dimensions: &[usize], space: Space) -> Attempt<Self>;

    /// Adds a constraint of a kind that it can hold.
    fn constrain(&self, constraint: &Constraint, space: Space) -> Attempt<Self>;

    /// Cuts off some points that give an integer variable a fraction, unless the normal form already does.
    fn tighten(self, _space: Space) -> Attempt<Self> {
        Ok(self)
    }

    /// The image under `var := form`, where `form` reads `var`, if there is a short way to it.
    fn transform(&self, _var: Var, _form: &Linear, _space: Space) -> Option<Self> {
        None
    }

    fn leq(&self, other: &Self, space: Space) -> bool;
    fn join(&self, other: &Self, space: Space) -> Attempt<Self>;
    fn meet(&self, other: &Self, space: Space) -> Attempt<Self>;
    fn widen(&self, new: &Self, space: Space) -> Attempt<Self>;

    /// Δ, for a shape that widens unclosed. Any other descends by ⊓.
    fn narrow(&self, new: &Self, _space: Space) -> Attempt<Self> {
        Ok(new.clone())
    }

    fn close(&self, _space: Space) -> Attempt<Self> {
        Ok(self.clone())
    }

    fn range(&self, terms: &Terms, space: Space) -> Range;

    /// What it knows of the values of a sum modulo some number.
    fn residue(&self, terms: &Terms, space: Space) -> Option<Class> {
        self.range(terms, space).hull.single().cloned().map(Class::point)
    }

    /// A system with no redundant constraint.
    fn constraints(&self, space: Space) -> Vec<Constraint>;
}
