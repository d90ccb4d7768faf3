//! Keeps the options true to a text that is edited or saved: some of them name its points and lines.

use itertools::Itertools;

use super::setup::{Edit, Edited};
use crate::analysis;
use crate::cfg::{Cfg, PointId, PointKind, PointName};
use crate::domain::defined::OwnDomain;
use crate::options::Options;
use crate::present::answers::{Program, options_of};
use crate::source::{Outcome, Source};

/// The options whose items start with a line's number, as in `3=1/2,7=1/4`.
const BY_LINE: [&str; 2] = ["probability", "split"];

/// The user's options, naming the same places after the edits as they did before. Both texts must be readable.
pub fn carry(edited: &Edited) -> Outcome<Options> {
    let Program { source, options, extension } = &edited.program;
    let mut options = options_of(options);
    let before = analysis::Program::load(Source::new(&edited.before), extension.as_deref(), &options);
    let after = analysis::Program::load(Source::new(source), extension.as_deref(), &options)?;
    let Ok(before) = before else { return Ok(options) };
    let edits: Vec<Edit> = edited.edits.iter().map(|edit| in_bytes(edit, &edited.before, source)).collect();

    if let Some(points) = options.get("widen-at").filter(|&value| value != "heads" && value != "all") {
        let points = carry_points(points, &before.cfg, &after.cfg, &edits);
        options = if points.is_empty() { options.without("widen-at") } else { options.with("widen-at", points) };
    }
    for name in BY_LINE {
        let Some(items) = options.get(name) else { continue };
        let items = items.split(',').map(|item| carry_line(item, &before.source, &after.source, &edits)).join(",");
        options = options.with(name, items);
    }
    Ok(options)
}

/// The text to save: its first line holds the options, so that the page and the command read the file alike.
pub fn with_options_line(program: &Program) -> String {
    let given = options_of(&program.options);
    if given == Options::new() {
        return program.source.clone();
    }
    let comment = Options::of_program(&Source::new(&program.source)).unwrap_or_default();
    let line = |options: &Options| {
        let options = match options.get("definition") {
            Some(text) => options.clone().with("definition", OwnDomain::on_one_line(text)),
            None => options.clone(),
        };
        format!("// nabla: {}\n", options.to_string().replace('\n', " "))
    };
    if comment != Options::new() {
        let text = program.source.trim_start();
        let blank = &program.source[..program.source.len() - text.len()];
        let rest = text.split_once('\n').map_or("", |(_, rest)| rest);
        return format!("{blank}{}{rest}", line(&given.over(&comment)));
    }
    // The new line moves every other one down.
    let lowered = Edited {
        program: Program {
            source: format!("\n{}", program.source),
            options: program.options.clone(),
            extension: program.extension.clone(),
        },
        before: program.source.clone(),
        edits: vec![Edit { from: 0, to: 0, new_from: 0, new_to: 1 }],
    };
    line(&carry(&lowered).unwrap_or(given)) + &program.source
}

/// A point whose statement is gone is dropped, and the head of a new loop is added.
fn carry_points(points: &str, before: &Cfg, after: &Cfg, edits: &[Edit]) -> String {
    let mut carried = Vec::new();
    for item in points.split(',') {
        match before.find_point(item) {
            Ok(point) => {
                let names = &before.points[point].names;
                let moved = names.iter().find_map(|name| counterpart(name, before, after, edits));
                carried.extend(moved.map(|point| after.point_title(point)));
            }
            // It may be a point that the user is about to write.
            Err(_) => carried.push(item.trim().to_owned()),
        }
    }
    let old_heads = named(before, PointKind::Head);
    let new_heads = named(after, PointKind::Head);
    if new_heads.len() > old_heads.len() {
        let known: Vec<PointId> =
            old_heads.iter().filter_map(|(name, _)| counterpart(name, before, after, edits)).collect();
        let added = new_heads.iter().filter(|(_, point)| !known.contains(point));
        carried.extend(added.map(|&(_, point)| after.point_title(point)));
    }
    carried.into_iter().unique().join(",")
}

/// The point of the same kind that the same statement has after the edits.
fn counterpart(name: &PointName, before: &Cfg, after: &Cfg, edits: &[Edit]) -> Option<PointId> {
    let starting_in = |cfg, from: usize, to: usize| {
        let mut points = named(cfg, name.kind);
        points.retain(|(other, _)| (from..=to).contains(&other.owner));
        points
    };
    let Some(edit) = edits.iter().find(|edit| (edit.from..=edit.to).contains(&name.owner)) else {
        let owner = shifted(name.owner, edits);
        return Some(starting_in(after, owner, owner).first()?.1);
    };
    let candidates = starting_in(after, edit.new_from, edit.new_to);
    if name.owner == edit.to {
        return Some(candidates.last()?.1);
    }
    // The start of the statement was replaced. If as many statements came as went, they correspond in order.
    let replaced = starting_in(before, edit.from, edit.to);
    let rank = replaced.iter().position(|(other, _)| other.owner == name.owner)?;
    (replaced.len() == candidates.len()).then(|| candidates[rank].1)
}

