//! The annotated program, the checks and the iterates as plain tables, which each format then writes its own way.

use super::json::kind_name;
use crate::analysis::{Analysis, Verdict};
use crate::limits;
use crate::present::rounds::{rounds, sign};
use crate::present::wording::excerpt;
use crate::source::Span;

pub struct Document {
    /// Paragraphs ahead of the tables.
    pub notes: Vec<String>,
    pub sheets: Vec<Sheet>,
}

pub struct Sheet {
    pub title: &'static str,
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<String>>,
    pub shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// A program, whose indentation matters.
    Listing,
    /// A column of points, then any number of rounds.
    Rounds,
    Plain,
}

pub struct Column {
    pub heading: String,
    pub kind: Kind,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Text,
    Code,
    State,
}

fn columns(all: &[(&str, Kind)]) -> Vec<Column> {
    all.iter().map(|&(heading, kind)| Column { heading: heading.to_owned(), kind }).collect()
}

/// A line of the program without control characters, which would move a terminal's cursor.
pub fn printable(line: &str) -> String {
    line.trim_end().replace('\t', "    ").replace(char::is_control, "\u{fffd}")
}

impl Sheet {
    /// By column, in characters.
    pub fn widths(&self) -> Vec<usize> {
        let width = |(index, column): (usize, &Column)| {
            let cells = self.rows.iter().map(|cells| &cells[index]).chain([&column.heading]);
            cells.map(|cell| cell.chars().count()).max().unwrap_or_default()
        };
        self.columns.iter().enumerate().map(width).collect()
    }

    /// The program, with the states after so many steps.
    pub fn listing(analysis: &Analysis, steps: usize) -> Sheet {
        let (source, cfg, pass) = (&analysis.program().source, analysis.cfg(), analysis.pass_after(steps));
        let lines: Vec<&str> = source.text().trim_end().split('\n').collect();
        // By line: the points ahead of its code, then the others.
        let mut places = vec![[Vec::new(), Vec::new()]; lines.len()];
        for (point, at) in cfg.points.iter().enumerate() {
            let leads = source.slice(Span::new(source.line_start(at.offset), at.offset)).trim_start().is_empty();
            let is_entry = point == cfg.procedures[at.procedure].entry;
            let cells = [cfg.point_title(point), analysis.model.text(point, &pass.parts(point, steps))];
            places[source.line_of(at.offset).min(lines.len()) - 1][usize::from(!(leads && is_entry))].push(cells);
        }
        let mut rows = Vec::new();
        for (index, [ahead, beside]) in places.into_iter().enumerate() {
            let code = printable(lines[index]);
            let alone = |cells: [String; 2]| [Default::default(), cells].concat();
            let mut beside = beside.into_iter();
            rows.extend(ahead.into_iter().map(alone));
            rows.push([[(index + 1).to_string(), code], beside.next().unwrap_or_default()].concat());
            rows.extend(beside.map(alone));
        }
        let columns =
            columns(&[("Line", Kind::Text), ("Code", Kind::Code), ("Point", Kind::Text), ("State", Kind::State)]);
        Sheet { title: "Program", columns, rows, shape: Shape::Listing }
    }

    pub fn checks(analysis: &Analysis, verdicts: &[Verdict]) -> Sheet {
        let source = &analysis.program().source;
        let mut checks: Vec<_> = analysis.cfg().checks.iter().zip(verdicts).collect();
        checks.sort_by_key(|(check, _)| check.span.start);
        let rows = checks.into_iter().map(|(check, verdict)| {
            let line = source.line_of(check.span.start).to_string();
            vec![line, kind_name(check.kind).into(), excerpt(source, check.span), verdict.name().into()]
        });
        let columns =
            columns(&[("Line", Kind::Text), ("Check", Kind::Text), ("Code", Kind::Code), ("Verdict", Kind::Text)]);
        Sheet { title: "Checks", columns, rows: rows.collect(), shape: Shape::Plain }
    }

    /// Points × rounds up to so many steps, and a note if the last rounds had to be left out.
    pub fn iterates(analysis: &Analysis, steps: usize) -> (Sheet, Option<String>) {
        let (cfg, mut rounds) = (analysis.cfg(), rounds(analysis));
        rounds.retain(|round| round.start < steps);
        let most = (limits::EXPORTED_CELLS / cfg.points.len()).max(1);
        let note =
            (rounds.len() > most).then(|| format!("The table shows the first {most} of {} rounds.", rounds.len()));
        rounds.truncate(most);
        let row = |point| {
            let cells = rounds.iter().map(|round| {
                let text = round.cell(analysis, point, steps);
                let operator = round.visit(analysis, point, steps).operator.and_then(sign);
                operator.map_or_else(|| text.clone(), |sign| format!("{text} ({sign})"))
            });
            std::iter::once(cfg.point_title(point)).chain(cells).collect()
        };
        let mut columns = columns(&[("Point", Kind::Text)]);
        let heading = |round: &crate::present::rounds::Round| format!("Round {}", round.title(analysis));
        columns.extend(rounds.iter().map(|round| Column { heading: heading(round), kind: Kind::State }));
        (
            Sheet { title: "Iterates", columns, rows: (0..cfg.points.len()).map(row).collect(), shape: Shape::Rounds },
            note,
        )
    }
}
