//! The walk back from a check's failing states, one step of the trace at a time.

use std::cell::OnceCell;
use std::ops::ControlFlow;
use std::rc::Rc;

use super::trail::{Blame, Cause, Trail};
use crate::analysis::code::points_with_checks;
use crate::analysis::facts::{keep, sentence};
use crate::analysis::numeric::{AtCall, Numeric, Preimage, Reach, Transfer};
use crate::analysis::{Analysis, Goal, NodeId, Origin, PassRun, Working};
use crate::cfg::{CheckId, Site};
use crate::domain::State;
use crate::limits;
use crate::options::Pass;
use crate::solver::Operator;

/// The work of taking a state from one domain to the other, beside what the domains count.
const TRANSLATION_WORK: usize = 1_000;

pub struct Search<'a> {
    analysis: &'a Analysis,
    pass: &'a PassRun,
    check: CheckId,
    coarse: &'a Numeric,
    /// With the same nodes as `coarse`. Its meter counts all the work of the search.
    sharp: &'a Numeric,
    sharp_analysis: &'a Analysis,
    /// The invariants of the sharp domain, found when a call first needs its summary.
    sharp_states: OnceCell<Option<Rc<[State]>>>,
}

/// Where a node's code must lead for a state before it to be bad.
enum Target<'a> {
    Failure,
    /// Into these states, over the edge with this index.
    Edge(usize, &'a State),
    /// Into these states at a callee's entry.
    Entry(NodeId, &'a State),
}

impl<'a> Search<'a> {
    pub fn new(analysis: &'a Analysis, sharp_analysis: &'a Analysis, check: CheckId) -> Option<Self> {
        let (coarse, sharp) = (analysis.model.numeric()?, sharp_analysis.model.numeric()?);
        let (pass, sharp_states) = (&analysis.passes[0], OnceCell::new());
        let search = Search { analysis, pass, check, coarse, sharp, sharp_analysis, sharp_states };
        (coarse.graph.nodes.len() == sharp.graph.nodes.len()).then_some(search)
    }

    pub fn run(&self) -> Option<Blame> {
        let trail = self.back_through(self.alarmed_node()?, self.pass.trace().len(), &Target::Failure, None);
        if self.sharp.domain.is_empty(&trail.bad) {
            return Some(self.blame(Cause::Check, self.pass.last_visit(trail.node.unknown(), trail.steps), &trail));
        }
        let mut blame = self.follow(trail)?;
        // ∇ may only hasten what going round the loop would reach anyway. Then the cause, if any, lies earlier.
        while blame.cause == Cause::Widening {
            match self.further_turns(&blame).and_then(|trail| self.follow(trail)) {
                Some(earlier) if earlier.cause != Cause::Widening || earlier.step < blame.step => blame = earlier,
                _ => break,
            }
        }
        Some(blame)
    }

    /// Without it, nothing that the search finds counts.
    fn has_budget(&self) -> bool {
        self.sharp.setup.meter.work() < limits::BLAME_WORK
    }

    /// The part of a sharp state that lies in a coarse one.
    fn within(&self, sharp: &State, coarse: &State) -> State {
        self.sharp.setup.meter.charge(TRANSLATION_WORK);
        if !self.has_budget() {
            return sharp.clone();
        }
        let part = self.sharp.abstraction(sharp, &self.coarse.domain.formula(coarse), limits::BLAME_WORK);
        self.sharp.nonempty(part.unwrap_or_else(|| sharp.clone()))
    }

    fn meets(&self, bad: &State, coarse: &State) -> bool {
        !self.sharp.domain.is_empty(&self.within(bad, coarse))
    }

    /// A node's value after some steps, within the result: what a descent took back is not why the alarm stands.
    fn lasting(&self, node: NodeId, steps: usize) -> State {
        let result = self.within(&self.sharp.top, &self.pass.solver.values()[node]);
        self.within(&result, self.pass.value(node.unknown(), steps))
    }

    /// A step's working, at the search's expense.
    fn working(&self, number: usize) -> Option<Working> {
        let model = &self.analysis.model;
        let before = model.all_work();
        let working = self.analysis.working(number);
        self.sharp.setup.meter.charge((model.all_work() - before) as usize + self.coarse.graph.nodes.len() / 4);
        working
    }

    /// The first node at which the analysis raises the alarm.
    fn alarmed_node(&self) -> Option<NodeId> {
        let values = self.pass.solver.values();
        let watched = |met| met == self.check;
        let holds_check = points_with_checks(self.coarse.cfg(), &watched);
        let raises_alarm = |&node: &NodeId| {
            let mut reach = Reach::new(&watched);
            Transfer::new(self.coarse, node, Some(values)).observed(&mut reach).edge(0, &values[node]);
            reach.found.iter().any(|(_, _, failing)| !self.coarse.domain.is_empty(failing))
        };
        self.coarse.graph.ids().filter(|&node| holds_check[self.coarse.graph.nodes[node].point]).find(raises_alarm)
    }

    fn blame(&self, cause: Cause, step: Option<usize>, trail: &Trail) -> Blame {
        let point = self.coarse.graph.nodes[trail.node].point;
        let value = self.pass.value(trail.node.unknown(), step.unwrap_or(trail.steps));
        let facts_of = |sharp: &State| self.sharp.facts(&[self.within(sharp, value)], &self.coarse.cfg().shown(point));
        // What holds of all the node's states does not tell the bad ones apart.
        let mut facts = facts_of(&trail.bad);
        let mut telling = facts.clone();
        keep(&mut telling, &facts_of(&self.sharp.top), false);
        if !telling.is_empty() {
            facts = telling;
        }
        Blame { cause, step, point, states: sentence(&facts) }
    }

    /// The states of the join that ∇ was applied to, from which further turns of the loop may lead to the failure.
    fn further_turns(&self, widening: &Blame) -> Option<Trail> {
        let steps = widening.step?;
        let node = NodeId::of(self.analysis.step(steps)?.1.unknown);
        let working = self.working(steps)?;
        let results = self.pass.solver.values().iter().map(|value| self.within(&self.sharp.top, value)).collect();
        let work = self.sharp_analysis.work() + limits::BLAME_WORK / 4;
        let goal = Goal::Failure(vec![self.check]);
        let backward = self.sharp_analysis.side_passes(&[Pass::Backward], goal, Some(results), work)?;
        let joined = self.coarse.domain.join(&working.old, &working.right_side);
        let bad = self.within(&backward.previous_pass?[node], &joined);
        (!self.sharp.domain.is_empty(&bad)).then_some(Trail { node, steps, bad, weak_call: None })
    }

    fn follow(&self, mut trail: Trail) -> Option<Blame> {
        while self.has_budget() {
            match self.step_back(&trail)? {
                ControlFlow::Continue(earlier) => trail = earlier,
                ControlFlow::Break(blame) => return self.has_budget().then_some(blame),
            }
        }
        None
    }

    /// By bisection, a step after which the node holds bad states, and before which it holds none.
    fn arrival(&self, trail: &Trail) -> Option<usize> {
        let (mut without, mut with) = (0, trail.steps);
        while without + 1 < with {
            let middle = usize::midpoint(without, with);
            if self.meets(&trail.bad, self.pass.value(trail.node.unknown(), middle)) {
                with = middle;
            } else {
                without = middle;
            }
        }
        self.pass.last_visit(trail.node.unknown(), with)
    }

    /// Follows the trail to an earlier step, or finds its end.
    fn step_back(&self, trail: &Trail) -> Option<ControlFlow<Blame, Trail>> {
        let number = self.arrival(trail)?;
        let step = self.analysis.step(number)?.1;
        let working = self.working(number)?;
        let ends_in = |cause| Some(ControlFlow::Break(self.blame(cause, Some(number), trail)));

        let carriers: Vec<_> = working.terms.iter().filter(|term| self.meets(&trail.bad, &term.value)).collect();
        let Some(first) = carriers.first() else {
            let joined = self.coarse.domain.join(&working.old, &working.right_side);
            let is_by_widening = step.operator == Operator::Widen && !self.meets(&trail.bad, &joined);
            return ends_in(if is_by_widening { Cause::Widening } else { Cause::Join });
        };
        for term in &carriers {
            let bad = self.within(&trail.bad, &term.value);
            let target = match self.pass.equations.origin(term.term) {
                Origin::Edge(_, index) => Target::Edge(index, &bad),
                Origin::Call(_) => Target::Entry(trail.node, &bad),
                Origin::Boundary if self.can_start_in(&bad) => {
                    return trail.weak_call.clone().map(ControlFlow::Break).or_else(|| ends_in(Cause::Nothing));
                }
                Origin::Boundary | Origin::Failure(_) => continue,
            };
            let from = NodeId::of(self.pass.equations.shape().terms[term.term].reads[0]);
            let earlier = self.back_through(from, step.reads_after, &target, trail.weak_call.clone());
            if !self.sharp.domain.is_empty(&earlier.bad) {
                return Some(ControlFlow::Continue(earlier));
            }
        }
        ends_in(Cause::Transfer(self.pass.equations.code(first.term)))
    }

    fn can_start_in(&self, bad: &State) -> bool {
        let start = Transfer::alone(self.sharp).actions(self.sharp.prologue(), &self.sharp.top);
        !self.sharp.domain.is_empty(&self.sharp.domain.meet(&start, bad))
    }

    /// The bad states of a node or, if its result matters, of the end of a procedure that the node calls.
    fn back_through(&self, node: NodeId, steps: usize, target: &Target, weak_call: Option<Blame>) -> Trail {
        let before = self.lasting(node, steps);
        let bad = self.preimage(node, &before, target, None, None);
        let mut caller = Trail { node, steps, bad, weak_call };
        if caller.weak_call.is_none() {
            caller.weak_call = self.weak_call(&caller, target);
        }
        for &(site, _) in self.coarse.graph.nodes[node].callees.iter().rev() {
            let mut at_call = AtCall::new(site);
            self.preimage(node, &before, target, None, Some(&mut at_call));
            if let Some(bad) = at_call.state.and_then(|after| self.bad_at_exit(node, site, steps, &after)) {
                return Trail { node: self.coarse.graph.callee(node, site).exit, bad, ..caller };
            }
        }
        caller
    }

    /// The states of `before` from which the node's code may reach the target. Without `summaries`, a call may
    /// return anything.
    fn preimage(
        &self,
        node: NodeId,
        before: &State,
        target: &Target,
        summaries: Option<&[State]>,
        at_call: Option<&mut AtCall>,
    ) -> State {
        let Numeric { top, bottom, .. } = self.sharp;
        let mut after = [bottom.clone(), bottom.clone()];
        if let Target::Edge(index, bad) = target {
            after[*index] = (*bad).clone();
        }
        let entries = |site| match target {
            Target::Entry(entry, bad) if self.coarse.graph.callee(node, site).entry == *entry => {
                (top.clone(), (*bad).clone())
            }
            _ => (top.clone(), bottom.clone()),
        };
        let goal = Goal::Failure(vec![self.check]);
        let failures = matches!(target, Target::Failure).then_some(&goal);
        let mut preimage =
            Preimage { forward: Transfer::new(self.sharp, node, summaries), failures, entries: &entries };
        let states = match at_call {
            Some(observer) => preimage.observed(observer).code(before, &after),
            None => preimage.code(before, &after),
        };
        // The coarse states come over as formulas, which say nothing of cells.
        let arrays = &self.sharp.cfg().arrays;
        if arrays.is_empty() { states } else { self.sharp.domain.forget(&states, &|var| arrays.find(var).is_some()) }
    }

    /// The node's calls, if with the sharp domain's summaries none of its bad states would reach the target.
    fn weak_call(&self, trail: &Trail, target: &Target) -> Option<Blame> {
        let cfg = self.coarse.cfg();
        let calls = cfg.points[self.coarse.graph.nodes[trail.node].point].next.calls();
        if calls.is_empty() || self.sharp.domain.is_empty(&trail.bad) {
            return None;
        }
        let analyse = || {
            let work = self.sharp_analysis.work() + limits::BLAME_WORK / 4;
            self.sharp_analysis.side_passes(&[Pass::Forward], Goal::AnyFailure, None, work)?.forward
        };
        let summaries = self.sharp_states.get_or_init(analyse).as_deref()?;
        if !self.sharp.domain.is_empty(&self.preimage(trail.node, &trail.bad, target, Some(summaries), None)) {
            return None;
        }
        let mut names: Vec<String> = calls.iter().map(|call| call.name.clone()).collect();
        names.sort();
        names.dedup();
        Some(self.blame(Cause::Summary(names), None, trail))
    }

    /// The callee's last states that return into `after`. None if `after` does not depend on what the callee does.
    fn bad_at_exit(&self, node: NodeId, site: Site, steps: usize, after: &State) -> Option<State> {
        let (sharp, domain) = (self.sharp, &self.sharp.domain);
        let call = sharp.call(node, site);
        let callee = &sharp.cfg().procedures[call.procedure];
        let summary = self.lasting(self.coarse.graph.callee(node, site).exit, steps);
        let wanted = sharp.wanted_at_exit(call, after);
        let depends_on_results = !domain.leq(&sharp.forget(&wanted, &callee.results), &wanted);
        let depends_on_globals = !callee.changes.is_empty() && !domain.leq(&summary, &wanted);
        let bad = sharp.nonempty(domain.meet(&summary, &wanted));
        ((depends_on_results || depends_on_globals) && !domain.is_empty(&bad)).then_some(bad)
    }
}
