//! What a step did, in a plain sentence.

use super::change::MovedBound;
use super::evaluation::Evaluation;
use crate::analysis::{Origin, Problem, TermWorking};
use crate::domain::{Fact, State};
use crate::math::Bound;
use crate::options::Pass;
use crate::present::wording::{LONGEST_CAPTION, abridged, capitalised, listed};
use crate::solver::{Operator, Phase, Step, Unknown};

fn named(facts: &[Fact]) -> String {
    abridged(&listed(facts.iter().map(|fact| fact.text.clone()).collect()), LONGEST_CAPTION)
}

impl Evaluation<'_> {
    pub fn sentence(&self) -> String {
        let Some(step) = self.step else { return self.conclusion() };
        let lattice = self.pass.equations.lattice();
        let is_smaller = || lattice.leq(&self.right_side, &self.old) && !lattice.leq(&self.old, &self.right_side);
        let sentence = match step.operator {
            Operator::Widen => return self.widening(),
            Operator::Join => return self.accumulation(step),
            Operator::Narrow | Operator::Meet if step.changed => return self.refinement(),
            Operator::Narrow if is_smaller() => {
                "The right-hand side is smaller, but Δ refines only what ∇ may have given up, so the state stays."
            }
            Operator::Narrow | Operator::Meet => "There is nothing left to refine here.",
            Operator::Restore => {
                "The loop was gone through again. Both the earlier state and the new one are safe, so their meet is kept."
            }
            Operator::DualWiden => {
                "The state still shrinks, so the dual widening drops it to ⊥, which ends the descent."
            }
            Operator::Keep if self.pass.solver.plan().from_below && !lattice.leq(&self.right_side, &self.old) => {
                "More arrives, but the ascent is cut off here, below the fixpoint."
            }
            Operator::Keep if step.phase == Phase::Descending => {
                "This state is not refined any further, so that the descent ends."
            }
            Operator::Keep if !self.is_bottom(&self.old) => "Nothing new arrives, so the state stays as it is.",
            Operator::Assign | Operator::Keep if self.is_bottom(&self.right_side) => return self.nothing_arrives(step),
            Operator::Assign | Operator::Keep if !step.changed => {
                "The equation gives the same state as before, so nothing changes."
            }
            Operator::Assign | Operator::Keep => return self.assignment(step),
        };
        sentence.into()
    }

    fn is_backward(&self) -> bool {
        self.pass.direction == Pass::Backward
    }

    /// "point 3", or the unknown's name where that point shows some other state: another round's, or several copies'.
    fn place(&self, unknown: Unknown) -> String {
        let point = self.pass.equations.point(unknown);
        if self.round().is_none() && self.pass.equations.unknowns_at(point).len() == 1 {
            return format!("point {}", self.subject.cfg().point_title(point));
        }
        self.reads().unknown('X', unknown).remove(0).text
    }

    fn nothing_arrives(&self, step: &Step<State>) -> String {
        let shape = self.pass.equations.shape();
        if !self.is_bottom(&self.joined) {
            return "What arrives lies outside Y, the result of the pass before, so nothing is left.".into();
        }
        if self.is_backward() {
            return "No state here is known to lead to the goal.".into();
        }
        if shape.terms_of(self.unknown).next().is_none() {
            return "No edge leads here, so no run does.".into();
        }
        if self.terms.len() < shape.terms_of(self.unknown).count() && !step.entering {
            return "Nothing arrives here yet: guided analysis keeps a branch closed until the others are stable."
                .into();
        }
        let is_blocked = |term: &&TermWorking| term.inputs.first().is_none_or(|input| !self.is_bottom(input));
        let Some(term) = self.terms.iter().find(is_blocked) else {
            let sources = self.terms.iter().map(|term| self.place(shape.terms[term.term].reads[0]));
            return match sources.collect::<Vec<_>>() {
                sources if sources.is_empty() => "Nothing enters this loop from outside.".into(),
                sources if sources.len() == 1 => format!("Nothing arrives here, since {} is ⊥.", sources[0]),
                sources => format!("Nothing arrives here, since {} are ⊥.", listed(sources)),
            };
        };
        let reads = &shape.terms[term.term].reads;
        let Some(&from) = reads.first() else { return "No state satisfies what is assumed at the start.".into() };
        let (from, code) = (self.place(from), self.code(term));
        let silent_callee = reads.iter().zip(&term.inputs).skip(1).find(|(_, summary)| self.is_bottom(summary));
        match (silent_callee, self.pass.equations.origin(term.term)) {
            (Some((&exit, _)), _) => {
                let cfg = self.subject.cfg();
                let name = &cfg.procedures[cfg.points[self.pass.equations.point(exit)].procedure].name;
                format!("Nothing arrives here: `{name}` is not known to return, since {} is ⊥.", self.place(exit))
            }
            (None, Origin::Call(_)) => format!("No state of {from} gets as far as the call, so nothing arrives here."),
            (None, _) => format!("No state of {from} gets through `{code}`, so nothing arrives here."),
        }
    }

    /// X ← F, with a new state.
    fn assignment(&self, step: &Step<State>) -> String {
        let sentence = match &self.live_terms()[..] {
            [] => "No edge leads here.".into(),
            [term] => self.transfer(term, step.entering),
            _ => self.confluence(),
        };
        if self.cutting_pass().is_some() {
            return sentence + " The result of the pass before, Y, then cuts that down.";
        }
        sentence
    }

    fn confluence(&self) -> String {
        let effect = match self.pass.equations.combiner() {
            "+" => "their counts add up",
            "∩" => "only what holds on all of them is kept",
            "∪" => "what holds on any of them is kept",
            _ => "their states are joined",
        };
        match (self.is_backward(), self.model().numeric()) {
            (false, _) => format!("Several paths meet here, so {effect}."),
            (true, None) => format!("Several paths part here, so {effect}."),
            (true, Some(_)) => format!("Several ways may lead from here to the goal, so {effect}."),
        }
    }

    /// The one term that brings something.
    fn transfer(&self, term: &TermWorking, is_entering: bool) -> String {
        let Some((read, input)) = self.source(term) else { return self.beginning(term) };
        let (from, code) = (self.place(read), self.code(term));
        match &self.model().problem {
            _ if is_entering => format!("The loop is entered from {from}; what comes round it counts later."),
            Problem::Frequencies(_) if code.is_empty() => format!("Control gets here as often as it gets to {from}."),
            Problem::Frequencies(_) => format!("This branch takes its share of the count at {from}."),
            Problem::Sets(_) => {
                let change = self.change(input, &term.value);
                let agent = if code.is_empty() { "this edge".into() } else { format!("`{code}`") };
                match (named(&change.lost), named(&change.gained)) {
                    (lost, gained) if lost.is_empty() && gained.is_empty() => {
                        format!("The set of {from} comes through {agent} unchanged.")
                    }
                    (lost, gained) if lost.is_empty() => format!("To the set of {from}, {agent} adds {gained}."),
                    (lost, gained) if gained.is_empty() => format!("From the set of {from}, {agent} removes {lost}."),
                    (lost, gained) => format!("From the set of {from}, {agent} removes {lost}, and it adds {gained}."),
                }
            }
            Problem::Numeric(_) if code.is_empty() && self.is_backward() => {
                format!("Control only flows on to {from}, so what is needed there is needed here.")
            }
            Problem::Numeric(_) if code.is_empty() => format!("Control only flows on from {from}, with its state."),
            Problem::Numeric(_) if self.is_backward() => {
                format!("Only {} can lead through `{code}` into those of {from}.", self.candidates())
            }
            Problem::Numeric(_) => {
                let change = self.change(input, &term.value);
                if !change.gained.is_empty() {
                    format!("From the state of {from}, `{code}` gives {}.", named(&change.gained))
                } else if !change.lost.is_empty() {
                    format!("From the state of {from}, `{code}` loses {}.", named(&change.lost))
                } else {
                    format!("`{code}` neither adds to what is known at {from} nor takes from it.")
                }
            }
        }
    }

    /// A backward state is a necessary condition, and says nothing of the states that an earlier pass ruled out.
    fn candidates(&self) -> &'static str {
        let is_restricted = self.pass.equations.previous_pass(self.unknown).is_some();
        if is_restricted { "these states, of those that the pass before left," } else { "these states" }
    }

    /// A term that is no edge.
    fn beginning(&self, term: &TermWorking) -> String {
        let title = |point| self.subject.cfg().point_title(point);
        match self.pass.equations.origin(term.term) {
            Origin::Failure(_) => format!("Only {} can fail a check in the code that comes next.", self.candidates()),
            Origin::Call(point) if self.is_backward() => {
                format!("This is what the call at point {} needs of the procedure's end.", title(point))
            }
            Origin::Call(point) => format!("The call at point {} brings its arguments here.", title(point)),
            _ if self.is_backward() => "The backward pass starts here.".into(),
            _ => "The analysis starts here.".into(),
        }
    }

    /// X ← X ⊔ F.
    fn accumulation(&self, step: &Step<State>) -> String {
        if !step.changed {
            return "The loop is entered again, with nothing new.".into();
        }
        let sentence = match &self.model().problem {
            Problem::Sets(sets) => {
                let change = self.change(&self.old, &self.new);
                return if sets.is_about_every_path() {
                    format!("Some path lacks {}, so ∩ makes the set smaller.", named(&change.lost))
                } else {
                    format!("Some path brings {}, so ∪ makes the set larger.", named(&change.gained))
                };
            }
            Problem::Frequencies(_) => "The right-hand side is larger, so the count rises to it.",
            _ if self.pass.solver.plan().from_below => "Something new is joined in; a lower bound allows no ∇.",
            _ if step.entering => "The loop is entered again, and what enters is joined in without widening.",
            _ if self.pass.solver.plan().widens => "Widening is delayed, so the new states are only joined in.",
            _ if self.model().settings.widening => {
                "Something new arrives and is joined in; this domain does without ∇."
            }
            _ => "Something new arrives and is joined in, with no widening.",
        };
        sentence.into()
    }

    fn bound_name(&self, bound: &MovedBound) -> String {
        format!(
            "the {} bound of {}",
            if bound.is_upper { "upper" } else { "lower" },
            self.model().setup.name(bound.var)
        )
    }

    /// X ← X ∇ (X ⊔ F).
    fn widening(&self) -> String {
        if matches!(self.model().problem, Problem::Frequencies(_)) {
            let is_finite = self.new.get::<Bound>().finite().is_some();
            return format!("The counts keep rising, so ∇ jumps to {}.", if is_finite { "their limit" } else { "∞" });
        }
        let lattice = self.pass.equations.lattice();
        let joined = lattice.join(&self.old, &self.right_side);
        if lattice.leq(&self.new, &joined) {
            return "The state grew, but here ∇ gives up no more than ⊔ would.".into();
        }
        // In a product, ∇ may lose a bound that had not moved, which the reduction had supplied.
        let (grown, widened) = (self.moved_bounds(&self.old, &joined), self.moved_bounds(&joined, &self.new));
        let had_grown =
            |bound: &MovedBound| grown.iter().any(|it| it.var == bound.var && it.is_upper == bound.is_upper);
        if widened.is_empty() || !widened.iter().all(had_grown) {
            let change = self.change(&self.old, &self.new);
            return match (named(&change.lost), named(&change.gained)) {
                (lost, _) if lost.is_empty() => "The state grew, so ∇ gives up what was not stable.".into(),
                (lost, left) if left.is_empty() => format!("The state grew, so ∇ gives up {lost}."),
                (lost, left) => format!("The state grew, so ∇ weakens {lost} to {left}."),
            };
        }
        let bounds = capitalised(&listed(widened.iter().map(|bound| self.bound_name(bound)).collect()));
        match &widened[..] {
            [MovedBound { to: Bound::Finite(stop), .. }] => {
                format!("{bounds} was not stable, so ∇ moves it out to {stop}.")
            }
            [MovedBound { is_upper: true, .. }] => format!("{bounds} grew, so ∇ gives it up."),
            [_] => format!("{bounds} fell, so ∇ gives it up."),
            _ if widened.iter().any(|bound| bound.to.finite().is_some()) => {
                format!("{bounds} were not stable, so ∇ moves them further out.")
            }
            _ => format!("{bounds} moved outward, so ∇ gives them up."),
        }
    }

    /// X ← X Δ F, or X ← X ⊓ F.
    fn refinement(&self) -> String {
        let sign = self.sign().unwrap_or_default();
        let is_smaller = self.pass.equations.lattice().leq(&self.right_side, &self.old);
        let reason = if is_smaller { "is smaller than the state" } else { "leaves out part of the state" };
        if self.is_bottom(&self.new) {
            return format!("The right-hand side {reason}, and {sign} leaves nothing of it.");
        }
        let bounds = self.moved_bounds(&self.old, &self.new);
        let gains = if bounds.is_empty() {
            named(&self.change(&self.old, &self.new).gained)
        } else {
            listed(bounds.iter().map(|bound| format!("{} ({})", self.bound_name(bound), bound.to)).collect())
        };
        if gains.is_empty() {
            return format!("The right-hand side {reason}, and {sign} refines it.");
        }
        format!("The right-hand side {reason}, so {sign} wins back {gains}.")
    }

    /// What the last state is, once no step is left.
    fn conclusion(&self) -> String {
        if !self.subject.analysis.is_complete() {
            if self.pass.solver.plan().from_below {
                return "This state only bounds a fixpoint from below, so it is not known to be an invariant.".into();
            }
            return "The analysis stopped before a fixpoint, so this state is only an iterate.".into();
        }
        let standing = if self.operator() == Operator::Assign {
            "The equation holds."
        } else if self.pass.equations.lattice().leq(&self.right_side, &self.new) {
            "The state holds all that its equation gives, and more."
        } else {
            "The state is smaller than its equation now gives, since a descent keeps what earlier rounds found."
        };
        let model = self.model();
        let goal = if model.settings.post.is_some() { "the postcondition" } else { "a failure" };
        let is_copy = self.pass.equations.unknowns_at(self.point).len() > 1;
        let here = if is_copy { "here in this context" } else { "here" };
        let meaning = match model.numeric() {
            None => return standing.into(),
            Some(_) if model.may_be_unsound() => {
                "The domain breaks a law, so this state may leave out real runs.".into()
            }
            Some(_) if model.settings.passes.contains(&Pass::Backward) => {
                format!("This is not an invariant: it covers only the runs that go on to {goal}.")
            }
            Some(numeric) if numeric.domain.is_empty(&self.new) => format!("No run gets {here}."),
            Some(_) => format!("This is an invariant: every run that gets {here} is in this state."),
        };
        format!("{standing} {meaning}")
    }
}
