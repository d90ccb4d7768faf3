//! Decides which headers of a While program run to a closing word, and which take one statement.
//!
//! An `else` or a closing word goes to the nearest header that can take it. Layout never decides, but it gets
//! a warning where it suggests another header.

use crate::source::Outcome;
use crate::syntax::reader::Reader;
use crate::syntax::statement::{Closer, Piece, PieceKind, Reach, closes_nothing};

struct Open {
    /// The piece that starts the statement.
    header: usize,
    /// The piece whose reach is undecided: the header, or its `else`.
    part: usize,
    /// None for `repeat`.
    closer: Option<Closer>,
    is_bracket: bool,
    /// It is written with `then` or `do`.
    takes_word: bool,
    /// It is an `elif`, which shares the closing word of the `if` before it.
    continues: bool,
}

/// On entry, a header written with `then` or `do` has the reach [`Reach::Closer`].
pub fn resolve(reader: &mut Reader<'_>, pieces: &mut [Piece]) -> Outcome<()> {
    let count = |wanted: fn(&PieceKind) -> bool| pieces.iter().filter(|piece| wanted(&piece.kind)).count();
    // Every `begin` needs an `end`; only those left over can close a header.
    let mut spare_ends = count(|kind| matches!(kind, PieceKind::Close(Closer::End)))
        .saturating_sub(count(|kind| matches!(kind, PieceKind::Open(Closer::End))));
    // Where there is a closing word for every header of a kind, brackets do not end a body.
    let is_worded = |at: &usize| pieces[*at].reach == Reach::Closer && !continues(pieces, *at);
    let headers = |wanted: fn(&PieceKind) -> bool| {
        (0..pieces.len()).filter(is_worded).filter(|&at| wanted(&pieces[at].kind)).count()
    };
    let ifs = count(|kind| matches!(kind, PieceKind::Close(Closer::If)))
        >= headers(|kind| matches!(kind, PieceKind::If(_))) + count(|kind| matches!(kind, PieceKind::Open(Closer::If)));
    let loops = count(|kind| matches!(kind, PieceKind::Close(Closer::Loop)))
        >= headers(|kind| matches!(kind, PieceKind::Loop(_)))
            + count(|kind| matches!(kind, PieceKind::Open(Closer::Loop)));
    let awaits_word = |open: &Open| open.takes_word && if open.closer == Some(Closer::If) { ifs } else { loops };
    let mut stack: Vec<Open> = Vec::new();
    let (mut waiting, mut closed, mut doubts) = (Vec::new(), Vec::new(), Vec::new());
    let mut has_else = vec![false; pieces.len()];
    for at in 0..pieces.len() {
        let takes_word = std::mem::replace(&mut pieces[at].reach, Reach::OneStatement) == Reach::Closer;
        let continues = continues(pieces, at);
        let open = |closer, is_bracket| Open { header: at, part: at, closer, is_bracket, takes_word, continues };
        match pieces[at].kind {
            PieceKind::If(_) => stack.push(open(Some(Closer::If), false)),
            PieceKind::Loop(_) if takes_word => stack.push(open(Some(Closer::Loop), false)),
            PieceKind::Open(closer) => stack.push(open(Some(closer), true)),
            PieceKind::Repeat => stack.push(open(None, true)),
            PieceKind::Arm(_) => {
                // A guard ends every body that has no closing word.
                while stack.pop_if(|open| !open.is_bracket).is_some() {}
                continue;
            }
            _ if pieces[at].starts_statement() => continue,
            _ => {
                let found = stack.iter().rposition(|open| open.is_bracket || takes(open, &pieces[at], spare_ends));
                let Some(found) = found else { return Err(closes_nothing(reader, &pieces[at])) };
                stack.truncate(found + 1);
                let mut open = stack.pop().expect("it was just found");
                if open.is_bracket {
                    if !closes_bracket(&open, &pieces[at]) {
                        // Nesting the pieces meets the same mismatch, and explains it.
                        for piece in &mut pieces[at..] {
                            piece.reach = Reach::OneStatement;
                        }
                        return stray_word(reader, &stack, &pieces[at]);
                    }
                    // A body in brackets is complete, unless its own `else` or closing word comes next.
                    let next = pieces.get(at + 1);
                    stack.pop_if(|owner| {
                        let is_body = !owner.is_bracket
                            && owner.part + 1 == open.header
                            && matches!(open.closer, Some(Closer::Brace | Closer::Paren | Closer::End));
                        is_body && !awaits_word(owner) && !next.is_some_and(|next| takes(owner, next, spare_ends))
                    });
                    continue;
                }
                let indent = |piece: usize| reader.indent(pieces[piece].span.start);
                if let Some(outer) = stack.last().filter(|outer| takes(outer, &pieces[at], spare_ends))
                    && indent(outer.header) == indent(at)
                    && indent(open.header) > indent(at)
                {
                    doubts.push((at, open.header, outer.header, outer.part));
                }
                if open.takes_word {
                    pieces[open.part].reach = Reach::Closer;
                }
                if let (PieceKind::Close(word), Some(closer)) = (&mut pieces[at].kind, open.closer) {
                    spare_ends -= usize::from(*word == Closer::End);
                    *word = closer;
                    closed.push(closer);
                    while open.continues
                        && let Some(first) = stack.pop()
                    {
                        open = first;
                    }
                    continue;
                }
                has_else[open.header] = true;
                stack.push(Open { part: at, ..open });
            }
        }
        waiting.extend(stack.last().filter(|open| open.takes_word).map(|open| (at, open.closer)));
    }
    for (at, inner, outer, part) in doubts {
        let is_else = matches!(pieces[at].kind, PieceKind::Else);
        let outer_lacks_one = if is_else { !has_else[outer] } else { pieces[part].reach != Reach::Closer };
        if outer_lacks_one {
            let ((word, span), header) =
                (reader.first_token(pieces[at].span), reader.first_token(pieces[inner].span).0);
            let [inner, outer] = [inner, outer].map(|piece| reader.line(pieces[piece].span.start));
            let message = format!(
                "this `{word}` belongs to the `{header}` on line {inner}, though it is lined up with line {outer}: \
                 close the inner statement first"
            );
            reader.warn(span, message);
        }
    }
    let uses_word = [Closer::If, Closer::Loop].map(|closer| closed.contains(&closer).then_some(closer));
    for (part, closer) in waiting {
        let is_chain =
            matches!(&pieces[part..], [Piece { kind: PieceKind::Else, .. }, Piece { kind: PieceKind::If(_), .. }, ..]);
        if pieces[part].reach == Reach::OneStatement && uses_word.contains(&closer) && !is_chain {
            pieces[part].reach = Reach::Unclosed;
        }
    }
    Ok(())
}

