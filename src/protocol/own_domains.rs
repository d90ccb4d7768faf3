//! The calls about a user's domain, and the calculator.

use crate::domain::calculator;
use crate::domain::defined::{Examination, OwnDomain, TEMPLATES};
use crate::domain::laws::{Finding, Law, Rule};
use crate::options::Options;
use crate::present::answers::TextRange;
use crate::present::places::Places;
use crate::source::{Diagnostic, Outcome};

requests! {
    pub struct DefinitionText {
        pub text: String,
    }

    pub struct CellEdit {
        pub text: String,
        /// Such as "add".
        pub rule: String,
        pub operands: Vec<String>,
        /// None takes the cell's own rule away.
        pub results: Vec<String>,
    }

    pub struct Expression {
        pub text: String,
    }
}

answers! {
    pub struct Template {
        pub title: &'static str,
        pub text: &'static str,
    }

    pub struct DefinitionReport {
        /// Of each domain in the text.
        pub names: Vec<String>,
        pub summary: String,
        pub laws: Vec<LawReport>,
        /// The rows and the columns of each table.
        pub operands: Vec<String>,
        /// Of the first domain; none if it is infinite.
        pub tables: Vec<RuleTable>,
    }

    pub struct LawReport {
        pub rule: &'static str,
        pub law: &'static str,
        pub written: bool,
        pub counterexample: Option<LawFinding>,
        /// A sound result that is not the best.
        pub remark: Option<LawFinding>,
    }

    pub struct LawFinding {
        pub text: String,
        /// The rule at fault.
        pub range: Option<TextRange>,
    }

    pub struct RuleTable {
        pub rule: &'static str,
        pub symbol: &'static str,
        /// By row, then by column. "neg" has one row.
        pub cells: Vec<Vec<RuleCell>>,
    }

    pub struct RuleCell {
        /// Two for a comparison.
        pub results: Vec<String>,
        pub written: bool,
        pub counterexample: Option<String>,
        pub remark: Option<String>,
    }

    pub struct Calculated {
        pub text: String,
        /// The variables of the picture: one for a number line, two for a plane, none if there is no picture.
        pub axes: Vec<String>,
        /// The least and the greatest coordinate on each axis.
        pub ends: (i32, i32),
        /// The listed set or the operands, then the result.
        pub sets: Vec<PointSet>,
    }

    pub struct PointSet {
        pub label: String,
        pub points: Vec<Vec<i32>>,
    }
}

pub fn templates() -> Vec<Template> {
    TEMPLATES.iter().map(|&(title, text)| Template { title, text }).collect()
}

pub fn report(text: &str) -> Outcome<DefinitionReport> {
    let domains = OwnDomain::read(text)?;
    let mut laws = domains[0].laws()?;
    for other in &domains[1..] {
        let more = other.laws()?;
        laws.are_proved &= more.are_proved;
        laws.laws.extend(more.laws);
    }
    let places = Places::new(text);
    let finding = |Finding { text, span }| LawFinding { text, range: span.map(|span| places.range(span)) };
    let law = |Law { rule, law, written, counterexample, remark, .. }| LawReport {
        rule,
        law,
        written,
        counterexample: counterexample.map(finding),
        remark: remark.map(finding),
    };
    let examination = domains[0].examination();
    let tables = tables(&examination);
    Ok(DefinitionReport {
        names: domains.iter().map(|domain| domain.name().to_owned()).collect(),
        summary: laws.summary(),
        laws: laws.laws.into_iter().map(law).collect(),
        operands: if tables.is_empty() { Vec::new() } else { examination.operand_names() },
        tables,
    })
}

fn tables(examination: &Examination) -> Vec<RuleTable> {
    let mut tables = Vec::new();
    for table in examination.tables() {
        let cells = table.cells.into_iter().map(|row| {
            let cells = row.into_iter().map(|cell| RuleCell {
                results: cell.results,
                written: cell.is_written,
                counterexample: cell.counterexample,
                remark: cell.remark,
            });
            cells.collect()
        });
        tables.push(RuleTable { rule: table.rule.name(), symbol: table.rule.symbol(), cells: cells.collect() });
    }
    tables
}

pub fn with_cell(edit: &CellEdit) -> Outcome<String> {
    let rule = Rule::named(&edit.rule).filter(|rule| *rule != Rule::Alpha && rule.operands() == edit.operands.len());
    let rule = rule.ok_or_else(|| Diagnostic::general("there is no such cell"))?;
    OwnDomain::read(&edit.text)?[0].with_cell(rule, &edit.operands, &edit.results)
}

pub fn calculate(expression: &str, options: &Options) -> Outcome<Calculated> {
    let result = calculator::evaluate(expression, options)?;
    let Some(window) = result.window else {
        return Ok(Calculated { text: result.text, axes: Vec::new(), ends: (0, 0), sets: Vec::new() });
    };
    // A window lies within ±2³⁰.
    let narrow = |point: Vec<i64>| point.into_iter().map(|n| n as i32).collect();
    let sets = window
        .layers
        .into_iter()
        .map(|layer| PointSet { label: layer.label, points: layer.points.into_iter().map(narrow).collect() });
    Ok(Calculated {
        text: result.text,
        axes: window.axes,
        ends: (window.ends.0 as i32, window.ends.1 as i32),
        sets: sets.collect(),
    })
}
