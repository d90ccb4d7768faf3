use super::evaluate;
use crate::domain::catalog::Catalog;
use crate::options::Options;

fn text(options: &str, expression: &str) -> String {
    evaluate(expression, &Options::parse(options).unwrap()).map_or_else(|error| error.message, |result| result.text)
}

#[test]
fn values_and_states_are_worked_out() {
    for (options, expression, result) in [
        ("", "[0, 1] widen [0, 2]", "[0, +∞)"),
        ("--thresholds 10", "[0, 1] ∇ [0, 2]", "[0, 10]"),
        ("", "[0, +oo) Δ [0, 9]", "[0, 9]"),
        ("", "(-∞, 3] meet [1, +∞[", "[1, 3]"),
        ("", "-[1, 2] * [3, 4] + 1", "[-7, -2]"),
        ("", "[1, 2] ⊑ [0, 5]", "true"),
        ("", "gamma [1, 3]", "{1, 2, 3}"),
        ("", "(x <= y, y <= 3) join (x = 5)", "x ∈ (-∞, 5]"),
        ("--domain congruences", "alpha {1, 4, 10}", "3ℤ + 1"),
        ("--domain congruences", "(2Z + 1) meet 3ℤ", "6ℤ + 3"),
        ("--domain parity", "even + odd", "odd"),
        ("--domain parity", "γ odd", "{…, -1, 1, 3, …}"),
        ("--domain signs", ">=0 * <=0", "≤0"),
        ("--domain three-signs", "POS * NEG", "−"),
        ("--domain three-signs", "- * -", "+"),
        ("--domain m --definition 'domain m value w(k) means -k <= n <= k shown \"±k\"'", "±3 meet ±4", "±3"),
        ("--domain init-signs", "ERR + POS", "ERR"),
        ("--domain init-signs", "gamma POS", "{1, 2, 3, …} ∪ {Ωa}"),
        ("--domain intervals,parity", "[1, 6] meet even", "⟨[2, 6], even⟩"),
        ("--domain polyhedra", "alpha {(0, 0), (2, 4)}", "0 ≤ x ≤ 2, y = 2x"),
        ("--domain grids", "alpha {0, 2}", "x ≡ 0 (mod 2)"),
        ("--domain zones", "(a < b, b < 3) leq (a <= 1)", "true"),
    ] {
        assert_eq!(text(options, expression), result, "{options}: {expression}");
    }
}

#[test]
fn a_mistake_is_explained() {
    for (options, expression, words) in [
        ("", "[0, 1] widen", "expected a value"),
        ("", "[0, 1] narrow [0, 2]", "needs b ⊑ a"),
        ("", "[0, 1)", "close it"),
        ("", "(1, 5) join 7", "write an interval as"),
        ("", "alpha {1, (2, 3)}", "all pairs"),
        ("", "(x = 1) + (x = 2)", "arithmetic is on values"),
        ("--domain parity", "POS", "`even`, `odd`"),
        ("--domain dominators", "top", "numeric domain"),
    ] {
        assert!(text(options, expression).contains(words), "{expression}: {}", text(options, expression));
    }
}

#[test]
fn the_picture_of_an_abstraction_holds_its_set() {
    for entry in Catalog::built_in().entries().iter().filter(|entry| entry.builder().is_some()) {
        for set in ["{0, 1, 3}", "{(0, 0), (1, -2), (4, 1)}"] {
            let window =
                evaluate(&format!("alpha {set}"), &Options::new().with("domain", &entry.name)).unwrap().window.unwrap();
            let [listed, abstracted] = &window.layers[..] else { panic!("{window:?}") };
            assert_eq!(listed.points.len(), 3);
            assert!(listed.points.iter().all(|point| abstracted.points.contains(point)), "{}", entry.name);
        }
    }
}

#[test]
fn no_sequence_of_tokens_panics() {
    let tokens = "[0,1] ( ) {1,2} {(1,2)} {} x y 2x 0 3 0Z 2Z + - * / % , or <= = ∈ ≡ mod join widen narrow leq alpha gamma top bot POS";
    let tokens: Vec<&str> = tokens.split(' ').collect();
    let mut random = fastrand::Rng::with_seed(0);
    let mut results = 0;
    for _ in 0..20_000 {
        let expression: Vec<&str> = (0..random.usize(1..7)).map(|_| tokens[random.usize(..tokens.len())]).collect();
        let domain = ["intervals", "init-signs", "polyhedra", "concrete", "three-signs,grids"][random.usize(..5)];
        results += usize::from(evaluate(&expression.join(" "), &Options::new().with("domain", domain)).is_ok());
    }
    assert!(results > 500);
}
