//! What the operators mean under the options: widths, wrapping, divisions and conversions, as checks.

use super::Builder;
use crate::ast::{Arithmetic, DeclaredType};
use crate::cfg::{CheckKind, Cond, Expr, ExprKind, Requirement};
use crate::limits;
use crate::math::{Comparison, Direction, Format, IntegerType, Interval, Operator, Quotient, Rational, Rounding, Type};
use crate::options::Division;
use crate::source::{Diagnostic, Outcome, Span};

/// The width of `unsigned` when integers are unbounded.
const UNSIGNED_BITS: u32 = 32;

/// A lowered operand.
#[derive(Clone)]
pub(super) struct Value {
    pub expr: Expr,
    pub sort: Sort,
    /// It lies in the range of its sort. Unsigned `+ - *` commute with wrapping, so that waits for a use.
    pub fits: bool,
    /// It reads a variable that may still take an input, so its place in the order of evaluation shows.
    pub unread: bool,
    /// The text that it is the value of.
    pub span: Span,
}

/// An operation takes the greater sort of its operands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sort {
    /// Whole literals among rational variables: exact, unless they meet an integer variable.
    Literal,
    Int,
    Unsigned,
    Real,
}

impl Sort {
    pub fn of(declared: &DeclaredType) -> Sort {
        match declared {
            DeclaredType::Unsigned => Sort::Unsigned,
            DeclaredType::Real => Sort::Real,
            _ => Sort::Int,
        }
    }
}

impl Value {
    pub fn new(expr: Expr, sort: Sort) -> Value {
        Value { expr, sort, fits: true, unread: false, span: Span::default() }
    }

    fn map(self, change: impl FnOnce(Expr) -> Expr) -> Value {
        Value { expr: change(self.expr), ..self }
    }

    /// What its literals alone say of it.
    fn evident(&self) -> Interval {
        match self.expr.kind() {
            ExprKind::Const(value) => Interval::point(value.clone()),
            ExprKind::Choice(range) => range.clone(),
            _ => Interval::ALL,
        }
    }
}

