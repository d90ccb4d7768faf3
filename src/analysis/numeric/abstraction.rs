//! From a formula to a state of any domain.

use super::Numeric;
use crate::domain::State;
use crate::math::Formula;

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
                for part in compound {
                    met = self.abstraction(&met, part, work)?;
                }
                Some(met)
            }
        }
    }
}
