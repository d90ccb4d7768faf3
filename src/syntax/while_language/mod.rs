//! Reads While.

mod arrays;
mod closers;
mod for_loops;
mod simple;

use std::collections::BTreeSet;

use crate::ast::{Expr, ExprKind, Name, Program};
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::parse::mistakes::Gap;
use crate::syntax::parse::{Node, Rule, Tree};
use crate::syntax::reader::Reader;
use crate::syntax::statement::blocks;
use crate::syntax::statement::{Arm, Closer, Piece, PieceKind, Reach, main_program, plain_loop};

pub fn program(reader: &mut Reader<'_>) -> Outcome<Program> {
    let tree = reader.tree;
    reader.defined.extend(stored_names(tree).map(Node::text));
    let mut pieces: Vec<Piece> = Vec::new();
    let jump_targets: BTreeSet<&str> =
        tree.nodes().filter(|node| node.rule() == Rule::goto_number).map(Node::text).collect();
    let mut nodes = tree.roots().peekable();
    while let Some(node) = nodes.next() {
        let mut span = node.span();
        if node.rule() == Rule::line_number {
            // Line numbers are labels only in a program that jumps to some.
            let number = node.text().trim_end_matches(':');
            let starts_statement = nodes.peek().is_some_and(|next| !closes(next.rule()));
            if jump_targets.contains(number) || (starts_statement && !jump_targets.is_empty()) {
                pieces.push(Piece::new(PieceKind::Label(Name { text: number.to_owned(), span }), span));
            }
            continue;
        } else if node.find(Rule::guard_arrow).is_some() {
            reader.guard(node, &mut pieces)?;
            continue;
        } else if let Some(label) = node.find(Rule::block_label) {
            pieces.push(Piece::new(PieceKind::Label(block_label(label)), label.span()));
        }
        let Some(kind) = reader.while_piece(node, &mut pieces)? else { continue };
        let is_header = matches!(kind, PieceKind::If(_) | PieceKind::Loop(_));
        let has_word = node.children().any(|child| matches!(child.rule(), Rule::then_word | Rule::do_word));
        if is_header && !has_word && !node.text().ends_with(')') && !nodes.peek().is_some_and(needs_no_word) {
            let word = if node.rule() == Rule::while_if { "then" } else { "do" };
            return Err(Gap::at(tree, node.range().end).expected_word(word));
        }
        let is_whole = matches!(kind, PieceKind::Simple(_) | PieceKind::Semicolon | PieceKind::Until(_));
        if is_whole || matches!(kind, PieceKind::Close(_) | PieceKind::Invariant(_) | PieceKind::Decreases(_)) {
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
    reader.warn_of_moving_bounds(&body);
    let main = main_program(body, Span::new(0, tree.source.text().len()));
    let fraction_advice = "Declare the variable `real`, or compute it from integers alone.";
    Ok(Program { implicit_variables: true, fraction_advice, ..Program::new(Vec::new(), main) })
}

fn stored_names<'a>(tree: &'a Tree<'a>) -> impl Iterator<Item = Node<'a>> {
    use Rule::{while_assignment, while_count, while_declarator, while_input, while_step};
    let stores = [while_assignment, while_step, while_input, while_declarator, while_count];
    tree.nodes().filter(move |node| stores.contains(&node.rule())).flat_map(|node| node.all(Rule::while_name))
}

/// `^1`, `^{1}` and `¹` are all the label `1`.
fn block_label(node: Node<'_>) -> Name {
    let plain = |character: char| match "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|superscript| superscript == character)
    {
        Some(digit) => char::from(b'0' + digit as u8),
        None => character,
    };
    Name { text: node.text().trim_matches(['^', '{', '}']).chars().map(plain).collect(), span: node.span() }
}

/// Whether a header needs no `then` or `do` before this.
fn needs_no_word(node: &Node<'_>) -> bool {
    matches!(node.rule(), Rule::open_brace | Rule::while_begin | Rule::while_goto)
}

fn closes(rule: Rule) -> bool {
    matches!(rule, Rule::close_brace | Rule::close_paren | Rule::loop_end | Rule::if_end | Rule::any_end)
        || matches!(rule, Rule::while_else | Rule::while_until | Rule::while_guard)
}

/// Whether this may follow a statement on its line with no `;` between.
fn ends_statement(rule: Rule) -> bool {
    closes(rule) || matches!(rule, Rule::while_if | Rule::while_loop)
}

impl<'a> Reader<'a> {
    /// `[] g ->`, or the `if g ->` or `do g ->` that opens a guarded command.
    fn guard(&mut self, node: Node<'a>, pieces: &mut Vec<Piece>) -> Outcome<()> {
        let guard: Expr = self.condition(node.get(Rule::while_expression))?;
        if let Some(step) = guard.all_nodes().iter().find(|part| matches!(part.kind, ExprKind::Increment { .. })) {
            return Err(Diagnostic::at(step.span, "a guard cannot change a variable: do that after its `->`"));
        }
        let mut span = node.span();
        for (rule, closer) in [(Rule::if_word, Closer::If), (Rule::do_word, Closer::Loop)] {
            if let Some(word) = node.find(rule) {
                pieces.push(Piece::new(PieceKind::Open(closer), word.span()));
                span.start = node.get(Rule::while_expression).span().start;
            }
        }
        pieces.push(Piece::new(PieceKind::Arm(Arm::Guard(guard)), span));
        Ok(())
    }

    /// None for what means nothing.
    fn while_piece(&mut self, node: Node<'a>, before: &mut Vec<Piece>) -> Outcome<Option<PieceKind>> {
        let mut condition = || self.condition(node.get(Rule::while_expression));
        Ok(Some(match node.rule() {
            Rule::semicolon => match before.last().map(|piece| &piece.kind) {
                Some(PieceKind::If(_) | PieceKind::Else | PieceKind::Loop(_) | PieceKind::Label(_)) => {
                    PieceKind::Semicolon
                }
                _ => return Ok(None),
            },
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
            Rule::while_invariant => PieceKind::Invariant(self.claimed_condition(node)?),
            Rule::while_decreases => PieceKind::Decreases(self.measure(node)?),
            Rule::while_block => {
                PieceKind::Simple(self.while_statement(node.first_child().expect("a block holds a statement"))?)
            }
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
}
