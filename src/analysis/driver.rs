//! Runs the passes of an analysis, one after another and in slices, within a budget.

use std::cell::OnceCell;
use std::rc::Rc;

use super::equations::{Equations, Goal};
use super::model::{Model, Problem};
use super::numeric::{Backward, Forward};
use super::program::Program;
use crate::cfg::Cfg;
use crate::domain::{Halt, State};
use crate::limits;
use crate::options::{Options, Pass};
use crate::solver::Solver;
use crate::source::{Diagnostic, Outcome};

/// The work that a step costs beside that of its domain.
pub const STEP_WORK: usize = 30;

/// Once so many percent of its work are spent, an analysis relates at most so many variables at once. It then ends
/// with weaker states, where it would have stopped with none.
const BLOCK_LIMITS: [(u64, usize); 4] = [(50, 8), (60, 4), (70, 2), (85, 1)];

pub struct Analysis {
    pub model: Rc<Model>,
    /// Those begun so far; never none.
    pub passes: Vec<PassRun>,
    pub status: Status,
    budget: Budget,
    /// The directions of all passes, and where a backward one starts.
    pub(super) directions: Vec<Pass>,
    goal: Goal,
    is_traced: bool,
    /// For each of [`BLOCK_LIMITS`] that has come into force: the steps taken until then.
    weakened_after: Vec<usize>,
    /// It works out of sight, on the meter of another analysis.
    is_aside: bool,
    /// The last pass descends from the one before it.
    from_top: bool,
    /// The last pass ends below a fixpoint.
    from_below: bool,
    /// By node: the result of the last pass that ended, and of the last forward one.
    pub(super) previous_pass: Option<Rc<[State]>>,
    pub(super) forward: Option<Rc<[State]>>,
    /// Set at the first need, once it is complete.
    pub(super) invariants: OnceCell<Option<Rc<[State]>>>,
}

pub struct PassRun {
    pub direction: Pass,
    pub equations: Rc<dyn Equations>,
    pub solver: Solver<State>,
    /// The steps of the passes before it.
    pub first_step: usize,
    pub(super) backward: Option<Rc<Backward>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    Running,
    Complete,
    /// The states are iterates. A larger budget lets it go on.
    OutOfBudget,
    /// The states are iterates, and no budget would take them further, for this reason.
    OutOfRoom(String),
}

#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub steps: usize,
    pub work: u64,
}

impl Budget {
    /// The default, which grows with the number of unknowns in all passes.
    pub fn for_unknowns(count: usize) -> Budget {
        Budget {
            steps: limits::DEFAULT_STEPS.max(limits::STEPS_PER_UNKNOWN * count).min(limits::STEPS),
            work: (limits::WORK + limits::WORK_PER_UNKNOWN * count as u64).min(limits::LARGE_WORK),
        }
    }

    /// With `--max-steps`, if that is given. More steps bring more work in proportion.
    pub fn with_steps(self, steps: Option<usize>) -> Budget {
        let steps = steps.unwrap_or(self.steps);
        Budget { steps, work: self.work.max(self.work / self.steps as u64 * steps as u64) }
    }
}

impl Analysis {
    /// The options must agree with [`Program::fixed_options`].
    pub fn with_options(program: Rc<Program>, options: Options, is_traced: bool) -> Outcome<Analysis> {
        Analysis::of_model(Rc::new(Model::new(program, options)?), is_traced)
    }

    pub fn of_model(model: Rc<Model>, is_traced: bool) -> Outcome<Analysis> {
        let goal = if model.settings.post.is_some() { Goal::Postcondition } else { Goal::AnyFailure };
        let mut analysis = Analysis::unstarted(model.clone(), model.settings.passes.clone(), goal, None);
        analysis.is_traced = is_traced;
        analysis.from_top = model.settings.from_top;
        analysis.from_below = model.settings.from_below;
        analysis.begin_pass()?;
        let size = analysis.passes[0].equations.shape().size() * analysis.directions.len();
        analysis.budget = Budget::for_unknowns(size).with_steps(model.settings.max_steps);
        Ok(analysis)
    }

