//! Where the texts give the best operator, α ∘ f ∘ γ, it is that: α of the results found by enumeration.

use super::build;
use super::world::{COMPARISONS, OPERATORS, Point, R, World, X, Y, can_hold, setup, updated, values};
use crate::cfg::{Atom, Expr};
use crate::domain::State;

/// A domain, how many of `OPERATORS` are best in it, and whether its comparisons are.
const BEST: &[(&str, usize, bool)] = &[
    ("reachability", 7, true),
    ("constants", 5, true),
    ("signs", 7, true),
    ("extended-signs", 7, true),
    ("parity", 3, true),
    ("congruences", 3, true),
    ("intervals", 5, true),
    ("bounded-intervals", 5, true),
    ("init-signs", 7, true),
    ("error-signs", 7, true),
    ("error-intervals", 5, true),
];

/// Sets whose abstractions are the operands.
const SETS: &[&[i64]] = &[&[0], &[1], &[-2], &[0, 2], &[1, 3], &[-3, -1], &[-2, 0], &[-1, 2], &[-1, 0, 1], &[2, 3]];

fn alpha(world: &World, points: impl IntoIterator<Item = Point>) -> State {
    let mut points: Vec<Point> = points.into_iter().collect();
    points.sort();
    points.dedup();
    points.iter().fold(world.domain.bottom(), |state, point| world.domain.join(&state, &world.at(point)))
}

#[test]
fn operators_and_comparisons_are_best() {
    for &(name, operators, comparisons) in BEST {
        let world = World::new(name.to_owned(), build(name, &setup(0)), setup(0), 0);
        let (domain, x, y) = (&world.domain, world.setup.expr(X), world.setup.expr(Y));
        for (xs, ys) in SETS.iter().flat_map(|xs| SETS.iter().map(move |ys| (xs, ys))) {
            let grid = |xs: &[i64], ys: &[i64]| -> Vec<Point> {
                xs.iter().flat_map(|&x| ys.iter().map(move |&y| [x.into(), y.into(), 0.into()])).collect()
            };
            let (state, window) = (alpha(&world, grid(xs, ys)), Vec::from_iter(-7..=7));
            let members: Vec<Point> = grid(&window, &window).into_iter().filter(world.gamma(&state)).collect();
            let assert_best = |found: &State, best: &State, var, what: &dyn std::fmt::Debug| {
                let [found, best] = [found, best].map(|state| domain.value(state, var));
                assert_eq!(found, best, "{name}: {what:?} on {}", world.show(&state));
            };
            for operator in &OPERATORS[..operators] {
                let expr = Expr::binary(*operator, x.clone(), y.clone());
                let origin = &[0.into(), 0.into(), 0.into()];
                let results = members.iter().flat_map(|point| values(&expr, point)).map(|z| updated(origin, R, z));
                assert_best(&domain.assign(&state, R, &expr), &alpha(&world, results), R, operator);
            }
            for comparison in COMPARISONS.iter().filter(|_| comparisons) {
                let atom = Atom::Compare(x.clone(), *comparison, y.clone());
                let kept = members.iter().filter(|point| can_hold(&atom, point));
                let best = alpha(&world, kept.map(|point| updated(point, Y, 0.into())));
                assert_best(&domain.guard(&state, &atom), &best, X, comparison);
            }
        }
    }
}

#[test]
fn joins_and_meets_are_least_and_greatest() {
    for &(name, ..) in BEST {
        let mut world = World::new(name.to_owned(), build(name, &setup(0)), setup(0), 0);
        for _ in 0..200 {
            let [a, b, c] = [(); 3].map(|()| world.state());
            let domain = &world.domain;
            let (above, below) = (domain.join(&a, &domain.join(&c, &b)), domain.meet(&a, &domain.meet(&c, &b)));
            assert!(domain.equal(&domain.join(&domain.join(&b, &a), &c), &above), "{name}: ⊔");
            assert!(domain.equal(&domain.meet(&domain.meet(&b, &a), &c), &below), "{name}: ⊓");
            assert!(domain.equal(&domain.meet(&a, &above), &a) && domain.equal(&domain.join(&a, &below), &a), "{name}");
        }
    }
}
