//! Conditions that come from outside the program: `--pre`, `--post`, and the formulas that tests read back;
//! and the measures of loops.
//! They are mathematics: nothing in them overflows, is checked or has an effect.

use std::collections::HashMap;

use super::{Cfg, Cond, Expr, PointId, Variable};
use crate::ast::{self, Arithmetic, Connective, ExprKind};
use crate::math::{Comparison, Operator, Quotient, Type, Var};
use crate::options::Semantics;
use crate::source::{Diagnostic, Outcome, suggestion};

impl Cfg {
    /// One expression of a measure, over the variables in scope at a loop's head.
    pub fn measure(&self, expr: &ast::Expr, head: PointId) -> Outcome<Expr> {
        Reader::new(&self.variables, &self.points[head].scope, self.semantics).number(expr, false)
    }

    /// A condition over the variables in scope at a point, under the names that states give them. `%` truncates.
    #[cfg(test)]
    pub fn condition(&self, expr: &ast::Expr, point: PointId) -> Outcome<Cond> {
        let semantics = Semantics { division: crate::options::Division::Truncate, ..self.semantics };
        Reader::new(&self.variables, &self.points[point].scope, semantics).read(expr)
    }
}

pub(super) fn connected(connective: Connective, operands: Vec<Cond>) -> Cond {
    match connective {
        Connective::And => Cond::And { operands, strict: false },
        Connective::StrictAnd => Cond::And { operands, strict: true },
        Connective::Or => Cond::Or { operands, strict: false },
        Connective::StrictOr => Cond::Or { operands, strict: true },
    }
}

/// The variables that an expression reads.
pub(super) fn mentioned_names(expr: &ast::Expr) -> Vec<&str> {
    let mut names = Vec::new();
    for node in expr.all_nodes() {
        if let ExprKind::Variable(name) = &node.kind {
            names.push(name.as_str());
        }
    }
    names
}

pub(super) struct Reader<'a> {
    variables: &'a [Variable],
    scope: &'a [Var],
    by_name: HashMap<&'a str, Expr>,
    semantics: Semantics,
}

impl<'a> Reader<'a> {
    pub fn new(variables: &'a [Variable], scope: &'a [Var], semantics: Semantics) -> Reader<'a> {
        let entry = |var: &Var| (variables[var.index()].name.as_str(), Expr::var(*var, variables[var.index()].ty));
        Reader { variables, scope, by_name: scope.iter().map(entry).collect(), semantics }
    }

    /// Reads an option's value, whose spans are not in the program.
    pub fn option(&self, name: &str, expr: &ast::Expr) -> Outcome<Cond> {
        self.read(expr).map_err(|error| Diagnostic::general(format!("in `--{name}`: {error}")))
    }

    fn read(&self, expr: &ast::Expr) -> Outcome<Cond> {
        Ok(match &expr.kind {
            ExprKind::Bool(truth) => Cond::Bool(*truth),
            ExprKind::Not(inner) => Cond::Not(Box::new(self.read(inner)?)),
            ExprKind::Logic(connective, operands) => {
                let operands = operands.iter().map(|operand| self.read(operand)).collect::<Outcome<_>>()?;
                connected(*connective, operands)
            }
            ExprKind::Compare(first, links) => {
                // In `r = 1/2`, a real on either side asks for the exact quotient.
                let is_real = |name: &&str| self.by_name.get(name).is_some_and(|var| var.ty() == Type::Real);
                let exact = mentioned_names(expr).iter().any(is_real);
                let mut left = self.number(first, exact)?;
                let link = |(comparison, right): &(Comparison, ast::Expr)| {
                    let right = self.number(right, exact)?;
                    Ok(Cond::Compare(std::mem::replace(&mut left, right.clone()), *comparison, right))
                };
                Cond::all(links.iter().map(link).collect::<Outcome<_>>()?)
            }
            _ => Cond::Compare(self.number(expr, false)?, Comparison::Ne, Expr::constant(0)),
        })
    }

    /// One expression of a `decreases`.
    pub fn measure(&self, expr: &ast::Expr) -> Outcome<Expr> {
        let message = "a measure is made of numbers, variables and `+ - * / %`";
        self.number(expr, false).map_err(|error| Diagnostic { message: message.into(), ..error })
    }

    fn number(&self, expr: &ast::Expr, exact: bool) -> Outcome<Expr> {
        match &expr.kind {
            ExprKind::Number(number) => Ok(Expr::constant(number.clone())),
            ExprKind::Variable(name) => self.by_name.get(name.as_str()).cloned().ok_or_else(|| {
                let hint = suggestion(name, self.scope.iter().map(|var| self.variables[var.index()].name.as_str()));
                Diagnostic::at(expr.span, format!("no variable `{name}` is in scope there{hint}"))
            }),
            ExprKind::Negate(operand) => self.number(operand, exact).map(Expr::negate),
            ExprKind::Arithmetic(operation, None, left, right) => {
                let (left, right) = (self.number(left, exact)?, self.number(right, exact)?);
                let whole = !exact && left.ty().max(right.ty()) == Type::Int;
                let operator = match operation {
                    Arithmetic::Add => Operator::Add,
                    Arithmetic::Sub => Operator::Sub,
                    Arithmetic::Mul => Operator::Mul,
                    Arithmetic::Div if whole => Operator::Div(self.semantics.division.into()),
                    Arithmetic::Div | Arithmetic::ExactDiv => Operator::Div(Quotient::Exact),
                    Arithmetic::Rem => Operator::Rem(self.semantics.division.into()),
                    Arithmetic::TruncatedRem => Operator::Rem(Quotient::Truncate),
                    Arithmetic::Bitwise(operator) => return Ok(Expr::bitwise(*operator, left, right)),
                };
                Ok(Expr::binary(operator, left, right))
            }
            _ => Err(Diagnostic::at(expr.span, "this condition may only compare numbers, variables and `+ - * / %`")),
        }
    }
}
