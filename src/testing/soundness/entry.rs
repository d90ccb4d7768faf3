//! Under `wto`, a loop never loses what held on entry about the variables that it does not change.

use fastrand::Rng;

use super::{Audit, analyze, run_all};
use crate::analysis::{NodeId, code, loops};
use crate::domain::catalog::{Catalog, Group};
use crate::options::Options;
use crate::testing::{Sample, pick, seeds};

/// Gives how many loops it checked.
fn check(sample: &Sample, _: &mut Rng) -> Audit<usize> {
    let analysis = analyze(sample).map_err(|error| format!("refused: {error}"))?;
    let (Some(numeric), Some(states)) = (analysis.model.numeric(), analysis.invariants()) else { return Ok(0) };
    if !analysis.notices().is_empty() {
        // A state was weakened for its size, and the user is told.
        return Ok(0);
    }
    let (cfg, domain, equations) = (analysis.cfg(), &numeric.domain, &analysis.passes[0].equations);
    let (shape, loops) = (equations.shape(), loops(cfg));
    let mut checked = 0;
    for head in shape.unknowns().filter(|&unknown| shape.wto.is_head(unknown)) {
        let point = equations.point(head);
        let is_inside = |unknown| loops.holds(point, equations.point(unknown));
        // A cycle through a recursive call is no loop.
        if !loops.is_head(point)
            || shape.wto.members(head).iter().any(|&member| {
                cfg.points[equations.point(member)].procedure == cfg.points[point].procedure && !is_inside(member)
            })
        {
            continue;
        }
        let entering = shape.terms_of(head).filter(|&term| !shape.is_back_edge(term));
        let entry = entering.fold(domain.bottom(), |all, term| domain.join(&all, &equations.evaluate(term, &states)));
        let changed = code::changed_by(cfg, loops.members(point));
        let unchanged = domain.forget(&entry, &|var| changed.contains(&var));
        let state = &states[NodeId::of(head)];
        if !domain.is_empty(state) && !domain.leq(state, &unchanged) {
            let text = |state| analysis.model.text(point, &[state]);
            let name = cfg.points[point].names[0];
            return Err(format!("at {name}, `{}` has lost some of `{}`", text(state.clone()), text(unchanged)));
        }
        checked += 1;
    }
    Ok(checked)
}

/// Up to seven loops, one in another. An outer counter may wrap round, so that only a descent finds its bound.
fn nest(random: &mut Rng) -> Sample {
    let depth = random.usize(2..8);
    let mut text = String::new();
    for level in 0..depth {
        let limit = if level > 0 && random.bool() { format!("v{}", level - 1) } else { random.i64(3..12).to_string() };
        let test = pick(random, &[format!("v{level} < {limit}"), format!("v{level} <= {limit}"), "?".into()]);
        text += &format!("v{level} := {};\nwhile {test} do\n", random.i64(0..3));
    }
    for level in (0..depth).rev() {
        let wrap = if random.bool() { format!("if v{level} > 8 then v{level} := 0 fi;\n") } else { String::new() };
        text += &format!("v{level} := v{level} + {};\n{wrap}done;\n", random.i64(1..3));
    }
    Sample { text, options: Options::new() }
}

#[test]
fn a_loop_keeps_what_it_does_not_change() {
    let catalog = Catalog::built_in();
    let entries: Vec<_> =
        catalog.entries().iter().filter(|entry| ![Group::Flow, Group::Exact].contains(&entry.group)).collect();
    let case = |seed: u64| {
        let mut random = Rng::with_seed(seed);
        let sample = if random.bool() { nest(&mut random) } else { Sample::random(&mut random) };
        // A `goto` may enter a loop elsewhere than at its head.
        let sample = if sample.text.contains("goto") { nest(&mut random) } else { sample };
        let options = sample.options.with("domain", &entries[seed as usize % entries.len()].name);
        (format!("seed {seed}"), Sample { text: sample.text, options }, random)
    };
    let (count, loops) = (seeds(500).count(), run_all(seeds(500).map(case), check));
    assert!(count < 100 || loops > count, "there are too few loops to show anything");
}
