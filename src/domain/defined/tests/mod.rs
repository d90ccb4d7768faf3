//! The notation, its mistakes, and the laws' reports.

mod fuzz;
pub mod generator;
mod random;

use std::rc::Rc;

use super::{OwnDomain, TEMPLATES};
use crate::domain::laws::{self, Rule};
use crate::math::Rational;
use crate::source::Source;

const SIGNS: &str = "domain s\nvalue N means n < 0\nvalue Z means n = 0\nvalue P means n > 0\n";
const RANGES: &str = "domain r\nvalue r(a, b) means a <= n <= b\ntop = r(-oo, +oo)\nalpha(a, b) = r(a, b)\n";

fn read(text: &str) -> Rc<OwnDomain> {
    OwnDomain::read(text).unwrap_or_else(|error| panic!("{error} in\n{text}")).remove(0)
}

/// Each broken law, as `rule@line: counterexample`.
fn broken(text: &str) -> Vec<String> {
    let describe = |law: &laws::Law| {
        let finding = law.counterexample.clone().unwrap();
        let line = finding.span.map_or(0, |span| Source::new(text).line_of(span.start));
        format!("{}@{line}: {}", law.rule, finding.text)
    };
    read(text).laws().unwrap().broken().map(describe).collect()
}

#[test]
fn the_templates_obey_every_law_with_their_derived_operators_too() {
    for (title, text) in TEMPLATES {
        let own = read(text);
        assert!(own.laws().unwrap().laws.iter().all(|law| law.holds() && law.remark.is_none()), "{title}");
        assert!(laws::of_built_in(&own.examination().domain).broken().next().is_none(), "{title}");
    }
}

#[test]
fn a_widening_must_end_from_any_start_and_at_any_stride() {
    let ends = |upper: &str| {
        broken(&format!("{RANGES}widen(r(a, b), r(c, d)) = r(if c < a then -oo else a, {upper}")).is_empty()
    };
    assert!(ends("if d > b then +oo else b)"));
    assert!(ends("if d <= 5000000 then max(b, d) else +oo)"));
    assert!(!ends("if d > b and a >= 0 then +oo else max(b, d))"));
    assert!(!ends("if d = b + 1 then +oo else max(b, d))"));
    assert!(!ends("if d > b then +oo else b) when a > -oo"));
}

#[test]
fn a_counterexample_is_small_and_stands_at_its_rule() {
    for (base, rules, expected) in [
        (SIGNS, "add(P, P) = P\ndiv(P, P) = P", "div@6: P / P = P, but 1 / 2 = 0"),
        (SIGNS, "sub(P, N) = P\nsub(P, _) = P", "sub@6: P - P = P, but 1 - 1 = 0"),
        (SIGNS, "neg(N) = N", "neg@5: -(N) = N, but -(-1) = 1"),
        (SIGNS, "le(top, Z) = N, Z", "le@5: top ≤ Z leaves N and Z, but 0 ≤ 0"),
        (SIGNS, "join(Z, P) = P", "join@5: Z ⊔ P = P, which leaves out 0"),
        (SIGNS, "alpha(a, b) = P when a >= 0", "alpha@5: alpha(0, 0) = P, which leaves out 0"),
        (SIGNS, "narrow(P, P) = top", "narrow@5: P Δ P = top, which is not below P"),
        (SIGNS, "value LOW means n < 2", "alpha@5: {1} has no best abstraction: P and LOW both hold it"),
        (RANGES, "", "widen@0: r(0, 0) ∇ r(0, 1) = r(0, 1), and so on: the chain r(0, 0) ⊏ r(0, 1) ⊏ r(0, 2)"),
        (
            RANGES,
            "widen(_, _) = top\nneg(r(a, b)) = r(-b + a - a, -a)",
            "neg@6: -(r(-∞, +∞)) has no result: it computes ∞ − ∞",
        ),
    ] {
        let found = broken(&format!("{base}{rules}"));
        assert!(found.len() == 1 && found[0].starts_with(expected), "{rules}: {found:?}");
    }
}

#[test]
fn a_widening_may_walk_up_to_a_threshold() {
    for threshold in [7, 500, 1_000_000] {
        let widen = format!(
            "widen(r(a, b), r(c, d)) = r(if c < a then -oo else a, if d <= b then b else if d <= {threshold} then d else +oo)"
        );
        assert_eq!(broken(&format!("{RANGES}{widen}")), [""; 0]);
    }
}

#[test]
fn a_rule_that_is_not_the_best_gets_a_remark() {
    let laws = read(&format!("{SIGNS}mul(Z, _) = top")).laws().unwrap();
    let law = laws.laws.iter().find(|law| law.rule == "mul").unwrap();
    assert!(law.holds() && law.best == Some(false) && laws.are_proved);
    assert_eq!(law.remark.as_ref().unwrap().text, "Z * N = top. That is sound, but Z would be more precise");
    assert!(read(TEMPLATES[4].1).laws().unwrap().summary().ends_with("not proved."));
}

