use super::{expr, program, reads, refuses, warns};
use crate::ast::StatementKind;
use crate::options::Language::While;
use crate::syntax::read_condition;

#[test]
fn every_spelling_of_a_loop_is_one_tree() {
    let spellings = [
        "while a < 5 do a := a + 2; b := 0 done; c := 1",
        "WHILE a < 5 DO a ← a + 2; b ← 0; OD; c ← 1;;",
        "while a < 5 do\n a += 2\n b = 0\nend\nc = 1",
        "while (a < 5) { a = a + 2; b = 0; } c = 1;",
        "while a < 5 do { a += 2; b := 0 }; c := 1",
        "while a < 5 do ( a += 2; b := 0; ); c := 1",
        "begin while a < 5 do begin a += 2; b := 0 end; c := 1 end.",
        "begin while a < 5 do a += 2; b := 0 end; c := 1 end",
        "while a < 5 do { a += 2; b := 0 } done c := 1",
        "while a < 5 do a += 2; b := 0 end while; c := 1",
        "# one\nwhile a < 5 (* two *) do a += 2; /* three */ b := 0 endwhile // four\nc := 1",
    ];
    reads(While, &spellings, "while (a < 5) {a := (a + 2); b := 0}; c := 1");
}

#[test]
fn every_spelling_of_a_test_is_one_tree() {
    let spellings = [
        "if a <> 0 then b := 1 else b := 2 fi",
        "if a != 0 then b := 1; else b := 2; endif;",
        "if a ≠ 0 then b := 1 else b := 2",
        "if (a != 0) { b = 1; } else { b = 2; }",
        "if (a != 0) b = 1; else b = 2;",
        "if a != 0 then { b := 1 } else b := 2 end",
    ];
    reads(While, &spellings, "if (a ≠ 0) {b := 1} else {b := 2}");
    let chains = [
        "if ? then if * then skip elif brandom then halt else break fi; continue fi",
        "if ? then if (*) then skip else if * then halt else break fi fi; continue fi",
        "if ? then { if * then skip else if * then halt else break;\ncontinue }",
    ];
    reads(While, &chains, "if Any {if AnyBool {skip} else {if AnyBool {halt} else {break}}; continue}");
}

#[test]
fn closing_words_go_to_the_nearest_header_that_can_take_them() {
    reads(While, &["while p do\n  a := 1;\nb := 2"], "while p {a := 1}; b := 2");
    reads(While, &["while p do\n if q then a := 1;\n b := 2\ndone"], "while p {if q {a := 1}; b := 2}");
    reads(While, &["while p do while q do { a := 1 }; b := 2 done"], "while p {while q {a := 1}; b := 2}");
    reads(While, &["while p do while (q) { a := 1 } done"], "while p {while q {a := 1}}");
    reads(While, &["if p then if q then a := 1 else a := 2"], "if p {if q {a := 1} else {a := 2}}");
    reads(While, &["if p then if (q) { a := 1 }; b := 1 else halt fi"], "if p {if q {a := 1}; b := 1} else {halt}");
}

#[test]
fn a_layout_that_suggests_another_reading_warns() {
    let outline = "while p {a := 1}; b := 2";
    warns(While, "while p do\n  a := 1;\n  b := 2", outline, "line 3 is outside the `while` on line 1");
    warns(While, "while p do a := 1; b := 2", outline, "outside the `while`");
    warns(While, "while p do\n  (a := 1);\n  b := 2", outline, "outside the `while`");
    let nested = "if p then\n  if q then\n    begin a := 1 end;\n    b := 2\n  fi";
    warns(While, nested, "if p {if q {a := 1}; b := 2}", "outside the `if` on line 2");
    reads(While, &["while p do (a := 1); b := 2 done"], "while p {{a := 1}; b := 2}");
    warns(While, "if p then\n  if q then skip\nelse halt", "if p {if q {skip} else {halt}}", "the `if` on line 2");
    let text = "while p do\n  while q do\n    a := 1;\n  b := 2\ndone";
    warns(While, text, "while p {while q {a := 1; b := 2}}", "lined up with line 1");
    warns(While, "while p do\na := 1;\nb := 2", outline, "outside the `while`");
    warns(While, "while (p);\n{ a := 1 }", "while p {skip}; {a := 1}", "outside the `while`");
    warns(While, "assume !a < b", "assume !(a < b)", "unlike in C");
    warns(While, "[w] skip", "skip", "--widen-at");
    let text = "for i := 1 to n do n := n - 1 done";
    warns(While, text, "for i := 1; (i ≤ n); i := (i + 1) {n := (n - 1)}", "changes `n`");
}

