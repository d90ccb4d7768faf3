//! The analysis on display: its budget, and what is worked out once for all the views.

use std::any::{Any, TypeId};
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use super::answers::{OptionMap, Program, Progress, Status};
use super::answers::{option_map, options_of};
use super::budget::ViewBudget;
use super::comparison::Rival;
use super::places::Places;
use crate::analysis::{self, Analysis, Budget, PassRun, Verdict, prove::Proof};
use crate::cfg::{Cfg, PointId};
use crate::domain::State;
use crate::limits;
use crate::math::Var;
use crate::options::{Options, Pass, essential};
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
    view_budget: ViewBudget,
}

/// The step that a request names.
pub struct Instant<'a> {
    /// Within the trace.
    pub number: usize,
    pub pass: &'a PassRun,
    /// None at the start, and for the result.
    pub step: Option<&'a Step<State>>,
}

impl Instant<'_> {
    /// The point that the step evaluated.
    pub fn point(&self) -> Option<PointId> {
        self.step.map(|step| self.pass.equations.point(step.unknown))
    }
}

/// Each is found when it is first needed, and holds until the analysis takes another step.
#[derive(Default)]
pub struct Findings {
    rounds: OnceCell<Vec<Round>>,
    verdicts: OnceCell<Vec<Verdict>>,
    pub proofs: OnceCell<Outcome<Vec<Proof>>>,
    /// Those of the views, by their types.
    caches: RefCell<HashMap<TypeId, Rc<dyn Any>>>,
    pub rival: RefCell<Option<Rival>>,
}

impl Subject {
    /// Runs the first slice too.
    pub fn start(program: &Program) -> Outcome<Subject> {
        let given = options_of(&program.options);
        let mut analysis = Analysis::start(&program.source, program.extension.as_deref(), &given, true)?;
        analysis.set_budget(first_budget(&analysis));
        analysis.run(SLICE)?;
        let places = Places::new(&program.source);
        Ok(Subject { analysis, places, given, findings: Findings::default(), view_budget: ViewBudget::default() })
    }

    pub fn run(&mut self) -> Outcome<()> {
        if self.analysis.status == analysis::Status::Running {
            self.findings = Findings::default();
        }
        self.analysis.run(SLICE)
    }

    pub fn raise_budget(&mut self) {
        let steps = self.analysis.budget().steps.max(GROWTH * self.analysis.steps()).min(limits::PAGE_STEPS);
        self.analysis.set_budget(Budget { steps, work: self.analysis.work() + limits::WORK });
    }

    /// Each view has a budget of its own.
    pub fn renew_view_budget(&self) {
        self.view_budget.renew(self.analysis.model.all_work());
    }

    pub fn charge_text(&self, text: &str) {
        self.view_budget.charge(text);
    }

    /// What to show in place of a state, once the view's budget is spent.
    pub fn over_budget(&self) -> Option<String> {
        self.view_budget.notice(self.analysis.model.all_work())
    }

    /// The text of a state, while the view's budget lasts.
    pub fn within_budget(&self, write: &dyn Fn() -> String) -> String {
        self.over_budget().unwrap_or_else(|| {
            let text = write();
            self.charge_text(&text);
            text
        })
    }

    /// What a view keeps between requests. It starts as the default, and again when the analysis takes another step.
    pub fn cache<T: Default + 'static>(&self) -> Rc<RefCell<T>> {
        let mut caches = self.findings.caches.borrow_mut();
        let cache = caches.entry(TypeId::of::<T>()).or_insert_with(|| Rc::new(RefCell::new(T::default())));
        cache.clone().downcast().expect("a cache is filed under its own type")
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

    pub fn instant(&self, step: Option<usize>) -> Instant<'_> {
        let number = self.clamp(step);
        match step.and_then(|_| self.analysis.step(number)) {
            Some((pass, step)) => Instant { number, pass, step: Some(step) },
            None => Instant { number, pass: self.analysis.pass_after(number), step: None },
        }
    }

    /// A point that the page asks for.
    pub fn point(&self, point: usize) -> Outcome<PointId> {
        if point < self.cfg().points.len() { Ok(point) } else { Err(Diagnostic::general("there is no such point")) }
    }

    pub fn name(&self, var: Var) -> &str {
        &self.cfg().variables[var.index()].name
    }

    /// Whether it goes backward, or keeps within a pass that did: its states then hold only what may reach the goal.
    pub fn follows_backward_pass(&self, pass: &PassRun) -> bool {
        let mut so_far = self.analysis.passes.iter().filter(|other| other.first_step <= pass.first_step);
        so_far.any(|other| other.direction == Pass::Backward)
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
        let point = self.point(point)?;
        let pass = &self.analysis.passes[0];
        let wto = &pass.equations.shape().wto;
        let is_head = |&point: &PointId| pass.equations.unknowns_at(point).into_iter().any(|at| wto.is_head(at));
        let all = 0..self.cfg().points.len();
        let heads: Vec<PointId> = all.clone().filter(is_head).collect();
        let chosen: Vec<PointId> = all.filter(|&other| pass.widens_at(other) != (other == point)).collect();
        let value = if chosen == heads {
            "heads".to_owned()
        } else if chosen.is_empty() {
            return Err(Diagnostic::general("every cycle needs a widening point: choose another one first"));
        } else {
            chosen.iter().map(|&point| self.cfg().point_title(point)).collect::<Vec<_>>().join(",")
        };
        let options = self.analysis.model.options.clone().with("widen-at", &value);
        Analysis::with_options(self.analysis.program().clone(), options, false)?;
        self.reconfigured(&self.given.clone().with("widen-at", value))
    }
}

fn first_budget(analysis: &Analysis) -> Budget {
    let settings = &analysis.model.settings;
    let first = &analysis.passes[0];
    let mut budget = analysis.budget();
    if !first.solver.plan().widens && settings.max_steps.is_none() {
        let unknowns = first.equations.shape().size() * settings.passes.len();
        budget = Budget { steps: FIRST_BUDGET.steps.max(limits::STEPS_PER_UNKNOWN * unknowns), ..FIRST_BUDGET };
    }
    Budget { steps: budget.steps.min(limits::PAGE_STEPS), ..budget }
}
