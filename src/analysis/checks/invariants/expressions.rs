//! The symbolic values of expressions.

use super::executor::Executor;
use super::path::Path;
use crate::cfg::{CheckId, Expr, ExprKind, Requirement};
use crate::logic::{Undecided, compare, multiple_of, sign};
use crate::math::{
    Comparison, Constraint, Direction, Format, Formula, Interval, Linear, Operator, Quotient, Rational, Rounding,
};

/// The work on one node of an expression.
const NODE_WORK: usize = 40;

/// None if the path ends in the expression.
pub type Value = Option<(Path, Linear)>;

impl Executor<'_> {
    pub fn evaluate(&mut self, expr: &Expr, mut path: Path) -> Result<Value, Undecided> {
        if let Some(arithmetic) = expr.as_arithmetic() {
            return self.evaluate(&arithmetic, path);
        }
        let mut operands = Vec::new();
        for operand in expr.kind().operands() {
            let Some((rest, value)) = self.evaluate(operand, path)? else { return Ok(None) };
            path = rest;
            operands.push(value);
        }
        self.work.spend(operands.iter().map(|value| 1 + value.terms().len()).product::<usize>() * NODE_WORK)?;
        self.operate(expr, &operands, path)
    }

    fn operate(&mut self, expr: &Expr, operands: &[Linear], mut path: Path) -> Result<Value, Undecided> {
        let value = match (expr.kind(), operands) {
            (ExprKind::Const(value), _) => Linear::constant(value.clone()),
            (ExprKind::Var(var), _) => path.store.get(*var),
            (ExprKind::Choice(range), _) => self.any_value(expr, range, &mut path),
            (ExprKind::Neg(_), [a]) => -a,
            (ExprKind::Binary(operator @ (Operator::Div(_) | Operator::Rem(_)), ..), [a, b]) => {
                let value = self.terms.apply(*operator, a, b);
                return Ok(path.assuming(sign(b, Comparison::Ne)).map(|path| (path, value)));
            }
            (ExprKind::Binary(operator, ..), [a, b]) => self.terms.apply(*operator, a, b),
            (ExprKind::Round(Rounding { format: Format::Integer, direction }, _), [a])
                if *direction != Direction::Nearest =>
            {
                self.rounded(expr, a, *direction, &mut path)
            }
            (ExprKind::Require(requirement, check, _), [a]) => {
                return Ok(self.require(requirement, *check, a, path)?.map(|path| (path, a.clone())));
            }
            _ => {
                let value = self.any_value(expr, &expr.bounds(&|_| Interval::ALL), &mut path);
                return Ok(self.approximated(path).map(|path| (path, value)));
            }
        };
        Ok(Some((path, value)))
    }

    fn any_value(&mut self, expr: &Expr, range: &Interval, path: &mut Path) -> Linear {
        let value = Linear::var(self.terms.fresh(expr.ty()));
        path.assume(Formula::conjunction(Constraint::within(&value, range)));
        value
    }

    fn rounded(&mut self, expr: &Expr, exact: &Linear, direction: Direction, path: &mut Path) -> Linear {
        let mut round = |how, value: &Linear| self.terms.apply(Operator::Div(how), value, &Linear::constant(1));
        let (down, up) = (round(Quotient::Floor, exact), -round(Quotient::Floor, &-exact));
        match direction {
            Direction::Zero => round(Quotient::Truncate, exact),
            Direction::Down => down,
            Direction::Up => up,
            Direction::Either | Direction::Nearest => {
                let either = self.any_value(expr, &Interval::ALL, path);
                path.assume(Formula::All(vec![
                    compare(&down, Comparison::Le, &either),
                    compare(&either, Comparison::Le, &up),
                ]));
                either
            }
        }
    }

    /// Notes the runs that fail the check, and goes on with the others.
    fn require(
        &mut self,
        requirement: &Requirement,
        check: CheckId,
        value: &Linear,
        path: Path,
    ) -> Result<Option<Path>, Undecided> {
        let within = |range: &Interval| Formula::conjunction(Constraint::within(value, range));
        let condition = match requirement {
            Requirement::NonZero => sign(value, Comparison::Ne),
            Requirement::Within(range) => within(range),
            Requirement::Integral => multiple_of(value.clone(), Rational::ONE),
            Requirement::Finite(format) => {
                format.largest().map_or(Formula::TRUE, |most| within(&Interval::new(-&most, most)))
            }
            // Paths do not follow what is assigned well enough to prove this check.
            Requirement::Initialized => {
                self.fail(check, [Path::default()]);
                return Ok(if path.unassigned.contains(value) { self.approximated(path) } else { Some(path) });
            }
        };
        let failing = self.fork(&path)?.assuming(self.terms.negation(&condition));
        self.fail(check, failing);
        Ok(path.assuming(condition))
    }
}
