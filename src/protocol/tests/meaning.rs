//! Guesses and comparisons, judged by meaning.

use super::*;

/// Grades guesses at the last step that changes a state.
#[track_caller]
fn assert_grades(source: &str, options: &str, cases: &[(&str, &str)]) {
    let mut page = Page::open(source, options);
    let last = page.steps();
    let step = (1..=last).rfind(|step| page.ask("frame", json!({ "step": step }))["event"]["changed"] == true).unwrap();
    for (guesses, grade) in cases {
        for guess in guesses.split(" | ") {
            let reply = page.reply("judge", json!({ "step": step, "text": guess }));
            assert_eq!(reply["ok"]["grade"].as_str().unwrap_or("refused"), *grade, "{guess}: {reply}");
        }
    }
}

#[test]
fn a_guess_may_be_written_in_many_ways() {
    let cases = [
        (
            "x ∈ [1, +∞) | [1,+oo] | x in [1; inf] | x > 0 | 2x ≥ 1 | POS | x: (0, ∞) | x = 1 ∨ x ≥ 2 | not x < 1",
            "right",
        ),
        ("⊤ | x ≥ 0 | x != 0 | x in [−∞, +∞]", "weaker"),
        ("⊥ | 1 | x ∈ [1, 1000000] | x is odd | x ∈ {1, 2, 3} | x ≡ 1 (mod 1000)", "unsound"),
        (" | y = 1 | x * x > 0 | [1, | x / 2 > 0 | x ≡ 1 (mod 0) | (((", "refused"),
    ];
    assert_grades("x := [1, +oo]", "", &cases);
}

#[test]
fn guesses_in_other_domains() {
    let line = "i := [0, 9]; j := 2 * i + 1";
    let relational = [("j - 2i = 1, 1 ≤ j < 20", "right"), ("j = 2i + 1 | 0 ≤ i ≤ j", "weaker"), ("j = 2i", "unsound")];
    assert_grades(line, "--domain polyhedra", &relational);
    assert_grades(
        line,
        "--domain congruences",
        &[("j ∈ 2ℤ + 1 | j ≡ 3 (mod 2) | j is odd", "right"), ("j: 4ℤ+1", "unsound")],
    );
    let errors = [
        ("y: ERR, x: POS | x > 0, y unassigned", "right"),
        ("x: POS | x: INI, y: ERR", "weaker"),
        ("x: POS, y: INI", "unsound"),
    ];
    assert_grades("int y; x := 1", "--preset cousot", &errors);
    let pairs =
        [("(i, j) ∈ {(0, 1), (1, 3), …, (9, 19)} | j = 2i + 1, i in 0..9", "right"), ("i ∈ {0, 1, ..., 9}", "weaker")];
    assert_grades(line, "--domain concrete", &pairs);
    let sums = "a := x + y; b := x * y; b := a + 1; a := 0";
    let available = [("x*y, x+y", "right"), ("{x + y} | ∅", "weaker"), ("{x + y, a + b}", "unsound")];
    assert_grades(sums, "--domain available-expressions", &available);
    assert_grades(sums, "--domain live-variables", &[("y,x", "right"), ("{x, y, a}", "weaker"), ("{x}", "unsound")]);
    assert_grades(sums, "--domain frequencies", &[("2/2", "right"), ("inf", "weaker"), ("0.5", "unsound")]);
}

#[test]
fn the_names_of_a_lattice_mean_what_its_domain_says() {
    let signs =
        [("POSZ | posz | x: ZERO ∨ x: POS", "right"), ("INI | TOP", "weaker"), ("NZERO | ERR | INE | ARE", "unsound")];
    assert_grades("x := [0, 9]", "--domain error-signs", &signs);
    let positive = [("POS", "right"), ("x >= 1", "unsound")];
    assert_grades("x := [1, 9] / 2", "--domain extended-signs --numbers rationals", &positive);
}

/// Doubling the text keeps it from being accepted merely as the same text.
#[test]
fn every_state_that_the_page_shows_reads_back_as_itself() {
    let source = "x := 0; y := [-2, 2];\nwhile x < 6 do if y > 0 then x := x + 2 else x := x + 4; z := -x fi done";
    let catalog = crate::domain::catalog::Catalog::built_in();
    let numeric = catalog.entries().iter().filter(|entry| entry.group != crate::domain::catalog::Group::Flow);
    let alone = numeric.filter(|entry| entry.name != "predicates").map(|entry| format!("--domain {}", entry.name));
    let others =
        ["--domain intervals,parity", "--partition 3", "--unroll 2", "--preset cousot", "--uninitialized error"];
    let others = others
        .into_iter()
        .chain(["--domain error-intervals --uninitialized error", "--domain octagons --numbers rationals"]);
    for options in alone.chain(others.map(String::from)) {
        let mut page = Page::open(source, &options);
        for step in (1..=page.steps().min(40)).step_by(2) {
            let answer = page.ask("judge", json!({ "step": step, "text": "⊤" }))["answer"].take();
            let judgement = page.ask("judge", json!({ "step": step, "text": format!("{0}, {0}", text(&answer)) }));
            assert_eq!(judgement["grade"], "right", "{options}: {judgement}");
        }
    }
}

#[test]
fn points_are_compared_across_domains() {
    let source = "x := 2 * [0, 5];\ny := x";
    let precision = |main, other| column(&Page::open(source, main).compare(other)["rows"], "precision");
    assert_eq!(precision("", "--domain octagons"), json!(["equal", "equal", "less"]));
    assert_eq!(precision("--domain octagons", "--domain signs"), json!(["equal", "more", "more"]));
    assert_eq!(
        precision("--domain bounded-intervals --bounds 0,20", "--domain parity"),
        json!(["equal", "incomparable", "incomparable"])
    );
    assert_eq!(precision("", "--domain live-variables"), json!(["unknown", "unknown", "unknown"]));
    assert_eq!(Page::open(COUNT, "").compare("--narrowing 0")["verdicts"], json!(["possible"]));
}

#[test]
fn against_the_concrete_semantics_the_two_losses_stand_apart() {
    let comparison = Page::open("x := 0;\nwhile x != 6 do\n  x := x + 2\ndone", "").compare("--domain concrete");
    let head = &comparison["rows"][2];
    assert_eq!((&head["left"], &head["alpha"]), (&json!("x ∈ [0, +∞)"), &json!("x ∈ [0, 6]")));
    assert_eq!(
        (&head["precision"], &head["loss"]),
        (&json!("less"), &json!("The domain loses some, and the iteration more."))
    );
    assert_eq!(comparison["rows"][5]["loss"], "Nothing is lost.");
}

#[test]
fn a_descent_from_the_top_is_not_the_reachable_set() {
    let source = "x := 0;\nwhile ? do skip done";
    let head = &Page::open(source, "").compare("--domain concrete --start top")["rows"][2];
    assert_eq!((&head["right"], &head["precision"], &head["alpha"]), (&json!("⊤"), &json!("more"), &Value::Null));
}

#[test]
fn a_label_is_not_taken_for_the_point_of_that_name() {
    let comparison = Page::open("x := 1;\nexit: x := 2", "").compare("--delay 1");
    assert_eq!(comparison["summary"], "Both say the same at every point.");
}
