//! Why an alarm stands: the step of the forward pass at which the states that fail the check got in.
//!
//! The failing states are carried backward through the trace, in a domain sharp enough to hold what the analysis
//! cannot, until a step is found whose result holds some of them while its operands hold none.

use std::rc::Rc;

use super::observer::{AtCall, Reach};
use super::preimage::Preimage;
use super::{Numeric, Transfer};
use crate::analysis::code::points_with_checks;
use crate::analysis::facts::sentence;
use crate::analysis::{Analysis, Goal, NodeId, Origin, PassRun, Working};
use crate::cfg::{CheckId, PointId};
use crate::domain::State;
use crate::limits;
use crate::options::{Options, Pass};
use crate::solver::Operator;

const SHARP: &str = "--domain polyhedra,congruences --partition 4";

pub struct Blame {
    pub cause: Cause,
    /// The step that let the states in, and its point.
    pub step: Option<usize>,
    pub point: PointId,
    /// Those states, in words.
    pub states: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    Widening,
    Join,
    /// The transfer function of this code.
    Transfer(String),
    /// The state before the check excludes the failure, but the domain's test does not see it.
    Check,
    /// They can be traced back to the start of the program.
    Nothing,
}

struct Search<'a> {
    analysis: &'a Analysis,
    pass: &'a PassRun,
    coarse: &'a Numeric,
    /// With the same nodes as `coarse`.
    sharp: &'a Numeric,
}

/// States of a node that may lead to the failure. The node's value after `steps` steps holds some.
struct Trail {
    node: NodeId,
    steps: usize,
    bad: State,
}

impl Analysis {
    /// None unless a traced forward pass came first and has ended, or if the search runs out of budget.
    pub fn blame(&self, check: CheckId) -> Option<Blame> {
        let pass = Some(&self.passes[0]).filter(|pass| pass.direction == Pass::Forward && self.is_complete())?;
        let options = Options::parse(SHARP).ok()?.with("unroll", self.model.settings.unroll);
        let options = options.over(&self.program().fixed_options().ok()?.without("post"));
        let sharp = Analysis::with_options(self.program().clone(), options, false).ok()?;
        let search = Search { analysis: self, pass, coarse: self.model.numeric()?, sharp: sharp.model.numeric()? };
        self.model.setup.meter.aside(|| {
            let trail = search.failure(check)?;
            if search.sharp.domain.is_empty(&trail.bad) {
                return Some(search.blame(Cause::Check, pass.last_visit(trail.node.unknown(), trail.steps), &trail));
            }
            let blame = search.follow(trail)?;
            let earlier = || search.follow(search.further_turns(&sharp, check, &blame)?);
            let earlier = (blame.cause == Cause::Widening).then(earlier).flatten();
            Some(earlier.filter(|earlier| matches!(earlier.cause, Cause::Join | Cause::Transfer(_))).unwrap_or(blame))
        })
    }
}

