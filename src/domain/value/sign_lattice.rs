//! A lattice whose elements are sets of signs and errors. Each operator is α ∘ f ∘ γ: the rule of signs on each pair
//! of signs, then the least element that holds the results.

use std::cmp::Ordering;

use super::errors::Errors;
use super::signs::{ANY, NEG, NEGZ, NONE, NZERO, POS, POSZ, Sign, Signs, ZERO, rule_of_signs};
use super::{Operand, ShowValue, Unary, ValueDomain, result_type};
use crate::math::{Comparison, Constraint, Interval, Linear, Operator, Relation, Type, Var};
use crate::solver::Lattice;

pub struct SignLattice {
    /// Closed under intersection, and each after all those below it.
    pub elements: &'static [(&'static str, Signs, Errors)],
    /// Whether a literal operand counts as itself, not as its sign.
    pub exact_literals: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Value {
    signs: Signs,
    errors: Errors,
}

/// One case of an operand: its numbers of one sign, or the literal that it is.
struct Case {
    sign: Sign,
    bounds: Interval,
    ty: Type,
    is_literal: bool,
}

fn bounds_of(sign: Sign, ty: Type) -> Interval {
    let least_positive = if ty == Type::Int { 1 } else { 0 };
    match sign {
        Sign::Negative => Interval::at_most(-least_positive),
        Sign::Zero => Interval::point(0),
        Sign::Positive => Interval::at_least(least_positive),
    }
}

impl Case {
    fn unary(&self, operator: Unary) -> Signs {
        match operator {
            Unary::Neg => rule_of_signs(Operator::Sub, Sign::Zero, self.sign),
            Unary::Round(_) | Unary::Sqrt => Signs::of(&operator.apply(&self.bounds)),
        }
    }

    fn binary(&self, operator: Operator, other: &Case) -> Signs {
        let signs = rule_of_signs(operator, self.sign, other.sign);
        if !self.is_literal && !other.is_literal {
            return signs;
        }
        let bounds = self.bounds.apply(operator, &other.bounds, (self.ty, other.ty));
        signs.intersect(Signs::of(&bounds.of_type(result_type(operator, self.ty, other.ty))))
    }
}

impl SignLattice {
    fn values(&self) -> impl Iterator<Item = Value> {
        self.elements.iter().map(|&(_, signs, errors)| Value { signs, errors })
    }

    /// α: the least element that holds these signs, and those of the errors that the lattice knows.
    fn least(&self, signs: Signs, errors: Errors) -> Value {
        let wanted = Value { signs, errors: errors.intersect(self.top().errors) };
        self.values().find(|value| self.leq(&wanted, value)).unwrap_or(wanted)
    }

    fn cases(&self, operand: Operand<Value>) -> Vec<Case> {
        let ty = operand.ty();
        if self.exact_literals
            && let Some(literal) = operand.literal()
        {
            let bounds = Interval::point(literal);
            let case = |sign| Case { sign, bounds: bounds.clone(), ty, is_literal: true };
            return Signs::of(&bounds).members().map(case).collect();
        }
        operand
            .value
            .signs
            .members()
            .map(|sign| Case { sign, bounds: bounds_of(sign, ty), ty, is_literal: false })
            .collect()
    }

    /// The signs of each operand with which `a operator b` can have one of the `wanted` signs.
    fn giving(&self, operator: Operator, a: Operand<Value>, b: Operand<Value>, wanted: Signs) -> [Value; 2] {
        let mut lefts = NONE;
        let mut rights = NONE;
        for left in self.cases(a) {
            for right in self.cases(b) {
                if left.binary(operator, &right).meets(wanted) {
                    lefts = lefts.union(left.sign.alone());
                    rights = rights.union(right.sign.alone());
                }
            }
        }
        [self.least(lefts, Errors::NONE), self.least(rights, Errors::NONE)]
    }
}

impl Lattice for SignLattice {
    type Element = Value;

    fn bottom(&self) -> Value {
        let (_, signs, errors) = self.elements[0];
        Value { signs, errors }
    }

    fn top(&self) -> Value {
        let (_, signs, errors) = self.elements[self.elements.len() - 1];
        Value { signs, errors }
    }

    fn leq(&self, a: &Value, b: &Value) -> bool {
        a.signs.is_within(b.signs) && a.errors.is_within(b.errors)
    }

    fn join(&self, a: &Value, b: &Value) -> Value {
        self.least(a.signs.union(b.signs), a.errors.union(b.errors))
    }

