use fastrand::Rng;

use super::*;
use crate::analysis::Analysis;
use crate::domain::catalog::{Catalog, Group};
use crate::options::Options;
use crate::testing::{Sample, pick, seeds};

/// Grades texts against the result at a point. Each case is texts with ` | ` between them, and what they all get.
#[track_caller]
fn assert_grades_at(point: &str, source: &str, options: &str, cases: &[(&str, &str)]) {
    let mut analysis = Analysis::start(source, None, &Options::parse(options).unwrap(), false).unwrap();
    analysis.finish().unwrap();
    let point = analysis.cfg().find_point(point).unwrap();
    let parts = analysis.last_pass().parts(point, analysis.steps());
    let mut faults = Vec::new();
    for (texts, expected) in cases {
        for text in texts.split(" | ") {
            let outcome = format!("{:?}", grade(&analysis.model, point, &parts, text));
            if !outcome.contains(expected) {
                faults.push(format!("{text}: {outcome}, not {expected}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[track_caller]
fn assert_grades(source: &str, options: &str, cases: &[(&str, &str)]) {
    assert_grades_at("exit", source, options, cases);
}

#[test]
fn an_interval_may_be_written_in_many_ways() {
    let cases = [
        ("x ∈ [1, +∞) | [1,+oo] | [1,+oo[ | ]0; inf[ | x in [1; inf] | x: (0, ∞) | x = [1..+oo] | 1..oo", "Right"),
        (
            "{x ↦ [1,+∞]} | [x -> [1, +oo)] | x |-> POS | x is positive | x: + | x: >0 | {1, 2, ...} | x ∈ ℕ \\ {0}",
            "Right",
        ),
        (
            "x > 0 | 2x ≥ 1 | 1 =< x < +oo | x = 1 ∨ x ≥ 2 | x>0 /\\ x<oo | x=1 \\/ x>1 | not x < 1 | x − 1 ⩾ 0.",
            "Right",
        ),
        (
            "x < 1 implies false | x ∉ (-oo, 0] | x * abs(x) > 0 | x in {1} U [2, oo] | x>0; | x > 0 AND x != -4",
            "Right",
        ),
        ("x => 1", "Right, sentence: \"That is the state. `=>` is read as ≥."),
        (
            "⊤ | T | top | x: T | x = ⊤ | x ≥ 0 | nonneg | x is non-negative | {0, +} | x <> 0 | x < +oo | x * x > 0",
            "Weaker",
        ),
        (
            "⊥ | _|_ | Ø | bot | x = _|_ | 1 | x ∈ [1, 1000000] | x odd | x ∈ {1, 2, 3} | x ≡ 1 (mod 1000) | x / 2 > 0",
            "Unsound",
        ),
        (
            " | y = 1 | banana | x: banana | [1, | x ≡ 1 (mod 0) | ((( | x | x = +oo | [oo, 3] | x = 1/0 | x unassigned",
            "Unreadable",
        ),
        // Each of these has two readings.
        (
            "{} | x = 1, 2 | 1,000 | x = 1 or x > 1, x > 0 | x > 0 => x > 1 | x = 1/2x | x = 1 x = 2 | {1, 3, ..., 8}",
            "Unreadable",
        ),
        ("x in [1, banana]", "looks like `x in [3, +oo]`, `top` or `bot`."),
    ];
    assert_grades("x := [1, +oo]", "", &cases);
}

#[test]
fn congruences_and_relations() {
    let line = "i := [-9, 9]; j := 2 * i + 1";
    let odd = [
        ("j ∈ 2ℤ + 1 | j = 2Z+1 | j: 1+2Z | j ≡ 3 (mod 2) | j = 1 mod 2 | j ≡ 1 [2] | j mod 2 = 1 | j is odd", "Right"),
        ("j % 2 != 0 | j is not even | ∃k. j = 2k - 1 | exists k: j = 2k + 1 | j != 0 mod 2", "Right"),
        ("j % 2 = 1 | j%2==1", "Right, sentence: \"That is the state. `%` is read as `mod`"),
        ("j: 4Z+1", "Unsound"),
        ("j = i mod 2 | j ≡ 1", "looks like `i = 3 (mod 4)"),
    ];
    assert_grades(line, "--domain congruences", &odd);
    let relational = [
        (
            "j - 2i = 1, -17 ≤ j < 20 | j - 2*i in {1} & i in -9..9 | {i ↦ [-9, 9], j ↦ 2i + 1} | j = 2i+1, i² <= 81",
            "Right",
        ),
        ("j = 2i + 1 | j in [2i, 2(i + 1)]", "Weaker"),
        ("j = 2i", "Unsound"),
        ("ij = 1", "write `i*j`"),
    ];
    assert_grades(line, "--domain polyhedra", &relational);
    let pairs = [("(i, j) ∈ {(-9, -17), (-8, -15), …, (9, 19)}", "Right"), ("i ∈ {-9, ..., 9}", "Weaker")];
    assert_grades(line, "--domain concrete", &pairs);
    let squares = [("y = x² | y - x*x = 0", "Right"), ("y >= 0 | T", "Weaker"), ("y = x | y > x", "Unsound")];
    assert_grades("x := ?; y := x * x", "--domain predicates", &squares);
}

#[test]
fn a_variable_wins_over_a_word() {
    assert_grades("T := 1; pos := T; inf := 1", "", &[("pos = T, T = inf, inf = 1", "Right"), ("T", "Unreadable")]);
}

#[test]
fn machine_integers_need_not_repeat_their_range() {
    let cases = [("x >= 0 | x in [0, 2^7 - 1]", "Right"), ("x >= -1", "Weaker")];
    assert_grades("x := ?; assume x >= 0", "--integers 8", &cases);
}

#[test]
fn errors_and_unassigned_variables() {
    let errors = [
        ("y: ERR, x: POS | x > 0, y unassigned", "Right"),
        ("x: POS | x: INI, y: ERR", "Weaker"),
        ("x: POS, y: INI", "y unassigned"),
    ];
    assert_grades("int y; x := 1", "--preset cousot", &errors);
    let maybe = [
        ("y = 1, y maybe unassigned | y = 1 or y unassigned | y in {1, Ωi}", "Right"),
        ("y maybe unassigned", "Weaker"),
        ("y = 1 | y unassigned", "Unsound"),
    ];
    for domain in ["error-intervals", "concrete"] {
        assert_grades("int y; if ? then y := 1 fi", &format!("--domain {domain} --uninitialized error"), &maybe);
    }
    let apart = [("y maybe unassigned", "Right"), ("T", "y unassigned")];
    assert_grades("int y; if ? then y := 1 fi", "--uninitialized error", &apart);
    let signs =
        [("POSZ | posz | x: ZERO ∨ x: POS", "Right"), ("INI | TOP", "Weaker"), ("NZERO | ERR | INE | ARE", "Unsound")];
    assert_grades("x := [0, 9]", "--domain error-signs", &signs);
    let positive = [("POS", "Right"), ("x >= 1", "Unsound")];
    assert_grades("x := [1, 9] / 2", "--domain extended-signs --numbers rationals", &positive);
}

#[test]
fn beside_an_array_only_the_other_variables_are_judged() {
    let cases = [
        ("i in [1, 3] | a[*] ∈ [1, 3], 0 < i < 4", "Right, sentence: \"That is the state. Arrays are not judged."),
        ("i = 2", "Unsound"),
        ("i in [1, 3], a[0] = 9", "Leave arrays out"),
    ];
    assert_grades("int main() { int a[3] = {1, 2, 3}; int i = a[1]; }", "", &cases);
}

#[test]
fn sets_and_counts() {
    let sums = "a := x + y; b := x * y; b := a + 1; a := 0";
    let available = [
        ("x*y, x+y | {(x+y), (x*y)} | {y + x; x·y}", "Right"),
        ("{x + y} | ∅ | {}", "Weaker"),
        ("{x + y, a + 1}", "Unsound"),
        ("{x - y} | x + y, banana", "Unreadable"),
    ];
    assert_grades(sums, "--domain available-expressions", &available);
    assert_grades_at("entry", sums, "--domain available-expressions", &[("bot | Ø | {} | empty", "Right")]);
    let live = [("y,x", "Right"), ("{x, y, b}", "Weaker"), ("{x}", "Unsound"), ("a, banana", "Unreadable")];
    assert_grades_at("entry", sums, "--domain live-variables", &live);
    assert_grades(sums, "--domain live-variables", &[("bot | Ø | _|_", "Right")]);
    assert_grades(
        "a := 1;\nb := 2",
        "--domain reaching-definitions",
        &[("{(a, 1), b@2}", "Right"), ("a@2", "Unreadable")],
    );
    assert_grades(sums, "--domain frequencies", &[("2/2", "Right"), ("inf", "Weaker"), ("0.5", "Unsound")]);
}

#[test]
fn hostile_text_is_refused_or_graded() {
    let deep = ["(".repeat(5000), "([1,2),".repeat(2000), "∃k.".repeat(2000), "x = 9".to_owned() + &"^99".repeat(3)];
    let long =
        ["x>0".to_owned() + &"+x".repeat(9000), "not ".repeat(4000) + "x>0", "x>0".to_owned() + &"*(x+1)".repeat(3000)];
    assert_grades("x := 1", "", &deep.each_ref().map(|text| (text.as_str(), "Unreadable")));
    assert_grades("x := 1", "", &long.each_ref().map(|text| (text.as_str(), "Ok")));
    let pieces = "x y 1 0 ( ) [ ] { } , … .. + - * / % mod = < => ≡ in ∪ \\ ∃ . not or Z oo POS abs ² ⟨ ⟩ unassigned";
    let pieces: Vec<&str> = pieces.split(' ').collect();
    let analysis = Analysis::start("x := 1; y := 2", None, &Options::new(), false).unwrap();
    let mut reader = Reader::new(&analysis.model, &analysis.cfg().shown(2));
    let mut random = Rng::with_seed(1);
    let mut soup = || {
        (0..random.usize(1..7))
            .map(|_| pick(&mut random, &pieces))
            .collect::<Vec<_>>()
            .join(pick(&mut random, &["", " "]))
    };
    let read =
        (0..4000).filter(|at| reader.read(&format!("{}{}", ["", "x ", "x in {"][at % 3], soup())).is_ok()).count();
    assert!(read > 0);
}

/// In every domain, by meaning and not merely as the same text.
#[test]
fn the_printed_state_is_always_right() {
    let catalog = Catalog::built_in();
    let entries = catalog.entries();
    let mut graded = 0;
    for seed in seeds(120) {
        let mut random = Rng::with_seed(seed);
        let entry = &entries[seed as usize % entries.len()];
        let mut sample =
            if entry.group == Group::Exact { Sample::finite(&mut random) } else { Sample::random(&mut random) };
        let mut options = sample.options.clone().with("domain", &entry.name).with("max-steps", "60");
        if entry.combines() {
            match random.u8(..5) {
                0 => options = options.with("partition", "3"),
                1 => options = options.with("unroll", "2"),
                2 => {
                    options = options.with(
                        "domain",
                        format!("{},{}", entry.name, pick(&mut random, &["parity", "congruences", "octagons"])),
                    )
                }
                _ => {}
            }
        }
        sample.options = options;
        let Ok(mut analysis) = Analysis::start(&sample.text, None, &sample.options, true) else { continue };
        if analysis.finish().is_err() {
            continue;
        }
        for number in (1..=analysis.steps()).step_by(3) {
            let (pass, step) = analysis.step(number).unwrap();
            let point = pass.equations.point(step.unknown);
            let parts = pass.parts(point, number);
            let text = analysis.model.text(point, &parts);
            let is_cut_short = text.contains(" more}") || text.contains("∪ …") || text.len() > limits::GUESS_BYTES;
            let by = if is_cut_short { grade } else { grade_by_meaning };
            let outcome = by(&analysis.model, point, &parts, &text);
            assert!(
                matches!(outcome, Ok(Graded { grade: Grade::Right, .. })),
                "seed {seed}: {text}: {outcome:?}\n{sample}"
            );
            graded += 1;
        }
    }
    assert!(graded > 0);
}
