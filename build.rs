//! Turns the grammars of `pest/` into the tables that `src/syntax/parse/grammar.rs` walks.

use std::path::Path;
use std::{env, fs};

use pest_meta::ast::RuleType;
use pest_meta::optimizer::{OptimizedExpr as Expr, OptimizedRule};

fn main() {
    println!("cargo::rerun-if-changed=pest");
    let files = fs::read_dir("pest").expect("the grammars are there").map(|file| file.expect("it is listed").path());
    let mut files: Vec<_> = files.filter(|file| file.extension().is_some_and(|end| end == "pest")).collect();
    files.sort();
    let grammar: String = files.iter().map(|file| fs::read_to_string(file).expect("a grammar is text")).collect();
    let (_, rules) = pest_meta::parse_and_optimize(&grammar)
        .unwrap_or_else(|errors| panic!("{}", errors.iter().map(|error| format!("\n{error}\n")).collect::<String>()));

    let names: String = rules.iter().map(|rule| format!("    {},\n", rule.name)).collect();
    let definitions: String = rules.iter().map(|rule| definition(rule, &rules)).collect();
    let tables = format!(
        "#[allow(non_camel_case_types, clippy::upper_case_acronyms)]\n\
         #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]\n\
         pub enum Rule {{\n{names}    OPEN,\n}}\n\n\
         static DEFINITIONS: &[Definition] = &[\n{definitions}];\n"
    );
    let folder = env::var_os("OUT_DIR").expect("Cargo sets it");
    for (name, text) in [("rules.rs", tables), ("grammar.pest", grammar)] {
        fs::write(Path::new(&folder).join(name), text).expect("Cargo made the folder");
    }
}

fn definition(rule: &OptimizedRule, rules: &[OptimizedRule]) -> String {
    assert!(rule.ty != RuleType::NonAtomic && rule.name != "COMMENT", "`{}` is of an unsupported kind", rule.name);
    let (starts, pattern) = (starts(&rule.expr, rules), pattern(&rule.expr, rules));
    format!("    Definition {{ kind: Kind::{:?}, starts: {starts:#x}, pattern: {pattern} }},\n", rule.ty)
}

fn pattern(expr: &Expr, rules: &[OptimizedRule]) -> String {
    let pattern = |inner: &Expr| pattern(inner, rules);
    let list = || operands(expr).into_iter().map(pattern).collect::<Vec<_>>().join(", ");
    let variant = match expr {
        Expr::Str(text) => format!("Text({text:?})"),
        Expr::Insens(text) => format!("AnyCase({text:?})"),
        Expr::Range(low, high) => format!("Range({:?}, {:?})", first(low), first(high)),
        Expr::Skip(ends) => format!("Until(&{ends:?})"),
        Expr::Ident(name) => match name.as_str() {
            "ANY" => "Any".into(),
            "SOI" => "Start".into(),
            "EOI" => "End".into(),
            "ASCII_DIGIT" => "Range('0', '9')".into(),
            rule => format!("Rule(Rule::{rule})"),
        },
        Expr::PosPred(inner) => format!("Ahead(true, &{})", pattern(inner)),
        Expr::NegPred(inner) => format!("Ahead(false, &{})", pattern(inner)),
        Expr::Opt(inner) => format!("Optional(&{})", pattern(inner)),
        Expr::Rep(inner) => format!("Repeat(&{})", pattern(inner)),
        Expr::Seq(..) => {
            let decisive = operands(expr).into_iter().rposition(|part| may_fail(part, rules));
            format!("Sequence({}, &[{}])", decisive.unwrap_or(0), list())
        }
        Expr::Choice(..) => format!("Choice(&[{}])", list()),
        other => panic!("pest's stack is not supported: {other}"),
    };
    format!("Pattern::{variant}")
}

/// Of a chain of `~` or of `|`.
fn operands(expr: &Expr) -> Vec<&Expr> {
    let (Expr::Seq(head, tail) | Expr::Choice(head, tail)) = expr else { unreachable!("it is a chain") };
    let goes_on = std::mem::discriminant(expr) == std::mem::discriminant(&**tail);
    [vec![&**head], if goes_on { operands(tail) } else { vec![tail] }].concat()
}

/// None for a built-in rule.
fn body<'a>(name: &str, rules: &'a [OptimizedRule]) -> Option<&'a Expr> {
    rules.iter().find(|rule| rule.name == name).map(|rule| &rule.expr)
}

/// This ends because a rule recurs only after something that may fail, such as a bracket.
fn may_fail(expr: &Expr, rules: &[OptimizedRule]) -> bool {
    match expr {
        Expr::Opt(_) | Expr::Rep(_) | Expr::Skip(_) => false,
        Expr::Ident(name) => body(name, rules).is_none_or(|body| may_fail(body, rules)),
        Expr::Seq(head, tail) => may_fail(head, rules) || may_fail(tail, rules),
        Expr::Choice(one, other) => may_fail(other, rules) && may_fail(one, rules),
        _ => true,
    }
}

/// A bit for each byte that may come next where `expr` matches: bit 0 is also the end, and bit 127 all past ASCII.
fn starts(expr: &Expr, rules: &[OptimizedRule]) -> u128 {
    let bit = |character: char| 1 << u32::from(character).min(127);
    let of = |expr: &Expr| starts(expr, rules);
    let of_rule = |name: &str| body(name, rules).map_or(u128::MAX, of);
    match expr {
        Expr::Str(text) => bit(first(text)),
        Expr::Insens(text) => bit(first(text).to_ascii_lowercase()) | bit(first(text).to_ascii_uppercase()),
        Expr::Range(low, high) => (first(low)..=first(high)).fold(0, |bits, character| bits | bit(character)),
        Expr::Ident(name) if name == "ASCII_DIGIT" => of(&Expr::Range("0".into(), "9".into())),
        Expr::Ident(name) => of_rule(name),
        Expr::PosPred(inner) => of(inner),
        Expr::Choice(one, other) => of(one) | of(other),
        Expr::Seq(head, tail) => match &**head {
            Expr::NegPred(_) => of_rule("WHITESPACE") | of(tail),
            Expr::Opt(inner) | Expr::Rep(inner) => of(inner) | of_rule("WHITESPACE") | of(tail),
            head => of(head),
        },
        _ => u128::MAX,
    }
}

fn first(text: &str) -> char {
    text.chars().next().expect("no literal is empty")
}
