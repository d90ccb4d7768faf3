//! ⊑ agrees with γ, ⊔ and ⊓ bound their operands, and ∇ and Δ end.

use super::world::{VARS, World, X, Y, half};
use crate::math::{Constraint, Linear, Rational, Relation};

/// More changes than any ∇ or Δ of the catalog makes on three variables; the sequences below are longer.
const CHANGES: usize = 40;

/// These have no Δ and descend by ⊓, which only `--narrowing` ends.
const WITHOUT_NARROWING: [&str; 2] = ["polyhedra", "grids"];

pub fn order_and_bounds(world: &mut World) {
    let (a, b) = (world.state(), world.state());
    let domain = &world.domain;
    let (join, meet) = (domain.join(&a, &b), domain.meet(&a, &b));
    let context = format!("{}: a is {}; b is {}", world.name, world.show(&a), world.show(&b));
    let (in_b, in_join, in_meet) = (world.gamma(&b), world.gamma(&join), world.gamma(&meet));
    let members = world.members(&a);

    assert!(domain.leq(&domain.bottom(), &a) && domain.leq(&a, &domain.top()), "⊥ ⊑ a ⊑ ⊤ in {context}");
    assert!(domain.is_bottom(&domain.bottom()) && domain.is_empty(&domain.bottom()), "⊥ in {context}");
    assert!(domain.leq(&a, &join) && domain.leq(&b, &join), "⊔ is no upper bound in {context}");
    assert!(domain.leq(&meet, &a), "a ⊓ b is not below a in {context}");
    // A powerset with no room left joins the pieces of a meet.
    let has_room = !world.name.starts_with("partition");
    assert!(!has_room || domain.leq(&meet, &b), "a ⊓ b is not below b in {context}");
    assert!(domain.leq(&meet, &join), "⊑ is not transitive in {context}");
    assert!(domain.equal(&domain.join(&join, &a), &join), "⊔ does not absorb in {context}");
    assert_eq!(domain.equal(&a, &b), domain.leq(&a, &b) && domain.leq(&b, &a), "= in {context}");
    assert!(members.iter().chain(&world.members(&b)).all(in_join), "⊔ loses a point in {context}");
    assert!(members.iter().filter(|point| in_b(point)).all(in_meet), "⊓ loses a point in {context}");
    assert!(!domain.leq(&a, &b) || members.iter().all(in_b), "⊑ is unsound in {context}");
    assert!(!domain.is_empty(&a) || members.is_empty(), "a is not empty in {context}");
}

pub fn widening_and_narrowing_end(world: &mut World) {
    let mut state = world.state();
    let mut changes = 0;
    for turn in 0..3 * CHANGES as i64 {
        // A spiral, so that every direction keeps growing and no linear relation lasts.
        let signs = [(); 3].map(|()| world.pick(&[-1, 1, 1]));
        let point = [(signs[0] * turn).into(), (signs[1] * turn * turn).into(), half(signs[2] * turn)];
        let new = world.domain.join(&state, &world.at(&point));
        let widened = world.domain.widen(&state, &new);
        assert!(world.domain.leq(&new, &widened), "{}: ∇ is no upper bound of {}", world.name, world.show(&new));
        assert!(world.gamma(&widened)(&point), "{}: ∇ loses a point", world.name);
        changes += usize::from(!world.domain.leq(&widened, &state));
        state = widened;
    }
    assert!(changes < CHANGES, "{}: ∇ goes on, to {}", world.name, world.show(&state));

    let mut changes = 0;
    for turn in 0..3 * CHANGES as i64 {
        let var = world.pick(&VARS);
        let shrinking = [
            Constraint::new((-Linear::var(var)).shift(&(1000 - turn).into()), Relation::NonNegative),
            Constraint::new((Linear::var(X) - Linear::var(Y)).shift(&(1000 - turn).into()), Relation::NonNegative),
            Constraint::new(Linear::var(var), Relation::MultipleOf(Rational::power_of_two(turn))),
        ];
        let domain = &world.domain;
        let new = domain.constrain(&state, &shrinking[turn as usize % 3..][..1]);
        if !domain.leq(&new, &state) {
            continue;
        }
        let narrowed = domain.narrow(&state, &new);
        assert!(domain.leq(&new, &narrowed) && domain.leq(&narrowed, &state), "{}: Δ is not between", world.name);
        changes += usize::from(!domain.leq(&state, &narrowed));
        state = narrowed;
    }
    let is_meet = WITHOUT_NARROWING.iter().any(|name| world.name.contains(name));
    assert!(is_meet || changes < CHANGES, "{}: Δ goes on, to {}", world.name, world.show(&state));
}
