//! The tables of the abstract operators, with their captions.

use super::values;
use crate::present::answers::OperatorTable;
use crate::present::subject::Subject;

impl Subject {
    pub fn operator_tables(&self) -> Vec<OperatorTable> {
        let model = &self.analysis.model;
        let tables =
            model.numeric().map(|numeric| values::operator_tables(&numeric.domain, model.settings.semantics.division));
        let view = |values::OperatorTable { operator, rows, columns, cells }| {
            let caption = match operator.as_str() {
                _ if rows.is_empty() => "The opposite of each value.".to_owned(),
                "<" | "=" | "==" => {
                    format!("What is left of the row and of the column, if row {operator} column holds.")
                }
                _ => format!("Row {operator} column, on integers."),
            };
            OperatorTable { operator, caption, rows, columns, cells }
        };
        tables.into_iter().flatten().map(view).collect()
    }
}
