//! Expected execution counts by Kirchhoff's law of conservation of flow (Cousot & Cousot, 1977, section 8).
//!
//! The iterates at a loop are a series, 1 + q + q² + …, that never reaches its sum. So the "widening" here jumps to
//! the exact limit, found by elimination: x = q·x + b has the least solution b / (1 − q), or ∞ if q = 1 and b > 0.

use std::rc::Rc;

use super::Flowchart;
use crate::analysis::{Equations, Origin, Program};
use crate::cfg::{Cond, Next};
use crate::domain::{Erased, Halt, Setup, State};
use crate::limits;
use crate::math::{Bound, Rational};
use crate::options::Pass;
use crate::solver::Lattice;
use crate::solver::{Shape, System, TermId, Unknown};
use crate::source::{Diagnostic, Outcome};

pub struct Frequencies {
    setup: Rc<Setup>,
    flowchart: Flowchart,
    /// By term: the share of its source's count that takes it.
    shares: Vec<Rational>,
    /// By point.
    limits: Vec<Bound>,
}

impl Frequencies {
    /// The terms of the series that are shown before the jump, unless `--delay` is given.
    pub const DELAY: usize = 4;

    pub fn new(program: &Program, setup: Rc<Setup>, probabilities: &[(usize, Rational)]) -> Outcome<Frequencies> {
        let points = &program.cfg.points;
        if let Some((line, _)) = probabilities.iter().find(|given| program.tests_on(given.0).is_empty()) {
            return Err(Diagnostic::general(format!("`--probability` names line {line}, which has no test")));
        }
        let share = |origin: &Origin| {
            let Origin::Edge(from, index) = *origin else { return Rational::ONE };
            let Next::Branch(condition, _) = &points[from].next else { return Rational::ONE };
            let chance = match (
                probabilities.iter().find(|given| given.0 == program.line_of_code(from)),
                constant_truth(condition),
            ) {
                (Some((_, given)), _) => given.clone(),
                (None, Some(truth)) => i64::from(truth).into(),
                (None, None) => Rational::power_of_two(-1),
            };
            if index == 0 { chance } else { Rational::ONE - chance }
        };
        let flowchart = Flowchart::new(&program.cfg, Pass::Forward);
        let shares: Vec<_> = flowchart.origins.iter().map(share).collect();
        if program.cfg.procedures.len() > 1 {
            setup
                .meter
                .notice("counts in a procedure are for one call of it, and every call is taken to return".into());
        }
        let limits = solve(&flowchart.shape, &shares, &setup).unwrap_or_else(|| vec![Bound::PosInf; points.len()]);
        Ok(Frequencies { setup, flowchart, shares, limits })
    }
}

fn constant_truth(condition: &Cond) -> Option<bool> {
    match condition {
        Cond::Bool(truth) => Some(*truth),
        Cond::Compare(left, comparison, right) => Some(comparison.holds(left.literal()?.cmp(right.literal()?))),
        Cond::Not(inner) => constant_truth(inner).map(|truth| !truth),
        Cond::After(_, inner) => constant_truth(inner),
        Cond::Random | Cond::And { .. } | Cond::Or { .. } => None,
    }
}

/// Counts the work on a number, and stops the analysis at one that is too long.
fn is_affordable(count: &Bound, setup: &Setup) -> bool {
    let bits = count.finite().map_or(0, Rational::bits);
    // Past a machine word, the cost is that of Euclid's algorithm: a division for about each bit.
    let reduction = if bits < 64 { 0 } else { 10 * bits + bits * bits / 100 };
    setup.meter.charge(20 + reduction as usize);
    if bits > limits::BOUND_BITS {
        setup.meter.halt(Halt::Budget(format!("the exact counts need more than {} bits", limits::BOUND_BITS)));
    }
    setup.meter.halted().is_none()
}

/// Coefficients by place in the order, the earliest last. The constant has the last place, as an unknown worth 1.
type Row = Vec<(usize, Bound)>;

/// Adds to the coefficient at a place, and returns the sum.
fn add(row: &mut Row, place: usize, amount: Bound) -> &Bound {
    let at = row.partition_point(|entry| entry.0 > place);
    match row.get_mut(at).filter(|entry| entry.0 == place) {
        Some((_, sum)) => *sum = &*sum + &amount,
        None => row.insert(at, (place, amount)),
    }
    &row[at].1
}