    fn unstarted(model: Rc<Model>, directions: Vec<Pass>, goal: Goal, forward: Option<Rc<[State]>>) -> Analysis {
        Analysis {
            model,
            passes: Vec::new(),
            status: Status::Running,
            budget: Budget { steps: 0, work: 0 },
            directions,
            goal,
            is_traced: false,
            weakened_after: Vec::new(),
            is_aside: false,
            from_top: false,
            from_below: false,
            previous_pass: forward.clone(),
            forward,
            invariants: OnceCell::new(),
        }
    }

    /// Runs other passes in the same domain, out of sight. None unless they end before the meter shows `work`.
    pub(super) fn side_passes(
        &self,
        directions: &[Pass],
        goal: Goal,
        forward: Option<Rc<[State]>>,
        work: u64,
    ) -> Option<Analysis> {
        if self.work() >= work {
            return None;
        }
        let mut other = Analysis::unstarted(self.model.clone(), directions.to_vec(), goal, forward);
        other.is_aside = true;
        other.budget = Budget { work, ..self.budget };
        other.begin_pass().ok()?;
        other.finish().ok()?;
        other.is_complete().then_some(other)
    }

    pub fn program(&self) -> &Rc<Program> {
        &self.model.program
    }

    pub fn cfg(&self) -> &Cfg {
        &self.model.program.cfg
    }

    pub fn last_pass(&self) -> &PassRun {
        &self.passes[self.passes.len() - 1]
    }

    /// Over all passes.
    pub fn steps(&self) -> usize {
        self.passes.last().map_or(0, |pass| pass.first_step + pass.solver.steps())
    }

    pub fn work(&self) -> u64 {
        self.model.setup.meter.work()
    }

    pub fn is_complete(&self) -> bool {
        self.status == Status::Complete
    }

    pub fn budget(&self) -> Budget {
        self.budget
    }

    /// An analysis that stopped at its budget goes on with the next `run`.
    pub fn set_budget(&mut self, budget: Budget) {
        self.budget = budget;
        if self.status == Status::OutOfBudget {
            self.status = Status::Running;
        }
    }

    pub fn finish(&mut self) -> Outcome<()> {
        self.run(u64::MAX)
    }

    /// Takes steps until the status changes, or until about `slice` units of work are done.
    pub fn run(&mut self, slice: u64) -> Outcome<()> {
        let pause = self.work().saturating_add(slice);
        while self.status == Status::Running && self.work() < pause {
            self.advance()?;
        }
        Ok(())
    }

    /// Takes a step, or goes on to the next pass, or stops.
    fn advance(&mut self) -> Outcome<()> {
        match self.model.setup.meter.halted() {
            Some(Halt::Refusal(reason)) => return Err(Diagnostic::general(reason)),
            Some(Halt::Budget(reason)) => {
                self.status = Status::OutOfRoom(reason);
                return Ok(());
            }
            None => {}
        }
        if self.last_pass().solver.is_finished() {
            return self.end_pass();
        }
        if self.steps() >= self.budget.steps || self.work() >= self.budget.work {
            self.status = Status::OutOfBudget;
            return Ok(());
        }
        self.weaken_if_short_of_work();
        let last = self.passes.len() - 1;
        // The limit holds for the step alone: what is said of a state afterwards uses all its relations.
        let limit = self.block_limit_in_step(self.steps() + 1);
        self.model.setup.meter.with_block_limit(limit, || self.passes[last].solver.step());
        self.model.setup.meter.charge(STEP_WORK);
        Ok(())
    }

