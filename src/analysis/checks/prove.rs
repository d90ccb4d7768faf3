//! The search for a proof: a ladder of configurations, from cheap to costly, under one budget.

use std::cell::RefCell;
use std::rc::Rc;

use itertools::Itertools;

use super::verdicts::{Verdict, alarms};
use crate::analysis::suitability::still_relevant;
use crate::analysis::{Analysis, Budget, Program};
use crate::cfg::CheckId;
use crate::limits;
use crate::options::{Options, Settings, spec};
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
    let (options, first) = climb.analyse(&Options::parse(LADDER[0])?)?;
    let mut verdicts = climb.judge(&first, &|_| true);
    let mut by: Vec<_> = verdicts.iter().map(|verdict| verdict.is_safe().then(|| options.clone())).collect();
    first.search(&mut verdicts, FIRST_EFFORT);
    for rung in &LADDER[1..] {
        let open = alarms(&verdicts);
        let Some((options, found)) = climb.try_rung(&Options::parse(rung)?, &open) else { continue };
        for CheckId(check) in open.into_iter().filter(|check| found[check.0].is_safe()) {
            verdicts[check] = found[check].clone();
            by[check] = Some(options.clone());
        }
    }
    first.search(&mut verdicts, LAST_EFFORT);
    Ok(verdicts.into_iter().zip(by).map(|(verdict, by)| Proof { verdict, by }).collect())
}

/// The first options that prove all the `wanted` checks, which are sorted. Each rung is tried alone, then on top of
/// the `present` options, then in a product with their domain.
pub fn prove_together(program: &Rc<Program>, present: &Options, wanted: &[CheckId]) -> Option<Options> {
    let mut climb = Climb::new(program).ok()?;
    let present = present.expanded().ok()?;
    let present: Options = present.iter().filter(|(name, _)| climb.defaults.get(name).is_some()).collect();
    let present = present.without("post");
    let domains = |options: &Options| Settings::new(options).map(|settings| settings.domains).unwrap_or_default();
    for rung in LADDER {
        let rung = Options::parse(rung).ok()?;
        let on_top = rung.over(&still_relevant(&present, &rung));
        // Intervals would add nothing to a product.
        let further = domains(&rung).into_iter().filter(|name| name != "intervals");
        let factors = domains(&present).into_iter().chain(further).unique().join(",");
        let product = rung.over(&present).with("domain", factors);
        for candidate in [rung, on_top, product].into_iter().dedup() {
            if let Some((options, found)) = climb.try_rung(&candidate, wanted)
                && wanted.iter().all(|check| found[check.0].is_safe())
            {
                return Some(options);
            }
        }
    }
    None
}

/// The options of the first rung that proves the most, under those given by hand.
pub fn strongest(program: &Rc<Program>) -> Outcome<Options> {
    let by_hand = program.options.clone().without("preset");
    Ok(by_hand.over(&still_relevant(&best_rung(program)?, &by_hand)))
}

/// A program's text and fixed options, with its best rung.
struct Climbed {
    text: String,
    fixed: Options,
    rung: &'static str,
}

thread_local! {
    /// The page asks about one program many times: for its menus, its analysis, and the link of every step.
    static LAST_CLIMBED: RefCell<Option<Climbed>> = const { RefCell::new(None) };
}

/// The first rung that proves the most.
pub fn best_rung(program: &Rc<Program>) -> Outcome<Options> {
    let text = program.source.text();
    let fixed = program.fixed_options()?.with("language", program.language.name());
    let climbed = match LAST_CLIMBED.take() {
        Some(last) if last.text == text && last.fixed == fixed => last,
        _ => Climbed { text: text.to_owned(), fixed, rung: climb_to_best(program)? },
    };
    let options = Options::parse(climbed.rung);
    LAST_CLIMBED.set(Some(climbed));
    options
}

fn climb_to_best(program: &Rc<Program>) -> Outcome<&'static str> {
    const WITHOUT_CHECKS: &str = "--domain polyhedra --thresholds auto";
    let checks: Vec<CheckId> = (0..program.cfg.checks.len()).map(CheckId).collect();
    if checks.is_empty() {
        return Ok(WITHOUT_CHECKS);
    }
    let mut climb = Climb::new(program)?;
    let (mut best, mut most_proved) = (LADDER[0], 0);
    for rung in LADDER {
        let Some((_, found)) = climb.try_rung(&Options::parse(rung)?, &checks) else { continue };
        let proved = found.iter().filter(|verdict| verdict.is_safe()).count();
        if proved > most_proved {
            best = rung;
            most_proved = proved;
        }
        if proved == checks.len() {
            break;
        }
    }
    Ok(best)
}

/// One way up the ladder.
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
        let defaults =
            others.filter(|spec| !spec.default.is_empty() || ["probability", "post", "split"].contains(&spec.name));
        let defaults = defaults.map(|spec| (spec.name, spec.default)).collect();
        Ok(Climb { program, fixed, defaults, work_left: limits::LADDER_WORK })
    }

    fn rung_budget(&self) -> u64 {
        self.work_left.min(limits::RUNG_WORK)
    }

    /// The rung's options, and its analysis as far as its budget goes.
    fn analyse(&mut self, rung: &Options) -> Outcome<(Options, Analysis)> {
        let options = rung.over(&self.defaults);
        let mut analysis = Analysis::with_options(self.program.clone(), options.over(&self.fixed), false)?;
        analysis.set_budget(Budget { work: self.rung_budget(), ..analysis.budget() });
        analysis.finish().inspect_err(|_| self.pay_for(&analysis))?;
        Ok((options, analysis))
    }

    fn judge(&mut self, analysis: &Analysis, wanted: &dyn Fn(CheckId) -> bool) -> Vec<Verdict> {
        let verdicts = analysis.verdicts_within(wanted, self.rung_budget().saturating_sub(analysis.work()));
        self.pay_for(analysis);
        verdicts
    }

    fn pay_for(&mut self, analysis: &Analysis) {
        self.work_left = self.work_left.saturating_sub(analysis.model.all_work());
    }

    /// The rung's options and verdicts. None if no check is `wanted`, no work is left, or the rung cannot take the
    /// program. `wanted` is sorted.
    fn try_rung(&mut self, rung: &Options, wanted: &[CheckId]) -> Option<(Options, Vec<Verdict>)> {
        if self.work_left == 0 || wanted.is_empty() {
            return None;
        }
        let (options, analysis) = self.analyse(rung).ok()?;
        Some((options, self.judge(&analysis, &|check| wanted.binary_search(&check).is_ok())))
    }
}
