//! Looks for a recurrent set. A long run only suggests one: its states propose constraints, and those that no turn
//! breaks are kept, as in Houdini (Flanagan and Leino, 2001). The set counts only if no path from it escapes.

use itertools::Itertools;

use super::path::{Decided, Path, non_negative};
use super::ranking::{Transition, relevant};
use super::runs::{Visit, Watched};
use super::walker::{Map, Walk, Walker};
use crate::analysis::certificates::{Recurrence, Strategy, Window};
use crate::cfg::PointId;
use crate::logic::Work;
use crate::math::{Constraint, Formula, Linear, Rational, Relation, Type, Var};

/// A run with fewer turns suggests nothing. Of a longer one, the last so many are looked at.
pub const FEWEST_TURNS: usize = 8;
const TURNS_READ: usize = 24;
/// The longest cycle of states that is looked for.
const LONGEST_CYCLE: usize = 64;
/// With more variables, no sums and differences of them are tried.
const MOST_PAIRED: usize = 5;
/// The most constraints that are taken from the program's tests.
const MOST_TESTS: usize = 40;

type Phases = Vec<Vec<Constraint>>;

/// Where constraints come from. Each pool holds those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Pool {
    /// The tests of the loop.
    Tests,
    /// Signs and parities, the tests a turn or two later, and that their forms do not fall.
    Trends,
    /// The tightest bounds on the run's variables, and on their sums and differences.
    Bounds,
}

pub struct Search<'a> {
    /// It must know no invariant, since a recurrent set may hold states that no run reaches.
    pub map: &'a Map<'a>,
    pub start: PointId,
    pub run: &'a Watched,
    pub work: &'a Work,
}

/// All the paths of one turn from the states of a phase.
pub fn walk_from(map: &Map, start: PointId, strategy: &Strategy, phase: &[Constraint], work: &Work) -> Decided<Walk> {
    let mut walker = Walker::new(map, start, Some(strategy), work);
    let beginnings = walker.beginnings(&Formula::conjunction(phase.to_vec()))?;
    let turns = walker.turn(beginnings)?;
    Ok(Walk { turns, ..walker.walk })
}

fn holds_at(constraint: &Constraint, visit: &Visit) -> bool {
    visit.value(&constraint.form).is_some_and(|value| constraint.relation.holds(&value))
}

