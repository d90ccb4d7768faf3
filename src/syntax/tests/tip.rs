use super::{block, declaration, joined, program, refuses};
use crate::options::Language::{self, Tip};
use crate::source::Source;
use crate::syntax::detect;
use crate::testing::Sample;

const PROGRAM: &str = "twice(n) { return 2 * n; }
main(k) { var a, b; a = input; while (a > k == 1) a = twice(a - -1); if (a) output a; else { error b; } return 0; }";

#[test]
fn functions_have_one_result_and_mains_parameters_are_inputs() {
    let program = program(Tip, PROGRAM);
    assert_eq!(block(&program.procedures[0].body), "return (2 * n)");
    assert_eq!(joined(&program.main.locals, ", ", declaration), "Int k := AnyOf(Int)");
    let body = "Int a, Int b; a := Any; while ((a > k) = 1) {a := twice((a - -1))}; \
                if a {evaluate a} else {assert (b, false)}; return 0";
    assert_eq!(block(&program.main.body), body);
}

#[test]
fn it_is_told_by_a_first_function_with_no_type() {
    let language = |text| detect(&Source::new(text), None);
    assert_eq!(language(PROGRAM), Tip);
    assert_eq!([language("main() { int a; }"), language("while (a) { a = 0; }")], [Language::C, Language::While]);
}

#[test]
fn without_main_the_last_function_that_nothing_calls_is_analysed() {
    let cfg = Sample::new("f(a) { return 1 / a; } g(b) { return h(b); } h(c) { return c; }", "").cfg();
    assert_eq!(cfg.procedures[cfg.main].name, "g");
    assert!(cfg.warnings[0].message.contains("`g` is analysed, for any arguments"));
    let recursive = Sample::new("f(a) { var r; r = 1; if (a > 0) { r = a * f(a - 1); } return r; }", "").cfg();
    assert_eq!(recursive.points[recursive.procedures[recursive.main].entry].next.calls()[0].name, "f");
}

#[test]
fn what_is_left_out_is_refused_by_name() {
    refuses(
        Tip,
        &[
            ("main() { var p; p = §alloc 1; return 0; }", "pointers"),
            ("main(p) { §*p = 1; return 0; }", "pointers"),
            ("main(r) { r = §{a: 1}; return 0; }", "records"),
            ("main(r) { return r§.a; }", "records"),
            ("f() { return 0; } main(g) { g = §f; return 0; }", "function values"),
            ("main(g) { return §g(); }", "function values"),
            ("main(a) { if (a §= 1) { } return 0; }", "compares with `==`"),
            ("main(a) { a §:= 1; return 0; }", "written with `=`"),
            ("main() §{ return 0;", "add `}`"),
            ("§var a;", "list of functions"),
        ],
    );
}
