//! A value of a defined domain.

use std::rc::Rc;

use crate::math::{Bound, IntegerSet};

#[derive(Clone)]
pub struct Value(Rc<Parts>);

struct Parts {
    form: Option<usize>,
    arguments: Vec<Bound>,
    meaning: IntegerSet,
}

impl Value {
    pub fn new(form: Option<usize>, arguments: Vec<Bound>, meaning: IntegerSet) -> Value {
        Value(Rc::new(Parts { form, arguments, meaning }))
    }

    /// The index of its `value` line. None for ⊥, and for a ⊤ that no line describes.
    pub fn form(&self) -> Option<usize> {
        self.0.form
    }

    pub fn arguments(&self) -> &[Bound] {
        &self.0.arguments
    }

    /// γ.
    pub fn meaning(&self) -> &IntegerSet {
        &self.0.meaning
    }

    pub fn is_bottom(&self) -> bool {
        self.meaning().is_empty()
    }

    pub fn is(&self, other: &Value) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// Values with one meaning are equal, however they are written.
impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        self.is(other) || (self.meaning().is_within(other.meaning()) && other.meaning().is_within(self.meaning()))
    }
}