impl Search<'_> {
    pub fn find(&self) -> Decided<Option<Recurrence>> {
        let chain = self.run.last_chain();
        let states: Vec<&Visit> = chain.into_iter().map(|visit| &self.run.visits[visit]).collect();
        let turns = self.walk(&[])?.turns;
        let transitions: Vec<_> = turns.iter().map(|turn| Transition::new(turn.clone(), Window::ONE_TURN)).collect();
        let variables = relevant(&transitions, &self.map.cfg.turn_variables(self.start));

        let last = &states[states.len().saturating_sub(TURNS_READ).max(states.len() / 2)..];
        // Past the first turn, which may not have read its inputs yet. Early states give smaller bounds.
        let first = &states[1..states.len().min(TURNS_READ)];
        let mut attempts = vec![(Pool::Tests, 1, last), (Pool::Trends, 1, last), (Pool::Bounds, 1, first)];
        attempts.extend([
            (Pool::Trends, 2, last),
            (Pool::Bounds, 2, first),
            (Pool::Bounds, 1, last),
            (Pool::Bounds, 2, last),
        ]);
        if let Some(period) = period(&states, &variables).filter(|&period| period > 2) {
            attempts.push((Pool::Bounds, period, &states[states.len() - period..]));
        }
        for (pool, period, states) in attempts {
            let phase = |offset: usize| {
                let states: Vec<&Visit> = states.iter().copied().skip(offset).step_by(period).collect();
                self.candidates(pool, &turns, &variables, &states)
            };
            if let Some(phases) = self.closed_part((0..period).map(phase).collect())? {
                return Ok(self.reached(self.simplified(phases).into_iter().map(with_equalities).collect()));
            }
        }
        Ok(None)
    }

    fn walk(&self, phase: &[Constraint]) -> Decided<Walk> {
        walk_from(self.map, self.start, &self.run.strategy, phase, self.work)
    }

    /// Constraints that hold in all these states, the plainest first.
    fn candidates(&self, pool: Pool, turns: &[Path], variables: &[Var], states: &[&Visit]) -> Vec<Constraint> {
        let is_on_state = |fact: &Constraint| {
            fact.form.as_constant().is_none() && fact.form.vars().all(|var| variables.binary_search(&var).is_ok())
        };
        let is_true = |fact: &Constraint| is_on_state(fact) && states.iter().all(|state| holds_at(fact, state));
        let facts =
            turns.iter().flat_map(|turn| &turn.facts).filter(|fact| !matches!(fact.relation, Relation::MultipleOf(_)));
        let tests: Vec<Constraint> =
            facts.filter(|fact| is_on_state(fact)).unique().take(MOST_TESTS).cloned().collect();
        let mut found: Vec<Constraint> = tests.iter().filter(|test| is_true(test)).cloned().collect();

        let signed: Vec<Linear> = variables.iter().flat_map(|&var| [Linear::var(var), -Linear::var(var)]).collect();
        if pool >= Pool::Trends {
            let types = &self.map.cfg.variables;
            for form in &signed {
                found.extend(
                    [Relation::NonNegative, Relation::Positive].map(|sign| Constraint::new(form.clone(), sign)),
                );
            }
            for &var in variables.iter().filter(|var| types[var.index()].ty == Type::Int) {
                let parity =
                    |rest: i64| Constraint::new(Linear::var(var).shift(&rest.into()), Relation::MultipleOf(2.into()));
                found.extend([parity(0), parity(1)]);
            }
            let mut later = tests.clone();
            for _ in 0..2 {
                let trends = later.iter().cartesian_product(turns).flat_map(|(test, turn)| {
                    let next = turn.store.constraint(test);
                    [non_negative(&next.form - &test.form), next]
                });
                later = trends.filter(is_true).unique().take(MOST_TESTS).collect();
                found.extend(later.iter().cloned());
            }
        }
        if pool >= Pool::Bounds {
            let pairs =
                signed.iter().tuple_combinations().filter(|_| variables.len() <= MOST_PAIRED).map(|(a, b)| a + b);
            for form in signed.iter().cloned().chain(pairs) {
                let least = states.iter().filter_map(|state| state.value(&form)).min();
                found.extend(least.map(|least| non_negative(form.shift(&-least))));
            }
        }
        found.into_iter().filter(is_true).unique().collect()
    }

    /// The strongest part of the phases that every turn keeps. None if a path escapes from it.
    fn closed_part(&self, mut phases: Phases) -> Decided<Option<Phases>> {
        let mut is_stable = false;
        while !is_stable {
            is_stable = true;
            for at in 0..phases.len() {
                let walk = self.walk(&phases[at])?;
                if !walk.escapes.is_empty() || walk.turns.iter().any(|turn| turn.is_doubtful) {
                    return Ok(None);
                }
                let next = (at + 1) % phases.len();
                for turn in &walk.turns {
                    let mut kept = Vec::new();
                    for constraint in &phases[next] {
                        if turn.implies(&Formula::Holds(turn.store.constraint(constraint)), self.work)? {
                            kept.push(constraint.clone());
                        }
                    }
                    is_stable &= kept.len() == phases[next].len();
                    phases[next] = kept;
                }
            }
        }
        Ok(Some(phases))
    }

    /// Without the constraints that are not needed, as far as the work lasts. The least plain go first.
    fn simplified(&self, mut phases: Phases) -> Phases {
        for at in 0..phases.len().min(4) {
            for constraint in phases[at].clone().iter().rev() {
                let mut fewer = phases.clone();
                fewer[at].retain(|other| other != constraint);
                if fewer != phases
                    && let Ok(Some(closed)) = self.closed_part(fewer)
                {
                    phases = closed;
                }
            }
        }
        phases
    }

    /// With the first moment at which the run is in the set.
    fn reached(&self, phases: Phases) -> Option<Recurrence> {
        let is_inside =
            |visit: &&Visit| phases.iter().any(|phase| phase.iter().all(|constraint| holds_at(constraint, visit)));
        let run = self.run.witness(self.run.visits.iter().find(is_inside)?);
        Some(Recurrence { phases, strategy: self.run.strategy.clone(), run })
    }
}

/// Two opposite inequalities are written as one equality.
fn with_equalities(phase: Vec<Constraint>) -> Vec<Constraint> {
    let mut merged: Vec<Constraint> = Vec::new();
    for constraint in phase {
        let is_opposite = |other: &&mut Constraint| {
            constraint.relation == Relation::NonNegative && **other == non_negative(-&constraint.form)
        };
        match merged.iter_mut().find(is_opposite) {
            Some(other) => other.relation = Relation::Zero,
            None => merged.push(constraint),
        }
    }
    merged
}

/// The number of turns after which the last state had come back, if it had.
fn period(states: &[&Visit], variables: &[Var]) -> Option<usize> {
    let project = |state: &Visit| -> Vec<Option<Rational>> {
        variables.iter().map(|var| state.values[var.index()].clone()).collect()
    };
    let (last, earlier) = states.split_last()?;
    let last = project(last);
    earlier.iter().rev().take(LONGEST_CYCLE).position(|state| project(state) == last).map(|back| back + 1)
}
