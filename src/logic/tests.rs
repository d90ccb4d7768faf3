use fastrand::Rng;
use itertools::Itertools;

use super::*;
use crate::math::{Constraint, Formula, Interval, Linear, Rational, Relation, Type, Var};

fn random_formula(rng: &mut Rng, vars: u32, depth: usize) -> Formula {
    if depth > 0 && rng.u8(..3) > 0 {
        let parts = (0..rng.usize(1..4)).map(|_| random_formula(rng, vars, depth - 1)).collect();
        return if rng.bool() { Formula::All(parts) } else { Formula::Any(parts) };
    }
    let terms = (0..vars).map(|var| (Var(var), rng.i64(-3..=3).into())).collect_vec();
    let form = Linear::new(terms, rng.i64(-6..=6).into());
    let modulus = Relation::MultipleOf([2, 3, 100][rng.usize(..3)].into());
    let relations = [Relation::Zero, Relation::NonZero, Relation::Positive, Relation::NonNegative, modulus];
    Formula::Holds(Constraint::new(form, relations[rng.usize(..5)].clone()))
}

/// Any state that the judge gives must escape. If it finds none, no point of the grid may.
fn agree_with_grid(types: &[Type], is_bounded: bool) {
    let judge = Judge::of_types(types.to_vec());
    let vars = types.len() as u32;
    let sides = (0..vars).flat_map(|var| Constraint::within(&Linear::var(Var(var)), &Interval::new(-3, 3)));
    let frame = if is_bounded { Formula::conjunction(sides) } else { Formula::TRUE };
    let axis = |ty: &Type| {
        let parts = if *ty == Type::Int { 1 } else { 2 };
        (-3 * parts..=3 * parts).map(|at| Rational::from(at) / Rational::from(parts)).collect_vec()
    };
    let grid = types.iter().map(axis).multi_cartesian_product().collect_vec();
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let outer = random_formula(&mut rng, vars, 2);
        let inner = Formula::All(vec![frame.clone(), random_formula(&mut rng, vars, 2)]);
        let escapes = |value_of: &dyn Fn(Var) -> Rational| inner.holds(&value_of) && !outer.holds(&value_of);
        match judge.includes(&outer, &inner) {
            Inclusion::Holds => {
                assert!(!grid.iter().any(|point| escapes(&|var| point[var.index()].clone())), "{inner:?} ⊄ {outer:?}");
            }
            Inclusion::Broken(state) => {
                assert!(state.iter().all(|(var, value)| types[var.index()] == Type::Real || value.is_integer()));
                assert!(escapes(&|var| state.get(&var).cloned().unwrap_or(Rational::ZERO)), "{inner:?}, {outer:?}");
            }
            Inclusion::Undecided => panic!("{inner:?} against {outer:?} is undecided"),
        }
    }
}

#[test]
fn inclusion_agrees_with_enumeration() {
    agree_with_grid(&[Type::Int, Type::Int], true);
}

#[test]
fn unbounded_integers_are_decided() {
    agree_with_grid(&[Type::Int, Type::Int, Type::Int], false);
}

#[test]
fn integers_and_rationals_mix() {
    agree_with_grid(&[Type::Int, Type::Real], true);
}

#[test]
fn a_strip_may_hold_rationals_and_no_integers() {
    // 1 ≤ 3x − 3y ≤ 2.
    let sum = Linear::new([(Var(0), 3.into()), (Var(1), (-3).into())], Rational::ZERO);
    let strip = Formula::conjunction(Constraint::within(&sum, &Interval::new(1, 2)));
    let is_satisfiable = |ty| satisfy(&strip, &[ty, ty], &Work::up_to(100_000)).map(|found| found.is_some());
    assert_eq!((is_satisfiable(Type::Int), is_satisfiable(Type::Real)), (Ok(false), Ok(true)));
    assert_eq!(satisfy(&strip, &[Type::Real; 2], &Work::up_to(10)), Err(Undecided));
}
