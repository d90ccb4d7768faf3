//! The oracle's expressions: every effect, check and wrap happens where it is written.

use super::numbers::{Kind, Number, converted, machine_range, wrap};
use super::{End, Oracle, Step};
use crate::ast::{Arithmetic, Case, Connective, DeclaredType, Expr, ExprKind, Limit};
use crate::cfg::CheckKind;
use crate::math::{Bitwise, Bound, Format, Interval, Operator, Quotient, Rational, Rounding};
use crate::options::{Division, Uninitialized};

fn require(holds: bool, kind: CheckKind) -> Step<()> {
    holds.then_some(()).ok_or(End::Failed(kind))
}

impl<'a> Oracle<'a> {
    pub(super) fn default_type(&self) -> DeclaredType {
        if self.semantics.rationals && self.program.implicit_variables { DeclaredType::Real } else { DeclaredType::Int }
    }

    fn int(&self) -> Kind {
        Kind::Integer(self.semantics.width.unwrap_or(32), true)
    }

    fn kind_of_type(&self, ty: &DeclaredType) -> Kind {
        match ty {
            DeclaredType::Real => Kind::Real,
            DeclaredType::Integer(ty) => Kind::Integer(ty.bits, ty.signed).with(self.int()),
            _ => self.int(),
        }
    }

    pub(super) fn typed(&self, ty: &DeclaredType, value: Rational) -> Number {
        Number { value, kind: self.kind_of_type(ty) }
    }

    pub(super) fn range(&self, ty: &DeclaredType) -> Interval {
        match (ty, self.semantics.width) {
            (DeclaredType::Int, Some(bits)) => machine_range(bits, true),
            (DeclaredType::Integer(ty), None) if ty.signed && ty.bits >= 32 => Interval::ALL,
            (DeclaredType::Integer(ty), _) => machine_range(ty.bits, ty.signed),
            (DeclaredType::Int | DeclaredType::Real, _) => Interval::ALL,
            (DeclaredType::Bool, _) => Interval::new(0, 1),
            (DeclaredType::Range(range), _) => range.clone(),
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
        let value = self.input(&self.range(ty))?;
        Ok(self.typed(ty, value))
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
        let value = self.input(&range)?;
        Ok(self.typed(&ty, value))
    }

    pub(super) fn read(&mut self, name: &'a str) -> Step<Number> {
        let ty = self.cell(name).ty.clone();
        if self.cell(name).value.is_none() {
            require(self.semantics.uninitialized != Uninitialized::Error, CheckKind::Uninitialized)?;
            self.cell(name).value = Some(self.any(&ty)?.value);
        }
        let value = self.cell(name).value.clone().expect("just assigned");
        Ok(self.typed(&ty, value))
    }

    fn convert(&self, number: Number, to: &DeclaredType) -> Step<Rational> {
        require(
            number.value.is_integer() || matches!(to, DeclaredType::Real | DeclaredType::Bool),
            CheckKind::Fraction,
        )?;
        let machine = match to {
            DeclaredType::Bool => return Ok(i64::from(!number.value.is_zero()).into()),
            DeclaredType::Integer(ty) => Kind::Integer(ty.bits, ty.signed),
            DeclaredType::Int => self.int(),
            DeclaredType::Real | DeclaredType::Range(_) => Kind::Real,
        };
        let value = converted(&number, machine);
        require(self.range(to).contains(&value), CheckKind::Overflow)?;
        Ok(value)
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
            kind = if rounding.format == Format::Integer { self.int() } else { kind };
        }
        match kind {
            Kind::Integer(bits, false) => value = wrap(value, bits, false),
            Kind::Integer(bits, true) if self.semantics.width.is_some() => {
                require(machine_range(bits, true).contains(&value), CheckKind::Overflow)?;
            }
            _ => {}
        }
        if value.bits() > 2_000 { Err(End::Cut) } else { Ok(Number { value, kind }) }
    }

    fn common(&self, a: &Number, b: &Number) -> (Rational, Rational, Kind) {
        let kind = a.kind.with(b.kind);
        (converted(a, kind), converted(b, kind), kind)
    }

