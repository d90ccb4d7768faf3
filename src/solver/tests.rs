use super::*;
use crate::options::{Descent, Iteration};

/// 0 ≤ 1 ≤ … ≤ ∞, where ∇ jumps to ∞.
struct Heights;
const INFINITE: u32 = u32::MAX;

impl Lattice for Heights {
    type Element = u32;
    fn bottom(&self) -> u32 {
        0
    }
    fn top(&self) -> u32 {
        INFINITE
    }
    fn leq(&self, a: &u32, b: &u32) -> bool {
        a <= b
    }
    fn join(&self, a: &u32, b: &u32) -> u32 {
        *a.max(b)
    }
    fn meet(&self, a: &u32, b: &u32) -> u32 {
        *a.min(b)
    }
    fn widen(&self, _: &u32, _: &u32) -> u32 {
        INFINITE
    }
}

/// Each term stands for min(X + 1, cap), or 0 on 0. If the system is erratic, some terms overshoot that, and more so
/// on smaller values: they are sound but not monotone, like a loop with a widening in it.
struct Capped(Shape, Vec<u32>, bool);

impl Capped {
    fn exact(&self, term: TermId, values: &[u32]) -> u32 {
        match self.0.terms[term].reads.first().map(|&read| values[read]) {
            None => 1,
            Some(0) => 0,
            Some(value) => value.saturating_add(1).min(self.1[term]),
        }
    }
}

impl System<u32> for Capped {
    fn lattice(&self) -> &dyn Lattice<Element = u32> {
        &Heights
    }
    fn shape(&self) -> &Shape {
        &self.0
    }
    fn evaluate(&self, term: TermId, values: &[u32]) -> u32 {
        let read = self.0.terms[term].reads.first().map_or(0, |&read| values[read]);
        let overshoots = self.2 && self.1[term].is_multiple_of(3) && (1..40).contains(&read);
        self.exact(term, values) + if overshoots { 40 - read } else { 0 }
    }
}

fn random_system(random: &mut fastrand::Rng, erratic: bool) -> Rc<Capped> {
    let most = if random.u8(..8) == 0 { 90 } else { 10 };
    let size = random.usize(2..most);
    let mut terms = vec![Term { unknown: Unknown(0), reads: vec![], is_branch: false }];
    for unknown in 1..size {
        for _ in 0..random.usize(1..3) {
            let read = random.usize(unknown.saturating_sub(3)..size.min(unknown + 3));
            terms.push(Term { unknown: Unknown(unknown), reads: vec![Unknown(read)], is_branch: random.bool() });
        }
    }
    let caps = terms.iter().map(|_| random.u32(1..30)).collect();
    Rc::new(Capped(Shape::new(size, terms, true, &|unknown| unknown.0, &|_| false), caps, erratic))
}

fn plan(system: &Capped, iteration: Iteration) -> Plan {
    let widening_points = system.0.unknowns().map(|unknown| system.0.wto.is_head(unknown)).collect();
    Plan {
        iteration,
        widening_points,
        widens: true,
        delay: 0,
        narrowing: 3,
        descent: Descent::Meet,
        guided: false,
        from_below: false,
        traced: true,
    }
}

fn solver(system: &Rc<Capped>, iteration: Iteration, change: impl FnOnce(&mut Plan)) -> Solver<u32> {
    let mut plan = plan(system, iteration);
    change(&mut plan);
    let mut solver = Solver::new(system.clone(), plan);
    while solver.step() {
        assert!(solver.steps() < 1_000_000, "{iteration:?} does not end");
    }
    for unknown in system.0.unknowns() {
        assert_eq!(*solver.trace().unwrap().value_after(unknown, solver.steps()), solver.values()[unknown]);
    }
    solver
}

fn solve(system: &Rc<Capped>, iteration: Iteration, change: impl FnOnce(&mut Plan)) -> Vec<u32> {
    solver(system, iteration, change).values().to_vec()
}

/// By Kleene iteration on the monotone terms.
fn least_fixpoint(system: &Capped) -> Vec<u32> {
    let mut least = vec![0; system.0.size()];
    loop {
        let before = least.clone();
        for (index, term) in system.0.terms.iter().enumerate() {
            least[term.unknown] = least[term.unknown].max(system.exact(TermId(index), &least));
        }
        if least == before {
            return least;
        }
    }
}

#[test]
fn without_widening_every_strategy_finds_the_least_fixpoint() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..300 {
        let system = random_system(&mut random, false);
        let least = least_fixpoint(&system);
        for &iteration in Iteration::ALL {
            let guided = random.bool();
            assert_eq!(solve(&system, iteration, |plan| (plan.widens, plan.guided) = (false, guided)), least);
        }
    }
}

