//! Compares sets of states by what they mean, whatever the domain or the way they are written.
//!
//! A ⊆ B when A ∧ ¬B has no solution. Each disjunct of A is tried against each conjunct of B.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::cases::{conjuncts, disjuncts, meet_goals};
use super::simplex::Valuation;
use super::work::{Undecided, Work};
use crate::cfg::Variable;
use crate::limits;
use crate::math::{Formula, Type};

/// The work of looking a formula up among others.
const LOOKUP_WORK: usize = 20;

pub enum Inclusion {
    Holds,
    /// This state is in the inner set and not in the outer one. A variable that it leaves out may have any value.
    Broken(Valuation),
    Undecided,
}

/// Decides inclusions between formulas on one program's variables, and adds up the work.
pub struct Judge {
    types: Vec<Type>,
    work: Cell<u64>,
}

impl Judge {
    pub fn new(variables: Rc<[Variable]>) -> Judge {
        Judge::of_types(variables.iter().map(|variable| variable.ty).collect())
    }

    pub fn of_types(types: Vec<Type>) -> Judge {
        Judge { types, work: Cell::new(0) }
    }

    pub fn work(&self) -> u64 {
        self.work.get()
    }

    pub fn charge(&self, units: usize) {
        self.work.set(self.work() + units as u64);
    }

    /// Whether every state of `inner` is one of `outer`.
    pub fn includes(&self, outer: &Formula, inner: &Formula) -> Inclusion {
        if outer == inner {
            return Inclusion::Holds;
        }
        let work = Work::up_to(limits::INCLUSION_WORK);
        let outside = self.state_outside(outer, inner, &work);
        self.charge(work.done() as usize);
        match outside {
            Ok(None) => Inclusion::Holds,
            Ok(Some(state)) => Inclusion::Broken(state),
            Err(Undecided) => Inclusion::Undecided,
        }
    }

    fn state_outside(&self, outer: &Formula, inner: &Formula, work: &Work) -> Result<Option<Valuation>, Undecided> {
        let alternatives: BTreeSet<&Formula> = disjuncts(outer).into_iter().collect();
        let given: BTreeSet<&Formula> = conjuncts(inner).into_iter().collect();
        let mut wanted = conjuncts(outer);
        wanted.retain(|conjunct| !given.contains(conjunct));
        let mut answer = Ok(None);
        for part in disjuncts(inner) {
            work.spend(LOOKUP_WORK)?;
            if alternatives.contains(part) {
                continue;
            }
            for conjunct in &wanted {
                work.spend(LOOKUP_WORK)?;
                match meet_goals(&[(part, true), (conjunct, false)], &self.types, work) {
                    Ok(None) => {}
                    Ok(Some(state)) => return Ok(Some(state)),
                    Err(Undecided) => answer = Err(Undecided),
                }
            }
        }
        answer
    }
}