#[test]
fn a_mistake_has_its_place_and_its_fix() {
    let many: String = (1..30).map(|n| format!("value V{n} means n = {n}\n")).collect();
    let deep = format!("value D means {}n = 1{}", "(".repeat(40), ")".repeat(40));
    for (rest, line, words) in [
        ("add(P, PP) = P", 5, "did you mean `P`"),
        ("plus(P, P) = P", 5, "the rules are alpha"),
        ("gt(P, P) = P, P", 5, "swapped"),
        ("le(P, P) = P", 5, "two values"),
        ("add(P) = P", 5, "two operands"),
        ("add(bot, P) = P", 5, "ever sees `bot`"),
        ("add(P, P)\nmul(P, P) = P", 5, "expected `=`"),
        ("add(P, P = P", 5, "expected `)`"),
        ("add(P, P) = 1", 5, "expected a value: `N`, `Z`, `P`"),
        ("value B n > 9", 5, "`means`"),
        ("B means n > 9", 5, "begins with `value`"),
        ("value B means x > 9", 5, "called `n`"),
        ("value B means n * n > 9", 5, "compares `n`"),
        ("value B means n >= 1", 5, "`P` and `B` mean the same"),
        ("value B means n % 0 = 1", 5, "divides by zero"),
        ("value B means n % 100 != 1", 5, "more than 60"),
        ("value B means n > 9 shown P", 5, "in quotes"),
        ("value B(k) means n % k = 0 shown \"kZ\"", 5, "does not show `k`"),
        ("value c(a) means n = a\nadd(c, P) = P", 6, "write `c(a)`"),
        ("value c(a) means n = a\nneg(c(a)) = c(b)", 6, "not named on the left"),
        ("value c(a) means n = a\nneg(c(a)) = c(if a > 0 then 1)", 6, "`else`"),
        ("top = P", 5, "every integer"),
        (&many, 26, "at most 24"),
        (&deep, 5, "nest at most"),
    ] {
        let text = format!("{SIGNS}{rest}");
        let Err(error) = OwnDomain::read(&text) else { panic!("{rest} is read") };
        assert!(error.message.contains(words), "{rest}: {error}");
        assert_eq!(Source::new(&text).line_of(error.span.unwrap().start), line, "{rest}: {error}");
    }
}

#[test]
fn a_meaning_is_the_while_condition() {
    type Meaning = (&'static str, fn(i64) -> bool);
    let meanings: [Meaning; 7] = [
        ("n % 2 = 1", |n| n % 2 == 1),
        ("(n - 1) % 3 != 0", |n| (n - 1) % 3 != 0),
        ("(2 * n + 1) % 6 < 3 && n ≠ 4", |n| (2 * n + 1) % 6 < 3 && n != 4),
        ("not (-3 < 2 * n <= 7) or n = 1", |n| !(-1..=3).contains(&n) || n == 1),
        ("-2 = (5 - n) % -4", |n| (5 - n) % -4 == -2),
        ("3 * n > n + 5 and n < +oo", |n| 3 * n > n + 5),
        ("if 1 > 2 then n = 0 else n % 20 = 0", |n| n % 20 == 0),
    ];
    for (condition, holds) in meanings {
        let own = read(&format!("domain d value V means {condition}"));
        let set = own.definition.named[0].meaning();
        let formula = set.formula(crate::math::Var(0));
        for n in -45..=45 {
            assert_eq!(
                [set.contains(&n.into()), formula.holds(&|_| Rational::from(n))],
                [holds(n); 2],
                "{condition}, {n}"
            );
        }
    }
}

#[test]
fn editing_a_cell_writes_one_rule() {
    let edit = |text: &str, results: &[&str]| {
        let results: Vec<String> = results.iter().map(|name| name.to_string()).collect();
        read(text).with_cell(Rule::named("add").unwrap(), &["P".into(), "top".into()], &results).unwrap()
    };
    assert_eq!(edit(SIGNS, &["P"]), format!("{SIGNS}\nadd(P, top) = P\n"));
    let with = |rules: &str| format!("{SIGNS}{rules}");
    assert_eq!(edit(&with("add(P, top) = P // mine\n"), &["top"]), with("add(P, top) = top // mine\n"));
    assert_eq!(edit(&with("add(P, _) = top\n"), &["Z"]), with("add(P, top) = Z\nadd(P, _) = top\n"));
    assert_eq!(
        edit(&with("add(N, N) = N # n\nneg(Z) = Z"), &["Z"]),
        with("add(N, N) = N # n\nadd(P, top) = Z\nneg(Z) = Z")
    );
    assert_eq!(edit(&with("add(P, top) = P\nneg(Z) = Z"), &[]), with("neg(Z) = Z"));
}

#[test]
fn a_shown_value_reads_back() {
    let own = read(TEMPLATES[4].1);
    for (text, shown) in [("range(0, +oo)", "[0, +∞]"), ("[ -3,4 ]", "[-3, 4]"), ("[2, 1]", "⊥"), ("top", "[-∞, +∞]")]
    {
        assert_eq!(own.definition.show(&own.definition.read_value(text).unwrap()), shown);
    }
}
