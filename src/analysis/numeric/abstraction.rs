//! From a formula to a state of any domain.

use std::collections::BTreeMap;

use super::Numeric;
use crate::cfg::Expr;
use crate::domain::State;
use crate::math::{Constraint, Formula, Interval, Relation, Var};

impl Numeric {
    /// The least state that the domain finds to hold the part of `state` that satisfies the formula.
    /// None if the meter reaches `work` first: a formula may list a hundred thousand states.
    pub fn abstraction(&self, state: &State, formula: &Formula, work: u64) -> Option<State> {
        let domain = &self.domain;
        if self.setup.meter.work() >= work {
            return None;
        }
        match formula {
            Formula::Holds(constraint) => Some(domain.constrain(state, std::slice::from_ref(constraint))),
            Formula::Any(parts) => {
                let mut joined = domain.bottom();
                for part in parts {
                    joined = domain.join(&joined, &self.abstraction(state, part, work)?);
                }
                Some(joined)
            }
            Formula::All(parts) => {
                let mut constraints = Vec::new();
                let mut compound = Vec::new();
                for part in parts {
                    match part {
                        Formula::Holds(constraint) => constraints.push(constraint.clone()),
                        _ => compound.push(part),
                    }
                }
                let mut met = domain.constrain(state, &constraints);
                // Taken one at a time, x ≥ 5 and x ≤ 9 may each be ⊤ in a domain that has a value for [5, 9].
                for (var, range) in ranges(&constraints).filter(|_| !domain.tracks_initialization()) {
                    let within = domain.assign(&self.top, var, &Expr::choice(&range, self.setup.ty(var)));
                    met = domain.meet(&met, &within);
                }
                for part in compound {
                    met = self.abstraction(&met, part, work)?;
                }
                Some(met)
            }
        }
    }
}

/// The variables that these constraints bound on both sides, each with its range.
fn ranges(constraints: &[Constraint]) -> impl Iterator<Item = (Var, Interval)> {
    let mut ranges = BTreeMap::new();
    for Constraint { form, relation } in constraints {
        if let ([(var, factor)], Relation::NonNegative) = (form.terms(), relation) {
            let side = Interval::half_line(factor, -&form.constant / factor);
            let range = ranges.entry(*var).or_insert(Interval::ALL);
            *range = range.intersect(&side);
        }
    }
    ranges.into_iter().filter(|(_, range)| range.lo().finite().is_some() && range.hi().finite().is_some())
}
