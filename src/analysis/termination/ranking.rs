//! Builds a ranking function part by part (Alias, Darte, Feautrier and Gonnord, 2010).
//!
//! Each part must not rise on any transition that is left, and must fall on some. Where it falls and is at least 0,
//! that transition is ranked; the rest is left to later parts. Parts are first looked for among the program's own
//! tests, as a person would, and then by linear programming: one part, or the several of a nested multiphase
//! function (Ben-Amram and Genaim, 2017).

use std::collections::BTreeSet;

use itertools::Itertools;

use super::farkas::{self, Goal, Template};
use super::path::{Decided, Path, Store, non_negative};
use crate::analysis::certificates::Window;
use crate::logic::Work;
use crate::math::{Constraint, Formula, Linear, Rational, Relation, Var};

const MOST_PARTS: usize = 8;
const MOST_PHASES: usize = 4;
/// How many tests are tried as a part, and how many transitions as the one that a part ranks.
const MOST_TRIED: usize = 16;

/// A path with the two stores that a measure is compared in.
#[derive(Clone)]
pub struct Transition {
    pub path: Path,
    before: Store,
    after: Store,
}

impl Transition {
    pub fn new(path: Path, window: Window) -> Transition {
        let (before, after) = (path.visits[window.before].clone(), path.visits[window.before + window.across].clone());
        Transition { path, before, after }
    }

    /// By how much more than 1 the part falls.
    fn excess_fall(&self, part: &Linear) -> Linear {
        (self.before.value(part) - self.after.value(part)).shift(&-Rational::ONE)
    }

    fn does_not_rise(&self, part: &Linear) -> Formula {
        let (before, after) = (self.before.value(part), self.after.value(part));
        let ends_below_zero = Constraint::new(-&after, Relation::Positive);
        Formula::Any(vec![Formula::Holds(non_negative(before - after)), Formula::Holds(ends_below_zero)])
    }

    /// That these parts rank the transition.
    pub fn ranked_by(&self, parts: &[Linear]) -> Formula {
        let by_part = |at: usize| {
            let falls = [self.before.value(&parts[at]), self.excess_fall(&parts[at])];
            let earlier = parts[..at].iter().map(|part| self.does_not_rise(part));
            Formula::All(earlier.chain(falls.map(non_negative).map(Formula::Holds)).collect())
        };
        Formula::Any((0..parts.len()).map(by_part).collect())
    }
}

