//! What a step did, in one plain sentence.

use crate::analysis::facts::keep;
use crate::analysis::{Origin, PassRun, Problem, TermWorking, Working};
use crate::cfg::PointId;
use crate::domain::catalog::Group;
use crate::domain::{State, notation};
use crate::math::Bound;
use crate::options::Pass;
use crate::present::subject::Subject;
use crate::present::wording::{capitalised, listed};
use crate::solver::{Operator, Phase, Step};

impl Subject {
    pub fn sentence(&self, pass: &PassRun, step: &Step<State>, working: &Working) -> String {
        let (point, plan) = (pass.equations.point(step.unknown), pass.solver.plan());
        let sentence = match step.operator {
            Operator::Widen => return self.widening(pass, point, step, working),
            Operator::Narrow | Operator::Meet if step.changed => return self.refinement(point, step, working),
            Operator::Narrow if !pass.equations.lattice().leq(&working.old, &working.right_side) => {
                "The right-hand side is smaller, but Δ refines only what ∇ may have given up, so the state stays."
            }
            Operator::Narrow | Operator::Meet => "There is nothing left to refine here.",
            Operator::Keep if step.phase == Phase::Descending => {
                "This state is not refined any further, so that the descent ends."
            }
            Operator::Keep if !pass.equations.lattice().is_bottom(&working.old) => {
                "The state already holds all that arrives, so this point is stable."
            }
            Operator::Restore => {
                "The last descending round did not end in an invariant, so what is safe of the round before is kept."
            }
            Operator::Join if step.entering && step.changed => {
                "The loop is entered again, and what enters is joined in without widening."
            }
            Operator::Join if step.entering => "The loop is entered again, with nothing new.",
            Operator::Join if plan.widens => "Widening is delayed, so the new states are only joined in.",
            Operator::Join if self.analysis.model.settings.widening => {
                "Something new arrives and is joined in; this domain does without ∇."
            }
            Operator::Join => "Something new arrives and is joined in, with no widening.",
            Operator::Assign | Operator::Keep => return self.evaluation(pass, step, working),
        };
        sentence.into()
    }

    fn evaluation(&self, pass: &PassRun, step: &Step<State>, working: &Working) -> String {
        let (model, lattice) = (&self.analysis.model, pass.equations.lattice());
        let is_nothing = |state: &State| model.numeric().is_some() && lattice.is_bottom(state);
        let live: Vec<&TermWorking> = working.terms.iter().filter(|term| !is_nothing(&term.value)).collect();
        let is_backward = pass.direction == Pass::Backward;
        let source = |term: &TermWorking| {
            let read = pass.equations.shape().terms[term.term].reads.first();
            read.map(|&read| format!("point {}", self.cfg().point_title(pass.equations.point(read))))
        };
        let blocked = working.terms.iter().find(|term| term.inputs.first().is_some_and(|input| !is_nothing(input)));
        let term = match (&live[..], blocked) {
            ([], Some(term)) if !is_backward => {
                let (from, code) = (source(term).unwrap_or_default(), pass.equations.code(term.term));
                return format!("No state of {from} gets through `{code}`, so nothing arrives here.");
            }
            ([], _) if is_backward => return "No state here is known to lead to the goal.".into(),
            ([], _) => return "Nothing arrives here: the points before it are ⊥.".into(),
            _ if !step.changed => return "The equation gives the same state as before, so nothing changes.".into(),
            ([term], _) => *term,
            _ => {
                let verb = match pass.equations.combiner() {
                    "+" => "their counts add up",
                    "∩" => "only what holds on all of them is kept",
                    "∪" => "what holds on any of them is kept",
                    _ => "their states are joined",
                };
                return format!("Several paths {} here, so {verb}.", if is_backward { "part" } else { "meet" });
            }
        };
        let code = pass.equations.code(term.term);
        match (pass.equations.origin(term.term), source(term), &model.problem) {
            (Origin::Failure(_), ..) => "These are the states from which a check in the code ahead can fail.".into(),
            (_, None, _) if is_backward => "The backward pass starts here.".into(),
            (_, None, _) => "The analysis starts here.".into(),
            (_, Some(from), _) if step.entering => {
                format!("The loop is entered from {from}; what comes round it counts later.")
            }
            (Origin::Call(_), Some(from), _) if !is_backward => {
                format!("The call at {from} brings its arguments here.")
            }
            (_, Some(from), _) if code.is_empty() => format!("What holds at {from} holds here."),
            (_, Some(from), Problem::Frequencies(_)) => format!("This branch takes its share of the count at {from}."),
            (_, Some(from), Problem::Sets(_)) => {
                format!("`{code}` removes from the set of {from} what it kills, and adds what it makes.")
            }
            (_, Some(from), _) if is_backward => {
                format!("These are the states from which `{code}` can lead into those of {from}.")
            }
            (_, Some(from), _) => match self.gained(pass.equations.point(step.unknown), &term.inputs[0], &step.value) {
                facts if facts.is_empty() => format!("`{code}` adds nothing to what is known at {from}."),
                facts => format!("From the state of {from}, `{code}` gives {}.", listed(facts)),
            },
        }
    }

