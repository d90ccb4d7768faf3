//! Floyd's two conditions on a written invariant: it holds on entry, and the body keeps it.
//!
//! The loop is cut at its head. Of what enters, only facts on variables that the loop leaves alone are kept; the
//! head then assumes its invariants, as any assertion does once it is passed. The proof is tried in a fixed, strong
//! domain, so the answer is about the invariant and not about the domain on display.

use std::rc::Rc;

use crate::analysis::numeric::{Forward, Reach, Transfer};
use crate::analysis::{Equations, Model, Numeric, Origin, Program, STEP_WORK, loops};
use crate::cfg::{Action, CheckId, Piece, PointId};
use crate::domain::State;
use crate::limits;
use crate::math::Var;
use crate::options::Options;
use crate::solver::Lattice;
use crate::solver::{Shape, Solver, System, TermId};

const PROVER: &str = "--domain polyhedra,congruences --partition 4 --thresholds auto";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvariantStatus {
    pub check: CheckId,
    /// None where the condition is proved.
    pub on_entry: Option<Escape>,
    pub in_body: Option<Escape>,
}

/// States that may arrive at the head and break the invariant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Escape {
    /// The edge to the head leaves this point.
    pub from: PointId,
    pub states: String,
}

impl Program {
    /// It leaves out an invariant whose proof ran out of budget.
    pub fn written_invariants(self: &Rc<Self>) -> Vec<InvariantStatus> {
        let checks = self.cfg.checks.iter().enumerate();
        let written: Vec<_> = checks.filter_map(|(index, check)| Some((CheckId(index), check.invariant_of?))).collect();
        let model = || Model::new(self.clone(), Options::parse(PROVER)?.over(&self.fixed_options()?));
        let Some(Ok(model)) = (!written.is_empty()).then(model) else { return Vec::new() };
        written.into_iter().filter_map(|(check, head)| status(&model, check, head)).collect()
    }
}

fn status(model: &Model, check: CheckId, head: PointId) -> Option<InvariantStatus> {
    let (numeric, meter) = (model.numeric()?, &model.setup.meter);
    let spend = |steps: usize| {
        meter.charge(steps * STEP_WORK);
        (meter.work() < limits::REFINEMENT_WORK).then_some(())
    };
    spend(4 * numeric.graph.nodes.len())?;
    let cut = Rc::new(Cut::new(numeric, head));
    let mut solver = Solver::new(cut.clone(), model.plan(&cut.forward, false).ok()?);
    while solver.step() {
        spend(1)?;
    }
    let (values, mut status) = (solver.values(), InvariantStatus { check, on_entry: None, in_body: None });
    for &node in &numeric.graph.nodes_at[head] {
        for term in cut.shape().terms_of(node.unknown()) {
            let Origin::Edge(from, _) = cut.forward.origin(term) else { continue };
            let watched = |met| met == check;
            let mut reach = Reach::new(&watched);
            Transfer::new(numeric, node, Some(values))
                .observed(&mut reach)
                .edge(0, &cut.forward.evaluate(term, values));
            if let Some((_, _, failing)) = reach.found.into_iter().find(|found| !numeric.domain.is_empty(&found.2)) {
                let place = if cut.is_inside(from) { &mut status.in_body } else { &mut status.on_entry };
                place.get_or_insert_with(|| Escape { from, states: model.text(head, &[failing]) });
            }
        }
    }
    Some(status)
}

struct Cut {
    numeric: Rc<Numeric>,
    forward: Forward,
    head: PointId,
    /// The loop's points and the variables that they change; both sorted.
    inside: Vec<PointId>,
    changed: Vec<Var>,
}

impl Cut {
    fn new(numeric: &Rc<Numeric>, head: PointId) -> Cut {
        let cfg = numeric.cfg();
        let (mut inside, mut changed) = (loops(cfg).members(head).to_vec(), Vec::new());
        for &point in &inside {
            cfg.points[point].next.walk(&mut |piece| {
                if let Piece::Action(action) = piece {
                    changed.extend(action.targets());
                    if let Action::Call(call) = action {
                        changed.extend(cfg.procedures[call.procedure].changes.iter().map(|change| change.global));
                    }
                }
            });
        }
        inside.sort();
        changed.sort();
        Cut { numeric: numeric.clone(), forward: Forward::new(numeric.clone(), None), head, inside, changed }
    }

    fn is_inside(&self, point: PointId) -> bool {
        self.inside.binary_search(&point).is_ok()
    }
}

impl System<State> for Cut {
    fn lattice(&self) -> &dyn Lattice<Element = State> {
        self.forward.lattice()
    }

    fn shape(&self) -> &Shape {
        self.forward.shape()
    }

    fn evaluate(&self, term: TermId, values: &[State]) -> State {
        let value = self.forward.evaluate(term, values);
        let arrives = self.forward.point(self.shape().terms[term].unknown) == self.head;
        if arrives {
            self.numeric.domain.forget(&value, &|var| self.changed.binary_search(&var).is_ok())
        } else {
            value
        }
    }
}
