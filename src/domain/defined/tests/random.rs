//! Random finite domains and spoilt rules, against enumeration.

use fastrand::Rng;
use itertools::Itertools;

use super::generator::random_finite_domain;
use super::{RANGES, read};
use crate::domain::defined::examination::Examination;
use crate::domain::defined::value::Value;
use crate::domain::laws::{Rule, apply};
use crate::math::Rational;
use crate::solver::Lattice;
use crate::testing::{pick, seeds};

/// For each result of the operation, the numbers that it must hold: those from members between ±`reach`.
fn outcomes(rule: Rule, a: &Value, b: &Value, reach: i64) -> [Vec<Rational>; 2] {
    let members =
        |value: &Value| (-reach..=reach).map(Rational::from).filter(|n| value.meaning().contains(n)).collect_vec();
    let (xs, ys) = (members(a), members(b));
    let pairs = || xs.iter().cartesian_product(&ys);
    let first = match rule {
        Rule::Alpha | Rule::Narrow => Vec::new(),
        Rule::Join | Rule::Widen => [xs.clone(), ys.clone()].concat(),
        Rule::Meet => xs.iter().filter(|x| ys.contains(x)).cloned().collect(),
        Rule::Neg => xs.iter().map(|x| -x).collect(),
        Rule::Arithmetic(operator) => pairs().filter_map(|(x, y)| operator.apply(x, y)).unique().collect(),
        Rule::Compare(comparison) => {
            let passing = pairs().filter(|(x, y)| comparison.holds(x.cmp(y))).map(|(x, y)| (x.clone(), y.clone()));
            let (xs, ys): (Vec<_>, Vec<_>) = passing.unzip();
            return [xs, ys];
        }
    };
    [first, Vec::new()]
}

fn is_sound(examination: &Examination, rule: Rule, a: &Value, b: &Value, reach: i64) -> bool {
    let results = apply(&examination.domain, rule, a, b);
    results
        .iter()
        .zip(outcomes(rule, a, b, reach))
        .all(|(result, numbers)| numbers.iter().all(|n| result.meaning().contains(n)))
}

fn operations() -> Vec<Rule> {
    Rule::all().filter(|rule| !matches!(rule, Rule::Alpha | Rule::Narrow)).collect()
}

#[test]
fn the_derived_operators_of_a_finite_domain_are_the_best() {
    for seed in seeds(150) {
        let random = &mut Rng::with_seed(seed);
        let text = random_finite_domain(random);
        let examination = read(&text).examination();
        let domain = &examination.domain;
        let values = examination.samples.values.iter().map(|sample| sample.value.clone()).collect_vec();
        for rule in operations() {
            let (a, b) = (pick(random, &values), pick(random, &values));
            let results = apply(domain, rule, &a, &b);
            for (result, numbers) in results.iter().zip(outcomes(rule, &a, &b, 40)) {
                let holds = |value: &Value| numbers.iter().all(|n| value.meaning().contains(n));
                let context = format!("{} of {} and {} in\n{text}", rule.name(), a.meaning(), b.meaning());
                assert!(holds(result), "unsound: {context}");
                let is_better = |value: &Value| holds(value) && domain.leq(value, result) && value != result;
                assert!(!values.iter().chain([&domain.bottom()]).any(is_better), "not the best: {context}");
            }
        }
    }
}

/// Whether enumeration shows a written operation unsound. If it does, the laws must say so too.
fn is_caught(text: &str, rule: Rule, operands: &[(&str, &str)]) -> bool {
    let own = read(text);
    let examination = own.examination();
    let value = |name: &str| own.definition.read_value(name).unwrap();
    let is_unsound = operands.iter().any(|(a, b)| !is_sound(&examination, rule, &value(a), &value(b), 14));
    let laws = examination.laws(false).unwrap();
    assert!(!is_unsound || laws.broken().any(|law| law.rule == rule.name() && law.is_unsound), "not caught:\n{text}");
    is_unsound
}

#[test]
fn a_spoilt_cell_is_caught() {
    let mut caught = 0;
    for seed in seeds(400) {
        let random = &mut Rng::with_seed(seed);
        let base = random_finite_domain(random);
        let names = read(&base).examination().operand_names();
        let rule = pick(random, &operations());
        let [a, b, c, d] = [(); 4].map(|()| pick(random, &names));
        let (operands, results) = ([&a, &b][..rule.operands()].iter().join(", "), [c, d][..rule.results()].join(", "));
        let text = format!("{base}{}({operands}) = {results}", rule.name());
        let is_unsound = is_caught(&text, rule, &[(&a, &b)]);
        assert!(
            is_unsound || read(&text).laws().unwrap().broken().all(|law| !law.is_unsound),
            "a false alarm:\n{text}"
        );
        caught += usize::from(is_unsound);
    }
    assert!(caught * 3 > seeds(400).count());
}

#[test]
fn a_spoilt_formula_is_caught() {
    const RIGHT: [(&str, &str); 8] = [
        ("join", "r( min( a , c ) , max( b , d ) )"),
        ("meet", "r( max( a , c ) , min( b , d ) )"),
        ("widen", "r( if c < a then -oo else a , if d > b then +oo else b )"),
        ("add", "r( a + c , b + d )"),
        ("sub", "r( a - d , b - c )"),
        ("mul", "r( min( a * c , a * d , b * c , b * d ) , max( a * c , a * d , b * c , b * d ) )"),
        ("le", "r( a , min( b , d ) ) , r( max( a , c ) , d )"),
        ("lt", "r( a , min( b , d - 1 ) ) , r( max( a + 1 , c ) , d )"),
    ];
    const SWAPS: [&[&str]; 4] = [
        &["a", "b", "c", "d", "(a + 1)", "(d - 1)", "0", "1", "5"],
        &["min(", "max("],
        &["+", "-", "*"],
        &["<", ">", "<=", "="],
    ];
    let mut caught = 0;
    for seed in seeds(120) {
        let random = &mut Rng::with_seed(seed);
        let (name, formula) = pick(random, &RIGHT);
        let mut words = formula.split(' ').collect_vec();
        let swappable = words.iter().positions(|word| SWAPS.iter().any(|swaps| swaps.contains(word))).collect_vec();
        let at = pick(random, &swappable);
        words[at] = pick(random, SWAPS.iter().find(|swaps| swaps.contains(&words[at])).unwrap());
        let ranges = (0..120).map(|_| {
            let lo = random.i64(-9..=9);
            let [lo, hi] = [(lo, "-oo"), (lo + random.i64(0..6), "+oo")]
                .map(|(end, far)| if random.u8(..6) == 0 { far.into() } else { end.to_string() });
            format!("r({lo}, {hi})")
        });
        let ranges = ranges.collect_vec();
        let text = format!("{RANGES}{name}(r(a, b), r(c, d)) = {}", words.join(" "));
        caught += usize::from(is_caught(
            &text,
            Rule::named(name).unwrap(),
            &ranges.iter().map(String::as_str).tuples().collect_vec(),
        ));
    }
    assert!(caught * 4 > seeds(120).count());
}
