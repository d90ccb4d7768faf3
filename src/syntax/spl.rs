//! Reads Spl.

use super::parse::{Node, Rule};
use super::reader::Reader;
use super::statement::blocks;
use super::statement::{Closer, Piece, PieceKind, Reach, main_program, plain_loop};
use crate::ast::{Call, Declaration, DeclaredType, Expr, ExprKind, Name, Procedure, Program, StatementKind};
use crate::source::{Diagnostic, Outcome};

pub fn program(reader: &mut Reader<'_>) -> Outcome<Program> {
    let mut procedures = Vec::new();
    for node in reader.tree.roots() {
        match node.rule() {
            Rule::spl_trailer => {
                let span = reader.first_token(node.span()).1;
                reader.warn(span, "the program ends at the `end` before this; the rest is not read");
            }
            _ => procedures.push(reader.spl_procedure(node)?),
        }
    }
    let main = procedures.pop().expect("the grammar requires a main program");
    let fraction_advice = "Round it first: in Spl, `a /_i,0 b` divides to an integer.";
    Ok(Program { fraction_advice, ..Program::new(procedures, main) })
}

fn declarations(list: Node<'_>) -> Vec<Declaration> {
    let declaration = |node: Node<'_>| Declaration {
        name: node.get(Rule::spl_name).name(),
        ty: if node.get(Rule::spl_type).text() == "int" { DeclaredType::Int } else { DeclaredType::Real },
        value: None,
    };
    list.children().map(declaration).collect()
}

impl<'a> Reader<'a> {
    fn spl_procedure(&mut self, node: Node<'a>) -> Outcome<Procedure> {
        let begin = node.get(Rule::spl_begin).span();
        let pieces = node
            .get(Rule::spl_pieces)
            .children()
            .map(|piece| Ok(Piece { kind: self.spl_piece(piece)?, span: piece.span(), reach: Reach::Closer }));
        let pieces = pieces.collect::<Outcome<_>>()?;
        let mut procedure = main_program(blocks::nest(self, begin.end, pieces)?, node.span());
        if node.find(Rule::spl_end).is_none() {
            let line = self.line(begin.start);
            return Err(Diagnostic::at(begin, format!("this `begin` on line {line} is never closed: add `end`")));
        }
        let mut lists = node.all(Rule::spl_declarations).map(declarations);
        if let Some(name) = node.find(Rule::spl_name) {
            procedure.name = name.name();
            procedure.parameters = lists.next().unwrap_or_default();
            procedure.results = lists.next().unwrap_or_default();
        }
        procedure.locals = lists.next().unwrap_or_default();
        Ok(procedure)
    }

    fn spl_piece(&mut self, node: Node<'a>) -> Outcome<PieceKind> {
        let mut condition = || self.condition(node.get(Rule::spl_expression));
        Ok(PieceKind::Simple(match node.rule() {
            Rule::spl_if => return Ok(PieceKind::If(condition()?)),
            Rule::spl_while => return Ok(PieceKind::Loop(plain_loop(condition()?))),
            Rule::spl_else => return Ok(PieceKind::Else),
            Rule::spl_endif => return Ok(PieceKind::Close(Closer::If)),
            Rule::spl_done => return Ok(PieceKind::Close(Closer::Loop)),
            Rule::spl_assume => StatementKind::Assume(condition()?),
            Rule::spl_assert => StatementKind::Assert(condition()?),
            Rule::spl_fail => {
                StatementKind::Assert(Expr { kind: ExprKind::Bool(false), span: node.get(Rule::spl_fail_word).span() })
            }
            Rule::spl_halt => StatementKind::Halt,
            Rule::spl_skip => StatementKind::Skip,
            _ => self.spl_store(node)?,
        }))
    }

    fn spl_store(&mut self, node: Node<'a>) -> Outcome<StatementKind> {
        let targets: Vec<Name> = node.all(Rule::spl_name).map(Node::name).collect();
        if let Some(call) = node.find(Rule::spl_call) {
            let arguments =
                call.all(Rule::spl_expression).map(|argument| self.number(argument)).collect::<Outcome<_>>()?;
            return Ok(StatementKind::Call(
                targets,
                Call { procedure: call.get(Rule::spl_name).name(), arguments, span: call.span() },
            ));
        }
        let value = match node.find(Rule::spl_random) {
            Some(random) => Expr { kind: ExprKind::Any, span: random.span() },
            None => self.number(node.get(Rule::spl_expression))?,
        };
        Ok(StatementKind::Assign(targets, vec![value]))
    }
}
