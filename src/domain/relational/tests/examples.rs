//! Results that are known, on states written as conditions.

use super::*;
use crate::limits;

use Relation::{NonNegative, Positive, Zero};

fn world(name: &'static str, ty: Type, dimensions: usize) -> World {
    World::new(name, setup(&vec![ty; dimensions]), 0)
}

impl World {
    /// Each row is the coefficients, the constant, and how their sum stands to zero.
    fn of(&self, rows: &[(&[i64], i64, Relation)]) -> State {
        let constraints: Vec<_> = rows.iter().map(|row| Constraint::new(form(row.0, row.1), row.2.clone())).collect();
        self.domain.constrain(&self.domain.top(), &constraints)
    }

    fn at(&self, point: &[i64]) -> State {
        let assign = |state, (var, value): (u32, &i64)| self.domain.assign(&state, Var(var), &Expr::constant(*value));
        (0..).zip(point).fold(self.domain.top(), assign)
    }

    fn x(&self, operator: Operator, literal: i64) -> Expr {
        Expr::binary(operator, self.setup.expr(Var(0)), Expr::constant(literal))
    }

    fn unit_cube(&self, dimensions: u32) -> State {
        let bit = Expr::choice(&Interval::new(0, 1), Type::Int);
        (0..dimensions).fold(self.domain.top(), |state, var| self.domain.assign(&state, Var(var), &bit))
    }
}

#[test]
fn a_join_relates_blocks_that_were_apart() {
    for (name, _) in DOMAINS {
        let world = world(name, Type::Int, 3);
        let text = world.text(&world.domain.join(&world.at(&[0, 0, 5]), &world.at(&[1, 1, 5])));
        assert_eq!(text.trim_start_matches("0 ≤ x ≤ 1, "), "y = x, z = 5", "{name}");
    }
}

#[test]
fn the_standard_widening_does_not_depend_on_how_a_polyhedron_is_written() {
    let world = world("polyhedra", Type::Int, 2);
    let old = world.of(&[(&[1], 0, NonNegative), (&[-1], 1, NonNegative), (&[0, 1], 0, Zero)]);
    let new = world.domain.join(&old, &world.at(&[2, 1]));
    // The two slanted sides are no constraints of `old`, but each could stand in for one of its bounds on x.
    assert_eq!(world.text(&world.domain.widen(&old, &new)), "y ≥ x - 1, x ≥ 2y, y ≥ 0");
}

#[test]
fn a_widening_stops_at_thresholds_and_conditions() {
    for name in ["zones", "octagons", "polyhedra"] {
        let mut setup = setup(&[Type::Int; 3]);
        setup.thresholds = vec![50.into()];
        setup.conditions = vec![Constraint::new(form(&[-1, 1], 0), NonNegative)];
        let world = World::new(name, setup, 0);
        let up_to = |most| world.of(&[(&[1], 0, NonNegative), (&[-1], most, NonNegative), (&[0, 1], -9, NonNegative)]);
        assert_eq!(world.text(&world.domain.widen(&up_to(0), &up_to(1))), "0 ≤ x ≤ 50, x ≤ y, y ≥ 9", "{name}");
    }
}

#[test]
fn a_widening_up_to_conditions_keeps_the_bounds_that_it_began_with() {
    let mut setup = setup(&[Type::Int; 2]);
    setup.conditions = vec![Constraint::new(form(&[-1], -9), NonNegative)];
    let world = World::new("polyhedra", setup, 0);
    let widen = |old: State, point: &[i64; 2]| world.domain.widen(&old, &world.domain.join(&old, &world.at(point)));
    let state = [[1, 1], [3, 2], [3, 0]].iter().fold(world.at(&[0, 0]), widen);
    assert_eq!(world.text(&state), "0 ≤ y ≤ x");
}

#[test]
fn a_join_leaves_out_the_faces_that_neither_side_reaches() {
    let world = world("polyhedra", Type::Real, 2);
    let along_x = world.of(&[(&[1], 0, Positive), (&[0, 1], 0, Zero)]);
    let along_y = world.of(&[(&[1], 0, Zero), (&[0, 1], 0, Positive)]);
    let quadrant = world.domain.join(&along_x, &along_y);
    assert_eq!(world.text(&quadrant), "x ≥ 0, x + y > 0, y ≥ 0");
    assert_eq!(world.text(&world.domain.join(&quadrant, &world.at(&[0, 0]))), "x ≥ 0, y ≥ 0");
    let ordered = world.of(&[(&[1], 0, NonNegative), (&[-1, 1], 0, Positive)]);
    assert_eq!(world.text(&world.domain.forget(&ordered, &|var| var == Var(0))), "y > 0");
}

#[test]
fn a_quotient_keeps_its_relation_to_the_dividend() {
    let world = world("polyhedra", Type::Int, 2);
    let halved = world.domain.assign(&world.domain.top(), Var(1), &world.x(Operator::Div(Quotient::Floor), 2));
    assert_eq!(world.text(&halved), "0 ≤ x - 2y ≤ 1");
    let by_zero = world.x(Operator::Div(Quotient::Truncate), 0);
    assert_eq!(world.text(&world.domain.assign(&halved, Var(1), &by_zero)), "⊥");
}

