//! What an analysis knows where symbolic execution cannot follow: at other loops' heads, and after recursive calls.
//!
//! It runs in a fixed, strong domain, with the judged loop cut at its head: there it forgets what the loop changes,
//! and assumes the invariant. So its facts depend on the invariant, and not on the domain on display.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::analysis::numeric::Forward;
use crate::analysis::{Equations, Model, Numeric, Program, STEP_WORK};
use crate::cfg::{Action, Cfg, Piece, PointId};
use crate::domain::State;
use crate::limits;
use crate::math::{Formula, Var};
use crate::options::Options;
use crate::solver::{Lattice, Shape, Solver, System, TermId};

const PROVER: &str = "--domain polyhedra,congruences --partition 4 --thresholds auto";

/// The variables that the code of these points may change.
pub fn changed_by(cfg: &Cfg, points: &[PointId]) -> BTreeSet<Var> {
    let mut changed = BTreeSet::new();
    for &point in points {
        cfg.points[point].next.walk(&mut |piece| {
            let Piece::Action(action) = piece else { return };
            changed.extend(action.targets());
            if let Action::Call(call) = action {
                changed.extend(cfg.procedures[call.procedure].changes.iter().map(|change| change.global));
            }
        });
        changed.extend(cfg.points[point].next.edges().iter().flat_map(|edge| &edge.dropped));
    }
    changed
}

pub struct Facts {
    model: Model,
    /// By node.
    states: Vec<State>,
}

impl Facts {
    /// `assumed` is an invariant that the program's text lacks. None if the analysis takes more than its share of work.
    pub fn find(program: &Rc<Program>, head: PointId, changed: BTreeSet<Var>, assumed: Formula) -> Option<Facts> {
        let options = Options::parse(PROVER).ok()?.over(&program.fixed_options().ok()?);
        let model = Model::new(program.clone(), options).ok()?;
        let numeric = model.numeric()?.clone();
        let cut = Rc::new(Cut { forward: Forward::new(numeric.clone(), None), numeric, head, changed, assumed });
        let mut solver = Solver::new(cut.clone(), model.plan(&cut.forward, false).ok()?);
        while solver.step() {
            model.setup.meter.charge(STEP_WORK);
            if model.setup.meter.work() > limits::INVARIANT_WORK {
                return None;
            }
        }
        let states = solver.values().to_vec();
        Some(Facts { model, states })
    }

    pub fn work(&self) -> u64 {
        self.model.all_work()
    }

    pub fn at(&self, point: PointId) -> Option<Formula> {
        let nodes = &self.model.numeric()?.graph.nodes_at[point];
        let parts: Vec<State> = nodes.iter().map(|node| self.states[node.unknown()].clone()).collect();
        self.model.formula(point, &parts)
    }
}

/// The forward equations, but for those of one head.
struct Cut {
    numeric: Rc<Numeric>,
    forward: Forward,
    head: PointId,
    changed: BTreeSet<Var>,
    assumed: Formula,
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
        if self.forward.point(self.shape().terms[term].unknown) != self.head {
            return value;
        }
        // Written invariants are asserted by the head's own code, and so assumed after it.
        let unchanged = self.numeric.domain.forget(&value, &|var| self.changed.contains(&var));
        self.numeric.abstraction(&unchanged, &self.assumed, limits::INVARIANT_WORK).unwrap_or(unchanged)
    }
}