#[test]
fn other_loops_and_jumps() {
    let counting = ["for i := 1 to n do skip", "for (i = 1; i <= n; i += 1) { skip }"];
    reads(While, &counting, "for i := 1; (i ≤ n); i := (i + 1) {skip}");
    reads(While, &["for i := 9 downto 0 do skip od"], "for i := 9; (i ≥ 0); i := (i - 1) {skip}");
    let repeating = ["repeat a++; b-- until a > b", "do { a++; b-- } while (!(a > b));"];
    reads(While, &repeating, "do {evaluate a++; evaluate b--} while !(a > b)");
    reads(While, &["invariant a >= 0\nwhile ? do skip od"], "invariant (a ≥ 0) while Any {skip}");
    reads(While, &["A: B: go to C; goto A; C:"], "A: B: goto C; goto A; C: skip");
}

#[test]
fn simple_statements() {
    reads(While, &["a := ?", "input(a)", "input a", "a := random", "a := rand()"], "a := Any");
    reads(While, &["a := [-1, 4]", "a := [-1; 4]", "a := rand(-1, 4)", "a := [-1..4]"], "a := [-1, 4]");
    reads(While, &["a := [-oo, 0]; b := [n, +∞]"], "a := [∞, 0]; b := [n, ∞]");
    reads(While, &["inf := 1; a := [-inf, inf]"], "inf := 1; a := [-(inf), inf]");
    reads(While, &["a, b := b, a; a *= b + 1"], "a, b := b, a; a := (a * (b + 1))");
    reads(While, &["print a, b + 1", "print(a, b + 1)"], "evaluate a, (b + 1)");
    reads(While, &["var a, b : 1..9, c : real; int d = 2"], "Range([1, 9]) a, Range([1, 9]) b, Real c; Int d := 2");
    reads(While, &["a := b\n++c\n(d := 1)"], "a := b; evaluate ++c; {d := 1}");
    reads(While, &["1: a := 0;\n2: assume a in [0, n]"], "a := 0; assume (0 ≤ a ≤ n)");
    reads(While, &["assume a++ in (-oo, +oo)"], "assume Or(a++, true)");
    reads(While, &["", "// nothing"], "");
}

#[test]
fn words_beyond_the_core_can_be_variables() {
    for word in ["print", "input", "to", "random", "mod", "for", "until", "var", "halt", "assert", "done1", "iffy"] {
        reads(While, &[&format!("a := b\n{word} := {word} + 1")], &format!("a := b; {word} := ({word} + 1)"));
    }
}

#[test]
fn operators_bind_as_in_c_but_for_not() {
    reads(While, &["a := 9 - 4 - -b * 2 mod 3", "a := 9 − 4 − −b × 2 % 3"], "a := ((9 - 4) - ((-(b) * 2) % 3))");
    reads(While, &["a := b++ + --c--1"], "a := ((b++ + --c) - -1)");
    let conditions =
        ["assume not a = 1 or 0 <= b < 9 and c > 0 and true", "assume ¬a == 1 ∨ 0 ≤ b < 9 ∧ c > 0 && TRUE"];
    reads(While, &conditions, "assume Or(!(a = 1), And((0 ≤ b < 9), (c > 0), true))");
    reads(While, &["assume a < 1 | b < 1 & c < 1"], "assume StrictOr((a < 1), StrictAnd((b < 1), (c < 1)))");
}

