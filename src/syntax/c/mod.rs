//! Reads the integer subset of C.

mod prelude;
mod types;

use crate::ast::{Declaration, Expr, ExprKind, Name, Procedure, Program, Statement, StatementKind};
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::parse::{Node, Rule};
use crate::syntax::reader::Reader;
use crate::syntax::refusals::unsupported;
use crate::syntax::statement::blocks;
use crate::syntax::statement::{Closer, Piece, PieceKind, closes_nothing, main_program, plain_loop};

/// Functions with a `main` among them and globals between them, or else bare statements.
pub fn program(reader: &mut Reader<'_>) -> Outcome<Program> {
    let nodes: Vec<Node<'_>> = reader.tree.roots().collect();
    reader.note_definitions(&nodes);
    reader.question_wide_types();
    let (mut procedures, mut pieces, mut rest) = (Vec::new(), Vec::new(), &nodes[..]);
    while let [node, after @ ..] = rest {
        let length = if is_definition(*node) { 1 + braced(after) } else { braced(rest) };
        let (part, later) = rest.split_at(length);
        if node.rule() == Rule::open_brace && later.first().is_some_and(|next| is_definition(*next)) && !is_closed(part)
        {
            return Err(Diagnostic::at(later[0].span(), "a function cannot start inside a block: add the missing `}`"));
        } else if !is_definition(*node) {
            pieces.extend(reader.c_pieces(part)?);
        } else if !prelude::is_fixed(node.get(Rule::c_name).text()) || !is_closed(part) {
            procedures.push(reader.c_function(*node, &part[1..])?);
        }
        rest = later;
    }
    let mut globals = Vec::new();
    let main = match procedures.iter().position(|procedure| procedure.name.text == "main") {
        Some(main) => {
            for piece in pieces {
                match piece.kind {
                    PieceKind::Simple(StatementKind::Declare(declarations)) => globals.extend(declarations),
                    PieceKind::Simple(StatementKind::Skip) => {}
                    _ if !piece.starts_statement() => return Err(closes_nothing(reader, &piece)),
                    _ => {
                        return Err(Diagnostic::at(
                            piece.span,
                            "this statement is in no function: move it into `main`",
                        ));
                    }
                }
            }
            procedures.remove(main)
        }
        None => {
            if let Some(last) = procedures.last() {
                return Err(Diagnostic::at(last.name.span, "the program has no `main`: add `int main() { … }`"));
            }
            main_program(blocks::nest(reader, 0, pieces)?, Span::new(0, reader.tree.source.text().len()))
        }
    };
    if let Some(again) = procedures.iter().find(|procedure| procedure.name.text == "main") {
        return Err(Diagnostic::at(again.name.span, "`main` is defined twice: remove one"));
    }
    Ok(Program { globals, ..Program::new(procedures, main) })
}

fn is_definition(node: Node<'_>) -> bool {
    node.rule() == Rule::c_function && node.find(Rule::semicolon).is_none()
}

fn brace_change(node: &Node<'_>) -> i32 {
    i32::from(node.rule() == Rule::open_brace) - i32::from(node.rule() == Rule::close_brace)
}

