//! While's statements that hold no others.

use crate::ast::{Connective, Declaration, DeclaredType, Expr, ExprKind, Name, StatementKind};
use crate::math::{Bound, Interval};
use crate::source::{Diagnostic, Outcome};
use crate::syntax::expression::operand::literal;
use crate::syntax::expression::properties::connect;
use crate::syntax::expression::stores::updated;
use crate::syntax::parse::{Node, Rule};
use crate::syntax::reader::Reader;

impl<'a> Reader<'a> {
    /// The facts of an `assert`, `assume` or `invariant`, which commas separate.
    pub(super) fn claimed_condition(&mut self, node: Node<'a>) -> Outcome<Expr> {
        let mut facts = Vec::new();
        for value in self.claim(node)? {
            facts.push(match value.expr.kind {
                ExprKind::Sequence(listed) => connect(Connective::And, listed, value.expr.span),
                _ => value.expr,
            });
        }
        let span = facts[0].span.to(facts[facts.len() - 1].span);
        Ok(connect(Connective::And, facts, span))
    }

    /// The parts of `decreases a, b` or `decreases (a, b)`.
    pub(super) fn measure(&mut self, node: Node<'a>) -> Outcome<Vec<Expr>> {
        let mut parts = Vec::new();
        for value in self.claim(node)? {
            match value.expr.kind {
                ExprKind::Sequence(listed) => parts.extend(listed),
                _ => parts.push(value.expr),
            }
        }
        Ok(parts)
    }

    pub(super) fn while_statement(&mut self, node: Node<'a>) -> Outcome<StatementKind> {
        let names = || node.all(Rule::while_name).map(Node::name).collect::<Vec<_>>();
        Ok(match node.rule() {
            Rule::while_assignment => self.while_assignment(node, names())?,
            Rule::while_store => self.while_store(node)?,
            Rule::while_step => StatementKind::Evaluate(vec![self.number(node)?]),
            Rule::while_input => {
                let any = node.all(Rule::while_name).map(|name| Expr { kind: ExprKind::Any, span: name.span() });
                StatementKind::Assign(names(), any.collect())
            }
            Rule::while_print => {
                let mut printed = Vec::new();
                for expression in node.all(Rule::while_expression) {
                    match self.value(expression)?.expr {
                        Expr { kind: ExprKind::Sequence(list), .. } => printed.extend(list),
                        single => printed.push(single),
                    }
                }
                StatementKind::Evaluate(printed)
            }
            Rule::while_declaration => StatementKind::Declare(self.while_declarations(node)?),
            Rule::while_assert => StatementKind::Assert(self.claimed_condition(node)?),
            Rule::while_assume => StatementKind::Assume(self.claimed_condition(node)?),
            Rule::while_goto => {
                StatementKind::Goto(node.find(Rule::goto_number).unwrap_or_else(|| node.get(Rule::while_name)).name())
            }
            Rule::while_halt => StatementKind::Halt,
            Rule::while_break => StatementKind::Break,
            Rule::while_continue => StatementKind::Continue,
            _ => StatementKind::Skip,
        })
    }

    fn while_assignment(&mut self, node: Node<'a>, targets: Vec<Name>) -> Outcome<StatementKind> {
        let mut values =
            node.all(Rule::while_expression).map(|value| self.number(value)).collect::<Outcome<Vec<_>>>()?;
        if values.len() != targets.len() {
            let message = "each variable on the left needs one value on the right; statements are separated by `;`";
            return Err(Diagnostic::at(node.span(), message));
        }
        let second_sign = node.all(Rule::while_expression).find_map(|value| value.find(Rule::single_equal));
        if let Some(sign) = second_sign
            && node.find(Rule::becomes).is_some_and(|becomes| becomes.text() == "=")
        {
            let message = "this `=` could assign or compare: write two assignments, or compare with `==`";
            return Err(Diagnostic::at(sign.span(), message));
        }
        if let Some(sign) = node.find(Rule::compound_assign) {
            values = targets.iter().zip(values).map(|(target, value)| updated(target, sign.text(), value)).collect();
        }
        Ok(StatementKind::Assign(targets, values))
    }

    /// In `var x, y : 1..9`, a type goes for the names before it too.
    fn while_declarations(&mut self, node: Node<'a>) -> Outcome<Vec<Declaration>> {
        let (mut declarations, mut typed) = (Vec::new(), 0);
        for declarator in node.all(Rule::while_declarator) {
            let value = match self.new_array(declarator)? {
                Some(array) => Some(array),
                None => declarator.find(Rule::while_expression).map(|value| self.number(value)).transpose()?,
            };
            let array_type = declarator.find(Rule::while_array_type);
            let shared_array = array_type.and(value.clone());
            declarations.push(Declaration {
                name: declarator.get(Rule::while_name).name(),
                ty: DeclaredType::Int,
                value,
            });
            let ty = match (
                declarator.find(Rule::while_subrange),
                array_type.unwrap_or(declarator).find(Rule::while_type),
            ) {
                (Some(range), _) => DeclaredType::Range(subrange(range)?),
                (_, Some(word)) if word.text().eq_ignore_ascii_case("real") => DeclaredType::Real,
                (_, Some(_)) => DeclaredType::Int,
                (None, None) if array_type.is_some() => DeclaredType::Int,
                (None, None) => continue,
            };
            for declaration in &mut declarations[typed..] {
                declaration.ty = ty.clone();
                if declaration.value.is_none() {
                    declaration.value = shared_array.clone();
                }
                if declaration.array().is_some() && matches!(ty, DeclaredType::Range(_)) {
                    return Err(Diagnostic::at(declarator.span(), "the cells of an array are `int` or `real`"));
                }
            }
            typed = declarations.len();
        }
        Ok(declarations)
    }
}

fn subrange(node: Node<'_>) -> Outcome<Interval> {
    let mut ends = node.children().map(|end| match end.rule() {
        Rule::no_lower => Ok(Interval::ALL.lo().clone()),
        Rule::no_upper => Ok(Interval::ALL.hi().clone()),
        _ => literal(end.text(), end.span()).map(Bound::from),
    });
    let mut end = || ends.next().expect("the grammar gives both ends");
    let range = Interval::new(end()?, end()?);
    if range.is_empty() {
        return Err(Diagnostic::at(node.span(), "this range is empty: write its lower end first"));
    }
    Ok(range)
}