    /// The facts of `new` that `old` does not state.
    fn gained(&self, point: PointId, old: &State, new: &State) -> Vec<String> {
        let [old, mut new] = [old, new].map(|state| self.analysis.model.facts(point, std::slice::from_ref(state)));
        keep(&mut new, &old, false);
        new.into_iter().filter(|fact| fact.text != "⊤").map(|fact| fact.text).collect()
    }

    /// The constraints of `smaller` that `larger` does not imply. A printed fact may chain lost and kept ones.
    fn known_only_in(&self, point: PointId, smaller: &State, larger: &State) -> Vec<String> {
        let Some(numeric) = self.analysis.model.numeric().filter(|numeric| !numeric.domain.is_empty(smaller)) else {
            return self.gained(point, larger, smaller);
        };
        let domain = &numeric.domain;
        let mut constraints = domain.constraints(&numeric.visible(point, smaller));
        constraints.retain(|one| {
            self.overrun().is_none() && !domain.leq(larger, &domain.constrain(larger, std::slice::from_ref(one)))
        });
        notation::facts(&constraints, &self.cfg().variables).into_iter().map(|fact| fact.text).collect()
    }

    /// Each bound that differs, such as "the upper bound of x", with its new value. None in a relational domain.
    fn moved_bounds(&self, point: PointId, old: &State, new: &State) -> Vec<(String, Bound)> {
        let model = &self.analysis.model;
        let is_relational = model.domains.iter().any(|entry| entry.group == Group::Relational);
        let Some(numeric) = model.numeric().filter(|numeric| !is_relational && !numeric.domain.is_empty(new)) else {
            return Vec::new();
        };
        let mut moved = Vec::new();
        for &var in self.cfg().points[point].scope.iter() {
            let [old, new] = [old, new].map(|state| numeric.domain.bounds(state, var));
            for (side, old, new) in [("lower", old.lo(), new.lo()), ("upper", old.hi(), new.hi())] {
                moved.extend(
                    (old != new).then(|| (format!("the {side} bound of {}", model.setup.name(var)), new.clone())),
                );
            }
        }
        moved
    }

    fn widening(&self, pass: &PassRun, point: PointId, step: &Step<State>, working: &Working) -> String {
        let lattice = pass.equations.lattice();
        if matches!(self.analysis.model.problem, Problem::Frequencies(_)) {
            return "The counts form a geometric series, and ∇ jumps to its exact limit.".into();
        }
        let joined = lattice.join(&working.old, &working.right_side);
        if lattice.leq(&step.value, &joined) {
            return "The state grew, but here ∇ gives up no more than ⊔ would.".into();
        }
        let (names, bounds): (Vec<_>, Vec<_>) = self.moved_bounds(point, &joined, &step.value).into_iter().unzip();
        let (subject, them) = (capitalised(&listed(names)), if bounds.len() == 1 { "it" } else { "them" });
        match (&bounds[..], self.known_only_in(point, &joined, &step.value)) {
            ([Bound::Finite(stop)], _) => format!("{subject} was not stable, so ∇ moves it out to {stop}."),
            ([], lost) if lost.is_empty() => "The state grew, so ∇ keeps only what was stable.".into(),
            ([], lost) => format!("The state grew, so ∇ keeps only what was stable, and gives up {}.", listed(lost)),
            _ if bounds.iter().any(|bound| bound.finite().is_some()) => {
                format!("{subject} were not stable, so ∇ moves each out to its next stop.")
            }
            ([Bound::PosInf], _) => format!("{subject} grew, so ∇ gives it up."),
            _ => format!("{subject} moved outward, so ∇ gives {them} up."),
        }
    }

    fn refinement(&self, point: PointId, step: &Step<State>, working: &Working) -> String {
        let sign = if step.operator == Operator::Narrow { "Δ" } else { "⊓" };
        let bounds = self.moved_bounds(point, &working.old, &step.value);
        let gains = match &bounds[..] {
            [] => self.known_only_in(point, &step.value, &working.old),
            _ => bounds.iter().map(|(name, bound)| format!("{name} ({bound})")).collect(),
        };
        match gains.is_empty() {
            true => format!("The right-hand side is smaller than the state, and {sign} refines it."),
            false => {
                format!("The right-hand side is smaller than the state, so {sign} wins back {}.", listed(gains))
            }
        }
    }
}
