//! What Why?, Find a proof, failing runs and Compare say, where an easy answer would be false.

use super::*;

fn why(source: &str, options: &str) -> Value {
    Page::open(source, options).ask("why", json!({ "check": 0 }))
}

const LARGER: &str = "int larger(int p, int q) { if (p > q) return p; return q; }\n";

#[test]
fn why_looks_into_a_call_in_the_check_itself() {
    let source = format!("{LARGER}int main() {{ int u = unknown(), v = unknown(); assert(larger(u, v) >= u); }}");
    let answer = why(&source, "");
    assert!(!answer["step"].is_null() && text(&answer["sentence"]).contains("`p ≤ q`"), "{answer}");
}

#[test]
fn why_blames_a_summary_when_no_one_step_lost_the_fact() {
    let main = "int main() { int u = unknown(), v = unknown(), w = unknown();\n\
                int m = larger(larger(u, v), w); assert(m >= u); }";
    let answer = why(&format!("{LARGER}{main}"), "");
    assert!(text(&answer["sentence"]).contains("calls `larger`"), "{answer}");
}

#[test]
fn why_does_not_blame_widening_for_states_that_the_loop_reaches() {
    let count = "k := 0; while k < 3000000 do k := k + 1 done;";
    let answer = why(&format!("{count} assert k < 3000000"), "");
    assert!(answer["step"].is_null() && text(&answer["sentence"]).starts_with("No state that arrives"), "{answer}");
    let answer = why(&format!("{count} if ? then k := 0 fi; assert k < 3000000"), "");
    assert!(answer["step"].is_null() && text(&answer["sentence"]).contains("may be real"), "{answer}");
}

#[test]
fn the_options_for_one_check_keep_the_proofs_of_the_others() {
    let source = "a := 0; while ? do if ? then a := a + 1; if a > 40 then a := 0 fi fi done; assert a <= 40;\n\
                  x := 0; y := 0; while ? do x := x + 1; y := y + 1 done; assert x = y";
    let mut chosen = json!({});
    for check in [0, 1] {
        let mut page = Page::default();
        page.ask("start", json!({ "source": source, "options": chosen }));
        chosen = page.ask("prove", json!({ "check": check }))["options"].take();
    }
    let mut page = Page::default();
    page.ask("start", json!({ "source": source, "options": chosen }));
    assert_eq!(column(&page.ask("outline", json!({}))["checks"], "verdict"), json!(["proved", "proved"]), "{chosen}");
}

#[test]
fn a_failing_run_ends_at_its_check_with_its_inputs_read() {
    let last = |source: &str| {
        let mut page = Page::open(source, "");
        let (check, run) =
            (page.ask("outline", json!({}))["checks"][0].take(), page.ask("replay", json!({ "check": 0, "count": 2 })));
        let moment = items(&run["moments"]).last().unwrap();
        assert_eq!(moment["point"], check["point"]);
        (text(&run["inputs"]).to_owned(), column(&moment["values"], "value"))
    };
    assert_eq!(last("z := 1 / (a - b)"), ("a = 1, b = 1".into(), json!(["?", "1", "1"])));
    let source = "int less(int n) { return n - 2; }\nint main() { int x = unknown(); int y = 10 / less(x); }";
    assert_eq!(last(source), ("x = 2".into(), json!(["2"])));
}

#[test]
fn the_menus_show_what_strongest_runs() {
    let source = "x := 0; y := 0; while ? do x := x + 1; y := y - 1 done; assert x + y = 0";
    let configuration = Page::default().ask("configure", program(source, "--preset strongest"));
    let domain = items(&configuration["options"]).iter().find(|option| option["name"] == "domain").unwrap();
    let running = Page::open(source, "--preset strongest").ask("outline", json!({}))["options"]["domain"].take();
    assert_eq!((&domain["value"], &domain["inherited"], &running), (&json!("octagons"), &running, &json!("octagons")));
}

