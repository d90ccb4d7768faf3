//! Each operation keeps every state that the concrete operation can give.

use super::world::{Point, VARS, World, X, Y, can_hold, updated, values};
use crate::cfg::{Atom, Expr};
use crate::domain::{Operation, State};

pub fn all_are_sound(world: &mut World) {
    let state = world.state();
    let members = world.members(&state);
    for _ in 0..3 {
        assignment(world, &state, &members);
        let atom = world.atom();
        let kept = members.iter().filter(|point| can_hold(&atom, point)).cloned();
        holds_all(world, &world.domain.guard(&state, &atom), kept, || format!("{atom:?} on {}", world.show(&state)));
        let tree = world.domain.explain(&state, Operation::Guard(&atom));
        assert!(!matches!(atom, Atom::Compare(..)) || tree.is_none_or(|tree| tree.children.len() == 2));
    }

    let (constraint, var) = (world.constraint(), world.pick(&VARS));
    let (domain, of) = (&world.domain, |what: &str| format!("{what} on {}", world.show(&state)));
    let kept = members.iter().filter(|point| constraint.holds(|var| point[var.index()].clone())).cloned();
    let constrained = domain.constrain(&state, std::slice::from_ref(&constraint));
    holds_all(world, &constrained, kept, || of(&format!("{constraint:?}")));
    let freed = members.iter().map(|point| updated(point, var, 17.into()));
    holds_all(world, &domain.forget(&state, &|other| other == var), freed, || of("forget"));
    let swapped = members.iter().map(|[x, y, r]| [y.clone(), x.clone(), r.clone()]);
    holds_all(world, &domain.rename(&state, &[(X, Y), (Y, X)]), swapped, || of("rename"));

    let (constraints, bounds) = (domain.constraints(&state), domain.bounds(&state, var));
    for point in &members {
        let is_told = constraints.iter().all(|constraint| constraint.holds(|var| point[var.index()].clone()));
        assert!(is_told && bounds.contains(&point[var.index()]), "{}: {}", world.name, of("constraints or bounds"));
    }
}

fn assignment(world: &mut World, state: &State, members: &[Point]) {
    let var = world.pick(&VARS);
    let (value, after) = (world.expr(world.setup.ty(var), 2), world.state());
    let images =
        |point: &Point| values(&value, point).into_iter().map(|new| updated(point, var, new)).collect::<Vec<_>>();
    let what = || format!("{} := {value:?} on {}", world.setup.name(var), world.show(state));
    holds_all(world, &world.domain.assign(state, var, &value), members.iter().flat_map(images), what);

    let in_after = world.gamma(&after);
    let sources = members.iter().filter(|point| images(point).iter().any(&in_after)).cloned();
    let before = world.domain.assign_backward(state, var, &value, &after);
    holds_all(world, &before, sources, || format!("{}, back from {}", what(), world.show(&after)));
}

fn holds_all(world: &World, result: &State, mut points: impl Iterator<Item = Point>, what: impl Fn() -> String) {
    let (holds, is_empty) = (world.gamma(result), world.domain.is_empty(result));
    if let Some(lost) = points.find(|point| is_empty || !holds(point)) {
        panic!("{}: {} gives {}, without {lost:?}", world.name, what(), world.show(result));
    }
}

pub fn initialization_is_tracked(world: &World) {
    let domain = &world.domain;
    let can_be = |state: &State, var| {
        [true, false].map(|assigned| !domain.is_empty(&domain.guard(state, &Atom::Initialized(var, assigned))))
    };
    let unassigned = domain.declare(&world.anything(), &world.declared(X, false));
    let assigned = domain.assign(&unassigned, X, &Expr::constant(3));
    let either = domain.join(&unassigned, &assigned);
    let copied = domain.assign(&either, Y, &world.setup.expr(X));
    let found = [can_be(&unassigned, X), can_be(&assigned, X), can_be(&either, X), can_be(&copied, Y)];
    assert_eq!(found, [[false, true], [true, false], [true, true], [true, true]], "{}", world.name);
    assert_eq!(world.members(&unassigned), world.members(&world.anything()), "{}: the formula speaks of x", world.name);
}
