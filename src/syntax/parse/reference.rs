//! Checks on the walker, with pest's own interpreter as the reference.

use std::sync::LazyLock;

use pest::Token;

use super::{Rule, grammar};

static INTERPRETER: LazyLock<pest_vm::Vm> = LazyLock::new(|| {
    let grammar = include_str!(concat!(env!("OUT_DIR"), "/grammar.pest"));
    pest_vm::Vm::new(pest_meta::parse_and_optimize(grammar).unwrap().1)
});

/// Both find the same nodes in the same places.
pub fn assert_agrees(root: Rule, text: &str) {
    let name = format!("{root:?}");
    let theirs = INTERPRETER.parse(&name, text).unwrap().tokens().filter_map(|token| match token {
        Token::Start { rule: "EOI", .. } | Token::End { rule: "EOI", .. } => None,
        Token::Start { pos, .. } => Some(("OPEN".to_owned(), pos.pos())),
        Token::End { rule, pos } => Some((rule.to_owned(), pos.pos())),
    });
    let ours = grammar::parse(root, text).unwrap().map(|(rule, at)| (format!("{rule:?}"), at));
    assert_eq!(ours.collect::<Vec<_>>(), theirs.collect::<Vec<_>>(), "{text}");
}

#[test]
fn brackets_take_no_stack() {
    let shapes = [
        (Rule::while_program, "a := ", "1 + rand(0, -([0, (["),
        (Rule::condition, "", "!(1 + 2 * ("),
        (Rule::spl_program, "begin a = ", "(1 + -("),
        (Rule::c_program, "a = ", "f(0, (1, a ? ("),
        (Rule::c_program, "int f() __attribute__", "(a"),
    ];
    let read_all = move || {
        for (root, start, opener) in shapes {
            assert!(grammar::parse(root, &(start.to_owned() + &opener.repeat(2_000))).is_some(), "{opener}");
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(read_all).unwrap().join().unwrap();
}
