//! While as books print it.

use super::{program, reads, refuses};
use crate::limits::BRACKETS;
use crate::options::Language::While;
use crate::source::Source;
use crate::syntax::read;
use crate::testing::Sample;

#[test]
fn a_blocks_label_names_the_point_before_it() {
    let spellings = [
        "[p := 1]^1; while [p < 9]^2 do ([p := p * 2]^{3}); [skip]^4",
        "[p := 1]¹; while [p < 9]² do [p := p * 2]³ od; [skip]⁴",
        "[p := 1]1; while [p < 9]2 do [p := p * 2]3 od; [skip]4",
    ];
    reads(While, &spellings, "1: p := 1; 2: while (p < 9) {3: p := (p * 2)}; 4: skip");
    let cfg = Sample::new(spellings[0], "").cfg();
    let titles: Vec<String> = (0..cfg.points.len()).map(|point| cfg.point_title(point)).collect();
    assert_eq!(titles, ["1", "p2", "2", "3", "p5", "4", "p7"]);
    assert!(titles.iter().enumerate().all(|(point, title)| cfg.find_point(title) == Ok(point)));
    reads(While, &["if [0, 1] > 0 then skip fi"], "if ([0, 1] > 0) {skip}");
}

#[test]
fn line_numbers_are_labels_where_a_goto_names_one() {
    let listing = "10: k := 3\n20: if k <= 0 goto 50\n30: k := k - 1\n40: goto 20\n50:";
    reads(While, &[listing], "10: k := 3; 20: if (k ≤ 0) {goto 50}; 30: k := (k - 1); 40: goto 20; 50: skip");
}

#[test]
fn open_guards_are_a_free_choice() {
    let choice = "if And((a > b), Or(!(a < b), AnyBool)) {a := (a - b)} else {assume (a < b); b := (b - a)}";
    reads(While, &["if a > b -> a := a - b [] a < b -> b := b - a fi"], choice);
    let loops =
        ["do a > b -> a := a - b\n[] a < b -> b := b - a\nod", "do a > b → a := a - b; □ a < b → b := b - a od"];
    reads(While, &loops, &format!("while Or((a > b), (a < b)) {{{choice}}}"));
    let nested = "invariant a >= 0\ndo a > 0 -> if p then a := 0 fi; if q -> skip fi od";
    reads(While, &[nested], "invariant (a ≥ 0) while (a > 0) {if p {a := 0}; {assume q; skip}}");
    reads(While, &["do a-- while (a-->0)"], "do {evaluate a--} while (a-- > 0)");
}

#[test]
fn percent_comments_and_bullets_are_skipped() {
    let spellings = [
        "% one % a := b % 2 % c; % two\n% while • a do % three % skip od",
        "a := b\n% 2 % c\n% one %\nwhile a do skip od",
    ];
    reads(While, &spellings, "a := ((b % 2) % c); while a {skip}");
}

#[test]
fn a_bracket_that_faces_outward_leaves_its_end_out() {
    reads(While, &["a := [1, +oo[; b := ]-oo, n[; c := ]0, 5]"], "a := [1, ∞]; b := [∞, n open]; c := [0 open, 5]");
    reads(While, &["assume a in ]0, n["], "assume (0 < a < n)");
    assert_eq!(program(While, &"a := [0, n[; b := ]0, 1];".repeat(BRACKETS)).main.body.statements.len(), 2 * BRACKETS);
    let deep = "a := ".to_owned() + &"]0, ".repeat(BRACKETS + 1);
    assert!(read(&Source::new(&deep), While).unwrap_err().message.contains("limit on nesting"));
}

#[test]
fn everyday_functions_and_connectives() {
    reads(
        While,
        &["abs := abs(a); min := max(min, 0, 1); ok := a < 5"],
        "abs := abs(a); min := max(min, 0, 1); ok := (a < 5)",
    );
    let implications = ["assert a < 0 or p = 1 => b > 0 => c > 0", "assert a < 0 ∨ p = 1 ⇒ (b > 0 ⇒ c > 0)"];
    reads(While, &implications, "assert Or(!Or((a < 0), (p = 1)), Or(!(b > 0), (c > 0)))");
}

