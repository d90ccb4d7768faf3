//! Measures and recurrent sets, in words.

use std::collections::BTreeSet;
use std::rc::Rc;

use itertools::Itertools;

use super::words;
use crate::analysis::certificates::{Answer, Breach, Ranking, Recurrence, Support, Window, Witness};
use crate::analysis::{Program, Verdict, termination};
use crate::cfg::{CheckId, CheckKind, Expr, PointId, Repetition};
use crate::concrete;
use crate::domain::{Fact, notation};
use crate::math::{Formula, Linear, Rational, Type};
use crate::present::wording::{LONGEST_CAPTION, abridged, listed};

/// What is known of one loop or recursion.
pub struct Conclusion<'a> {
    pub program: &'a Rc<Program>,
    pub repetition: &'a Repetition,
    pub answer: &'a Answer,
}

/// One part alone, or several in parentheses.
fn tuple(parts: impl IntoIterator<Item = impl ToString>) -> String {
    match &parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>()[..] {
        [] => "0".into(),
        [only] => only.clone(),
        parts => format!("({})", parts.join(", ")),
    }
}

/// Why these parts of a written measure may fall without the loop ending. It has a space before it.
pub fn caveat(parts: &[Expr]) -> Option<&'static str> {
    let has_real = parts.iter().any(|part| part.ty() == Type::Real);
    has_real.then_some(" But a real can fall for ever, so that alone does not show that the loop ends.")
}

impl<'a> Conclusion<'a> {
    /// None for a check that the domain judges.
    pub fn of(program: &'a Rc<Program>, check: CheckId) -> Option<Conclusion<'a>> {
        let index = program.repetitions.iter().position(|repetition| repetition.check == check)?;
        Some(Conclusion {
            program,
            repetition: &program.repetitions[index],
            answer: &termination::answers(program)[index],
        })
    }

    /// The parts of the written measure, or of the one that was found, as a program would write them.
    pub fn parts(&self) -> Vec<String> {
        let cfg = &self.program.cfg;
        match (self.repetition.written, self.answer) {
            (Some(index), _) => cfg.measures[index].parts.iter().map(|part| part.show(&cfg.variables)).collect(),
            (None, Answer::Ends(ranking)) => ranking.parts.iter().map(|part| self.sum(part)).collect(),
            _ => Vec::new(),
        }
    }

    /// The ranking function that was found.
    pub fn measure(&self) -> Option<String> {
        matches!(self.answer, Answer::Ends(_)).then(|| tuple(self.parts()))
    }

    /// The recurrent set, as a condition that Nabla reads back.
    pub fn recurrent(&self) -> Option<String> {
        let Answer::Endless(recurrence) = self.answer else { return None };
        Some(notation::formula(&recurrence.condition(), &self.program.cfg.variables))
    }

    /// A few words to stand at the loop's head.
    pub fn note(&self) -> Option<String> {
        match self.answer {
            Answer::Ends(ranking) => {
                let ends = if self.may_be_stuck_in_a_turn() { "ends if its turns do" } else { "ends" };
                Some(match &self.parts()[..] {
                    [] => ends.into(),
                    [only] if ranking.window == Window::ONE_TURN => format!("{ends}: {only} falls"),
                    parts => format!("{ends}: ranked by {}", tuple(parts)),
                })
            }
            Answer::Endless(recurrence) if recurrence.phases.iter().any(Vec::is_empty) => Some("can be endless".into()),
            Answer::Endless(recurrence) => {
                Some(format!("can be endless from {}", abridged(&self.condition(&recurrence.condition()), 60)))
            }
            _ => None,
        }
    }

    /// Whether a turn may run another loop, or a recursion, that is not shown to end.
    fn may_be_stuck_in_a_turn(&self) -> bool {
        let (cfg, start) = (&self.program.cfg, self.repetition.start);
        let others = self.program.repetitions.iter().zip(termination::answers(self.program));
        let open = others.filter(|(other, answer)| other.start != start && !Verdict::from(*answer).is_safe());
        let open: Vec<PointId> = open.map(|(other, _)| other.start).collect();
        if open.is_empty() {
            return false;
        }
        let mut turn = start..cfg.procedures[cfg.points[start].procedure].points.end;
        if !self.is_recursion() {
            let goes_back = |&point: &PointId| cfg.points[point].next.edges().iter().any(|edge| edge.to == start);
            turn.end = turn.clone().rfind(goes_back).map_or(turn.end, |last| last + 1);
        }
        turn.any(|point| open.contains(&point) || !cfg.points[point].next.calls().is_empty())
    }

    /// Whether there is a measure or a recurrent set to plot.
    pub fn has_picture(&self) -> bool {
        match self.answer {
            Answer::Unreachable => false,
            Answer::Endless(_) => !self.program.cfg.turn_variables(self.repetition.start).is_empty(),
            _ => !self.parts().is_empty(),
        }
    }

    /// What comes first is added, so that it is `n - i` and `100 - x`.
    fn sum(&self, form: &Linear) -> String {
        let name = |var: crate::math::Var| &self.program.cfg.variables[var.index()].name;
        let mut terms: Vec<(Rational, String)> = Vec::new();
        for (var, factor) in form.terms().iter().sorted_by_key(|(_, factor)| factor.is_negative()) {
            let text = if factor.abs() == Rational::ONE {
                name(*var).clone()
            } else {
                format!("{} * {}", factor.abs(), name(*var))
            };
            terms.push((factor.clone(), text));
        }
        if !form.constant.is_zero() || terms.is_empty() {
            let leads = form.constant.is_positive() && terms.iter().all(|(factor, _)| factor.is_negative());
            terms.insert(if leads { 0 } else { terms.len() }, (form.constant.clone(), form.constant.abs().to_string()));
        }
        let mut sum = String::new();
        for (factor, text) in terms {
            sum += match (sum.is_empty(), factor.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            sum += &text;
        }
        sum
    }

    fn facts(&self, formula: &Formula) -> Vec<Fact> {
        let (mut constraints, mut disjunctions) = (Vec::new(), Vec::new());
        for conjunct in formula.clone().conjuncts() {
            match conjunct {
                Formula::Holds(constraint) => constraints.push(constraint),
                Formula::Any(cases) | Formula::All(cases) => {
                    disjunctions.extend(Fact::disjunction(cases.iter().map(|case| self.facts(case)).collect()));
                }
            }
        }
        Fact::conjunction([notation::facts(&constraints, &self.program.cfg.variables), disjunctions].concat())
    }

    /// Empty if it is true.
    pub fn condition(&self, formula: &Formula) -> String {
        abridged(&self.facts(formula).iter().map(|fact| &fact.text).join(", "), LONGEST_CAPTION)
    }

    fn is_recursion(&self) -> bool {
        self.program.cfg.is_entry(self.repetition.start)
    }

    /// What is repeated.
    pub fn turn(&self) -> &'static str {
        if self.is_recursion() { "recursive call" } else { "turn" }
    }

    fn subject(&self) -> &'static str {
        if self.is_recursion() { "recursion" } else { "loop" }
    }

