use super::{Action, Cfg, CheckKind, Next};
use crate::source::Source;
use crate::syntax::read_condition;
use crate::testing::Sample;

fn lowered(text: &str, options: &str) -> Cfg {
    Sample::new(text, options).cfg()
}

fn names(cfg: &Cfg) -> Vec<String> {
    let names = |point: &super::Point| point.names.iter().map(ToString::to_string).collect::<Vec<_>>().join("=");
    cfg.points.iter().map(names).collect()
}

fn show(cfg: &Cfg, actions: &[Action]) -> String {
    actions.iter().map(|action| action.show(&cfg.variables)).collect::<Vec<_>>().join("; ")
}

fn code(text: &str, options: &str, point: &str) -> String {
    let cfg = lowered(text, options);
    match &cfg.points[cfg.find_point(point).unwrap()].next {
        Next::Run(actions, _) => show(&cfg, actions),
        Next::Branch(cond, _) => cond.show(&cfg.variables),
        other => format!("{other:?}"),
    }
}

const COUNT: &str = "x := 1;\nwhile x <= 100 do\n  x := x + 1\ndone;\nassert x = 101";

#[test]
fn points_follow_the_source() {
    let expected = ["entry", "after@1", "head@2", "body@2", "after@3", "after@2", "after@5=exit"];
    assert_eq!(names(&lowered(COUNT, "")), expected);
    let expected = ["entry", "then@1", "after@1.2", "else@1", "after@1", "after@1.3=exit"];
    assert_eq!(names(&lowered("if x > 0 then x := 0 fi; skip", "")), expected);
    let procedures = lowered("proc f() returns ()\nbegin skip; end\nbegin () = f(); end", "");
    assert_eq!(names(&procedures), ["entry@1", "after@2=exit@1", "entry", "after@3=exit"]);
}

#[test]
fn compact_merges_what_only_flows_into_a_join() {
    let expected = ["entry", "after@1=head@2=after@3", "body@2", "after@2", "after@5=exit"];
    assert_eq!(names(&lowered(COUNT, "--points compact")), expected);
    let nested = lowered("while ? do\nif ? then\nskip\nfi\ndone", "--points compact");
    assert_eq!(names(&nested), ["entry", "head@1=after@3=else@2=after@2", "body@1", "then@2", "after@1=exit"]);
}

#[test]
fn points_are_found_by_name_number_or_label() {
    let cfg = lowered("A: x := 1;\nB: while x < 5 do x++ done;\nC: if ? then goto C fi", "");
    let found = ["A", "B", "head@2", "3", "C", "head@3"].map(|text| cfg.point_title(cfg.find_point(text).unwrap()));
    assert_eq!(found, ["A", "B", "B", "B", "C", "C"]);
    assert_eq!(cfg.point_title(1), "2");
    assert!(cfg.find_point("haed@2").unwrap_err().message.ends_with("did you mean `head@2`?"));
    assert!(cfg.find_point("0").is_err() && cfg.find_point("99").is_err());
}

#[test]
fn increments_need_no_temporary() {
    assert_eq!(code("while n++ < 3 do skip", "", "head@1"), "(n := n + 1; n - 1 < 3)");
    assert_eq!(code("y := x++ + x++", "", "entry"), "x := x + 1; x := x + 1; y := x - 2 + (x - 1)");
    assert_eq!(code("if x > 5 and --y > 0 then skip fi", "", "entry"), "x > 5 ∧ (y := y - 1; y > 0)");
}

#[test]
fn a_value_is_copied_only_when_it_would_change() {
    assert_eq!(code("x, y := y, x", "--uninitialized zero", "entry"), "tmp·1 := x; x := y; y := tmp·1");
    assert_eq!(code("assume 0 <= [1, 5] <= x", "", "entry"), "tmp·1 := [1, 5]; assume 0 ≤ tmp·1 ∧ tmp·1 ≤ x");
    let call = "int f(int p, int q) { return p; }\nint main() { int x = 1, y = 2;\ny = f(x, x); }";
    assert_eq!(code(call, "--uninitialized zero", "after@2"), "tmp·1 := x; y := f(x, tmp·1)");
}

