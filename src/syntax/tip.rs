//! Reads TIP.

use std::collections::BTreeSet;

use super::parse::{Node, Rule};
use super::reader::Reader;
use super::refusals::unsupported;
use super::statement::{Closer, Piece, PieceKind, blocks, entry, plain_loop};
use crate::ast::{Declaration, DeclaredType, Expr, ExprKind, Name, Procedure, Program, StatementKind};
use crate::source::{Diagnostic, Outcome, Span};

pub fn program(reader: &mut Reader<'_>) -> Outcome<Program> {
    let nodes: Vec<Node<'_>> = reader.tree.roots().collect();
    if nodes.first().is_none_or(|first| first.rule() != Rule::tip_header) {
        let span = nodes.first().map_or(Span::default(), |first| first.span());
        return Err(Diagnostic::at(span, "a TIP program is a list of functions, as in `main() { … return 0; }`"));
    }
    let mut functions = Vec::new();
    for function in nodes.chunk_by(|_, next| next.rule() != Rule::tip_header) {
        functions.push(reader.tip_function(function[0], &function[1..])?);
    }
    refuse_function_values(reader, &functions)?;
    let main = entry::take_main(reader, &mut functions)?;
    Ok(Program::new(functions, main))
}

fn integer(name: Name) -> Declaration {
    Declaration { name, ty: DeclaredType::Int, value: None }
}

/// A function that is used as a value, or a variable that is called.
fn refuse_function_values(reader: &Reader<'_>, functions: &[Procedure]) -> Outcome<()> {
    let functions: BTreeSet<&str> = functions.iter().map(|function| function.name.text.as_str()).collect();
    let mut variables = BTreeSet::new();
    for piece in reader.tree.roots() {
        let names = piece.all(Rule::tip_name).map(Node::text);
        match piece.rule() {
            Rule::tip_header => variables = names.skip(1).collect(),
            Rule::tip_declaration => variables.extend(names),
            _ => {
                let is_misused = |node: &Node<'_>| match node.rule() {
                    Rule::tip_callee => variables.contains(node.text()),
                    Rule::tip_name => functions.contains(node.text()) && !variables.contains(node.text()),
                    _ => false,
                };
                if let Some(node) = piece.descendants().find(is_misused) {
                    return Err(unsupported(node.span(), "function values"));
                }
            }
        }
    }
    Ok(())
}

impl<'a> Reader<'a> {
    fn tip_function(&mut self, header: Node<'a>, body: &[Node<'a>]) -> Outcome<Procedure> {
        let name = header.get(Rule::tip_name).name();
        let parameters = header.all(Rule::tip_name).skip(1).map(|name| integer(name.name())).collect();
        let mut pieces = Vec::new();
        let mut depth = 0;
        for &node in body {
            if depth == 0 && !pieces.is_empty() {
                return Err(Diagnostic::at(node.span(), "this is in no function: look for a `}` too many before it"));
            }
            depth += i32::from(node.rule() == Rule::open_brace) - i32::from(node.rule() == Rule::close_brace);
            pieces.push(Piece::new(self.tip_piece(node)?, node.span()));
        }
        let span = header.span().to(body[body.len() - 1].span());
        let result = integer(Name { text: String::new(), span: name.span });
        let body = blocks::nest(self, header.span().end, pieces)?;
        Ok(Procedure { name, parameters, results: vec![result], locals: Vec::new(), body, span })
    }

    fn tip_piece(&mut self, node: Node<'a>) -> Outcome<PieceKind> {
        let names = || node.all(Rule::tip_name).map(Node::name);
        let mut value = || self.number(node.get(Rule::tip_expression));
        Ok(PieceKind::Simple(match node.rule() {
            Rule::open_brace => return Ok(PieceKind::Open(Closer::Brace)),
            Rule::close_brace => return Ok(PieceKind::Close(Closer::Brace)),
            Rule::tip_if => return Ok(PieceKind::If(value()?)),
            Rule::tip_else => return Ok(PieceKind::Else),
            Rule::tip_while => return Ok(PieceKind::Loop(plain_loop(value()?))),
            Rule::tip_declaration => StatementKind::Declare(names().map(integer).collect()),
            Rule::tip_assignment => StatementKind::Assign(names().collect(), vec![value()?]),
            Rule::tip_output => StatementKind::Evaluate(vec![value()?]),
            Rule::tip_return => StatementKind::Return(Some(value()?)),
            Rule::tip_error => {
                let expr = |kind| Expr { kind, span: node.span() };
                StatementKind::Assert(expr(ExprKind::Sequence(vec![value()?, expr(ExprKind::Bool(false))])))
            }
            _ => return Ok(PieceKind::Semicolon),
        }))
    }
}