impl Search<'_> {
    /// The part of a sharp state that lies in a coarse one.
    fn within(&self, sharp: &State, coarse: &State) -> State {
        self.sharp.setup.meter.charge(1_000);
        let part = || self.sharp.abstraction(sharp, &self.coarse.domain.formula(coarse), limits::BLAME_WORK);
        self.sharp.nonempty(self.has_budget().then(part).flatten().unwrap_or_else(|| sharp.clone()))
    }

    /// Without it, nothing that the search finds counts.
    fn has_budget(&self) -> bool {
        self.sharp.setup.meter.work() < limits::BLAME_WORK
    }

    /// A step's working, at the search's expense.
    fn working(&self, number: usize) -> Option<Working> {
        let (model, before) = (&self.analysis.model, self.analysis.model.all_work());
        let working = self.analysis.working(number);
        self.sharp.setup.meter.charge((model.all_work() - before) as usize + self.coarse.graph.nodes.len() / 4);
        working
    }

    fn meets(&self, bad: &State, coarse: &State) -> bool {
        !self.sharp.domain.is_empty(&self.within(bad, coarse))
    }

    /// What a descent took back later is not why the alarm stands.
    fn lasting(&self, node: NodeId, steps: usize) -> State {
        let result = self.within(&self.sharp.top, &self.pass.solver.values()[node]);
        self.within(&result, self.pass.value(node.unknown(), steps))
    }

    /// The states that fail the check, at a node where the analysis raises the alarm.
    fn failure(&self, check: CheckId) -> Option<Trail> {
        let (values, watched) = (self.pass.solver.values(), |met| met == check);
        let holds_check = points_with_checks(self.coarse.cfg(), &watched);
        let raises_alarm = |&node: &NodeId| {
            let mut reach = Reach::new(&watched);
            Transfer::new(self.coarse, node, Some(values)).observed(&mut reach).edge(0, &values[node]);
            reach.found.iter().any(|(_, _, failing)| !self.coarse.domain.is_empty(failing))
        };
        let nodes = self.coarse.graph.ids().filter(|&node| holds_check[self.coarse.graph.nodes[node].point]);
        let (steps, goal) = (self.pass.trace().len(), Goal::Failure(vec![check]));
        let (bottom, top) = (&self.sharp.bottom, &self.sharp.top);
        let trail = |node| {
            let entries = |_| (top.clone(), bottom.clone());
            let mut preimage =
                Preimage { forward: Transfer::new(self.sharp, node, None), failures: Some(&goal), entries: &entries };
            Trail { node, steps, bad: preimage.code(&self.lasting(node, steps), &[bottom.clone(), bottom.clone()]) }
        };
        nodes.filter(raises_alarm).map(trail).next()
    }

    fn blame(&self, cause: Cause, step: Option<usize>, trail: &Trail) -> Blame {
        let point = self.coarse.graph.nodes[trail.node].point;
        let let_in = self.within(&trail.bad, self.pass.value(trail.node.unknown(), step.unwrap_or(trail.steps)));
        let facts = self.sharp.facts(&[let_in], &self.coarse.cfg().points[point].scope);
        Blame { cause, step, point, states: sentence(&facts) }
    }

    /// ∇ may only hasten what the joins would reach by going round the loop, and then no better ∇ would help.
    /// This is the trail, if the join that was widened holds states that fail after further turns.
    fn further_turns(&self, sharp: &Analysis, check: CheckId, widening: &Blame) -> Option<Trail> {
        let (steps, values) = (widening.step?, self.pass.solver.values());
        let (node, working) = (NodeId::of(self.analysis.step(steps)?.1.unknown), self.working(steps)?);
        let results: Rc<[State]> = values.iter().map(|value| self.within(&self.sharp.top, value)).collect();
        let work = sharp.work() + limits::BLAME_WORK / 4;
        let backward = sharp.side_passes(&[Pass::Backward], Goal::Failure(vec![check]), Some(results), work)?;
        let bad =
            self.within(&backward.previous_pass?[node], &self.coarse.domain.join(&working.old, &working.right_side));
        (!self.sharp.domain.is_empty(&bad)).then_some(Trail { node, steps, bad })
    }

    fn follow(&self, mut trail: Trail) -> Option<Blame> {
        while self.has_budget() {
            match self.step_back(&trail)? {
                Ok(earlier) => trail = earlier,
                Err(blame) => return self.has_budget().then_some(blame),
            }
        }
        None
    }

    /// A step after which the node holds bad states, and before which it holds none.
    fn arrival(&self, trail: &Trail) -> Option<usize> {
        let (mut clean, mut tainted) = (0, trail.steps);
        while clean + 1 < tainted {
            let middle = usize::midpoint(clean, tainted);
            *(if self.meets(&trail.bad, self.pass.value(trail.node.unknown(), middle)) {
                &mut tainted
            } else {
                &mut clean
            }) = middle;
        }
        self.pass.last_visit(trail.node.unknown(), tainted)
    }

    /// Follows the trail to an earlier step, or finds its end.
    fn step_back(&self, trail: &Trail) -> Option<Result<Trail, Blame>> {
        let number = self.arrival(trail)?;
        let (step, working) = (self.analysis.step(number)?.1, self.working(number)?);
        let ends = |cause| Some(Err(self.blame(cause, Some(number), trail)));
        let mut carriers = working.terms.iter().filter(|term| self.meets(&trail.bad, &term.value)).peekable();
        let Some(&first) = carriers.peek() else {
            let joined = self.coarse.domain.join(&working.old, &working.right_side);
            let by_widening = step.operator == Operator::Widen && !self.meets(&trail.bad, &joined);
            return ends(if by_widening { Cause::Widening } else { Cause::Join });
        };
        for term in carriers {
            let bad = self.within(&trail.bad, &term.value);
            match self.pass.equations.origin(term.term) {
                Origin::Boundary => {
                    let start = Transfer::alone(self.sharp).actions(self.sharp.prologue(), &self.sharp.top);
                    if !self.sharp.domain.is_empty(&self.sharp.domain.meet(&start, &bad)) {
                        return ends(Cause::Nothing);
                    }
                }
                origin => {
                    let from = NodeId::of(self.pass.equations.shape().terms[term.term].reads[0]);
                    let earlier = self.through(origin, from, step.reads_after, trail.node, &bad);
                    if !self.sharp.domain.is_empty(&earlier.bad) {
                        return Some(Ok(earlier));
                    }
                }
            }
        }
        ends(Cause::Transfer(self.pass.equations.code(first.term)))
    }

    /// From the bad states at node `to`, to those of `from` or, if it is to blame, of the procedure that it calls.
    fn through(&self, origin: Origin, from: NodeId, steps: usize, to: NodeId, bad: &State) -> Trail {
        let (sharp, graph) = (self.sharp, &self.coarse.graph);
        let (before, mut after) = (self.lasting(from, steps), [sharp.bottom.clone(), sharp.bottom.clone()]);
        let entries = |site| match origin {
            Origin::Call(_) if graph.callee(from, site).entry == to => (sharp.top.clone(), bad.clone()),
            _ => (sharp.top.clone(), sharp.bottom.clone()),
        };
        if let Origin::Edge(_, index) = origin {
            after[index] = bad.clone();
        }
        let last_site = graph.nodes[from].callees.last().map(|callee| callee.0);
        let mut returned = AtCall(last_site.unwrap_or_default(), None);
        let preimage = Preimage { forward: Transfer::new(sharp, from, None), failures: None, entries: &entries };
        let caller = Trail { node: from, steps, bad: preimage.observed(&mut returned).code(&before, &after) };
        let callee = last_site.zip(returned.1).and_then(|(site, wanted)| {
            let (exit, call) = (graph.callee(from, site).exit, sharp.call(from, site));
            let (summary, wanted) = (self.lasting(exit, steps), sharp.wanted_at_exit(call, &wanted));
            let unconcerned = sharp.forget(&wanted, &sharp.cfg().procedures[call.procedure].results);
            let bad = sharp.nonempty(sharp.domain.meet(&summary, &wanted));
            let changes_globals = !sharp.cfg().procedures[call.procedure].changes.is_empty();
            let matters =
                changes_globals && !sharp.domain.leq(&summary, &wanted) || !sharp.domain.leq(&unconcerned, &wanted);
            (matters && !sharp.domain.is_empty(&bad)).then_some(Trail { node: exit, steps, bad })
        });
        callee.unwrap_or(caller)
    }
}