    pub fn sentence(&self) -> String {
        match self.answer {
            Answer::Unreachable => {
                "No run gets here. Termination has its own invariants, which may know more than the states shown."
                    .into()
            }
            Answer::Ends(ranking) => self.ranking(ranking) + &self.support(&ranking.support),
            Answer::Endless(recurrence) => self.recurrence(recurrence),
            Answer::Unranked(Some(tests)) => {
                format!(
                    "No measure of the whole {} was found that ranks {}, and no run that goes on for ever.",
                    self.subject(),
                    self.path(tests)
                )
            }
            Answer::Unranked(None) => {
                format!(
                    "The {} has too many paths to look for a measure, and no endless run was found.",
                    self.subject()
                )
            }
            Answer::Falls(support) => {
                let measure = self.repetition.written.and_then(|index| self.program.cfg.measures.get(index));
                "The measure is at least 0 when a turn starts, and smaller when the next does.".to_owned()
                    + &self.support(support)
                    + measure.and_then(|measure| caveat(&measure.parts)).unwrap_or_default()
            }
            Answer::Broken(breach) => self.breach(breach),
            Answer::Unproved => {
                "The measure could not be shown to fall in every turn, and no run was found in which it does not."
                    .into()
            }
        }
    }

    fn ranking(&self, ranking: &Ranking) -> String {
        let (subject, turn) = (self.subject(), self.turn());
        let Window { before, across, after } = ranking.window;
        let measure = tuple(self.parts());
        let turns = if across == 1 { format!("every {turn}") } else { format!("any {across} {turn}s in a row") };
        let exception = match (before, after) {
            (0, 0) => String::new(),
            (0, 1) => " but the last".into(),
            (0, _) => format!(" but the last {after}"),
            _ if across == 1 => " but the first".into(),
            _ => " after the first".into(),
        };
        let reason = match (ranking.parts.len(), ranking.window.turns()) {
            (0, 1) => format!("no run completes a {turn}"),
            (0, count) => format!("no run completes {count} {turn}s in a row"),
            (1, _) => format!("in {turns}{exception}, `{measure}` is at least 0 and then falls by at least 1"),
            _ => format!(
                "in {turns}{exception}, some part of `{measure}` is at least 0 and then falls by at least 1, \
                 while no part before it rises to 0 or above"
            ),
        };
        let condition = if self.may_be_stuck_in_a_turn() { " if each of its turns does" } else { "" };
        let can_overflow = self.program.cfg.checks.iter().any(|check| check.kind == CheckKind::Overflow);
        let overflow = if can_overflow { " An overflow counts as an end." } else { "" };
        let has_last_turn = !ranking.parts.is_empty() && self.can_be_left_in_a_turn();
        let last_turn = if has_last_turn { " A turn that leaves the loop does not count." } else { "" };
        format!("The {subject} ends{condition}: {reason}.{last_turn}{overflow}")
    }

