//! Predict: a guess at the next state, judged by what it means.

use itertools::Itertools;

use super::answers::*;
use super::meaning::{Guessed, Inclusion, Judge, Valuation, read_guess, split};
use super::subject::Subject;
use super::wording::listed;
use crate::analysis::{Numeric, Problem};
use crate::cfg::{Atom, PointId};
use crate::domain::State;
use crate::domain::catalog::Group;
use crate::limits;
use crate::math::{Bound, Rational};
use crate::solver::Operator;
use crate::source::{Diagnostic, Outcome};

/// A grade, and why.
type Mark = (Grade, String);

fn right() -> Mark {
    (Grade::Right, "That is the state.".into())
}

fn compact(text: &str) -> String {
    text.replace(char::is_whitespace, "").replace('−', "-")
}

impl Subject {
    pub fn question(&self, after: usize) -> Option<Question> {
        let (number, model) = (after.checked_add(1)?, &self.analysis.model);
        let (pass, step) = self.analysis.step(number)?;
        let point = pass.equations.point(step.unknown);
        let name = self.cfg().points[point].scope.first().map_or("x", |&var| model.setup.name(var));
        let hint = match (&model.problem, model.domains[0].group) {
            (Problem::Sets(_), _) => "{…, …} or ∅".into(),
            (Problem::Frequencies(_), _) => "a number, a fraction or inf".into(),
            (_, Group::WithErrors) => format!("{name}: POS, {name}: ERR, … or {name} in [a, b]"),
            _ => format!("{name} in [a, +oo], {name} <= b, … or bot"),
        };
        let prompt = format!(
            "What is the state at point {}, {}, after the next step?",
            self.cfg().point_title(point),
            self.describe(point)
        );
        Some(Question { step: number, point, prompt, hint })
    }

    pub fn judge(&self, guess: &Guess) -> Outcome<Judgement> {
        let (pass, step) =
            self.analysis.step(guess.step).ok_or_else(|| Diagnostic::general("there is no such step"))?;
        let (model, point) = (&self.analysis.model, pass.equations.point(step.unknown));
        let parts = pass.parts(point, guess.step);
        let answer = model.text(point, &parts);
        let (grade, mut sentence) = match &model.problem {
            _ if guess.text.trim().is_empty() => return Err(Diagnostic::general("type a state first")),
            _ if compact(&guess.text) == compact(&answer) => right(),
            Problem::Numeric(numeric) => self.judge_state(numeric, point, &parts, &guess.text)?,
            Problem::Sets(sets) => {
                let members = sets.members(point, &parts[0]);
                judge_set(
                    &guess.text,
                    &members.iter().map(|it| [&*it.title, &it.name]).collect::<Vec<_>>(),
                    sets.is_about_every_path(),
                )
            }
            Problem::Frequencies(_) => judge_count(&guess.text, parts[0].get())?,
        };
        if matches!(grade, Grade::Unsound) && step.operator == Operator::Widen {
            sentence += " This step applies ∇.";
        }
        Ok(Judgement { grade, sentence, answer })
    }

    fn judge_state(&self, numeric: &Numeric, point: PointId, parts: &[State], text: &str) -> Outcome<Mark> {
        let (model, guess) = (&self.analysis.model, read_guess(text, &self.analysis.model, point)?);
        let undecided = || {
            let limit = limits::INCLUSION_WORK;
            Diagnostic::general(format!(
                "this guess could not be compared with the state within {limit} units of work: take the step to see it"
            ))
        };
        let written = || Some(read_guess(&model.text(point, parts), model, point).ok()?.formula);
        let truth = model.formula(point, parts).or_else(written).ok_or_else(undecided)?;
        let judge = Judge::new(self.cfg().variables.clone());
        let [forgotten, invented] = self.assignment_errors(numeric, point, parts, &guess);
        match judge.includes(&guess.formula, &truth) {
            Inclusion::Broken(state) => {
                return Ok((Grade::Unsound, format!("It leaves out {}, which the iterate holds.", self.state(&state))));
            }
            Inclusion::Undecided => return Err(undecided()),
            Inclusion::Holds => {}
        }
        Ok(match (forgotten, judge.includes(&truth, &guess.formula), invented) {
            (Some(case), ..) => (Grade::Unsound, format!("It leaves out the states where {case}.")),
            (_, Inclusion::Broken(state), _) => {
                (Grade::Weaker, format!("It holds the iterate, but also {}.", self.state(&state)))
            }
            (_, Inclusion::Undecided, _) => return Err(undecided()),
            (_, _, Some(case)) => (Grade::Weaker, format!("It holds the iterate, but also states where {case}.")),
            _ => right(),
        })
    }

