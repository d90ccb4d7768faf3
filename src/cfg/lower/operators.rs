//! What the operators mean under the options, with the checks that they need.

use super::Builder;
use super::conversions::required;
use super::value::{Sort, Value};
use crate::ast::Arithmetic;
use crate::cfg::{Action, CheckKind, Expr, Requirement};
use crate::limits;
use crate::math::{Bitwise, Direction, Format, Interval, Operator, Quotient, Rational, Rounding, Type};
use crate::options::Division;
use crate::source::{Outcome, Span};

impl Builder<'_> {
    pub(super) fn negation(&mut self, value: Value, span: Span) -> Value {
        let range = -&value.range;
        self.confined(value.then(Expr::negate, range), span)
    }

    pub(super) fn complement(&mut self, value: Value) -> Value {
        let all_ones = Value::new(Expr::constant(-1), value.sort, Interval::point(-1));
        Value { fits: value.fits, ..on_bits(Bitwise::Xor, value, all_ones) }
    }

    pub(super) fn square_root(&mut self, value: Value, rounding: Option<Rounding>, span: Span) -> Value {
        let root = self.with_sort(value, Sort::Real).then(Expr::sqrt, Interval::ALL);
        self.rounded(root, rounding, span)
    }

    pub(super) fn rounded(&mut self, mut value: Value, rounding: Option<Rounding>, span: Span) -> Value {
        let int = Sort::Integer(self.int());
        match rounding {
            Some(rounding) if rounding.format != Format::Integer => {
                value = value.then(|expr| expr.round(rounding), Interval::ALL);
                value = self.require(value, Requirement::Finite(rounding.format), CheckKind::Overflow, span);
            }
            Some(rounding) if value.expr.ty() == Type::Real => {
                value = Value { sort: int, ..value.then(|expr| expr.round(rounding), Interval::ALL) };
            }
            Some(_) if value.sort == Sort::Real => value = self.with_sort(value, int),
            _ => {}
        }
        self.confined(value, span)
    }

    pub(super) fn arithmetic(
        &mut self,
        (operation, rounding): (Arithmetic, Option<Rounding>),
        left: Value,
        right: Value,
        span: Span,
    ) -> Outcome<Value> {
        let operator = match operation {
            Arithmetic::Add => Operator::Add,
            Arithmetic::Sub => Operator::Sub,
            Arithmetic::Mul => Operator::Mul,
            Arithmetic::Bitwise(operator) if operator.is_shift() => return Ok(self.shift(operator, left, right, span)),
            Arithmetic::Bitwise(operator) => {
                let (left, right) = self.balance(left, right);
                let fits = left.fits && right.fits;
                let result = Value { fits, ..on_bits(operator, self.wrapped(left), self.wrapped(right)) };
                return Ok(self.confined(result, span));
            }
            _ => return self.division(operation, rounding, left, right, span),
        };
        let (left, right) = self.balance(left, right);
        Ok(self.rounded(applied(operator, left, right), rounding, span))
    }

    /// It has the type of its left operand, and the count must be less than that type's width.
    fn shift(&mut self, operator: Bitwise, mut value: Value, count: Value, span: Span) -> Value {
        let Sort::Integer(ty) = value.sort else { unreachable!("a language with shifts has only integers") };
        let counts = Interval::new(0, i64::from(ty.bits) - 1);
        let mut count = self.wrapped(count).folded();
        let mut check = None;
        if !count.range.is_within(&counts) {
            let check = *check.insert(self.check(CheckKind::Overflow, span));
            count = required(count, Requirement::Within(counts), check);
        }
        if operator == Bitwise::ShiftRight {
            value = self.wrapped(value);
        }
        let mut result = on_bits(operator, value, count);
        // To shift a negative number left, or a 1 into the sign, is an overflow too.
        let naturals = Interval::new(0, ty.greatest());
        let may_overflow = operator == Bitwise::ShiftLeft && ty.signed && !result.range.is_within(&naturals);
        if may_overflow && self.semantics.width.is_some() {
            let check = check.unwrap_or_else(|| self.check(CheckKind::Overflow, span));
            result = required(result, Requirement::Within(naturals), check);
        }
        Value { fits: true, ..result }
    }

    fn division(
        &mut self,
        operation: Arithmetic,
        rounding: Option<Rounding>,
        left: Value,
        right: Value,
        span: Span,
    ) -> Outcome<Value> {
        let (left, right) = self.balance(left, right);
        let mut dividend = self.wrapped(left);
        let mut divisor = self.wrapped(right);
        let operator = self.dividing_operator(operation, rounding, dividend.sort);
        if operation == Arithmetic::Rem && self.remainder_may_overflow(&dividend, &divisor) {
            // The quotient is worked out for its checks, which are all that the remainder needs.
            let (dividend, divisor) = self.holding(dividend, |builder| builder.reusable(divisor))?;
            let quotient = self.division(Arithmetic::Div, None, dividend.clone(), divisor.clone(), span)?;
            self.emit(Action::Evaluate(quotient.expr))?;
            return Ok(Value { fits: true, ..applied(operator, dividend, divisor) });
        }
        let may_flip = matches!(operator, Operator::Div(_)) && divisor.evident().contains(&Rational::from(-1));
        let is_signed = dividend.sort.signed().is_some();
        let fits = is_signed && dividend.fits && divisor.fits && !may_flip;
        let follows_options = matches!(operation, Arithmetic::Div | Arithmetic::Rem);
        if operation == Arithmetic::Div && operator != Operator::Div(Quotient::Exact) {
            self.integer_quotients += 1;
        }
        let is_natural = self.semantics.division == Division::Natural && follows_options && is_signed;
        self.check_division(&mut dividend, &mut divisor, is_natural, span);
        Ok(self.rounded(Value { fits, ..applied(operator, dividend, divisor) }, rounding, span))
    }

    fn remainder_may_overflow(&self, dividend: &Value, divisor: &Value) -> bool {
        self.program.remainder_may_overflow
            && self.semantics.width.is_some()
            && dividend.sort.signed().is_some_and(|ty| dividend.range.contains(&ty.least()))
            && divisor.range.contains(&Rational::from(-1))
    }

    fn dividing_operator(&self, operation: Arithmetic, rounding: Option<Rounding>, sort: Sort) -> Operator {
        let to_integer = rounding.filter(|rounding| rounding.format == Format::Integer);
        match (operation, to_integer.map(|rounding| rounding.direction)) {
            (Arithmetic::Div, _) if matches!(sort, Sort::Integer(_)) => Operator::Div(self.semantics.division.into()),
            (Arithmetic::Rem, _) => Operator::Rem(self.semantics.division.into()),
            (Arithmetic::TruncatedRem, _) => Operator::Rem(Quotient::Truncate),
            (Arithmetic::ExactDiv, Some(Direction::Zero)) => Operator::Div(Quotient::Truncate),
            (Arithmetic::ExactDiv, Some(Direction::Down)) => Operator::Div(Quotient::Floor),
            _ => Operator::Div(Quotient::Exact),
        }
    }

    /// One check covers both operands.
    fn check_division(&mut self, dividend: &mut Value, divisor: &mut Value, is_natural: bool, span: Span) {
        let unless_evident = |operand: &Value, least: i64| {
            Some(Interval::at_least(least)).filter(|range| !operand.evident().is_within(range)).map(Requirement::Within)
        };
        let requirements = if is_natural {
            [unless_evident(dividend, 0), unless_evident(divisor, 1)]
        } else {
            [None, divisor.evident().contains(&Rational::ZERO).then_some(Requirement::NonZero)]
        };
        let mut check = None;
        for (operand, requirement) in [dividend, divisor].into_iter().zip(requirements) {
            if let Some(requirement) = requirement {
                let check = *check.get_or_insert_with(|| self.check(CheckKind::Division, span));
                operand.expr = operand.expr.clone().require(requirement, check);
            }
        }
    }
}

/// The exact result, before any check or wrapping.
fn applied(operator: Operator, left: Value, right: Value) -> Value {
    let range =
        left.range.apply(operator, &right.range, (left.expr.ty(), right.expr.ty())).shortened(limits::BOUND_BITS);
    let unread = left.unread || right.unread;
    let result = left.then(|left| Expr::binary(operator, left, right.expr), range);
    Value { sort: if result.expr.ty() == Type::Real { Sort::Real } else { result.sort }, unread, ..result }
}

/// Constant operands become literals, so that a mask such as `~(1 << 3)` is seen to be one.
fn on_bits(operator: Bitwise, left: Value, right: Value) -> Value {
    let (left, right) = (left.folded(), right.folded());
    let range = operator.bounds(&left.range, &right.range).shortened(limits::BOUND_BITS);
    let unread = left.unread || right.unread;
    Value { unread, ..left.then(|left| Expr::bitwise(operator, left, right.expr), range) }.folded()
}

impl From<Division> for Quotient {
    fn from(division: Division) -> Quotient {
        if division == Division::Floor { Quotient::Floor } else { Quotient::Truncate }
    }
}
