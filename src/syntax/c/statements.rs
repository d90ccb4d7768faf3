//! The statements of a function, as flat pieces.

use std::collections::BTreeSet;

use super::calls::effect;
use super::scopes::CReader;
use crate::ast::{Block, Expr, ExprKind, Statement, StatementKind};
use crate::limits;
use crate::math::Rational;
use crate::source::{Diagnostic, Outcome};
use crate::syntax::parse::{Node, Rule};
use crate::syntax::statement::{Arm, Closer, Piece, PieceKind, blocks, plain_loop};

pub fn opens_brace(node: Node<'_>) -> bool {
    matches!(node.rule(), Rule::open_brace | Rule::c_switch)
}

/// For each node that opens a brace, the index after its `}`; for any other, the index after itself.
fn brace_ends(nodes: &[Node<'_>]) -> Vec<usize> {
    let mut ends: Vec<usize> = (1..=nodes.len()).collect();
    let mut open = Vec::new();
    for (index, &node) in nodes.iter().enumerate() {
        if opens_brace(node) {
            open.push(index);
        } else if node.rule() == Rule::close_brace
            && let Some(opener) = open.pop()
        {
            ends[opener] = index + 1;
        }
    }
    ends
}

/// The index after the statement that starts at `at`. One that passes the limit on nesting is refused later.
fn statement_end(nodes: &[Node<'_>], brace_ends: &[usize], mut at: usize) -> usize {
    let rule = |at: usize| nodes.get(at).map(|node| node.rule());
    // The `if`s that may still get an `else`, and the `do`s that wait for their `while`.
    let mut waiting = Vec::new();
    for _ in 0..4 * limits::NESTING {
        let Some(first) = rule(at) else { break };
        at = brace_ends[at];
        match first {
            Rule::c_if | Rule::c_do => waiting.push(first),
            Rule::c_while | Rule::c_for | Rule::c_label | Rule::c_case | Rule::c_default => {}
            _ => loop {
                match waiting.pop() {
                    Some(Rule::c_do) => at += 2,
                    Some(_) if rule(at) == Some(Rule::c_else) => {
                        at += 1;
                        break;
                    }
                    Some(_) => {}
                    None => return at,
                }
            },
        }
    }
    at
}

impl<'a> CReader<'a> {
    /// The block that these nodes make up.
    pub fn body(&mut self, nodes: &[Node<'a>], start: usize) -> Outcome<Block> {
        let brace_ends = brace_ends(nodes);
        // Where the scope of each open `for` ends, and the labels of each open brace, if it is a `switch`.
        let mut loop_ends = Vec::new();
        let mut labels: Vec<BTreeSet<Option<Rational>>> = Vec::new();
        let mut pieces = Vec::new();
        for (index, &node) in nodes.iter().enumerate() {
            while loop_ends.pop_if(|end| *end <= index).is_some() {
                self.close_scope();
            }
            if node.rule() == Rule::c_for {
                self.open_scope();
                loop_ends.push(statement_end(nodes, &brace_ends, index));
            }
            let kind = match node.rule() {
                Rule::c_case | Rule::c_default => Some(self.case(node, labels.last_mut())?),
                _ => self.piece(node)?,
            };
            pieces.extend(kind.map(|kind| Piece::new(kind, node.span())));
            if opens_brace(node) {
                self.open_scope();
                labels.push(BTreeSet::new());
            } else if node.rule() == Rule::close_brace {
                self.close_scope();
                labels.pop();
            }
        }
        blocks::nest(&mut self.reader, start, pieces)
    }

    fn case(&mut self, node: Node<'a>, earlier: Option<&mut BTreeSet<Option<Rational>>>) -> Outcome<PieceKind> {
        let mut label = None;
        let mut literal = None;
        if let Some(value) = node.find(Rule::c_case_value) {
            let value = self.number(value)?;
            let (number, ty) = self.required_constant(&value, "the value of a `case`")?;
            label = Some(number.clone());
            literal = Some(self.widths.literal(number, ty, value.span));
        }
        if earlier.is_some_and(|earlier| !earlier.insert(label)) {
            return Err(Diagnostic::at(node.span(), "this `switch` has this case already: remove one of the two"));
        }
        Ok(PieceKind::Arm(Arm::Case(literal)))
    }

    /// None for a declaration that does nothing where it stands.
    fn piece(&mut self, node: Node<'a>) -> Outcome<Option<PieceKind>> {
        let name = || node.get(Rule::c_name).name();
        let expression = node.find(Rule::c_expression);
        let mut condition = || self.condition(node.get(Rule::c_expression));
        Ok(Some(match node.rule() {
            Rule::open_brace => PieceKind::Open(Closer::Brace),
            Rule::close_brace => PieceKind::Close(Closer::Brace),
            Rule::c_label => PieceKind::Label(name()),
            Rule::c_if => PieceKind::If(condition()?),
            Rule::c_else => PieceKind::Else,
            Rule::c_while => PieceKind::Loop(plain_loop(condition()?)),
            Rule::c_expanded_assert => PieceKind::Simple(StatementKind::Assert(condition()?)),
            Rule::c_do => PieceKind::Do,
            Rule::c_for => self.for_loop(node)?,
            Rule::c_switch => PieceKind::Switch(self.number(node.get(Rule::c_expression))?),
            Rule::c_break => PieceKind::Simple(StatementKind::Break),
            Rule::c_continue => PieceKind::Simple(StatementKind::Continue),
            Rule::c_goto => PieceKind::Simple(StatementKind::Goto(name())),
            Rule::c_return => {
                PieceKind::Simple(StatementKind::Return(expression.map(|value| self.number(value)).transpose()?))
            }
            Rule::c_prototype => {
                self.prototype(node);
                return Ok(None);
            }
            Rule::c_declaration_statement => {
                return Ok(self.declaration(node.get(Rule::c_declaration), true)?.map(PieceKind::Simple));
            }
            Rule::c_expression_statement => {
                let expr = self.number(node.get(Rule::c_expression))?;
                PieceKind::Simple(self.statement_of(expr)?)
            }
            _ => PieceKind::Semicolon,
        }))
    }

    /// A result that cannot be read is refused only where the function is called.
    pub fn prototype(&mut self, node: Node<'a>) {
        let result = self.type_of(node);
        for name in node.all(Rule::c_name) {
            self.results.insert(name.text(), result.clone());
        }
    }

    fn for_loop(&mut self, node: Node<'a>) -> Outcome<PieceKind> {
        let (init, test) = (node.get(Rule::c_for_init), node.get(Rule::c_for_test));
        let mut first = self.clause(init)?;
        if let Some(declaration) = init.find(Rule::c_declaration)
            && let Some(kind) = self.declaration(declaration, true)?
        {
            first.push(Statement { kind, span: declaration.span(), labels: Vec::new() });
        }
        let mut header = plain_loop(match test.find(Rule::c_expression) {
            Some(test) => self.condition(test)?,
            None => Expr { kind: ExprKind::Bool(true), span: test.span() },
        });
        header.init = first;
        header.step = self.clause(node)?;
        Ok(PieceKind::Loop(header))
    }

    /// One statement for each expression between its commas.
    fn clause(&mut self, node: Node<'a>) -> Outcome<Vec<Statement>> {
        let mut statements = Vec::new();
        for value in node.find(Rule::c_expression).into_iter().flat_map(Node::children) {
            statements.push(Statement { kind: effect(self.number(value)?), span: value.span(), labels: Vec::new() });
        }
        Ok(statements)
    }
}
