//! An alarm may stand only because too little is kept of the arrays.

use crate::analysis::{Analysis, Budget};
use crate::cfg::CheckId;
use crate::limits;
use crate::options::{Contents, Options};

impl Analysis {
    /// Another abstraction of the arrays with which these options prove the check, if there is one.
    pub fn finer_arrays(&self, check: CheckId) -> Option<Options> {
        if self.cfg().arrays.is_empty() {
            return None;
        }
        let own = self.model.options.expanded().ok()?;
        let proves = |change: &Options| {
            let Ok(mut other) = Analysis::with_options(self.program().clone(), change.over(&own), false) else {
                return false;
            };
            other.set_budget(Budget { work: limits::BLAME_WORK / 4, ..other.budget() });
            other.finish().is_ok()
                && other.verdicts_within(&|_| false, 0).get(check.0).is_some_and(|verdict| verdict.is_safe())
        };
        let others = [(Contents::Cells, "cells"), (Contents::Segments, "segments")].into_iter();
        let others = others.filter(|(contents, _)| *contents != self.model.settings.arrays);
        others.map(|(_, name)| Options::new().with("arrays", name)).find(proves)
    }
}
