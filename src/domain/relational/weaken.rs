//! Sound stand-ins for operations whose exact result is too large. Each one tells the user.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::rc::Rc;

use itertools::Itertools;

use super::blocks::{Block, Blocks};
use super::octagon::Octagon;
use super::shape::{Attempt, Failure, Shape};
use crate::domain::Setup;
use crate::limits;
use crate::math::{Constraint, Interval, Linear, Rational, Relation, Var};

/// How many constraints between variables a weakened state tries to keep, for each variable.
const RELATIONS_PER_VARIABLE: usize = 2;
/// The most variables whose pairs are all looked at.
const OUTLINED_VARIABLES: usize = 24;

impl<S: Shape> Blocks<S> {
    /// An equality as two inequalities, if the shapes can hold those.
    fn halves(&self, constraint: Constraint) -> Vec<Constraint> {
        match constraint.relation {
            Relation::Zero if S::INEQUALITIES => {
                [-&constraint.form, constraint.form].map(|form| Constraint::new(form, Relation::NonNegative)).into()
            }
            _ => vec![constraint],
        }
    }

    /// The bounds over all these states of each variable, then of each sum and difference if there are few.
    pub fn octagon_sides(states: &[&Blocks<S>], vars: &[Var], setup: &Setup) -> Vec<Constraint> {
        let vars: Vec<_> = vars.iter().copied().map(Linear::var).collect();
        let paired = if S::INEQUALITIES && vars.len() <= OUTLINED_VARIABLES { vars.len() } else { 0 };
        let pairs = (0..paired).flat_map(|a| (0..a).map(move |b| (a, b)));
        let pairs = pairs.flat_map(|(a, b)| [&vars[a] - &vars[b], &vars[a] + &vars[b]]);
        let bounds = |form: Linear| {
            let ranges = states.iter().map(|state| state.range(&form, setup).hull);
            Constraint::within(&form, &ranges.fold(Interval::EMPTY, |hull, range| hull.hull(&range)))
        };
        vars.iter().cloned().chain(pairs).flat_map(bounds).flat_map(|side| states[0].halves(side)).collect()
    }

    /// The constraints of some states, with the bounds and the octagon around them all.
    pub fn outline(states: &[&Blocks<S>], setup: &Setup) -> Vec<Constraint> {
        let mut outline = Blocks::octagon_sides(states, &states[0].vars(), setup);
        let mut octagon = Blocks::<Octagon>::top();
        if outline.iter().all(|side| octagon.impose(side, setup).is_ok()) {
            outline.retain(|side| side.form.terms().len() == 1);
            // The octagon rounds to integers, and the order on polyhedra does not.
            let holds = |side: &Constraint| states.iter().all(|state| state.entails(side, setup));
            outline.extend(octagon.constraints(setup).into_iter().filter(holds));
        }
        outline.extend(states.iter().flat_map(|state| state.constraints(setup)));
        outline
    }

    /// A new state from constraints that are known to have a solution: their bounds, then the simplest relations that fit.
    pub fn simplest_of(&self, constraints: Vec<Constraint>, setup: &Setup) -> Blocks<S> {
        self.note_size(setup);
        let mut constraints = constraints.into_iter().sorted().dedup().collect_vec();
        constraints.retain(|constraint| constraint.form.bits() <= limits::BOUND_BITS);
        constraints.sort_by_cached_key(|constraint| {
            let terms = constraint.form.terms();
            (terms.len(), terms.iter().map(|term| term.1.bits()).max())
        });
        let vars = constraints.iter().flat_map(|constraint| constraint.form.vars()).sorted().dedup().collect_vec();
        let mut blocks = Blocks::top();
        let mut tries = RELATIONS_PER_VARIABLE * vars.len();
        for constraint in constraints {
            if constraint.form.terms().len() > 1 && !blocks.entails(&constraint, setup) {
                let Some(fewer) = tries.checked_sub(1) else { break };
                tries = fewer;
            }
            if blocks.impose(&constraint, setup).is_err() {
                tries /= 2;
            }
        }
        blocks
    }

