//! Running an expression on a row. A row stays a product of ranges until an operation needs the values one by one.

use itertools::Itertools;

use super::States;
use super::set::{BRANCH_WORK, Cell, Row};
use crate::cfg::{Atom, Expr, ExprKind};
use crate::concrete::rounded_root;
use crate::domain::Halt;
use crate::domain::exact::span::Span;
use crate::limits;
use crate::math::{Comparison, Operator, Rational, Type, Var};

pub type Exact<T> = Result<T, Halt>;

pub fn too_large() -> Halt {
    Halt::Budget(format!("a set of states passed the limit of {} members", limits::CONCRETE_STATES))
}

/// Rows are spelt out, so their width counts too.
pub fn check_size(rows: usize, width: usize) -> Exact<()> {
    let limit = limits::CONCRETE_VALUES;
    match rows.saturating_mul(width) {
        _ if rows > limits::CONCRETE_STATES => Err(too_large()),
        cells if cells > limit => Err(Halt::Budget(format!("a set of states passed the limit of {limit} values"))),
        _ => Ok(()),
    }
}

pub fn with_cell(mut row: Row, var: Var, cell: Cell) -> Row {
    match row.binary_search_by_key(&var, |entry| entry.0) {
        Ok(at) => row[at].1 = cell,
        Err(at) => row.insert(at, (var, cell)),
    }
    row
}

fn as_var(expr: &Expr) -> Option<Var> {
    if let ExprKind::Var(var) = expr.unchecked().kind() { Some(*var) } else { None }
}

impl States {
    /// Many states, each with many choices, can give few results after a very long time.
    fn spend(&self, work: usize) -> Exact<()> {
        self.setup.meter.charge(work);
        if self.setup.meter.work() - self.started.get() > limits::CONCRETE_WORK {
            return Err(Halt::Budget("one operation has too many cases to list".into()));
        }
        Ok(())
    }

    pub(super) fn whole(&self, var: Var) -> Span {
        Span::of(&self.setup.variables[var.index()].range, self.setup.ty(var))
    }

    /// The values that reading a variable can give; None if there is none.
    fn span(&self, row: &Row, var: Var) -> Option<Span> {
        match row.binary_search_by_key(&var, |entry| entry.0) {
            Ok(at) if row[at].1.as_ref()?.single(self.setup.ty(var)).is_some() => row[at].1.clone(),
            Ok(at) => Some(row[at].1.as_ref()?.intersect(&self.whole(var))).filter(|span| !span.is_empty()),
            Err(_) => Some(self.whole(var)),
        }
    }

    /// `advice` names the thing that has these values, and says how to bound it.
    fn members(&self, span: &Span, ty: Type, advice: impl FnOnce() -> (String, String)) -> Exact<Vec<Rational>> {
        const MACHINE_SIZED: i64 = 1 << 30;
        let count = if span.is_empty() { Some(Rational::ZERO) } else { span.count(ty) };
        let Some(count) = count.and_then(|count| count.to_i64()).filter(|count| *count < MACHINE_SIZED) else {
            let (what, fix) = advice();
            let fix = if ty == Type::Real { "make it an integer in a range".into() } else { fix };
            return Err(Halt::Refusal(format!("`concrete` lists every state, but {what} has too many values: {fix}")));
        };
        check_size(count as usize, 1)?;
        Ok((0..count).filter_map(|offset| Some(span.start.at.finite()? + Rational::from(offset))).collect())
    }

    /// The parts of a row in each of which these variables have one value.
    fn pin(&self, row: Row, vars: &[Var]) -> Exact<Vec<Row>> {
        let mut rows = vec![row];
        for var in vars.iter().copied().sorted().dedup().collect_vec() {
            let (ty, name) = (self.setup.ty(var), self.setup.name(var));
            let Some(span) = rows.first().and_then(|row| self.span(row, var)) else { return Ok(Vec::new()) };
            if span.single(ty).is_some() {
                rows = rows.into_iter().map(|row| with_cell(row, var, Some(span.clone()))).collect();
                continue;
            }
            let fix = || format!("give it a range, as in `{name} := [0, 10]` or `--pre '0 <= {name} <= 10'`");
            let values = self.members(&span, ty, || (format!("`{name}`, which is read,"), fix()))?;
            check_size(rows.len().saturating_mul(values.len()), rows[0].len())?;
            self.spend(4 * rows.len() * values.len() * rows[0].len())?;
            let pinned = |row: &Row, value| with_cell(row.clone(), var, Some(Span::point(value, ty)));
            rows = rows.iter().flat_map(|row| values.iter().map(move |value| pinned(row, value))).collect();
        }
        Ok(rows)
    }