/// Whether the piece is the `if` of an `elif`.
fn continues(pieces: &[Piece], at: usize) -> bool {
    at > 0 && pieces[at - 1].span.start == pieces[at].span.start
}

/// Whether `piece` can be the `else` or the closing word of a header.
fn takes(open: &Open, piece: &Piece, spare_ends: usize) -> bool {
    !open.is_bracket
        && match piece.kind {
            PieceKind::Else => open.closer == Some(Closer::If) && open.part == open.header,
            PieceKind::Close(Closer::End) => open.takes_word && spare_ends > 0,
            PieceKind::Close(closer) => open.takes_word && open.closer == Some(closer),
            _ => false,
        }
}

fn closes_bracket(open: &Open, piece: &Piece) -> bool {
    match piece.kind {
        PieceKind::Close(closer) => open.closer == Some(closer),
        PieceKind::Until(_) => open.closer.is_none(),
        _ => false,
    }
}

/// Blames `piece`, rather than the open bracket before it, if nothing outside that bracket could take it either.
fn stray_word(reader: &Reader<'_>, outer: &[Open], piece: &Piece) -> Outcome<()> {
    let is_awaited = outer.iter().any(|open| takes(open, piece, 1) || (open.is_bracket && closes_bracket(open, piece)));
    let is_bracket = matches!(piece.kind, PieceKind::Close(Closer::Brace | Closer::Paren | Closer::End));
    if is_awaited || is_bracket { Ok(()) } else { Err(closes_nothing(reader, piece)) }
}
