//! The tables of the abstract operators, with their captions.

use super::backward::backward;
use super::values;
use crate::present::answers::{BackwardRequest, OperatorTable};
use crate::present::subject::Subject;
use crate::source::{Diagnostic, Outcome};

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

    pub fn backward_table(&self, request: &BackwardRequest) -> Outcome<OperatorTable> {
        let refusal = || Diagnostic::general("there is no such table");
        let domain = &self.analysis.model.numeric().ok_or_else(refusal)?.domain;
        let division = self.analysis.model.settings.semantics.division;
        let tables = values::operator_tables(domain, division);
        let table = tables.get(request.table).and_then(|forward| backward(domain, forward, request.result, division));
        let values::OperatorTable { operator, rows, columns, cells } = table.ok_or_else(refusal)?;
        let result = &columns[request.result];
        let caption = if rows.is_empty() {
            format!("What is left of each value, if its opposite is in {result}.")
        } else {
            format!("What is left of the row and of the column, if row {operator} column is in {result}.")
        };
        Ok(OperatorTable { operator, caption, rows, columns, cells })
    }
}
