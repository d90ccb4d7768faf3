//! A step whose states are lists of facts: constraints, disjunctions, or the members of a large set.

use super::change::Change;
use super::equations::{Math, plain};
use super::evaluation::{Evaluation, Stage};
use crate::analysis::facts::{common, keep};
use crate::domain::Fact;
use crate::present::answers::{FactList, Part};
use crate::solver::Operator;

/// None if there are no facts.
pub fn list(label: Math, part: Part, facts: Vec<Fact>) -> Option<FactList> {
    let facts: Vec<String> = facts.into_iter().map(|fact| fact.text).collect();
    (!facts.is_empty()).then_some(FactList { label, part, facts })
}

/// A list that repeats an earlier one names it instead, unless that would take more room.
fn refer_to_twins(lists: &mut [FactList]) {
    for later in (1..lists.len()).rev() {
        let Some(twin) = lists[..later].iter().find(|earlier| earlier.facts == lists[later].facts) else { continue };
        let label: String = twin.label.iter().map(|token| token.text.as_str()).collect();
        let reference = format!("as {label}");
        if reference.len() < lists[later].facts.concat().len() {
            lists[later].facts = vec![reference];
        }
    }
}

impl Evaluation<'_> {
    pub fn lists(&self) -> Vec<FactList> {
        let mut stages = self.stages();
        let Some(change) = self.constraint_change(&stages) else { return self.stage_lists(&stages) };
        // The change stands for the state that it starts from, and for the new one.
        stages.truncate(stages.len() - 2);
        let mut lists: Vec<FactList> =
            stages.iter().filter_map(|stage| self.operand_list(stage, &change.kept)).collect();
        refer_to_twins(&mut lists);
        lists.extend(list(plain("kept"), Part::Kept, change.kept));
        lists.extend(list(plain("given up"), Part::Lost, change.lost));
        lists.extend(list(plain("gained"), Part::Gained, change.gained));
        lists
    }

    /// Between the last two stages, if they are the old and the new state, or the two ends of the only edge.
    fn constraint_change(&self, stages: &[Stage]) -> Option<Change> {
        let [.., before, after] = stages else { return None };
        let is_transfer = stages.len() == 2 && self.live_terms().len() == 1 && before.point != after.point;
        let is_update = before.part == Part::Old;
        if after.part != Part::Result || !(is_update || is_transfer && self.operator() == Operator::Assign) {
            return None;
        }
        self.change_of_constraints(&before.state, &after.state).filter(|change| !change.is_blank())
    }

    /// Dots stand for the facts that it shares with the `kept` ones.
    fn operand_list(&self, stage: &Stage, kept: &[Fact]) -> Option<FactList> {
        let mut facts = self.facts(stage.point, &stage.state);
        let count = facts.len();
        keep(&mut facts, kept, false);
        let is_abridged = facts.len() < count;
        match facts.last_mut() {
            Some(last) if is_abridged => last.text += ", …",
            Some(_) => {}
            None => facts.push(Fact { text: "only what is kept".into(), vars: Vec::new() }),
        }
        list(stage.head.clone(), stage.part, facts)
    }

    /// Each state without the facts that all share, then those.
    fn stage_lists(&self, stages: &[Stage]) -> Vec<FactList> {
        let all: Vec<Vec<Fact>> = stages.iter().map(|stage| self.facts(stage.point, &stage.state)).collect();
        let shared = common(&all);
        if let Some(last) = stages.last().filter(|_| all.iter().all(|facts| facts.len() == shared.len())) {
            let label = if last.part == Part::Result { self.name() } else { last.head.clone() };
            return list(label, last.part, shared).into_iter().collect();
        }
        let mut lists: Vec<FactList> = Vec::new();
        for (stage, mut facts) in stages.iter().zip(all) {
            keep(&mut facts, &shared, false);
            let mut facts: Vec<String> = facts.into_iter().map(|fact| fact.text).collect();
            if facts.is_empty() {
                facts.push(if shared.is_empty() { "∅" } else { "nothing more" }.into());
            }
            lists.push(FactList { label: stage.head.clone(), part: stage.part, facts });
        }
        refer_to_twins(&mut lists);
        lists.extend(list(plain("and in each"), Part::Unchanged, shared));
        lists
    }
}
