//! The laws of a value domain, tested on samples. A broken law gets a small counterexample, in numbers.
//! All that they know of γ is `contains(value, n)`, so they apply alike to a domain in Rust and to one that a user wrote.

mod order;
mod rule;
mod samples;
mod soundness;
#[cfg(test)]
mod tests;

pub use order::of_chains;
pub use rule::Rule;
pub use samples::{Samples, numbers_around, ranges};
pub use soundness::{Counterexample, Operands, apply, equation, of_alpha, of_rule, operation};

use super::value_domain::ShowValue;
use crate::source::Span;

/// What was found of one law.
#[derive(Clone, Debug)]
pub struct Law {
    /// The name of the operation.
    pub rule: &'static str,
    pub law: &'static str,
    /// Whether the domain has rules of its own for the operation.
    pub written: bool,
    /// Whether no result could be more precise, as far as was seen. None if that is unknown, or means nothing.
    pub best: Option<bool>,
    pub counterexample: Option<Finding>,
    /// A sound result that is not the best, with the better one.
    pub remark: Option<Finding>,
    /// Whether the counterexample shows a result that leaves out a number. A chain that does not end does not.
    pub is_unsound: bool,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub text: String,
    /// The rule at fault, in a definition.
    pub span: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct Laws {
    pub laws: Vec<Law>,
    /// Whether the laws that hold were decided for all values, and not only tested on samples.
    pub are_proved: bool,
}

impl Law {
    pub fn holds(&self) -> bool {
        self.counterexample.is_none()
    }
}

impl Laws {
    pub fn broken(&self) -> impl Iterator<Item = &Law> {
        self.laws.iter().filter(|law| !law.holds())
    }

    pub fn summary(&self) -> String {
        let verdict = match self.broken().count() {
            0 => "Every law holds.".to_owned(),
            1 => "One law is broken.".to_owned(),
            count => format!("{count} laws are broken."),
        };
        if self.are_proved {
            return verdict;
        }
        format!("{verdict} The laws were tested on many small and some large values, not proved.")
    }
}

/// The laws of a domain in Rust. Its ∇ is only asked about `old` ⊑ `new`, as in an analysis.
pub fn of_built_in<D: ShowValue<Element: PartialEq> + ?Sized>(domain: &D) -> Laws {
    let samples = Samples::of_abstractions(domain);
    let law = |rule, law, text: Option<String>| {
        let counterexample = text.map(|text| Finding { text, span: None });
        Law { rule, law, written: true, best: None, is_unsound: counterexample.is_some(), counterexample, remark: None }
    };
    let mut laws = vec![law(
        "leq",
        "⊑ agrees with γ and is transitive, and a ⊓ b is below a and b",
        order::of_order(domain, &samples),
    )];
    for rule in Rule::all() {
        let pairs = samples.pairs.iter().copied();
        let counterexample = match rule {
            Rule::Alpha => of_alpha(domain, &[]),
            Rule::Widen => {
                let ascending = pairs.filter(|&(a, b)| domain.leq(&samples.values[a].value, &samples.values[b].value));
                of_rule(domain, rule, &samples, ascending).or_else(|| of_chains(domain, &samples))
            }
            _ => of_rule(domain, rule, &samples, pairs),
        };
        laws.push(law(rule.name(), rule.law(), counterexample.map(|found| found.text)));
    }
    Laws { laws, are_proved: false }
}
