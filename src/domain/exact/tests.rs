use crate::analysis::{Analysis, Status};
use crate::source::Outcome;
use crate::testing::Sample;

fn analyzed(text: &str, options: &str) -> Outcome<Analysis> {
    let mut analysis = Analysis::start(text, None, &Sample::new(text, options).options, false)?;
    analysis.finish().map(|()| analysis)
}

fn state(text: &str, options: &str, point: &str) -> String {
    let analysis = analyzed(text, options).unwrap();
    assert_eq!(analysis.status, Status::Complete, "{text}");
    let point = analysis.cfg().find_point(point).unwrap();
    analysis.model.text(point, &analysis.last_pass().parts(point, analysis.steps()))
}

#[test]
fn sets_of_states_are_written_compactly() {
    for (text, expected) in [
        ("x := [0, 10]; y := 100; while x >= 0 do x := x - 1; y := y + 10 done", "x = -1, y ∈ {110, 120, …, 210}"),
        ("x := [0, 9]; y := 2 * x; z := [1, 2]", "(x, y) ∈ {(0, 0), (1, 2), …, (9, 18)}, z ∈ [1, 2]"),
        ("x := ?; assume x != 0; if false then y := 1 fi", "x ∈ (-∞, -1] ∪ [1, +∞)"),
        ("x := 0; while x < 5000 do x := x + 1 done", "x = 5000"),
        ("assume 0 <= x <= 3; y := x * x", "(x, y) ∈ {(0, 0), (1, 1), (2, 4), (3, 9)}"),
    ] {
        assert_eq!(state(text, "--domain concrete", "exit").replace('−', "-"), expected);
    }
    let partly = state("a := [0, 1]; if a = 1 then b := 7 fi", "--domain concrete --uninitialized error", "exit");
    assert_eq!(partly, "(a, b) ∈ {(0, unassigned), (1, 7)}");
    assert_eq!(state("x := [0, 1]; assume x > 0", "--domain concrete --numbers rationals", "exit"), "x ∈ (0, 1]");
}

#[test]
fn a_run_that_fails_on_either_side_of_a_strict_connective_stops() {
    for domain in ["--domain concrete", "--domain predicates"] {
        assert_eq!(state("x := [0, 1]; assume x >= 0 | 1 / x > 0", domain, "exit"), "x = 1");
    }
}

#[test]
fn sets_of_states_run_backward() {
    let text = "x := [0, 20];\ny := x * x % 7;\nassert y != 2";
    assert_eq!(state(text, "--domain concrete --analysis fb", "after@1"), "x ∈ [3, 4] ∪ [10, 11] ∪ [17, 18]");
}

#[test]
fn reading_an_unbounded_value_is_refused_with_advice() {
    for options in ["--domain concrete", "--domain concrete --integers 32"] {
        let error = analyzed("y := n * 2", options).err().unwrap();
        assert!(error.message.contains("give it a range, as in `n := [0, 10]`"), "{error}");
    }
}

#[test]
fn each_exact_domain_stops_at_its_limits() {
    for (text, domain, reason) in [
        ("x := [0, 999]; y := [0, 999]; z := x * y", "concrete", "members"),
        ("x := [0, 9999]; assume x * [0, 9999] != 5", "concrete", "too many cases"),
        ("x := 2; while true do x := x * x done", "concrete", "bits"),
        ("x := 2; while true do x := x * x done", "predicates", "bits"),
        ("i := 0; while i < n do i := i + 2 done", "predicates", "facts"),
    ] {
        let status = analyzed(text, &format!("--domain {domain}")).unwrap().status;
        assert!(matches!(&status, Status::OutOfRoom(why) if why.contains(reason)), "{text}: {status:?}");
    }
}

#[test]
fn strongest_postconditions_are_simplified() {
    for (text, point, expected) in [
        ("x := 1; while x <= 100 do x := x + 1 done", "head@1", "1 ≤ x ≤ 101"),
        ("assume x > 0; x := x + 1; y := 2 * x", "exit", "x ≥ 2, y = 2x"),
        ("t := x; x := y; y := t", "exit", "y = t"),
        ("x := 2 * x", "exit", "x ≡ 0 (mod 2)"),
        ("assume x >= 1; x := x * x", "exit", "∃k₁. k₁ ≥ 1 ∧ x = k₁ * k₁"),
        ("if x > 0 then y := 1 else y := 2 fi", "exit", "(x ≤ 0 ∧ y = 2) ∨ (x ≥ 1 ∧ y = 1)"),
        ("assume x < y; assume y < z; assume z < x", "exit", "⊥"),
        ("while x > 0 do x := x - 1 done", "exit", "x ≤ 0"),
    ] {
        assert_eq!(state(text, "--domain predicates", point), expected, "{text}");
    }
}
