//! Why an alarm stands: the step of the forward pass at which the states that fail the check got in.
//!
//! The failing states are carried backward through the trace, in a sharp domain that can hold what the analysis's
//! coarse one cannot, until a step is found whose result holds some of them while its operands hold none.

mod finer;
mod search;
mod trail;

use crate::analysis::code::points_with_checks;
use crate::analysis::numeric::{Reach, Transfer};
use crate::analysis::{Analysis, NodeId};
use crate::cfg::{Action, CheckId, ExprKind, Piece, PointId};
use crate::domain::State;
use crate::options::{Options, Pass};
use search::Search;
pub use trail::{Blame, Cause};

const SHARP: &str = "--domain polyhedra,congruences --partition 4";
/// The options that decide the graph of contexts, which both domains must share.
const CONTEXT_OPTIONS: [&str; 3] = ["unroll", "context", "split"];

impl Analysis {
    /// None unless a traced forward pass came first and has ended, or if the search runs out of budget.
    pub fn blame(&self, check: CheckId) -> Option<Blame> {
        if self.passes[0].direction != Pass::Forward || !self.is_complete() {
            return None;
        }
        let own = self.model.options.expanded().ok()?;
        let contexts: Options = own.iter().filter(|(name, _)| CONTEXT_OPTIONS.contains(name)).collect();
        let fixed = self.program().fixed_options().ok()?.without("post");
        let options = Options::parse(SHARP).ok()?.over(&contexts).over(&fixed);
        let sharp = Analysis::with_options(self.program().clone(), options, false).ok()?;
        self.model.setup.meter.aside(|| Search::new(self, &sharp, check)?.run())
    }

    /// Whether the invariants show that no run passes the check: it fails, unless it is never reached.
    pub fn nothing_passes(&self, check: CheckId) -> bool {
        let (Some(numeric), Some(states)) = (self.model.numeric(), self.invariants()) else { return false };
        let watched = |met| met == check;
        let holds_check = points_with_checks(self.cfg(), &watched);
        let lets_nothing_pass = |node: NodeId| {
            let mut reach = Reach::new(&watched);
            Transfer::new(numeric, node, Some(&states)).observed(&mut reach).edge(0, &states[node]);
            reach.found.iter().all(|(_, reaching, _)| {
                let mut transfer = Transfer::new(numeric, node, Some(&states));
                let passing = self.passing(&mut transfer, numeric.graph.nodes[node].point, check, reaching);
                passing.iter().any(|state| numeric.domain.is_empty(state))
            })
        };
        numeric.graph.ids().filter(|&node| holds_check[numeric.graph.nodes[node].point]).all(lets_nothing_pass)
    }

    /// The part of `reaching` that passes a check in the point's code.
    fn passing(&self, transfer: &mut Transfer, point: PointId, check: CheckId, reaching: &State) -> Option<State> {
        let mut passing = None;
        self.cfg().points[point].next.walk(&mut |piece| match piece {
            Piece::Action(Action::Assert(id, condition)) if *id == check => {
                passing = Some(transfer.filter(condition, reaching, true));
            }
            Piece::Expr(expr) => expr.walk(&mut |node| {
                if matches!(node.kind(), ExprKind::Require(_, id, _) if *id == check) {
                    passing = Some(transfer.assume_checks(node, reaching));
                }
            }),
            _ => {}
        });
        passing
    }
}
