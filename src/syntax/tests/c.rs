use super::{block, declaration, joined, program, reads, refuses, warns};
use crate::options::Language::C;

#[test]
fn a_program_is_statements_a_block_or_functions() {
    let shapes =
        ["int a; a = 1;", "{ int a; a = 1; }", "void main(void) { int a; a = 1; }", "main() { int a; (a = 1); }"];
    reads(C, &shapes, "Int a; a := 1");
    let text = "int g = 2, h; int f(int); unsigned f(int n) { return f(n - 1); }
        int main(int argc, char *argv[]) { g = f(h); f(0); }";
    let program = program(C, text);
    assert_eq!(joined(&program.globals, ", ", declaration), "Int g := 2, Int h");
    assert_eq!(joined(&program.main.locals, ", ", declaration), "Int argc := [0, ∞]");
    assert_eq!(joined(&program.procedures[0].results, ", ", declaration), "uint32_t ");
    assert_eq!(block(&program.procedures[0].body), "return f((n - 1))");
    assert_eq!(block(&program.main.body), "(g) := f(h); evaluate f(0)");
}

#[test]
fn control_flow() {
    reads(C, &["if (a) if (b) ; else break; L: goto L;"], "if a {if b {skip} else {break}}; L: goto L");
    reads(
        C,
        &["do do a--; while (a); while (b); while (c);"],
        "do {do {evaluate a--} while a} while b; while c {skip}",
    );
    reads(C, &["L1: a = 1; again: a = 2;"], "L1: a := 1; again: a := 2");
    reads(C, &["if (p) do {} while (a); else halt;"], "if p {do {} while a} else {halt}");
    let outline = "for Int i := 0, Int j := 9; true; evaluate i++, j := (j - 2) {continue}";
    reads(C, &["for (int i = 0, j = 9;; i++, j -= 2) continue;"], outline);
}

#[test]
fn expressions() {
    reads(C, &["a = b += c < 1 == d || !e && --f;"], "a := (b := Add(b, first Or(((c < 1) = d), And(!e, --f))))");
    reads(C, &["a = p ? q ? 1 : 2 : r ? (b, 3) : -c++;"], "a := Choose(p, Choose(q, 1, 2), Choose(r, (b, 3), -(c++)))");
    reads(C, &["a = 010 + 0x1F + 7u + (unsigned) -1;"], "a := (((8 + 31) + uint32_t(7)) + uint32_t(-1))");
    reads(
        C,
        &["a = rand(-1, 1) * unknown(); assume(brand); print(a); print_all;"],
        "a := ([-1, 1] * Any); assume AnyBool; evaluate a; skip",
    );
    reads(C, &["a = UINT_MAX + 1;", "a = 0xffffffff + 1;"], "a := (uint32_t(4294967295) + 1)");
    reads(C, &["long a = 1L;"], "int64_t a := int64_t(1)");
    reads(C, &["a = b | c ^ d & e == f << 1 + ~g;"], "a := (b | (c ^ (d & (e = (f << (1 + ~g))))))");
    reads(C, &["a >>= b < 1 & c < 1;"], "a := (a >> StrictAnd((b < 1), (c < 1)))");
    reads(C, &["a = 'a' + '\\n' + '\\'' + '\"' + '(' + '\\xff';"], "a := (((((97 + 10) + 39) + 34) + 40) + -1)");
    warns(C, "assume(!a < b);", "assume (!a < b)", "write `!(a < b)`");
    warns(C, "assume(0 < a < 5);", "assume ((0 < a) < 5)", "for a chain");
    warns(C, "if (p)\n  a = 1;\n  b = 2;", "if p {a := 1}; b := 2", "outside the `if`");
}

#[test]
fn a_switch_groups_its_labels() {
    let text = "enum { ONE = 1, TWO }; switch (a) { int b; case ONE: case TWO + 1: a = 0; default: break; }";
    reads(C, &[text], "switch a {: Int b | 1, 3: a := 0 | default: break}");
}

