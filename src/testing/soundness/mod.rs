//! The analyses against the interpreter, on random programs under random options.
//!
//! `NABLA_PROGRAMS` and `NABLA_SEED` set how many programs each test takes, and from which seed.
//! `NABLA_CORPUS=DIR cargo test corpus -- --ignored` runs the same check on every program under a folder.

mod arrays;
mod audit;
mod entry;
mod exactness;
mod flow;
mod journal;
mod own_domains;
mod planted;
mod runs;
mod short_of_work;
mod shrink;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use fastrand::Rng;
use itertools::Itertools;

use crate::analysis::{Analysis, Budget, Status};
use crate::cfg::Next;
use crate::domain::catalog::{self, Catalog, Entry, Group, Trait};
use crate::options::{Applies, Iteration, Options, Values, spec};
use crate::source::{Outcome, Source};
use crate::testing::{Sample, pick, seeds};

/// What went wrong.
type Audit<T = ()> = Result<T, String>;

/// Any value of an option that lists them.
fn any_listed(random: &mut Rng, name: &str) -> &'static str {
    let Values::OneOf(values) = spec(name).expect("an option").values else { panic!("`{name}` lists no values") };
    pick(random, values)
}

/// Options for this domain, alone or as the first factor of a product.
fn configure(random: &mut Rng, entry: &Entry, sample: &Sample) -> Options {
    let is_factor = |entry: &&Entry| entry.combines();
    let catalog = Catalog::built_in();
    let mut factors = vec![entry];
    while is_factor(&entry) && factors.len() < 3 && random.u32(..5) == 0 {
        let others =
            catalog.entries().iter().filter(is_factor).filter(|other| factors.iter().all(|f| f.name != other.name));
        factors.push(pick(random, &others.collect::<Vec<_>>()));
    }
    let names: Vec<&str> = factors.iter().map(|factor| factor.name.as_str()).collect();
    let mut options = sample.options.clone().with("domain", names.join(","));
    let iteration = any_listed(random, "iteration");
    if iteration != "structural" || !sample.text.contains("go") || sample.cfg().goto.is_none() {
        options = options.with("iteration", iteration);
    }
    if entry.group == Group::Flow {
        if catalog::applies(Applies::Reaching, std::slice::from_ref(entry)) {
            options = options.with("initial-definitions", random.bool());
        }
        if catalog::applies(Applies::Live, std::slice::from_ref(entry)) {
            let cfg = sample.cfg();
            let at_exit = cfg.points[cfg.procedures[cfg.main].exit].scope.iter().filter(|_| random.bool());
            options = options.with("live-at-exit", at_exit.map(|var| &cfg.variables[var.index()].name).join(","));
        }
        return options;
    }
    let (has_bounds, is_exact) = (factors.iter().any(|factor| factor.has(Trait::Bounds)), !is_factor(&entry));
    let choices: [(&str, u32, &[&str]); 15] = [
        ("reduce", if factors.len() > 1 { 25 } else { 0 }, &["none"]),
        ("bounds", if has_bounds { 80 } else { 0 }, &["-2,2", "0,10", "1,0", "-inf,3"]),
        ("partition", if is_exact { 0 } else { 15 }, &["2", "2", "3", "6"]),
        ("widening", 3, &["none"]),
        ("widen-at", 8, &["all"]),
        ("thresholds", 25, &["auto", "auto", "declared", "-1,0,5", "1/2,10"]),
        ("delay", 20, &["1", "2", "5"]),
        ("unroll", 15, &["1", "1", "2"]),
        ("narrowing", 25, &["0", "1", "20"]),
        ("descent", 25, &["meet"]),
        ("guided", 10, &["true"]),
        ("local-iterations", 15, &["1", "2"]),
        ("analysis", 40, &["b", "fb", "fb", "fbf", "bf", "ff", "fbfb"]),
        ("start", 5, &["top"]),
        ("approximation", 3, &["below"]),
    ];
    for (name, percent, values) in choices {
        if random.u32(..100) < percent {
            options = options.with(name, pick(random, values));
        }
    }
    let options = with_conditions(random, options, sample);
    with_contexts(random, options, sample)
}

