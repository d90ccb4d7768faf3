//! The operator tables of a finite definition, and the rule that editing a cell writes.

use itertools::Itertools;

use super::definition::Definition;
use super::examination::Examination;
use super::syntax::{Clause, Pattern};
use crate::domain::Meter;
use crate::domain::laws::{self, Operands, Rule};
use crate::source::{Diagnostic, Outcome};

pub struct Table {
    pub rule: Rule,
    /// By row, then by column, in the order of [`Examination::operand_names`]. `neg` has one row.
    pub cells: Vec<Vec<Cell>>,
}

pub struct Cell {
    /// The names of its values: two for a comparison.
    pub results: Vec<String>,
    pub is_written: bool,
    pub counterexample: Option<String>,
    pub remark: Option<String>,
}

impl Examination {
    pub fn operand_names(&self) -> Vec<String> {
        self.samples.values.iter().map(|sample| self.domain.definition().name_of(&sample.value)).collect()
    }

    /// None for an infinite domain.
    pub fn tables(&self) -> Vec<Table> {
        let count = self.samples.values.len();
        let table = |rule| {
            let row = |a: Option<usize>| (0..count).map(|b| self.cell(rule, (a.unwrap_or(b), b))).collect();
            let cells = if rule == Rule::Neg { vec![row(None)] } else { (0..count).map(Some).map(row).collect() };
            Table { rule, cells }
        };
        let rules = Rule::all().filter(|rule| !matches!(rule, Rule::Alpha | Rule::Widen | Rule::Narrow));
        rules.filter(|_| self.domain.definition().is_finite()).map(table).collect()
    }

    fn cell(&self, rule: Rule, pair: (usize, usize)) -> Cell {
        let (definition, operands) = (self.domain.definition(), self.operands(rule, pair));
        let results = self.results(rule, &operands).iter().map(|value| definition.name_of(value)).collect();
        if definition.apply(rule, &operands, &Meter::default()).is_none() {
            return Cell { results, is_written: false, counterexample: None, remark: None };
        }
        let counterexample =
            laws::of_rule(&self.domain, rule, &self.samples, [pair].into_iter()).map(|found| found.text);
        let remark = self.remark(rule, &operands).map(|remark| remark.text);
        Cell { results, is_written: true, counterexample, remark }
    }
}

impl Definition {
    /// The definition's text with a rule that gives one cell these results. With no results, the cell's own rule goes.
    pub fn with_cell(&self, text: &str, rule: Rule, operands: &[String], results: &[String]) -> Outcome<String> {
        let value = |name: &String| {
            self.read_value(name).ok_or_else(|| Diagnostic::general(format!("there is no value `{name}`")))
        };
        let values: Vec<_> = operands.iter().map(value).try_collect()?;
        let applied = self.apply(rule, &Operands::Values(values), &Meter::default());
        let line = format!("{}({}) = {}", rule.name(), operands.join(", "), results.join(", "));

        let mut text = text.to_owned();
        match applied.map(|applied| applied.clause) {
            Some(clause) if is_one_cell(clause) && results.is_empty() => {
                let is_whole_line =
                    text[..clause.span.start].ends_with('\n') && text[clause.span.end..].starts_with('\n');
                text.replace_range(clause.span.start..clause.span.end + usize::from(is_whole_line), "");
            }
            _ if results.is_empty() => {}
            Some(clause) if is_one_cell(clause) => text.replace_range(clause.span.start..clause.span.end, &line),
            // The first rule that matches applies.
            Some(clause) => text.insert_str(clause.span.start, &format!("{line}\n")),
            None => {
                let last = self.clauses_of(rule).last().map_or(self.span, |clause| clause.span);
                let gap = if self.clauses.is_empty() { "\n\n" } else { "\n" };
                text.insert_str(end_of_line(&text, last.end), &format!("{gap}{line}"));
            }
        }
        Ok(text)
    }
}

fn is_one_cell(clause: &Clause) -> bool {
    clause.guard.is_none() && !clause.patterns.iter().any(|pattern| matches!(pattern, Pattern::Any))
}

/// Past a comment that runs to the end of the line, if one follows.
fn end_of_line(text: &str, at: usize) -> usize {
    let rest = text[at..].split('\n').next().unwrap_or_default();
    if rest.trim_start().starts_with("//") || rest.trim_start().starts_with('#') { at + rest.len() } else { at }
}
