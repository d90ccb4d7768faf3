//! Random definitions.

use fastrand::Rng;

use crate::domain::defined::OwnDomain;
use crate::testing::pick;

/// A finite domain called `random`, with no rules. It need not be closed under intersection.
pub fn random_finite_domain(random: &mut Rng) -> String {
    let atom = |random: &mut Rng| {
        let comparison = pick(random, &["=", "!=", "<", "<=", ">", ">="]);
        match random.u8(..4) {
            0 => format!("(n + {}) % {} {comparison} {}", random.i64(0..2), random.i64(2..=4), random.i64(-1..=1)),
            _ => format!("n {comparison} {}", random.i64(-4..=4)),
        }
    };
    let mut text = "domain random\n".to_owned();
    for index in 0..random.u8(2..8) {
        let meaning = match random.u8(..4) {
            0 => format!("{} and {}", atom(random), atom(random)),
            1 => format!("{} or {}", atom(random), atom(random)),
            _ => atom(random),
        };
        let longer = format!("{text}value V{index} means {meaning}\n");
        // Two values may not mean the same.
        if OwnDomain::read(&longer).is_ok() {
            text = longer;
        }
    }
    text
}
