//! Mutated definitions are read or refused, and never panic. `NABLA_FUZZ_SECONDS=600` goes on for ten minutes.

use std::time::Instant;

use fastrand::Rng;

use crate::domain::calculator;
use crate::domain::defined::{OwnDomain, TEMPLATES};
use crate::options::Options;
use crate::source::Source;
use crate::testing::pick;

const PIECES: &str = "domain value means shown when top bot if then else and or not n a b c _ ( ) (( )) , = <= < != + - * / % \
    min( abs( gcd( -oo +oo 0 1 7 61 99999999999999999999999 \" // /* (* \r \n ⊤ ≤ − é \u{0} add( le( alpha( neg( POS range(";

fn mutated(random: &mut Rng) -> String {
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    let template = pick(random, &TEMPLATES).1;
    let mut words: Vec<&str> = template.split_inclusive([' ', '(', ')', ',', '\n']).collect();
    let mut spaced = Vec::new();
    for _ in 0..4 {
        spaced.push(format!("{} ", pick(random, &pieces)));
    }
    for piece in &spaced[..random.usize(1..=4)] {
        let at = random.usize(..words.len());
        match random.u8(..4) {
            0 => words[at] = "",
            1 => words[at] = piece,
            2 => words.insert(at, piece),
            _ => words[at] = pick(random, &words),
        }
    }
    words.concat()
}

#[test]
fn no_text_panics() {
    let seconds = std::env::var("NABLA_FUZZ_SECONDS").ok().and_then(|seconds| seconds.parse().ok()).unwrap_or(0);
    let start = Instant::now();
    let mut tried = 0;
    let mut accepted = 0;
    while tried < 1_000 || start.elapsed().as_secs() < seconds {
        let text = mutated(&mut Rng::with_seed(tried));
        match OwnDomain::read(&text) {
            Ok(domains) => {
                accepted += 1;
                let examination = domains[0].examination();
                assert!(examination.laws(true).is_ok(), "{text}");
                examination.tables();
                let options = Options::new().with("definition", &text).with("domain", domains[0].name());
                assert!(
                    calculator::evaluate("gamma (-[1, 5] * 3 % [0, 2] widen alpha {9})", &options).is_ok(),
                    "{text}"
                );
            }
            Err(error) => {
                let span = error.span.unwrap();
                assert!(Source::new(&text).text().get(span.start..span.end).is_some(), "{text}");
            }
        }
        tried += 1;
    }
    println!("{tried} texts, {accepted} accepted");
    assert!(accepted * 20 > tried);
}