pub fn ranks(parts: &[Linear], transitions: &[Transition], work: &Work) -> Decided<bool> {
    for transition in transitions {
        if !transition.path.implies(&transition.ranked_by(parts), work)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The parts of a ranking function over these sorted variables, or else the transitions that are left unranked.
pub fn synthesise(
    transitions: &[Transition],
    variables: &[Var],
    work: &Work,
) -> Decided<Result<Vec<Linear>, Vec<Transition>>> {
    let search = Search { tests: tests(transitions, variables), variables: relevant(transitions, variables), work };
    let mut left = transitions.to_vec();
    let mut parts = Vec::new();
    while !left.is_empty() {
        let next = if parts.len() < MOST_PARTS { search.next_parts(&left)? } else { None };
        let Some(next) = next else { return Ok(Err(left)) };
        for part in next {
            left = search.left_by(&part, &left)?;
            parts.push(part);
        }
    }
    Ok(if ranks(&parts, transitions, work)? { Ok(parts) } else { Err(transitions.to_vec()) })
}

/// The place of a transition that has no ranking function even by itself, if there is one.
pub fn unranked_alone(transitions: &[Transition], variables: &[Var], work: &Work) -> Decided<Option<usize>> {
    for (at, transition) in transitions.iter().enumerate().take(MOST_TRIED) {
        if synthesise(std::slice::from_ref(transition), variables, work)?.is_err() {
            return Ok(Some(at));
        }
    }
    Ok(None)
}

/// The forms that some path's facts keep at least 0 when it starts, the commonest first.
fn tests(transitions: &[Transition], variables: &[Var]) -> Vec<Linear> {
    let mut forms = Vec::new();
    for fact in transitions.iter().flat_map(|transition| &transition.path.facts) {
        let is_inequality = matches!(fact.relation, Relation::NonNegative | Relation::Positive);
        if is_inequality && fact.form.vars().all(|var| variables.binary_search(&var).is_ok()) {
            forms.push(&fact.form);
        }
    }
    let counts = forms.iter().copied().counts();
    forms.into_iter().unique().sorted_by_key(|form| std::cmp::Reverse(counts[form])).take(MOST_TRIED).cloned().collect()
}

/// The variables that the facts speak of, and those that flow into them. No other can be of use to a measure.
pub fn relevant(transitions: &[Transition], variables: &[Var]) -> Vec<Var> {
    let facts = transitions.iter().flat_map(|transition| &transition.path.facts);
    let mut pending: Vec<Var> = facts.flat_map(|fact| fact.form.vars()).collect();
    let mut found = BTreeSet::new();
    while let Some(var) = pending.pop() {
        if variables.binary_search(&var).is_ok() && found.insert(var) {
            for transition in transitions {
                pending.extend(transition.path.visits.get(1).unwrap_or(&transition.after).read(var).vars());
            }
        }
    }
    found.into_iter().collect()
}

struct Search<'a> {
    tests: Vec<Linear>,
    variables: Vec<Var>,
    work: &'a Work,
}

impl Search<'_> {
    /// The simplest parts that rank all that is left, or else some of it.
    fn next_parts(&self, left: &[Transition]) -> Decided<Option<Vec<Linear>>> {
        let mut usable = Vec::new();
        for test in &self.tests {
            if self.never_rises(test, left)? {
                usable.push((self.left_by(test, left)?.len(), test));
            }
        }
        let best_test = usable.iter().min_by_key(|(count, _)| *count).filter(|(count, _)| *count < left.len());
        if let Some((0, test)) = best_test {
            return Ok(Some(vec![(*test).clone()]));
        }
        if let Some(parts) = self.nested(left, None, 1)? {
            return Ok(Some(parts));
        }
        if let Some((_, test)) = best_test {
            return Ok(Some(vec![(*test).clone()]));
        }
        for phases in 1..=MOST_PHASES {
            let all = (phases > 1).then_some(None);
            let each = (0..left.len().min(MOST_TRIED)).filter(|_| left.len() > 1).map(Some);
            for ranked in all.into_iter().chain(each) {
                if let Some(parts) = self.nested(left, ranked, phases)? {
                    return Ok(Some(parts));
                }
            }
        }
        // A part that has no bound still ends a phase, once it has passed 0.
        let signed = self.variables.iter().flat_map(|&var| [Linear::var(var), -Linear::var(var)]);
        for part in self.tests.iter().cloned().chain(signed) {
            if self.never_rises(&part, left)? && self.ranks_a_piece(&part, left)? {
                return Ok(Some(vec![part]));
            }
        }
        Ok(None)
    }

    fn never_rises(&self, part: &Linear, left: &[Transition]) -> Decided<bool> {
        for transition in left {
            if !transition.path.implies(&transition.does_not_rise(part), self.work)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn ranks_a_piece(&self, part: &Linear, left: &[Transition]) -> Decided<bool> {
        for transition in left {
            let is_negative = Formula::Holds(Constraint::new(-transition.before.value(part), Relation::Positive));
            if transition.path.implies_non_negative(transition.excess_fall(part), self.work)?
                && !transition.path.implies(&is_negative, self.work)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Of a transition on which the part falls, only the piece where it is below 0 is left.
    fn left_by(&self, part: &Linear, transitions: &[Transition]) -> Decided<Vec<Transition>> {
        let mut left = Vec::new();
        for transition in transitions {
            let mut path = transition.path.fork(self.work)?;
            if path.implies_non_negative(transition.excess_fall(part), self.work)? {
                path.add(Constraint::new(-transition.before.value(part), Relation::Positive));
            }
            if path.is_feasible(self.work)? {
                left.push(Transition { path, before: transition.before.clone(), after: transition.after.clone() });
            }
        }
        Ok(left)
    }

    /// Parts f₁ … fₙ that rise on no transition but the `ranked` one, which by default is every one. There,
    /// f₁ falls by 1, each later fᵢ falls by 1 − fᵢ₋₁, and fₙ is at least 0.
    fn nested(&self, left: &[Transition], ranked: Option<usize>, phases: usize) -> Decided<Option<Vec<Linear>>> {
        let templates: Vec<Template> = (0..phases).map(|phase| Template::new(&self.variables, phase)).collect();
        let mut goals = Vec::new();
        for (at, Transition { path, before, after }) in left.iter().enumerate() {
            self.work.spend(40 * phases * self.variables.len())?;
            let is_ranked = ranked.is_none_or(|ranked| ranked == at);
            for (phase, part) in templates.iter().enumerate() {
                let fall = Goal::constant(if is_ranked { -1 } else { 0 }).plus(part, before).minus(part, after);
                goals
                    .push((path, if is_ranked && phase > 0 { fall.plus(&templates[phase - 1], before) } else { fall }));
            }
            if is_ranked {
                goals.push((path, Goal::constant(0).plus(&templates[phases - 1], before)));
            }
        }
        let solution = farkas::solve(&goals, self.work)?;
        Ok(solution.map(|solution| templates.iter().map(|template| template.instance(&solution)).collect()))
    }
}

/// The ranking function as a person would write it: whole numbers, and no part, term or constant that is not needed.
pub fn simplified(mut parts: Vec<Linear>, transitions: &[Transition], work: &Work) -> Vec<Linear> {
    let holds = |parts: &[Linear]| ranks(parts, transitions, work) == Ok(true);
    for at in (0..parts.len()).rev() {
        let mut shorter = parts.clone();
        shorter.remove(at);
        if holds(&shorter) {
            parts = shorter;
        }
    }
    for at in 0..parts.len() {
        // Scaling a part up keeps all that it does.
        let unit = parts[at].content().gcd(&parts[at].constant).gcd(&Rational::ONE);
        parts[at] = parts[at].scale(&(Rational::ONE / unit));
        let variables: Vec<Var> = parts[at].vars().collect();
        let without = |var: Var| move |part: &Linear| part - Linear::var(var).scale(&part.coefficient(var));
        let mut try_out = |simpler: &dyn Fn(&Linear) -> Linear| {
            let mut changed = parts.clone();
            changed[at] = simpler(&parts[at]);
            if changed != parts && holds(&changed) {
                parts = changed;
            }
        };
        for var in variables {
            try_out(&without(var));
        }
        try_out(&|part| {
            let Some(content) = Some(part.content()).filter(|content| !content.is_zero()) else { return part.clone() };
            let mut reduced = part.scale(&(Rational::ONE / content));
            reduced.constant = reduced.constant.ceil();
            reduced
        });
        try_out(&|part| part.clone().shift(&-&part.constant));
    }
    parts
}