#[test]
fn compare_names_the_true_cause_and_every_option() {
    let source = "x := [0, 3]; y := x - x";
    for (main, other, side) in [("", "--domain concrete", "right"), ("--domain concrete", "--domain intervals", "left")]
    {
        let comparison = Page::open(source, main).compare(other);
        assert_eq!(comparison["exactSide"], side);
        assert!(text(&comparison["rows"][2]["loss"]).contains("statement by statement"), "{comparison}");
    }
    let comparison = Page::open(COUNT, "--thresholds auto").compare("--domain octagons");
    assert_eq!(comparison["rightTitle"], "Octagons, --thresholds auto");
    let comparison = Page::open(COUNT, "--analysis fb").compare("--domain concrete --analysis f");
    assert!(comparison["exactSide"].is_null() && text(&comparison["summary"]).contains("not invariants"));
}

#[test]
fn only_forward_states_are_called_invariants() {
    let nature = |options| text(&Page::open(COUNT, options).ask("outline", json!({}))["nature"]).to_owned();
    assert_eq!([nature(""), nature("--domain live-variables")], ["Invariants.", "The solution."]);
    assert!(["--analysis fb", "--analysis fbf"].into_iter().all(|passes| nature(passes).starts_with("Not invariants")));
}

#[test]
fn a_proof_names_its_own_domain_and_not_the_users() {
    let definition = "--definition 'domain rash\nvalue POS means n > 0\ndiv(POS, POS) = POS' --domain rash";
    let proof = Page::open("p := 3; assert p > 0", definition).ask("prove", json!({ "check": 0 }));
    assert!(text(&proof["sentence"]).ends_with("is `--domain intervals`."), "{proof}");
}

/// All that Working says at a point of the result.
fn working_at(source: &str, point: usize) -> String {
    Page::open(source, "").ask("working", json!({ "point": point })).to_string()
}

#[test]
fn a_written_invariant_is_not_negated_with_its_loops_test() {
    let working = working_at("i := 0; invariant i <= 4 while i < 4 do i := i + 1 done", 5);
    assert!(working.contains("assert i ≤ 4; i ≥ 4"), "{working}");
}

