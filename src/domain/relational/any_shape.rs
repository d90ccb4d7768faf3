//! Hides a shape's type, so that the blocks and the linearisation are compiled once for all relational domains.

use std::any::Any;
use std::rc::Rc;

use super::shape::{Attempt, Range, Shape, Space, Terms};
use crate::math::{Class, Constraint, Linear, Var};

pub type Shared = Rc<dyn AnyShape>;
type Part<'a> = (&'a dyn AnyShape, Vec<usize>);

/// The items of [`Shape`] that need no shape at hand.
pub struct Kind {
    pub inequalities: bool,
    pub congruences: bool,
    pub widens_unclosed: bool,
    pub size_notice: fn() -> String,
    pub can_state: fn(&Linear) -> bool,
    pub product: fn(Vec<Part>, Space) -> Attempt<Shared>,
}

impl Kind {
    pub fn of<S: Shape>() -> &'static Kind {
        &const {
            Kind {
                inequalities: S::INEQUALITIES,
                congruences: S::CONGRUENCES,
                widens_unclosed: S::WIDENS_UNCLOSED,
                size_notice: S::size_notice,
                can_state: S::can_state,
                product: |parts, space| {
                    let parts: Vec<_> = parts.into_iter().map(|(part, places)| (typed(part), places)).collect();
                    S::product(&parts, space).map(shared)
                },
            }
        }
    }
}

#[derive(Clone, Copy)]
pub enum Combination {
    Join,
    Meet,
    Widen,
    Narrow,
}

/// The methods of [`Shape`].
pub trait AnyShape: Any {
    fn weight(&self) -> usize;
    fn components(&self, space: Space) -> Vec<Vec<usize>>;
    fn factor(&self, dimensions: &[usize], space: Space) -> Shared;
    fn free(&self, dimensions: &[usize], space: Space) -> Attempt<Shared>;
    fn constrain(&self, constraint: &Constraint, then_tighten: bool, space: Space) -> Attempt<Shared>;
    fn transform(&self, var: Var, form: &Linear, space: Space) -> Option<Shared>;
    fn equals(&self, other: &dyn AnyShape) -> bool;
    fn leq(&self, other: &dyn AnyShape, space: Space) -> bool;
    fn combine(&self, combination: Combination, other: &dyn AnyShape, space: Space) -> Attempt<Shared>;
    fn close(&self, space: Space) -> Attempt<Shared>;
    fn range(&self, terms: &Terms, space: Space) -> Range;
    fn residue(&self, terms: &Terms, space: Space) -> Option<Class>;
    fn constraints(&self, space: Space) -> Vec<Constraint>;
}

struct Erased<S>(S);

fn shared(shape: impl Shape) -> Shared {
    Rc::new(Erased(shape))
}

fn typed<S: Shape>(shape: &dyn AnyShape) -> &S {
    &(shape as &dyn Any).downcast_ref::<Erased<S>>().expect("a state's shapes are all of one kind").0
}

impl<S: Shape> AnyShape for Erased<S> {
    fn weight(&self) -> usize {
        self.0.weight()
    }

    fn components(&self, space: Space) -> Vec<Vec<usize>> {
        self.0.components(space)
    }

    fn factor(&self, dimensions: &[usize], space: Space) -> Shared {
        shared(self.0.factor(dimensions, space))
    }

    fn free(&self, dimensions: &[usize], space: Space) -> Attempt<Shared> {
        self.0.free(dimensions, space).map(shared)
    }

    fn constrain(&self, constraint: &Constraint, then_tighten: bool, space: Space) -> Attempt<Shared> {
        let shape = self.0.constrain(constraint, space)?;
        Ok(shared(if then_tighten { shape.tighten(space)? } else { shape }))
    }

    fn transform(&self, var: Var, form: &Linear, space: Space) -> Option<Shared> {
        self.0.transform(var, form, space).map(shared)
    }

    fn equals(&self, other: &dyn AnyShape) -> bool {
        self.0 == *typed(other)
    }

    fn leq(&self, other: &dyn AnyShape, space: Space) -> bool {
        self.0.leq(typed(other), space)
    }

    fn combine(&self, combination: Combination, other: &dyn AnyShape, space: Space) -> Attempt<Shared> {
        let operation = match combination {
            Combination::Join => S::join,
            Combination::Meet => S::meet,
            Combination::Widen => S::widen,
            Combination::Narrow => S::narrow,
        };
        operation(&self.0, typed(other), space).map(shared)
    }

    fn close(&self, space: Space) -> Attempt<Shared> {
        self.0.close(space).map(shared)
    }

    fn range(&self, terms: &Terms, space: Space) -> Range {
        self.0.range(terms, space)
    }

    fn residue(&self, terms: &Terms, space: Space) -> Option<Class> {
        self.0.residue(terms, space)
    }

    fn constraints(&self, space: Space) -> Vec<Constraint> {
        self.0.constraints(space)
    }
}
