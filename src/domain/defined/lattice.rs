//! A definition as a value domain: each operation is the first rule that matches, or else the derived one.
//!
//! Rules speak of integers. Only ⊤ also holds fractions, and an operation that may meet one goes by bounds.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::definition::Definition;
use super::derived::Derived;
use super::evaluate::Fault;
use super::value::Value;
use crate::domain::Setup;
use crate::domain::laws::{Operands, Rule};
use crate::domain::value_domain::{Operand, ShowValue, Unary, ValueDomain, inverse, result_type};
use crate::math::{
    Class, Comparison, Constraint, Formula, IntegerSet, Interval, Operator, Quotient, Rational, Type, Var,
};
use crate::solver::Lattice;

pub struct Defined {
    pub derived: Derived,
    /// Set while the laws are tested.
    pub trial: Option<Trial>,
}

pub struct Trial {
    /// Past this reading of the meter, every rule gives ⊤ at once.
    pub deadline: u64,
    /// The first fault of each operation.
    pub faults: RefCell<HashMap<Rule, (Operands<Value>, Fault)>>,
}

impl Defined {
    pub fn new(definition: Rc<Definition>, setup: Rc<Setup>) -> Defined {
        Defined { derived: Derived::new(definition, setup), trial: None }
    }

    pub fn definition(&self) -> &Definition {
        &self.derived.definition
    }

    pub fn is_past_deadline(&self) -> bool {
        self.trial.as_ref().is_some_and(|trial| self.derived.setup.meter.work() > trial.deadline)
    }

    /// The results of the first rule that matches. A rule that fails gives ⊤.
    fn written(&self, rule: Rule, operands: Operands<Value>) -> Option<Vec<Value>> {
        let (definition, meter) = (self.definition(), &self.derived.setup.meter);
        let tops = || vec![definition.top.clone(); rule.results()];
        if self.is_past_deadline() {
            return Some(tops());
        }
        let fault = match definition.apply(rule, &operands, meter)?.results {
            Ok(results) => return Some(results),
            Err(fault) => fault,
        };
        meter.notice(format!(
            "a rule for `{}` in `{}` fails, and ⊤ stands for its result: {fault}",
            rule.name(),
            definition.name
        ));
        if let Some(trial) = &self.trial {
            trial.faults.borrow_mut().entry(rule).or_insert((operands, fault));
        }
        Some(tops())
    }

    fn written_on(&self, rule: Rule, operands: &[&Value]) -> Option<Value> {
        self.written(rule, Operands::Values(operands.iter().copied().cloned().collect()))?.pop()
    }

    fn is_integral(&self, operand: Operand<Value>) -> bool {
        operand.ty() == Type::Int || self.is_whole(operand.value)
    }

    fn is_on_integers(&self, operator: Operator, a: Operand<Value>, b: Operand<Value>) -> bool {
        let is_exact = matches!(operator, Operator::Div(Quotient::Exact) | Operator::Rem(Quotient::Exact));
        !is_exact && self.is_integral(a) && self.is_integral(b)
    }

    /// α by the derived operator, which a wrong `alpha` rule cannot spoil.
    fn enclosing(&self, range: &Interval, ty: Type) -> Value {
        self.restrict(&self.top(), range, ty)
    }
}

fn may_hold_fraction(range: &Interval, ty: Type) -> bool {
    ty == Type::Real && !range.is_empty() && !range.single().is_some_and(Rational::is_integer)
}

impl Lattice for Defined {
    type Element = Value;

    fn bottom(&self) -> Value {
        self.definition().bottom.clone()
    }

    fn top(&self) -> Value {
        self.definition().top.clone()
    }

    fn leq(&self, a: &Value, b: &Value) -> bool {
        self.is_past_deadline() || self.derived.leq(a, b)
    }

    fn join(&self, a: &Value, b: &Value) -> Value {
        let has_bottom = a.is_bottom() || b.is_bottom();
        let written = if has_bottom { None } else { self.written_on(Rule::Join, &[a, b]) };
        written.unwrap_or_else(|| self.derived.join(a, b))
    }