    /// Formulas speak only of numbers. This finds a case of being assigned or not that the guess leaves out, and
    /// one that it adds.
    fn assignment_errors(
        &self,
        numeric: &Numeric,
        point: PointId,
        parts: &[State],
        guess: &Guessed,
    ) -> [Option<String>; 2] {
        let (domain, mut errors) = (&numeric.domain, [None, None]);
        if !domain.tracks_initialization() || parts.iter().all(|part| domain.is_empty(part)) {
            return errors;
        }
        // In a lattice with errors, saying nothing is ⊤; elsewhere, only what may be unassigned is pointed out.
        let has_errors = self.analysis.model.domains.iter().any(|entry| entry.group == Group::WithErrors);
        for &var in self.cfg().points[point].scope.iter() {
            let is_mentioned = guess.mentioned.binary_search(&var).is_ok();
            let guessed = guess.assignment[var.index()].unwrap_or([true, has_errors && !is_mentioned]);
            for (guessed, assigned) in guessed.into_iter().zip([true, false]) {
                let may =
                    parts.iter().any(|part| !domain.is_empty(&domain.guard(part, &Atom::Initialized(var, assigned))));
                if may != guessed {
                    let case = if assigned { "holds a number" } else { "is unassigned" };
                    errors[usize::from(guessed)].get_or_insert(format!("{} {case}", numeric.setup.name(var)));
                }
            }
        }
        errors
    }

    fn state(&self, values: &Valuation) -> String {
        let values = values.iter().map(|(var, value)| format!("{} = {value}", self.analysis.model.setup.name(*var)));
        match values.collect::<Vec<_>>().join(", ") {
            text if text.is_empty() => "every state".into(),
            text => format!("the state {text}"),
        }
    }
}

/// Each member has two spellings. If facts must hold on `every_path`, fewer of them is the safe side.
fn judge_set(text: &str, members: &[[&str; 2]], every_path: bool) -> Mark {
    let text = text.trim().trim_start_matches('{').trim_end_matches('}');
    let mut guessed = split(text, &[",", ";"]);
    guessed.retain(|item| !["", "∅", "empty"].contains(item));
    let said = guessed.iter().map(|item| compact(item)).sorted().dedup().collect_vec();
    let spellings = members.as_flattened().iter().map(|spelling| compact(spelling)).sorted().dedup().collect_vec();
    let is_said = |spelling: &&str| said.binary_search(&compact(spelling)).is_ok();
    let missing = members.iter().filter(|member| !member.iter().any(is_said)).map(|member| member[0]);
    let extra = guessed.iter().copied().filter(|item| spellings.binary_search(&compact(item)).is_err());
    let fault = |items: Vec<&str>, verb: &str| {
        (!items.is_empty())
            .then(|| format!("It {verb} {}.", listed(items.iter().map(|item| format!("`{item}`")).collect())))
    };
    let (missing, extra) = (fault(missing.collect(), "lacks"), fault(extra.collect(), "adds"));
    match if every_path { (extra, missing) } else { (missing, extra) } {
        (Some(fault), _) => (Grade::Unsound, fault),
        (_, Some(fault)) => (Grade::Weaker, fault),
        _ => right(),
    }
}

fn judge_count(text: &str, count: &Bound) -> Outcome<Mark> {
    let guess = match compact(text).trim_start_matches('+') {
        "∞" | "oo" | "inf" => Bound::PosInf,
        number => {
            Rational::parse(number).ok_or_else(|| Diagnostic::general("write a number, a fraction or `inf`"))?.into()
        }
    };
    Ok(match guess.cmp(count) {
        std::cmp::Ordering::Equal => right(),
        std::cmp::Ordering::Greater => (Grade::Weaker, "The count is smaller.".into()),
        std::cmp::Ordering::Less => (Grade::Unsound, "The count is greater.".into()),
    })
}
