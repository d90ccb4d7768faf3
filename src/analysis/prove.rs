//! The search for a proof: a ladder of configurations, from cheap to costly, under one budget.

use std::rc::Rc;

use super::suitability::still_relevant;
use super::verdicts::alarms;
use super::{Analysis, Budget, Program, Verdict};
use crate::limits;
use crate::options::{Options, spec};
use crate::source::Outcome;

pub const LADDER: &[&str] = &[
    "--domain intervals",
    "--domain intervals --thresholds auto",
    "--domain intervals,congruences --thresholds auto",
    "--domain zones",
    "--domain octagons",
    "--domain octagons --thresholds auto",
    "--domain polyhedra",
    "--domain polyhedra --thresholds auto --unroll 1",
    "--domain polyhedra --guided --descent meet",
    "--domain polyhedra,grids --thresholds auto --delay 2",
    "--domain intervals,congruences --thresholds auto --partition 8 --unroll 2",
    "--domain polyhedra --thresholds auto --unroll 1 --analysis fbfb",
    "--domain polyhedra --thresholds auto --partition 4 --unroll 1",
    "--domain polyhedra,grids --thresholds auto --partition 4 --unroll 2 --analysis fb",
    "--domain polyhedra,grids --thresholds auto --partition 8 --unroll 2",
    "--domain intervals,congruences --unroll 32",
];

/// How hard to look for a failing run before the ladder, and after it.
const FIRST_EFFORT: usize = 1;
const LAST_EFFORT: usize = 40;

#[derive(Clone, Debug)]
pub struct Proof {
    pub verdict: Verdict,
    /// The first options that show the check safe.
    pub by: Option<Options>,
}

/// By check.
pub fn prove(program: &Rc<Program>) -> Outcome<Vec<Proof>> {
    let mut climb = Climb::new(program)?;
    let first = Analysis::with_options(program.clone(), climb.fixed.clone(), false).and_then(|mut first| {
        first.set_budget(Budget { work: limits::RUNG_WORK, ..first.budget() });
        first.finish().map(|()| first)
    })?;
    let mut verdicts = first.abstract_verdicts();
    first.search(&mut verdicts, FIRST_EFFORT);
    verdicts.iter_mut().filter(|verdict| verdict.is_safe()).for_each(|verdict| *verdict = Verdict::Possible);
    let mut by = vec![None; verdicts.len()];
    for rung in LADDER {
        let open = alarms(&verdicts);
        let Some((options, found)) = climb.try_rung(rung, &verdicts)? else { continue };
        for check in open.into_iter().filter(|check| found[check.0].is_safe()) {
            (verdicts[check.0], by[check.0]) = (found[check.0].clone(), Some(options.clone()));
        }
    }
    first.search(&mut verdicts, LAST_EFFORT);
    Ok(verdicts.into_iter().zip(by).map(|(verdict, by)| Proof { verdict, by }).collect())
}

/// The options of the first rung that proves the most, under those given by hand. With nothing to prove, polyhedra.
pub fn strongest(program: &Rc<Program>) -> Outcome<Options> {
    const WITHOUT_CHECKS: &str = "--domain polyhedra --thresholds auto";
    let mut climb = Climb::new(program)?;
    let by_hand = program.options.clone().without("preset");
    let open = vec![Verdict::Possible; program.cfg.checks.len()];
    let mut best = (0, Options::parse(if open.is_empty() { WITHOUT_CHECKS } else { LADDER[0] })?);
    for rung in LADDER {
        if best.0 < open.len()
            && let Some((_, found)) = climb.try_rung(rung, &open)?
            && let proved = found.iter().filter(|verdict| verdict.is_safe()).count()
            && proved > best.0
        {
            best = (proved, Options::parse(rung)?);
        }
    }
    Ok(by_hand.over(&still_relevant(&best.1, &by_hand)))
}

struct Climb<'a> {
    program: &'a Rc<Program>,
    fixed: Options,
    /// The defaults of the other options that the program is given, which a rung must undo.
    defaults: Options,
    work_left: u64,
}

impl<'a> Climb<'a> {
    fn new(program: &'a Rc<Program>) -> Outcome<Self> {
        let (fixed, given) = (program.fixed_options()?, program.options.expanded()?);
        let fixed = fixed.without("post");
        let others = given.iter().filter(|(name, _)| fixed.get(name).is_none()).filter_map(|(name, _)| spec(name).ok());
        let defaults = others.filter(|spec| !spec.default.is_empty() || ["probability", "post"].contains(&spec.name));
        let defaults = defaults.map(|spec| (spec.name, spec.default)).collect();
        Ok(Climb { program, fixed, defaults, work_left: limits::LADDER_WORK })
    }

    /// The rung's options and verdicts. None if nothing is left to prove, or the rung cannot take the program.
    fn try_rung(&mut self, rung: &str, so_far: &[Verdict]) -> Outcome<Option<(Options, Vec<Verdict>)>> {
        let work = self.work_left.min(limits::RUNG_WORK);
        if work == 0 || !so_far.contains(&Verdict::Possible) {
            return Ok(None);
        }
        let options = Options::parse(rung)?.over(&self.defaults);
        let Ok(mut analysis) = Analysis::with_options(self.program.clone(), options.over(&self.fixed), false) else {
            return Ok(None);
        };
        analysis.set_budget(Budget { work, ..analysis.budget() });
        let has_ended = analysis.finish().is_ok();
        let verdicts = analysis
            .verdicts_within(&|check| so_far[check.0] == Verdict::Possible, work.saturating_sub(analysis.work()));
        self.work_left = self.work_left.saturating_sub(analysis.work() + analysis.model.setup.meter.work_aside());
        Ok(has_ended.then_some((options, verdicts)))
    }
}
