//! Conditions and expressions on a path. Each case of a test or a division is a path of its own, so that the facts of
//! every path are one convex polyhedron.

use super::path::{Decided, Path, non_negative};
use super::walker::Walker;
use crate::cfg::{Cond, Expr, ExprKind, Requirement};
use crate::limits;
use crate::math::Relation::{NonNegative, Positive, Zero};
use crate::math::{Comparison, Constraint, Interval, Linear, Operator, Quotient, Rational, Relation, Type};

type Values = Vec<(Path, Linear)>;

impl Walker<'_> {
    /// Each path with the truth of the condition on it.
    pub fn test(&mut self, path: Path, condition: &Cond) -> Decided<Vec<(Path, bool)>> {
        match condition {
            Cond::Bool(truth) => Ok(vec![(path, *truth)]),
            Cond::Random => match self.chosen() {
                Some(value) => Ok(vec![(path, value.is_positive())]),
                None => Ok(vec![(path.fork(self.work)?, true), (path, false)]),
            },
            Cond::Not(inner) => Ok(self.test(path, inner)?.into_iter().map(|(path, holds)| (path, !holds)).collect()),
            Cond::After(actions, inner) => {
                let paths = self.actions(path, actions)?;
                self.each(paths, |walker, path| walker.test(path, inner))
            }
            Cond::And { operands, strict } => self.junction(path, operands, false, *strict),
            Cond::Or { operands, strict } => self.junction(path, operands, true, *strict),
            Cond::Compare(left, comparison, right) => {
                let operands = self.operands(path, left, right)?;
                self.each(operands, |walker, (path, left, right)| walker.compare(&path, left - right, *comparison))
            }
        }
    }

    /// An operand with the `decisive` truth value settles the whole. If `strict`, the later ones still run.
    fn junction(&mut self, path: Path, operands: &[Cond], decisive: bool, strict: bool) -> Decided<Vec<(Path, bool)>> {
        let mut outcomes = vec![(path, !decisive)];
        for operand in operands {
            outcomes = self.each(outcomes, |walker, (path, so_far)| {
                if so_far != decisive {
                    walker.test(path, operand)
                } else if strict {
                    Ok(walker.test(path, operand)?.into_iter().map(|(path, _)| (path, decisive)).collect())
                } else {
                    Ok(vec![(path, decisive)])
                }
            })?;
        }
        Ok(outcomes)
    }

    /// `difference` ⋈ 0.
    fn compare(&mut self, path: &Path, difference: Linear, comparison: Comparison) -> Decided<Vec<(Path, bool)>> {
        let (up, down) = (difference.clone(), -&difference);
        let cases = match comparison {
            Comparison::Ge => vec![(up, NonNegative, true), (down, Positive, false)],
            Comparison::Gt => vec![(up, Positive, true), (down, NonNegative, false)],
            Comparison::Le => vec![(down, NonNegative, true), (up, Positive, false)],
            Comparison::Lt => vec![(down, Positive, true), (up, NonNegative, false)],
            Comparison::Eq => vec![(difference, Zero, true), (up, Positive, false), (down, Positive, false)],
            Comparison::Ne => vec![(up, Positive, true), (down, Positive, true), (difference, Zero, false)],
        };
        let mut outcomes = Vec::new();
        for (form, relation, holds) in cases {
            outcomes.extend(self.assuming(path, form, relation)?.map(|path| (path, holds)));
        }
        Ok(outcomes)
    }

    /// The paths on which `difference` ⋈ 0. The others escape.
    fn require(&mut self, path: &Path, difference: Linear, comparison: Comparison) -> Decided<Vec<Path>> {
        let outcomes = self.compare(path, difference, comparison)?;
        Ok(self.passing(outcomes))
    }

    /// What the strategy, if there is one, chooses at this point.
    fn chosen(&self) -> Option<Rational> {
        self.strategy.map(|strategy| strategy.get(&self.point).cloned().unwrap_or(Rational::ZERO))
    }

    fn operands(&mut self, path: Path, left: &Expr, right: &Expr) -> Decided<Vec<(Path, Linear, Linear)>> {
        let lefts = self.value(path, left)?;
        self.each(lefts, |walker, (path, left)| {
            Ok(walker.value(path, right)?.into_iter().map(|(path, right)| (path, left.clone(), right)).collect())
        })
    }

    /// Each path with the value of the expression on it.
    pub fn value(&mut self, mut path: Path, expr: &Expr) -> Decided<Values> {
        self.work.spend(10)?;
        if let Some(arithmetic) = expr.as_arithmetic() {
            return self.value(path, &arithmetic);
        }
        let value = match expr.kind() {
            ExprKind::Const(value) => Linear::constant(value.clone()),
            ExprKind::Var(var) => path.store.read(*var),
            ExprKind::Choice(range) if range.is_empty() => {
                self.walk.escapes.push(path);
                return Ok(Vec::new());
            }
            ExprKind::Choice(range) => match self.chosen().and_then(|value| range.clamp(&value.trunc())) {
                Some(value) => Linear::constant(value),
                None => path.unknown(expr.ty(), range),
            },
            ExprKind::Neg(operand) => {
                return Ok(self.value(path, operand)?.into_iter().map(|(path, value)| (path, -value)).collect());
            }
            ExprKind::Binary(operator, left, right) => {
                let operands = self.operands(path, left, right)?;
                return self.each(operands, |walker, (path, a, b)| walker.operation(path, *operator, a, b, expr.ty()));
            }
            ExprKind::Require(requirement, _, operand) => {
                let values = self.value(path, operand)?;
                return self.each(values, |walker, (path, value)| {
                    let paths = walker.meet(path, requirement, &value)?;
                    Ok(paths.into_iter().map(|path| (path, value.clone())).collect())
                });
            }
            // Of any other operation only the bounds are known, and not even that it has a result.
            _ => {
                let bounds = expr.bounds(&|var| path.bounds(&path.store.read(var)));
                path.is_doubtful = true;
                path.unknown(expr.ty(), &bounds)
            }
        };
        Ok(vec![(path, value)])
    }

    fn meet(&mut self, mut path: Path, requirement: &Requirement, value: &Linear) -> Decided<Vec<Path>> {
        match requirement {
            Requirement::NonZero => return self.require(&path, value.clone(), Comparison::Ne),
            Requirement::Within(range) => {
                let mut paths = vec![path];
                for Constraint { form, relation } in Constraint::within(value, range) {
                    let comparison = if relation == Zero { Comparison::Eq } else { Comparison::Ge };
                    paths = self.each(paths, |walker, path| walker.require(&path, form.clone(), comparison))?;
                }
                return Ok(paths);
            }
            Requirement::Integral => path.add(Constraint::new(value.clone(), Relation::MultipleOf(Rational::ONE))),
            Requirement::Initialized | Requirement::Finite(_) => {}
        }
        path.is_doubtful = true;
        Ok(vec![path])
    }

    fn operation(&mut self, mut path: Path, operator: Operator, a: Linear, b: Linear, ty: Type) -> Decided<Values> {
        self.work.spend(a.terms().len() + b.terms().len() + (a.bits() + b.bits()) as usize / 16)?;
        let key = (operator, a.clone(), b.clone());
        let known = path.operations.iter().find(|(operation, _)| *operation == key);
        let mut values = match (operator, a.as_constant(), b.as_constant(), known) {
            (Operator::Add, ..) => return Ok(vec![(path, a + b)]),
            (Operator::Sub, ..) => return Ok(vec![(path, a - b)]),
            (.., Some((_, value))) => return Ok(vec![(path.fork(self.work)?, value.clone())]),
            (Operator::Mul, ..) if a.bits() + b.bits() > limits::BOUND_BITS => {
                let value = path.unknown(ty, &Interval::ALL);
                vec![(path, value)]
            }
            (Operator::Mul, Some(factor), ..) => return Ok(vec![(path, b.scale(factor))]),
            (Operator::Mul, _, Some(factor), _) => return Ok(vec![(path, a.scale(factor))]),
            (Operator::Mul, ..) => {
                let value = product(&mut path, &a, &b, ty);
                vec![(path, value)]
            }
            (Operator::Div(rounding) | Operator::Rem(rounding), ..) => {
                let paths = self.require(&path, b.clone(), Comparison::Ne)?;
                let divisions = self.each(paths, |walker, path| walker.divide(path, rounding, &a, &b, ty))?;
                let is_quotient = matches!(operator, Operator::Div(_));
                divisions
                    .into_iter()
                    .map(|(path, quotient, rest)| (path, if is_quotient { quotient } else { rest }))
                    .collect()
            }
        };
        for (path, value) in &mut values {
            path.operations.push((key.clone(), value.clone()));
        }
        Ok(values)
    }

    /// Each path with the quotient and the remainder on it. The divisor is not zero.
    fn divide(
        &mut self,
        path: Path,
        rounding: Quotient,
        a: &Linear,
        b: &Linear,
        ty: Type,
    ) -> Decided<Vec<(Path, Linear, Linear)>> {
        let divisor = b.as_constant();
        if let Some(exact) = divisor.map(|divisor| a.scale(&(Rational::ONE / divisor))) {
            let rounded = exact.as_constant().map(|value| Linear::constant(rounding.round(value)));
            if let Some(quotient) = rounded.or((rounding == Quotient::Exact).then_some(exact)) {
                let rest = a - quotient.scale(&b.constant);
                return Ok(vec![(path, quotient, rest)]);
            }
        }
        let mut divisions = Vec::new();
        for (mut path, is_natural) in self.compare(&path, a.clone(), Comparison::Ge)? {
            let quotient =
                path.unknown(if rounding == Quotient::Exact { Type::Real } else { Type::Int }, &Interval::ALL);
            let rest = match divisor {
                Some(divisor) => {
                    // The remainder has the divisor's sign, or the dividend's if the quotient is truncated.
                    let rest = a - quotient.scale(divisor);
                    let is_positive = if rounding == Quotient::Floor { divisor.is_positive() } else { is_natural };
                    let size = if is_positive { rest.clone() } else { -&rest };
                    path.add(Constraint::new((-&size).shift(&divisor.abs()), Positive));
                    path.add(non_negative(size));
                    rest
                }
                None => {
                    let rest = path.unknown(ty, &Interval::ALL);
                    let least = path.bounds(b).lo().finite().filter(|least| least.is_positive()).cloned();
                    if let Some(least) = least.filter(|_| is_natural && rounding != Quotient::Exact) {
                        // a = quotient · b + rest, with b ≥ least.
                        path.add(non_negative(quotient.clone()));
                        path.add(non_negative(a - quotient.scale(&least) - &rest));
                        path.add(non_negative(rest.clone()));
                        path.add(Constraint::new(b - &rest, Positive));
                    }
                    rest
                }
            };
            divisions.push((path, quotient, rest));
        }
        Ok(divisions)
    }
}

/// A symbol for a · b, within McCormick's envelope: if a ≥ u and b ≥ v, then (a − u) · (b − v) ≥ 0, and so on.
fn product(path: &mut Path, a: &Linear, b: &Linear, ty: Type) -> Linear {
    let ends = |form: &Linear| {
        let bounds = path.bounds(form);
        let ends = [(bounds.lo(), true), (bounds.hi(), false)];
        ends.into_iter().filter_map(|(end, is_lower)| Some((end.finite()?.clone(), is_lower))).collect::<Vec<_>>()
    };
    let (a_ends, b_ends) = (ends(a), ends(b));
    let product = path.unknown(ty, &Interval::ALL);
    for (u, u_is_lower) in &a_ends {
        for (v, v_is_lower) in &b_ends {
            let corner = (&product - a.scale(v) - b.scale(u)).shift(&(u * v));
            path.add(non_negative(if u_is_lower == v_is_lower { corner } else { -corner }));
        }
    }
    if a == b {
        path.add(non_negative(product.clone()));
    }
    product
}
