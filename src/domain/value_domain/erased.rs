//! Hides a value domain's element type. The laws, the calculator and the Lattice view take whichever lattice of
//! values the user chose, so they meet it only at run time.

use std::any::Any;
use std::rc::Rc;

use super::{Operand, ShowValue, Unary, ValueDomain};
use crate::domain::Setup;
use crate::math::{Class, Comparison, Constraint, Formula, Interval, Operator, Rational, Type, Var};
use crate::solver::Lattice;

/// The work of a lattice operation, and of an arithmetic operator on machine-sized numbers.
const LATTICE_WORK: usize = 2;
const OPERATOR_WORK: usize = 8;

pub type AnyDomain = dyn ShowValue<Element = Value>;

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

pub fn erase(domain: impl ShowValue<Element: PartialEq>, setup: &Rc<Setup>) -> Rc<AnyDomain> {
    let (failure, unassigned) = (Value::new(domain.failure()), domain.unassigned().map(Value::new));
    Rc::new(Erased { domain, setup: setup.clone(), failure, unassigned })
}

/// Every operation on values passes through here, so this is where its work is charged.
struct Erased<D> {
    domain: D,
    setup: Rc<Setup>,
    /// Kept, like `unassigned`, since every operation asks for it.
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
        self.setup.meter.charge(LATTICE_WORK);
        self.domain.leq(a.get(), b.get())
    }

    fn join(&self, a: &Value, b: &Value) -> Value {
        self.setup.meter.charge(LATTICE_WORK);
        Value::new(self.domain.join(a.get(), b.get()))
    }

    fn meet(&self, a: &Value, b: &Value) -> Value {
        self.setup.meter.charge(LATTICE_WORK);
        Value::new(self.domain.meet(a.get(), b.get()))
    }

    fn widen(&self, old: &Value, new: &Value) -> Value {
        self.setup.meter.charge(LATTICE_WORK);
        Value::new(self.domain.widen(old.get(), new.get()))
    }

    fn narrow(&self, old: &Value, new: &Value) -> Value {
        self.setup.meter.charge(LATTICE_WORK);
        Value::new(self.domain.narrow(old.get(), new.get()))
    }
}

// A method left out here would silently take its default, and not the domain's own.
#[deny(clippy::missing_trait_methods)]
impl<D: ValueDomain<Element: PartialEq>> ValueDomain for Erased<D> {
    fn alpha(&self, range: &Interval, ty: Type) -> Value {
        self.setup.meter.charge(OPERATOR_WORK);
        Value::new(self.domain.alpha(range, ty))
    }

    fn bounds(&self, value: &Value, ty: Type) -> Interval {
        self.domain.bounds(value.get(), ty)
    }

    fn constraints(&self, value: &Value, var: Var, ty: Type) -> Vec<Constraint> {
        self.setup.meter.charge(2 * OPERATOR_WORK);
        self.domain.constraints(value.get(), var, ty)
    }

    fn formula(&self, value: &Value, var: Var, ty: Type) -> Formula {
        self.setup.meter.charge(2 * OPERATOR_WORK);
        self.domain.formula(value.get(), var, ty)
    }

    fn contains(&self, value: &Value, n: &Rational) -> bool {
        self.domain.contains(value.get(), n)
    }

    fn restrict(&self, value: &Value, range: &Interval, ty: Type) -> Value {
        self.setup.meter.charge(OPERATOR_WORK);
        Value::new(self.domain.restrict(value.get(), range, ty))
    }

    fn restrict_to_class(&self, value: &Value, class: &Class, ty: Type) -> Value {
        self.setup.meter.charge(OPERATOR_WORK);
        Value::new(self.domain.restrict_to_class(value.get(), class, ty))
    }

    fn unary(&self, operator: Unary, a: Operand<Value>) -> Value {
        self.setup.meter.charge(OPERATOR_WORK);
        Value::new(self.domain.unary(operator, a.get()))
    }

    fn binary(&self, operator: Operator, a: Operand<Value>, b: Operand<Value>) -> Value {
        let result = self.domain.binary(operator, a.get(), b.get());
        let words = (self.domain.bits(&result) / 64) as usize;
        self.setup.meter.charge((1 + words) * OPERATOR_WORK + words * words);
        Value::new(result)
    }

    fn unary_backward(&self, operator: Unary, a: Operand<Value>, result: &Value) -> Value {
        self.setup.meter.charge(2 * OPERATOR_WORK);
        Value::new(self.domain.unary_backward(operator, a.get(), result.get()))
    }

    fn binary_backward(&self, operator: Operator, a: Operand<Value>, b: Operand<Value>, result: &Value) -> [Value; 2] {
        self.setup.meter.charge(2 * OPERATOR_WORK);
        let [a, b] = self.domain.binary_backward(operator, a.get(), b.get(), result.get());
        [Value::new(a), Value::new(b)]
    }

    fn compare(&self, comparison: Comparison, a: Operand<Value>, b: Operand<Value>) -> [Value; 2] {
        self.setup.meter.charge(OPERATOR_WORK);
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

#[deny(clippy::missing_trait_methods)]
impl<D: ShowValue<Element: PartialEq>> ShowValue for Erased<D> {
    fn show(&self, value: &Value) -> String {
        self.domain.show(value.get())
    }

    fn fact(&self, name: &str, value: &Value) -> String {
        self.domain.fact(name, value.get())
    }

    fn read(&self, text: &str) -> Option<Value> {
        self.domain.read(text).map(Value::new)
    }
}
