use super::{block, reads, refuses, warns};
use crate::options::Language::C;
use crate::testing::Sample;

#[test]
fn macros_are_replaced_as_text() {
    reads(C, &["#define TWICE(v) v + v\n#define N 1\na = 3 * TWICE(TWICE(N));"], "a := ((((3 * 1) + 1) + 1) + 1)");
    reads(C, &["#define a (a + 1)\n#define f(x) f(x, a)\nb = f(a);"], "(b) := f((a + 1), (a + 1))");
    reads(C, &["#define JOIN(l, r) l ## r\n#define F JOIN\nF(a, 1) = JOIN(, 2) + F;"], "a1 := (2 + JOIN)");
    reads(C, &["#define LOG(f, ...) printf(#f, ## __VA_ARGS__)\nLOG(a); LOG(a, b, c);"], "skip; evaluate b, c");
    reads(C, &["#define N 1\n#undef N\n#define whole int\nwho\\\nle N = __LINE__;"], "Int N := 5");
    let swap = "#define SWAP(p, q) do { int t = p; p = q; q = t; } while (0)\nif (a) SWAP(a, b); else halt;";
    reads(C, &[swap], "if a {do {Int t := a; a := b; b := t} while 0} else {halt}");
}

#[test]
fn conditions_choose_the_text() {
    let text = "#include <limits.h>\n#define V 2\n#if V == 1 || defined W\n#if 1 / 0\n#endif\nit's skipped\n\
                #elif defined(V) && INT_MAX > 40000 && -1 > 0u && !NOTHING\na = 1;\n#else\n#error no\n#endif\n\
                #ifndef INT_MAX\nb = 1;\n#endif";
    reads(C, &[text], "a := 1");
    let given = Sample::new("#ifndef N\n#define N 1\n#endif\nint a = N + ON + F(2);", "--macro N=4,ON,F(x)=rand(x,x)");
    assert_eq!(block(&given.read().unwrap().main.body), "Int a := ((4 + 1) + [2, 2])");
}

#[test]
fn ndebug_counts_where_the_header_is_included() {
    warns(C, "#define NDEBUG\n#include <assert.h>\nassert(a++);", "skip", "checks nothing");
    reads(C, &["#include <assert.h>\n#define NDEBUG\nassert(a);"], "assert a");
}

#[test]
fn what_gcc_copies_from_headers_is_skipped() {
    let text = r#"# 1 "/usr/include/some.h" 1 3 4
typedef unsigned char __byte; typedef struct { __byte __v[2]; } __pair; typedef __pair pair_t; struct __file;
typedef int (*__compare) (const void *); typedef int __word __attribute__ ((__mode__ (__word__)));
extern struct __file *stdout; extern double half (double) __attribute__ ((__const__)); extern int optind;
extern int scanf (const char *__restrict, ...) __asm__ ("" "other");
static __inline __byte __first (pair_t *__p) { return __p->__v[0]; }
# 2 "mine.c" 2
int main() { __byte b; fflush(stdout); srand(time(((void *) 0)));
  ((void) sizeof ((b) ? 1 : 0), __extension__ ({ if (b) ; else __assert_fail ("b", "mine.c", 3, __PRETTY_FUNCTION__); }));
  ((b < 9) ? (void) (0) : __assert_fail ("b < 9", "mine.c", 4, __func__)); }"#;
    reads(C, &[text], "uint8_t b; skip; skip; assert b; assert (b < 9)");
}

#[test]
fn mistakes_get_their_place_and_a_fix() {
    let doubling: String = (1..40).map(|n| format!("#define M{n} M{0} M{0}\n", n - 1)).collect();
    refuses(
        C,
        &[
            ("§#ifdef A\n", "add `#endif`"),
            ("#if 1\n#else\n§#else\n#endif", "no open `#if`"),
            ("#if 1 §2\n#endif", "expected an operator"),
            ("§#error too old", "is reached"),
            ("§#inclde <stdio.h>", "did you mean `include`?"),
            ("#define F(a, b) a\nint c = §F(1);", "takes 2 arguments, not 1"),
            ("#define F(a) a\nint c = §F(1;", "never closed"),
            ("#define HALF 0.5\nint c = 1 + §HALF;", "floating-point"),
            (&format!("#define M(a) a\nint c = {}§M(1){};", "M(".repeat(400), ")".repeat(400)), "limit on nesting"),
            (&format!("{doubling}§M39"), "limit on source size"),
        ],
    );
}
