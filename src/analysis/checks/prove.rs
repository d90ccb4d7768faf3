//! The search for a proof: up the ladder of configurations, then through every run if there are few.

use std::cell::RefCell;
use std::rc::Rc;

use itertools::Itertools;

use super::exhaustion::try_every_run;
#[cfg(test)]
pub use super::ladder::ARRAY_RUNGS;
pub use super::ladder::LADDER;
use super::ladder::{Climb, rungs};
use super::verdicts::{Verdict, alarms};
use crate::analysis::Program;
use crate::analysis::suitability::still_relevant;
use crate::cfg::CheckId;
use crate::options::{Options, Settings};
use crate::source::Outcome;

/// How hard to look for a failing run after the first rung, and after the last.
const FIRST_EFFORT: usize = 1;
const LAST_EFFORT: usize = 40;

#[derive(Clone, Debug)]
pub struct Proof {
    pub verdict: Verdict,
    /// The first options that show the check safe.
    pub by: Option<Options>,
    /// If no options do, but no run fails it: how many runs the program has.
    pub runs: Option<u64>,
    /// If it is still an alarm: the rungs, from 1, that were cut short or left out for want of work.
    pub cut_short: Vec<usize>,
    /// How many rungs the ladder has for this program.
    pub rungs: usize,
}

/// By check.
pub fn prove(program: &Rc<Program>) -> Outcome<Vec<Proof>> {
    prove_reporting(program, &|_| {})
}

/// As [`prove`], and says what it is about to try.
pub fn prove_reporting(program: &Rc<Program>, report: &dyn Fn(String)) -> Outcome<Vec<Proof>> {
    let checks: Vec<CheckId> = (0..program.cfg.checks.len()).map(CheckId).collect();
    let mut climb = Climb::new(program)?;
    let first = climb.attempt(&Options::parse(LADDER[0])?, &checks)?;
    let mut verdicts = first.verdicts;
    let mut by: Vec<_> = verdicts.iter().map(|verdict| verdict.is_safe().then(|| first.options.clone())).collect();
    let mut cut_short = if first.is_cut_short { vec![1] } else { Vec::new() };
    first.analysis.search(&mut verdicts, FIRST_EFFORT);

    let ladder = rungs(program);
    for (number, rung) in (1..).zip(&ladder).skip(1) {
        let open = alarms(program, &verdicts);
        if open.is_empty() {
            break;
        }
        report(format!("rung {number} of {}: {rung}", ladder.len()));
        let Some(attempt) = climb.try_rung(&Options::parse(rung)?, &open) else {
            cut_short.push(number);
            continue;
        };
        if attempt.is_cut_short {
            cut_short.push(number);
        }
        for CheckId(check) in open.into_iter().filter(|check| attempt.verdicts[check.0].is_safe()) {
            verdicts[check] = attempt.verdicts[check].clone();
            by[check] = Some(attempt.options.clone());
        }
    }

    report("trying runs".into());
    let runs = settle_by_exhaustion(program, &mut verdicts);
    first.analysis.search(&mut verdicts, LAST_EFFORT);
    let proof = |(verdict, by): (Verdict, Option<Options>)| Proof {
        runs: runs.filter(|_| verdict.is_safe() && by.is_none()),
        cut_short: if verdict == Verdict::Possible { cut_short.clone() } else { Vec::new() },
        rungs: ladder.len(),
        verdict,
        by,
    };
    let mut proofs: Vec<Proof> = verdicts.into_iter().zip(by).map(proof).collect();
    // These owe nothing to the ladder.
    for repetition in &program.repetitions {
        let verdict = proofs[repetition.check.0].verdict.clone();
        proofs[repetition.check.0] =
            Proof { rungs: ladder.len(), verdict, by: None, runs: None, cut_short: Vec::new() };
    }
    Ok(proofs)
}

/// Settles every alarm, if all runs can be tried. Then it gives their number.
fn settle_by_exhaustion(program: &Program, verdicts: &mut [Verdict]) -> Option<u64> {
    let open = alarms(program, verdicts);
    if open.is_empty() {
        return None;
    }
    let mut runs = try_every_run(&program.cfg)?;
    for CheckId(check) in open {
        verdicts[check] = runs.failures[check].take().map_or(Verdict::Proved, Verdict::Fails);
    }
    Some(runs.count)
}

impl Proof {
    /// Says which rungs could not do their best on this alarm, if there are any.
    pub fn shortfall(&self) -> Option<String> {
        let rungs = match &self.cut_short[..] {
            [] => return None,
            [only] => format!("rung {only}"),
            several => format!("rungs {}", several.iter().join(", ")),
        };
        Some(format!("the budget cut short {rungs} of the {} that are tried", self.rungs))
    }
}

/// The first options that prove all the `wanted` checks, which are sorted. Each rung is tried alone, then on top of
/// the `present` options, then in a product with their domain.
pub fn prove_together(program: &Rc<Program>, present: &Options, wanted: &[CheckId]) -> Option<Options> {
    let mut climb = Climb::new(program).ok()?;
    let present = present.expanded().ok()?;
    let present: Options = present.iter().filter(|(name, _)| climb.defaults.get(name).is_some()).collect();
    let present = present.without("post");
    let domains = |options: &Options| Settings::new(options).map(|settings| settings.domains).unwrap_or_default();
    for rung in rungs(program) {
        let rung = Options::parse(rung).ok()?;
        let on_top = rung.over(&still_relevant(&present, &rung));
        // Intervals would add nothing to a product.
        let further = domains(&rung).into_iter().filter(|name| name != "intervals");
        let factors = domains(&present).into_iter().chain(further).unique().join(",");
        let product = rung.over(&present).with("domain", factors);
        for candidate in [rung, on_top, product].into_iter().dedup() {
            if let Some(attempt) = climb.try_rung(&candidate, wanted)
                && wanted.iter().all(|check| attempt.verdicts[check.0].is_safe())
            {
                return Some(attempt.options);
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
    let fixed = fixed.with("max-steps", program.options.get("max-steps").unwrap_or_default());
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
    for rung in rungs(program) {
        let Some(attempt) = climb.try_rung(&Options::parse(rung)?, &checks) else { continue };
        let proved = attempt.verdicts.iter().filter(|verdict| verdict.is_safe()).count();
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
