//! Expressions as domains see them: typed, resolved, and free of effects on variables.

use std::rc::Rc;

use crate::math::{
    Bitwise, Comparison, Direction, Format, IntegerType, Interval, Operator, Quotient, Rational, Rounding, Step, Type,
    Var,
};

/// An index into the program's checks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CheckId(pub usize);

/// An expression denotes a set of values: several through a choice, none after an error. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expr(Rc<Node>);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Node {
    kind: ExprKind,
    ty: Type,
    has_checks: bool,
    has_choices: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ExprKind {
    Const(Rational),
    Var(Var),
    /// Any value of the expression's type in this range.
    Choice(Interval),
    Neg(Expr),
    /// A zero divisor gives no value.
    Binary(Operator, Expr, Expr),
    /// On integers. A shift by a count outside [`Bitwise::shift_counts`] gives no value.
    Bitwise(Bitwise, Expr, Expr),
    /// The value of this type that is congruent to the operand, an integer.
    Wrap(IntegerType, Expr),
    Round(Rounding, Expr),
    /// A negative operand gives no value.
    Sqrt(Expr),
    /// The operand's values that meet the requirement; any other fails the check. A domain may treat this node
    /// as its operand, except that `Integral` changes the type.
    Require(Requirement, CheckId, Expr),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Requirement {
    /// The operand is a variable, and has been assigned.
    Initialized,
    NonZero,
    Within(Interval),
    Integral,
    /// No greater in magnitude than the format's largest float.
    Finite(Format),
}

/// An elementary test. A guard keeps the states in which it can hold.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Compare(Expr, Comparison, Expr),
    /// The value is a whole number (true), or is not (false).
    Integral(Expr, bool),
    /// The variable has been assigned (true), or has not (false).
    Initialized(Var, bool),
}

impl Expr {
    fn new(kind: ExprKind, ty: Type) -> Expr {
        let mut has_checks = matches!(kind, ExprKind::Require(..));
        let mut has_choices = match &kind {
            ExprKind::Round(rounding, _) => rounding.direction == Direction::Either,
            other => matches!(other, ExprKind::Choice(_)),
        };
        for operand in kind.operands() {
            has_checks |= operand.has_checks();
            has_choices |= operand.has_choices();
        }
        Expr(Rc::new(Node { kind, ty, has_checks, has_choices }))
    }

    pub fn constant(value: impl Into<Rational>) -> Expr {
        let value = value.into();
        let ty = if value.is_integer() { Type::Int } else { Type::Real };
        Expr::new(ExprKind::Const(value), ty)
    }

    pub fn var(var: Var, ty: Type) -> Expr {
        Expr::new(ExprKind::Var(var), ty)
    }

    pub fn choice(range: &Interval, ty: Type) -> Expr {
        Expr::new(ExprKind::Choice(range.of_type(ty)), ty)
    }

    pub fn negate(self) -> Expr {
        let ty = self.ty();
        Expr::new(ExprKind::Neg(self), ty)
    }