    /// Whether the loop has a way out other than its head, as `repeat` and `break` give it.
    fn can_be_left_in_a_turn(&self) -> bool {
        let (cfg, head) = (&self.program.cfg, self.repetition.start);
        let loops = cfg.loops();
        if self.is_recursion() || !loops.is_head(head) {
            return false;
        }
        let members: BTreeSet<PointId> = loops.members(head).iter().copied().collect();
        let leaves = |&point: &PointId| cfg.points[point].next.edges().iter().any(|edge| !members.contains(&edge.to));
        members.iter().filter(|&&point| point != head).any(leaves)
    }

    fn support(&self, support: &Support) -> String {
        match self.condition(&support.invariant) {
            invariant if invariant.is_empty() => String::new(),
            invariant => format!(" That rests on the invariant {invariant}."),
        }
    }

    fn recurrence(&self, recurrence: &Recurrence) -> String {
        let from = match self.condition(&recurrence.condition()) {
            condition if condition.is_empty() => "any state".into(),
            condition => condition,
        };
        let choice = |(&point, value)| format!("line {} always chooses {value}", self.program.line_of_code(point));
        let choices: Vec<String> = recurrence.strategy.iter().map(choice).collect();
        let how = if choices.is_empty() {
            String::new()
        } else {
            format!(", if {}, or the nearest that it can", listed(choices))
        };
        format!("From {from} the {} can go on for ever{how}. {} gets there.", self.subject(), self.run(&recurrence.run))
    }

    fn breach(&self, Breach { earlier, value, run, .. }: &Breach) -> String {
        let (run, value) = (self.run(run), tuple(value));
        match earlier {
            None => format!("{run} starts a turn with the measure at {value}, and it may not be below 0."),
            Some(earlier) => format!(
                "{run} starts one turn with the measure at {}, and the next with it at {value}.",
                tuple(earlier)
            ),
        }
    }

    /// For each input of a run, the variable that it goes to, or its line.
    pub fn input_names(&self, witness: &Witness) -> Vec<String> {
        let mut names =
            concrete::replay(&self.program.cfg, &self.program.source, &witness.inputs, 0, witness.steps).input_names;
        names.truncate(witness.inputs.len());
        names
    }

    fn run(&self, witness: &Witness) -> String {
        let named = words::named_inputs(&self.input_names(witness), &witness.inputs);
        match witness.inputs.len() {
            0 => "Every run".into(),
            1 => format!("The run with the input {named}"),
            _ => format!("The run with the inputs {named}"),
        }
    }

    /// By the tests that it passes, apart from the loop's own.
    fn path(&self, tests: &[(PointId, bool)]) -> String {
        let outcome = |&(point, holds): &(PointId, bool)| {
            format!("the test on line {} {}", self.program.line_of_code(point), if holds { "holds" } else { "fails" })
        };
        let outcomes: Vec<String> = tests
            .iter()
            .filter(|(point, _)| *point != self.repetition.start || self.is_recursion())
            .map(outcome)
            .collect();
        if outcomes.is_empty() {
            "the path through the body".into()
        } else {
            format!("the path where {}", listed(outcomes))
        }
    }
}
