//! Projections and their drawings, against the formulas that they come from.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::axes::{Axis, Frame};
use super::paint::{Look, Painter};
use super::projection::{Fidelity, Projection, project};
use super::region::Point;
use crate::cfg::Variable;
use crate::math::{Constraint, Formula, Interval, Linear, Rational, Relation, Type, Var};
use crate::present::answers::{Dash, Shape, ShapeKind, Tone};
use crate::present::picture::drawing::{Xy, distance};
use crate::testing::{pick, seeds};

fn variables(types: &[Type]) -> Vec<Variable> {
    let variable = |&ty| Variable { name: "v".into(), ty, range: Interval::ALL, written: true, procedure: None };
    types.iter().map(variable).collect()
}

fn constraint(numbers: &[i64], relation: Relation) -> Constraint {
    let (constant, factors) = numbers.split_last().unwrap();
    let terms = factors.iter().enumerate().map(|(at, &factor)| (Var(at as u32), factor.into()));
    Constraint::new(Linear::new(terms, (*constant).into()), relation)
}

fn any_constraints(random: &mut Rng, count: usize, congruences: bool) -> Vec<Constraint> {
    use Relation::*;
    let one = |random: &mut Rng| {
        let mut numbers: Vec<i64> = (0..count).map(|_| pick(random, &[0, 0, 0, 1, 1, -1, -1, 2, -3])).collect();
        numbers.push(random.i64(-3..=6));
        let multiple = if congruences { MultipleOf(random.i64(2..=4).into()) } else { Positive };
        constraint(&numbers, pick(random, &[NonNegative, NonNegative, NonNegative, Positive, Zero, NonZero, multiple]))
    };
    (0..random.u32(..=5)).map(|_| one(random)).collect()
}

fn projection(formula: &Formula, types: &[Type]) -> Projection {
    project(formula, [Some(Var(0)), Some(Var(1))], &variables(types), crate::limits::PLOT_WORK).unwrap()
}

fn holds(projection: &Projection, point: &Point) -> bool {
    projection.pieces.iter().any(|piece| piece.contains(point))
}

/// The multiples of 1/`parts` from −`reach` to `reach`, in two dimensions.
fn grid(reach: i64, parts: [i64; 2]) -> Vec<Point> {
    let line = |parts: i64| (-reach * parts..=reach * parts).map(move |k| Rational::from(k) / Rational::from(parts));
    line(parts[0]).flat_map(|x| line(parts[1]).map(move |y| [x.clone(), y])).collect()
}

fn satisfies(formula: &Formula, values: &[&[Rational]]) -> bool {
    let values = values.concat();
    formula.holds(&|var| values[var.index()].clone())
}

#[test]
fn a_projection_of_integers_is_what_enumeration_finds() {
    let (mut exact, mut all) = (0, 0);
    for seed in seeds(120) {
        let random = &mut Rng::with_seed(seed);
        let bounds = [2, 3].map(|var| Constraint::within(&Linear::var(Var(var)), &Interval::new(-3, 3))).concat();
        let case = |random: &mut Rng| Formula::conjunction([any_constraints(random, 4, true), bounds.clone()].concat());
        let formula = Formula::Any((0..random.u32(1..=2)).map(|_| case(random)).collect());
        let (projection, hidden) = (projection(&formula, &[Type::Int; 4]), grid(3, [1, 1]));
        for point in grid(4, [1, 1]) {
            let (is_held, is_drawn) =
                (hidden.iter().any(|rest| satisfies(&formula, &[&point, rest])), holds(&projection, &point));
            assert!(
                is_held == is_drawn || is_drawn && projection.fidelity != Fidelity::Exact,
                "seed {seed}: {point:?} in {formula:?}"
            );
        }
        (exact, all) = (exact + usize::from(projection.fidelity == Fidelity::Exact), all + 1);
    }
    assert!(3 * exact > all, "only {exact} of {all} projections are exact");
}

#[test]
fn a_projection_of_rationals_is_exact() {
    for seed in seeds(120) {
        let constraints = any_constraints(&mut Rng::with_seed(seed), 3, false);
        let formula = Formula::conjunction(constraints.clone());
        let projection = projection(&formula, &[Type::Real; 3]);
        assert!(projection.fidelity == Fidelity::Exact);
        for point in grid(3, [2, 2]) {
            // Each constraint changes its truth only at its root, and these roots are 1/12 apart or more.
            let rest = |form: &Linear| form.evaluate(|var| point.get(var.index()).cloned().unwrap_or(Rational::ZERO));
            let forms = constraints.iter().map(|it| &it.form).filter(|form| !form.coefficient(Var(2)).is_zero());
            let roots = forms.map(|form| -rest(form) / form.coefficient(Var(2))).chain([Rational::ZERO]);
            let mut tries =
                roots.flat_map(|root| [-1, 0, 1].map(|by| &root + Rational::from(by) / Rational::from(100)));
            let is_held = tries.any(|z| satisfies(&formula, &[&point, &[z]]));
            assert_eq!(holds(&projection, &point), is_held, "seed {seed}: {point:?} in {formula:?}");
        }
    }
}