fn is_closed(nodes: &[Node<'_>]) -> bool {
    nodes.iter().map(brace_change).sum::<i32>() == 0
}

/// How many nodes the first one takes: itself, or all up to the `}` that matches it or to the next function.
fn braced(nodes: &[Node<'_>]) -> usize {
    let mut depth = 0;
    let last = nodes.iter().position(|node| {
        depth += brace_change(node);
        depth <= 0 || is_definition(*node)
    });
    last.map_or(nodes.len(), |last| last + usize::from(depth <= 0))
}

impl<'a> Reader<'a> {
    fn note_definitions(&mut self, nodes: &[Node<'a>]) {
        let functions = nodes.iter().copied().filter(|&node| is_definition(node));
        let variables = self.tree.nodes().filter(|node| matches!(node.rule(), Rule::c_declarator | Rule::c_parameter));
        let names = functions.chain(variables).filter_map(|node| node.find(Rule::c_name)).map(Node::text);
        self.defined.extend(names.filter(|name| !prelude::is_fixed(name)));
        for prototype in nodes.iter().filter(|node| matches!(node.rule(), Rule::c_function | Rule::c_extern)) {
            let header = prototype.text().split('(').next().unwrap_or_default();
            if header.split_ascii_whitespace().any(|word| word == "unsigned") {
                self.unsigned_functions.extend(header.split_ascii_whitespace().last());
            }
        }
    }

    fn c_function(&mut self, header: Node<'a>, body: &[Node<'a>]) -> Outcome<Procedure> {
        let name = self.own_name(header.get(Rule::c_name))?;
        let mut parameters = Vec::new();
        for parameter in header.all(Rule::c_parameter) {
            let is_argv = name.text == "main" && parameter.find(Rule::c_pointer).is_some();
            if parameter.text() == "..." {
                return Err(unsupported(parameter.span(), "variable numbers of arguments"));
            } else if !is_argv && let Some(ty) = self.c_type(parameter)? {
                let unnamed = || Diagnostic::at(parameter.span(), "this parameter needs a name");
                parameters.push(Declaration {
                    name: self.own_name(parameter.find(Rule::c_name).ok_or_else(unnamed)?)?,
                    ty,
                    value: None,
                });
            }
        }
        let unnamed = Name { text: String::new(), span: name.span };
        let result = self.c_type(header)?.map(|ty| Declaration { name: unnamed, ty, value: None });
        let span = body.last().map_or(header.span(), |last| header.span().to(last.span()));
        let pieces = self.c_pieces(body)?;
        let body = blocks::nest(self, header.span().end, pieces)?;
        let locals = if name.text == "main" { std::mem::take(&mut parameters) } else { Vec::new() };
        Ok(Procedure { name, parameters, results: result.into_iter().collect(), locals, body, span })
    }

    fn c_pieces(&mut self, nodes: &[Node<'a>]) -> Outcome<Vec<Piece>> {
        let mut pieces = Vec::new();
        for &node in nodes {
            pieces.extend(self.c_piece(node, nodes.len() > 1)?.map(|kind| Piece::new(kind, node.span())));
        }
        Ok(pieces)
    }

    /// None for directives and prototypes.
    fn c_piece(&mut self, node: Node<'a>, is_in_block: bool) -> Outcome<Option<PieceKind>> {
        let mut expression = || node.find(Rule::c_expression).map(|expression| self.number(expression)).transpose();
        Ok(Some(match node.rule() {
            Rule::c_function | Rule::c_extern | Rule::c_bool_typedef => return Ok(None),
            Rule::c_define | Rule::c_directive => return self.directive(node).map(|()| None),
            Rule::open_brace => PieceKind::Open(Closer::Brace),
            Rule::close_brace => PieceKind::Close(Closer::Brace),
            Rule::c_label => PieceKind::Label(self.own_name(node.get(Rule::c_name))?),
            Rule::c_if => PieceKind::If(self.condition(node.get(Rule::c_expression))?),
            Rule::c_else => PieceKind::Else,
            Rule::c_while => PieceKind::Loop(plain_loop(self.condition(node.get(Rule::c_expression))?)),
            Rule::c_do => PieceKind::Do,
            Rule::c_for => self.c_for(node)?,
            Rule::c_break => PieceKind::Simple(StatementKind::Break),
            Rule::c_continue => PieceKind::Simple(StatementKind::Continue),
            Rule::c_goto => PieceKind::Simple(StatementKind::Goto(self.own_name(node.get(Rule::c_name))?)),
            Rule::c_return => PieceKind::Simple(StatementKind::Return(expression()?)),
            Rule::c_declaration_statement => {
                PieceKind::Simple(self.c_declaration(node.get(Rule::c_declaration), is_in_block)?)
            }
            _ => PieceKind::Simple(match expression()? {
                Some(expr) => self.built_in_statement(expr)?,
                None => StatementKind::Skip,
            }),
        }))
    }

    fn c_for(&mut self, node: Node<'a>) -> Outcome<PieceKind> {
        let (init, test) = (node.get(Rule::c_for_init), node.get(Rule::c_for_test));
        let mut header = plain_loop(match test.find(Rule::c_expression) {
            Some(test) => self.condition(test)?,
            None => Expr { kind: ExprKind::Bool(true), span: test.span() },
        });
        if let Some(declaration) = init.find(Rule::c_declaration) {
            let kind = self.c_declaration(declaration, true)?;
            header.init.push(Statement { kind, span: declaration.span(), labels: Vec::new() });
        }
        for (clause, statements) in [(init, &mut header.init), (node, &mut header.step)] {
            for value in clause.find(Rule::c_expression).into_iter().flat_map(Node::children) {
                statements.push(Statement {
                    kind: effect(self.number(value)?),
                    span: value.span(),
                    labels: Vec::new(),
                });
            }
        }
        Ok(PieceKind::Loop(header))
    }

    fn c_declaration(&mut self, node: Node<'a>, is_local: bool) -> Outcome<StatementKind> {
        for word in node.get(Rule::c_type).children() {
            if matches!(word.text(), "extern" | "volatile") || (is_local && word.text() == "static") {
                let fix = "declare a plain global, and assign it `unknown()` where it may change";
                let fix = if word.text() == "static" { "make it a global" } else { fix };
                return Err(Diagnostic::at(word.span(), format!("a variable cannot be `{}` here: {fix}", word.text())));
            }
        }
        if let Some(pointer) = node.all(Rule::c_declarator).find_map(|declarator| declarator.find(Rule::c_pointer)) {
            return Err(unsupported(pointer.span(), "pointers"));
        }
        let ty =
            self.c_type(node)?.ok_or_else(|| Diagnostic::at(node.span(), "a variable cannot be `void`: use `int`"))?;
        let declarations = node.all(Rule::c_declarator).map(|declarator| {
            let value = declarator.find(Rule::c_value).map(|value| self.number(value)).transpose()?;
            Ok(Declaration { name: self.own_name(declarator.get(Rule::c_name))?, ty: ty.clone(), value })
        });
        declarations.collect::<Outcome<_>>().map(StatementKind::Declare)
    }
}

/// The statement that evaluates `expr` and drops its value.
fn effect(expr: Expr) -> StatementKind {
    match expr.kind {
        ExprKind::Assign(target, value) => match *value {
            Expr { kind: ExprKind::Call(call), .. } => StatementKind::Call(vec![target], call),
            value => StatementKind::Assign(vec![target], vec![value]),
        },
        ExprKind::Sequence(parts) => StatementKind::Evaluate(parts),
        _ => StatementKind::Evaluate(vec![expr]),
    }
}
