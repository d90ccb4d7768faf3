//! What only a printed state says, as plain conditions: `2k`, `x ≡ 1 (mod 2)`, `x is odd`, `x: POS`, `x ∈ {1, 5}`.

use super::operand::literal;
use super::value::Value;
use crate::ast::{Arithmetic, Connective, Expr, ExprKind};
use crate::math::{Comparison, Rational};
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::parse::{Node, Rule};
use crate::syntax::reader::Reader;

pub fn is_property(rule: Rule) -> bool {
    matches!(rule, Rule::modulus | Rule::parity_word | Rule::sign_word | Rule::member_of)
}

fn number(value: impl Into<Rational>, span: Span) -> Expr {
    Expr { kind: ExprKind::Number(value.into()), span }
}

fn arithmetic(operation: Arithmetic, left: Expr, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    Expr { kind: ExprKind::Arithmetic(operation, None, Box::new(left), Box::new(right)), span }
}

fn compare(left: Expr, comparison: Comparison, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    Expr { kind: ExprKind::Compare(Box::new(left), vec![(comparison, right)]), span }
}

/// The conjunction or disjunction of any number of conditions.
pub fn connect(connective: Connective, mut operands: Vec<Expr>, span: Span) -> Expr {
    match operands.len() {
        0 => Expr { kind: ExprKind::Bool(connective == Connective::And), span },
        1 => operands.remove(0),
        _ => Expr { kind: ExprKind::Logic(connective, operands), span },
    }
}

impl<'a> Reader<'a> {
    /// In a program's own code, `2k` is more likely a slip, and so are `0x1f` and `1e6` anywhere.
    pub(super) fn check_product(&self, node: Node<'a>) -> Outcome<()> {
        let name = node.get(Rule::while_variable);
        let is_exponent = name.text().strip_prefix(['e', 'E']).is_some_and(|rest| rest.parse::<u32>().is_ok());
        let is_doubtful = (node.text().starts_with("0x") || is_exponent) && !self.defined.contains(name.text());
        if self.is_in_claim && !is_doubtful {
            return Ok(());
        }
        let (digits, text) = (node.get(Rule::while_number).text(), name.text());
        let message = format!("expected an operator or `;` after `{digits}`: a product is written `{digits} * {text}`");
        Err(Diagnostic::at(name.span(), message))
    }

    pub(super) fn property(&mut self, node: Node<'a>, subject: Value) -> Outcome<Value> {
        let span = node.span();
        // No more than three nodes are put above the subject.
        let mut shape = subject.shape.under(span).under(span).under(span);
        shape.is_grouped = true;
        let zero = number(0, span);
        let condition = match node.rule() {
            Rule::modulus => congruence(subject, literal(node.get(Rule::while_number).text(), span)?, span)?,
            Rule::parity_word => {
                let remainder = arithmetic(Arithmetic::TruncatedRem, self.as_number(subject)?, number(2, span));
                compare(remainder, if node.text().ends_with("even") { Comparison::Eq } else { Comparison::Ne }, zero)
            }
            Rule::sign_word => {
                let comparison = match node.text()[1..].trim_start() {
                    "NEG" | "-" => Comparison::Lt,
                    "NEGZ" => Comparison::Le,
                    "ZERO" => Comparison::Eq,
                    "NZERO" | "≠0" | "!=0" => Comparison::Ne,
                    "POSZ" => Comparison::Ge,
                    _ => Comparison::Gt,
                };
                compare(self.as_number(subject)?, comparison, zero)
            }
            _ => membership(subject, node)?,
        };
        Ok(shape.of(condition.kind))
    }
}

/// `a ≡ b (mod m)` is `(a - b) % m = 0`.
fn congruence(subject: Value, modulus: Rational, span: Span) -> Outcome<Expr> {
    if let ExprKind::Compare(left, mut links) = subject.expr.kind
        && let Some((comparison @ (Comparison::Eq | Comparison::Ne), right)) = links.pop()
        && links.is_empty()
    {
        let is_zero = matches!(&right.kind, ExprKind::Number(number) if number.is_zero());
        let difference = if is_zero { *left } else { arithmetic(Arithmetic::Sub, *left, right) };
        let remainder = arithmetic(Arithmetic::TruncatedRem, difference, number(modulus, span));
        return Ok(compare(remainder, comparison, number(0, span)));
    }
    Err(Diagnostic::at(span, "a modulus follows an equation, as in `x ≡ 1 (mod 2)`"))
}

/// One case for each member of the set.
fn membership(subject: Value, set: Node<'_>) -> Outcome<Expr> {
    let variables = match subject.expr.kind {
        ExprKind::Sequence(parts) => parts,
        _ => vec![subject.expr],
    };
    if let Some(other) = variables.iter().find(|part| !matches!(part.kind, ExprKind::Variable(_))) {
        return Err(Diagnostic::at(other.span, "only variables can be tested against a set, as in `x ∈ {1, 5}`"));
    }
    let mut cases = Vec::new();
    for member in set.children() {
        if member.children().count() != variables.len() {
            return Err(Diagnostic::at(member.span(), "each member of the set needs one number for each variable"));
        }
        let mut equations = Vec::new();
        for (variable, value) in variables.iter().zip(member.children()) {
            let value = number(literal(value.text(), value.span())?, value.span());
            equations.push(compare(variable.clone(), Comparison::Eq, value));
        }
        cases.push(connect(Connective::And, equations, member.span()));
    }
    Ok(connect(Connective::Or, cases, set.span()))
}
