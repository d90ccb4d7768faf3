//! Why?, Find a proof, failing runs and unreachable code.

use super::*;

const TWINS: &str = "x := 0; y := 0;\nwhile x < 10 do x := x + 1; y := y + 1 done;\nassert x = y";

/// The sentence, and the operator of the step that it blames.
fn why(source: &str, options: &str) -> (String, Value) {
    let mut page = Page::open(source, options);
    let why = page.ask("why", json!({ "check": 0 }));
    let event = page.ask("frame", json!({ "step": why["step"] }))["event"].take();
    assert!(why["step"].is_null() || event["point"] == why["point"]);
    (text(&why["sentence"]).to_owned(), event["operator"].clone())
}

#[track_caller]
fn assert_blames(source: &str, options: &str, words: &str, operator: &str) {
    let (sentence, found) = why(source, options);
    assert!(sentence.contains(words) && found == operator, "{sentence} ({found})");
}

#[test]
fn why_finds_the_operation_that_lost_the_fact() {
    assert_blames(
        COUNT,
        "--narrowing 0",
        "At point 3, ∇ lets in states from which the check may fail (among them some with x ≥ 102",
        "widen",
    );
    assert_blames(
        "if ? then x := 1 else x := -1 fi; y := x + 1; assert y != 1",
        "",
        "⊔ lets in states from which the check may fail (among them some with x = 0",
        "assign",
    );
    assert_blames("x := [0, 9]; y := x; skip; assert x = y", "", "all that `y := x` establishes", "assign");
    assert_blames("x := [0, 9]; assert x - x = 0", "", "tests the condition too coarsely", "assign");
    assert_blames(TWINS, "", "⊔ lets in", "widen");
    assert_blames(&TWINS.replace("x = y", "y <= 10"), "", "⊔ lets in", "widen");
}

#[test]
fn why_follows_a_call() {
    let source = "int sign(int n) { if (n < 0) return -1; return 1; }\n\
                  int main() { int s = sign(unknown()); assert(s != 0); }";
    let mut page = Page::open(source, "");
    let why = page.ask("why", json!({ "check": 0 }));
    let point = why["point"].as_u64().unwrap() as usize;
    assert_eq!(page.ask("outline", json!({}))["points"][point]["description"], "the end of sign", "{why}");
}

#[test]
fn why_blames_no_step_for_a_true_alarm() {
    let (sentence, operator) = why("x := [0, 9]; assert x != 4", "");
    assert_eq!(sentence, "Nothing was lost: the alarm is true. The run with the input x = 4 breaks this assertion.");
    assert!(operator.is_null());
}

#[test]
fn the_options_of_a_proof_prove_the_check() {
    for (comment, given) in
        [("", ""), ("", "--preset rival-yi --domain signs"), ("// nabla: --widening none --delay 3\n", "")]
    {
        let source = format!("{comment}{TWINS}");
        let proof = Page::open(&source, given).ask("prove", json!({ "check": 0 }));
        assert_eq!(proof["options"]["domain"], "zones", "{proof}");
        let mut page = Page::default();
        assert_eq!(page.ask("start", json!({ "source": source, "options": proof["options"] }))["status"], "complete");
        assert_eq!(page.ask("outline", json!({}))["checks"][0]["verdict"], "proved");
    }
}

#[test]
fn a_failing_run_is_shown_in_windows() {
    let mut page = Page::open("n := [3, 3]; i := 0;\nwhile i < n do i := i + 1 done;\nassert i < 3", "--integers 8");
    let checks = page.ask("outline", json!({}))["checks"].take();
    let check = items(&checks).iter().position(|check| check["verdict"] == "fails").unwrap();
    let end = page.ask("replay", json!({ "check": check, "count": 3 }));
    assert_eq!((&end["total"], &end["first"]), (&json!(14), &json!(11)));
    assert!(text(&end["command"]).ends_with("--integers 8"));
    assert_eq!(end["moments"][2]["point"], checks[check]["point"]);
    assert_eq!(end["moments"][0]["values"][1], json!({ "name": "i", "value": "3", "changed": true }));
    let start = page.ask("replay", json!({ "check": check, "first": 0, "count": 2 }));
    assert_eq!(column(&start["moments"][1]["values"], "value"), json!(["3", "?"]));
}

#[test]
fn unreachable_code_comes_from_the_forward_pass_alone() {
    let source = "x := 1;\nif x > 5 then y := 2 else y := 3 fi";
    for options in ["", "--analysis fb", "--analysis b"] {
        let ranges = Page::open(source, options).ask("outline", json!({}))["unreachable"].take();
        let slice =
            |range: &Value| &source[range["from"].as_u64().unwrap() as usize..range["to"].as_u64().unwrap() as usize];
        assert_eq!(items(&ranges).iter().map(slice).collect::<Vec<_>>(), ["y := 2"], "{options}");
    }
}

#[test]
fn a_window_past_the_end_of_a_run_is_its_last() {
    let mut page = Page::open("i := 0; while i < 900 do i := i + 1 done; assert i = 0", "");
    let run = page.ask("replay", json!({ "check": 0, "first": usize::MAX, "count": usize::MAX }));
    let shown = items(&run["moments"]).len();
    assert_eq!(
        (shown, &run["total"]),
        (crate::limits::VIEW_ROWS, &json!(run["first"].as_u64().unwrap() + shown as u64))
    );
}
