//! The two forms of `for`.

use super::stored_names;
use crate::ast::{Block, Expr, ExprKind, Loop, Statement, StatementKind};
use crate::math::{Comparison, Rational};
use crate::source::Outcome;
use crate::syntax::expression::stores::updated;
use crate::syntax::parse::{Node, Rule};
use crate::syntax::reader::Reader;
use crate::syntax::statement::plain_loop;

impl<'a> Reader<'a> {
    /// Some languages evaluate the `b` of `for i := a to b` only once, which differs if the body changes it.
    pub(super) fn warn_of_moving_bounds(&mut self, body: &Block) {
        let mut stores: Vec<(&str, usize)> =
            stored_names(self.tree).map(|name| (name.text(), name.span().start)).collect();
        stores.sort();
        let counts = self.tree.nodes().filter(|node| node.rule() == Rule::while_count);
        let counts: Vec<Node<'a>> = counts.collect();
        for statement in body.all_statements() {
            let StatementKind::Loop(inner) = &statement.kind else { continue };
            let Ok(index) = counts.binary_search_by_key(&inner.condition.span, |count| count.span()) else { continue };
            let is_changed = |name: &str| {
                let next = stores.get(stores.partition_point(|&store| store < (name, inner.body.start)));
                next.is_some_and(|&(stored, at)| stored == name && at < statement.span.end)
            };
            let mut read = counts[index].children().last().into_iter().flat_map(Node::descendants);
            if let Some(name) = read.find(|node| node.rule() == Rule::while_variable && is_changed(node.text())) {
                let text = name.text();
                let message = format!(
                    "the body changes `{text}`, and this bound is read again at each turn; \
                     to keep it fixed, copy it first"
                );
                self.warn(name.span(), message);
            }
        }
    }

    /// `for (…; …; …)`.
    pub(super) fn clause_loop(&mut self, node: Node<'a>) -> Outcome<Box<Loop>> {
        let mut header = plain_loop(match node.find(Rule::while_expression) {
            Some(test) => self.condition(test)?,
            None => Expr { kind: ExprKind::Bool(true), span: node.span() },
        });
        for (actions, statements) in node.all(Rule::while_actions).zip([&mut header.init, &mut header.step]) {
            for action in actions.children() {
                statements.push(Statement {
                    kind: self.while_statement(action)?,
                    span: action.span(),
                    labels: Vec::new(),
                });
            }
        }
        Ok(header)
    }

    /// `for i := a to b` is `for (i := a; i <= b; i += 1)`.
    pub(super) fn counting_loop(&mut self, node: Node<'a>) -> Outcome<Box<Loop>> {
        let (counter, span) = (node.get(Rule::while_name).name(), node.span());
        let mut ends = node.all(Rule::while_expression);
        let mut end = || self.number(ends.next().expect("the grammar gives both ends"));
        let (first, last) = (end()?, end()?);
        let (comparison, sign) =
            if node.find(Rule::to_word).is_some() { (Comparison::Le, "+") } else { (Comparison::Ge, "-") };
        let current = Box::new(Expr { kind: ExprKind::Variable(counter.text.clone()), span: counter.span });
        let next = updated(&counter, sign, Expr { kind: ExprKind::Number(Rational::ONE), span });
        let store = |value| {
            vec![Statement {
                kind: StatementKind::Assign(vec![counter.clone()], vec![value]),
                span,
                labels: Vec::new(),
            }]
        };
        let mut header = plain_loop(Expr { kind: ExprKind::Compare(current, vec![(comparison, last)]), span });
        header.init = store(first);
        header.step = store(next);
        Ok(header)
    }
}
