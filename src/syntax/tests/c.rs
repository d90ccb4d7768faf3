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
    assert_eq!(joined(&program.main.locals, ", ", declaration), "Int argc");
    assert_eq!(joined(&program.procedures[0].results, ", ", declaration), "Unsigned ");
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
    reads(C, &["a = 010 + 0x1F + 7u + (unsigned) -1;"], "a := (((8 + 31) + Unsigned(7)) + Unsigned(-1))");
    reads(
        C,
        &["a = rand(-1, 1) * unknown(); assume(brand); print(a); print_all;"],
        "a := ([-1, 1] * Any); assume AnyBool; evaluate a; skip",
    );
    reads(C, &["a = UINT_MAX + 1;", "a = 0xffffffff + 1;"], "a := (Unsigned(4294967295) + 1)");
    reads(C, &["long a = 1L;"], "Int a := 1");
    warns(C, "unsigned u; a = u - 2LL;", "Unsigned u; a := (u - 2)", "C may keep their sign");
    warns(C, "assume(!a < b);", "assume (!a < b)", "write `!(a < b)`");
    warns(C, "assume(0 < a < 5);", "assume ((0 < a) < 5)", "for a chain");
    warns(C, "if (p)\n  a = 1;\n  b = 2;", "if p {a := 1}; b := 2", "outside the `if`");
}

#[test]
fn whatever_c_computes_in_a_wider_type_warns() {
    let warnings = |text| joined(&program(C, text).warnings, "\n", |warning| warning.message.clone());
    for text in ["unsigned long a;", "a = 1ULL * b;", "a = 0ul;", "a = 5000000000u;", "a = __VERIFIER_nondet_ulong();"]
    {
        assert!(warnings(text).contains("wraps where `unsigned` does"), "{text}");
    }
    let longs = ["2654435761", "-2147483648", "0x100000000", "1L", "(long) b", "__VERIFIER_nondet_longlong()"];
    let unsigneds = ["7u", "0xffffffff", "UINT_MAX", "(unsigned) b", "__VERIFIER_nondet_uint()"];
    let sums: Vec<_> = longs.iter().flat_map(|long| unsigneds.map(|other| format!("a = {long} + {other};"))).collect();
    for text in &sums {
        assert!(warnings(text).contains("C may keep their sign"), "{text}");
    }
    for text in ["long a = 5000000000;", "unsigned a = 2147483647 + 4294967295u + 0xffffffff;"] {
        assert_eq!(warnings(text), "", "{text}");
    }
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
            ("int a§[3];", "arrays"),
            ("a = b§[0];", "arrays"),
            ("int §*p;", "pointers"),
            ("scanf(\"%d\", §&a);", "pointers"),
            ("void f(int §*p) {} int main() {}", "pointers"),
            ("§struct s { int a; };", "structs"),
            ("a = s§.x;", "structs"),
            ("§double d;", "floating-point"),
            ("a = §1.5;", "floating-point"),
            ("§char c;", "`char`"),
            ("a = §'\"';", "characters"),
            ("§size_t n;", "`size_t` is not a type"),
            ("§switch (a) {}", "`switch`"),
            ("a = b §<< 1;", "bitwise"),
            ("a = b §& 1;", "bitwise"),
            ("a = unknown() §| b > 0;", "bitwise"),
            ("int main() { §static int n; }", "`static`"),
            ("§#ifdef A\n#endif", "`#ifdef`"),
            ("§#define F(x) x", "macros with parameters"),
            ("#define A A + A\nint a = §A;", "expands without end"),
            ("#define f g\na = §f();", "is a macro"),
            ("#define a b\nint §a;", "is a macro"),
            ("#define a b\nint f(int §a) {} int main() {}", "is a macro"),
            ("a = §09;", "octal"),
            ("int main() { a = §1\n return 0; }", "expected `;`"),
            ("int main() §{ if (a) { return 0; }", "never closed: add `}`"),
            ("int main() { return 0; } §}", "nothing to close"),
            ("int f() §{ return 0;\nint main() { return 0; }", "never closed: add `}`"),
            ("int §f() { return 0; }", "no `main`"),
            ("§do a++; a--;", "needs `while"),
            ("§a + 1 = 2;", "only change a variable"),
            ("a §:= 2;", "written with `=`"),
            ("a = p §? 1;", "needs a `:`"),
        ],
    );
}

#[test]
fn a_refused_directive_is_underlined_in_whole_characters() {
    let source = crate::source::Source::new("#if a\u{2028}int b;");
    assert_eq!(source.slice(crate::syntax::read(&source, C).unwrap_err().span.unwrap()), "#if a");
}
