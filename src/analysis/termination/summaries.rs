//! Sums up the turns of the loops that other turns pass, innermost first.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::calls::reached;
use super::invariants::Invariants;
use super::path::{Decided, Path};
use super::ranking::{Transition, synthesise};
use super::walker::{Map, Summary, Walker};
use crate::analysis::certificates::Window;
use crate::cfg::{Cfg, PointId};
use crate::limits;
use crate::logic::Work;
use crate::math::{Formula, Linear, Rational, Var};

/// With more changed variables than this, no sums and differences of them are tried.
const MOST_PAIRED: usize = 6;

impl<'a> Map<'a> {
    /// A loop that cannot be summed up within the limits gets no summary, and nothing that passes it is decided.
    pub fn new(cfg: &'a Cfg, invariants: Invariants) -> Map<'a> {
        let (loops, calls) = (cfg.loops(), cfg.call_graph());
        let outermost: BTreeSet<PointId> = loops.outermost(&loops.order).collect();
        let is_passed = |&point: &PointId| {
            loops.is_head(point) && (cfg.points[point].procedure != cfg.main || !outermost.contains(&point))
        };
        let mut heads: Vec<PointId> = (0..cfg.points.len()).filter(is_passed).collect();
        // A callee that is followed reaches fewer procedures than its caller.
        let callees =
            |head: PointId| reached(&calls, cfg.points[head].procedure, None).into_iter().filter(|&is| is).count();
        heads.sort_by_cached_key(|&head| (callees(head), loops.height(head)));

        let is_recursive = calls.on_cycles();
        let mut map = Map { cfg, loops, calls, is_recursive, invariants, summaries: BTreeMap::new() };
        let mut work_left = limits::TERMINATION_WORK / 8;
        for head in heads {
            let work = Work::up_to(work_left.min(limits::ATTEMPT_WORK));
            if let Ok(summary) = map.summary(head, &work) {
                map.summaries.insert(head, summary);
            }
            work_left = work_left.saturating_sub(work.done());
        }
        map
    }

    fn summary(&self, head: PointId, work: &Work) -> Decided<Summary> {
        let mut walker = Walker::new(self, head, None, work);
        let beginnings = walker.beginnings(&Formula::conjunction(self.invariants.hull(head)))?;
        let turns = walker.turn(beginnings)?;
        let is_changed = |(var, value): &(&Var, &Linear)| **value != Linear::var(**var);
        let changed = turns.iter().flat_map(|turn| &turn.store.0).filter(is_changed).map(|(&var, _)| var);
        let changed: Vec<Var> = changed.sorted().dedup().collect();

        let variables = self.cfg.turn_variables(head);
        let moving = changed.iter().filter(|var| variables.contains(var)).map(|&var| Linear::var(var));
        let signed: Vec<Linear> = moving.flat_map(|var| [-&var, var]).collect();
        let mut gains = Vec::new();
        for form in &signed {
            gains.extend(least_gain(form, &turns, work)?.map(|gain| (form.clone(), gain)));
        }
        let has_gain = |form: &Linear| gains.iter().any(|(known, _)| known == form);
        let pairs = signed.iter().tuple_combinations().filter(|(a, b)| !(has_gain(a) && has_gain(b)));
        let sums: Vec<Linear> = pairs.map(|(a, b)| a + b).filter(|sum| sum.as_constant().is_none()).collect();
        for sum in sums.into_iter().filter(|_| signed.len() <= 2 * MOST_PAIRED) {
            gains.extend(least_gain(&sum, &turns, work)?.map(|gain| (sum, gain)));
        }

        // Only a recurrent set asks whether an inner loop ends, and it may not lean on an invariant.
        let transitions: Vec<_> = turns.iter().map(|turn| Transition::new(turn.clone(), Window::ONE_TURN)).collect();
        let ends =
            self.invariants.analysis.is_none() && matches!(synthesise(&transitions, &variables, work), Ok(Ok(_)));
        Ok(Summary { turns, changed, gains, ends })
    }
}

/// 1 or 0, if every turn raises the form by at least that much.
fn least_gain(form: &Linear, turns: &[Path], work: &Work) -> Decided<Option<Rational>> {
    let mut gain = Rational::ONE;
    for turn in turns {
        while !turn.implies_non_negative((turn.store.value(form) - form).shift(&-&gain), work)? {
            if gain.is_zero() {
                return Ok(None);
            }
            gain = Rational::ZERO;
        }
    }
    Ok(Some(gain))
}
