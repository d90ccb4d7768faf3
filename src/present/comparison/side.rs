//! One analysis's result at one point.

use crate::analysis::Analysis;
use crate::cfg::PointId;
use crate::domain::State;
use crate::domain::catalog::Group;
use crate::logic::Judge;
use crate::math::{Constraint, Formula, Linear, Var};
use crate::options::Pass;

/// The work of copying one constraint.
const COPY_WORK: usize = 40;

pub struct Side<'a> {
    pub analysis: &'a Analysis,
    pub point: PointId,
    pub parts: Vec<State>,
}

impl<'a> Side<'a> {
    pub fn new(analysis: &'a Analysis, point: PointId) -> Self {
        Side { analysis, point, parts: analysis.last_pass().parts(point, analysis.steps()) }
    }

    pub fn text(&self) -> String {
        self.analysis.model.text(self.point, &self.parts)
    }

    pub fn is_empty(&self) -> bool {
        self.analysis.model.numeric().is_some_and(|numeric| self.parts.iter().all(|part| numeric.domain.is_empty(part)))
    }

    /// What holds of the scalars and of the cells at any one index. None for several states, or one that says more.
    pub fn indexed_formula(&self) -> Option<Formula> {
        let (numeric, [state]) = (self.analysis.model.numeric()?, &self.parts[..]) else { return None };
        let shown = self.analysis.cfg().shown_with_arrays(self.point);
        numeric.setup.meter.aside(|| {
            numeric
                .array_domain()
                .indexed_formula(&numeric.domain.forget(state, &|var| shown.binary_search(&var).is_err()))
        })
    }

    /// What it says of arrays and their lengths.
    pub fn array_facts(&self) -> Vec<String> {
        let on_arrays = self.analysis.cfg().arrays.at(self.point);
        let facts = self.analysis.model.facts(self.point, &self.parts).into_iter();
        facts.filter(|fact| fact.vars.iter().any(|var| on_arrays.contains(var))).map(|fact| fact.text).collect()
    }

    /// Over the variables of `other`, which may be numbered differently. None if one has no namesake there.
    pub fn formula(&self, other: &Side, judge: &Judge) -> Option<Formula> {
        let (here, there) = (&self.analysis.model.setup, &other.analysis.model.setup);
        let mut scope = other.analysis.cfg().shown(other.point).to_vec();
        scope.sort_by_key(|&var| there.name(var));
        judge.charge(COPY_WORK * scope.len());
        let namesake = |var| {
            let found = scope[scope.binary_search_by_key(&here.name(var), |&var| there.name(var)).ok()?];
            (there.ty(found) == here.ty(var)).then_some(found)
        };
        let mut formula = self.analysis.model.formula(self.point, &self.parts)?;
        rename(&mut formula, &namesake, judge).map(|()| formula)
    }
}

/// Whether its states hold every reachable one.
pub fn is_invariant(analysis: &Analysis) -> bool {
    !analysis.model.settings.passes.contains(&Pass::Backward) && !analysis.model.may_be_unsound()
}

/// Whether they hold no other. A descent from ⊤ may stop above the reachable states.
pub fn is_exact(analysis: &Analysis) -> bool {
    let model = &analysis.model;
    is_invariant(analysis) && model.domains[0].group == Group::Exact && !model.settings.from_top
}

fn rename(formula: &mut Formula, namesake: &dyn Fn(Var) -> Option<Var>, judge: &Judge) -> Option<()> {
    match formula {
        Formula::All(parts) | Formula::Any(parts) => {
            parts.iter_mut().try_for_each(|part| rename(part, namesake, judge))
        }
        Formula::Holds(Constraint { form, .. }) => {
            judge.charge(COPY_WORK);
            let mut terms = form.terms().to_vec();
            for (var, _) in &mut terms {
                *var = namesake(*var)?;
            }
            *form = Linear::new(terms, form.constant.clone());
            Some(())
        }
    }
}
