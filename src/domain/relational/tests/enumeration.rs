//! Each operation against the points that it should keep.

use super::*;

const ROUNDS: usize = 120;

fn with(point: &Point, var: Var, value: Rational) -> Point {
    let mut point = point.clone();
    point[var.index()] = value;
    point
}

fn assert_holds(world: &World, state: &State, points: impl IntoIterator<Item = Point>, context: impl Fn() -> String) {
    let constraints = world.domain.constraints(state);
    if let Some(lost) = points.into_iter().find(|point| !satisfies(&constraints, point)) {
        panic!("{}: {} gives {}, which loses {lost:?}", world.name, context(), world.text(state));
    }
}

/// Every form ±a ± b and ±a, or with `sums` false, those of a zone.
fn templates(dimensions: u32, sums: bool) -> Vec<Linear> {
    let vars = || (0..dimensions).map(|at| Linear::var(Var(at)));
    let pairs = vars().flat_map(|a| vars().flat_map(move |b| [(&a - &b, true), (&a + &b, sums), (-&a - &b, sums)]));
    pairs.filter(|pair| pair.1).map(|pair| pair.0).chain(vars().flat_map(|a| [-&a, a])).collect()
}

/// The bounds of a form, read through the spare last variable.
fn range(world: &World, state: &State, form: &Linear) -> Interval {
    let spare = Var(world.setup.variables.len() as u32 - 1);
    world.domain.bounds(&world.domain.assign(state, spare, &expr_of(form, &world.setup)), spare)
}

#[test]
fn constraints_and_meets_keep_exactly_their_points() {
    for mut world in World::all() {
        for _ in 0..ROUNDS {
            let (first, second) = (world.constraints(), world.constraints());
            let [a, b] = [&first, &second].map(|constraints| world.domain.constrain(&world.domain.top(), constraints));
            let expected: Vec<_> = world.lattice.iter().filter(|point| satisfies(&first, point)).cloned().collect();
            assert_eq!(world.points(&a), expected, "{}: {first:?}", world.name);
            let met = world.domain.meet(&a, &b);
            let both: Vec<_> = expected.into_iter().filter(|point| satisfies(&second, point)).collect();
            assert_eq!(world.points(&met), both, "{}: {first:?} and {second:?}", world.name);
            assert!(world.domain.leq(&met, &a) && world.domain.leq(&met, &b));
            assert!(world.domain.equal(&met, &world.domain.meet(&b, &a)));
        }
    }
}

#[test]
fn joins_are_least_upper_bounds_with_one_normal_form() {
    for mut world in World::all() {
        for _ in 0..ROUNDS {
            let (a, b, c, domain) = (world.state(), world.state(), world.state(), &world.domain);
            let context = || format!("{} ⊔ {}", world.text(&a), world.text(&b));
            let joined = domain.join(&a, &b);
            assert_holds(&world, &joined, [world.points(&a), world.points(&b)].concat(), context);
            assert!(domain.leq(&a, &joined) && domain.leq(&b, &joined), "{}", context());
            let (left, right) = (domain.join(&joined, &c), domain.join(&a, &domain.join(&c, &b)));
            assert!(domain.equal(&left, &right), "{}: {} ⊔ {}", world.name, context(), world.text(&c));
            let within = domain.join(&domain.meet(&a, &c), &domain.meet(&b, &c));
            assert!(domain.leq(&within, &c), "{}: {} within {}", world.name, context(), world.text(&c));
        }
    }
}

#[test]
fn guards_lose_no_point() {
    for mut world in World::all() {
        for round in 0..2 * ROUNDS {
            let state = world.state();
            let atom = match round % 8 {
                0 => Atom::Integral(world.expr(2), world.rng.bool()),
                _ => Atom::Compare(world.expr(2), world.comparison(), world.expr(1)),
            };
            let guarded = world.domain.guard(&state, &atom);
            let kept = world.points(&state).into_iter().filter(|point| can_hold(&atom, point));
            assert_holds(&world, &guarded, kept, || format!("{} with {atom:?}", world.text(&state)));
            assert!(world.domain.leq(&guarded, &state));
        }
    }
}

#[test]
fn assignments_lose_no_point_either_way() {
    for mut world in World::all() {
        for _ in 0..2 * ROUNDS {
            let (before, after, (var, value)) = (world.state(), world.state(), world.assignment());
            let context = || format!("{var:?} := {value:?} between {} and {}", world.text(&before), world.text(&after));
            let images = |point: &Point| -> Vec<_> {
                values(&value, point).into_iter().map(|new| with(point, var, new)).collect()
            };
            let (points, goal) = (world.points(&before), world.domain.constraints(&after));
            assert_holds(&world, &world.domain.assign(&before, var, &value), points.iter().flat_map(images), context);
            let leading = points.into_iter().filter(|point| images(point).iter().any(|image| satisfies(&goal, image)));
            assert_holds(&world, &world.domain.assign_backward(&before, var, &value, &after), leading, context);
        }
    }
}

