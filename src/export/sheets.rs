//! The annotated program, the checks and the iterates as plain tables, which each format then writes its own way.

use crate::analysis::{Analysis, Verdict};
use crate::limits;
use crate::present::checks::words;
use crate::present::location::Location;
use crate::present::rounds::{Round, rounds, sign, sole_variable};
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
    pub fn headings(&self) -> Vec<String> {
        self.columns.iter().map(|column| column.heading.clone()).collect()
    }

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
        let source = &analysis.program().source;
        let cfg = analysis.cfg();
        let pass = analysis.pass_after(steps);
        let lines: Vec<&str> = source.text().trim_end().split('\n').collect();
        // By line: the points that come ahead of its code, and the others.
        let mut ahead = vec![Vec::new(); lines.len()];
        let mut beside = vec![Vec::new(); lines.len()];
        for (point, at) in cfg.points.iter().enumerate() {
            let leads = source.slice(Span::new(source.line_start(at.offset), at.offset)).trim_start().is_empty();
            let is_entry = point == cfg.procedures[at.procedure].entry;
            let side = if leads && is_entry { &mut ahead } else { &mut beside };
            let cells = [cfg.point_title(point), analysis.model.text(point, &pass.parts(point, steps))];
            side[source.line_of(at.offset).min(lines.len()) - 1].push(cells);
        }
        let mut rows = Vec::new();
        for (index, (ahead, beside)) in ahead.into_iter().zip(beside).enumerate() {
            let without_code = |cells: [String; 2]| [Default::default(), cells].concat();
            let mut beside = beside.into_iter();
            rows.extend(ahead.into_iter().map(without_code));
            rows.push([[(index + 1).to_string(), printable(lines[index])], beside.next().unwrap_or_default()].concat());
            rows.extend(beside.map(without_code));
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
            vec![line, words::title(check).into(), excerpt(source, check.span), words::verdict(verdict).into()]
        });
        let columns =
            columns(&[("Line", Kind::Text), ("Check", Kind::Text), ("Code", Kind::Code), ("Verdict", Kind::Text)]);
        Sheet { title: "Checks", columns, rows: rows.collect(), shape: Shape::Plain }
    }

    /// Points × rounds up to so many steps, and a note if the last rounds had to be left out.
    pub fn iterates(analysis: &Analysis, steps: usize) -> (Sheet, Option<String>) {
        let cfg = analysis.cfg();
        let mut rounds = rounds(analysis);
        rounds.retain(|round| round.start < steps);
        let most = (limits::EXPORTED_CELLS / cfg.points.len()).max(1);
        let note =
            (rounds.len() > most).then(|| format!("The table shows the first {most} of {} rounds.", rounds.len()));
        rounds.truncate(most);
        let row = |point| {
            let cells = rounds.iter().map(|round| {
                let text = round.cell(analysis, &Location::whole(point), steps);
                let operator = round.visit(analysis, &Location::whole(point), steps).operator.and_then(sign);
                operator.map_or_else(|| text.clone(), |sign| format!("{text} ({sign})"))
            });
            std::iter::once(cfg.point_title(point)).chain(cells).collect()
        };
        let corner = match sole_variable(&analysis.model) {
            Some(var) => format!("{} at point", cfg.variables[var.index()].name),
            None => "Point".to_owned(),
        };
        let mut columns = columns(&[(&corner, Kind::Text)]);
        let heading = |round: &Round| format!("Round {} ({})", round.title(analysis), round.phases(analysis));
        columns.extend(rounds.iter().map(|round| Column { heading: heading(round), kind: Kind::State }));
        let rows = (0..cfg.points.len()).map(row).collect();
        (Sheet { title: "Iterates", columns, rows, shape: Shape::Rounds }, note)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Options;

    fn headings(text: &str) -> Vec<String> {
        let mut analysis = Analysis::start(text, None, &Options::default(), true).unwrap();
        analysis.run(u64::MAX).unwrap();
        Sheet::iterates(&analysis, analysis.steps()).0.headings()
    }

    #[test]
    fn a_table_of_iterates_names_its_variable_and_its_phases() {
        let one = headings("k := 0; while k < 9 do k := k + 1 done");
        assert_eq!(one[..2], ["k at point", "Round 1 (ascending)"]);
        assert!(one.last().unwrap().contains("descending"), "{one:?}");
        // With several variables, each cell names them.
        assert_eq!(headings("a := 0; b := 1")[0], "Point");
    }
}
