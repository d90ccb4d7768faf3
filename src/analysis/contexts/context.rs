//! A context, and what an edge and a call do to it.

use super::branches::{Branches, Partitioning};
use super::calls::{CallSensitivity, CallString, NodeId};
use super::iterations::{Iterations, Unrolling};
use crate::cfg::{Call, Cfg, PointId};

/// What is remembered of the path to a point.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Context {
    pub calls: CallString,
    pub iterations: Iterations,
    pub branches: Branches,
}

/// What the options ask to keep apart inside a procedure.
pub struct PathSensitivity<'a> {
    pub cfg: &'a Cfg,
    pub unrolling: Unrolling,
    pub partitioning: Partitioning,
}

impl Context {
    /// At a point where a path starts.
    pub fn initial(point: PointId, paths: &PathSensitivity) -> Context {
        Context { iterations: paths.unrolling.along(&[], point), ..Context::default() }
    }

    /// After the edge with this index among those that leave `from`.
    pub fn along_edge(&self, from: PointId, edge: usize, paths: &PathSensitivity) -> Context {
        let to = paths.cfg.points[from].next.edges()[edge].to;
        Context {
            calls: self.calls.clone(),
            iterations: paths.unrolling.along(&self.iterations, to),
            branches: paths.partitioning.along(&self.branches, from, edge, to),
        }
    }

    /// The call string of the callee, for a call from the node `caller`, which has this context.
    /// `running` gives the call strings under which the callee is on the stack already, the latest first.
    pub fn across_call(
        &self,
        caller: NodeId,
        call: &Call,
        sensitivity: CallSensitivity,
        running: impl FnOnce() -> Vec<CallString>,
    ) -> CallString {
        match sensitivity {
            CallSensitivity::Sites(length) => self.calls.pushed(call.site, length),
            CallSensitivity::All { recursion } => {
                let mut running = running();
                if running.len() > recursion {
                    running.swap_remove(0)
                } else {
                    CallString::Whole { caller, site: call.site }
                }
            }
        }
    }

    /// The part that speaks of the path inside the procedure.
    pub fn path(&self) -> (&Iterations, &Branches) {
        (&self.iterations, &self.branches)
    }
}