#[test]
fn types_and_literals_have_their_widths() {
    let declarations = "typedef unsigned short half; typedef enum { NO, YES } flag; enum sign { DOWN = -1 };
        const half a; long unsigned int b; signed char c; size_t d; int32_t e; flag f; enum sign g; bool h;";
    reads(C, &[declarations], "uint16_t a; uint64_t b; int8_t c; uint64_t d; Int e; uint32_t f; Int g; Bool h");
    let literals = "f(2147483648, 0x80000000, 1ul, -2147483648, LLONG_MIN, UINT8_MAX);";
    let types = "int64_t(2147483648), uint32_t(2147483648), uint64_t(1), int64_t(-2147483648), \
                 int64_t(-9223372036854775808), 255";
    reads(C, &[literals], &format!("evaluate f({types})"));
    reads(C, &["typedef char t; a = (t) -b - (b) -1;"], "a := ((int8_t(-(b)) - b) - 1)");
    let sizes = "char c; f(sizeof c, sizeof(+c), sizeof(long), sizeof(c++));";
    reads(C, &[sizes], "int8_t c; evaluate f(uint64_t(1), uint64_t(4), uint64_t(8), uint64_t(1))");
}

#[test]
fn a_name_means_what_its_scope_says() {
    let text = "enum { K = 7 }; for (int K = 0;;) if (K) a = K; else a = K; a = K; { int K; a = K; } a = K;";
    reads(C, &[text], "for Int K := 0; true;  {if K {a := K} else {a := K}}; a := 7; {Int K; a := K}; a := 7");
    reads(C, &["void f(int exit) { } int main() { exit(0); }"], "halt");
}

#[test]
fn static_extern_and_volatile_variables() {
    let text = "extern int unused, far; extern int near; int near = 2; int n;
        int next() { static int n = 5, calls; calls++; return n + far; } int main() { }";
    let program = program(C, text);
    let globals = "Int far := Any, Int near := 2, Int n, Int next_n := 5, Int calls";
    assert_eq!(joined(&program.globals, ", ", declaration), globals);
    assert_eq!(block(&program.procedures[0].body), "evaluate calls++; return (next_n + far)");
    reads(C, &["volatile char v; v = 1; a = v;"], "skip; a := AnyOf(int8_t)");
}

