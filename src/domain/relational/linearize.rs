//! Encloses any expression in linear forms, using what a state knows of its operands (after Miné's linearisation).

use super::blocks::Blocks;
use super::enclosure::{Coset, Enclosure, Loose};
use super::shape::{Attempt, Failure, Shape, cost_of_length};
use crate::cfg::{Expr, ExprKind, Requirement};
use crate::domain::Setup;
use crate::limits;
use crate::math::{
    Bitwise, Bound, Class, Direction, Format, Interval, Linear, Operator, Quotient, Rational, Rounding, Step, Type,
};

/// The error of an underflow is taken to be at least 2 to this power, which keeps the wide formats' numbers short.
const LEAST_EXPONENT: i64 = -1074;

pub struct Linearizer<'a, S> {
    pub blocks: &'a Blocks<S>,
    pub setup: &'a Setup,
}

/// An operand, with its bounds in the state.
struct Operand {
    value: Enclosure,
    range: Interval,
    ty: Type,
}

impl<S: Shape> Linearizer<'_, S> {
    /// Fails as empty if the expression has no value in any state.
    pub fn enclose(&self, expr: &Expr) -> Attempt<Enclosure> {
        match expr.kind() {
            ExprKind::Const(value) => Ok(Enclosure::Exact(Linear::constant(value.clone()))),
            ExprKind::Var(var) => Ok(Enclosure::Exact(Linear::var(*var))),
            ExprKind::Choice(range) => self.settle(Loose::default(), range, expr.ty()),
            ExprKind::Binary(operator, a, b) => {
                self.binary(*operator, (a, self.enclose(a)?), (b, self.enclose(b)?), expr.ty())
            }
            ExprKind::Bitwise(operator, a, b) => self.bitwise(*operator, (a, self.enclose(a)?), (b, self.enclose(b)?)),
            ExprKind::Wrap(ty, a) => self.after_steps((a, self.enclose(a)?), ty.wrapping_steps()),
            ExprKind::Neg(a) | ExprKind::Round(_, a) | ExprKind::Sqrt(a) | ExprKind::Require(_, _, a) => {
                self.unary(expr, self.enclose(a)?, a.ty())
            }
        }
    }

    pub fn residue(&self, value: &Enclosure) -> Option<Class> {
        match value {
            Enclosure::Exact(form) => self.blocks.residue(form, self.setup),
            Enclosure::Loose(loose) => {
                let Coset { form, modulus } = loose.class.as_ref()?;
                Some(self.blocks.residue(form, self.setup)?.plus(&Class::multiples(modulus.clone())))
            }
        }
    }

    /// Bounds on the values that lie in `within`.
    pub fn range(&self, value: &Enclosure, within: &Interval, ty: Type) -> Attempt<Interval> {
        let range = value.range(|form| self.blocks.range(form, self.setup)).intersect(within).of_type(ty);
        let range = self.residue(value).map_or_else(|| range.clone(), |residue| residue.snap(&range));
        if range.is_empty() { Err(Failure::Empty) } else { Ok(self.setup.limit(range)) }
    }

    fn operand(&self, value: Enclosure, ty: Type) -> Attempt<Operand> {
        Ok(Operand { range: self.range(&value, &Interval::ALL, ty)?, value, ty })
    }

    /// Adds what its bounds and its type say of a value.
    fn settle(&self, mut loose: Loose, range: &Interval, ty: Type) -> Attempt<Enclosure> {
        if ty == Type::Int {
            loose.class.get_or_insert(Class::INTEGERS.into());
        }
        let value = Enclosure::from(loose);
        let range = self.range(&value, range, ty)?;
        Ok(if range.single().is_some() { Enclosure::interval(&range) } else { value.loosen().within(&range).into() })
    }

    fn refine(&self, value: Enclosure, range: &Interval, ty: Type) -> Attempt<Enclosure> {
        match value {
            Enclosure::Exact(_) => Ok(value),
            Enclosure::Loose(loose) => self.settle(*loose, range, ty),
        }
    }

    // This and `binary` stay out of line, so that the recursion has small frames.
    #[inline(never)]
    fn unary(&self, expr: &Expr, value: Enclosure, ty: Type) -> Attempt<Enclosure> {
        let result = match expr.kind() {
            ExprKind::Neg(_) => value.negated(),
            ExprKind::Round(Rounding { format: Format::Integer, .. }, _) if ty == Type::Int => value,
            ExprKind::Round(rounding, _) => self.round(self.operand(value, ty)?, *rounding, expr.ty())?,
            ExprKind::Sqrt(_) => self.settle(Loose::default(), &self.operand(value, ty)?.range.sqrt(), Type::Real)?,
            ExprKind::Require(Requirement::Within(range), ..) => self.refine(value, range, ty)?,
            _ => value,
        };
        self.shorten(result, expr.ty())
    }

    #[inline(never)]
    fn binary(&self, operator: Operator, a: (&Expr, Enclosure), b: (&Expr, Enclosure), ty: Type) -> Attempt<Enclosure> {
        let literal = |value: &Enclosure| match value {
            Enclosure::Exact(form) => form.as_constant().cloned(),
            Enclosure::Loose(_) => None,
        };
        let result = match (operator, literal(&a.1), literal(&b.1)) {
            (Operator::Add, ..) => a.1.plus(b.1),
            (Operator::Sub, ..) => a.1.plus(b.1.negated()),
            (Operator::Mul, Some(factor), _) => b.1.scale(&factor),
            (Operator::Mul, _, Some(factor)) => a.1.scale(&factor),
            _ => {
                let is_square = operator == Operator::Mul && !a.0.has_choices() && a.0 == b.0;
                let (a, b) = (self.operand(a.1, a.0.ty())?, self.operand(b.1, b.0.ty())?);
                let mut range = a.range.apply(operator, &b.range, (a.ty, b.ty));
                if is_square {
                    range = range.intersect(&Interval::at_least(0));
                }
                let value = match operator {
                    _ if range.is_empty() => return Err(Failure::Empty),
                    Operator::Div(quotient) => self.quotient(&a, &b, quotient)?,
                    Operator::Rem(quotient) => self.remainder(&a, &b, quotient),
                    _ => self.product(&a, &b),
                };
                self.refine(value, &range, ty)?
            }
        };
        self.shorten(result, ty)
    }

    #[inline(never)]
    fn after_steps(&self, (expr, mut value): (&Expr, Enclosure), steps: Vec<Step>) -> Attempt<Enclosure> {
        for (operator, constant) in steps {
            let constant = Expr::constant(constant);
            value = self.binary(operator, (expr, value), (&constant, self.enclose(&constant)?), Type::Int)?;
        }
        Ok(value)
    }

    /// With a constant it may be arithmetic. Otherwise, on non-negative operands, `&` and `>>` can only take bits
    /// away, and `|` and `<<` only make a number larger.
    #[inline(never)]
    fn bitwise(&self, operator: Bitwise, a: (&Expr, Enclosure), b: (&Expr, Enclosure)) -> Attempt<Enclosure> {
        let (left, right) = (self.operand(a.1, Type::Int)?, self.operand(b.1, Type::Int)?);
        let range = operator.bounds(&left.range, &right.range);
        if range.single().is_none()
            && let Some((index, steps)) = operator.steps_for(left.range.single(), right.range.single())
        {
            let operand = if index == 0 { (a.0, left.value) } else { (b.0, right.value) };
            return self.refine(self.after_steps(operand, steps)?, &range, Type::Int);
        }
        let mut loose = Loose::default();
        if *left.range.lo() >= Bound::ZERO && *right.range.lo() >= Bound::ZERO {
            match operator {
                Bitwise::And => {
                    loose.at_most(left.value);
                    loose.at_most(right.value);
                }
                Bitwise::Or => {
                    loose.at_least(left.value);
                    loose.at_least(right.value);
                }
                Bitwise::Xor => loose.at_most(left.value.plus(right.value)),
                Bitwise::ShiftLeft => loose.at_least(left.value),
                Bitwise::ShiftRight => loose.at_most(left.value),
            }
        }
        self.shorten(self.settle(loose, &range, Type::Int)?, Type::Int)
    }

    /// Charges for a node, and keeps only its bounds if its numbers have grown too long.
    fn shorten(&self, value: Enclosure, ty: Type) -> Attempt<Enclosure> {
        let (size, length) = match &value {
            Enclosure::Exact(form) => (2 + form.terms().len(), form.bits()),
            Enclosure::Loose(_) => value
                .forms()
                .iter()
                .fold((0, 0), |sum, form| (sum.0 + 10 * (2 + form.terms().len()), sum.1.max(form.bits()))),
        };
        self.setup.meter.charge(3 * size * cost_of_length(length));
        if length <= limits::BOUND_BITS {
            return Ok(value);
        }
        self.setup.note_long_number();
        Ok(Enclosure::interval(&self.range(&value, &Interval::ALL, ty)?))
    }

    /// McCormick's envelope: (a − p)(b − q) has a known sign when p and q are bounds of a and b.
    fn product(&self, a: &Operand, b: &Operand) -> Enclosure {
        if let Some((factor, other)) = a.range.single().map(|p| (p, b)).or(b.range.single().map(|q| (q, a))) {
            return other.value.scale(factor);
        }
        let mut loose = Loose::default();
        for (p, p_is_lower) in [(a.range.lo(), true), (a.range.hi(), false)] {
            for (q, q_is_lower) in [(b.range.lo(), true), (b.range.hi(), false)] {
                let Some((p, q)) = p.finite().zip(q.finite()) else { continue };
                let plane = a.value.scale(q).plus(b.value.scale(p)).shift(-(p * q));
                if p_is_lower == q_is_lower { loose.at_least(plane) } else { loose.at_most(plane) }
            }
        }
        loose.class = self.residue(&a.value).zip(self.residue(&b.value)).map(|(a, b)| a.times(&b).into());
        loose.into()
    }

    fn quotient(&self, a: &Operand, b: &Operand, quotient: Quotient) -> Attempt<Enclosure> {
        let range = Interval::point(1).apply(Operator::Div(Quotient::Exact), &b.range, (Type::Int, b.ty));
        let exact = self.product(a, &Operand { value: Enclosure::interval(&range), range, ty: Type::Real });
        let direction = match quotient {
            Quotient::Exact => return Ok(exact),
            Quotient::Truncate => Direction::Zero,
            Quotient::Floor => Direction::Down,
        };
        self.round(self.operand(exact, Type::Real)?, Rounding { format: Format::Integer, direction }, Type::Int)
    }

    fn remainder(&self, a: &Operand, b: &Operand, quotient: Quotient) -> Enclosure {
        if quotient == Quotient::Exact {
            return Enclosure::Exact(Linear::constant(0));
        }
        if let Some(times) = a.range.apply(Operator::Div(quotient), &b.range, (a.ty, b.ty)).single() {
            return a.value.clone().plus(b.value.scale(&-times));
        }
        let is_above = |operand: &Operand| *operand.range.lo() >= Bound::ZERO;
        let is_below = |operand: &Operand| *operand.range.hi() <= Bound::ZERO;
        let mut loose = Loose::default();
        if is_above(b) || is_below(b) {
            let magnitude = if is_above(b) { b.value.clone() } else { b.value.negated() };
            let largest = magnitude.shift(Rational::from(-i64::from(a.ty.max(b.ty) == Type::Int)));
            loose.at_least(largest.negated());
            loose.at_most(largest);
        }
        if is_above(a) && (quotient == Quotient::Truncate || is_above(b)) {
            loose.at_most(a.value.clone());
        }
        if is_below(a) && (quotient == Quotient::Truncate || is_below(b)) {
            loose.at_least(a.value.clone());
        }
        loose.class = a.value.clone().loosen().class.zip(self.residue(&b.value)).map(|(class, divisor)| Coset {
            form: class.form,
            modulus: class.modulus.gcd(divisor.residue()).gcd(divisor.modulus()),
        });
        loose.into()
    }

    fn round(&self, a: Operand, rounding: Rounding, ty: Type) -> Attempt<Enclosure> {
        let range = a.range.round(rounding);
        let direction = match rounding.direction {
            Direction::Zero if *a.range.lo() >= Bound::ZERO => Direction::Down,
            Direction::Zero if *a.range.hi() <= Bound::ZERO => Direction::Up,
            direction => direction,
        };
        let value = match rounding.format.float() {
            _ if range.single().is_some() => Enclosure::interval(&range),
            Some(format) => self.round_to_float(a, format, direction),
            None => {
                let error = error_of_whole(self.residue(&a.value), direction);
                a.value.plus(Enclosure::interval(&error))
            }
        };
        self.refine(value, &range, ty)
    }

    /// The error is at most ε · |a|, or the least float if that is more.
    fn round_to_float(&self, a: Operand, (precision, greatest): (i64, i64), direction: Direction) -> Enclosure {
        let magnitude = (-a.range.lo()).max(a.range.hi().clone());
        if a.ty == Type::Int && magnitude <= Rational::power_of_two(precision).into() {
            return a.value;
        }
        let around_zero = |radius: Rational| Interval::new(-&radius, radius);
        let epsilon = around_zero(Rational::power_of_two(i64::from(direction != Direction::Nearest) - precision));
        let underflow = around_zero(Rational::power_of_two((2 - greatest - precision).max(LEAST_EXPONENT)));
        let rounded = if magnitude.finite().is_some() {
            a.value.clone().plus(Enclosure::interval(&(&a.range * epsilon).hull(&underflow)))
        } else {
            let range = Interval::point(1) + epsilon;
            let factor = Operand { value: Enclosure::interval(&range), range, ty: Type::Real };
            self.product(&a, &factor).plus(Enclosure::interval(&underflow))
        };
        let mut loose = rounded.loosen();
        match direction {
            Direction::Up => loose.at_least(a.value),
            Direction::Down => loose.at_most(a.value),
            _ => {}
        }
        loose.into()
    }
}

/// What rounding to a whole number can add to a member of this class: `x / 2` loses 0 or 1/2.
fn error_of_whole(residue: Option<Class>, direction: Direction) -> Interval {
    let half = Rational::power_of_two(-1);
    let reach = match direction {
        Direction::Down => Interval::new(-1, 0),
        Direction::Up => Interval::new(0, 1),
        Direction::Nearest => Interval::new(-&half, half),
        Direction::Zero | Direction::Either => Interval::new(-1, 1),
    };
    let Some(class) = residue else { return reach };
    let errors = Class::new(class.modulus().gcd(&Rational::ONE), -class.residue());
    // A whole unit is never added, so the errors stop one step short of it.
    let step = if errors.residue().is_zero() { errors.modulus().clone() } else { Rational::ZERO };
    errors.snap(&reach.intersect(&Interval::new(&step - Rational::ONE, Rational::ONE - &step)))
}