/// The points with a name of this kind, in the order of their statements.
fn named(cfg: &Cfg, kind: PointKind) -> Vec<(&PointName, PointId)> {
    let all = cfg.points.iter().enumerate().flat_map(|(id, point)| point.names.iter().map(move |name| (name, id)));
    all.filter(|(name, _)| name.kind == kind).sorted_by_key(|(name, _)| name.owner).collect()
}

fn carry_line(item: &str, before: &Source, after: &Source, edits: &[Edit]) -> String {
    let item = item.trim();
    let (digits, rest) = item.split_at(item.find(|c: char| !c.is_ascii_digit()).unwrap_or(item.len()));
    let index = digits.parse::<usize>().ok().and_then(|line| line.checked_sub(1));
    let mut lines = before.text().split_inclusive('\n');
    let start: usize = lines.by_ref().take(index.unwrap_or(usize::MAX)).map(str::len).sum();
    let Some(line) = lines.next() else { return item.to_owned() };
    let code = start + line.len() - line.trim_start().len();
    format!("{}{rest}", after.line_of(shifted(code, edits).min(after.text().len())))
}

/// Where the character at this offset is after the edits.
fn shifted(offset: usize, edits: &[Edit]) -> usize {
    match edits.iter().rfind(|edit| edit.from <= offset) {
        None => offset,
        Some(edit) if offset >= edit.to => edit.new_to + offset - edit.to,
        Some(edit) => edit.new_to.min(edit.new_from + offset - edit.from),
    }
}

/// The editor counts UTF-16 units.
fn in_bytes(edit: &Edit, before: &str, after: &str) -> Edit {
    let byte = |text: &str, units: usize| {
        let mut seen = 0;
        for (at, c) in text.char_indices() {
            if seen >= units {
                return at;
            }
            seen += c.len_utf16();
        }
        text.len()
    };
    Edit {
        from: byte(before, edit.from),
        to: byte(before, edit.to),
        new_from: byte(after, edit.new_from),
        new_to: byte(after, edit.new_to),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::present::answers::option_map;

    const LOOP: &str = "i := 0; // é😀\nwhile i < 9 do\n  i := i + 1\ndone";

    fn program(source: &str, options: &str) -> Program {
        Program { source: source.into(), options: option_map(&Options::parse(options).unwrap()), extension: None }
    }

    /// The options after `old` is replaced by `new`, just before `place`.
    fn after_edit(options: &str, old: &str, new: &str, place: &str) -> String {
        let units = |text: &str| text.encode_utf16().count();
        let at = LOOP.find(&format!("{old}{place}")).unwrap();
        let from = units(&LOOP[..at]);
        let edit = Edit { from, to: from + units(old), new_from: from, new_to: from + units(new) };
        let source = format!("{}{new}{}", &LOOP[..at], &LOOP[at + old.len()..]);
        carry(&Edited { program: program(&source, options), before: LOOP.into(), edits: vec![edit] })
            .unwrap()
            .to_string()
    }

    #[test]
    fn a_widening_point_follows_its_statement() {
        assert_eq!(after_edit("--widen-at 4", "", "j := 0;\n", "i := 0"), "--widen-at 5");
        assert_eq!(after_edit("--widen-at body@2", "", "j := 0;\n", "while"), "--widen-at 5");
        assert_eq!(after_edit("--widen-at 5", "", "j := 0; ", "i := i"), "--widen-at 6");
        assert_eq!(after_edit("--widen-at 5", "i", "j", " := i"), "--widen-at 5");
        assert_eq!(after_edit("--widen-at 4", "i := 0;", "", " //"), "--widen-at 3");
        assert_eq!(after_edit("--widen-at all", "", "j := 0;\n", "while"), "--widen-at all");
    }

    #[test]
    fn a_new_loop_is_widened_and_a_deleted_one_is_forgotten() {
        assert_eq!(after_edit("--widen-at 4", "", "while ? do skip done;\n", "while"), "--widen-at 8,3");
        assert_eq!(after_edit("--widen-at 4", "while i < 9 do\n  i := i + 1\ndone", "skip", ""), "");
    }

    #[test]
    fn a_line_follows_its_code() {
        assert_eq!(after_edit("--probability 2=3/4", "", "\n\n", "while"), "--probability 4=3/4");
        assert_eq!(after_edit("--probability 2=3/4", "", "\n", "done"), "--probability 2=3/4");
    }

    #[test]
    fn a_saved_file_starts_with_its_options() {
        let saved = |source: &str, options: &str| with_options_line(&program(source, options));
        assert_eq!(saved(LOOP, ""), LOOP);
        assert_eq!(saved(LOOP, "--probability 2=1/3"), format!("// nabla: --probability 3=1/3\n{LOOP}"));
        assert_eq!(
            saved("/* nabla: --delay 1 --domain signs */\nskip", "--domain zones"),
            "// nabla: --delay 1 --domain zones\nskip"
        );
    }
}
