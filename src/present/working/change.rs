//! What one state says that another does not. Both are taken on the variables of the evaluation's point.

use super::evaluation::Evaluation;
use crate::analysis::Numeric;
use crate::analysis::facts::keep;
use crate::domain::catalog::Group;
use crate::domain::{Fact, State, notation};
use crate::math::{Bound, Constraint, Relation, Var};
use crate::solver::Operator;

/// From a state `before` to a state `after`, which is `kept` and `gained` together.
pub struct Change {
    pub kept: Vec<Fact>,
    pub lost: Vec<Fact>,
    pub gained: Vec<Fact>,
}

impl Change {
    /// Whether both states are ⊤.
    pub fn is_blank(&self) -> bool {
        self.kept.is_empty() && self.lost.is_empty() && self.gained.is_empty()
    }
}

/// A bound of a variable that differs between two states.
pub struct MovedBound {
    pub var: Var,
    pub is_upper: bool,
    pub to: Bound,
}

fn implies(numeric: &Numeric, state: &State, constraint: &Constraint) -> bool {
    numeric.domain.leq(state, &numeric.domain.constrain(state, std::slice::from_ref(constraint)))
}

/// Of an equality that the state does not imply, the half that it does not imply, if there is just one.
fn lost_half(numeric: &Numeric, state: &State, lost: Constraint) -> Constraint {
    if lost.relation != Relation::Zero {
        return lost;
    }
    let [above, below] = [lost.form.clone(), -&lost.form].map(|form| Constraint::new(form, Relation::NonNegative));
    match (implies(numeric, state, &above), implies(numeric, state, &below)) {
        (true, false) => below,
        (false, true) => above,
        _ => lost,
    }
}

impl Evaluation<'_> {
    /// By meaning where states are conjunctions of constraints, else by their text.
    pub fn change(&self, before: &State, after: &State) -> Change {
        self.change_of_constraints(before, after).unwrap_or_else(|| self.change_of_text(before, after))
    }

    fn change_of_text(&self, before: &State, after: &State) -> Change {
        let [before, after] = [before, after].map(|state| {
            let mut facts = self.facts(self.point, state);
            facts.retain(|fact| fact.text != "⊤");
            facts
        });
        let (mut kept, mut lost, mut gained) = (after.clone(), before.clone(), after.clone());
        keep(&mut kept, &before, true);
        keep(&mut lost, &after, false);
        keep(&mut gained, &before, false);
        Change { kept, lost, gained }
    }

    /// None unless the domain is relational and its constraints say all that a state does.
    pub fn change_of_constraints(&self, before: &State, after: &State) -> Option<Change> {
        let (model, cfg) = (self.model(), self.subject.cfg());
        let (numeric, shown) = (model.numeric()?, cfg.shown(self.point));
        let domain = &numeric.domain;
        let is_relational = model.domains.iter().any(|entry| entry.group == Group::Relational);
        let is_conjunctive = is_relational && model.settings.partition == 1 && !domain.tracks_initialization();
        if !is_conjunctive || !cfg.arrays.is_empty() || domain.is_empty(before) || domain.is_empty(after) {
            return None;
        }
        let [before, after] =
            [before, after].map(|state| domain.forget(state, &|var| shown.binary_search(&var).is_err()));
        let has_room = || self.subject.over_budget().is_none();

        let (mut kept, mut lost, mut gained) = (Vec::new(), Vec::new(), Vec::new());
        for constraint in domain.constraints(&after).into_iter().take_while(|_| has_room()) {
            if implies(numeric, &before, &constraint) {
                kept.push(constraint);
            } else {
                gained.push(constraint);
            }
        }
        for constraint in domain.constraints(&before).into_iter().take_while(|_| has_room()) {
            if implies(numeric, &after, &constraint) {
                continue;
            }
            // From i = 0 to i ≥ 0, ∇ gives up i ≤ 0. An assignment gives up the whole of what it overwrites.
            let is_assignment = self.operator() == Operator::Assign;
            lost.push(if is_assignment { constraint } else { lost_half(numeric, &after, constraint) });
        }
        let [kept, lost, gained] =
            [kept, lost, gained].map(|constraints| notation::facts(&constraints, &cfg.variables));
        has_room().then_some(Change { kept, lost, gained })
    }

    /// None have moved in a relational domain, where a constraint says more than a bound.
    pub fn moved_bounds(&self, before: &State, after: &State) -> Vec<MovedBound> {
        let Some(numeric) = self.model().numeric().filter(|_| self.goes_by_values()) else { return Vec::new() };
        let mut moved = Vec::new();
        for &var in self.subject.cfg().shown(self.point).iter() {
            let [old, new] = [before, after].map(|state| numeric.domain.bounds(state, var));
            if old.is_empty() || new.is_empty() {
                continue;
            }
            if old.lo() != new.lo() {
                moved.push(MovedBound { var, is_upper: false, to: new.lo().clone() });
            }
            if old.hi() != new.hi() {
                moved.push(MovedBound { var, is_upper: true, to: new.hi().clone() });
            }
        }
        moved
    }
}
