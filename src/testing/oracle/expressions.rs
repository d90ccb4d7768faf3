//! The oracle's expressions: every effect, check and wrap happens where it is written.

use super::{End, Oracle, Step};
use crate::ast::{Arithmetic, Connective, DeclaredType, Expr, ExprKind, Limit};
use crate::cfg::CheckKind;
use crate::math::{Bound, Format, Interval, Operator, Quotient, Rational, Rounding};
use crate::options::{Division, Uninitialized};

#[derive(Clone)]
pub(super) struct Number {
    value: Rational,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Kind {
    /// A whole literal, where variables are rational.
    Loose,
    Signed,
    Unsigned,
    Real,
}

impl Number {
    pub fn of(ty: &DeclaredType, value: Rational) -> Number {
        let kinds = [(DeclaredType::Unsigned, Kind::Unsigned), (DeclaredType::Real, Kind::Real)];
        Number { value, kind: kinds.iter().find(|kind| kind.0 == *ty).map_or(Kind::Signed, |kind| kind.1) }
    }
}

fn require(holds: bool, kind: CheckKind) -> Step<()> {
    holds.then_some(()).ok_or(End::Failed(kind))
}

impl<'a> Oracle<'a> {
    pub(super) fn default_type(&self) -> DeclaredType {
        if self.semantics.rationals && self.program.implicit_variables { DeclaredType::Real } else { DeclaredType::Int }
    }

    pub(super) fn range(&self, ty: &DeclaredType) -> Interval {
        let (bits, power) = (i64::from(self.semantics.width.unwrap_or(32)), Rational::power_of_two);
        match ty {
            DeclaredType::Int if self.semantics.width.is_some() => {
                Interval::new(-power(bits - 1), power(bits - 1) - Rational::ONE)
            }
            DeclaredType::Int | DeclaredType::Real => Interval::ALL,
            DeclaredType::Unsigned => Interval::new(0, power(bits) - Rational::ONE),
            DeclaredType::Bool => Interval::new(0, 1),
            DeclaredType::Range(range) => range.clone(),
        }
    }

    fn input(&mut self, range: &Interval) -> Step<Rational> {
        if range.is_empty() {
            return Err(End::Stopped);
        }
        let (first, rest) = self.inputs.split_first().ok_or(End::Cut)?;
        self.inputs = rest;
        assert!(range.contains(first), "the input {first} is outside {range}");
        Ok(first.clone())
    }

    fn any(&mut self, ty: &DeclaredType) -> Step<Number> {
        Ok(Number::of(ty, self.input(&self.range(ty))?))
    }

    fn between(&mut self, lo: &'a Limit, hi: &'a Limit, ty: &DeclaredType) -> Step<Number> {
        let ty = if *ty == DeclaredType::Real { DeclaredType::Real } else { DeclaredType::Int };
        let whole = self.range(&ty);
        let mut excluded = Vec::new();
        let mut end = |limit: &'a Limit, infinite: &Bound| {
            let Some(end) = limit else { return Ok(infinite.clone()) };
            let value = self.number(&end.value)?.value;
            excluded.extend(end.is_open.then(|| value.clone()));
            Ok(Bound::from(value))
        };
        let mut range = Interval::new(end(lo, whole.lo())?, end(hi, whole.hi())?);
        if ty != DeclaredType::Real {
            range = range.of_type(crate::math::Type::Int);
            let inside = |end: &Bound, by: i64| match end.finite() {
                Some(value) if excluded.contains(value) => end + Bound::from(by),
                _ => end.clone(),
            };
            range = Interval::new(inside(range.lo(), 1), inside(range.hi(), -1));
        } else if self.inputs.first().is_some_and(|input| excluded.contains(input)) {
            self.inputs = &self.inputs[1..];
            return Err(End::Stopped);
        }
        Ok(Number::of(&ty, self.input(&range)?))
    }

    pub(super) fn read(&mut self, name: &'a str) -> Step<Number> {
        let ty = self.cell(name).ty.clone();
        if self.cell(name).value.is_none() {
            require(self.semantics.uninitialized != Uninitialized::Error, CheckKind::Uninitialized)?;
            self.cell(name).value = Some(self.any(&ty)?.value);
        }
        Ok(Number::of(&ty, self.cell(name).value.clone().expect("just assigned")))
    }

    /// Into the range, by whole turns.
    fn wrap(&self, value: Rational, ty: &DeclaredType) -> Rational {
        let range = self.range(ty);
        let Some((lo, hi)) = range.lo().finite().zip(range.hi().finite()) else { return value };
        let size = hi - lo + Rational::ONE;
        &value - ((&value - lo) / &size).floor() * size
    }

    fn convert(&self, number: Number, to: &DeclaredType) -> Step<Rational> {
        require(
            number.value.is_integer() || matches!(to, DeclaredType::Real | DeclaredType::Bool),
            CheckKind::Fraction,
        )?;
        match to {
            DeclaredType::Bool => Ok(i64::from(!number.value.is_zero()).into()),
            DeclaredType::Unsigned => Ok(self.wrap(number.value, to)),
            DeclaredType::Int if number.kind == Kind::Unsigned => Ok(self.wrap(number.value, to)),
            _ => require(self.range(to).contains(&number.value), CheckKind::Overflow).map(|()| number.value),
        }
    }

