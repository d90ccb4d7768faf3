//! A ladder of configurations, from cheap to costly, and the budget that one climb of it shares.

use std::rc::Rc;

use super::verdicts::Verdict;
use crate::analysis::{Analysis, Budget, Program};
use crate::cfg::CheckId;
use crate::limits;
use crate::options::{Options, Settings, spec};
use crate::source::Outcome;

/// Each rung proves something that none before it does: the tests hold such a program for each.
pub const LADDER: &[&str] = &[
    "--domain intervals",
    "--domain intervals --thresholds auto",
    "--domain intervals,congruences --thresholds auto",
    "--domain zones",
    "--domain octagons",
    "--domain octagons --thresholds auto",
    "--domain polyhedra",
    "--domain polyhedra --thresholds auto --unroll 1",
    "--domain polyhedra,grids --thresholds auto --delay 2",
    "--domain intervals,congruences --thresholds auto --partition 8 --unroll 2",
    "--domain polyhedra --thresholds auto --unroll 1 --analysis fbfb",
    "--domain polyhedra --thresholds auto --partition 4 --unroll 1",
    "--domain polyhedra,grids --thresholds auto --partition 8 --unroll 2",
];

/// For a program with arrays, these come after the first few rungs, which settle most indices.
pub const ARRAY_RUNGS: &[&str] = &[
    "--domain intervals,congruences --arrays cells --thresholds auto",
    "--domain zones --arrays segments",
    "--domain polyhedra --arrays segments",
    "--domain zones --arrays cells --unroll 16",
    "--domain zones --arrays segments --partition 2",
];
const RUNGS_BEFORE_ARRAYS: usize = 4;

/// The ladder for this program.
pub fn rungs(program: &Program) -> Vec<&'static str> {
    let (first, later) = LADDER.split_at(RUNGS_BEFORE_ARRAYS);
    let for_arrays = if program.cfg.arrays.is_empty() { &[] } else { ARRAY_RUNGS };
    [first, for_arrays, later].concat()
}

/// Options that are absent by default, and that an empty value takes back.
const CLEARED_BY_EMPTY: [&str; 4] = ["probability", "post", "split", "live-at-exit"];

/// One way up the ladder.
pub struct Climb<'a> {
    program: &'a Rc<Program>,
    fixed: Options,
    /// The defaults of the other options that the program is given, which a rung must reset.
    pub defaults: Options,
    max_steps: Option<usize>,
    rung_work: u64,
    work_left: u64,
}

/// What one rung found.
pub struct Attempt {
    /// Those that give the same analysis of the program.
    pub options: Options,
    pub analysis: Analysis,
    /// By check.
    pub verdicts: Vec<Verdict>,
    /// It stopped at its budget, or gave up relations to stay within it.
    pub is_cut_short: bool,
}

impl<'a> Climb<'a> {
    /// The budgets grow with the program, and with `--max-steps`.
    pub fn new(program: &'a Rc<Program>) -> Outcome<Self> {
        let fixed = program.fixed_options()?.without("post");
        let given = program.options.expanded()?;
        let mut defaults = Options::new();
        for (name, _) in given.iter().filter(|(name, _)| fixed.get(name).is_none()) {
            let default = spec(name)?.default;
            if !default.is_empty() || CLEARED_BY_EMPTY.contains(&name) {
                defaults = defaults.with(name, default);
            }
        }
        let max_steps = Settings::new(&given)?.max_steps;
        let size = program.cfg.points.len();
        let scaled = |work: u64| Budget { work, ..Budget::for_unknowns(size) }.with_steps(max_steps).work;
        let rung_work = (limits::RUNG_WORK + limits::RUNG_WORK_PER_POINT * size as u64).min(limits::WORK);
        let ladder_work = (limits::LADDER_RUNGS * rung_work).min(limits::LARGE_WORK);
        Ok(Climb { program, fixed, defaults, max_steps, rung_work: scaled(rung_work), work_left: scaled(ladder_work) })
    }

    pub fn has_work_left(&self) -> bool {
        self.work_left > 0
    }

    /// Analyses the program with a rung's options. Only the `wanted` checks, which are sorted, get backward proofs.
    pub fn attempt(&mut self, rung: &Options, wanted: &[CheckId]) -> Outcome<Attempt> {
        let mut options = rung.over(&self.defaults);
        if let Some(steps) = self.max_steps {
            options = options.with("max-steps", steps);
        }
        let mut analysis = Analysis::with_options(self.program.clone(), options.over(&self.fixed), false)?;
        let work = self.rung_work.min(self.work_left);
        analysis.set_budget(Budget { work, ..analysis.budget() });
        let finished = analysis.finish();
        let is_wanted = |check| wanted.binary_search(&check).is_ok();
        let verdicts = analysis.verdicts_within(&is_wanted, work.saturating_sub(analysis.work()));
        self.work_left = self.work_left.saturating_sub(analysis.model.all_work());
        finished?;
        let is_cut_short = !analysis.is_complete() || analysis.model.setup.meter.has_met_block_limit();
        Ok(Attempt { options, analysis, verdicts, is_cut_short })
    }

    /// None if no check is `wanted`, no work is left, or the rung cannot take the program.
    pub fn try_rung(&mut self, rung: &Options, wanted: &[CheckId]) -> Option<Attempt> {
        if !self.has_work_left() || wanted.is_empty() {
            return None;
        }
        self.attempt(rung, wanted).ok()
    }
}