#[test]
fn a_remainder_with_one_quotient_is_linear() {
    let world = world("zones", Type::Int, 2);
    let state = world.of(&[(&[1], -8, NonNegative), (&[-1], 15, NonNegative)]);
    let wrapped = world.domain.assign(&state, Var(1), &world.x(Operator::Rem(Quotient::Floor), 8));
    assert_eq!(world.text(&wrapped), "8 ≤ x ≤ 15, y = x - 8");
}

#[test]
fn a_test_of_a_remainder_teaches_a_grid() {
    let world = world("grids", Type::Int, 1);
    let test = |comparison| Atom::Compare(world.x(Operator::Rem(Quotient::Truncate), 2), comparison, Expr::constant(0));
    let [even, odd] =
        [Comparison::Eq, Comparison::Ne].map(|comparison| world.domain.guard(&world.domain.top(), &test(comparison)));
    assert_eq!([world.text(&even), world.text(&odd)], ["x ≡ 0 (mod 2)", "x ≡ 1 (mod 2)"]);
    assert_eq!(world.text(&world.domain.guard(&even, &test(Comparison::Ne))), "⊥");
}

#[test]
fn a_disequality_trims_a_bound() {
    for name in ["zones", "octagons", "polyhedra"] {
        let world = world(name, Type::Int, 2);
        let state = world.of(&[(&[-1, 1], 0, NonNegative), (&[-1, 1], 0, Relation::NonZero)]);
        assert_eq!(world.text(&state), "x < y", "{name}");
    }
}

#[test]
fn a_polyhedron_past_the_limit_is_weakened_with_a_notice() {
    let world = world("polyhedra", Type::Int, 31);
    let (domain, cube) = (&world.domain, world.unit_cube(30));
    let sum = expr_of(&form(&[1; 30], 0), &world.setup);
    assert!(domain.is_empty(&domain.guard(&cube, &Atom::Compare(sum.clone(), Comparison::Gt, Expr::constant(30)))));
    assert!(world.setup.meter.notices().is_empty());
    assert_eq!(domain.bounds(&domain.assign(&cube, Var(30), &sum), Var(30)), Interval::new(0, 30));
    assert_eq!(world.setup.meter.notices().len(), 1);
    let far = world.at(&[5; 30]);
    let joined = domain.join(&cube, &far);
    assert!(domain.leq(&cube, &joined) && domain.leq(&far, &joined));
    assert!((0..30).all(|var| domain.bounds(&joined, Var(var)) == Interval::new(0, 5)));
    assert!(domain.leq(&joined, &domain.widen(&cube, &joined)));
}

#[test]
fn too_many_related_variables_are_joined_in_parts() {
    let count = limits::BLOCK_VARIABLES + 2;
    for (name, _) in DOMAINS {
        let world = world(name, Type::Int, count);
        let (zeros, ones) = (world.at(&vec![0; count]), world.at(&vec![1; count]));
        let joined = world.domain.join(&zeros, &ones);
        assert!(world.domain.leq(&zeros, &joined) && world.domain.leq(&ones, &joined), "{name}");
        assert!(world.text(&joined).contains("y = x") && world.setup.meter.notices().len() == 1, "{name}");
    }
}

#[test]
fn repeated_squaring_keeps_numbers_short() {
    for (name, _) in DOMAINS {
        let world = world(name, Type::Int, 1);
        let square = Expr::binary(Operator::Mul, world.setup.expr(Var(0)), world.setup.expr(Var(0)));
        let state = (0..40).fold(world.at(&[3]), |state, _| world.domain.assign(&state, Var(0), &square));
        assert_eq!(*world.domain.bounds(&state, Var(0)).hi(), crate::math::Bound::PosInf, "{name}");
        assert!(!world.setup.meter.notices().is_empty());
    }
}

#[test]
fn a_block_from_before_the_limit_is_cheap_to_use_and_keeps_its_bounds() {
    let setup = Rc::new(setup(&[Type::Int; 8]));
    let domain = crate::domain::relational::polyhedra(&setup);
    let sides = (0..8).flat_map(|at| Constraint::within(&Linear::var(Var(at)), &Interval::new(0, 9)));
    let cube = domain.constrain(&domain.top(), &sides.collect::<Vec<_>>());
    let cut = |sum: Linear| domain.constrain(&cube, &[Constraint::new(sum, Relation::NonNegative)]);
    let (a, b) = (cut(form(&[1; 8], -20)), cut(form(&[1, -1, 1, -1, 1, -1, 1, -1], 5)));
    let meet_within = |limit| {
        let before = setup.meter.work();
        (setup.meter.with_block_limit(limit, || domain.meet(&a, &b)), setup.meter.work() - before)
    };
    let ((exact, exact_work), (weak, weak_work)) = (meet_within(None), meet_within(Some(2)));
    assert!(10 * weak_work < exact_work, "{weak_work} against {exact_work}");
    assert!(domain.leq(&exact, &weak) && domain.equal(&weak, &cube));
}