    fn operate(&mut self, operation: Arithmetic, rounding: Option<Rounding>, a: &Number, b: &Number) -> Step<Number> {
        if let (Arithmetic::Bitwise(shift), Kind::Integer(bits, signed)) = (operation, a.kind)
            && shift.is_shift()
        {
            require(Interval::new(0, i64::from(bits) - 1).contains(&b.value), CheckKind::Overflow)?;
            let is_checked = signed && shift == Bitwise::ShiftLeft && self.semantics.width.is_some();
            require(!(is_checked && a.value.is_negative()), CheckKind::Overflow)?;
            return self.result(shift.apply(&a.value, &b.value).expect("the count is short"), a.kind, None);
        }
        if operation == Arithmetic::Rem && self.program.remainder_may_overflow {
            self.operate(Arithmetic::Div, None, a, b)?;
        }
        let (a, b, mut kind) = self.common(a, b);
        let quotient = if self.semantics.division == Division::Floor { Quotient::Floor } else { Quotient::Truncate };
        let operator = match operation {
            Arithmetic::Add => Operator::Add,
            Arithmetic::Sub => Operator::Sub,
            Arithmetic::Mul => Operator::Mul,
            Arithmetic::Div if matches!(kind, Kind::Integer(..)) => Operator::Div(quotient),
            Arithmetic::Div | Arithmetic::ExactDiv => {
                kind = Kind::Real;
                Operator::Div(Quotient::Exact)
            }
            Arithmetic::Rem => Operator::Rem(quotient),
            Arithmetic::TruncatedRem => Operator::Rem(Quotient::Truncate),
            Arithmetic::Bitwise(operator) => return self.result(operator.apply(&a, &b).expect("integers"), kind, None),
        };
        if self.semantics.division == Division::Natural && matches!(operation, Arithmetic::Div | Arithmetic::Rem) {
            require(!kind.is_signed() || (!a.is_negative() && b.is_positive()), CheckKind::Division)?;
        }
        self.result(operator.apply(&a, &b).ok_or(End::Failed(CheckKind::Division))?, kind, rounding)
    }

    fn literal(&self, value: Rational) -> Number {
        let whole = if self.default_type() == DeclaredType::Real { Kind::Loose } else { self.int() };
        Number { kind: if value.is_integer() { whole } else { Kind::Real }, value }
    }

    /// C gives `c ? a : b` the common type of both arms, whichever runs.
    fn kind_of(&mut self, expr: &'a Expr) -> Kind {
        let ty = match &expr.kind {
            ExprKind::Variable(name) => self.cell(name).ty.clone(),
            ExprKind::Assign(name, _) | ExprKind::Increment { variable: name, .. } => self.cell(&name.text).ty.clone(),
            ExprKind::AnyOf(ty) | ExprKind::Convert(ty, _) => ty.clone(),
            ExprKind::Call(call) => self.callee(call).results[0].ty.clone(),
            ExprKind::Negate(a) | ExprKind::Complement(a) | ExprKind::Abs(a) => return self.kind_of(a),
            ExprKind::Arithmetic(Arithmetic::Bitwise(shift), _, a, _) if shift.is_shift() => return self.kind_of(a),
            ExprKind::Arithmetic(_, _, a, b) | ExprKind::RightFirst(_, a, b) => {
                return self.kind_of(a).with(self.kind_of(b));
            }
            ExprKind::Conditional(parts) => return self.kind_of(&parts[1]).with(self.kind_of(&parts[2])),
            ExprKind::Sequence(parts) => return self.kind_of(&parts[parts.len() - 1]),
            _ => DeclaredType::Int,
        };
        self.kind_of_type(&ty)
    }

    fn number(&mut self, expr: &'a Expr) -> Step<Number> {
        match &expr.kind {
            ExprKind::Number(value) => Ok(self.literal(value.clone())),
            ExprKind::Variable(name) => self.read(name),
            ExprKind::Any => self.any(&self.default_type()),
            ExprKind::AnyOf(ty) => self.any(ty),
            ExprKind::Between(lo, hi) => self.between(lo, hi, &self.default_type()),
            ExprKind::Convert(ty, a) => self.value_for(ty, a).map(|value| self.typed(ty, value)),
            ExprKind::Negate(a) => self.number(a).and_then(|a| self.result(-a.value, a.kind, None)),
            ExprKind::Complement(a) => self.number(a).and_then(|a| self.result(-a.value - Rational::ONE, a.kind, None)),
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
                let kind = self.kind_of(expr);
                Ok(Number { value: converted(&number, kind), kind })
            }
            ExprKind::Assign(name, value) => self.assign(&name.text, value),
            ExprKind::Increment { variable, by, yields_old } => {
                let old = self.read(&variable.text)?;
                let new = self.operate(Arithmetic::Add, None, &old, &self.literal((*by).into()))?;
                self.store(&variable.text, new).map(|new| if *yields_old { old } else { new })
            }
            ExprKind::Call(call) => self.call(call)?.remove(0).ok_or(End::Cut),
            ExprKind::Sequence(parts) => self.last_of(parts).and_then(|last| self.number(last)),
            _ => self.truth(expr).map(|truth| self.typed(&DeclaredType::Int, i64::from(truth).into())),
        }
    }

    /// The case that a `switch` starts at.
    pub(super) fn case_of(&mut self, subject: &'a Expr, cases: &'a [Case]) -> Step<Option<usize>> {
        let subject = self.number(subject)?;
        for (index, case) in cases.iter().enumerate() {
            for value in &case.values {
                if converted(&self.number(value)?, subject.kind) == subject.value {
                    return Ok(Some(index));
                }
            }
        }
        Ok(cases.iter().position(|case| case.is_default))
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
