//! Errors, warnings and notes, on standard error.

use std::ffi::OsString;
use std::io::{IsTerminal, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Exit, Input, print_json};
use crate::export::json::{Error, VERSION};
use crate::source::{Diagnostic, Source};

pub fn tell(message: &str) {
    // Nowhere is left to report a failure of this.
    let _ = writeln!(std::io::stderr(), "{message}");
}

pub fn note_all(notes: &[impl std::fmt::Display]) {
    for note in notes {
        tell(&format!("note: {note}"));
    }
}

pub fn warn(warning: &Diagnostic, input: &Input) {
    show(Level::WARNING, warning, input);
}

pub fn refuse(error: &Diagnostic, input: &Input, as_json: bool) -> Exit {
    show(Level::ERROR, error, input);
    if as_json {
        print_error(&Error::new(error, &Source::new(&input.text)));
    }
    Exit::BadInput
}

/// Clap's error, or the help or version that it stands for.
pub fn usage(error: &clap::Error, words: &[OsString]) -> Exit {
    let _ = error.print();
    if !error.use_stderr() {
        return Exit::Holds;
    }
    if words.iter().any(|word| word == "--format=json") || words.windows(2).any(|pair| pair == ["--format", "json"]) {
        let text = error.to_string();
        let lines =
            text.lines().take_while(|line| !line.starts_with("Usage:")).map(str::trim).filter(|line| !line.is_empty());
        let message = lines.collect::<Vec<_>>().join(" ");
        print_error(&Error::new(&Diagnostic::general(message.trim_start_matches("error: ")), &Source::new("")));
    }
    Exit::BadInput
}

fn print_error(error: &Error) {
    #[derive(serde::Serialize)]
    struct Refusal<'a> {
        version: u32,
        error: &'a Error,
    }
    print_json(&Refusal { version: VERSION, error });
}

fn show(level: Level<'static>, diagnostic: &Diagnostic, input: &Input) {
    let source = Source::new(&input.text);
    let mut group = Group::with_title(level.primary_title(&diagnostic.message));
    if let Some(span) = diagnostic.span.filter(|span| source.text().get(span.start..span.end).is_some()) {
        let place = AnnotationKind::Primary.span(span.start..span.end);
        group = group.element(Snippet::source(source.text()).path(&input.name).annotation(place));
    }
    let is_coloured = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    tell(&if is_coloured { Renderer::styled() } else { Renderer::plain() }.render(&[group]));
}
