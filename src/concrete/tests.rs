use std::collections::BTreeMap;

use fastrand::Rng;

use super::run::Run;
use super::{Choice, Driver, Ending, Hints, Machine, replay, run, search};
use crate::cfg::{Cfg, CheckId, CheckKind};
use crate::limits;
use crate::math::Rational;
use crate::options::{Division, Uninitialized};
use crate::source::Source;
use crate::testing::oracle::{self, End, Snapshot};
use crate::testing::{Sample, seeds};

fn numbers(text: &str) -> Vec<Rational> {
    text.split_whitespace().map(|word| Rational::parse(word).unwrap()).collect()
}

/// The run, and what is in scope at each point that runs some text.
fn traced(cfg: &Cfg, inputs: &[Rational], seed: u64, max_steps: usize) -> (Run, Vec<Snapshot>) {
    let mut trace = Vec::new();
    let run = run(cfg, inputs, seed, max_steps, &mut |point, values| {
        let named =
            |var: &crate::math::Var| Some((cfg.variables[var.index()].name.clone(), values[var.index()].clone()?));
        trace.push((cfg.points[point].code, cfg.points[point].scope.iter().filter_map(named).collect()));
    });
    (run, trace)
}

/// How it ends, and its last state.
fn outcome(text: &str, options: &str, inputs: &str) -> (Ending, String) {
    let (run, trace) = traced(&Sample::new(text, options).cfg(), &numbers(inputs), 0, limits::RUN_STEPS / 10);
    let last = trace.last().map(|snapshot| snapshot.1.clone()).unwrap_or_default();
    (run.ending, last.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(" "))
}

/// Gives how the run ended.
fn compare_with_oracle(sample: &Sample, cfg: &Cfg, seed: u64) -> End {
    const STEPS: usize = 300;
    let (run, trace) = traced(cfg, &[], seed, STEPS);
    let (end, expected, unused) = oracle::evaluate(&sample.read().unwrap(), cfg.semantics, &run.inputs, STEPS);
    // The step of a loop takes the place of a `continue`.
    let is_continue = |snapshot: &Snapshot| sample.text[snapshot.0.start..].starts_with("continue");
    let expected: Vec<&Snapshot> = expected.iter().filter(|snapshot| !is_continue(snapshot)).collect();
    let spans: Vec<_> = expected.iter().map(|snapshot| snapshot.0).collect();
    let found: Vec<&Snapshot> = trace.iter().filter(|snapshot| spans.contains(&snapshot.0)).collect();
    let context = || format!("seed {seed}, inputs {:?}\n{sample}", run.inputs);
    for (found, expected) in found.iter().zip(&expected) {
        // The oracle only knows a variable once it is mentioned.
        let is_implied =
            |name: &String| cfg.semantics.uninitialized == Uninitialized::Zero && !expected.1.contains_key(name);
        let known: BTreeMap<_, _> =
            found.1.clone().into_iter().filter(|entry| !is_implied(&entry.0) && entry.0 != "switch").collect();
        assert_eq!((found.0, &known), (expected.0, &expected.1), "{}", context());
    }
    let ending = match run.ending {
        Ending::Finished => End::Finished,
        Ending::Stopped => End::Stopped,
        Ending::Failed(check) => End::Failed(cfg.checks[check.0].kind),
        _ => return End::Cut,
    };
    // A natural division checks its dividend before it evaluates its divisor.
    let is_early = ending == End::Failed(CheckKind::Division) && cfg.semantics.division == Division::Natural;
    if end != End::Cut && !(is_early && end != End::Finished) {
        assert_eq!((ending, found.len(), unused), (end, expected.len(), 0), "{}", context());
    }
    end
}

#[test]
fn runs_agree_with_an_evaluator_of_the_tree() {
    let mut ends = Vec::new();
    for seed in seeds(1_500) {
        let sample = Sample::random(&mut Rng::with_seed(seed));
        let cfg = sample.cfg();
        ends.extend((0..3).map(|attempt| compare_with_oracle(&sample, &cfg, seed + attempt)));
    }
    let share = |end: End| 100 * ends.iter().filter(|each| **each == end).count() / ends.len();
    assert!(
        ends.len() < 1_000 || (share(End::Finished) > 25 && share(End::Cut) < 25),
        "{} {}",
        share(End::Finished),
        share(End::Cut)
    );
}

