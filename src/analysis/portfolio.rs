//! Several iterations of one analysis, intersected.
//!
//! Widening is not monotone: a more precise iterate can lead to a worse result, and no one way of iterating is best on
//! every program. Each result is sound, so their intersection is too.

use super::{Analysis, Budget};
use crate::cfg::PointId;
use crate::domain::State;
use crate::domain::catalog::Trait;
use crate::limits;
use crate::options::Options;

const VARIATIONS: &[&str] = &["--iteration gauss-seidel", "--thresholds auto --delay 2", "--domain octagons"];

impl Analysis {
    /// The variations of a complete analysis that end within a small budget. None unless it was itself that cheap,
    /// and its widening is erratic.
    pub fn variations(&self) -> Vec<Analysis> {
        let is_erratic = self.model.domains.iter().any(|entry| entry.has(Trait::Erratic))
            && self.passes[0].solver.plan().widening_points.contains(&true);
        let cheap = limits::PORTFOLIO_WORK * self.model.domains.len() as u64;
        let vary = |change: &str| {
            let options = Options::parse(change).ok()?.over(&self.model.options);
            let mut other = Analysis::with_options(self.program().clone(), options, false).ok()?;
            other.set_budget(Budget { work: 4 * cheap, ..other.budget() });
            (other.finish().is_ok() && other.is_complete()).then_some(other)
        };
        let is_worth_it = is_erratic && self.work() < cheap;
        VARIATIONS.iter().copied().filter(|_| is_worth_it).filter_map(vary).collect()
    }

    /// A point's state after one pass, within those of the variations.
    pub fn state_within(&self, variations: &[Analysis], pass: usize, point: PointId) -> State {
        let mut state = self.passes[pass].state(point, usize::MAX);
        for other in variations {
            if let Some((own, theirs)) = self.model.numeric().zip(other.model.numeric()) {
                state = own
                    .domain
                    .constrain(&state, &theirs.domain.constraints(&other.passes[pass].state(point, usize::MAX)));
            }
        }
        state
    }
}