    /// Sorted, on a row that pins the expression's variables.
    fn values(&self, row: &Row, expr: &Expr) -> Exact<Vec<Rational>> {
        let values = match expr.kind() {
            ExprKind::Const(value) => vec![value.clone()],
            ExprKind::Var(var) => {
                self.span(row, *var).and_then(|span| span.start.at.finite().cloned()).into_iter().collect()
            }
            ExprKind::Choice(range) => {
                let advice = || (format!("the choice `{}`", expr.show(&[])), "write a range, such as `[0, 10]`".into());
                self.members(&Span::of(range, expr.ty()), expr.ty(), advice)?
            }
            ExprKind::Neg(a) => self.values(row, a)?.iter().map(|value| -value).collect(),
            ExprKind::Binary(operator, a, b) => {
                let (left, right) = (self.values(row, a)?, self.values(row, b)?);
                check_size(left.len().saturating_mul(right.len()), 1)?;
                left.iter().flat_map(|a| right.iter().filter_map(|b| operator.apply(a, b))).collect()
            }
            ExprKind::Bitwise(operator, a, b) => {
                let (left, right) = (self.values(row, a)?, self.values(row, b)?);
                check_size(left.len().saturating_mul(right.len()), 1)?;
                left.iter().flat_map(|a| right.iter().filter_map(|b| operator.apply(a, b))).collect()
            }
            ExprKind::Wrap(ty, a) => self.values(row, a)?.iter().map(|value| ty.wrap(value)).collect(),
            ExprKind::Round(rounding, a) => {
                let ends: Vec<_> = match a.kind() {
                    ExprKind::Sqrt(a) => self.squares(row, a)?.map(|square| rounded_root(&square, *rounding)).collect(),
                    _ => self.values(row, a)?.iter().map(|value| rounding.apply(value)).collect(),
                };
                self.spend(10 * BRANCH_WORK * ends.len())?;
                ends.into_iter().flat_map(<[Rational; 2]>::from).collect()
            }
            ExprKind::Sqrt(a) => self.squares(row, a)?.map(root).collect::<Exact<_>>()?,
            ExprKind::Require(requirement, _, a) => {
                self.values(row, a)?.into_iter().filter(|value| requirement.admits(value)).collect()
            }
        };
        let bits = values.iter().map(Rational::bits).max().unwrap_or(0);
        self.spend((6 + bits as usize / 16) * (1 + values.len()))?;
        if bits > limits::BOUND_BITS {
            return Err(Halt::Budget(format!("a number grew past the limit of {} bits", limits::BOUND_BITS)));
        }
        Ok(values.into_iter().sorted().dedup().collect_vec())
    }

    fn squares(&self, row: &Row, expr: &Expr) -> Exact<impl Iterator<Item = Rational> + use<>> {
        Ok(self.values(row, expr)?.into_iter().filter(|value| !value.is_negative()))
    }

    /// The parts of a row, each with values that `var := value` stores from every state of that part.
    pub(super) fn outcomes(&self, row: Row, var: Var, value: &Expr) -> Exact<Vec<(Row, Span)>> {
        let ty = self.setup.ty(var);
        let mut stored = value;
        while let ExprKind::Require(_, _, operand) = stored.kind() {
            stored = operand;
        }
        if matches!(stored.kind(), ExprKind::Choice(_)) && stored.ty() == ty {
            let span = Span::of(&value.bounds(&|_| unreachable!("a choice reads no variable")), ty);
            return Ok(if span.is_empty() { Vec::new() } else { vec![(row, span)] });
        }
        let mut outcomes = Vec::new();
        for row in self.pin(row, &value.vars())? {
            let values = self.values(&row, value)?;
            check_size(outcomes.len() + values.len(), row.len())?;
            outcomes.extend(values.iter().map(|value| (row.clone(), Span::point(value, ty))));
        }
        Ok(outcomes)
    }

