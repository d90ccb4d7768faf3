//! A run on given inputs.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::machine::Machine;
use super::memory::Memory;
use super::run::{Choice, Driver, Ending, Run};
use super::sample;
use crate::cfg::{Cfg, PointId};
use crate::math::{Rational, Type, Var};
use crate::source::Source;

/// A run, with what a person needs to follow it.
pub struct Replayed {
    pub run: Run,
    /// For each input, the variable that it goes to, or else `line N`.
    pub input_names: Vec<String>,
    /// By variable, at the moment it ended. Those in scope at [`Run::point`] are the ones to show.
    pub values: Vec<Option<Rational>>,
    /// The cells at that moment.
    pub memory: Memory,
}

/// Runs the program on these inputs, then on random ones. `observe` sees the values at each point reached.
pub fn run(
    cfg: &Cfg,
    inputs: &[Rational],
    seed: u64,
    max_steps: usize,
    observe: &mut dyn FnMut(PointId, &[Option<Rational>]),
) -> Run {
    Machine::new(cfg).execute(&mut Given::new(inputs, seed, observe), max_steps)
}

/// What sees a point, the values there, and the cells.
type ArrayObserver<'a> = &'a mut dyn FnMut(PointId, &[Option<Rational>], &Memory);

/// As [`run`], for a program with arrays.
pub fn run_with_arrays(cfg: &Cfg, inputs: &[Rational], seed: u64, max_steps: usize, observe: ArrayObserver) -> Run {
    let mut ignore = |_: PointId, _: &[Option<Rational>]| {};
    let mut driver = Given { observe_arrays: Some(observe), ..Given::new(inputs, seed, &mut ignore) };
    Machine::new(cfg).execute(&mut driver, max_steps)
}

/// As [`run`], and tells where each input went and what the variables held in the end.
pub fn replay(cfg: &Cfg, source: &Source, inputs: &[Rational], seed: u64, max_steps: usize) -> Replayed {
    let mut ignore = |_: PointId, _: &[Option<Rational>]| {};
    let mut driver = Given::new(inputs, seed, &mut ignore);
    let run = Machine::new(cfg).execute(&mut driver, max_steps);
    let name = |(index, &(target, point)): (usize, &(Option<Var>, Option<PointId>))| {
        if let Some(cell) = driver.cells.get(&index) {
            return format!("{}{}", cfg.variables[cell.0.index()].name, cell.1);
        }
        if let Some(variable) = target.map(|var| &cfg.variables[var.index()])
            && variable.written
        {
            return variable.name.clone();
        }
        let point = &cfg.points[point.unwrap_or(cfg.procedures[cfg.main].entry)];
        let offset = if point.code.end > 0 { point.code.start } else { point.offset };
        format!("line {}", source.line_of(offset))
    };
    let input_names = driver.places.iter().enumerate().map(name).collect();
    Replayed { run, input_names, values: driver.last_values, memory: driver.last_memory }
}

struct Given<'a> {
    inputs: &'a [Rational],
    random: Rng,
    observe: &'a mut dyn FnMut(PointId, &[Option<Rational>]),
    observe_arrays: Option<ArrayObserver<'a>>,
    /// The target and the point of each choice made.
    places: Vec<(Option<Var>, Option<PointId>)>,
    /// By input: the array and the subscripts of the cell that takes it.
    cells: BTreeMap<usize, (Var, String)>,
    last_values: Vec<Option<Rational>>,
    last_memory: Memory,
}

impl<'a> Given<'a> {
    fn new(inputs: &'a [Rational], seed: u64, observe: &'a mut dyn FnMut(PointId, &[Option<Rational>])) -> Self {
        Given {
            inputs,
            random: Rng::with_seed(seed),
            observe,
            observe_arrays: None,
            places: Vec::new(),
            cells: BTreeMap::new(),
            last_values: Vec::new(),
            last_memory: Memory::new(),
        }
    }
}

impl Driver for Given<'_> {
    fn choose(&mut self, choice: &Choice) -> Result<Rational, Ending> {
        let value = match self.inputs.get(choice.index) {
            Some(given) => checked(given, choice)?,
            None => sample::ordinary(&mut self.random, choice.viable, choice.ty).ok_or(Ending::Stopped)?,
        };
        self.places.push((choice.target, choice.point));
        Ok(value)
    }

    fn visit(&mut self, point: PointId, values: &[Option<Rational>]) -> bool {
        (self.observe)(point, values);
        true
    }

    fn visit_arrays(&mut self, point: PointId, values: &[Option<Rational>], memory: &Memory) {
        if let Some(observe) = &mut self.observe_arrays {
            observe(point, values, memory);
        }
    }

    fn reads_cell(&mut self, array: Var, subscripts: &dyn Fn() -> String) {
        self.cells.insert(self.places.len(), (array, subscripts()));
    }

    fn ended_with(&mut self, memory: Memory) {
        self.last_memory = memory;
    }

    fn ended(&mut self, values: &[Option<Rational>]) {
        self.last_values = values.to_vec();
    }
}

fn checked(given: &Rational, choice: &Choice) -> Result<Rational, Ending> {
    let expected = if !choice.range.contains(given) {
        format!("a number in {}", choice.range)
    } else if choice.ty == Type::Int && !given.is_integer() {
        "a whole number".to_owned()
    } else {
        return Ok(given.clone());
    };
    Err(Ending::BadInput(format!("input {} is {given}, but that choice takes {expected}", choice.index + 1)))
}
