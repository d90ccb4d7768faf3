//! The invariants that termination proofs rest on. They come from an analysis of their own, so that an answer does
//! not depend on the domain on display.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use itertools::Itertools;

use crate::analysis::{Analysis, Budget, Program};
use crate::cfg::{Atom, PointId};
use crate::domain::State;
use crate::limits;
use crate::math::{Constraint, Formula, Var};
use crate::options::Options;

/// By level, the configurations to try until one ends within its budget. Level 0 knows nothing.
const LEVELS: [&[&str]; 3] = [
    &[],
    &["--domain polyhedra --thresholds auto --delay 1", "--domain intervals --thresholds auto"],
    &["--domain polyhedra,congruences --thresholds auto --delay 2 --partition 4 --unroll 1"],
];
/// A head with more contexts than this has their states joined.
const MOST_CASES: usize = 6;

pub struct Invariants {
    /// Complete, if there is one.
    pub analysis: Option<Analysis>,
    hulls: RefCell<BTreeMap<PointId, Vec<Constraint>>>,
}

impl Invariants {
    pub const LEVELS: usize = LEVELS.len();

    pub fn new(program: &Rc<Program>, level: usize) -> Invariants {
        let analyse = |line: &&str| {
            let options = Options::parse(line).ok()?.over(&program.fixed_options().ok()?.without("post"));
            let mut analysis = Analysis::with_options(program.clone(), options, false).ok()?;
            analysis.set_budget(Budget { work: limits::RUNG_WORK, ..analysis.budget() });
            analysis.finish().ok()?;
            analysis.is_complete().then_some(analysis)
        };
        Invariants { analysis: LEVELS[level].iter().find_map(analyse), hulls: RefCell::default() }
    }

    /// The point's state in each context that reaches it, on these sorted variables alone.
    fn states(&self, analysis: &Analysis, point: PointId, vars: &[Var]) -> Vec<State> {
        let Some(numeric) = analysis.model.numeric() else { return Vec::new() };
        let (domain, values) = (&numeric.domain, analysis.passes[0].solver.values());
        let reached =
            numeric.graph.nodes_at[point].iter().map(|&node| &values[node]).filter(|state| !domain.is_empty(state));
        let restricted = |state: &State| {
            // What a state says of a variable that may be unassigned does not hold of the runs in which it is.
            let may_be_unassigned = |var| {
                domain.tracks_initialization() && !domain.is_empty(&domain.guard(state, &Atom::Initialized(var, false)))
            };
            let kept: Vec<Var> = vars.iter().copied().filter(|&var| !may_be_unassigned(var)).collect();
            domain.forget(state, &|var| kept.binary_search(&var).is_err())
        };
        reached.map(restricted).collect()
    }

    /// One conjunction, on the point's scope or, at the end of a procedure, on the variables of its summary.
    pub fn hull(&self, point: PointId) -> Vec<Constraint> {
        let Some((analysis, numeric)) = self.analysis.as_ref().and_then(|it| Some((it, it.model.numeric()?))) else {
            return Vec::new();
        };
        let find = || {
            let (cfg, domain) = (analysis.cfg(), &numeric.domain);
            let procedure = cfg.points[point].procedure;
            let is_exit = cfg.procedures[procedure].exit == point;
            let vars = if is_exit { numeric.summary_scope(procedure) } else { cfg.turn_variables(point) };
            let states = self.states(analysis, point, &vars);
            domain.constraints(&states.iter().fold(domain.bottom(), |all, state| domain.join(&all, state)))
        };
        self.hulls.borrow_mut().entry(point).or_insert_with(find).clone()
    }

    /// With a case for each context and each disjunct, if they are few. False if no run gets there.
    pub fn cases(&self, point: PointId) -> Formula {
        let Some((analysis, numeric)) = self.analysis.as_ref().and_then(|it| Some((it, it.model.numeric()?))) else {
            return Formula::TRUE;
        };
        let states = self.states(analysis, point, &analysis.cfg().turn_variables(point));
        let mut cases: Vec<Formula> = states.iter().map(|state| numeric.domain.formula(state)).unique().collect();
        match cases.len() {
            1 => cases.remove(0),
            count if count <= MOST_CASES => Formula::Any(cases),
            _ => Formula::conjunction(self.hull(point)),
        }
    }
}
