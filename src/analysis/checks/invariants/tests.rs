use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;

use super::*;
use crate::analysis::Analysis;
use crate::options::Options;
use crate::present::invariants::sentences;
use crate::source::Source;
use crate::testing::{pick, seeds};

fn load(text: &str) -> Rc<Program> {
    Rc::new(Program::load(Source::new(text), None, &Options::new()).unwrap())
}

/// Of the first invariant, a letter for each condition: + proved, - refuted, ? undecided.
fn findings(text: &str) -> String {
    let status = load(text).written_invariants().remove(0);
    let letter = |finding: &Finding| match finding {
        Finding::Proved => '+',
        Finding::Refuted(_) => '-',
        Finding::Undecided => '?',
    };
    [&status.on_entry, &status.kept, &status.sufficient].map(letter).iter().collect()
}

#[track_caller]
fn assert_findings(program: &str, cases: &[(&str, &str)]) {
    let found =
        cases.iter().map(|(invariant, _)| (*invariant, findings(&program.replace("INV", invariant)))).collect_vec();
    assert!(found.iter().zip(cases).all(|(found, case)| found.1 == case.1), "{found:#?}");
}

#[test]
fn the_three_conditions_are_judged_apart() {
    let program = "n := [0, 50]; i := 0; j := 0;\ninvariant INV\nwhile i < n do i++; j := j + 2 done;\nassert j <= 100";
    let cases = [
        ("j = 2 * i and i <= n", "+++"),
        ("j = 2 * i", "++-"),
        ("j = 2 * i + 1 and i <= n", "-+-"),
        // True on every run, yet not inductive.
        ("j <= 100", "+-+"),
        ("j % 2 = 0 and j / 2 = i and i <= 50", "+++"),
    ];
    assert_findings(program, &cases);
}

#[test]
fn textbook_polynomial_invariants_are_proved() {
    let programs = [
        "n := [0, +oo]; k := 0; s := 0;\ninvariant 6 * s = k * (k + 1) * (2 * k + 1) and k <= n\n\
         while k < n do k++; s := s + k * k done;\nassert 6 * s = 2 * n * n * n + 3 * n * n + n",
        "n := [0, +oo]; r := 0; q := 1;\ninvariant q = (r + 1) * (r + 1) and r * r <= n\n\
         while q <= n do r++; q := q + 2 * r + 1 done;\nassert r * r <= n and n < (r + 1) * (r + 1)",
        "a := ?; b := [0, +oo]; x := a; y := b; p := 0;\ninvariant p + x * y = a * b and y >= 0\n\
         while y > 0 do if y % 2 = 1 then p := p + x fi; x := 2 * x; y := y / 2 done;\nassert p = a * b",
        "m := [1, +oo]; n := [1, +oo]; x := m; y := n; p := 1; q := 0; r := 0; s := 1;\n\
         invariant x = p * m + q * n and y = r * m + s * n\n\
         while x != y do if x > y then x := x - y; p := p - r; q := q - s else y := y - x; r := r - p; s := s - q fi done;\n\
         assert p * m + q * n = r * m + s * n",
        "n := [0, +oo]; d := [1, +oo]; q := 0; r := n;\ninvariant n = q * d + r and r >= 0 and q >= 0\n\
         while r >= d do r := r - d; q++ done;\nassert q <= n",
        "n := [0, +oo]; i := 0; x := 0; y := 1; z := 6;\n\
         invariant x = i * i * i and y = 3 * i * i + 3 * i + 1 and z = 6 * i + 6 and i <= n\n\
         while i < n do i++; x := x + y; y := y + z; z := z + 6 done;\nassert x = n * n * n",
    ];
    assert_eq!(programs.map(findings), ["+++"; 6]);
}

#[test]
fn a_refutation_gives_the_values_around_one_turn() {
    let program = load("i := 0; s := 0;\ninvariant s = i * i\nwhile ? do s := s + 2 * i; i++ done");
    let status = program.written_invariants().remove(0);
    let turn = "It is not kept by the body: it allows i = 0, s = 0, and one turn leads from there to i = 1, s = 0.";
    assert_eq!(sentences(&program, &status), ["It holds on entry.", turn]);
}

#[test]
fn other_loops_are_crossed() {
    let earlier = "n := 0; while n < 7 do n++ done; i := 0;\ninvariant INV\nwhile i < n do i++ done;\nassert i = 7";
    assert_findings(earlier, &[("i <= n", "+++"), ("i < 7", "+-+"), ("i > 0", "-+-")]);
    // What the inner loop does is true and not linear, so the invariant is neither proved nor refuted.
    let inner =
        "i := 0; s := 0;\ninvariant INV\nwhile ? do i++; s := 0; j := 0; while j < i do j++; s := s + i done done";
    assert_findings(inner, &[("i >= 0 and s = i * i", "+?+")]);
    let jumping =
        "i := 0; c := 0; if ? then c := 1; goto L fi;\ninvariant INV\nwhile i < 3 do L: i++ done;\nassert c = 0";
    assert!(!findings(&jumping.replace("INV", "i >= 0")).ends_with('+'));
}

