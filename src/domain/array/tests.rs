//! What each abstraction says and proves.

use crate::analysis::{Analysis, Verdict, prove};
use crate::cfg::CheckKind;
use crate::options::Options;

fn analysed(text: &str, options: &str) -> Analysis {
    let mut analysis = Analysis::start(text, None, &Options::parse(options).unwrap(), false).unwrap();
    analysis.finish().unwrap();
    analysis
}

/// What the state at a point says of the first array.
fn contents(text: &str, options: &str, point: &str) -> String {
    let analysis = analysed(text, options);
    let point = analysis.cfg().find_point(point).unwrap();
    analysis.model.arrays(point, &analysis.last_pass().parts(point, usize::MAX)).remove(0).1
}

/// The assertion, or else the last check.
fn main_check(analysis: &Analysis) -> usize {
    let checks = &analysis.cfg().checks;
    checks.iter().position(|check| check.kind == CheckKind::Assertion).unwrap_or(checks.len() - 1)
}

fn verdict(text: &str, options: &str) -> &'static str {
    let analysis = analysed(text, options);
    analysis.verdicts()[main_check(&analysis)].name()
}

fn refusal(text: &str) -> String {
    Analysis::start(text, None, &Options::new(), false).err().expect(text).message
}

#[test]
fn each_abstraction_has_its_notation() {
    let text = "int main() { int t[4] = {6, 2}; t[0] = 9; }";
    assert_eq!(contents(text, "--arrays smash", "exit"), "t[*] ∈ [0, 9]");
    assert_eq!(contents(text, "--arrays cells", "exit"), "t = ⟨9, 2, 0, 0⟩");
    let square = "int m[2][2] = {{1}, {2, 3}};\nint main() { m[1][0]++; }";
    assert_eq!(contents(square, "--arrays cells", "exit"), "m = ⟨⟨1, 0⟩, ⟨3, 3⟩⟩");
    let fill = "int t[50]; i := 0;\nwhile i < 50 do t[i] := 8; i := i + 1 done";
    assert_eq!(contents(fill, "--arrays segments --domain zones", "head@2"), "∀k ∈ [0, i): t[k] = 8");
}

#[test]
fn a_segment_follows_the_bounds_that_are_learnt_later() {
    let text = "int t[6]; i := 0; while i < 6 do t[i] := i; i := i + 1 done; assert t[5] >= 0";
    assert_eq!(verdict(text, "--arrays segments"), "proved");
}

#[test]
fn a_new_segment_is_joined_in_and_widened_a_turn_later() {
    let text = "int t[6]; i := 0;\nwhile i < 6 do t[i] := i; i := i + 1 done";
    let mut analysis =
        Analysis::start(text, None, &Options::parse("--arrays segments --domain zones").unwrap(), true).unwrap();
    analysis.finish().unwrap();
    let head = analysis.cfg().find_point("head@2").unwrap();
    let at_head = |steps| analysis.model.text(head, &analysis.last_pass().parts(head, steps));
    let chain: Vec<String> = (0..analysis.steps()).map(at_head).collect();
    assert!(chain.iter().any(|state| state == "0 ≤ i ≤ 1, ∀k ∈ [0, i): t[k] = 0"), "{chain:?}");
    // The next turn starts from the state that is shown.
    let trace = analysis.last_pass().trace().iter();
    let texts = trace.map(|step| analysis.model.text(head, std::slice::from_ref(&step.value))).collect::<Vec<_>>();
    assert!(texts.iter().any(|state| state == "1 ≤ i ≤ 2, ∀k ∈ [0, i): t[k] = k"), "{texts:?}");
}

#[test]
fn a_range_ends_with_its_array() {
    let text = "int one[1];\nint main() { int u[3] = {5, 6, 7}; }";
    assert_eq!(contents(text, "--arrays segments", "exit"), "∀k ∈ [0, 1): one[k] = 0");
}

#[test]
fn a_backward_pass_goes_through_cells() {
    let analysis = analysed("int t[2]; t[0] := x; t[1] := t[0] + 1; assert t[1] > 0", "--arrays cells --analysis fb");
    assert_eq!(analysis.model.text(0, &analysis.last_pass().parts(0, usize::MAX)), "x ∈ (-∞, -1]");
}

#[test]
fn a_length_costs_nothing() {
    let work = |length: u32| {
        let text = format!("int t[{length}]; for i := 0 to {length} - 1 do t[i] := i done; assert t[7] = 7");
        let analysis = analysed(&text, "--arrays segments --domain zones");
        assert!(analysis.abstract_verdicts().iter().all(Verdict::is_safe));
        analysis.work()
    };
    assert!(work(100_000) <= work(10));
}

