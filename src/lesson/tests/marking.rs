use super::*;
use crate::lesson::class;

const COUNT: &str = "k := 0;\nwhile k < 3 do\n  k := k + 1\ndone";
const KLEENE: &str = "--widening none --iteration gauss-seidel";

#[test]
fn a_state_is_marked_by_meaning() {
    let cases = [
        (json!("0 <= k < 4"), "right", ""),
        (json!("k >= 0"), "weak", "k = 4"),
        (json!("[0, 2]"), "wrong", "k = 3"),
        (json!("k in [0, n]"), "unreadable", "`n`"),
        (json!(["k = 0"]), "unreadable", "not a list"),
        (json!(" "), "blank", ""),
    ];
    assert_marks(&asking("", COUNT, "state head@2"), &cases);
    assert_marks(&asking(KLEENE, COUNT, "state head@2 round 2"), &[(json!("[0, 1]"), "right", "")]);
}

#[test]
fn a_chain_is_each_new_state() {
    let cases = [
        (json!(["0", "[0, +oo]", "[0, 3]", ""]), "right", ""),
        (json!("bot\n0\nk >= 0\n0..3"), "right", ""),
        (json!(["0", "[0, +oo]"]), "wrong", "changes again"),
        (json!(["bot"]), "wrong", "changes again"),
        (json!(["0", "[0, 1]", "[0, 3]"]), "wrong", "State 2"),
        (json!(["0", "k >= 0", "0..3", "3"]), "wrong", "changes no more"),
        (json!(["1", "what"]), "unreadable", "State 2"),
    ];
    assert_marks(&asking("", COUNT, "chain head@2"), &cases);
}

#[test]
fn a_slip_in_a_table_costs_one_cell() {
    let lesson = asking(KLEENE, COUNT, "table head@2,after@3");
    let rows = json!([["0", "1"], ["0..1", "1..2"], ["0..2", "1..3"], ["0..3", "1..3"]]);
    let from_zero = json!([["bot", "bot"], rows[0], rows[1], rows[2], rows[3], rows[3]]);
    let slipped = json!([["0", "2"], ["0..2", "1..3"], ["0..3", "1..3"]]);
    let twice = json!([["0", "2"], ["0..2", "1..4"], ["0..4", "1..3"], ["0..3", "1..3"]]);
    let cases = [
        (rows.clone(), "right", ""),
        (from_zero, "right", ""),
        (slipped.clone(), "wrong", "one slip. Round 1, point"),
        (twice, "wrong", "2 slips"),
        (json!([rows[0], rows[1]]), "wrong", "the iteration goes on"),
        (json!([["0"]]), "unreadable", "2 states"),
    ];
    assert_marks(&lesson, &cases);
    let marker = faultless(&lesson);
    assert_eq!(mark(&marker, slipped).credit, 7.0 / 8.0);
    assert_eq!(mark(&marker, json!([rows[0], rows[1]])).credit, 0.5);
}

#[test]
fn a_slip_is_followed_through_sets_too() {
    let lesson = asking("--domain live-variables --iteration jacobi", "a := b;\nc := a;\nprint c", "table 1,2,3");
    let right = json!([["b", "a", "c"]]);
    let slipped = json!([["b", "a", "b, c"], ["b", "a, b", "c"], ["b", "a", "c"]]);
    assert_marks(&lesson, &[(right, "right", ""), (slipped, "wrong", "one slip")]);
}

#[test]
fn an_invariant_must_hold_be_kept_and_suffice() {
    let sum = "n := [0, +oo]; i := 0; s := 0;\nwhile i < n do i := i + 1; s := s + i done;\nassert 2 * s = n * (n + 1)";
    let cases = [
        (json!("2s = i(i + 1), i <= n"), "right", ""),
        (json!("invariant s = (i^2 + i) / 2 and i in [0, n]"), "right", ""),
        (json!("2s = i² + i"), "weak", "not enough for line 3"),
        (json!("top"), "weak", ""),
        (json!("s = i"), "wrong", "one turn leads from there to"),
        (json!("false"), "wrong", "does not hold on entry"),
        (json!("s = sqrt(i)"), "undecided", "cannot decide"),
        (json!("s = in"), "unreadable", "`i*n`"),
    ];
    assert_marks(&asking("", sum, "invariant 2"), &cases);
    let nested = "i := 0; t := 0;\nwhile i < 5 do\n  j := 0; while j < 3 do j++; t++ done; i++\ndone;\nassert t = 15";
    let cases =
        [(json!("t = 3i, i <= 5"), "right", ""), (json!("t = 2i"), "wrong", "not kept"), (json!("t = 3i"), "weak", "")];
    let lesson = asking("", nested, "invariant 2");
    assert_marks(&lesson, &cases);
    assert!(faultless(&lesson).solution(0).is_some());
}

#[test]
fn an_invariant_may_be_asked_of_c_with_calls() {
    let program = "int twice(int a) { return 2 * a; }\nint sum(int n) {\n  int s = 0;\n  \
                   for (int i = 0; i < n; i++) s += twice(1);\n  assert(s == 2 * n);\n  return s;\n}\n\
                   int main() { sum(3); sum(8); }";
    let cases =
        [(json!("s = 2i, i <= n"), "right", ""), (json!("s = i"), "wrong", "not kept"), (json!("s = 2i"), "weak", "")];
    assert_marks(&asking("", program, "invariant 4"), &cases);
}