fn with_contexts(random: &mut Rng, mut options: Options, sample: &Sample) -> Options {
    if random.u32(..4) == 0 {
        options = options.with("context", random.u32(..3));
    }
    if random.u32(..5) == 0 {
        let source = Source::new(&sample.text);
        let cfg = sample.cfg();
        let tests = cfg.points.iter().filter(|point| matches!(point.next, Next::Branch(..)));
        let lines = tests.map(|point| source.line_of(point.code.start)).filter(|_| random.bool());
        options = options.with("split", lines.take(3).join(","));
    }
    options
}

fn with_conditions(random: &mut Rng, mut options: Options, sample: &Sample) -> Options {
    let goes_backward = options.get("analysis").is_some_and(|passes| passes.contains('b'));
    let wanted = [random.u32(..8) == 0, goes_backward && random.u32(..3) == 0];
    let Some(cfg) = wanted.contains(&true).then(|| sample.cfg()) else { return options };
    let main = &cfg.procedures[cfg.main];
    for ((name, point), is_wanted) in [("pre", main.entry), ("post", main.exit)].into_iter().zip(wanted) {
        let scope = &cfg.points[point].scope;
        if is_wanted && !scope.is_empty() {
            let [x, y] = [(); 2].map(|()| &cfg.variables[pick(random, scope).index()].name);
            let forms = [format!("-3<={x}<=4"), format!("{x}>{y}"), format!("{x}!=0"), format!("{x}+{y}<=3||{x}%2==0")];
            options = options.with(name, pick(random, &forms));
        }
    }
    options
}

/// An analysis that need not converge gets little work; any other gets what it would for a user.
fn analyze(sample: &Sample) -> Outcome<Analysis> {
    let mut analysis = Analysis::start(&sample.text, None, &sample.options, false)?;
    if !must_converge(&analysis) || is_exponential(&analysis) {
        analysis.set_budget(Budget { work: 300_000, ..analysis.budget() });
    }
    analysis.finish().map(|()| analysis)
}

fn must_converge(analysis: &Analysis) -> bool {
    analysis.model.settings.widening && analysis.model.domains[0].group != Group::Exact
}

/// Restarting inner loops is exponential in their depth, and unrolled recursion nests them further.
fn is_exponential(analysis: &Analysis) -> bool {
    let wto = &analysis.last_pass().equations.shape().wto;
    analysis.model.settings.iteration == Iteration::Structural && wto.order.iter().any(|&head| wto.height(head) > 4)
}

/// Gives how many concrete states it found inside abstract ones.
fn check(sample: &Sample, random: &mut Rng) -> Audit<usize> {
    match analyze(sample) {
        Ok(analysis) if analysis.is_complete() => audit::audit(&analysis, random),
        Ok(analysis) => check_stopped(&analysis).map(|()| 0),
        Err(refusal) if refusal.message.starts_with("`concrete`") => Ok(0),
        Err(error) => Err(format!("refused: {error}")),
    }
}

/// An analysis that is not complete needs an excuse, and must prove nothing.
fn check_stopped(analysis: &Analysis) -> Audit {
    if analysis.status == Status::Running {
        return Err("`finish` returned early".into());
    }
    if analysis.status == Status::OutOfBudget && must_converge(analysis) && !is_exponential(analysis) {
        let spent = if analysis.steps() < analysis.budget().steps { "work" } else { "steps" };
        return Err(format!("the iteration runs out of {spent}"));
    }
    if analysis.abstract_verdicts().iter().any(|verdict| verdict.is_safe()) {
        return Err(format!("a check is proved by an analysis that is {:?}", analysis.status));
    }
    Ok(())
}