    fn meet(&self, a: &Value, b: &Value) -> Value {
        if a.is_bottom() || b.is_bottom() {
            return self.bottom();
        }
        self.written_on(Rule::Meet, &[a, b]).unwrap_or_else(|| self.derived.meet(a, b))
    }

    fn widen(&self, old: &Value, new: &Value) -> Value {
        let has_bottom = old.is_bottom() || new.is_bottom();
        let written = if has_bottom { None } else { self.written_on(Rule::Widen, &[old, new]) };
        written.unwrap_or_else(|| self.join(old, new))
    }

    fn narrow(&self, old: &Value, new: &Value) -> Value {
        if old.is_bottom() || new.is_bottom() {
            return self.bottom();
        }
        self.written_on(Rule::Narrow, &[old, new]).unwrap_or_else(|| self.meet(old, new))
    }
}

impl ValueDomain for Defined {
    fn alpha(&self, range: &Interval, ty: Type) -> Value {
        let integers = range.of_type(Type::Int);
        if may_hold_fraction(range, ty) {
            return self.top();
        }
        if integers.is_empty() {
            return self.bottom();
        }
        let written = self.written(Rule::Alpha, Operands::Range(integers)).and_then(|mut results| results.pop());
        written.unwrap_or_else(|| self.derived.least_named(&IntegerSet::of_range(range), &self.top()))
    }

    fn bounds(&self, value: &Value, _: Type) -> Interval {
        value.meaning().bounds()
    }

    fn constraints(&self, value: &Value, var: Var, _: Type) -> Vec<Constraint> {
        value.meaning().constraints(var)
    }

    fn formula(&self, value: &Value, var: Var, ty: Type) -> Formula {
        let formula = value.meaning().formula(var);
        if self.is_whole(value) && may_hold_fraction(&value.meaning().bounds(), ty) {
            return Formula::All(vec![formula, Formula::Holds(Class::INTEGERS.constraint(var))]);
        }
        formula
    }

    fn contains(&self, value: &Value, n: &Rational) -> bool {
        self.derived.setup.meter.charge(1 + value.meaning().progressions().len() + n.bits() as usize / 16);
        value.meaning().contains(n)
    }

    fn restrict(&self, value: &Value, range: &Interval, ty: Type) -> Value {
        let keeps_all = value.meaning().bounds().is_within(range);
        if keeps_all || (!self.is_whole(value) && may_hold_fraction(range, ty)) {
            return value.clone();
        }
        self.derived.abstraction(&value.meaning().within(range), value)
    }

    fn restrict_to_class(&self, value: &Value, class: &Class, ty: Type) -> Value {
        if !self.is_whole(value) && ty == Type::Real && !class.is_within(&Class::INTEGERS) {
            return value.clone();
        }
        let Some(class) = class.intersect(&Class::INTEGERS) else { return self.bottom() };
        self.derived.abstraction(&value.meaning().intersect(&IntegerSet::of_class(&Interval::ALL, &class)), value)
    }

    fn unary(&self, operator: Unary, a: Operand<Value>) -> Value {
        match operator {
            _ if a.value.is_bottom() => self.bottom(),
            Unary::Neg if self.is_integral(a) => {
                self.written_on(Rule::Neg, &[a.value]).unwrap_or_else(|| self.derived.opposite(a.value))
            }
            Unary::Round(rounding) if rounding.format.float().is_none() => a.value.clone(),
            _ => self.enclosing(&operator.apply(&a.value.meaning().bounds()), operator.ty(a.ty())),
        }
    }

