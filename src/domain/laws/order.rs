//! The order agrees with γ and is transitive, ⊓ is below its operands, and chains of widenings end.

use itertools::Itertools;

use super::samples::{Samples, numbers_around};
use super::soundness::{Counterexample, Operands};
use crate::domain::value_domain::ShowValue;
use crate::math::{Interval, Rational, Type};

/// A chain that grows for so many steps more than the domain's constants can explain is taken to be endless.
const ENDLESS: usize = 100;
/// Chains that climb by ones are tried only if no constant is larger.
const WALKABLE: i64 = 1_000;
/// They start from so many samples, the simplest.
const STARTS: usize = 8;
const SHOWN_LINKS: usize = 4;

pub fn of_order<D: ShowValue + ?Sized>(domain: &D, samples: &Samples<D::Element>) -> Option<String> {
    let show = |value: &D::Element| domain.show(value);
    for (a, b) in samples.pairs.iter().map(|&(a, b)| (&samples.values[a], &samples.values[b].value)) {
        let meet = domain.meet(&a.value, b);
        if let Some(operand) = [&a.value, b].into_iter().find(|operand| !domain.leq(&meet, operand)) {
            let equation = format!("{} ⊓ {} = {}", show(&a.value), show(b), show(&meet));
            return Some(format!("{equation}, which is not below {}", show(operand)));
        }
        if !domain.leq(&a.value, b) {
            continue;
        }
        if let Some(n) = a.members.iter().find(|n| !domain.contains(b, n)) {
            return Some(format!("{} ⊑ {}, but only the first holds {n}", show(&a.value), show(b)));
        }
        let mut values = samples.values.iter().map(|sample| &sample.value);
        if let Some(c) = values.find(|c| domain.leq(b, c) && !domain.leq(&a.value, c)) {
            let (a, b, c) = (show(&a.value), show(b), show(c));
            return Some(format!("{a} ⊑ {b} ⊑ {c}, but not {a} ⊑ {c}"));
        }
    }
    None
}

/// A chain of widenings that does not end.
pub fn of_chains<D: ShowValue + ?Sized>(
    domain: &D,
    samples: &Samples<D::Element>,
) -> Option<Counterexample<D::Element>> {
    let largest = samples.constants.iter().map(Rational::abs).max().unwrap_or(Rational::ZERO);
    let numbers = numbers_around(&samples.constants);

    // A chain by ones may rightly walk up to a threshold.
    if let Some(walk) = largest.to_i64().filter(|largest| *largest <= WALKABLE) {
        for (start, direction) in samples.values.iter().take(STARTS).cartesian_product([1, -1]) {
            let strides = std::iter::repeat_n(Rational::from(direction), ENDLESS + 2 * walk as usize);
            if let Some(found) = endless_chain(domain, &start.value, strides, &numbers) {
                return Some(found);
            }
        }
    }
    // One whose strides double soon passes every threshold, wherever it starts.
    let farthest = numbers.iter().map(Rational::bits).max().unwrap_or(0) as usize;
    for (start, first) in samples.values.iter().cartesian_product([2, -2]) {
        let strides = itertools::iterate(Rational::from(first), |stride| stride + stride).take(ENDLESS + farthest);
        if let Some(found) = endless_chain(domain, &start.value, strides, &numbers) {
            return Some(found);
        }
    }
    None
}

/// Widens by a number that lies one stride beyond the value, or else by any that it lacks, until the strides run out.
fn endless_chain<D: ShowValue + ?Sized>(
    domain: &D,
    start: &D::Element,
    strides: impl Iterator<Item = Rational>,
    numbers: &[Rational],
) -> Option<Counterexample<D::Element>> {
    let mut chain = vec![start.clone()];
    let mut operands = Vec::new();
    for stride in strides {
        let old = chain.last()?;
        let bounds = domain.bounds(old, Type::Int);
        let end = if stride.is_positive() { bounds.hi() } else { bounds.lo() };
        let beyond = end.finite().map(|end| end + &stride);
        let n = beyond.or_else(|| numbers.iter().find(|n| !domain.contains(old, n)).cloned())?;
        let new = domain.join(old, &domain.alpha(&Interval::point(n), Type::Int));
        let widened = domain.widen(old, &new);
        if domain.leq(&widened, old) || !domain.leq(old, &widened) {
            return None;
        }
        operands.push([old.clone(), new]);
        chain.push(widened);
    }
    let [old, new] = operands.first()?.each_ref().map(|value| domain.show(value));
    let links = chain.iter().take(SHOWN_LINKS).map(|value| domain.show(value)).join(" ⊏ ");
    let text = format!(
        "{old} ∇ {new} = {}, and so on: the chain {links} ⊏ … still grows after {} steps",
        domain.show(&chain[1]),
        operands.len()
    );
    Some(Counterexample { operands: Operands::Values(operands.pop()?.into()), text })
}
