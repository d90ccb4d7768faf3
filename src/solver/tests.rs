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

/// Each term is min(X + 1, cap), or 0 on 0. A cap that is a multiple of 5 makes it non-monotone, if allowed.
struct Capped(Shape, Vec<u32>, bool);

impl System<u32> for Capped {
    fn lattice(&self) -> &dyn Lattice<Element = u32> {
        &Heights
    }
    fn shape(&self) -> &Shape {
        &self.0
    }
    fn evaluate(&self, term: TermId, values: &[u32]) -> u32 {
        match self.0.terms[term].reads.first().map(|&read| values[read]) {
            None => 1,
            Some(0) => 0,
            Some(value) if self.2 && self.1[term].is_multiple_of(5) => value % 7 + 1,
            Some(value) => value.saturating_add(1).min(self.1[term]),
        }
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

fn solve(system: &Rc<Capped>, iteration: Iteration, change: impl FnOnce(&mut Plan)) -> Vec<u32> {
    let widening_points = system.0.unknowns().map(|unknown| system.0.wto.is_head(unknown)).collect();
    let descent = Descent::Meet;
    let mut plan =
        Plan { iteration, widening_points, widens: true, delay: 0, narrowing: 3, descent, guided: false, traced: true };
    change(&mut plan);
    let mut solver = Solver::new(system.clone(), plan);
    while solver.step() {
        assert!(solver.steps() < 1_000_000, "{iteration:?} does not end");
    }
    let (trace, values) = (solver.trace().unwrap(), solver.values().to_vec());
    assert!(system.0.unknowns().all(|unknown| *trace.value_after(unknown, trace.steps.len()) == values[unknown]));
    values
}

#[test]
fn without_widening_every_strategy_finds_the_least_fixpoint() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..300 {
        let system = random_system(&mut random, false);
        let mut least = vec![0; system.0.size()];
        for _ in 0..30 * least.len() {
            for (index, term) in system.0.terms.iter().enumerate() {
                least[term.unknown] = least[term.unknown].max(system.evaluate(TermId(index), &least));
            }
        }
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
