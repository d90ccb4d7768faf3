//! An analysis that drops relations halfway, for want of work, still holds every run.

use fastrand::Rng;

use super::{Audit, audit, configure, run_all};
use crate::analysis::{Analysis, Budget, Status};
use crate::domain::catalog::Catalog;
use crate::testing::{Sample, pick, seeds};

/// Counts concrete states only if a relation was dropped.
fn check(sample: &Sample, random: &mut Rng) -> Audit<usize> {
    let mut analysis = Analysis::start(&sample.text, None, &sample.options, false).unwrap();
    analysis.run(random.u64(..50_000)).unwrap();
    // One step with so much of the work spent brings in a limit on blocks, which then stays.
    let percent = pick(random, &[65, 75, 90]);
    analysis.set_budget(Budget { work: analysis.work() * 100 / percent, ..analysis.budget() });
    analysis.run(1).unwrap();
    analysis.set_budget(Budget { work: 50_000_000, ..analysis.budget() });
    analysis.finish().unwrap();
    if analysis.status != Status::Complete {
        return Ok(0);
    }
    let has_dropped = analysis.model.setup.meter.has_met_block_limit();
    audit::audit(&analysis, random).map(|states| if has_dropped { states } else { 0 })
}

#[test]
fn dropped_relations_lose_no_run() {
    let catalog = Catalog::built_in();
    let case = |seed: u64| {
        let mut random = Rng::with_seed(seed);
        let name = pick(&mut random, &["zones", "octagons", "polyhedra", "equalities", "grids"]);
        let entry = catalog.entries().iter().find(|entry| entry.name == name).unwrap();
        let sample = Sample::random(&mut random);
        let options = configure(&mut random, entry, &sample).with("widening", "standard");
        (format!("seed {seed}"), Sample { options, ..sample }, random)
    };
    let (count, states) = (seeds(300).count(), run_all(seeds(300).map(case), check));
    println!("{count} programs, {states} concrete states under a limit");
    assert!(count < 100 || states > count, "too few relations were dropped to show anything");
}
