//! Files to download.

use super::sharing::{Export, ExportFormat, ExportRequest};
use crate::export::json::{Detail, Report};
use crate::export::render::{Contents, render};
use crate::limits;
use crate::present::subject::Subject;
use crate::source::{Diagnostic, Outcome};

impl Subject {
    pub fn export(&self, request: &ExportRequest) -> Outcome<Export> {
        let (format, extension, media_type) = match request.format {
            ExportFormat::Latex => ("latex", "tex", "application/x-tex"),
            ExportFormat::Markdown => ("markdown", "md", "text/markdown"),
            ExportFormat::Csv => ("csv", "csv", "text/csv"),
            ExportFormat::Dot => ("dot", "dot", "text/vnd.graphviz"),
            ExportFormat::Json => ("json", "json", "application/json"),
            ExportFormat::Smt2 => ("smt2", "smt2", "text/plain"),
        };
        let (analysis, table) = (&self.analysis, request.table);
        let contents = Contents { program: !table, iterates: table, steps: self.clamp(request.step) };
        let text = match request.format {
            ExportFormat::Json if table && analysis.steps() > limits::EXPORTED_STEPS => {
                return Err(Diagnostic::general(format!(
                    "the page exports a trace of at most {} steps: use `nabla analyze --format json --trace`",
                    limits::EXPORTED_STEPS
                )));
            }
            ExportFormat::Json => {
                serde_json::to_string_pretty(&Report::new(
                    analysis,
                    self.verdicts(),
                    Detail { trace: table, data: true },
                )?)
                .unwrap_or_default()
                    + "\n"
            }
            _ => render(analysis, self.verdicts(), format, contents)?,
        };
        Ok(Export {
            text,
            file_name: format!("nabla-{}.{extension}", if table { "iterates" } else { "states" }),
            media_type,
        })
    }
}