#[test]
fn a_temporary_is_shown_as_the_text_that_it_stands_for() {
    let text = "int max(int a, int b) { return a; }\nint main() { int x, y;\nassert(max(x, y + 1) >= x); }";
    let cfg = lowered(text, "--uninitialized zero");
    let point = cfg.find_point("after@2").unwrap();
    let Next::Run(actions, _) = &cfg.points[point].next else { panic!("not a statement") };
    let variables = cfg.variables_at(point, &Source::new(text));
    let shown: Vec<String> = actions.iter().map(|action| action.show(&variables)).collect();
    assert_eq!(shown, ["⟨y + 1⟩ := y + 1", "⟨max(x, y + 1)⟩ := max(x, ⟨y + 1⟩)", "assert ⟨max(x, y + 1)⟩ ≥ x"]);
}

#[test]
fn unsigned_arithmetic_wraps_once() {
    let text = "int main() { unsigned u = 1;\nu = 2 * u + 1; }";
    assert_eq!(code(text, "--integers 8", "after@1"), "u := (uint8_t) (2 * u + 1)");
}

#[test]
fn a_conversion_that_cannot_change_the_value_does_not_wrap() {
    let text = "int main() { unsigned char c = 300; int i; long l;\nl = c + 1u;\nc = i & 15;\ni = l; }";
    let codes = ["entry", "after@1.3", "after@2", "after@3"].map(|point| code(text, "", point));
    assert_eq!(codes, ["c := 44", "l := c + 1", "c := i & 15", "i := (int32_t) l"]);
}

#[test]
fn a_switch_is_a_chain_of_tests_that_only_go_forward() {
    let text = "int main() { int n; switch (n % 5) {\ncase 0: case 1: n = 1;\ndefault: break;\ncase 4: n = 2; } }";
    let codes = ["after@1", "else@3", "else@4"].map(|point| code(text, "", point));
    assert_eq!(codes, ["n % 5 = 0 ∨ n % 5 = 1", "n % 5 ≠ 4", "assume n % 5 = 4"]);
    let cfg = lowered(text, "");
    assert!(cfg.points.iter().enumerate().all(|(from, point)| point.next.edges().iter().all(|edge| edge.to > from)));
    assert_eq!(code("int main() { switch (rand(0, 3)) { case 2: ; } }", "", "entry"), "(switch := [0, 3]; switch = 2)");
}

#[test]
fn a_case_or_a_guard_is_not_quoted_as_if_its_text_were_the_whole_test() {
    let quoted = |text: &str| {
        let cfg = lowered(text, "--uninitialized zero");
        crate::analysis::code::quoting_edge(&cfg, &Source::new(text), cfg.procedures[cfg.main].entry, 0)
    };
    assert!(quoted("int f() { return 1; } int main() { switch (f()) { case 2: ; } }").ends_with("⟨f()⟩; switch = 2"));
    assert!(quoted("if abs(a) > 1 -> skip [] b > 0 -> skip fi").ends_with("⟨abs(a)⟩ > 1) ∧ (¬(b > 0) ∨ ?)"));
    assert_eq!(quoted("if abs(a) > 1 then skip fi"), "abs(a) > 1");
}

#[test]
fn checks_follow_the_semantics() {
    use CheckKind::*;
    for (text, options, expected) in [
        ("x := y / 2 + y % -3", "", &[][..]),
        ("x := y / 0; x := y % x", "", &[Division, Division]),
        ("x := 7 / 2; x := y / z", "--division natural", &[Division]),
        ("x := y / 2; x := 127; x := ?", "--integers 8", &[]),
        ("x := y / -1; x := 128; x := -y", "--integers 8", &[Overflow; 3]),
        ("var x : 1..9; x := ?; x := y", "", &[Overflow]),
        ("assume 0 < x < 5", "--uninitialized error", &[Uninitialized]),
        ("var n:int, r:real; begin n = n / 2; n = n /_i 2; r = r *_f r; end", "", &[Fraction, Overflow]),
        ("int main() { for (int i = 9; ; i = 1 / i) { if (i) continue; } }", "", &[Division]),
    ] {
        let kinds: Vec<CheckKind> = lowered(text, options).checks.iter().map(|check| check.kind).collect();
        assert_eq!(kinds, expected, "{text}");
    }
}