#[test]
fn a_bare_input_is_any_value_unless_it_is_assigned() {
    reads(While, &["a := input + 1"], "a := (Any + 1)");
    reads(While, &["a := input; input := 1"], "a := input; input := 1");
}

#[test]
fn a_claim_may_be_written_as_a_state_is_printed() {
    for (state, outline) in [
        ("2y = 3x - 3, 0 ≤ n ≤ 9", "And(((2 * y) = ((3 * x) - 3)), (0 ≤ n ≤ 9))"),
        ("x + y ≡ 1 (mod 2), y ≡ z (mod 3)", "And(((((x + y) - 1) rem 2) = 0), (((y - z) rem 3) = 0))"),
        ("x is odd ∧ y: POSZ", "And(((x rem 2) ≠ 0), (y ≥ 0))"),
        ("x: +, y: −, z: ≠0", "And((x > 0), (y < 0), (z ≠ 0))"),
        ("y ∈ [0, +∞), w = 1 ∨ w ∈ {-5, 5}", "And((0 ≤ y), Or((w = 1), Or((w = -5), (w = 5))))"),
        ("(x, y) ∈ {(0, 1), (2, 3)}", "Or(And((x = 0), (y = 1)), And((x = 2), (y = 3)))"),
        ("⊤ ∨ ⊥", "Or(true, false)"),
    ] {
        reads(While, &[&format!("assume {state}")], &format!("assume {outline}"));
    }
    reads(While, &["for i := 1to 7mod 2do skip"], "for i := 1; (i ≤ (7 % 2)); i := (i + 1) {skip}");
}

#[test]
fn a_measure_stands_at_the_head_of_its_loop() {
    let text = "decreases := 0;\ninvariant i >= 0\ndecreases 2n - i, j\nwhile i < n do i++ done";
    let cfg = Sample::new(text, "--points compact").cfg();
    let [measure] = &cfg.measures[..] else { panic!("one measure") };
    assert_eq!(cfg.find_point("head@4"), Ok(measure.head));
    assert_eq!(measure.parts.iter().map(|part| part.show(&cfg.variables)).collect::<Vec<_>>(), ["2 * n - i", "j"]);
    assert!(Sample::new("decreases i++\nwhile ? do skip od", "").lower().unwrap_err().message.contains("a measure"));
}

#[test]
fn a_likely_slip_gets_a_warning() {
    let warnings = |text| Sample::new(text, "").cfg().warnings;
    assert!(warnings("var r : real; r := 3 * (1 / 2)")[0].message.contains("divides two integers"));
    assert!(warnings("var r : real; assume r <= 1/2")[0].message.contains("drops its fraction"));
    assert_eq!(warnings("var r : real; assume r / 2 <= 1 and k <= 1 / 2"), []);
    assert!(warnings("x := [5, 1]")[0].message.contains("holds no value"));
    assert_eq!(warnings("var r : real; r := r / 2; x := 1 / 2"), []);
}

#[test]
fn mistakes_get_their_place_and_a_fix() {
    refuses(
        While,
        &[
            ("a := 1 §[] b > 0 -> skip", "starts a guard"),
            ("§do a > 0 -> skip", "add `od`"),
            ("if §a++ > 0 -> skip fi", "cannot change a variable"),
            ("if a > 0 -> skip [] a < 0 §then skip fi", "expected `->`"),
            ("assume a §=> 1", "the comparison is `>=`"),
            ("assume a < 1§e6", "a product is written"),
            ("assume a < 1 §(mod 2)", "follows an equation"),
            ("§decreases a; skip", "just before its loop"),
            ("a := §max(a)", "two numbers"),
            ("skip; §% oops", "add `%`"),
        ],
    );
}
