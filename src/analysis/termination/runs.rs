//! Real runs, watched at the start of each turn.

use fastrand::Rng;
use itertools::Itertools;

use crate::analysis::certificates::{Breach, Strategy, Witness};
use crate::cfg::{Cfg, Expr, PointId, Repetition};
use crate::concrete::{Choice, Driver, Ending, Machine};
use crate::graph::Wto;
use crate::math::{Interval, Linear, Rational, Var};

/// How far from 0 the random inputs of a run may be. The runs take these in turn.
const MAGNITUDES: [i64; 6] = [2, 5, 12, 12, 40, 300];

/// A moment at which a turn starts.
pub struct Visit {
    /// By variable; None is unassigned.
    pub values: Vec<Option<Rational>>,
    /// The visit whose turn led here, unless this is a first turn.
    pub previous: Option<usize>,
    /// The inputs and the steps so far.
    inputs: usize,
    steps: usize,
}

impl Visit {
    /// None if a variable has no value yet.
    pub fn value(&self, form: &Linear) -> Option<Rational> {
        let is_known = form.vars().all(|var| self.values[var.index()].is_some());
        is_known.then(|| form.evaluate(|var| self.values[var.index()].clone().unwrap_or(Rational::ZERO)))
    }
}

/// A written measure in a state of a real run. None if it has no value there.
pub fn value_at(parts: &[Expr], values: &[Option<Rational>]) -> Option<Vec<Rational>> {
    let bounds = |var: Var| values[var.index()].clone().map_or(Interval::ALL, Interval::point);
    parts.iter().map(|part| part.bounds(&bounds).single().cloned()).collect()
}

pub struct Watched {
    pub visits: Vec<Visit>,
    pub strategy: Strategy,
    /// It was still in a turn when its budget ran out.
    pub is_cut_short: bool,
    pub breach: Option<Breach>,
    pub work: u64,
    inputs: Vec<Rational>,
}

impl Watched {
    /// The indices of the visits that lead turn by turn to this one, from the first.
    pub fn chain(&self, last: usize) -> Vec<usize> {
        let mut chain: Vec<usize> = std::iter::successors(Some(last), |&visit| self.visits[visit].previous).collect();
        chain.reverse();
        chain
    }

    /// That of the last visit.
    pub fn last_chain(&self) -> Vec<usize> {
        self.visits.len().checked_sub(1).map_or_else(Vec::new, |last| self.chain(last))
    }

    pub fn longest_chain(&self) -> Vec<usize> {
        let mut lengths: Vec<usize> = Vec::new();
        for visit in &self.visits {
            lengths.push(visit.previous.map_or(1, |previous| lengths[previous] + 1));
        }
        lengths.iter().position_max().map_or_else(Vec::new, |last| self.chain(last))
    }

    pub fn witness(&self, visit: &Visit) -> Witness {
        Witness { inputs: self.inputs[..visit.inputs].to_vec(), steps: visit.steps }
    }
}

/// How a run makes its choices, once it has used up `inputs`.
pub struct Plan<'a> {
    pub seed: u64,
    pub inputs: &'a [Rational],
    /// With one, the choices from the first turn on follow it. Where it is silent, one is drawn and added to it.
    pub strategy: Option<Strategy>,
    pub steps: usize,
}

pub struct Runner<'a> {
    cfg: &'a Cfg,
    machine: Machine<'a>,
    loops: Wto,
    constants: Vec<Rational>,
}

impl<'a> Runner<'a> {
    pub fn new(cfg: &'a Cfg) -> Self {
        Runner { cfg, machine: Machine::new(cfg), loops: cfg.loops(), constants: cfg.constants() }
    }

    pub fn run(&self, repetition: &Repetition, plan: Plan) -> Watched {
        self.watch(repetition, plan, None)
    }

    /// Runs until a turn breaks this written measure. It keeps no visits, so the run may be long.
    pub fn run_against(&self, repetition: &Repetition, plan: Plan, measure: &[Expr]) -> Watched {
        self.watch(repetition, plan, Some(measure))
    }