#[test]
fn running_out_of_either_budget_is_a_fault() {
    let stopped = |budget| {
        let mut analysis = Analysis::start("while k < 9 do k := k + 1 done", None, &Options::new(), false).unwrap();
        analysis.set_budget(budget);
        analysis.finish().unwrap();
        check_stopped(&analysis).unwrap_err()
    };
    assert!(stopped(Budget { steps: 2, work: u64::MAX }).ends_with("steps"));
    assert!(stopped(Budget { steps: usize::MAX, work: 1 }).ends_with("work"));
}

/// Runs every case, and gives the sum of their results. If some fail, it shrinks and reports the shortest few.
fn run_all(cases: impl Iterator<Item = (String, Sample, Rng)>, check: fn(&Sample, &mut Rng) -> Audit<usize>) -> usize {
    const SHOWN: usize = 3;
    let attempt = |sample: &Sample, random: &Rng| {
        catch_unwind(AssertUnwindSafe(|| check(sample, &mut random.clone()))).unwrap_or(Err("a panic".into()))
    };
    let mut total = 0;
    let mut failures = Vec::new();
    for (name, sample, random) in cases {
        match attempt(&sample, &random) {
            Ok(count) => total += count,
            Err(fault) => {
                eprintln!("{name}: {fault}");
                failures.push((name, sample, random, fault));
            }
        }
    }
    failures.sort_by_key(|(_, sample, ..)| sample.text.len());
    for (name, sample, random, fault) in failures.iter().take(SHOWN) {
        // The first word tells the kind of fault, so that shrinking does not drift to a refusal, say.
        let is_alike = |other: String| other.split(' ').next() == fault.split(' ').next();
        let small = shrink::shrink(sample.clone(), |smaller| attempt(smaller, random).is_err_and(is_alike));
        eprintln!("\n{name}, shrunk: {}\n{small}", attempt(&small, random).unwrap_err());
    }
    assert!(failures.is_empty(), "{} faults", failures.len());
    total
}

#[test]
fn every_domain_holds_every_run() {
    let catalog = Catalog::built_in();
    let entries = catalog.entries();
    let case = |seed: u64| {
        let mut random = Rng::with_seed(seed);
        let entry = &entries[(seed % entries.len() as u64) as usize];
        let is_finite = entry.group == Group::Exact && random.bool();
        let sample = if is_finite { Sample::finite(&mut random) } else { Sample::random(&mut random) };
        let options = configure(&mut random, entry, &sample);
        (format!("seed {seed}"), Sample { options, ..sample }, random)
    };
    let (count, states) = (seeds(2_000).count(), run_all(seeds(2_000).map(case), check));
    println!("{count} programs, {states} concrete states");
    assert!(count < 100 || states > 10 * count, "the runs are too short to show anything");
}

fn programs_under(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = folder.read_dir().expect("a folder").map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.into_iter().flat_map(|path| if path.is_dir() { programs_under(&path) } else { vec![path] }).collect()
}

/// Each program that Nabla reads, in each domain.
fn check_folder(folder: &Path) {
    let read = |path: PathBuf| {
        let text = crate::syntax::decode(&std::fs::read(&path).ok()?).ok()?;
        // Options of its own might not suit the domain.
        let sample = Sample::new(&text.replacen("nabla:", "", 1), "");
        sample.lower().is_ok().then_some((path, sample))
    };
    let catalog = Catalog::built_in();
    let first_seed = seeds(0).start;
    let cases = programs_under(folder).into_iter().filter_map(read).flat_map(|(path, sample)| {
        catalog.entries().iter().map(move |entry| (path.display().to_string(), sample.clone(), entry))
    });
    let configured = cases.zip(first_seed..).map(|((name, sample, entry), seed)| {
        let mut random = Rng::with_seed(seed);
        (name, Sample { options: configure(&mut random, entry, &sample), ..sample }, random)
    });
    let states = run_all(configured, check);
    println!("{states} concrete states");
    assert!(states > 0, "no program was found");
}

#[test]
#[ignore = "needs NABLA_CORPUS"]
fn every_domain_holds_every_run_of_a_corpus() {
    check_folder(Path::new(&std::env::var("NABLA_CORPUS").expect("NABLA_CORPUS names a folder")));
}