    fn binary(&self, operator: Operator, a: Operand<Value>, b: Operand<Value>) -> Value {
        if a.value.is_bottom() || b.value.is_bottom() {
            return self.bottom();
        }
        let (left, right) = (a.value.meaning().bounds(), b.value.meaning().bounds());
        if !self.is_on_integers(operator, a, b) {
            return self
                .enclosing(&left.apply(operator, &right, (a.ty(), b.ty())), result_type(operator, a.ty(), b.ty()));
        }
        // `div` and `mod` are written for truncation, which is flooring where no operand is negative.
        let is_natural = left.lo().sign().is_ge() && right.lo().sign().is_ge();
        let rule = Rule::Arithmetic(match operator {
            Operator::Div(_) if is_natural => Operator::Div(Quotient::Truncate),
            Operator::Rem(_) if is_natural => Operator::Rem(Quotient::Truncate),
            _ => operator,
        });
        self.written_on(rule, &[a.value, b.value]).unwrap_or_else(|| self.derived.binary(operator, a.value, b.value))
    }

    fn unary_backward(&self, operator: Unary, a: Operand<Value>, result: &Value) -> Value {
        match operator {
            Unary::Neg => self.derived.meet(a.value, &self.derived.opposite(result)),
            _ => self.restrict(a.value, &inverse::unary(operator, &result.meaning().bounds()), a.ty()),
        }
    }

    fn binary_backward(&self, operator: Operator, a: Operand<Value>, b: Operand<Value>, result: &Value) -> [Value; 2] {
        if a.value.is_bottom() || b.value.is_bottom() || result.is_bottom() {
            return [self.bottom(), self.bottom()];
        }
        if self.is_on_integers(operator, a, b) {
            return self.derived.binary_backward(operator, a.value, b.value, result);
        }
        let [left, right, results] = [a.value, b.value, result].map(|value| value.meaning().bounds());
        let [left, right] = inverse::binary(operator, &left, &right, (a.ty(), b.ty()), &results);
        [self.restrict(a.value, &left, a.ty()), self.restrict(b.value, &right, b.ty())]
    }

    fn compare(&self, comparison: Comparison, a: Operand<Value>, b: Operand<Value>) -> [Value; 2] {
        if a.value.is_bottom() || b.value.is_bottom() {
            return [self.bottom(), self.bottom()];
        }
        if matches!(comparison, Comparison::Gt | Comparison::Ge) {
            let [right, left] = self.compare(comparison.mirrored(), b, a);
            return [left, right];
        }
        if !self.is_integral(a) || !self.is_integral(b) {
            let (left, right) = (a.value.meaning().bounds(), b.value.meaning().bounds());
            let [left, right] = inverse::compare(comparison, &left, &right, (a.ty(), b.ty()));
            return [self.restrict(a.value, &left, a.ty()), self.restrict(b.value, &right, b.ty())];
        }
        let written = self.written(Rule::Compare(comparison), Operands::Values(vec![a.value.clone(), b.value.clone()]));
        written
            .and_then(|results| results.try_into().ok())
            .unwrap_or_else(|| self.derived.compare(comparison, a.value, b.value))
    }

    fn is_whole(&self, value: &Value) -> bool {
        !value.is(&self.definition().top)
    }

    fn bits(&self, value: &Value) -> u64 {
        value.arguments().iter().filter_map(|argument| argument.finite()).map(Rational::bits).max().unwrap_or(0)
    }

    fn elements(&self) -> Option<Vec<Value>> {
        let definition = self.definition();
        definition.is_finite().then(|| [vec![self.bottom()], definition.named.clone(), vec![self.top()]].concat())
    }
}

impl ShowValue for Defined {
    /// A counterexample names values as the rules do.
    fn show(&self, value: &Value) -> String {
        if self.trial.is_some() { self.definition().name_of(value) } else { self.definition().show(value) }
    }

    fn fact(&self, name: &str, value: &Value) -> String {
        let shown = self.show(value);
        if value.meaning().bounds().single().is_some_and(|only| only.to_string() == shown) {
            format!("{name} = {shown}")
        } else if shown.starts_with(['[', '{']) {
            format!("{name} ∈ {shown}")
        } else {
            format!("{name}: {shown}")
        }
    }

    fn read(&self, text: &str) -> Option<Value> {
        self.definition().read_value(text)
    }
}