#[test]
fn an_invariant_is_asserted_at_the_head() {
    let text = "x := 0;\ninvariant x <= 9\nwhile x < 10 do x++ done";
    let cfg = lowered(text, "--points compact");
    assert_eq!(Source::new(text).line_of(cfg.checks[0].span.start), 2);
    assert_eq!(cfg.checks[0].invariant_of, cfg.find_point("head@3").ok());
}

#[test]
fn a_shadowing_variable_is_primed_and_dropped() {
    let cfg = lowered("int main() { int x = 1;\n{ int x = 2;\nx++; } }", "");
    let inner = cfg.find_point("after@3").unwrap();
    let cond = cfg.condition(&read_condition("x' = x + 2").unwrap(), inner).unwrap();
    assert_eq!(cond.show(&cfg.variables), "x' = x + 2");
    assert_eq!(cfg.points[inner].next.edges()[0].dropped, [cfg.points[inner].scope[1]]);
    assert!(cfg.condition(&read_condition("x' = 0").unwrap(), cfg.find_point("exit").unwrap()).is_err());
}

#[test]
fn what_a_procedure_changes_is_frozen() {
    let cfg = lowered("int g, h; void f(int a, int b) { a = g = b; } void e() { f(h, h); } int main() { e(); }", "");
    let prologues = [0, 1].map(|index| show(&cfg, &cfg.procedures[index].prologue));
    assert_eq!(prologues, ["a₀ := a; g₀ := g", "g₀ := g"]);
    assert_eq!(cfg.procedures[0].inputs[1], cfg.procedures[0].parameters[1]);
}

#[test]
fn a_precondition_makes_inputs() {
    let cfg = lowered("int main() { int n; int m; m = n; }", "--pre n>0 --uninitialized error");
    assert_eq!(show(&cfg, &cfg.procedures[0].prologue), "var n; n := ?; assume n > 0");
    let error = Sample::new("count := 1", "--pre cuont>0").lower().unwrap_err();
    assert_eq!(
        (&*error.message, error.span),
        ("in `--pre`: no variable `cuont` is in scope there; did you mean `count`?", None)
    );
}

#[test]
fn errors_have_their_place() {
    for (text, place, message) in [
        ("int main() { int total; totl = 1; }", "totl", "did you mean `total`?"),
        ("int main() { { int x; } x = 1; }", "x", "not declared"),
        ("int main() { int x; int x; }", "x", "already declared"),
        ("int f(int a) { return a; } int main() { f(1, 2); }", "f", "takes 1 argument, not 2"),
        ("void f() { } int main() { int x = f(); }", "f", "returns 0 values, not 1"),
        ("int main() { main(); }", "main", "cannot be called"),
        ("int f() { return 1; } int g = f(); int main() { }", "f()", "cannot call"),
        ("x := 1; break", "break", "not inside a loop"),
        ("goto Out", "Out", "no label"),
        ("L: skip; L: skip", "L", "used twice"),
        ("x, x := 1, 2", "x", "two values"),
        ("assume x > 0 & [0, y] > 0", "[0, y] > 0", "a step of its own"),
    ] {
        let error = Sample::new(text, "").lower().unwrap_err();
        assert!(error.message.contains(message), "{text}: {error}");
        assert_eq!(Source::new(text).slice(error.span.unwrap()), place, "{text}");
    }
}

#[test]
fn large_programs_are_lowered_or_refused_by_name() {
    let chain: String = (1..3_000).map(|n| format!("int f{n}(int a) {{ g++; return f{}(a) + 1; }}\n", n - 1)).collect();
    let cfg = lowered(&format!("int g; int f0(int a) {{ return a; }}\n{chain}int main() {{ f2999(0); }}"), "");
    assert_eq!(cfg.procedures.iter().map(|procedure| procedure.changes.len()).sum::<usize>(), 2_999);
    let many: String = (0..=crate::limits::VARIABLES).map(|n| format!("x{n} := 0;")).collect();
    assert!(Sample::new(&many, "").lower().unwrap_err().message.contains("limit of 2000 variables"));
}