#[test]
fn what_follows_from_an_inductive_invariant_is_proved_in_any_domain() {
    let verdicts = |invariant: &str| {
        let text = format!("k := 1;\ninvariant {invariant}\nwhile ? do k := -k done;\nassert k * k = 1;\nk := 1 / k");
        let mut analysis = Analysis::start(&text, None, &Options::new().with("domain", "signs"), false).unwrap();
        analysis.finish().unwrap();
        analysis.verdicts().iter().map(|verdict| verdict.name()).join(" ")
    };
    assert_eq!(verdicts("k = 1 or k = -1"), "proved proved proved");
    assert_eq!(verdicts("k != 2 and k != -2"), "proved possible proved");
}

/// The same text twice: in While, and in SMT-LIB.
type Both = (String, String);

fn random_term(random: &mut Rng, depth: usize) -> Both {
    if depth == 0 || random.u8(..4) == 0 {
        let leaf = pick(random, &["x", "y", "z", "x", "y", "0", "1", "2", "3"]);
        return (leaf.into(), leaf.into());
    }
    let (a, b) = (random_term(random, depth - 1), random_term(random, depth - 1));
    match pick(random, &["+", "+", "-", "-", "*", "/", "%"]) {
        "/" => (format!("({} / 2)", a.0), format!("(half {})", a.1)),
        "%" => (format!("({} % 2)", a.0), format!("(- {0} (* 2 (half {0})))", a.1)),
        operator => (format!("({} {operator} {})", a.0, b.0), format!("({operator} {} {})", a.1, b.1)),
    }
}

fn random_condition(random: &mut Rng, depth: usize) -> Both {
    let (a, b, operator) = if depth > 0 && random.bool() {
        (random_condition(random, depth - 1), random_condition(random, depth - 1), pick(random, &["and", "or"]))
    } else {
        (random_term(random, 2), random_term(random, 1), pick(random, &["=", "<=", "<", ">="]))
    };
    (format!("({} {operator} {})", a.0, b.0), format!("({operator} {} {})", a.1, b.1))
}

/// The verification conditions are written out here, and owe nothing to the executor.
#[test]
#[ignore = "needs z3"]
fn random_invariants_agree_with_z3() {
    let mut counts = std::collections::BTreeMap::new();
    for seed in seeds(100) {
        let random = &mut Rng::with_seed(seed);
        let [invariant, guard, test, goal] = [2, 0, 0, 1].map(|depth| random_condition(random, depth));
        let [first, then, otherwise] = [1, 2, 1].map(|depth| random_term(random, depth));
        let text = format!(
            "z := [0, 9]; x := 1; y := z;\ninvariant {}\nwhile {} do x := {}; if {} then y := {} else y := {} fi done;\nassert {}",
            invariant.0, guard.0, first.0, test.0, then.0, otherwise.0, goal.0
        );
        let turn = format!("(let ((x {})) (let ((y (ite {} {} {}))) inv))", first.1, test.1, then.1, otherwise.1);
        let failures = [
            "(and (= x 1) (= y z) (not inv))".into(),
            format!("(and inv {} (not {turn}))", guard.1),
            format!("(and inv (not {}) (not {}))", guard.1, goal.1),
        ];
        let mut script = "(declare-const x Int) (declare-const y Int) (declare-const z Int)\n\
                          (define-fun half ((n Int)) Int (ite (>= n 0) (div n 2) (- (div (- n) 2))))\n"
            .to_owned();
        for failure in failures {
            script += &format!(
                "(push) (assert (<= 0 z 9)) (assert {}) (check-sat) (pop)\n",
                failure.replace("inv", &invariant.1)
            );
        }
        let mut z3 =
            Command::new("z3").args(["-in", "-t:2000"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        z3.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
        let answers = String::from_utf8(z3.wait_with_output().unwrap().stdout).unwrap();
        for (ours, theirs) in findings(&text).chars().zip_eq(answers.lines()) {
            assert!(
                matches!((ours, theirs), ('+', "unsat") | ('-', "sat") | ('?', _) | (_, "unknown")),
                "{ours} {theirs}\n{text}"
            );
            *counts.entry((ours, theirs.to_owned())).or_insert(0) += 1;
        }
    }
    println!("{counts:?}");
    let undecided: usize = counts.iter().filter(|(key, _)| key.0 == '?').map(|(_, count)| count).sum();
    assert!(20 * undecided <= counts.values().sum(), "{counts:?}");
}