#[test]
fn forgetting_and_renaming_move_the_points() {
    for mut world in World::all() {
        for _ in 0..ROUNDS {
            let (state, var, domain) = (world.state(), world.var(), &world.domain);
            let points = world.points(&state);
            let freed = domain.forget(&state, &|other| other == var);
            assert!(domain.constraints(&freed).iter().all(|constraint| constraint.form.coefficient(var).is_zero()));
            assert_holds(&world, &freed, points.iter().cloned(), || world.text(&state));
            let last = world.setup.variables.len() - 1;
            let (a, b) = (Var(last as u32 - 1), Var(last as u32));
            let swapped = domain.rename(&state, &[(a, b), (b, a)]);
            let mut expected = points;
            for point in expected.iter_mut() {
                point.swap(last - 1, last);
            }
            expected.sort();
            assert_eq!(world.points(&swapped), expected);
            assert!(domain.equal(&domain.rename(&swapped, &[(a, b), (b, a)]), &state));
        }
    }
}

#[test]
fn no_constraint_is_redundant() {
    for mut world in World::all().filter(|world| world.setup.variables.iter().all(|var| var.ty == Type::Real)) {
        for _ in 0..ROUNDS {
            let (a, b, domain) = (world.state(), world.state(), &world.domain);
            for state in [domain.join(&a, &b), a] {
                let constraints = domain.constraints(&state);
                assert!(domain.equal(&domain.constrain(&domain.top(), &constraints), &state));
                for at in 0..constraints.len() {
                    let others =
                        domain.constrain(&domain.top(), &[&constraints[..at], &constraints[at + 1..]].concat());
                    assert!(!domain.equal(&others, &state), "{}: {}", world.name, world.text(&state));
                }
            }
        }
    }
}

#[test]
fn every_bound_of_an_integer_octagon_is_attained() {
    for (name, dimensions) in [("zones", 2), ("zones", 3), ("octagons", 2), ("octagons", 3)] {
        let mut world = World::new(name, setup(&vec![Type::Int; dimensions as usize]), 3);
        let cube: Vec<_> =
            (0..dimensions).flat_map(|at| Constraint::within(&Linear::var(Var(at)), &Interval::new(-3, 3))).collect();
        for _ in 0..ROUNDS {
            let [a, b] = [world.state(), world.state()].map(|state| world.domain.constrain(&state, &cube));
            let joined = (world.domain.join(&a, &b), [world.points(&a), world.points(&b)].concat());
            let met = world.domain.meet(&a, &b);
            for (state, points) in [joined, (met.clone(), world.points(&met))] {
                for form in templates(dimensions, name == "octagons") {
                    let values =
                        points.iter().map(|point| Interval::point(form.evaluate(|var| point[var.index()].clone())));
                    assert_eq!(
                        range(&world, &state, &form),
                        values.fold(Interval::EMPTY, |hull, value| hull.hull(&value))
                    );
                }
            }
        }
    }
}

#[test]
fn octagons_are_the_best_abstraction_of_polyhedra() {
    for dimensions in [2, 3] {
        let [mut octagons, polyhedra] =
            ["octagons", "polyhedra"].map(|name| World::new(name, setup(&vec![Type::Real; dimensions]), 5));
        for _ in 0..ROUNDS {
            let (first, second, var, source) =
                (octagons.constraints(), octagons.constraints(), octagons.var(), octagons.var());
            let value =
                Linear::var(source).scale(&octagons.pick(&[-1, 0, 1]).into()).shift(&octagons.rng.i64(-2..=2).into());
            let bounds = [&octagons, &polyhedra].map(|world| {
                let (domain, value) = (&world.domain, expr_of(&value, &world.setup));
                let [a, b] = [&first, &second].map(|constraints| domain.constrain(&domain.top(), constraints));
                let states = [
                    domain.join(&a, &b),
                    domain.meet(&a, &b),
                    domain.assign(&a, var, &value),
                    domain.assign_backward(&a, var, &value, &b),
                    domain.forget(&a, &|other| other == var),
                ];
                let forms = templates(dimensions as u32, true);
                (
                    domain.leq(&a, &b),
                    states.map(|state| forms.iter().map(|form| range(world, &state, form)).collect::<Vec<_>>()),
                )
            });
            assert_eq!(bounds[0], bounds[1], "{first:?}, {second:?}, {var:?} := {value:?}");
        }
    }
}

#[test]
fn widenings_cover_their_operands_and_end() {
    for (at, world) in World::all().enumerate() {
        let mut setup = Setup::new(world.setup.variables.clone());
        if at % 2 == 0 {
            setup.thresholds = [-5, 0, 7].map(Rational::from).into();
            setup.conditions = vec![Constraint::new(form(&[1, -1], 6), Relation::Positive)];
        }
        let mut world = World::new(world.name, setup, 11);
        for _ in 0..ROUNDS / 4 {
            let steps = [world.assignment(), world.assignment(), world.assignment()];
            let mut state = world.state();
            let domain = &world.domain;
            let is_stable = (0..60).any(|_| {
                let new = steps
                    .iter()
                    .fold(state.clone(), |new, (var, value)| domain.join(&new, &domain.assign(&state, *var, value)));
                let (widened, is_stable) = (domain.widen(&state, &new), domain.leq(&new, &state));
                assert!(domain.leq(&new, &widened), "{}: {} ∇ {}", world.name, world.text(&state), world.text(&new));
                let narrowed = domain.narrow(&widened, &new);
                assert!(domain.leq(&new, &narrowed) && domain.leq(&narrowed, &widened));
                state = widened;
                is_stable
            });
            assert!(is_stable, "{}: {steps:?} reaches {}", world.name, world.text(&state));
        }
    }
}
