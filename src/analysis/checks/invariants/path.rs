//! One way through the code, symbolically: a term for each variable, and what must be true for a run to go that way.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use itertools::Itertools;

use crate::logic::{Terms, compare};
use crate::math::{Comparison, Formula, Linear, Var};

/// The term that each variable holds. One that is left out still holds its first value, which goes by its own name.
#[derive(Clone, Default)]
pub struct Store(BTreeMap<Var, Rc<Linear>>);

impl Store {
    pub fn get(&self, var: Var) -> Linear {
        self.0.get(&var).map_or_else(|| Linear::var(var), |value| Linear::clone(value))
    }

    pub fn set(&mut self, var: Var, value: Linear) {
        self.0.insert(var, Rc::new(value));
    }
}

#[derive(Clone, Default)]
pub struct Path {
    pub store: Store,
    /// Their conjunction. Paths that forked share those from before the fork.
    pub conditions: Vec<Rc<Formula>>,
    /// The store when it last set out from the head of the judged loop.
    pub from_head: Option<Rc<Store>>,
    /// Since then, or since the start, it has jumped over another loop by that loop's written invariant.
    pub has_jumped: bool,
    /// The last statement did something that the terms only approximate.
    pub is_vague: bool,
    /// Terms that stand for a variable that may not be read.
    pub unassigned: BTreeSet<Linear>,
    /// How often it went round a loop.
    pub turns: usize,
}

impl Path {
    pub fn size(&self) -> usize {
        self.store.0.len() + self.conditions.len()
    }

    /// None if the condition is plainly false.
    pub fn assuming(mut self, condition: Formula) -> Option<Path> {
        if let Formula::Holds(constraint) = &condition
            && let Some(value) = constraint.form.as_constant()
        {
            return constraint.relation.holds(value).then_some(self);
        }
        self.assume(condition);
        Some(self)
    }

    pub fn assume(&mut self, condition: Formula) {
        self.conditions.push(Rc::new(condition));
    }

    pub fn condition(&self) -> Formula {
        Formula::All(self.conditions.iter().map(|condition| Formula::clone(condition)).collect())
    }

    /// One path that stands for all of these. Where they disagree on a variable, it gets a new name.
    pub fn merge(paths: &[Path], terms: &mut Terms) -> Path {
        let first = &paths[0];
        let is_shared = |at: &usize| {
            paths.iter().all(|path| path.conditions.get(*at).is_some_and(|own| Rc::ptr_eq(own, &first.conditions[*at])))
        };
        let shared = (0..first.conditions.len()).take_while(is_shared).count();
        let own_conditions = |path: &Path| path.conditions[shared..].iter().map(|it| Formula::clone(it)).collect_vec();
        let mut cases = paths.iter().map(own_conditions).collect_vec();
        let mut merged = Path { conditions: first.conditions[..shared].to_vec(), ..Path::default() };
        for &var in paths.iter().flat_map(|path| path.store.0.keys()).collect::<BTreeSet<_>>() {
            let values = paths.iter().map(|path| path.store.get(var)).collect_vec();
            if values.iter().all_equal() {
                merged.store.set(var, values[0].clone());
                continue;
            }
            let name = Linear::var(terms.fresh(terms.types()[var.index()]));
            for (case, value) in cases.iter_mut().zip(&values) {
                case.push(compare(&name, Comparison::Eq, value));
            }
            merged.store.set(var, name);
        }
        merged.is_vague = paths.iter().any(|path| path.is_vague);
        merged.assume(Formula::Any(cases.into_iter().map(Formula::All).collect()));
        merged
    }
}