/// The least solution, by point. None once the analysis is halted.
fn solve(shape: &Shape, shares: &[Rational], setup: &Setup) -> Option<Vec<Bound>> {
    let size = shape.size();
    let mut rows: Vec<Row> = Vec::with_capacity(size);
    for (place, &point) in shape.wto.order.iter().enumerate() {
        let mut row = Row::new();
        for term in shape.terms_of(point).rev() {
            let read = shape.terms[term].reads.first().map_or(size, |&read| shape.wto.place(read));
            add(&mut row, read, shares[term].clone().into());
        }
        while let Some((earlier, weight)) = row.pop_if(|entry| entry.0 < place) {
            for (later, amount) in &rows[earlier] {
                setup.meter.charge(row.len() / 64);
                if setup.meter.work() > limits::WORK {
                    let reason = format!("the exact counts take more than {} units of work", limits::WORK);
                    setup.meter.halt(Halt::Budget(reason));
                }
                let product = &weight * amount;
                if !is_affordable(&product, setup) || !is_affordable(add(&mut row, *later, product), setup) {
                    return None;
                }
            }
        }
        let repetitions = match row.pop_if(|entry| entry.0 == place).map(|entry| entry.1) {
            None => Bound::from(1),
            Some(Bound::Finite(again)) if again < Rational::ONE => (Rational::ONE / (Rational::ONE - again)).into(),
            Some(_) => Bound::PosInf,
        };
        for (_, amount) in row.iter_mut() {
            *amount = &*amount * &repetitions;
            if !is_affordable(amount, setup) {
                return None;
            }
        }
        rows.push(row);
    }
    let mut counts = vec![Bound::from(1); size + 1];
    for (place, row) in rows.iter().enumerate().rev() {
        let mut sum = Bound::ZERO;
        for (later, weight) in row.iter().rev() {
            sum = sum + weight * &counts[*later];
            if !is_affordable(&sum, setup) {
                return None;
            }
        }
        counts[place] = sum;
    }
    Some(shape.unknowns().map(|point| counts[shape.wto.place(point)].clone()).collect())
}

/// The non-negative rationals with ∞, in their usual order.
struct Counts;

impl Lattice for Counts {
    type Element = Bound;

    fn bottom(&self) -> Bound {
        Bound::ZERO
    }

    fn top(&self) -> Bound {
        Bound::PosInf
    }

    fn leq(&self, a: &Bound, b: &Bound) -> bool {
        a <= b
    }

    fn join(&self, a: &Bound, b: &Bound) -> Bound {
        a.max(b).clone()
    }

    fn meet(&self, a: &Bound, b: &Bound) -> Bound {
        a.min(b).clone()
    }
}

impl System<State> for Frequencies {
    fn lattice(&self) -> &dyn Lattice<Element = State> {
        &Erased(Counts)
    }

    fn shape(&self) -> &Shape {
        &self.flowchart.shape
    }

    fn evaluate(&self, term: TermId, values: &[State]) -> State {
        let share = Bound::from(self.shares[term].clone());
        let count =
            self.shape().terms[term].reads.iter().fold(share, |share, &read| share * values[read].get::<Bound>());
        State::new(if is_affordable(&count, &self.setup) { count } else { Bound::ZERO })
    }

    fn combine(&self, a: &State, b: &State) -> State {
        State::new(a.get::<Bound>() + b.get::<Bound>())
    }

    fn extrapolate(&self, unknown: Unknown, _old: &State, _new: &State) -> State {
        State::new(self.limits[unknown].clone())
    }
}

impl Equations for Frequencies {
    fn origin(&self, term: TermId) -> Origin {
        self.flowchart.origins[term]
    }

    fn code(&self, term: TermId) -> String {
        match &self.shares[term] {
            _ if self.origin(term) == Origin::Boundary => "1".into(),
            share if *share == Rational::ONE => String::new(),
            share => format!("× {share}"),
        }
    }

    fn combiner(&self) -> &'static str {
        "+"
    }
}
