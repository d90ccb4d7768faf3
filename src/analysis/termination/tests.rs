//! Known programs, and the answers for random ones held against real runs.

use std::rc::Rc;

use fastrand::Rng;

use super::path::{Path, holds_in};
use super::ranking::Transition;
use super::*;
use crate::analysis::certificates::{Ranking, Recurrence};
use crate::cfg::Repetition;
use crate::logic::Valuation;
use crate::math::{Linear, Rational, Var};
use crate::options::Options;
use crate::present::checks::termination::Conclusion;
use crate::source::Source;
use crate::testing::{Sample, pick, seeds};

fn load(text: &str, options: &Options) -> Option<Rc<Program>> {
    Program::load(Source::new(text), None, &options.clone().with("termination", true)).ok().map(Rc::new)
}

/// For each check: its measure, its recurrent set, or else its kind of answer.
fn outcomes(text: &str) -> Vec<String> {
    let program = load(text, &Options::new()).expect("a valid program");
    let outcome = |repetition: &Repetition| {
        let conclusion = Conclusion::of(&program, repetition.check).unwrap();
        let kind = || format!("{:?}", conclusion.answer).split('(').next().unwrap().to_lowercase();
        conclusion.measure().or(conclusion.recurrent().map(|set| format!("endless from {set}"))).unwrap_or_else(kind)
    };
    program.repetitions.iter().map(outcome).collect()
}

#[track_caller]
fn assert_ends(text: &str) {
    let program = load(text, &Options::new()).expect("a valid program");
    assert!(answers(&program).iter().all(|answer| matches!(answer, Answer::Ends(_))), "{:?}", outcomes(text));
}

#[test]
fn a_measure_is_written_as_a_person_would() {
    assert_eq!(outcomes("while lo < hi do lo := lo + 1 done"), ["hi - lo"]);
    assert_eq!(outcomes("while k < 50 do k := k + 3; sum := sum + k done"), ["49 - k"]);
    let pages = "while book > 0 and page > 0 do if ? then book := book - 1; page := ? else page := page - 1 fi done";
    assert_eq!(outcomes(pages), ["(book, page)"]);
    assert_eq!(outcomes("while w > 1 do w := w / 2 done"), ["w"]);
}

#[test]
fn a_measure_comes_with_only_the_invariant_that_it_needs() {
    let program = load("gap := [2, 9]; other := 5; while t > 0 do t := t - gap done", &Options::new()).unwrap();
    let sentence = Conclusion::of(&program, program.repetitions[0].check).unwrap().sentence();
    assert!(sentence.ends_with("That rests on the invariant gap ≥ 2."), "{sentence}");
}

#[test]
fn phases_windows_and_inner_loops_are_ranked() {
    assert_ends("while height >= 0 do height := height + speed; speed := speed - 2 done");
    assert_ends("while d != 7 do if d < 7 then d := d + 1 else d := d - 1 fi done");
    assert_ends("more := 1; while more = 1 do q := q - 4; if q < 0 then more := 0 fi done");
    assert_ends("while row < n do col := row; while col < n do col := col + 1 done; row := col + 1 done");
    assert_ends(
        "int walk(int a, int b) { return a <= 0 ? b : b <= 0 ? walk(a - 1, 9) : walk(a, b - 1); }\n\
                 int main() { return walk(unknown(), unknown()); }",
    );
    assert_ends("again: k := k + 2; if k < top then goto again fi");
}

#[test]
fn an_endless_run_comes_with_its_recurrent_set() {
    assert_eq!(outcomes("while k != 0 do k := k - 1 done"), ["endless from k <= -1"]);
    assert_eq!(outcomes("while true do k := k + 1 done"), ["endless from true"]);
    assert!(outcomes("s := 1; while s != 0 do s := -2 * s done")[0].starts_with("endless"));
    assert!(
        outcomes("int up(int k) { return k > 0 ? up(k + 1) : 0; }\nint main() { up(unknown()); }")[0]
            .starts_with("endless")
    );
}

#[test]
fn neither_a_long_run_nor_a_falling_rational_is_evidence() {
    assert_eq!(outcomes("k := 0; while k < 9000000 do k := k + 1 done"), ["8999999 - k"]);
    assert!(outcomes("var r : real; r := 8; while r > 0 do r := r / 3 done")[0].starts_with("endless"));
    assert_eq!(
        outcomes("n := [1, +oo]; while n > 1 do if n % 2 = 0 then n := n / 2 else n := 3 * n + 1 fi done"),
        ["unranked"]
    );
}

#[test]
fn a_check_speaks_of_its_own_turns() {
    let [outer, inner] = &outcomes("while a > 0 do a := a - 1; while b > 0 do skip done done")[..] else { panic!() };
    assert_eq!((outer.as_str(), inner.as_str()), ("a", "endless from b >= 1"));
    assert_eq!(outcomes("k := 0; if k > 0 then while true do skip done fi"), ["unreachable"]);
}

#[test]
fn a_written_measure_is_judged() {
    let judged = |measure: &str| {
        outcomes(&format!("k := 0; top := [0, 30];\ndecreases {measure}\nwhile k < top do k := k + 1 done"))[0].clone()
    };
    assert_eq!(["top - k", "top, 30 - k", "top - k - 1"].map(judged), ["falls"; 3]);
    assert_eq!(["top", "k", "top - k - 2", "29 - k, -1"].map(judged), ["broken"; 4]);
}

