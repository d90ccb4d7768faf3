//! From a formula to a state of any domain.

use super::Numeric;
use crate::domain::State;
use crate::math::Formula;

impl Numeric {
    /// The least state that the domain finds to hold the part of `state` that satisfies the formula.
    /// None if the meter reaches `work` first: a formula may list a hundred thousand states.
    pub fn abstraction(&self, state: &State, formula: &Formula, work: u64) -> Option<State> {
        let domain = &self.domain;
        (self.setup.meter.work() < work).then_some(())?;
        match formula {
            Formula::Holds(constraint) => Some(domain.constrain(state, std::slice::from_ref(constraint))),
            Formula::Any(parts) => parts
                .iter()
                .try_fold(domain.bottom(), |all, part| Some(domain.join(&all, &self.abstraction(state, part, work)?))),
            Formula::All(parts) => {
                let (mut plain, mut others) = (Vec::new(), Vec::new());
                for part in parts {
                    match part {
                        Formula::Holds(constraint) => plain.push(constraint.clone()),
                        _ => others.push(part),
                    }
                }
                others
                    .iter()
                    .try_fold(domain.constrain(state, &plain), |state, part| self.abstraction(&state, part, work))
            }
        }
    }
}
