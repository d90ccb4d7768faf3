//! Messages about a compound statement that does not end where its author seems to think.

use super::frame::Frame;
use super::piece::{Closer, PieceKind, Reach};
use crate::ast::{Statement, StatementKind};
use crate::options::Language;
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::reader::Reader;

/// Warns if the layout puts the next statement in a body of one statement, and tells whether it did.
pub fn warn_of_layout(reader: &mut Reader<'_>, frame: &Frame, next: Span, is_bracketed: bool) -> Outcome<bool> {
    let header = frame.then.as_ref().map_or(frame.header.span, |then| then.1);
    let (line, next_line) = (reader.line(header.start), reader.line(next.start));
    let is_indented = reader.indent(next.start) > reader.indent(header.start);
    let (word, is_c) = (reader.first_token(header).0, matches!(reader.language, Language::C | Language::Tip));
    let is_unclosed = frame.header.reach == Reach::Unclosed;
    let body = frame.block.statements.first().map_or(header, |body| body.span);
    let body_line = reader.line(body.start);
    let is_if = |statement: &Statement| matches!(statement.kind, StatementKind::If(..));
    if frame.then.is_some() && body_line == line && frame.block.statements.iter().all(is_if) {
        return Ok(false);
    }
    // A macro's statements all stand at its place.
    if next.start < body.end {
        return Ok(false);
    }
    if is_bracketed && (is_c || !is_indented) {
        return Ok(false);
    }
    if is_indented && is_unclosed && !is_bracketed {
        return Err(unclosed(reader, frame));
    }
    // The layout says nothing if all is on one line, or if the body is not indented.
    let is_flat = line == next_line || (body_line != line && reader.indent(body.start) <= reader.indent(header.start));
    let text = |span| reader.tree.source.slice(span);
    let is_cut_off = text(body).starts_with(';') && text(next).starts_with('{');
    let is_doubtful = is_indented || is_cut_off || (is_flat && !is_c) || (is_unclosed && body_line != line);
    if is_doubtful {
        let fix = if is_c { String::new() } else { format!(", or end it with `{}`", closer(reader, frame)) };
        let message = format!(
            "this statement on line {next_line} is outside the `{word}` on line {line}, whose body is one \
                 statement; to include it, put the body in `{{ }}`{fix}"
        );
        reader.warn(next, message);
    }
    Ok(is_doubtful)
}

fn closer(reader: &Reader<'_>, frame: &Frame) -> &'static str {
    match frame.header.kind {
        PieceKind::Open(Closer::Brace) | PieceKind::Switch(_) => "}",
        PieceKind::Open(Closer::Paren) => ")",
        PieceKind::Open(Closer::If) => "fi",
        PieceKind::Open(Closer::Loop) => "od",
        PieceKind::Open(_) => "end",
        PieceKind::Repeat => "until",
        PieceKind::If(_) if reader.language == Language::Spl => "endif",
        PieceKind::If(_) => "fi",
        _ => "done",
    }
}

fn unclosed(reader: &Reader<'_>, frame: &Frame) -> Diagnostic {
    let ((word, span), closer) = (reader.first_token(frame.header.span), closer(reader, frame));
    let line = reader.line(span.start);
    Diagnostic::at(span, format!("this `{word}` on line {line} is never closed: add `{closer}`"))
}

pub fn never_closed(reader: &Reader<'_>, frame: &Frame) -> Diagnostic {
    if frame.awaits_closer() {
        return unclosed(reader, frame);
    }
    let (word, span) = reader.first_token(frame.then.as_ref().map_or(frame.header.span, |then| then.1));
    Diagnostic::at(span, format!("this `{word}` has no body: add a statement"))
}