impl Builder<'_> {
    fn word(&self, signed: bool) -> IntegerType {
        IntegerType { bits: self.semantics.width.unwrap_or(UNSIGNED_BITS), signed }
    }

    fn modulus(&self) -> Rational {
        self.word(false).modulus()
    }

    pub(super) fn range_of(&self, declared: &DeclaredType) -> Interval {
        match (declared, self.semantics.width) {
            (DeclaredType::Real, _) | (DeclaredType::Int, None) => Interval::ALL,
            (DeclaredType::Int, Some(bits)) => {
                let half = Rational::power_of_two(i64::from(bits) - 1);
                Interval::new(-&half, half - Rational::ONE)
            }
            (DeclaredType::Unsigned, _) => Interval::new(0, self.modulus() - Rational::ONE),
            (DeclaredType::Bool, _) => Interval::new(0, 1),
            (DeclaredType::Range(range), _) => range.of_type(Type::Int).intersect(&self.range_of(&DeclaredType::Int)),
        }
    }

    /// A literal or a choice.
    pub(super) fn leaf(&self, expr: Expr) -> Value {
        let sort = match expr.ty() {
            Type::Real => Sort::Real,
            Type::Int if expr.literal().is_some() && self.default_type() == DeclaredType::Real => Sort::Literal,
            Type::Int => Sort::Int,
        };
        let value = Value::new(expr, sort);
        Value { fits: self.is_evidently(&value, &DeclaredType::Int), ..value }
    }

    fn is_evidently(&self, value: &Value, declared: &DeclaredType) -> bool {
        let range = match value.expr.kind() {
            ExprKind::Var(var) => self.variables[var.index()].range.clone(),
            _ => value.evident(),
        };
        range.is_within(&self.range_of(declared))
    }

    fn require(&mut self, value: Value, requirement: Requirement, kind: CheckKind, span: Span) -> Value {
        let check = self.check(kind, span);
        value.map(|expr| expr.require(requirement, check))
    }

    /// With the overflow check that a signed integer needs.
    fn confined(&mut self, value: Value, span: Span) -> Value {
        if value.fits || value.sort != Sort::Int || self.semantics.width.is_none() {
            return value;
        }
        let within = Requirement::Within(self.range_of(&DeclaredType::Int));
        Value { fits: true, ..self.require(value, within, CheckKind::Overflow, span) }
    }

    /// The number that the value stands for.
    pub(super) fn wrapped(&self, value: Value) -> Value {
        if value.fits || value.sort != Sort::Unsigned {
            return value;
        }
        Value { fits: true, ..value.map(|expr| expr.wrap(self.word(false))) }
    }

    /// C's usual conversions, short of the wrapping. A literal too large for `unsigned` makes the operation signed.
    pub(super) fn balance(&self, left: Value, right: Value) -> (Value, Value) {
        let is_long = |value: &Value| value.expr.literal().is_some_and(|literal| *literal >= self.modulus());
        let sort = match left.sort.max(right.sort) {
            Sort::Unsigned if is_long(&left) || is_long(&right) => Sort::Int,
            sort => sort,
        };
        (self.with_sort(left, sort), self.with_sort(right, sort))
    }

    fn with_sort(&self, value: Value, sort: Sort) -> Value {
        match (value.sort, sort) {
            (from, to) if from == to => value,
            (_, Sort::Unsigned) => Value { sort, fits: self.is_evidently(&value, &DeclaredType::Unsigned), ..value },
            (Sort::Literal, _) => Value { sort, ..value },
            _ => Value { sort, fits: false, ..self.wrapped(value) },
        }
    }

    pub(super) fn comparison(&self, left: Value, comparison: Comparison, right: Value) -> Cond {
        let (left, right) = self.balance(left, right);
        Cond::Compare(self.wrapped(left).expr, comparison, self.wrapped(right).expr)
    }

    pub(super) fn is_nonzero(&self, value: Value) -> Cond {
        Cond::Compare(self.wrapped(value).expr, Comparison::Ne, Expr::constant(0))
    }

    /// The value as a variable of this type would hold it.
    pub(super) fn convert(&mut self, mut value: Value, to: &DeclaredType, span: Span) -> Outcome<Value> {
        if value.expr.ty() == Type::Real && !matches!(to, DeclaredType::Real | DeclaredType::Bool) {
            value = self.require(value, Requirement::Integral, CheckKind::Fraction, span);
        }
        Ok(match to {
            DeclaredType::Real | DeclaredType::Unsigned => self.wrapped(self.with_sort(value, Sort::of(to))),
            DeclaredType::Bool if value.expr.ty() == Type::Int && self.is_evidently(&value, to) => {
                Value { sort: Sort::Int, fits: true, ..value }
            }
            DeclaredType::Bool => self.truth_value(self.is_nonzero(value), span)?,
            DeclaredType::Range(_) => {
                let value = Value { fits: true, ..self.with_sort(value, Sort::Int) };
                self.require(value, Requirement::Within(self.range_of(to)), CheckKind::Overflow, span)
            }
            DeclaredType::Int if value.sort == Sort::Unsigned && self.semantics.width.is_some() => {
                Value { sort: Sort::Int, fits: true, ..value.map(|expr| expr.wrap(self.word(true))) }
            }
            DeclaredType::Int if value.sort == Sort::Unsigned => {
                let keeps_its_sign = value.evident().is_within(&Interval::new(0, i64::from(i32::MAX)));
                let is_new = self.warnings.iter().all(|warning| warning.span != Some(span));
                if !keeps_its_sign && is_new && self.warnings.len() < limits::SYNTAX_WARNINGS {
                    let message = "integers are unbounded, so this `unsigned` keeps its value as an `int`: \
                        with `--integers 32`, a large one turns negative as in C";
                    self.warnings.push(Diagnostic::at(span, message));
                }
                self.with_sort(value, Sort::Int)
            }
            DeclaredType::Int => self.confined(self.with_sort(value, Sort::Int), span),
        })
    }

    pub(super) fn negation(&mut self, value: Value, span: Span) -> Value {
        self.confined(Value { fits: false, ..value.map(Expr::negate) }, span)
    }

    pub(super) fn square_root(&mut self, value: Value, rounding: Option<Rounding>, span: Span) -> Value {
        let root = self.with_sort(value, Sort::Real).map(Expr::sqrt);
        self.rounded(root, rounding, span)
    }

    pub(super) fn rounded(&mut self, mut value: Value, rounding: Option<Rounding>, span: Span) -> Value {
        match rounding {
            Some(rounding) if rounding.format != Format::Integer => {
                value = Value { fits: false, ..self.wrapped(value).map(|expr| expr.round(rounding)) };
                value = self.require(value, Requirement::Finite(rounding.format), CheckKind::Overflow, span);
            }
            Some(rounding) if value.expr.ty() == Type::Real => {
                value = Value { sort: Sort::Int, fits: false, ..value.map(|expr| expr.round(rounding)) };
            }
            Some(_) if value.sort == Sort::Real => value = self.with_sort(value, Sort::Int),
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
    ) -> Value {
        let (mut left, mut right) = self.balance(left, right);
        let operator = self.operator(operation, rounding, left.sort);
        let mut fits = false;
        if let Operator::Div(_) | Operator::Rem(_) = operator {
            (left, right) = (self.wrapped(left), self.wrapped(right));
            let may_flip = matches!(operator, Operator::Div(_)) && right.evident().contains(&Rational::from(-1));
            fits = left.sort == Sort::Unsigned || (left.sort == Sort::Int && left.fits && right.fits && !may_flip);
            let natural = self.semantics.division == Division::Natural
                && matches!(operation, Arithmetic::Div | Arithmetic::Rem)
                && left.sort == Sort::Int;
            if operation == Arithmetic::Div && operator != Operator::Div(Quotient::Exact) {
                self.integer_quotients += 1;
            }
            self.check_division(&mut left, &mut right, natural, span);
        }
        let expr = Expr::binary(operator, left.expr, right.expr);
        let sort = if expr.ty() == Type::Real { Sort::Real } else { left.sort };
        self.rounded(Value { expr, sort, fits, unread: left.unread || right.unread, span }, rounding, span)
    }

    fn operator(&self, operation: Arithmetic, rounding: Option<Rounding>, sort: Sort) -> Operator {
        let to_integer = rounding.filter(|rounding| rounding.format == Format::Integer);
        match (operation, to_integer.map(|rounding| rounding.direction)) {
            (Arithmetic::Add, _) => Operator::Add,
            (Arithmetic::Sub, _) => Operator::Sub,
            (Arithmetic::Mul, _) => Operator::Mul,
            (Arithmetic::Div, _) if matches!(sort, Sort::Literal | Sort::Real) => Operator::Div(Quotient::Exact),
            (Arithmetic::Div, _) => Operator::Div(self.semantics.division.into()),
            (Arithmetic::Rem, _) => Operator::Rem(self.semantics.division.into()),
            (Arithmetic::ExactDiv, Some(Direction::Zero)) => Operator::Div(Quotient::Truncate),
            (Arithmetic::ExactDiv, Some(Direction::Down)) => Operator::Div(Quotient::Floor),
            (Arithmetic::ExactDiv, _) => Operator::Div(Quotient::Exact),
            (Arithmetic::TruncatedRem, _) => Operator::Rem(Quotient::Truncate),
        }
    }

    /// One check covers both operands.
    fn check_division(&mut self, dividend: &mut Value, divisor: &mut Value, natural: bool, span: Span) {
        let unless_evident = |operand: &Value, least: i64| {
            Some(Interval::at_least(least)).filter(|range| !operand.evident().is_within(range)).map(Requirement::Within)
        };
        let requirements = match natural {
            true => [unless_evident(dividend, 0), unless_evident(divisor, 1)],
            false => [None, divisor.evident().contains(&Rational::ZERO).then_some(Requirement::NonZero)],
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

impl From<Division> for Quotient {
    fn from(division: Division) -> Quotient {
        if division == Division::Floor { Quotient::Floor } else { Quotient::Truncate }
    }
}