fn valuation(visit: &Visit) -> Valuation {
    (0..).map(Var).zip(&visit.values).filter_map(|(var, value)| Some((var, value.clone()?))).collect()
}

/// Whether the ranking function falls across these consecutive visits. None if a variable has no value yet.
fn falls(program: &Program, ranking: &Ranking, visits: &[&Visit]) -> Option<bool> {
    let mut path = Path::new(&program.cfg, &[]);
    path.visits.clear();
    for visit in visits {
        for var in ranking.parts.iter().flat_map(Linear::vars) {
            path.store.write(var, Linear::constant(visit.values[var.index()].clone()?));
        }
        path.visits.push(path.store.clone());
    }
    Some(Transition::new(path, ranking.window).ranked_by(&ranking.parts).holds(&|_| Rational::ZERO))
}

/// Gives the number of turns that were checked.
fn check_against_runs(program: &Rc<Program>, repetition: &Repetition, answer: &Answer) -> Result<usize, String> {
    let runner = Runner::new(&program.cfg);
    if let Answer::Endless(Recurrence { phases, strategy, run: witness }) = answer {
        let plan = |steps| Plan { seed: 1, inputs: &witness.inputs, strategy: Some(strategy.clone()), steps };
        let entered = runner.run(repetition, plan(witness.steps));
        let state = valuation(entered.visits.last().ok_or("the run does not get there")?);
        if !phases.iter().any(|phase| phase.iter().all(|fact| holds_in(fact, &state))) {
            return Err("the run does not enter the recurrent set".into());
        }
        let later = runner.run(repetition, plan(witness.steps + 20_000));
        return if later.is_cut_short { Ok(later.visits.len().min(20)) } else { Err("the endless run ends".into()) };
    }
    let mut checked = 0;
    for seed in 0..12 {
        let run = runner.run(repetition, Plan { seed, inputs: &[], strategy: None, steps: 600 });
        for last in 0..run.visits.len() {
            let ranking = match answer {
                Answer::Unreachable => return Err("a run gets there".into()),
                Answer::Ends(ranking) => ranking,
                _ => return Ok(0),
            };
            let (chain, length) = (run.chain(last), ranking.window.turns() + 1);
            let visits: Vec<&Visit> =
                chain[chain.len().saturating_sub(length)..].iter().map(|&at| &run.visits[at]).collect();
            match (visits.len() == length).then(|| falls(program, ranking, &visits)).flatten() {
                Some(false) => {
                    return Err(format!("the measure does not fall up to {:?}", valuation(&run.visits[last])));
                }
                Some(true) => checked += 1,
                None => {}
            }
        }
    }
    Ok(checked)
}

/// One loop over three variables, with random linear tests and updates. About half of them end.
fn linear_loop(random: &mut Rng) -> String {
    let name = |random: &mut Rng| pick(random, &["p", "q", "r"]);
    let test = |random: &mut Rng| {
        format!(
            "{} {} {} + {}",
            name(random),
            pick(random, &["<", "<=", ">", "!="]),
            pick(random, &["0", "p", "q", "r"]),
            random.i32(0..4)
        )
    };
    let update = |random: &mut Rng| {
        let (target, other, step) = (name(random), name(random), random.i32(-2..3));
        let values = [
            format!("{target} + {step}"),
            format!("{target} - 1"),
            format!("{target} + 1"),
            format!("{target} - {other}"),
            format!("{step} - {other}"),
            format!("{target} / 2"),
            format!("{target} * {other}"),
            format!("{other} % 3"),
            "?".to_owned(),
        ];
        format!("{target} := {}", pick(random, &values))
    };
    let middle = match random.u32(..4) {
        0 => format!("if {} then {} else {} fi", test(random), update(random), update(random)),
        1 => format!("while {} do {} done", test(random), update(random)),
        _ => update(random),
    };
    format!("p := ?; q := ?; r := [-3, 3];\nwhile {} do {middle}; {} done", test(random), update(random))
}

#[test]
fn every_answer_agrees_with_real_runs() {
    let mut checked = 0;
    for seed in seeds(24) {
        let random = &mut Rng::with_seed(seed);
        let sample = if seed % 2 == 0 { Sample::random(random) } else { Sample::new(&linear_loop(random), "") };
        let Some(program) = load(&sample.text, &sample.options) else { continue };
        for (repetition, answer) in program.repetitions.iter().zip(answers(&program)) {
            let outcome = check_against_runs(&program, repetition, answer);
            checked += outcome.unwrap_or_else(|fault| {
                panic!("seed {seed}, point {}: {fault}\n{answer:?}\n{sample}", repetition.start + 1)
            });
        }
    }
    assert!(checked > seeds(24).count(), "only {checked} turns were checked");
}

#[test]
fn the_run_that_breaks_a_written_measure_replays() {
    let program =
        load("top := [0, 9]; k := 0;\ndecreases 3 - k\nwhile k < top do k := k + 1 done", &Options::new()).unwrap();
    let witness = answers(&program)[0].witness().unwrap();
    let (_, breach) = first_breach(&program, &witness.inputs, 1_000).unwrap();
    assert_eq!((breach.value, breach.run.steps), (vec![Rational::from(-1)], witness.steps));
    assert!(first_breach(&program, &[Rational::from(4)], 1_000).is_none());
}