#[test]
fn inputs_are_run() {
    let program = "a := [0, 99]; b := ?;\nassert b != 5;\nc := 10 / (a - 2 * b)";
    let cases = [
        (json!("6, 3"), "right", ""),
        (json!("b = 3; a := 6"), "right", ""),
        (json!("0 0"), "right", ""),
        (json!("1, 1"), "wrong", "no failure"),
        (json!("10, 5"), "wrong", "line 2"),
        (json!("-2, -1"), "wrong", "[0, 99]"),
        (json!("6"), "unreadable", "for `b`"),
        (json!("a = 6, z = 3"), "unreadable", "not to `z`"),
        (json!("six"), "unreadable", "not a number"),
    ];
    assert_marks(&asking("", program, "input 3"), &cases);
}

#[test]
fn options_must_prove_the_same_program() {
    let program = "i := 0; j := 0;\nwhile i < 9 do i++; j++ done;\nassert j = 9";
    let cases = [
        (json!("--domain zones"), "right", ""),
        (json!("–unroll 10 --division truncate"), "right", ""),
        (json!("--domain signs"), "wrong", "not proved"),
        (json!("--domain live-variables"), "wrong", "not proved"),
        (json!("--analysis b --post false"), "wrong", "not proved"),
        (json!("--pre false"), "wrong", "`--pre`"),
        (json!("--integers 8 --domain zones"), "wrong", "`--integers`"),
        (json!("--preset strongest"), "unreadable", "yourself"),
        (json!("zones"), "unreadable", "not an option"),
    ];
    assert_marks(&asking("--thresholds 5", program, "options 3"), &cases);
}

#[test]
fn a_value_is_the_calculators_result() {
    let cases = [
        (json!("x >= 0"), "right", "result"),
        (json!("T"), "weak", "the number -1"),
        (json!("[0, 2]"), "wrong", "the number 3"),
    ];
    assert_marks("```question q value [0, 1] widen [0, 2]\n```", &cases);
    assert_marks(
        &asking("--domain parity", "skip", "value 3 + 4"),
        &[(json!("2Z+1"), "right", ""), (json!("7"), "wrong", "")],
    );
    let relation = [(json!("0 <= x <= 2, y = x"), "right", ""), (json!("x = y"), "weak", "")];
    assert_marks(&asking("--domain zones", "skip", "value (x = 0, y = 0) join (x = 2, y = 2)"), &relation);
    let truth = [(json!("Yes"), "right", ""), (json!("false"), "wrong", ""), (json!("1"), "unreadable", "")];
    assert_marks("```question q value [1, 2] ⊑ [0, 2]\n```", &truth);
}

#[test]
fn a_domain_must_have_its_rules_keep_the_laws_and_prove_the_checks() {
    let start = "domain two\nvalue LOW means n <= 0\nvalue HIGH means n > 0\n";
    let lesson = format!(
        "```domain\n{start}```\n{}",
        asking("--domain two", "x := [1, 9]; y := x + x;\nassert y > 0", "domain add")
    );
    let with = |rules: &str| json!(format!("{start}{rules}"));
    let cases = [
        (with("add(HIGH, HIGH) = HIGH"), "right", ""),
        (json!(start.replace("two", "mine") + "add(HIGH, HIGH) = HIGH"), "right", ""),
        (with("add(_, _) = top"), "weak", "line 2"),
        (with("add(LOW, HIGH) = HIGH"), "wrong", "law of `add`"),
        (with(""), "wrong", "no rule for `add`"),
        (with("add(HIGH"), "unreadable", "line 4"),
    ];
    assert_marks(&lesson, &cases);
}

#[test]
fn a_damaged_sheet_spoils_only_its_own_row() {
    let marker = faultless(&asking("", COUNT, "state exit"));
    let sheet =
        |student: &str, answers: Value| json!({ "version": 1, "student": student, "answers": answers }).to_string();
    let texts = [
        format!("\u{feff}{}", sheet("=1+1", json!({ "q": 3 }))),
        sheet("b\u{1b}[2J", json!({ "q": "k = 4", "other": "" })),
        sheet("c", json!({ "q": "k=4" })),
        sheet("d", json!({ "q": { "k": 3 } })),
        "{\"version\": 1, \"ans".to_owned(),
        "{\"version\": 2}".to_owned(),
        "[".repeat(100_000),
    ];
    let sheets = texts.iter().map(|text| marker.mark_sheet("s.json", Ok(text))).collect();
    let marks = class::summarise(&marker.lesson, sheets);
    let rows: Vec<&str> = marks.csv.lines().skip(1).map(|row| row.trim_start_matches("\"s.json\",")).collect();
    assert_eq!(rows[0], r#""'=1+1","1","right","""#);
    assert_eq!(rows[1], "\"b\u{fffd}[2J\",\"0\",\"wrong\",\"the lesson has no question `other`\"");
    assert_eq!(rows[3], r#""d","0","unreadable","""#);
    assert!(rows[4].contains("not JSON") && rows[5].contains("version 2") && rows[6].contains("not JSON"));
    assert_eq!(json!(marks.common), json!([{ "question": "q", "answer": "k = 4", "mark": "wrong", "count": 2 }]));
}