#[test]
fn spans_cover_a_statement_with_its_semicolon() {
    let text = "L: while a − 1 > 0 do /* ﬁ */ a := (a) ÷ 2 ; od ; // end\nskip";
    let program = program(While, text);
    let whole = &program.main.body.statements[0];
    assert_eq!(&text[whole.span.start..whole.span.end], "while a − 1 > 0 do /* ﬁ */ a := (a) ÷ 2 ; od ;");
    let StatementKind::Loop(inner) = &whole.kind else { panic!("not a loop") };
    assert!(text[..inner.body.start].ends_with(" do"));
    let span = inner.body.statements[0].span;
    assert_eq!(&text[span.start..span.end], "a := (a) ÷ 2 ;");
}

#[test]
fn mistakes_get_their_place_and_a_fix() {
    refuses(
        While,
        &[
            ("while (a < 3) §{\n a := 1;", "on line 1 is never closed: add `}`"),
            (
                "while p do skip done;\n§while q do\n  a := 1;\n  b := 2",
                "`while` on line 2 is never closed: add `done`",
            ),
            ("§repeat skip", "add `until`"),
            ("while p do §{ skip done", "add `}` before the `done`"),
            ("while p do skip §fi", "no open `if … then`"),
            ("skip §}", "nothing to close"),
            ("skip; §else skip", "follows no `if`"),
            ("§while p do", "has no body"),
            ("a := b + §;", "expected an expression after `+`, but found `;`"),
            ("a := b §+\nc := 1", "expected an expression after `+`"),
            ("a := (b + 1§;", "the `(` at line 1, column 6 is open"),
            ("a := 1 §b := 2", "expected an operator or `;`"),
            ("a := 2§b", "operator"),
            ("while a < §3\n a := 1 done", "expected `do`"),
            ("while a < 3§: a := 1", "expected `do`"),
            ("while a < 3 §od", "expected `do`"),
            ("if a < 3 §do skip", "expected `then`"),
            ("§whlie a < 3 do skip", "did you mean `while`?"),
            ("a §== 1", "expected `:=`"),
            ("if a §:= 1 then skip", "a comparison is written `=`"),
            ("§done := 1", "`done` cannot name a variable"),
            ("a = b §= 0", "could assign or compare"),
            ("§a, b := 1", "one value"),
            ("a := [1§]", "two ends"),
            ("a := b *§* 2", "as a product"),
            ("if a =§< 1 then skip", "`<=`"),
            ("while a §6= 1 do skip", "write `!=`"),
            ("assume a in §(0, 3)", "ends included"),
            ("b §[1] := 2", "no space after the name"),
            ("a := §f(1)", "no function `f`"),
            ("a := b §^ 2", "expected an operator or `;` after `b`, but found `^`: there is no operator for a power"),
            ("a := (b) §! 2", "expected an operator or `;` after `)`, but found `!`"),
            ("a := b; §^ 2", "a statement cannot start with `^`"),
            ("assume a++ > 0 §& b > 0", "neither may change it"),
            ("§invariant a > 0; skip", "just before its loop"),
            ("var a : §9..1", "empty"),
            ("skip §/* oops", "add `*/`"),
            ("Fie§\u{308}ld := 1", "U+0308"),
            ("et§à := 1", "a name cannot hold `à`"),
        ],
    );
}

#[test]
fn a_condition_reads_back_formulas_of_any_language() {
    let read = |text| read_condition(text).map(|condition| expr(&condition));
    assert_eq!(read("(x' - 1) % 2 == 0 || !(end >= done)").unwrap(), "Or((((x' - 1) rem 2) = 0), !(end ≥ done))");
    assert_eq!(read("0 ≤ random ≤ 2n + 1 and not false").unwrap(), "And((0 ≤ random ≤ ((2 * n) + 1)), !false)");
    assert_eq!(read("x ∈ [1, +∞) ∧ y ∈ (−∞, 2] ∧ z ∈ (-∞, +∞)").unwrap(), "And((1 ≤ x), (y ≤ 2), true)");
    for bad in ["", "x +", "x + 1", "x > 0 y", "(x > 0"] {
        assert!(read(bad).unwrap_err().message.starts_with("expected"), "{bad}");
    }
}
