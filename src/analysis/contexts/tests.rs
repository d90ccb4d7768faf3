use crate::analysis::{Analysis, Verdict};
use crate::options::Options;
use crate::source::Outcome;

fn analysis(program: &str, options: &str) -> Outcome<Analysis> {
    let mut analysis = Analysis::start(program, None, &Options::parse(options)?, false)?;
    analysis.finish()?;
    Ok(analysis)
}

/// Each context of a point, as "label: state".
fn contexts(program: &str, options: &str, point: &str) -> Vec<String> {
    let analysis = analysis(program, options).unwrap();
    let point = analysis.cfg().find_point(point).unwrap();
    let contexts = analysis.contexts(point, analysis.steps()).into_iter();
    contexts.map(|context| format!("{}: {}", context.label, analysis.model.text(point, &[context.state]))).collect()
}

fn proved(program: &str, options: &str) -> Vec<bool> {
    analysis(program, options).unwrap().abstract_verdicts().iter().map(Verdict::is_safe).collect()
}

const FEES: &str = "int fee(int n) { return n + 1; }
int bill(int n) { return fee(n); }
int main() {
  assert(fee(2) == 3);
  assert(bill(10) == 11);
  assert(bill(20) + bill(30) == 52);
}";

#[test]
fn longer_call_strings_tell_more_calls_apart() {
    assert_eq!(proved(FEES, "--context 0"), [false, false, false]);
    assert_eq!(proved(FEES, "--context 1"), [true, false, false]);
    assert_eq!(proved(FEES, "--context 2"), [true, true, true]);
    assert_eq!(proved(FEES, ""), [true, true, true]);
}

#[test]
fn a_calling_context_is_labelled_with_its_calls() {
    let whole = [
        "called from line 4: n = 2",
        "called from line 2, reached from line 5: n = 10",
        "called from line 2, reached from line 6 (call 1): n = 20",
        "called from line 2, reached from line 6 (call 2): n = 30",
    ];
    assert_eq!(contexts(FEES, "", "entry@1"), whole);
    assert_eq!(contexts(FEES, "--context 2", "entry@1"), whole);
    assert_eq!(
        contexts(FEES, "--context 1 --domain constants", "entry@1"),
        ["called from line 4: n = 2", "called from line 2: ⊤"]
    );
    assert!(contexts(FEES, "--context 0", "entry@1").is_empty());
}

#[test]
fn a_recursive_call_shares_its_callers_context() {
    let program = "void down(int n) { if (n > 0) down(n - 1); }\nint main() {\ndown(3);\ndown(0);\n}";
    assert_eq!(
        contexts(program, "", "entry@1"),
        ["called from line 3 and its recursive calls: n ∈ [0, 3]", "called from line 4 and its recursive calls: n = 0"]
    );
}

#[test]
fn iterations_are_labelled_from_one() {
    assert_eq!(
        contexts("t := 0;\nwhile t < 9 do t := t + 3 done", "--unroll 1", "body@2"),
        ["iteration 1 of the loop on line 2: t = 0", "iterations 2 and later of the loop on line 2: t ∈ [3, 8]"]
    );
}

const GEARS: &str = "turn := 0;
while turn < 5 do
  if ? then gear := 2 else gear := -2 fi;
  speed := 8 / gear;
  turn := turn + 1
done";

#[test]
fn split_branches_stay_apart_to_the_end_of_the_loop_body() {
    assert_eq!((proved(GEARS, ""), proved(GEARS, "--split 3")), (vec![false], vec![true]));
    assert_eq!(
        contexts(GEARS, "--split 3 --domain constants", "after@4"),
        ["then on line 3: gear = 2, speed = 4", "else on line 3: gear = -2, speed = -4"]
    );
    assert!(contexts(GEARS, "--split 3", "head@2").is_empty());
    assert!(contexts(GEARS, "--split 2", "after@4").is_empty());
}

#[test]
fn split_branches_reach_the_programs_exit_but_not_a_summary() {
    let program = "if a > 0 then b := 1 else b := 5 fi";
    assert_eq!(contexts(program, "--split 1", "exit").len(), 2);
    assert_eq!(contexts(program, "--split 1 --analysis fb --post 'b > 2'", "exit")[0], "then on line 1: ⊥");
    let program =
        "int g;\nvoid f(int a) {\nif (a > 0) g = 1; else g = 5;\nassert(g != 3);\n}\nint main() { f(unknown()); }";
    assert_eq!(proved(program, "--split 3"), [true]);
    assert!(contexts(program, "--split 3", "exit@2").is_empty());
}

#[test]
fn bad_contexts_are_refused() {
    let message = |program: &str, options: &str| analysis(program, options).err().unwrap().message;
    assert!(message(GEARS, "--split 4").contains("line 4, which has no test"));
    assert!(message(GEARS, "--context some").contains("`all` or a number"));
    assert!(message(&"if ? then a := 1 fi; ".repeat(30), "--split 1").contains("fewer lines"));
}

#[test]
fn losing_contexts_is_announced() {
    let program = format!("int f(int a) {{ a++; a++; a++; return a; }} int main() {{ {} }}", "f(1);".repeat(4_000));
    assert!(analysis(&program, "").unwrap().notices()[0].contains("all calls of a procedure share one state"));
    assert!(analysis(&program, "--context 0").unwrap().notices().is_empty());
}
