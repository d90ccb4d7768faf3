//! An alarm may stand only because too little is kept apart: the cells of an array, or the calls of a procedure.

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
        let others = [(Contents::Cells, "cells"), (Contents::Segments, "segments")].into_iter();
        let others = others.filter(|(contents, _)| *contents != self.model.settings.arrays);
        others.map(|(_, name)| Options::new().with("arrays", name)).find(|change| self.proves_with(change, check))
    }

    /// Whether these options merge calls, and would prove the check if they did not.
    pub fn loses_by_merging_calls(&self, check: CheckId) -> bool {
        let merges = self.model.options.get("context").is_some_and(|context| context != "all");
        merges && self.proves_with(&Options::new().with("context", "all"), check)
    }

    fn proves_with(&self, change: &Options, check: CheckId) -> bool {
        let Ok(own) = self.model.options.expanded() else { return false };
        let Ok(mut other) = Analysis::with_options(self.program().clone(), change.over(&own), false) else {
            return false;
        };
        other.set_budget(Budget { work: limits::BLAME_WORK / 4, ..other.budget() });
        other.finish().is_ok() && other.verdicts_within(&|_| false, 0).get(check.0).is_some_and(|it| it.is_safe())
    }
}