    fn meet(&self, a: &Value, b: &Value) -> Value {
        Value { signs: a.signs.intersect(b.signs), errors: a.errors.intersect(b.errors) }
    }
}

impl ValueDomain for SignLattice {
    fn alpha(&self, range: &Interval, ty: Type) -> Value {
        self.least(Signs::of(&range.of_type(ty)), Errors::NONE)
    }

    fn bounds(&self, value: &Value, ty: Type) -> Interval {
        value.signs.members().fold(Interval::EMPTY, |hull, sign| hull.hull(&bounds_of(sign, ty)))
    }

    fn constraints(&self, value: &Value, var: Var, _: Type) -> Vec<Constraint> {
        let x = Linear::var(var);
        let constraint = match value.signs {
            ANY => return Vec::new(),
            NONE => Constraint::contradiction(),
            NEG => Constraint::new(-x, Relation::Positive),
            ZERO => Constraint::new(x, Relation::Zero),
            POS => Constraint::new(x, Relation::Positive),
            NEGZ => Constraint::new(-x, Relation::NonNegative),
            NZERO => Constraint::new(x, Relation::NonZero),
            POSZ => Constraint::new(x, Relation::NonNegative),
        };
        vec![constraint]
    }

    fn restrict(&self, value: &Value, range: &Interval, ty: Type) -> Value {
        self.least(value.signs.intersect(Signs::of(&range.of_type(ty))), value.errors)
    }

    fn unary(&self, operator: Unary, a: Operand<Value>) -> Value {
        let signs = self.cases(a).iter().fold(NONE, |signs, case| signs.union(case.unary(operator)));
        self.least(signs, a.value.errors.failing_if(operator == Unary::Sqrt && a.value.signs.negative))
    }

    /// Operands are evaluated from the left, and the first error is the result.
    fn binary(&self, operator: Operator, a: Operand<Value>, b: Operand<Value>) -> Value {
        let divides = matches!(operator, Operator::Div(_) | Operator::Rem(_));
        let right_is_empty = b.value.signs == NONE && b.value.errors == Errors::NONE;
        let mut errors = if right_is_empty { Errors::NONE } else { a.value.errors };
        let mut signs = NONE;
        for left in self.cases(a) {
            errors = errors.union(b.value.errors);
            for right in self.cases(b) {
                signs = signs.union(left.binary(operator, &right));
                errors = errors.failing_if(divides && right.sign == Sign::Zero);
            }
        }
        self.least(signs, errors)
    }

    fn unary_backward(&self, operator: Unary, a: Operand<Value>, result: &Value) -> Value {
        let mut signs = NONE;
        for case in self.cases(a) {
            let fails = operator == Unary::Sqrt && case.sign == Sign::Negative;
            if !fails && case.unary(operator).meets(result.signs) {
                signs = signs.union(case.sign.alone());
            }
        }
        self.least(signs, Errors::NONE)
    }

    fn binary_backward(&self, operator: Operator, a: Operand<Value>, b: Operand<Value>, result: &Value) -> [Value; 2] {
        self.giving(operator, a, b, result.signs)
    }

    /// a < b says that a − b is negative, and so on.
    fn compare(&self, comparison: Comparison, a: Operand<Value>, b: Operand<Value>) -> [Value; 2] {
        let difference = Signs {
            negative: comparison.holds(Ordering::Less),
            zero: comparison.holds(Ordering::Equal),
            positive: comparison.holds(Ordering::Greater),
        };
        self.giving(Operator::Sub, a, b, difference)
    }

    fn bits(&self, _: &Value) -> u64 {
        0
    }

    fn unassigned(&self) -> Option<Value> {
        self.top().errors.unassigned.then(|| self.least(NONE, Errors::UNASSIGNED))
    }

    fn failure(&self) -> Value {
        self.least(NONE, Errors::FAILED)
    }

    fn is_strict(&self) -> bool {
        self.bottom().errors == Errors::NONE
    }

    fn elements(&self) -> Option<Vec<Value>> {
        Some(self.values().collect())
    }
}

impl ShowValue for SignLattice {
    fn show(&self, value: &Value) -> String {
        let position = self.values().position(|other| other == *value);
        position.map_or("", |at| self.elements[at].0).to_owned()
    }

    fn fact(&self, name: &str, value: &Value) -> String {
        let shown = self.show(value);
        match shown.strip_suffix('0') {
            Some("") => format!("{name} = 0"),
            Some(comparison) => format!("{name} {comparison} 0"),
            None => format!("{name}: {shown}"),
        }
    }
}