#[test]
fn a_call_with_no_body_is_its_arguments_and_then_any_result() {
    reads(C, &[r#"scanf("%d %d", &a, &b);"#], "evaluate (a := Any), (b := Any)");
    reads(C, &[r#"while (scanf("%d", &a) == 1) puts("more");"#], "while (((a := Any), [-1, 1]) = 1) {skip}");
    reads(C, &[r#"fprintf(stderr, "%s %d", a ? "yes" : "no", 1 / b);"#], "evaluate Choose(a, 0, 0), (1 / b)");
    reads(
        C,
        &["short probe(const char *, int); a = probe(\"x\", b) + rand();"],
        "a := ((b, AnyOf(int16_t)) + [0, 2147483647])",
    );
    reads(C, &["srand(time(NULL)); exit(1 / a);"], "skip; assume ((1 / a), false)");
}

#[test]
fn a_result_that_depends_on_the_order_gets_a_warning() {
    let warnings = |statement: &str| {
        let functions =
            "int g, h; int set() { g = 1; return 0; } int via() { return set(); } int two(int a, int b) { return h; }";
        program(C, &format!("{functions} int main() {{ int i; {statement} }}")).warnings.len()
    };
    for open in [
        "i = g + via();",
        "two(set(), g);",
        "i = i++;",
        "h = i++ + i;",
        r#"printf("%d %d", i++, i);"#,
        "i = two(0, 0) * h++;",
    ] {
        assert_eq!(warnings(open), 1, "{open}");
    }
    for fixed in [
        "g = set();",
        "g += set();",
        "i = h + set();",
        "i = g && set();",
        "i++, i++;",
        "{ int g; i = g + set(); }",
        "i = two(i++, 0);",
    ] {
        assert_eq!(warnings(fixed), 0, "{fixed}");
    }
}

#[test]
fn the_first_programs_of_a_course_are_read() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/first-programs")).unwrap();
    let texts: Vec<String> = files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    assert!(texts.len() >= 20);
    for text in texts {
        for options in ["", "--integers 32"] {
            let warnings = crate::testing::Sample::new(&text, options).cfg().warnings;
            assert!(warnings.iter().all(|warning| warning.message.contains("any value")), "{text}{warnings:?}");
        }
    }
}

#[test]
fn a_lone_function_is_analysed_for_any_arguments() {
    warns(C, "int half(unsigned n) { return n / 2; }", "return (n / 2)", "`half` is analysed, for any arguments");
}

#[test]
fn the_prelude_is_known() {
    let text = r#"# 1 "bench.c"
#include <limits.h>
#define SUM 1 + \
  LARGE_INT // as text, not as a value
extern void __assert_fail(const char *, unsigned int) __attribute__ ((__noreturn__));
void reach_error() { __assert_fail("0 /* \" }", 3); }
void __VERIFIER_assert(int holds) { if (!holds) { ERROR: { reach_error(); abort(); } } }
int main() { _Bool b = __VERIFIER_nondet_bool(); __VERIFIER_assert(b < SUM * 2); printf("%d", b); reach_error(); abort(); }"#;
    let outline = "Bool b := AnyOf(Bool); assert (b < (1 + (1000000 * 2))); evaluate b; assert false; halt";
    warns(C, text, outline, "`LARGE_INT` is taken as");
    assert!(program(C, text).procedures.is_empty());
    reads(C, &["int rand() { return 4; } int main() { int brand = rand() + brand; }"], "Int brand := (rand() + brand)");
}

#[test]
fn what_is_outside_the_subset_is_refused_by_name() {
    refuses(
        C,
        &[
            ("int §a[];", "needs a length"),
            ("a = (b)§[0];", "name of an array"),
            ("int §*p;", "pointers"),
            ("f(§&a);", "pointers"),
            ("scanf(\"%d\", §a);", "as in `&n`"),
            ("int main(int n, char **v) { return §v; }", "strings"),
            ("a = §\"text\";", "strings"),
            ("void f(int §*p) {} int main() {}", "pointers"),
            ("§struct s { int a; };", "structs"),
            ("a = s§.x;", "structs"),
            ("§double d;", "floating-point"),
            ("a = §1.5;", "floating-point"),
            ("a = §'ab';", "one ASCII character"),
            ("§FILE *f;", "pointers"),
            ("double mean(int); a = §mean(1);", "floating-point"),
            ("a || §exit(1);", "a statement of its own"),
            ("§FILE n;", "`FILE` is not a type"),
            ("typedef §struct { int a; } s;", "structs"),
            ("switch (a) { case §a: ; }", "must be a constant"),
            ("switch (a) { case 1: §case 2 - 1: ; }", "has this case already"),
            ("switch (a) { case 1: { §case 2: ; } }", "directly in the braces"),
            ("enum { A = §1 / 0 };", "must be a constant"),
            ("a = §09;", "octal"),
            ("int main() { a = §1\n return 0; }", "expected `;`"),
            ("int main() §{ if (a) { return 0; }", "never closed: add `}`"),
            ("int main() { return 0; } §}", "nothing to close"),
            ("int f() §{ return 0;\nint main() { return 0; }", "never closed: add `}`"),
            ("§do a++; a--;", "needs `while"),
            ("§a + 1 = 2;", "only change a variable"),
            ("a §:= 2;", "written with `=`"),
            ("a = p §? 1;", "needs a `:`"),
        ],
    );
}

#[test]
fn a_refused_directive_is_underlined_in_whole_characters() {
    let source = crate::source::Source::new("#iff a\u{2028}int b;");
    assert_eq!(source.slice(crate::syntax::read(&source, C).unwrap_err().span.unwrap()), "#iff a");
}