#[test]
fn the_working_of_an_access_has_only_what_was_written() {
    let source = "int t[3]; t[1] := 5; s := t[1] + 2";
    let (store, load) = (working_at(source, 2), working_at(source, 3));
    assert!(store.contains("t[1] := 5") && !store.contains("assert") && store.contains(r#""transfers":[]"#), "{store}");
    assert!(load.contains(r#""label":"t[1]""#) && !load.contains("tmp"), "{load}");
}

#[test]
fn statements_on_one_line_are_told_apart() {
    let source = "a := 1; b := 2;\nc := 3;\nskip";
    for (point, words) in [(1, "the 1st statement on line 1"), (2, "the 2nd statement on"), (3, "the statement on")] {
        assert!(working_at(source, point).contains(words), "{words}");
    }
}

#[test]
fn a_working_names_its_context() {
    let source = "int id(int a) { return a; }\nint main() {\nid(1);\nid(2); }";
    assert!(working_at(source, 0).contains("the start of id; called from line 4"));
}

#[test]
fn merged_calls_are_blamed_and_the_proof_names_the_context() {
    let source = "int id(int a) { return a; }\nint main() { int p = id(2), q = id(-2); return 8 / p; }";
    assert!(text(&why(source, "--context 0")["sentence"]).contains("share one context"));
    let proof = Page::open(source, "--context 0").ask("prove", json!({ "check": 0 }));
    assert!(text(&proof["sentence"]).contains("--context all"), "{proof}");
}

fn first_check(source: &str, options: &str) -> String {
    Page::open(source, options).ask("outline", json!({}))["checks"][0].to_string()
}

#[test]
fn termination_claims_no_more_than_it_has_shown() {
    let stuck = first_check("while n > 0 do while true do skip done; n := n - 1 done", "--termination");
    assert!(stuck.contains("ends if each of its turns does") && stuck.contains("ends if its turns do"), "{stuck}");
    let asking = first_check("k := 0;\nwhile k != 3 do k := ? done", "--termination");
    assert!(asking.contains("can be endless") && asking.contains("if line 2 always chooses"), "{asking}");
    let collatz = "while n > 1 do\nif n % 2 = 0 then n := n / 2 else n := 3 * n + 1 fi done";
    let checks = Page::open(collatz, "--termination").ask("outline", json!({}))["checks"].to_string();
    assert!(checks.contains("the test on line 2 fails"), "{checks}");
}

#[test]
fn two_tests_on_a_line_have_their_own_labels() {
    let source = "if a > 0 then skip fi; if b > 0 then skip fi;\nskip";
    let working = Page::open(source, "--split 1").ask("working", json!({ "point": 9 })).to_string();
    assert!(working.contains("on line 1 (test 1); else on line 1 (test 2)"), "{working}");
}

#[test]
fn a_check_that_drops_states_has_a_tree() {
    let working = working_at("d := [0, 9]; r := 100 / (9 - d)", 2);
    assert!(
        working.contains("check ≠") && working.contains(r#""down":"[0, 8]","label":"d","up":"[0, 9]""#),
        "{working}"
    );
    assert!(!working_at("d := [0, 8]; r := 100 / (9 - d)", 2).contains("check ≠"));
}

#[test]
fn a_measure_is_not_claimed_of_a_turn_that_leaves() {
    let exception = "A turn that leaves the loop does not count";
    assert!(first_check("j := 0; repeat j := j + 1 until j >= 4", "--termination").contains(exception));
    assert!(!first_check("j := 0; while j < 4 do j := j + 1 done", "--termination").contains(exception));
}

#[test]
fn a_falling_real_is_not_taken_for_an_end() {
    let halving = "r := 64; decreases r while r > 0 do r := r / 2 done";
    let warns = |options| Page::open(halving, options).ask("outline", json!({})).to_string().contains("fall for ever");
    assert!(warns("--numbers rationals") && !warns(""));
}

#[test]
fn an_invariant_gets_no_credit_that_is_not_its_own() {
    let count = "while i < 9 do i := i + 1 done; assert i = 9";
    let pair = first_check(&format!("i := 0; invariant i >= 0 invariant i <= 9 {count}"), "");
    assert!(pair.contains("Together with the loop’s other invariants, it is strong enough"), "{pair}");
    assert!(!first_check(&format!("i := 0; invariant i <= 9 {count}"), "").contains("Together"));
    let unreached = first_check(&format!("i := 0; assume i > 0; invariant i <= 3 {count}"), "");
    assert!(unreached.contains("No run gets to this loop") && !unreached.contains("Inductive"), "{unreached}");
}

#[test]
fn why_passes_over_every_widening_that_only_hastens_its_loop() {
    let source = "int t[6]; for k := 0 to 5 do t[k] := k done; for i := 0 to 5 do skip done; assert t[3] = 3";
    let answer = Page::open(source, "").ask("why", json!({ "check": 1 }));
    assert!(text(&answer["sentence"]).contains("what an array holds"), "{answer}");
}

#[test]
fn widening_gives_up_only_what_it_drops() {
    let source = "int t[50]; i := 0; while i < 50 do t[i] := 1; i := i + 1 done";
    let mut page = Page::open(source, "--domain zones --arrays segments");
    let sentences: Vec<Value> =
        (1..15).map(|step| page.ask("working", json!({ "step": step }))["sentence"].take()).collect();
    assert!(sentences.contains(&json!("The state grew, so ∇ weakens 0 ≤ i ≤ 1 to i ≥ 0.")), "{sentences:?}");
}

const MAGNITUDES: &str = "--domain mag --definition 'domain mag value within(k) means -k <= n <= k shown \"±k\" \
                          top = within(+oo) alpha(a, b) = within(max(abs(a), abs(b)))'";

#[test]
fn alpha_takes_both_bounds_of_a_range_at_once() {
    let comparison = Page::open("x := [1, 2] + 4 - 4", MAGNITUDES).compare("--domain concrete");
    assert_eq!(comparison["rows"][1]["alpha"], "x: ±2");
    assert!(text(&comparison["rows"][1]["loss"]).contains("statement by statement"), "{comparison}");
}

#[test]
fn a_guess_may_use_any_notation_of_a_users_domain() {
    let mut page = Page::open("x := 3; y := 9", MAGNITUDES);
    for (guess, grade) in [("x:±3,y:±9", "right"), ("y is ±10 and x: ±3", "weaker"), ("x: ±2; y: ±9", "unsound")]
    {
        assert_eq!(page.ask("judge", json!({ "step": 3, "text": guess }))["grade"], grade, "{guess}");
    }
}
