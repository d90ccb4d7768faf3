//! What products and partitions gain over their parts.

use super::build;
use super::world::{World, X, Y, setup};
use crate::cfg::{Atom, Expr};
use crate::domain::{State, combine};
use crate::math::{Comparison, Constraint, Interval, Linear, Operator, Quotient, Rational, Relation, Type};

fn world(name: &str, disjuncts: usize) -> World {
    let setup = setup(0);
    World::new(name.to_owned(), combine::powerset(build(name, &setup), disjuncts, &setup), setup, 0)
}

fn x_within(world: &World, lo: i64, hi: i64) -> State {
    world.domain.assign(&world.domain.top(), X, &Expr::choice(&Interval::new(lo, hi), Type::Int))
}

fn remainder_is(world: &World, divisor: i64, comparison: Comparison, remainder: i64) -> Atom {
    let left = Expr::binary(Operator::Rem(Quotient::Truncate), world.setup.expr(X), Expr::constant(divisor));
    Atom::Compare(left, comparison, Expr::constant(remainder))
}

#[test]
fn intervals_and_congruences_reduce_fully() {
    let world = world("intervals,congruences", 1);
    for (lo, hi) in (-5..=5).flat_map(|lo| (lo..=5).map(move |hi| (lo, hi))) {
        for (modulus, residue) in (2..=5).flat_map(|modulus| (0..modulus).map(move |residue| (modulus, residue))) {
            let class =
                Constraint::new(Linear::var(X).shift(&Rational::from(-residue)), Relation::MultipleOf(modulus.into()));
            let members: Vec<i64> = (lo..=hi).filter(|x| (x - residue) % modulus == 0).collect();
            let best = members
                .iter()
                .fold(world.domain.bottom(), |best, &x| world.domain.join(&best, &x_within(&world, x, x)));
            let found = world.domain.constrain(&x_within(&world, lo, hi), &[class]);
            assert_eq!(world.domain.value(&found, X), world.domain.value(&best, X));
        }
    }
}

#[test]
fn a_test_on_a_remainder_teaches_a_congruence() {
    for (name, divisor, comparison, remainder, learnt) in [
        ("intervals,congruences", 4, Comparison::Eq, 3, "x ∈ [3, 19], x ≡ 3 (mod 4)"),
        ("intervals,congruences", 2, Comparison::Ne, 1, "x ∈ [0, 20], x ≡ 0 (mod 2)"),
        ("congruences", 2, Comparison::Ne, 0, "x ≡ 1 (mod 2)"),
        // -1 % 2 is -1.
        ("congruences", 2, Comparison::Ne, 1, ""),
        ("parity", 4, Comparison::Eq, 2, "x is even"),
    ] {
        let world = world(name, 1);
        let state = world.domain.guard(&x_within(&world, 0, 20), &remainder_is(&world, divisor, comparison, remainder));
        assert_eq!(world.show(&state), learnt, "{name}");
    }
}

#[test]
fn a_disequality_splits_and_the_closest_disjuncts_merge() {
    let world = world("intervals", 2);
    let domain = &world.domain;
    let start = domain.assign(&x_within(&world, -5, 5), Y, &Expr::constant(7));
    let split = domain.guard(&start, &Atom::Compare(world.setup.expr(X), Comparison::Ne, Expr::constant(0)));
    assert_eq!(world.show(&split), "y = 7, (x ∈ [-5, -1] ∨ x ∈ [1, 5])");

    let three = [(1, 2), (90, 91), (4, 5)].map(|(lo, hi)| x_within(&world, lo, hi));
    let merged = three.iter().fold(domain.bottom(), |all, one| domain.join(&all, one));
    assert_eq!(domain.value(&merged, X), "[1, 5] ∪ [90, 91]");
}

#[test]
fn a_counter_that_may_wrap_splits() {
    let world = world("intervals", 2);
    let next = Expr::binary(Operator::Add, world.setup.expr(X), Expr::constant(3));
    let wrapped = Expr::binary(Operator::Rem(Quotient::Floor), next, Expr::constant(256));
    assert_eq!(
        world.show(&world.domain.assign(&x_within(&world, 250, 255), X, &wrapped)),
        "x ∈ [0, 2] ∨ x ∈ [253, 255]"
    );
}

#[test]
fn long_numbers_are_rounded_outward() {
    for name in ["intervals", "constants", "congruences", "error-intervals"] {
        let world = world(name, 1);
        let square = Expr::binary(Operator::Mul, world.setup.expr(X), world.setup.expr(X));
        let state = (0..40).fold(x_within(&world, 3, 3), |state, _| world.domain.assign(&state, X, &square));
        assert!(world.domain.bounds(&state, X).hi().finite().is_none(), "{name}");
        assert_eq!(world.setup.meter.notices().len(), 1, "{name}");
    }
}