    pub fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
        let ty = match operator {
            Operator::Div(Quotient::Exact) => Type::Real,
            Operator::Div(_) => Type::Int,
            _ => left.ty().max(right.ty()),
        };
        Expr::new(ExprKind::Binary(operator, left, right), ty)
    }

    pub fn bitwise(operator: Bitwise, left: Expr, right: Expr) -> Expr {
        Expr::new(ExprKind::Bitwise(operator, left, right), Type::Int)
    }

    pub fn wrap(self, ty: IntegerType) -> Expr {
        Expr::new(ExprKind::Wrap(ty, self), Type::Int)
    }

    pub fn after_steps(&self, steps: Vec<Step>) -> Expr {
        let apply = |expr, (operator, constant): Step| Expr::binary(operator, expr, Expr::constant(constant));
        steps.into_iter().fold(self.clone(), apply)
    }

    /// The same value by `+ - * / %`, if the root wraps, or masks or shifts by a literal.
    pub fn as_arithmetic(&self) -> Option<Expr> {
        match self.kind() {
            ExprKind::Wrap(ty, operand) => Some(operand.after_steps(ty.wrapping_steps())),
            ExprKind::Bitwise(operator, a, b) => {
                let (operand, steps) = operator.steps_for(a.literal(), b.literal())?;
                Some([a, b][operand].after_steps(steps))
            }
            _ => None,
        }
    }

    pub fn round(self, rounding: Rounding) -> Expr {
        let ty = if rounding.format == Format::Integer { Type::Int } else { self.ty() };
        Expr::new(ExprKind::Round(rounding, self), ty)
    }

    pub fn sqrt(self) -> Expr {
        Expr::new(ExprKind::Sqrt(self), Type::Real)
    }

    pub fn require(self, requirement: Requirement, check: CheckId) -> Expr {
        let ty = if requirement == Requirement::Integral { Type::Int } else { self.ty() };
        Expr::new(ExprKind::Require(requirement, check, self), ty)
    }

    pub fn kind(&self) -> &ExprKind {
        &self.0.kind
    }

    pub fn ty(&self) -> Type {
        self.0.ty
    }

    pub fn has_checks(&self) -> bool {
        self.0.has_checks
    }

    /// Whether two evaluations in one state may differ.
    pub fn has_choices(&self) -> bool {
        self.0.has_choices
    }

    /// The value, if the expression is a literal.
    pub fn literal(&self) -> Option<&Rational> {
        match self.kind() {
            ExprKind::Const(value) => Some(value),
            _ => None,
        }
    }

    /// Calls `visit` on every node, operands first, from left to right.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        for operand in self.kind().operands() {
            operand.walk(visit);
        }
        visit(self);
    }

    /// The variables read, in order, with repeats.
    pub fn vars(&self) -> Vec<Var> {
        let mut found = Vec::new();
        self.walk(&mut |node| {
            if let ExprKind::Var(var) = node.kind() {
                found.push(*var);
            }
        });
        found
    }

    /// The same node over the images of its operands, which must keep their types.
    pub fn map_operands(&self, mut image: impl FnMut(&Expr) -> Expr) -> Expr {
        let kind = match self.kind() {
            ExprKind::Const(_) | ExprKind::Var(_) | ExprKind::Choice(_) => return self.clone(),
            ExprKind::Neg(a) => ExprKind::Neg(image(a)),
            ExprKind::Binary(operator, a, b) => ExprKind::Binary(*operator, image(a), image(b)),
            ExprKind::Bitwise(operator, a, b) => ExprKind::Bitwise(*operator, image(a), image(b)),
            ExprKind::Wrap(ty, a) => ExprKind::Wrap(*ty, image(a)),
            ExprKind::Round(rounding, a) => ExprKind::Round(*rounding, image(a)),
            ExprKind::Sqrt(a) => ExprKind::Sqrt(image(a)),
            ExprKind::Require(requirement, check, a) => ExprKind::Require(requirement.clone(), *check, image(a)),
        };
        Expr::new(kind, self.ty())
    }

    /// Without the checks, but for those that give it its type.
    pub fn unchecked(&self) -> Expr {
        match self.kind() {
            _ if !self.has_checks() => self.clone(),
            ExprKind::Require(_, _, operand) if operand.ty() == self.ty() => operand.unchecked(),
            _ => self.map_operands(Expr::unchecked),
        }
    }

    /// What the checks at its root are checks of.
    pub fn without_outer_checks(&self) -> &Expr {
        let mut expr = self;
        while let ExprKind::Require(_, _, operand) = expr.kind() {
            expr = operand;
        }
        expr
    }

    /// Bounds on the values, by interval arithmetic.
    pub fn bounds(&self, bounds_of: &impl Fn(Var) -> Interval) -> Interval {
        let bounds = match self.kind() {
            ExprKind::Const(value) => Interval::point(value.clone()),
            ExprKind::Var(var) => bounds_of(*var),
            ExprKind::Choice(range) => range.clone(),
            ExprKind::Neg(a) => -a.bounds(bounds_of),
            ExprKind::Binary(operator, a, b) => {
                a.bounds(bounds_of).apply(*operator, &b.bounds(bounds_of), (a.ty(), b.ty()))
            }
            ExprKind::Bitwise(operator, a, b) => operator.bounds(&a.bounds(bounds_of), &b.bounds(bounds_of)),
            ExprKind::Wrap(ty, a) => a.bounds(bounds_of).after_steps(&ty.wrapping_steps()),
            ExprKind::Round(rounding, a) => a.bounds(bounds_of).round(*rounding),
            ExprKind::Sqrt(a) => a.bounds(bounds_of).sqrt(),
            ExprKind::Require(Requirement::Within(range), _, a) => a.bounds(bounds_of).intersect(range),
            ExprKind::Require(_, _, a) => a.bounds(bounds_of),
        };
        bounds.shortened(crate::limits::BOUND_BITS).of_type(self.ty())
    }
}

impl ExprKind {
    pub fn operands(&self) -> impl Iterator<Item = &Expr> {
        let operands = match self {
            ExprKind::Const(_) | ExprKind::Var(_) | ExprKind::Choice(_) => [None, None],
            ExprKind::Neg(a)
            | ExprKind::Wrap(_, a)
            | ExprKind::Round(_, a)
            | ExprKind::Sqrt(a)
            | ExprKind::Require(_, _, a) => [Some(a), None],
            ExprKind::Binary(_, a, b) | ExprKind::Bitwise(_, a, b) => [Some(a), Some(b)],
        };
        operands.into_iter().flatten()
    }
}

impl Requirement {
    /// Whether a number meets it.
    pub fn admits(&self, value: &Rational) -> bool {
        match self {
            Requirement::Initialized => true,
            Requirement::NonZero => !value.is_zero(),
            Requirement::Within(range) => range.contains(value),
            Requirement::Integral => value.is_integer(),
            Requirement::Finite(format) => format.largest().is_none_or(|largest| value.abs() <= largest),
        }
    }
}