#[test]
fn inputs_are_taken_from_left_to_right() {
    assert_eq!(
        outcome("z := y - x++; if ? then z := z * [2, 3] fi", "", "10 1 1 3"),
        (Ending::Finished, "x=2 y=10 z=27".into())
    );
    assert_eq!(outcome("z := x - y", "--pre 0<y<x", "2 7"), (Ending::Finished, "x=7 y=2 z=5".into()));
    assert_eq!(outcome("z := x - y", "--pre 0<y<x", "7 2").0, Ending::Stopped);
}

#[test]
fn an_input_is_named_by_its_variable_or_its_line() {
    let text = "n := [1, 9]; k := [0, n];\nif ? then\ns := m + [0, 1] fi";
    let replayed = replay(&Sample::new(text, "").cfg(), &Source::new(text), &numbers("3 2 1 7 0"), 0, 100);
    assert_eq!(replayed.input_names, ["n", "k", "line 2", "m", "line 3"]);
}

#[test]
fn a_failing_run_ends_at_its_check_with_the_values_it_read() {
    let ending = |text: &str, inputs: &str| {
        let cfg = Sample::new(text, "").cfg();
        let replayed = replay(&cfg, &Source::new(text), &numbers(inputs), 0, 100);
        let point = &cfg.points[replayed.run.point.unwrap()];
        let values = point.scope.iter().filter_map(|var| replayed.values[var.index()].clone());
        (text[point.code.start..point.code.end].to_owned(), values.collect::<Vec<_>>())
    };
    assert_eq!(ending("z := 1 / (a - b)", "4 4"), ("z := 1 / (a - b)".into(), numbers("4 4")));
    let text = "int f(int p) { return p - 3; } int main() { int x; return 10 / f(x); }";
    assert_eq!(ending(text, "3"), ("return 10 / f(x);".into(), numbers("3")));
}

#[test]
fn an_eager_machine_shows_whole_states() {
    struct Twos(Vec<usize>);
    impl Driver for Twos {
        fn choose(&mut self, _: &Choice) -> Result<Rational, Ending> {
            Ok(2.into())
        }
        fn visit(&mut self, _: usize, values: &[Option<Rational>]) -> bool {
            self.0.push(values.iter().flatten().count());
            true
        }
    }
    let mut driver = Twos(Vec::new());
    Machine::eager(&Sample::new("i := 0; while i < n do i := i + 1 done", "").cfg()).execute(&mut driver, 100);
    assert_eq!(driver.0, [2; 10]);
}

#[test]
fn a_variable_is_unassigned_in_its_own_initialiser() {
    let text = "int f(int p) { return p; } int main() { int x = x + 1, y = f(y); }";
    assert_eq!(outcome(text, "--uninitialized zero", "7 7"), (Ending::Finished, "x=1 y=0".into()));
}

#[test]
fn a_missing_result_is_not_hidden_in_a_parameter() {
    let cfg =
        Sample::new("int g() { } void f(int p) { p = g(); print(p); } int main() { f(1); }", "--uninitialized error")
            .cfg();
    let ending = traced(&cfg, &[], 0, 100).0.ending;
    assert!(matches!(ending, Ending::Failed(check) if cfg.checks[check.0].kind == CheckKind::Uninitialized));
}

#[test]
fn an_input_outside_its_range_is_refused() {
    let refusal = |message: &str| Ending::BadInput(message.into());
    assert_eq!(outcome("x := [0, 5]", "", "6").0, refusal("input 1 is 6, but that choice takes a number in [0, 5]"));
    assert_eq!(outcome("x := ?", "", "1/2").0, refusal("input 1 is 1/2, but that choice takes a whole number"));
}

#[test]
fn random_choices_respect_a_precondition_and_computed_ends() {
    let cfg = Sample::new("y := [x, x + 2]", "--pre 5000<x<5003").cfg();
    assert!((0..20).all(|seed| traced(&cfg, &[], seed, 100).0.ending == Ending::Finished));
}

