//! Guesses and comparisons, judged by meaning.

use super::*;

#[test]
fn a_guess_is_graded_or_gets_a_hint() {
    let mut page = Page::open(COUNT, "");
    let question = page.ask("question", json!({ "step": 1 }));
    assert_eq!(question["hint"], "x in [3, +oo], top or bot");
    let judgement = page.ask("judge", json!({ "step": question["step"], "text": "x in [1, 2]" }));
    assert_eq!((text(&judgement["grade"]), text(&judgement["answer"])), ("weaker", "x = 1"));
    assert_eq!(judgement["sentence"], "It also lets in the state x = 2.");
    assert!(page.refusal("judge", json!({ "step": 2, "text": "y = 1" })).starts_with("`y` is no variable"));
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
