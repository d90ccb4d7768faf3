//! Grades a written state of a numeric domain against the one that the analysis found.

use itertools::Itertools;

use super::reader::Reader;
use super::syntax::plain;
use super::{Graded, Ungraded};
use crate::analysis::Model;
use crate::cfg::PointId;
use crate::domain::State;
use crate::domain::catalog::Trait;
use crate::limits;
use crate::logic::{Inclusion, Judge, Undecided, Valuation, Work, compare, variables_of};
use crate::math::{Comparison, Constraint, Formula, Interval, Linear, Var};
use crate::present::answers::Grade;
use crate::present::wording::{LONGEST_CAPTION, abridged};

/// A reader for the states at a point, and what this state means to it.
pub fn read_own(model: &Model, point: PointId, parts: &[State]) -> Option<(Reader, Formula)> {
    let scope = model.program.cfg.shown(point);
    let plain = || Reader::new(model, &scope);
    // A domain's formula speaks only of numbers and only linearly. Where that is not all, its text says the rest.
    let is_nonlinear = model.domains[0].has(Trait::Nonlinear);
    let tracks_assignment = model.numeric()?.domain.tracks_initialization();
    if is_nonlinear || tracks_assignment {
        let mut reader = if is_nonlinear { plain().with_program_remainder() } else { plain() };
        if tracks_assignment {
            reader = reader.with_assignment(model, &scope);
        }
        // This fails for a long list of states, which is printed cut short.
        if let Ok(formula) = reader.read(&model.text(point, parts)) {
            reader.notes.clear();
            return Some((reader, formula));
        }
    }
    Some((plain(), model.formula(point, parts)?))
}

pub fn grade(model: &Model, point: PointId, parts: &[State], text: &str) -> Result<Graded, Ungraded> {
    let (mut reader, truth) = read_own(model, point, parts).ok_or(Ungraded::Undecided)?;
    reader.grade(text, &truth)
}

/// Formulas say nothing of arrays, so only the other variables are judged. A fact on an array is passed over if it is
/// copied from the state.
pub fn grade_beside_arrays(model: &Model, point: PointId, parts: &[State], text: &str) -> Result<Graded, Ungraded> {
    let arrays = model.program.cfg.arrays.owners_at(point).map(|array| array.var).collect_vec();
    let mut text = plain(text);
    for fact in model.facts(point, parts) {
        // A disjunction may speak of the other variables too.
        if fact.vars.iter().any(|var| arrays.contains(var)) && !fact.text.contains('∨') {
            text = text.replace(&plain(&fact.text), "⊤");
        }
    }
    match grade(model, point, parts, &text) {
        Ok(graded) => Ok(Graded { sentence: graded.sentence + " Arrays are not judged.", ..graded }),
        Err(Ungraded::Unreadable(why)) => Err(Ungraded::Unreadable(why + " Leave arrays out: they are not judged.")),
        Err(Ungraded::Undecided) => Err(Ungraded::Undecided),
    }
}

pub fn abstraction(model: &Model, point: PointId, text: &str) -> Option<State> {
    let numeric = model.numeric()?;
    let mut reader = Reader::new(model, &model.program.cfg.shown(point));
    let formula = reader.read(text).ok()?;
    if variables_of(&formula).iter().any(|var| var.index() >= model.program.cfg.variables.len()) {
        return None;
    }
    numeric.abstraction(&numeric.domain.top(), &formula, model.setup.meter.work() + limits::INCLUSION_WORK)
}

impl Reader {
    pub fn grade(&mut self, text: &str, truth: &Formula) -> Result<Graded, Ungraded> {
        let written = self.read(text).map_err(Ungraded::Unreadable)?;
        let (grade, sentence) = if let Some(state) = self.state_outside(&written, truth)? {
            (Grade::Unsound, format!("It leaves out {}.", self.describe(&state)))
        } else if let Some(state) = self.state_outside(truth, &written)? {
            (Grade::Weaker, format!("It also lets in {}.", self.describe(&state)))
        } else {
            (Grade::Right, super::RIGHT.to_owned())
        };
        Ok(Graded { grade, sentence: [sentence].iter().chain(&self.notes).join(" ") })
    }

    /// A state of `inner` that is not one of `outer`, in which each variable holds a value of its type.
    fn state_outside(&mut self, outer: &Formula, inner: &Formula) -> Result<Option<Valuation>, Undecided> {
        let Some(state) = self.valuation_outside(outer, inner)? else { return Ok(None) };
        let range = |var: Var| -> &Interval { &self.variables[var.index()].range };
        if self.scope.iter().all(|&var| state.get(&var).is_none_or(|value| range(var).contains(value))) {
            return Ok(Some(state));
        }
        let ranges =
            Formula::conjunction(self.scope.iter().flat_map(|&var| Constraint::within(&Linear::var(var), range(var))));
        self.valuation_outside(outer, &Formula::All(vec![inner.clone(), ranges]))
    }

    fn valuation_outside(&mut self, outer: &Formula, inner: &Formula) -> Result<Option<Valuation>, Undecided> {
        let work = Work::up_to(limits::INCLUSION_WORK);
        // Products are first taken for plain variables. That settles two texts that say the same thing.
        let found = match Judge::of_types(self.terms.types().to_vec()).includes(outer, inner) {
            Inclusion::Holds => return Ok(None),
            Inclusion::Broken(state) if self.terms.is_linear(outer) && self.terms.is_linear(inner) => Some(state),
            _ => {
                let outside = Formula::All(vec![inner.clone(), self.terms.negation(outer)]);
                self.terms.satisfy(&outside, &work)?
            }
        };
        let Some(mut state) = found else { return Ok(None) };
        if self.bound.is_empty() {
            return Ok(Some(state));
        }
        // Other values of the variables that `outer` binds might still let the state in.
        let flags = self.assignment.iter().flat_map(|assignment| assignment.flags.values());
        let mut facts = vec![outer.clone()];
        for &var in self.scope.iter().chain(flags) {
            let value = state.entry(var).or_insert(0.into());
            facts.push(compare(&Linear::var(var), Comparison::Eq, &Linear::constant(value.clone())));
        }
        if self.terms.satisfy(&Formula::All(facts), &work)?.is_some() { Err(Undecided) } else { Ok(Some(state)) }
    }

    /// "the state x = 1, y unassigned".
    fn describe(&self, state: &Valuation) -> String {
        if self.is_of_a_value {
            return state.get(&self.scope[0]).map_or("every number".into(), |number| format!("the number {number}"));
        }
        let fact = |var: &Var| {
            let name = &self.variables[var.index()].name;
            let flag = self.assignment.as_ref().and_then(|assignment| state.get(&assignment.flags[var]));
            if flag.is_some_and(|flag| flag.is_positive()) {
                return Some(format!("{name} unassigned"));
            }
            Some(format!("{name} = {}", state.get(var)?))
        };
        let facts = self.scope.iter().filter_map(fact).collect_vec();
        let text = abridged(&facts.join(", "), LONGEST_CAPTION);
        match facts.len() {
            0 => "every state".into(),
            count if count == self.scope.len() => format!("the state {text}"),
            _ => format!("a state with {text}"),
        }
    }
}
