//! Hides a value domain's element type. The laws, the calculator and the Lattice view take whichever lattice of
//! values the user chose, so they meet it only at run time.

use std::any::Any;
use std::rc::Rc;

use super::{Operand, Unary, ValueDomain};
use crate::math::{Class, Comparison, Constraint, Interval, Operator, Type, Var};
use crate::solver::Lattice;

pub type AnyDomain = dyn ValueDomain<Element = Value>;

/// An element of some value domain. Only the domain that made it can read it.
#[derive(Clone)]
pub struct Value(Rc<dyn Element>);

/// A value, with the domain that can read it.
#[derive(Clone)]
pub struct AbstractValue {
    pub domain: Rc<AnyDomain>,
    pub value: Value,
}

trait Element: Any {
    fn equals(&self, other: &Value) -> bool;
}

impl<T: PartialEq + 'static> Element for T {
    fn equals(&self, other: &Value) -> bool {
        self == other.get()
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || (*self.0).equals(other)
    }
}

impl Value {
    fn new<T: PartialEq + 'static>(element: T) -> Value {
        Value(Rc::new(element))
    }

    fn get<T: 'static>(&self) -> &T {
        (&*self.0 as &dyn Any).downcast_ref().expect("a value is only given to the domain that made it")
    }
}

impl<'a> Operand<'a, Value> {
    fn get<T: 'static>(self) -> Operand<'a, T> {
        Operand { value: self.value.get(), expr: self.expr }
    }
}

pub fn erase(domain: impl ValueDomain<Element: PartialEq>) -> Rc<AnyDomain> {
    let (failure, unassigned) = (Value::new(domain.failure()), domain.unassigned().map(Value::new));
    Rc::new(Erased { domain, failure, unassigned })
}

/// The two values are asked for at every operation.
struct Erased<D> {
    domain: D,
    failure: Value,
    unassigned: Option<Value>,
}

impl<D: ValueDomain<Element: PartialEq>> Lattice for Erased<D> {
    type Element = Value;

    fn bottom(&self) -> Value {
        Value::new(self.domain.bottom())
    }

    fn top(&self) -> Value {
        Value::new(self.domain.top())
    }

    fn leq(&self, a: &Value, b: &Value) -> bool {
        self.domain.leq(a.get(), b.get())
    }

    fn join(&self, a: &Value, b: &Value) -> Value {
        Value::new(self.domain.join(a.get(), b.get()))
    }

    fn meet(&self, a: &Value, b: &Value) -> Value {
        Value::new(self.domain.meet(a.get(), b.get()))
    }

    fn widen(&self, old: &Value, new: &Value) -> Value {
        Value::new(self.domain.widen(old.get(), new.get()))
    }

    fn narrow(&self, old: &Value, new: &Value) -> Value {
        Value::new(self.domain.narrow(old.get(), new.get()))
    }
}

// A method left out here would silently take its default, and not the domain's own.
#[deny(clippy::missing_trait_methods)]
impl<D: ValueDomain<Element: PartialEq>> ValueDomain for Erased<D> {
    fn alpha(&self, range: &Interval, ty: Type) -> Value {
        Value::new(self.domain.alpha(range, ty))
    }

    fn bounds(&self, value: &Value, ty: Type) -> Interval {
        self.domain.bounds(value.get(), ty)
    }

    fn show(&self, value: &Value) -> String {
        self.domain.show(value.get())
    }

    fn fact(&self, name: &str, value: &Value) -> String {
        self.domain.fact(name, value.get())
    }

    fn constraints(&self, value: &Value, var: Var, ty: Type) -> Vec<Constraint> {
        self.domain.constraints(value.get(), var, ty)
    }

    fn restrict(&self, value: &Value, range: &Interval, ty: Type) -> Value {
        Value::new(self.domain.restrict(value.get(), range, ty))
    }

    fn restrict_to_class(&self, value: &Value, class: &Class, ty: Type) -> Value {
        Value::new(self.domain.restrict_to_class(value.get(), class, ty))
    }

    fn unary(&self, operator: Unary, a: Operand<Value>) -> Value {
        Value::new(self.domain.unary(operator, a.get()))
    }

    fn binary(&self, operator: Operator, a: Operand<Value>, b: Operand<Value>) -> Value {
        Value::new(self.domain.binary(operator, a.get(), b.get()))
    }

    fn unary_backward(&self, operator: Unary, a: Operand<Value>, result: &Value) -> Value {
        Value::new(self.domain.unary_backward(operator, a.get(), result.get()))
    }

    fn binary_backward(&self, operator: Operator, a: Operand<Value>, b: Operand<Value>, result: &Value) -> [Value; 2] {
        let [a, b] = self.domain.binary_backward(operator, a.get(), b.get(), result.get());
        [Value::new(a), Value::new(b)]
    }

    fn compare(&self, comparison: Comparison, a: Operand<Value>, b: Operand<Value>) -> [Value; 2] {
        let [a, b] = self.domain.compare(comparison, a.get(), b.get());
        [Value::new(a), Value::new(b)]
    }

    fn is_whole(&self, value: &Value) -> bool {
        self.domain.is_whole(value.get())
    }

    fn bits(&self, value: &Value) -> u64 {
        self.domain.bits(value.get())
    }

    fn unassigned(&self) -> Option<Value> {
        self.unassigned.clone()
    }

    fn failure(&self) -> Value {
        self.failure.clone()
    }

    fn is_strict(&self) -> bool {
        self.domain.is_strict()
    }

    fn elements(&self) -> Option<Vec<Value>> {
        Some(self.domain.elements()?.into_iter().map(Value::new).collect())
    }
}