    /// The rows after `var := value`. A counter's whole range moves at once.
    pub(super) fn assigned(&self, row: Row, var: Var, value: &Expr) -> Exact<Vec<Row>> {
        if let ExprKind::Binary(operator @ (Operator::Add | Operator::Sub), base, step) = value.kind()
            && as_var(base) == Some(var)
            && let Some(step) = step.literal().and_then(|step| operator.apply(&Rational::ZERO, step))
            && let Some(span) = self.span(&row, var).filter(|span| span.count(self.setup.ty(var)).is_some())
        {
            return Ok(vec![with_cell(row, var, Some(span.shifted(&step)))]);
        }
        Ok(self.outcomes(row, var, value)?.into_iter().map(|(row, span)| with_cell(row, var, Some(span))).collect())
    }

    /// The parts of a row in which the atom can hold.
    pub(super) fn guarded(&self, row: Row, atom: &Atom) -> Exact<Vec<Row>> {
        let mut kept = Vec::new();
        match atom {
            Atom::Initialized(var, true) => {
                kept.extend(self.span(&row, *var).map(|span| with_cell(row, *var, Some(span))))
            }
            Atom::Initialized(var, false) => {
                let is_assigned = row.iter().any(|entry| entry.0 == *var && entry.1.is_some());
                if !is_assigned {
                    kept.push(with_cell(row, *var, None));
                }
            }
            Atom::Integral(value, whole) => {
                for row in self.pin(row, &value.vars())? {
                    let holds = self.values(&row, value)?.iter().any(|value| value.is_integer() == *whole);
                    if holds {
                        kept.push(row);
                    }
                }
            }
            Atom::Compare(left, comparison, right) => {
                // A variable alone on its side is cut to size and not listed; of two, the one with more values.
                let alone = |side: &Expr, other: &Expr| as_var(side).filter(|var| !other.vars().contains(var));
                let count = |var: Var| self.span(&row, var).and_then(|span| span.count(self.setup.ty(var)));
                let breadth = |var: Option<Var>| var.map(|var| count(var).ok_or(()));
                return match (alone(left, right), alone(right, left)) {
                    (first, Some(var)) if breadth(first) < breadth(Some(var)) => {
                        self.cut(row, var, comparison.mirrored(), left)
                    }
                    (Some(var), _) => self.cut(row, var, *comparison, right),
                    _ => self.tested(row, left, *comparison, right),
                };
            }
        }
        Ok(kept)
    }

    fn cut(&self, row: Row, var: Var, comparison: Comparison, bound: &Expr) -> Exact<Vec<Row>> {
        let Some(span) = self.span(&row, var) else { return Ok(Vec::new()) };
        let mut kept = Vec::new();
        for row in self.pin(row, &bound.vars())? {
            let values = self.values(&row, bound)?;
            check_size(kept.len() + values.len(), row.len())?;
            let allowed = values.iter().flat_map(|value| Span::compared(comparison, value, self.setup.ty(var)));
            let parts = allowed.map(|allowed| allowed.intersect(&span)).filter(|part| !part.is_empty());
            kept.extend(parts.map(|part| with_cell(row.clone(), var, Some(part))));
        }
        Ok(kept)
    }

    fn tested(&self, row: Row, left: &Expr, comparison: Comparison, right: &Expr) -> Exact<Vec<Row>> {
        let difference = Expr::binary(Operator::Sub, left.clone(), right.clone());
        let mut kept = Vec::new();
        for row in self.pin(row, &difference.vars())? {
            let holds = self.values(&row, &difference)?.iter().any(|value| comparison.holds(value.sign()));
            if holds {
                kept.push(row);
            }
        }
        Ok(kept)
    }
}

fn root(square: Rational) -> Exact<Rational> {
    let (lo, hi) = square.sqrt_bounds(0);
    if lo == hi {
        return Ok(lo);
    }
    Err(Halt::Refusal(format!(
        "`concrete` lists exact numbers, but the square root of {square} is irrational: round it"
    )))
}