    pub(super) fn value_for(&mut self, ty: &DeclaredType, expr: &'a Expr) -> Step<Rational> {
        let number = match &expr.kind {
            ExprKind::Any => self.any(ty),
            ExprKind::Between(lo, hi) => self.between(lo, hi, ty),
            _ => self.number(expr),
        }?;
        self.convert(number, ty)
    }

    pub(super) fn store(&mut self, name: &'a str, number: Number) -> Step<Number> {
        let ty = self.cell(name).ty.clone();
        self.cell(name).value = Some(self.convert(number, &ty)?);
        self.read(name)
    }

    pub(super) fn assign(&mut self, name: &'a str, expr: &'a Expr) -> Step<Number> {
        let ty = self.cell(name).ty.clone();
        self.cell(name).value = Some(self.value_for(&ty, expr)?);
        self.read(name)
    }

    /// The value of an operation of this kind.
    fn result(&mut self, exact: Rational, mut kind: Kind, rounding: Option<Rounding>) -> Step<Number> {
        let mut value = exact;
        if let Some(rounding) = rounding {
            let (down, up) = rounding.apply(&value);
            value = if down == up || self.any(&DeclaredType::Bool)?.value.is_zero() { down } else { up };
            require(rounding.format.largest().is_none_or(|largest| value.abs() <= largest), CheckKind::Overflow)?;
            kind = if rounding.format == Format::Integer { Kind::Signed } else { kind };
        }
        require(kind != Kind::Signed || self.range(&DeclaredType::Int).contains(&value), CheckKind::Overflow)?;
        let value = if kind == Kind::Unsigned { self.wrap(value, &DeclaredType::Unsigned) } else { value };
        if value.bits() > 2_000 { Err(End::Cut) } else { Ok(Number { value, kind }) }
    }

    fn common(&self, a: &Number, b: &Number) -> (Rational, Rational, Kind) {
        let kind = if a.kind < b.kind { b.kind } else { a.kind };
        let ty = if kind == Kind::Unsigned { DeclaredType::Unsigned } else { DeclaredType::Real };
        (self.wrap(a.value.clone(), &ty), self.wrap(b.value.clone(), &ty), kind)
    }

    fn operate(&mut self, operation: Arithmetic, rounding: Option<Rounding>, a: &Number, b: &Number) -> Step<Number> {
        let (a, b, mut kind) = self.common(a, b);
        let quotient = if self.semantics.division == Division::Floor { Quotient::Floor } else { Quotient::Truncate };
        let operator = match operation {
            Arithmetic::Add => Operator::Add,
            Arithmetic::Sub => Operator::Sub,
            Arithmetic::Mul => Operator::Mul,
            Arithmetic::Div if matches!(kind, Kind::Signed | Kind::Unsigned) => Operator::Div(quotient),
            Arithmetic::Div | Arithmetic::ExactDiv => {
                kind = Kind::Real;
                Operator::Div(Quotient::Exact)
            }
            Arithmetic::Rem => Operator::Rem(quotient),
            Arithmetic::TruncatedRem => Operator::Rem(Quotient::Truncate),
        };
        if self.semantics.division == Division::Natural && matches!(operation, Arithmetic::Div | Arithmetic::Rem) {
            require(kind != Kind::Signed || (!a.is_negative() && b.is_positive()), CheckKind::Division)?;
        }
        self.result(operator.apply(&a, &b).ok_or(End::Failed(CheckKind::Division))?, kind, rounding)
    }

    fn literal(&self, value: Rational) -> Number {
        let whole = if self.default_type() == DeclaredType::Real { Kind::Loose } else { Kind::Signed };
        Number { kind: if value.is_integer() { whole } else { Kind::Real }, value }
    }

    /// C gives `c ? a : b` the common type of both arms, whichever runs.
    fn is_unsigned(&mut self, expr: &'a Expr) -> bool {
        let ty = match &expr.kind {
            ExprKind::Variable(name) => self.cell(name).ty.clone(),
            ExprKind::Assign(name, _) | ExprKind::Increment { variable: name, .. } => self.cell(&name.text).ty.clone(),
            ExprKind::AnyOf(ty) | ExprKind::Convert(ty, _) => ty.clone(),
            ExprKind::Call(call) => self.callee(call).results[0].ty.clone(),
            ExprKind::Negate(a) => return self.is_unsigned(a),
            ExprKind::Arithmetic(_, _, a, b) | ExprKind::RightFirst(_, a, b) => {
                return self.is_unsigned(a) || self.is_unsigned(b);
            }
            ExprKind::Conditional(parts) => return self.is_unsigned(&parts[1]) || self.is_unsigned(&parts[2]),
            ExprKind::Sequence(parts) => return self.is_unsigned(&parts[parts.len() - 1]),
            _ => DeclaredType::Int,
        };
        ty == DeclaredType::Unsigned
    }