#[test]
fn a_hidden_variable_leaves_its_congruence() {
    // x = 3z + 1 and y = 2z.
    let formula = Formula::conjunction([[1, 0, -3, -1], [0, 1, -2, 0]].map(|it| constraint(&it, Relation::Zero)));
    let projection = projection(&formula, &[Type::Int; 3]);
    let found: Vec<Point> = grid(4, [1, 1]).into_iter().filter(|point| holds(&projection, point)).collect();
    assert_eq!(found, [[-2, -2], [1, 0], [4, 2]].map(|point| point.map(Rational::from)));
    assert!(projection.fidelity == Fidelity::Exact);
}

fn frame() -> Frame {
    let end = Rational::from(46) / Rational::from(7);
    let axis = Axis { low: -&end, high: end, is_integer: true };
    Frame::new([axis.clone(), axis], 600.0, 0.0, 500.0)
}

fn painted(formula: &Formula, types: &[Type]) -> Vec<Shape> {
    let frame = frame();
    let mut painter = Painter::new(&frame, Vec::new());
    painter.pieces(&projection(formula, types).pieces, Look::State(Tone::Accent));
    painter.shapes
}

/// What a reader of the drawing concludes of a place.
fn looks_included(shapes: &[Shape], at: Xy) -> bool {
    let of_kind = |kind| shapes.iter().filter(move |shape| shape.kind == kind);
    let is_marked = |kind| of_kind(kind).flat_map(|shape| &shape.points).any(|&mark| distance(mark, at) < 1e-6);
    let is_on = |line: &&Shape| {
        let [a, b] = line.points[..] else { return false };
        distance(a, at) + distance(at, b) - distance(a, b) < 1e-9
    };
    let is_inside = |area: &Shape| {
        let corners = area.points.iter().zip(area.points.iter().cycle().skip(1));
        corners.map(|(a, b)| (b.0 - a.0) * (at.1 - a.1) - (b.1 - a.1) * (at.0 - a.0)).all(|turn| turn < -1e-6)
    };
    let lines: Vec<&Shape> = of_kind(ShapeKind::Line).filter(is_on).collect();
    let is_solid = !lines.is_empty() && lines.iter().all(|line| line.dash == Dash::Solid);
    !is_marked(ShapeKind::Rings)
        && (is_solid || is_marked(ShapeKind::Discs) || of_kind(ShapeKind::Polygon).any(is_inside))
}

#[test]
fn a_drawn_region_holds_what_its_formula_holds() {
    let frame = frame();
    for seed in seeds(200) {
        let formula = Formula::conjunction(any_constraints(&mut Rng::with_seed(seed), 2, false));
        let shapes = painted(&formula, &[Type::Real; 2]);
        for point in grid(6, [2, 2]) {
            let is_held = satisfies(&formula, &[&point]);
            assert_eq!(looks_included(&shapes, frame.place(&point)), is_held, "seed {seed}: {point:?} in {formula:?}");
        }
    }
}

#[test]
fn the_dots_are_the_integers_of_the_formula() {
    let (frame, pixel) = (frame(), |at: Xy| (at.0.round() as i64, at.1.round() as i64));
    for seed in seeds(200) {
        let formula = Formula::conjunction(any_constraints(&mut Rng::with_seed(seed), 2, true));
        let shapes = painted(&formula, &[Type::Int; 2]);
        let dots = shapes.iter().filter(|shape| shape.kind == ShapeKind::Discs).flat_map(|shape| &shape.points);
        let held = grid(6, [1, 1]).into_iter().filter(|point| satisfies(&formula, &[point]));
        let expected: BTreeSet<_> = held.map(|point| pixel(frame.place(&point))).collect();
        assert_eq!(dots.map(|&at| pixel(at)).collect::<BTreeSet<_>>(), expected, "seed {seed}: {formula:?}");
    }
}

#[test]
fn an_arrow_says_how_far_a_region_goes_on() {
    let labels = |sides: &[[i64; 3]]| {
        let formula = Formula::conjunction(sides.iter().map(|side| constraint(side, Relation::NonNegative)));
        let texts = painted(&formula, &[Type::Real; 2]).into_iter().map(|shape| shape.text);
        texts.filter(|text| !text.is_empty()).collect::<Vec<_>>()
    };
    assert_eq!(labels(&[[1, 0, 0], [-1, 0, 2], [0, 1, 0], [0, -1, 2]]), [""; 0]);
    assert_eq!(labels(&[[1, 0, 0], [-1, 0, 2], [0, -1, 2]]), ["−∞"]);
    assert_eq!(labels(&[[1, 0, 0], [-1, 0, 900], [0, 1, 0]]), ["900", "+∞"]);
}

#[test]
fn ticks_are_round_and_short() {
    let ticks = |low: &str, high: &str, is_integer| {
        let [low, high] = [low, high].map(|text| Rational::parse(text).unwrap());
        Axis { low, high, is_integer }.ticks(4).into_iter().map(|tick| tick.1).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(ticks("-7", "110", true), "0 50 100");
    assert_eq!(ticks("-1.5", "1.5", true), "−1 0 1");
    assert_eq!(ticks("0", "0.07", false), "0 0.02 0.04 0.06");
    assert_eq!(ticks("1", "30000000000", true), "1e10 2e10 3e10");
    assert_eq!(ticks("100000000000000001", "100000000000000002", true), "10000…00001 10000…00002");
}