#[test]
fn a_root_is_exact_or_the_run_gives_up() {
    let root = |call: &str| outcome(&format!("var r:real; begin r = {call}; end"), "", "");
    assert_eq!(root("sqrt 2.25"), (Ending::Finished, "r=3/2".into()));
    assert_eq!(root("sqrt_i,+oo 2"), (Ending::Finished, "r=2".into()));
    assert_eq!(root("sqrt_d,n 2").1, "r=6369051672525773/4503599627370496");
    assert_eq!((root("sqrt 2").0, root("sqrt (-1)").0), (Ending::Budget, Ending::Stopped));
}

#[test]
fn each_limit_ends_a_run_and_is_named() {
    let limit =
        |text: &str| run(&Sample::new(text, "").cfg(), &[], 0, limits::RUN_STEPS, &mut |_, _| {}).limit.unwrap();
    assert!(limit("while true do skip done").contains("steps"));
    assert!(limit("x := 2; while true do x := x * x done").contains("bits"));
    assert!(limit("int f(int n) { return 1 + f(n); } int main() { f(0); }").contains("nested calls"));
}

/// Every failure found replays with exactly its inputs.
fn searched(sample: &Sample, effort: usize) -> Vec<(CheckId, Vec<Rational>)> {
    let cfg = sample.cfg();
    let targets: Vec<CheckId> = (0..cfg.checks.len()).map(CheckId).collect();
    let found = search(&cfg, &targets, &Hints { useful: None, effort });
    for (check, inputs) in &found {
        let replay = run(&cfg, inputs, 1, limits::RUN_STEPS, &mut |_, _| {});
        assert_eq!((&replay.ending, &replay.inputs), (&Ending::Failed(*check), inputs), "{sample}");
    }
    found
}

#[test]
fn every_failure_replays() {
    let samples = seeds(150).map(|seed| Sample::random(&mut Rng::with_seed(seed)));
    assert!(samples.map(|sample| searched(&sample, 0).len()).sum::<usize>() > 0);
}

#[test]
fn ten_thousand_inputs_are_all_tried() {
    let needle = |hash: i64| format!("x := [0, 99]; y := [0, 99]; assert (x * 100 + y) * 7919 % 10007 != {hash}");
    let found = searched(&Sample::new(&needle(9_999 * 7_919 % 10_007), ""), 1);
    assert_eq!(found, [(CheckId(0), numbers("99 99"))]);
    let found = searched(&Sample::new(&needle(10_000 * 7_919 % 10_007), ""), 1);
    assert!(found.is_empty());
    assert!(searched(&Sample::new("x := ?; assert x = x", ""), 1).is_empty());
    assert!(searched(&Sample::new("while true do assert true done", ""), 1).is_empty());
}

#[test]
fn the_search_finds_needles() {
    for (text, options) in [
        ("x := ?; y := 17 * x + 5; assert y != 17 * 1234567 + 5", ""),
        ("if x + y = 1000 then if x - y = 246 then z := 1 / 0 fi fi", ""),
        ("n := 0; while ? do n := n + 1 done; assert n != 37", ""),
        ("n := 0; while ? do if ? then n := n + 1 else n := 0 fi done; assert n < 60", ""),
        ("i := 0; s := 0; while i < n do s := s + 3; i := i + 1 done; assert s != 411", ""),
        ("assume x > 1000; assert x * x != 1522756", ""),
        ("assume x > 0; assert 7 * x != 3", "--numbers rationals"),
        ("int main() { unsigned v; assert(v + 77777 != 3); }", ""),
        ("int main() { unsigned v; assert(2654435761u * v + 7 != 123456); }", ""),
        ("assume 0 < x < 2000000000; y := x + 150000000", "--integers 32"),
    ] {
        assert_eq!(searched(&Sample::new(text, options), 1).len(), 1, "{text}");
    }
}

#[test]
fn hints_that_rule_out_nearly_every_input_do_not_starve_the_search() {
    let cfg = Sample::new("x := ?; assert 3 * x != 2962962", "").cfg();
    let useful = |_, values: &[Option<Rational>]| values[0] == Some(987_654.into());
    assert_eq!(search(&cfg, &[CheckId(0)], &Hints { useful: Some(&useful), effort: 1 })[0].1, numbers("987654"));
}

#[test]
fn failing_inputs_are_small() {
    assert_eq!(searched(&Sample::new("y := ?; assert 3 * x < 1000", ""), 1)[0].1, numbers("0 334"));
}