#[test]
fn every_strategy_ends_in_a_post_fixpoint() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..1000 {
        let erratic = random.bool();
        let system = random_system(&mut random, erratic);
        for &iteration in Iteration::ALL {
            let values = solve(&system, iteration, |plan| {
                (plan.guided, plan.delay) = (random.bool(), random.usize(..3));
                // A descent keeps values inductive only for the monotone semantics that the terms stand for.
                plan.narrowing = if erratic { 0 } else { random.usize(..4) };
                match random.u8(..4) {
                    0 => plan.widening_points.iter_mut().for_each(|widens| *widens |= random.bool()),
                    1 => {
                        plan.widening_points.fill(false);
                        while let Some(cycle) = system.0.graph.uncut_cycle(&plan.widening_points) {
                            plan.widening_points[random.choice(cycle).unwrap()] = true;
                        }
                    }
                    _ => {}
                }
            });
            for (index, term) in system.0.terms.iter().enumerate() {
                assert!(system.evaluate(TermId(index), &values) <= values[term.unknown], "{iteration:?}");
            }
        }
    }
}

#[test]
fn a_descent_on_terms_that_are_not_monotone_ends_above_the_least_fixpoint() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut restores = 0;
    for _ in 0..500 {
        let system = random_system(&mut random, true);
        let least = least_fixpoint(&system);
        for &iteration in Iteration::ALL {
            let solver = solver(&system, iteration, |plan| plan.narrowing = random.usize(1..50));
            assert!(solver.values().iter().zip(&least).all(|(found, least)| found >= least), "{iteration:?}");
            restores += solver.trace().unwrap().steps.iter().filter(|step| step.operator == Operator::Restore).count();
        }
    }
    assert!(restores > 0);
}

fn system_of(terms: impl IntoIterator<Item = (usize, Option<usize>, u32)>, erratic: bool) -> Rc<Capped> {
    let mut terms: Vec<_> = terms.into_iter().collect();
    terms.sort();
    let caps = terms.iter().map(|term| term.2).collect();
    let size = terms[terms.len() - 1].0 + 1;
    let term = |(unknown, read, _): (usize, Option<usize>, u32)| Term {
        unknown: Unknown(unknown),
        reads: read.map(Unknown).into_iter().collect(),
        is_branch: false,
    };
    let shape = Shape::new(size, terms.into_iter().map(term).collect(), true, &|unknown| unknown.0, &|_| false);
    Rc::new(Capped(shape, caps, erratic))
}

#[test]
fn a_body_that_grows_under_a_narrowed_head_is_restored() {
    // X₁ gives 9 from ∞, but 39 from 10.
    let system = system_of([(0, None, 1), (0, Some(1), 50), (1, Some(0), 9)], true);
    let solver = solver(&system, Iteration::Wto, |_| {});
    let descent = solver.trace().unwrap().steps.iter().filter(|step| step.phase == Phase::Descending);
    let descent: Vec<_> = descent.map(|step| (step.unknown.0, step.operator, step.value)).collect();
    assert_eq!(descent, [(0, Operator::Meet, 10), (1, Operator::Assign, 39), (1, Operator::Restore, 9)]);
}

#[test]
fn loops_may_nest_deeper_than_the_stack() {
    const DEPTH: usize = 600;
    let solve_nest = || {
        // Each unknown leads to the next, and the last leads back to all.
        let onward = (0..DEPTH).map(|unknown| (unknown + 1, Some(unknown), 1));
        let back = (0..DEPTH).map(|unknown| (unknown, Some(DEPTH), 1));
        let system = system_of(onward.chain(back).chain([(0, None, 1)]), false);
        assert_eq!(system.0.wto.height(Unknown(0)), DEPTH);
        solve(&system, Iteration::Wto, |_| {})
    };
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(solve_nest).unwrap();
    assert_eq!(thread.join().unwrap(), [1; DEPTH + 1]);
}

#[test]
fn the_dual_sequences_end_below_the_extreme_fixpoints() {
    let mut random = fastrand::Rng::with_seed(5);
    let (mut truncated, mut dropped) = (0, 0);
    for _ in 0..300 {
        let system = random_system(&mut random, false);
        let image = |values: &[u32]| -> Vec<u32> {
            let right_side = |unknown| system.0.terms_of(unknown).map(|term| system.exact(term, values)).max();
            system.0.unknowns().filter_map(right_side).collect()
        };
        let is_below = |a: &[u32], b: &[u32]| a.iter().zip(b).all(|(a, b)| a <= b);
        let top = vec![INFINITE; system.0.size()];
        let least = least_fixpoint(&system);
        let mut greatest = top.clone();
        while image(&greatest) != greatest {
            greatest = image(&greatest);
        }
        for &iteration in Iteration::ALL {
            let risen = solve(&system, iteration, |plan| plan.from_below = true);
            assert!(is_below(&risen, &least) && is_below(&risen, &image(&risen)), "{iteration:?}");
            truncated += usize::from(risen != least);

            let plan = Plan { from_below: true, ..plan(&system, iteration) };
            let mut solver = Solver::descending(system.clone(), plan, top.clone());
            while solver.step() {}
            let fallen = solver.values();
            assert!(is_below(fallen, &greatest) && is_below(fallen, &image(fallen)), "{iteration:?}");
            dropped +=
                usize::from(solver.trace().unwrap().steps.iter().any(|step| step.operator == Operator::DualWiden));
        }
    }
    assert!(truncated > 100 && dropped > 10, "{truncated} and {dropped}");
}
