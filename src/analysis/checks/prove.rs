//! The search for a proof: a ladder of configurations, from cheap to costly, under one budget.

use std::rc::Rc;

use super::{Verdict, alarms};
use crate::analysis::suitability::still_relevant;
use crate::analysis::{Analysis, Budget, Program};
use crate::cfg::CheckId;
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

/// How hard to look for a failing run after the first rung, and after the last.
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
    let (options, first) = climb.analyse(LADDER[0])?;
    let mut verdicts = climb.judge(&first, &|_| true);
    let mut by: Vec<_> = verdicts.iter().map(|verdict| verdict.is_safe().then(|| options.clone())).collect();
    first.search(&mut verdicts, FIRST_EFFORT);
    for rung in &LADDER[1..] {
        let open = alarms(&verdicts);
        let Some((options, found)) = climb.try_rung(rung, &verdicts) else { continue };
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
            && let Some((_, found)) = climb.try_rung(rung, &open)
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

    fn allowance(&self) -> u64 {
        self.work_left.min(limits::RUNG_WORK)
    }

    /// The rung's options, and its analysis as far as the allowance goes.
    fn analyse(&mut self, rung: &str) -> Outcome<(Options, Analysis)> {
        let options = Options::parse(rung)?.over(&self.defaults);
        let mut analysis = Analysis::with_options(self.program.clone(), options.over(&self.fixed), false)?;
        analysis.set_budget(Budget { work: self.allowance(), ..analysis.budget() });
        analysis.finish().inspect_err(|_| self.pay_for(&analysis))?;
        Ok((options, analysis))
    }

    fn judge(&mut self, analysis: &Analysis, wanted: &dyn Fn(CheckId) -> bool) -> Vec<Verdict> {
        let verdicts = analysis.verdicts_within(wanted, self.allowance().saturating_sub(analysis.work()));
        self.pay_for(analysis);
        verdicts
    }

    fn pay_for(&mut self, analysis: &Analysis) {
        self.work_left = self.work_left.saturating_sub(analysis.model.all_work());
    }

    /// The rung's options and verdicts. None if nothing is left to prove, or the rung cannot take the program.
    fn try_rung(&mut self, rung: &str, so_far: &[Verdict]) -> Option<(Options, Vec<Verdict>)> {
        if self.work_left == 0 || !so_far.contains(&Verdict::Possible) {
            return None;
        }
        let (options, analysis) = self.analyse(rung).ok()?;
        Some((options, self.judge(&analysis, &|check| so_far[check.0] == Verdict::Possible)))
    }
}