    /// A larger state with no block past the limit, if work is short. Such blocks date from before the limit, and one
    /// operation on them can cost as much as a thousand steps.
    pub fn within_block_limit(&self, setup: &Setup) -> Cow<'_, Blocks<S>> {
        let fits = |block: &Rc<Block<S>>| block.space(setup).check_block_limit().is_ok();
        if setup.meter.block_limit().is_none() || self.list.iter().all(fits) {
            return Cow::Borrowed(self);
        }
        let (small, large): (Vec<_>, Vec<_>) = self.list.iter().cloned().partition(fits);
        let mut blocks = Blocks::new(small);
        for block in large {
            blocks.extend(self.simplest_of(block.sketch(setup).to_vec(), setup));
        }
        Cow::Owned(blocks)
    }

    /// Moves each constraint of either side until it holds of both.
    pub fn weak_join(&self, other: &Blocks<S>, setup: &Setup) -> Blocks<S> {
        let outlines = Blocks::outline(&[self, other], setup).into_iter();
        let relax = |constraint: Constraint| {
            if self.entails(&constraint, setup) && other.entails(&constraint, setup) {
                return Some(constraint);
            }
            let is_inequality = matches!(constraint.relation, Relation::NonNegative | Relation::Positive);
            if !is_inequality {
                return None;
            }
            let form = constraint.form;
            let range = self.range(&form, setup).hull.hull(&other.range(&form, setup).hull);
            Some(Constraint::new(form.shift(&-(range.lo().finite()?.clone())), Relation::NonNegative))
        };
        let sides: BTreeSet<Constraint> = outlines.flat_map(|constraint| self.halves(constraint)).collect();
        self.simplest_of(sides.into_iter().filter_map(relax).collect(), setup)
    }

    /// Keeps some of the constraints that still hold, so that there are fewer each time.
    pub fn weak_widening(&self, new: &Blocks<S>, setup: &Setup) -> Blocks<S> {
        let constraints = self.constraints(setup).into_iter().flat_map(|constraint| self.halves(constraint));
        self.simplest_of(constraints.filter(|constraint| new.entails(constraint, setup)).collect(), setup)
    }

    /// Adds those of the other's constraints that fit, the simplest first, within the work of one exact operation.
    pub fn weak_meet(&self, other: &Blocks<S>, setup: &Setup) -> Attempt<Blocks<S>> {
        let mut blocks = self.clone();
        let mut tries = RELATIONS_PER_VARIABLE * other.vars().len();
        let last_work = setup.meter.work() + limits::POLYHEDRON_WORK as u64;
        for constraint in other.constraints(setup).into_iter().sorted_by_key(|each| each.form.terms().len()) {
            if setup.meter.work() > last_work {
                self.note_size(setup);
                break;
            }
            match blocks.impose(&constraint, setup) {
                Err(Failure::TooLarge) => {
                    self.note_size(setup);
                    tries /= 2;
                    if tries == 0 {
                        break;
                    }
                }
                outcome => outcome?,
            }
        }
        Ok(blocks)
    }

    /// Constrains each block on its own, with the rest of the sum replaced by its bounds.
    pub fn weak_constrain(&mut self, constraint: &Constraint, setup: &Setup) -> Attempt<()> {
        self.note_size(setup);
        let wanted = match constraint.relation {
            Relation::Zero => Interval::point(0),
            Relation::NonNegative | Relation::Positive => Interval::at_least(0),
            _ => return Ok(()),
        };
        let parts = self.parts(constraint.form.terms());
        let parts: Vec<_> = parts.into_iter().map(|part| Linear::new(part.1.into_owned(), Rational::ZERO)).collect();
        if parts.len() < 2 {
            return Ok(());
        }
        let ranges: Vec<_> = parts.iter().map(|part| self.range(part, setup).hull).collect();
        let mut later = vec![Interval::point(constraint.form.constant.clone())];
        for (at, range) in ranges.iter().rev().enumerate() {
            later.push(&later[at] + range);
        }
        let mut earlier = Interval::point(0);
        for ((part, range), later) in parts.iter().zip(&ranges).zip(later.iter().rev().skip(1)) {
            for bound in Constraint::within(part, &setup.limit(&wanted - &earlier - later)) {
                if self.impose(&bound, setup) == Err(Failure::Empty) {
                    return Err(Failure::Empty);
                }
            }
            earlier = earlier + range;
        }
        Ok(())
    }
}
