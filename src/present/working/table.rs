//! A step in a non-relational domain: a row for each variable that it touches, and one line for the rest.

use super::equations::plain;
use super::evaluation::{Evaluation, Stage};
use super::lists::list;
use crate::analysis::Numeric;
use crate::domain::catalog::Group;
use crate::math::{Interval, Var};
use crate::present::answers::{FactList, Part, ValueColumn, ValueRow, ValueTable};
use crate::solver::Operator;

/// With more, the states are listed one under another.
const MOST_COLUMNS: usize = 7;

impl Evaluation<'_> {
    /// The table and the line under it. None if the domain relates variables, or the step touches none.
    pub fn table(&self) -> Option<(ValueTable, Vec<FactList>)> {
        let numeric = self.model().numeric().filter(|_| self.goes_by_values())?;
        let mut stages = self.stages();
        let replaces_a_state = self.has_changed() && !self.is_bottom(&self.old) && !self.is_bottom(&self.new);
        if self.operator() == Operator::Assign && replaces_a_state {
            stages.insert(0, Stage { head: plain("was"), part: Part::Old, point: self.point, state: self.old.clone() });
        }
        let last = stages.last().filter(|_| stages.len() <= MOST_COLUMNS)?;

        let (mut rows, mut touched) = (Vec::new(), Vec::new());
        for &var in self.subject.cfg().shown(self.point).iter() {
            let cells: Vec<String> = stages.iter().map(|stage| self.cell(numeric, stage, var)).collect();
            if cells.iter().any(|cell| *cell != cells[0]) {
                rows.push(ValueRow { name: numeric.setup.name(var).to_owned(), cells });
                touched.push(var);
            }
        }
        if rows.is_empty() {
            return None;
        }
        let mut rest = self.facts(last.point, &last.state);
        rest.retain(|fact| !fact.vars.is_empty() && fact.vars.iter().all(|var| touched.binary_search(var).is_err()));
        let rest = list(plain("unchanged"), Part::Unchanged, rest).into_iter().collect();
        let columns = stages.into_iter().map(|stage| ValueColumn { head: stage.head, part: stage.part }).collect();
        Some((ValueTable { columns, rows }, rest))
    }

    /// Empty where the variable does not exist yet.
    fn cell(&self, numeric: &Numeric, stage: &Stage, var: Var) -> String {
        if self.subject.cfg().shown(stage.point).binary_search(&var).is_err() {
            return String::new();
        }
        let value = self.subject.within_budget(&|| numeric.domain.value(&stage.state, var));
        // Columns are narrow: [3, 3] is written 3, and the interval of all numbers ⊤.
        match numeric.domain.bounds(&stage.state, var).single() {
            Some(number) if value == format!("[{number}, {number}]") => number.to_string(),
            _ if value == Interval::ALL.to_string() && self.model().domains[0].group == Group::NonRelational => {
                "⊤".into()
            }
            _ => value,
        }
    }
}
