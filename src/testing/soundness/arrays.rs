//! Every cell of every run lies within the state, in each abstraction of arrays over each numeric domain.

use fastrand::Rng;

use super::{Audit, audit, configure, run_all};
use crate::analysis::{Analysis, Budget};
use crate::concrete::{self, Ending, Memory};
use crate::domain::array::faults::{Fault, PLANTED};
use crate::domain::array::membership::Concrete;
use crate::domain::catalog::{Catalog, Entry, Group};
use crate::math::{Rational, Var};
use crate::options::Pass;
use crate::testing::{Sample, pick, seeds};

const RUNS: u64 = 4;
const STEPS: usize = 60;
/// An analysis that needs more is left out, so that the test stays quick.
const WORK: u64 = 2_000_000;

/// Gives how many states with cells it found inside abstract ones.
fn check(sample: &Sample, random: &mut Rng) -> Audit<usize> {
    let mut analysis = match Analysis::start(&sample.text, None, &sample.options, false) {
        Err(refusal) if refusal.message.contains("is exact") => return Ok(0),
        started => started.map_err(|error| format!("refused: {error}"))?,
    };
    analysis.set_budget(Budget { work: WORK, ..analysis.budget() });
    if analysis.finish().is_err() || !analysis.is_complete() {
        return Ok(0);
    }
    audit::audit(&analysis, random)?;
    (0..RUNS).map(|_| check_run(&analysis, random.u64(..))).sum()
}

fn check_run(analysis: &Analysis, seed: u64) -> Audit<usize> {
    let (cfg, numeric) = (analysis.cfg(), analysis.model.numeric().expect("a numeric domain"));
    let mut moments = Vec::new();
    let mut observe = |point, values: &[Option<Rational>], memory: &Memory| {
        moments.push((point, values.to_vec(), memory.clone()));
    };
    let run = concrete::run_with_arrays(cfg, &[], seed, STEPS, &mut observe);
    let reaches_goal = matches!(run.ending, Ending::Failed(_)) && cfg.postcondition.is_none();
    for pass in analysis.passes.iter().take_while(|pass| reaches_goal || pass.direction == Pass::Forward) {
        for (point, values, memory) in &moments {
            let shown = cfg.shown_with_arrays(*point);
            let value = |var: Var| values[var.index()].clone().filter(|_| shown.contains(&var));
            let cells = |array| {
                let (declared, contents) =
                    cfg.arrays.find(array).zip(memory.get(&array)).filter(|_| shown.contains(&array))?;
                let size = declared.lengths_in(values).into_iter().fold(Rational::ONE, |size, length| size * length);
                let indices = (0..size.to_i64()?).map(|offset| &declared.first + Rational::from(offset));
                let indices = indices.chain(contents.cells.keys().cloned());
                Some(indices.filter_map(|index| Some((index.clone(), contents.get(&index)?.clone()))).collect())
            };
            let parts = pass.parts(*point, usize::MAX);
            if !parts.iter().any(|part| numeric.array_domain().holds(part, &Concrete { value: &value, cells: &cells }))
            {
                let (name, text) = (cfg.points[*point].names[0], analysis.model.text(*point, &parts));
                return Err(format!("cells: at {name}, `{text}` leaves out {values:?} with {memory:?}"));
            }
        }
    }
    let Some((point, ..)) = moments.last() else { return Ok(0) };
    assert!(!analysis.model.text(*point, &analysis.last_pass().parts(*point, usize::MAX)).is_empty());
    Ok(moments.len())
}

fn case(seed: u64) -> (String, Sample, Rng) {
    let mut random = Rng::with_seed(seed);
    let catalog = Catalog::built_in();
    let numeric: Vec<&Entry> = catalog.entries().iter().filter(|entry| entry.group != Group::Flow).collect();
    let sample = crate::testing::arrays::sample(&mut random);
    let options = configure(&mut random, numeric[(seed % numeric.len() as u64) as usize], &sample);
    let options = options.with("arrays", pick(&mut random, &["smash", "cells", "segments", "segments"]));
    (format!("seed {seed}"), Sample { options, ..sample }, random)
}

#[test]
fn every_abstraction_holds_every_cell() {
    let (count, states) = (seeds(150).count(), run_all(seeds(150).map(case), check));
    println!("{count} programs, {states} concrete states");
    assert!(count < 100 || states > 10 * count, "the runs are too short to show anything");
}

fn is_caught(fault: Fault) -> bool {
    let finds = |seed| {
        let mut random = Rng::with_seed(seed);
        let sample = crate::testing::arrays::sample(&mut random);
        let sample = Sample { options: sample.options.clone().with("domain", "zones"), ..sample };
        PLANTED.set(Some(fault));
        let is_found = check(&sample, &mut random.clone()).is_err();
        PLANTED.set(None);
        is_found && check(&sample, &mut random).is_ok()
    };
    (0..100).any(finds)
}

#[test]
fn a_strong_update_of_a_summary_is_caught() {
    assert!(is_caught(Fault::StrongUpdate));
}

#[test]
fn a_load_by_plain_assignment_is_caught() {
    assert!(is_caught(Fault::LoadByAssignment));
}
