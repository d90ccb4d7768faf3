//! Reads While.

mod closers;
mod for_loops;

use crate::ast::{Declaration, DeclaredType, Expr, ExprKind, Name, Program, StatementKind};
use crate::math::{Bound, Interval};
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::expression::operand::literal;
use crate::syntax::expression::operator::updated;
use crate::syntax::parse::mistakes::Gap;
use crate::syntax::parse::{Node, Rule, Tree};
use crate::syntax::reader::Reader;
use crate::syntax::statement::blocks;
use crate::syntax::statement::{Closer, Piece, PieceKind, Reach, main_program, plain_loop};

pub fn program(reader: &mut Reader<'_>) -> Outcome<Program> {
    let tree = reader.tree;
    reader.defined.extend(stored_names(tree).map(Node::text));
    let mut pieces: Vec<Piece> = Vec::new();
    let mut nodes = tree.roots().peekable();
    while let Some(node) = nodes.next() {
        let mut span = node.span();
        let Some(kind) = reader.while_piece(node, &mut pieces)? else { continue };
        let is_header = matches!(kind, PieceKind::If(_) | PieceKind::Loop(_));
        let has_word = node.children().any(|child| matches!(child.rule(), Rule::then_word | Rule::do_word));
        if is_header && !has_word && !node.text().ends_with(')') && !nodes.peek().is_some_and(opens_block) {
            let word = if node.rule() == Rule::while_if { "then" } else { "do" };
            return Err(Gap::at(tree, node.range().end).expected_word(word));
        }
        let is_whole = matches!(kind, PieceKind::Simple(_) | PieceKind::Until(_));
        if is_whole || matches!(kind, PieceKind::Close(_) | PieceKind::Invariant(_)) {
            while let Some(semicolon) = nodes.next_if(|next| next.rule() == Rule::semicolon) {
                span = span.to(semicolon.span());
            }
        }
        if let Some(next) = nodes.peek()
            && is_whole
            && span == node.span()
            && !ends_statement(next.rule())
            && !tree.scrubbed.text[node.range().end..next.range().start].contains('\n')
        {
            return Err(Gap::at(tree, node.range().end).expected("an operator or `;`", ""));
        }
        pieces.push(Piece { kind, span, reach: if has_word { Reach::Closer } else { Reach::OneStatement } });
    }
    closers::resolve(reader, &mut pieces)?;
    let body = blocks::nest(reader, 0, pieces)?;
    reader.question_moving_bounds(&body);
    let main = main_program(body, Span::new(0, tree.source.text().len()));
    Ok(Program { globals: Vec::new(), procedures: Vec::new(), main, implicit_variables: true, warnings: Vec::new() })
}

fn stored_names<'a>(tree: &'a Tree<'a>) -> impl Iterator<Item = Node<'a>> {
    use Rule::{while_assignment, while_count, while_declarator, while_input, while_step};
    let stores = [while_assignment, while_step, while_input, while_declarator, while_count];
    tree.nodes().filter(move |node| stores.contains(&node.rule())).flat_map(|node| node.all(Rule::while_name))
}

fn opens_block(node: &Node<'_>) -> bool {
    matches!(node.rule(), Rule::open_brace | Rule::while_begin)
}

fn ends_statement(rule: Rule) -> bool {
    matches!(rule, Rule::close_brace | Rule::close_paren | Rule::loop_end | Rule::if_end | Rule::any_end)
        || matches!(rule, Rule::while_else | Rule::while_until | Rule::while_if | Rule::while_loop)
}

impl<'a> Reader<'a> {
    /// None for what means nothing.
    fn while_piece(&mut self, node: Node<'a>, before: &mut Vec<Piece>) -> Outcome<Option<PieceKind>> {
        let mut condition = || self.condition(node.get(Rule::while_expression));
        Ok(Some(match node.rule() {
            Rule::semicolon => match before.last().map(|piece| &piece.kind) {
                Some(PieceKind::If(_) | PieceKind::Else | PieceKind::Loop(_) | PieceKind::Label(_)) => {
                    PieceKind::Simple(StatementKind::Skip)
                }
                _ => return Ok(None),
            },
            Rule::line_number => return Ok(None),
            Rule::widening_hint => {
                self.warn(node.span(), "this hint is ignored: choose widening points with `--widen-at`");
                return Ok(None);
            }
            Rule::while_label => PieceKind::Label(node.get(Rule::while_name).name()),
            Rule::while_if => {
                before.extend(node.find(Rule::elif_word).map(|word| Piece::new(PieceKind::Else, word.span())));
                PieceKind::If(condition()?)
            }
            Rule::while_else => PieceKind::Else,
            Rule::while_loop => PieceKind::Loop(plain_loop(condition()?)),
            Rule::while_for => PieceKind::Loop(match node.find(Rule::while_count) {
                Some(count) => self.counting_loop(count)?,
                None => self.clause_loop(node.get(Rule::while_clauses))?,
            }),
            Rule::do_word => PieceKind::Do,
            Rule::while_repeat => PieceKind::Repeat,
            Rule::while_until => PieceKind::Until(condition()?),
            Rule::while_invariant => PieceKind::Invariant(condition()?),
            Rule::while_assert => PieceKind::Simple(StatementKind::Assert(condition()?)),
            Rule::while_assume => PieceKind::Simple(StatementKind::Assume(condition()?)),
            Rule::open_brace => PieceKind::Open(Closer::Brace),
            Rule::open_paren => PieceKind::Open(Closer::Paren),
            Rule::while_begin => PieceKind::Open(Closer::End),
            Rule::close_brace => PieceKind::Close(Closer::Brace),
            Rule::close_paren => PieceKind::Close(Closer::Paren),
            Rule::any_end => PieceKind::Close(Closer::End),
            Rule::if_end => PieceKind::Close(Closer::If),
            Rule::loop_end => PieceKind::Close(Closer::Loop),
            _ => PieceKind::Simple(self.while_statement(node)?),
        }))
    }

    fn while_statement(&mut self, node: Node<'a>) -> Outcome<StatementKind> {
        let names = || node.all(Rule::while_name).map(Node::name).collect::<Vec<_>>();
        Ok(match node.rule() {
            Rule::while_assignment => self.while_assignment(node, names())?,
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
            Rule::while_goto => StatementKind::Goto(node.get(Rule::while_name).name()),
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
        if let Some(sign) = node.find(Rule::compound_assign) {
            values = targets.iter().zip(values).map(|(target, value)| updated(target, sign.text(), value)).collect();
        }
        Ok(StatementKind::Assign(targets, values))
    }

    /// In `var x, y : 1..9`, a type goes for the names before it too.
    fn while_declarations(&mut self, node: Node<'a>) -> Outcome<Vec<Declaration>> {
        let (mut declarations, mut typed) = (Vec::new(), 0);
        for declarator in node.all(Rule::while_declarator) {
            let value = declarator.find(Rule::while_expression).map(|value| self.number(value)).transpose()?;
            declarations.push(Declaration {
                name: declarator.get(Rule::while_name).name(),
                ty: DeclaredType::Int,
                value,
            });
            let ty = match (declarator.find(Rule::while_subrange), declarator.find(Rule::while_type)) {
                (Some(range), _) => DeclaredType::Range(subrange(range)?),
                (_, Some(word)) if word.text().eq_ignore_ascii_case("real") => DeclaredType::Real,
                (_, Some(_)) => DeclaredType::Int,
                (None, None) => continue,
            };
            declarations[typed..].iter_mut().for_each(|declaration| declaration.ty = ty.clone());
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