    fn weaken_if_short_of_work(&mut self) {
        // Without ∇ the iterates are what is asked for, and no weakening makes them end.
        if self.is_aside || !self.model.settings.widening {
            return;
        }
        while let Some(&(percent, _)) = BLOCK_LIMITS.get(self.weakened_after.len())
            && self.work() >= self.budget.work / 100 * percent
        {
            self.weakened_after.push(self.steps());
        }
    }

    fn block_limit_in_step(&self, number: usize) -> Option<usize> {
        let in_force = self.weakened_after.partition_point(|&steps| steps < number);
        BLOCK_LIMITS[..in_force].last().map(|&(_, variables)| variables)
    }

    /// Does a task out of sight, with the domain as it was in the step with this number.
    pub(super) fn as_in_step<T>(&self, number: usize, task: impl FnOnce() -> T) -> T {
        let meter = &self.model.setup.meter;
        meter.with_block_limit(self.block_limit_in_step(number), || meter.aside(task))
    }

    fn end_pass(&mut self) -> Outcome<()> {
        let pass = self.last_pass();
        let states = match &pass.backward {
            Some(backward) => backward.by_node(pass.solver.values()),
            None => pass.solver.values().into(),
        };
        if pass.direction == Pass::Forward {
            self.forward = Some(Rc::clone(&states));
        }
        self.previous_pass = Some(states);
        if self.passes.len() < self.directions.len() {
            return self.begin_pass();
        }
        self.status = if self.from_below {
            let fixpoint = if self.from_top { "greatest" } else { "least" };
            Status::OutOfRoom(format!("these states bound the {fixpoint} fixpoint from below, so they prove nothing"))
        } else {
            Status::Complete
        };
        Ok(())
    }

    fn begin_pass(&mut self) -> Outcome<()> {
        let previous_pass = self.previous_pass.clone();
        let mut backward = None;
        let (direction, equations): (Pass, Rc<dyn Equations>) =
            match (&self.model.problem, self.directions[self.passes.len()]) {
                (Problem::Sets(sets), _) => (sets.direction, sets.clone()),
                (Problem::Frequencies(frequencies), _) => (Pass::Forward, frequencies.clone()),
                (Problem::Numeric(numeric), Pass::Forward) => {
                    (Pass::Forward, Rc::new(Forward::new(numeric.clone(), previous_pass)))
                }
                (Problem::Numeric(numeric), Pass::Backward) => {
                    let forward = self.forward.clone();
                    let system = Rc::new(Backward::new(numeric.clone(), self.goal.clone(), previous_pass, forward));
                    backward = Some(system.clone());
                    (Pass::Backward, system)
                }
            };
        let mut plan = self.model.plan(&*equations, self.is_traced)?;
        let is_last = self.passes.len() + 1 == self.directions.len();
        if is_last && (self.from_top || self.from_below) {
            plan.narrowing = self.model.settings.narrowing;
            plan.from_below = self.from_below;
        }
        let solver = if self.from_top && is_last {
            let top = equations.lattice().top();
            let start = equations.shape().unknowns().map(|at| equations.previous_pass(at).unwrap_or(&top).clone());
            Solver::descending(equations.clone(), plan, start.collect())
        } else {
            Solver::new(equations.clone(), plan)
        };
        self.model.setup.meter.charge(STEP_WORK * equations.shape().size());
        self.passes.push(PassRun { direction, equations, solver, first_step: self.steps(), backward });
        Ok(())
    }

    /// Sound losses of precision, and why the analysis stopped if it did.
    pub fn notices(&self) -> Vec<String> {
        let stop = match &self.status {
            Status::OutOfRoom(reason) => Some(reason.clone()),
            Status::OutOfBudget if self.steps() < self.budget.steps => {
                Some(format!("the analysis used up its budget of work after {} steps", self.steps()))
            }
            Status::OutOfBudget => Some(format!("no fixpoint within the budget of {} steps", self.steps())),
            Status::Running | Status::Complete => None,
        };
        self.flaw_notices().into_iter().chain(self.model.setup.meter.notices()).chain(stop).collect()
    }
}