#[test]
fn segments_follow_loops_of_several_shapes() {
    let loops = [
        ("for i := n - 1 downto 0 do t[i] := 3 done", "t[j] = 3"),
        ("t[0] := 4; for i := 1 to n - 1 do t[i] := 3 done", "t[j] >= 3"),
        ("low := t[0]; for i := 0 to n - 1 do if t[i] < low then low := t[i] fi done", "low <= t[j]"),
        ("int u[n]; for i := 0 to n - 1 do u[i] := t[i] + 1 done", "u[j] > t[j]"),
    ];
    for (code, claim) in loops {
        let text = format!("n := [1, +oo]; int t[n];\n{code};\nj := [0, n - 1]; assert {claim}");
        assert_eq!(verdict(&text, "--arrays segments --domain zones"), "proved", "{text}");
        assert_eq!(verdict(&text, "--arrays smash --domain zones"), "possible", "{text}");
    }
}

#[test]
fn a_parameter_is_the_array_of_its_caller() {
    let swap = "void swap(int p[], int q[]) { p[0] += q[0]; q[0] = p[0] - q[0]; p[0] -= q[0]; }\n";
    let apart = format!("{swap}int main() {{ int s[1] = {{1}}, t[1] = {{2}}; swap(s, t); assert(s[0] == 2); }}");
    assert_eq!(verdict(&apart, "--arrays cells"), "proved");
    let same = format!("{swap}int main() {{ int s[1] = {{1}}; swap(s, s); assert(s[0] == 1); }}");
    assert_eq!(verdict(&same, "--arrays cells"), "fails");
    let short = "int last(int p[], int n) { return p[n]; }\nint main() { int s[2] = {0}; return last(s, 2); }";
    assert_eq!(verdict(short, ""), "fails");
}

#[test]
fn bounds_are_those_that_are_declared() {
    assert_eq!(verdict("var t : array[1..5]; t[5] := 0", ""), "proved");
    assert_eq!(verdict("var t : array[1..5]; t[0] := 0", ""), "fails");
    assert_eq!(verdict("n := [0, 3]; int t[n]", ""), "fails");
    assert_eq!(verdict("n := [1, 3]; int t[n]; n := 9; t[length(t) - 1] := 0", "--domain zones"), "proved");
    assert_eq!(verdict("t[-4] := 1; assert t[-4] = 1", "--arrays segments"), "proved");
    assert_eq!(verdict("int main() { short t[] = {1, 2, 3}; t[sizeof t / sizeof t[0]] = 0; }", ""), "fails");
    assert_eq!(verdict("int t[2]; t[0] := 1; x := t[1]", "--uninitialized error"), "fails");
    assert_eq!(verdict("int t[2]; t[0] := 1; x := t[0]", "--uninitialized error --arrays cells"), "proved");
}

#[test]
fn prove_climbs_through_the_abstractions() {
    let by = |text: &str| {
        let analysis = analysed(text, "");
        prove::prove(analysis.program()).unwrap()[main_check(&analysis)].by.as_ref().expect(text).to_string()
    };
    assert!(by("int t[2]; t[0] := 1; t[1] := ?; assert t[0] = 1").contains("cells"));
    assert!(by("int t[500]; for i := 0 to 499 do t[i] := 2 * i done; assert t[90] = 180").contains("segments"));
}

#[test]
fn misuse_is_refused_by_name() {
    for (text, words) in [
        ("int t[3]; x := t + 1", "is an array"),
        ("x := 1; x[0] := 2", "not an array"),
        ("t[0] := 1; int t[3]", "before its first use"),
        ("int t[0]", "at least 1"),
        ("int t[2][2]; t[1] := 0", "takes 2 indices"),
        ("int main() { int t[2] = {1, 2, 3}; }", "more values"),
        ("void f(char p[]) {}\nint main() { int t[2]; f(t); }", "another type"),
        ("void f(int p[]) { int t[1]; f(t); }\nint main() { int s[1]; f(s); }", "its own array"),
        ("int f(int p[]) { return sizeof p; }\nint main() { }", "size of a pointer"),
    ] {
        assert!(refusal(text).contains(words), "{text}: {}", refusal(text));
    }
    assert!(refusal(&format!("x := {}0{}", "t[".repeat(5_000), "]".repeat(5_000))).contains("too many nested"));
}

#[test]
fn an_open_order_of_evaluation_on_cells_is_a_warning() {
    let warnings = |statement: &str| {
        let text = format!("int g[2];\nint bump(void) {{ return g[0]++; }}\nint main() {{ int i = 0; {statement}; }}");
        analysed(&text, "").cfg().warnings.len()
    };
    assert_eq!(["i = g[0] + bump()", "g[i] = i++", "g[0] = g[1] = bump()", "g[i++] = 1"].map(warnings), [1, 1, 0, 0]);
}