    fn number(&mut self, expr: &'a Expr) -> Step<Number> {
        match &expr.kind {
            ExprKind::Number(value) => Ok(self.literal(value.clone())),
            ExprKind::Variable(name) => self.read(name),
            ExprKind::Any => self.any(&self.default_type()),
            ExprKind::AnyOf(ty) => self.any(ty),
            ExprKind::Between(lo, hi) => self.between(lo, hi, &self.default_type()),
            ExprKind::Convert(ty, a) => Ok(Number::of(ty, self.value_for(ty, a)?)),
            ExprKind::Negate(a) => self.number(a).and_then(|a| self.result(-a.value, a.kind, None)),
            ExprKind::Abs(a) => {
                let a = self.number(a)?;
                if a.value.is_negative() { self.result(-a.value, a.kind, None) } else { Ok(a) }
            }
            ExprKind::Min(operands) | ExprKind::Max(operands) => {
                let mut best = self.number(&operands[0])?;
                for operand in &operands[1..] {
                    let next = self.number(operand)?;
                    let (a, b, kind) = self.common(&best, &next);
                    best =
                        Number { value: if matches!(expr.kind, ExprKind::Min(_)) { a.min(b) } else { a.max(b) }, kind };
                }
                Ok(best)
            }
            ExprKind::Cast(rounding, a) => self.number(a).and_then(|a| self.result(a.value, a.kind, *rounding)),
            ExprKind::Sqrt(rounding, a) => {
                let square = Some(self.number(a)?.value).filter(|value| !value.is_negative()).ok_or(End::Stopped)?;
                let (lo, hi) = square.sqrt_bounds(1_500);
                let inside = Some((&lo + &hi) / Rational::from(2)).filter(|_| lo == hi || rounding.is_some());
                self.result(inside.ok_or(End::Cut)?, Kind::Real, *rounding)
            }
            ExprKind::Arithmetic(operation, rounding, a, b) => {
                let (a, b) = (self.number(a)?, self.number(b)?);
                self.operate(*operation, *rounding, &a, &b)
            }
            ExprKind::RightFirst(operation, a, b) => {
                let (b, a) = (self.number(b)?, self.number(a)?);
                self.operate(*operation, None, &a, &b)
            }
            ExprKind::Conditional(parts) => {
                let arm = if self.truth(&parts[0])? { &parts[1] } else { &parts[2] };
                let number = self.number(arm)?;
                if self.is_unsigned(expr) { self.result(number.value, Kind::Unsigned, None) } else { Ok(number) }
            }
            ExprKind::Assign(name, value) => self.assign(&name.text, value),
            ExprKind::Increment { variable, by, yields_old } => {
                let old = self.read(&variable.text)?;
                let new = self.operate(Arithmetic::Add, None, &old, &self.literal((*by).into()))?;
                self.store(&variable.text, new).map(|new| if *yields_old { old } else { new })
            }
            ExprKind::Call(call) => self.call(call)?.remove(0).ok_or(End::Cut),
            ExprKind::Sequence(parts) => self.last_of(parts).and_then(|last| self.number(last)),
            _ => Ok(Number::of(&DeclaredType::Int, i64::from(self.truth(expr)?).into())),
        }
    }

    fn last_of(&mut self, parts: &'a [Expr]) -> Step<&'a Expr> {
        let (last, others) = parts.split_last().expect("an operand");
        for part in others {
            self.discard(part)?;
        }
        Ok(last)
    }

    pub(super) fn discard(&mut self, expr: &'a Expr) -> Step<()> {
        match &expr.kind {
            ExprKind::Call(call) => self.call(call).map(drop),
            _ => self.number(expr).map(drop),
        }
    }

    pub(super) fn truth(&mut self, expr: &'a Expr) -> Step<bool> {
        match &expr.kind {
            ExprKind::Bool(truth) => Ok(*truth),
            ExprKind::Any | ExprKind::AnyBool | ExprKind::AnyOf(_) => {
                Ok(!self.any(&DeclaredType::Bool)?.value.is_zero())
            }
            ExprKind::Not(inner) => Ok(!self.truth(inner)?),
            ExprKind::Sequence(parts) => self.last_of(parts).and_then(|last| self.truth(last)),
            ExprKind::Logic(connective, operands) => {
                let mut truths = Vec::new();
                for operand in operands {
                    if let (Connective::And, Some(false)) | (Connective::Or, Some(true)) = (connective, truths.last()) {
                        break;
                    }
                    truths.push(self.truth(operand)?);
                }
                let is_conjunction = matches!(connective, Connective::And | Connective::StrictAnd);
                Ok(if is_conjunction { !truths.contains(&false) } else { truths.contains(&true) })
            }
            ExprKind::Compare(first, links) => {
                let mut left = self.number(first)?;
                for (comparison, right) in links {
                    let right = self.number(right)?;
                    let (a, b, _) = self.common(&left, &right);
                    if !comparison.holds(a.cmp(&b)) {
                        return Ok(false);
                    }
                    left = right;
                }
                Ok(true)
            }
            _ => Ok(!self.number(expr)?.value.is_zero()),
        }
    }
}