    fn watch(&self, repetition: &Repetition, plan: Plan, measure: Option<&[Expr]>) -> Watched {
        let (random, steps) = (Rng::with_seed(plan.seed), plan.steps);
        let mut watcher = Watcher {
            runner: self,
            repetition,
            plan,
            measure,
            breach: None,
            random,
            visits: Vec::new(),
            activations: Vec::new(),
            inputs: Vec::new(),
            steps: 0,
        };
        let run = self.machine.execute(&mut watcher, steps);
        let is_in_turn = watcher.activations.iter().any(|activation| activation.visit.is_some());
        Watched {
            is_cut_short: run.ending == Ending::Budget && is_in_turn,
            strategy: watcher.plan.strategy.unwrap_or_default(),
            work: run.work + (watcher.visits.len() * (10 + self.cfg.variables.len())) as u64,
            breach: watcher.breach,
            visits: watcher.visits,
            inputs: watcher.inputs,
        }
    }
}

/// A call under way of the procedure that holds the repetition.
struct Activation {
    point: PointId,
    /// The visit that started the turn under way.
    visit: Option<usize>,
    /// The written measure when that turn started.
    measure: Option<Vec<Rational>>,
}

struct Watcher<'a> {
    runner: &'a Runner<'a>,
    repetition: &'a Repetition,
    plan: Plan<'a>,
    measure: Option<&'a [Expr]>,
    breach: Option<Breach>,
    random: Rng,
    visits: Vec<Visit>,
    activations: Vec<Activation>,
    inputs: Vec<Rational>,
    steps: usize,
}

impl Watcher<'_> {
    /// Mostly a small number; sometimes one next to a constant of the program.
    fn draw(&mut self) -> Rational {
        let constants = &self.runner.constants;
        if !constants.is_empty() && self.random.u32(..5) == 0 {
            let constant = &constants[self.random.u32(..constants.len() as u32) as usize];
            return constant.trunc() + Rational::from(self.random.i64(-1..=1));
        }
        let magnitude = MAGNITUDES[(self.plan.seed % MAGNITUDES.len() as u64) as usize];
        Rational::from(self.random.i64(-magnitude..=magnitude))
    }
}

impl Driver for Watcher<'_> {
    fn choose(&mut self, choice: &Choice) -> Result<Rational, Ending> {
        if let Some(given) = self.plan.inputs.get(choice.index) {
            self.inputs.push(given.clone());
            return Ok(given.clone());
        }
        let mut value = self.draw();
        // An input that the loop is the first to read was there before it, and is none of its choices.
        let is_input = |var: Var| self.visits.last().is_some_and(|visit| visit.values[var.index()].is_none());
        let is_first_read = self.visits.len() == 1 && choice.target.is_some_and(is_input);
        let is_in_turn = !self.visits.is_empty() && !is_first_read;
        if let (Some(strategy), Some(point), true) = (&mut self.plan.strategy, choice.point, is_in_turn) {
            value = strategy.entry(point).or_insert(value).clone();
        }
        let value = choice.viable.of_type(choice.ty).clamp(&value).ok_or(Ending::Stopped)?;
        self.inputs.push(value.clone());
        Ok(value)
    }

    fn visit(&mut self, point: PointId, values: &[Option<Rational>]) -> bool {
        self.steps += 1;
        let (cfg, start) = (self.runner.cfg, self.repetition.start);
        let procedure = &cfg.procedures[cfg.points[start].procedure];
        if !procedure.points.contains(&point) {
            return true;
        }
        if point == procedure.entry {
            let visit = self.activations.last().and_then(|caller| caller.visit).filter(|_| point == start);
            self.activations.push(Activation { point, visit, measure: None });
        }
        let Some(activation) = self.activations.last_mut() else { return true };
        // A written measure is read once the loop's test has held.
        let starts_turn = match self.repetition.written {
            Some(_) => activation.point == start && point == cfg.points[start].next.edges()[0].to,
            None => point == start,
        };
        if starts_turn && let Some(parts) = self.measure {
            let now = value_at(parts, values);
            let earlier = std::mem::replace(&mut activation.measure, now.clone());
            if let Some(value) = now {
                let is_negative = value.iter().any(Rational::is_negative);
                let earlier = earlier.filter(|earlier| !is_negative && value >= *earlier);
                if is_negative || earlier.is_some() {
                    let run = Witness { inputs: self.inputs.clone(), steps: self.steps };
                    self.breach = Some(Breach { earlier, value, values: values.to_vec(), run });
                    return false;
                }
            }
        } else if starts_turn {
            let previous = activation.visit.replace(self.visits.len());
            self.visits.push(Visit { values: values.to_vec(), previous, inputs: self.inputs.len(), steps: self.steps });
        }
        if start != procedure.entry && !self.runner.loops.holds(start, point) {
            activation.visit = None;
            activation.measure = None;
        }
        activation.point = point;
        if point == procedure.exit {
            self.activations.pop();
        }
        true
    }
}
