use super::{block, declaration, joined, program, reads, refuses, warns};
use crate::options::Language::Spl;

fn body(statements: &str, outline: &str) {
    reads(Spl, &[&format!("begin {statements} end")], outline);
}

#[test]
fn procedures_have_parameters_results_and_locals() {
    let text = "proc split(,n:int) returns (q:int, r:real) var t:int; begin (q, r) = split(t); () = g(); end
        proc g() returns () var ; begin skip; end var main:int; begin main = f(main); end";
    let program = program(Spl, text);
    let split = &program.procedures[0];
    let lists = [&split.parameters, &split.results, &split.locals].map(|list| joined(list, ", ", declaration));
    assert_eq!(lists, ["Int n", "Int q, Real r", "Int t"]);
    assert_eq!(block(&split.body), "(q, r) := split(t); () := g()");
    assert_eq!((program.procedures.len(), block(&program.main.body)), (2, "(main) := f(main)".to_owned()));
}

#[test]
fn statements_and_conditions() {
    body(
        "while not a > 0 and brandom or false do if a == 1 then fail; else halt; skip; endif; a = random; done;",
        "while Or(And(!(a > 0), AnyBool), false) {if (a = 1) {assert false} else {halt; skip}; a := Any}",
    );
    body(
        "assert = castle; assert assert > 0; assume (a + 1) < 2;",
        "assert := castle; assert (assert > 0); assume ((a + 1) < 2)",
    );
    body("assert (a > 0); /* a /* nested */ comment */", "assert (a > 0)");
}

#[test]
fn numbers_are_exact_and_suffixes_are_part_of_a_token() {
    body("r = r/2/2; r = r / 2 / 2;", "r := (r over 1); r := ((r over 2) over 2)");
    body("r = 0.3 + .5 + 5. + 1.e-3 + 010;", "r := ((((3/10 + 1/2) + 5) + 1/1000) + 10)");
    body("a = a-_ib %_i,n 3; a = a--b /_d,-oo -_i 2;", "a := (a -_i,? (b rem_i,n 3)); a := (a - (-(b) over_d,-oo -2))");
    body("r = cast_f,0 sqrt (r) * cast r;", "r := (cast_f,0(sqrt(r)) * cast(r))");
}

#[test]
fn text_after_the_program_warns() {
    warns(Spl, "begin skip; end skip;", "skip", "not read");
}

#[test]
fn mistakes_get_their_place_and_a_fix() {
    refuses(
        Spl,
        &[
            ("begin a = §1\n b = 2; end", "expected `;` after `1`"),
            ("begin §while true do skip; end", "add `done`"),
            ("begin while true do §if true then skip; done; end", "add `endif` before the `done`"),
            ("§begin skip;", "add `end`"),
            ("begin if true then skip; §fi; end", "did you mean `endif`?"),
            ("begin if a > 0 §skip; endif; end", "expected `then`"),
            ("begin a §:= 1; end", "written with `=`"),
            ("begin assume a §= 1; end", "`==`"),
            ("begin assume a > 0 §&& b > 0; end", "Spl writes `and`"),
            ("begin assume §a; end", "expected a condition"),
            ("begin assume §0 < a < 5; end", "no chains"),
            ("begin a = 1 + §random; end", "whole right side"),
            ("begin a = §1/0; end", "denominator"),
            ("begin (a, b) = §1; end", "expected a call"),
            ("var a§, b:int; begin skip; end", "its own type"),
            ("var v:§array[0..3] of real; begin skip; end", "arrays"),
            ("proc f() §begin skip; end", "returns ()"),
            ("§", "expected `begin`"),
        ],
    );
}
