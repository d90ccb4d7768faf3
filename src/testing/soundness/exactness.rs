//! On a small finite program, `concrete` gives exactly the states and the failures of all its runs.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::runs::{Values, in_scope};
use super::{Audit, analyze, any_listed, run_all};
use crate::analysis::Numeric;
use crate::cfg::{Atom, Cfg, CheckId, Expr, PointId};
use crate::concrete::{Choice, Driver, Ending, Machine, Odometer};
use crate::domain::State;
use crate::math::{Comparison, Rational, Var};
use crate::testing::{Sample, seeds};

const MOST_RUNS: u64 = 300;
const STEPS: usize = 200;

struct Census<'a> {
    cfg: &'a Cfg,
    odometer: Odometer,
    /// By point.
    states: Vec<BTreeSet<Values>>,
    failures: BTreeSet<CheckId>,
}

impl Driver for Census<'_> {
    fn choose(&mut self, choice: &Choice) -> Result<Rational, Ending> {
        self.odometer.choose(choice, MOST_RUNS)
    }

    fn visit(&mut self, point: PointId, values: &[Option<Rational>]) -> bool {
        self.states[point].insert(in_scope(self.cfg, point, values));
        true
    }
}

/// None if the runs are too many or too long.
fn census(cfg: &Cfg) -> Option<Census<'_>> {
    let (machine, states) = (Machine::new(cfg), vec![BTreeSet::new(); cfg.points.len()]);
    let mut census = Census { cfg, odometer: Odometer::default(), states, failures: BTreeSet::new() };
    for _ in 0..MOST_RUNS {
        match machine.execute(&mut census, STEPS).ending {
            Ending::Budget => return None,
            _ if census.odometer.overflowed => return None,
            Ending::Failed(check) => drop(census.failures.insert(check)),
            _ => {}
        }
        if !census.odometer.advance() {
            return Some(census);
        }
    }
    None
}

/// The tuples of values that a state gives these variables, in order. None if one has no least value.
fn members(numeric: &Numeric, state: &State, vars: &[Var]) -> Option<Vec<Vec<Rational>>> {
    let (domain, mut rest, mut all) = (&numeric.domain, state.clone(), Vec::new());
    while !domain.is_empty(&rest) {
        let Some((&var, others)) = vars.split_first() else { return Some(vec![Vec::new()]) };
        let bounds = domain.bounds(&rest, var);
        let least = bounds.lo().finite().filter(|_| bounds.hi().finite().is_some())?;
        let part = |comparison| {
            domain.guard(&rest, &Atom::Compare(numeric.setup.expr(var), comparison, Expr::constant(least.clone())))
        };
        all.extend(
            members(numeric, &part(Comparison::Eq), others)?
                .into_iter()
                .map(|tail| [vec![least.clone()], tail].concat()),
        );
        rest = part(Comparison::Gt);
    }
    Some(all)
}

/// Gives 1 if the program was small enough to compare.
fn compare(sample: &Sample, _: &mut Rng) -> Audit<usize> {
    let cfg = sample.cfg();
    let Some(census) = census(&cfg) else { return Ok(0) };
    let analysis = analyze(sample).map_err(|error| format!("refused: {error}"))?;
    let Some(numeric) = analysis.model.numeric().filter(|_| analysis.is_complete()) else { return Ok(0) };
    for (point, states) in census.states.iter().enumerate() {
        let is_assigned = |var: &Var| !states.is_empty() && states.iter().all(|values| values[var.index()].is_some());
        let vars: Vec<Var> = cfg.points[point].scope.iter().copied().filter(is_assigned).collect();
        let tuple = |values: &Values| vars.iter().filter_map(|var| values[var.index()].clone()).collect();
        let expected: Vec<Vec<Rational>> = states.iter().map(tuple).collect::<BTreeSet<_>>().into_iter().collect();
        let found = members(numeric, &analysis.last_pass().state(point, usize::MAX), &vars);
        if found.as_ref() != Some(&expected) {
            return Err(format!("at {}, the runs give {expected:?}, not {found:?}", cfg.points[point].names[0]));
        }
    }
    let verdicts = analysis.abstract_verdicts();
    let alarms: BTreeSet<CheckId> =
        (0..verdicts.len()).filter(|&check| !verdicts[check].is_safe()).map(CheckId).collect();
    if alarms == census.failures { Ok(1) } else { Err(format!("{:?} fail, not {alarms:?}", census.failures)) }
}

#[test]
fn concrete_equals_exhaustive_execution() {
    let case = |seed: u64| {
        let mut random = Rng::with_seed(seed);
        let mut sample = Sample::finite(&mut random);
        let iteration = Some(any_listed(&mut random, "iteration")).filter(|_| !sample.text.contains("goto"));
        sample.options = sample.options.with("domain", "concrete").with("iteration", iteration.unwrap_or("worklist"));
        (format!("seed {seed}"), sample, random)
    };
    let (count, compared) = (seeds(400).count(), run_all(seeds(400).map(case), compare));
    println!("{compared} of {count} programs compared");
    assert!(count < 100 || 2 * compared > count, "only {compared} of {count} programs are small enough");
}
