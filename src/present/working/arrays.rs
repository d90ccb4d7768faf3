//! What a step does to arrays: each as a strip of its segments, and whether a store was strong or weak.

use itertools::Itertools;

use super::evaluation::Evaluation;
use crate::analysis::Numeric;
use crate::domain::State;
use crate::domain::array::{Part, Update};
use crate::limits;
use crate::math::Var;
use crate::options::Pass;
use crate::present::answers::{Segment, Strip};

fn explained(update: Update) -> &'static str {
    match update {
        Update::StrongOnCell => "strong: its index names one cell, whose old value is replaced",
        Update::StrongOnSegment => "strong: its cell is cut off from its neighbours, and its old value is replaced",
        Update::WeakOnSummary => "weak: a summary may stand for other cells too, so it keeps its old values",
        Update::WeakOnArrays => "weak: it may be any of several arrays, so each of them may keep its old values",
        Update::WeakOnCells => "weak: its index may name several cells, so each of them may keep its old value",
        Update::WeakOnSegments => {
            "weak: its index is not linear, so each segment that may hold it keeps the values of any other cells"
        }
    }
}

impl Evaluation<'_> {
    /// A sentence on each store that the step runs, with a space before it.
    pub fn updates(&self) -> String {
        let Some(numeric) = self.model().numeric().filter(|numeric| !numeric.cfg().arrays.is_empty()) else {
            return String::new();
        };
        let mut sentences = Vec::new();
        for term in self.shown_terms().iter().filter(|_| self.pass.direction == Pass::Forward) {
            let Some(node) = self.source(term).and_then(|(read, _)| self.pass.equations.node(read)) else { continue };
            let reads = self.pass.equations.shape().terms[term.term].reads.iter().copied();
            for (array, update) in numeric.updates(node, reads.zip(&term.inputs)) {
                sentences.push(format!(" The update of `{}` is {}.", numeric.setup.name(array), explained(update)));
            }
        }
        sentences.into_iter().unique().collect()
    }

    /// Each array in the new state. Where an operator changed it, the old state's comes first.
    pub fn strips(&self) -> Vec<Strip> {
        let Some(numeric) = self.model().numeric().filter(|_| !self.is_bottom(&self.new)) else { return Vec::new() };
        let mut strips = Vec::new();
        for array in self.subject.cfg().arrays.owners_at(self.point).take(limits::SHOWN_ARRAYS) {
            let name = numeric.setup.name(array.var).to_owned();
            let [old, new] = [&self.old, &self.new].map(|state| self.parts(numeric, state, array.var));
            let strip = |parts: &[Part], is_old: bool| {
                let segment = |part: &Part| Segment {
                    from: part.from.clone(),
                    to: part.to.clone(),
                    text: self.subject.within_budget(&|| part.text.clone()),
                    changed: !is_old && !part.text.is_empty() && !old.contains(part),
                };
                Strip { name: name.clone(), is_old, segments: parts.iter().map(segment).collect() }
            };
            if self.sign().is_some() && !old.is_empty() && old != new {
                strips.push(strip(&old, true));
            }
            if !new.is_empty() {
                strips.push(strip(&new, false));
            }
        }
        strips
    }

    fn parts(&self, numeric: &Numeric, state: &State, array: Var) -> Vec<Part> {
        if numeric.domain.is_empty(state) || self.subject.over_budget().is_some() {
            return Vec::new();
        }
        let shown = self.subject.cfg().shown_with_arrays(self.point);
        numeric.setup.meter.aside(|| {
            let visible = numeric.domain.forget(state, &|var| shown.binary_search(&var).is_err());
            numeric.array_domain().strip(&visible, array)
        })
    }
}
