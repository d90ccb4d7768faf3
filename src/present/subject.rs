//! The analysis on display: its budget, and what is worked out once for all the views.

use std::cell::{OnceCell, RefCell};

use super::answers::{OptionMap, Program, Progress, Status};
use super::answers::{option_map, options_of};
use super::compare::Rival;
use super::picture::PlotMemory;
use super::places::Places;
use super::ration::Ration;
use crate::analysis::{self, Analysis, Budget, PassRun, Verdict, prove::Proof};
use crate::cfg::{Cfg, PointId};
use crate::domain::State;
use crate::domain::catalog::Abstractions;
use crate::limits;
use crate::options::{Options, essential};
use crate::present::rounds::{Round, rounds};
use crate::solver::Step;
use crate::source::{Diagnostic, Outcome};

/// The work between two chances to cancel.
pub const SLICE: u64 = 1_000_000;
/// Without ∇ an analysis may never end, so it first gets a budget that passes unnoticed.
const FIRST_BUDGET: Budget = Budget { steps: limits::FIRST_STEPS, work: limits::FIRST_WORK };
/// Continue multiplies the steps by this.
const GROWTH: usize = 5;

pub struct Subject {
    pub analysis: Analysis,
    pub places: Places,
    /// The options that the user set.
    pub given: Options,
    pub findings: Findings,
    pub ration: Ration,
}

/// The step that a request names.
pub struct Scene<'a> {
    /// Within the trace.
    pub number: usize,
    pub pass: &'a PassRun,
    /// None at the start, and for the result.
    pub step: Option<&'a Step<State>>,
}

/// Each is found when it is first needed, and holds until the analysis takes another step.
#[derive(Default)]
pub struct Findings {
    rounds: OnceCell<Vec<Round>>,
    verdicts: OnceCell<Vec<Verdict>>,
    pub proofs: OnceCell<Outcome<Vec<Proof>>>,
    pub plot: RefCell<PlotMemory>,
    pub abstractions: OnceCell<Abstractions>,
    pub rival: RefCell<Option<Rival>>,
}

impl Subject {
    /// Runs the first slice too.
    pub fn start(program: &Program) -> Outcome<Subject> {
        let given = options_of(&program.options);
        let mut analysis = Analysis::start(&program.source, program.extension.as_deref(), &given, true)?;
        let (full, first) = (analysis.budget(), &analysis.passes[0]);
        let size = first.equations.shape().size() * analysis.model.settings.passes.len();
        analysis.set_budget(match first.solver.plan().widens || analysis.model.settings.max_steps.is_some() {
            true => Budget { steps: full.steps.min(limits::PAGE_STEPS), ..full },
            false => {
                let steps = FIRST_BUDGET.steps.max(limits::STEPS_PER_UNKNOWN * size);
                Budget { steps: steps.min(limits::PAGE_STEPS), ..FIRST_BUDGET }
            }
        });
        analysis.run(SLICE)?;
        let (findings, ration) = Default::default();
        Ok(Subject { analysis, places: Places::new(&program.source), given, findings, ration })
    }

    pub fn run(&mut self) -> Outcome<()> {
        if self.analysis.status == analysis::Status::Running {
            self.findings = Findings::default();
        }
        self.analysis.run(SLICE)
    }

    pub fn raise_budget(&mut self) {
        let (Budget { steps, .. }, analysis) = (self.analysis.budget(), &mut self.analysis);
        let steps = steps.max(GROWTH * analysis.steps()).min(limits::PAGE_STEPS);
        analysis.set_budget(Budget { steps, work: analysis.work() + limits::WORK });
    }

    pub fn progress(&self) -> Progress {
        let steps = self.analysis.steps();
        let status = match self.analysis.status {
            analysis::Status::Running => Status::Running,
            analysis::Status::Complete => Status::Complete,
            analysis::Status::OutOfBudget if steps < limits::PAGE_STEPS => Status::Stopped,
            analysis::Status::OutOfBudget | analysis::Status::OutOfRoom(_) => Status::Exhausted,
        };
        Progress { status, steps }
    }

    pub fn cfg(&self) -> &Cfg {
        self.analysis.cfg()
    }

    pub fn rounds(&self) -> &[Round] {
        self.findings.rounds.get_or_init(|| rounds(&self.analysis))
    }

    pub fn verdicts(&self) -> &[Verdict] {
        self.findings.verdicts.get_or_init(|| self.analysis.verdicts())
    }

    /// A step that the page asks for, kept within the trace.
    pub fn clamp(&self, step: Option<usize>) -> usize {
        step.unwrap_or(usize::MAX).min(self.analysis.steps())
    }

    pub fn scene(&self, step: Option<usize>) -> Scene<'_> {
        let number = self.clamp(step);
        match step.and_then(|_| self.analysis.step(number)) {
            Some((pass, step)) => Scene { number, pass, step: Some(step) },
            None => Scene { number, pass: self.analysis.pass_after(number), step: None },
        }
    }

    /// A point that the page asks for.
    pub fn point(&self, point: usize) -> Outcome<PointId> {
        (point < self.cfg().points.len()).then_some(point).ok_or_else(|| Diagnostic::general("there is no such point"))
    }

    pub fn line(&self, point: PointId) -> usize {
        self.analysis.program().source.line_of(self.cfg().points[point].offset)
    }

    pub fn text(&self, pass: &PassRun, point: PointId, steps: usize) -> String {
        self.analysis.model.text(point, &pass.parts(point, steps))
    }

    /// New options for the user, without those that change nothing.
    pub fn reconfigured(&self, options: &Options) -> Outcome<OptionMap> {
        Ok(option_map(&essential(options, &Options::of_program(&self.analysis.program().source)?)?))
    }

    pub fn toggle(&self, point: usize) -> Outcome<OptionMap> {
        let (point, pass, cfg) = (self.point(point)?, &self.analysis.passes[0], self.cfg());
        let (shape, all) = (pass.equations.shape(), 0..cfg.points.len());
        let chosen: Vec<PointId> = all.clone().filter(|&other| pass.widens_at(other) != (other == point)).collect();
        let is_head = |&point: &PointId| pass.equations.unknowns_at(point).into_iter().any(|at| shape.wto.is_head(at));
        let value = match chosen.iter().copied().eq(all.filter(is_head)) {
            true => "heads".to_owned(),
            false if chosen.is_empty() => {
                return Err(Diagnostic::general("every cycle needs a widening point: choose another one first"));
            }
            false => chosen.iter().map(|&point| cfg.point_title(point)).collect::<Vec<_>>().join(","),
        };
        let options = self.analysis.model.options.clone().with("widen-at", &value);
        Analysis::with_options(self.analysis.program().clone(), options, false)?;
        self.reconfigured(&self.given.clone().with("widen-at", value))
    }
}
