//! The forward and backward systems of a numeric domain.

mod abstraction;
mod arrays;
mod backward;
mod budget;
mod calls;
mod conditions;
mod entry;
mod forward;
mod observer;
mod preimage;
mod setup;
mod sides;
mod thresholds;
mod transfer;

use std::cell::OnceCell;
use std::rc::Rc;

pub use backward::Backward;
pub use forward::Forward;
pub use observer::{AtCall, Reach};
pub use preimage::Preimage;
pub use setup::Factor;
pub use transfer::Transfer;

use super::{ContextGraph, NodeId, Program};
use crate::cfg::{Cfg, Cond, Next, PointId};
use crate::domain::array::ArrayDomain;
use crate::domain::{Domain, Setup, State};

/// What every pass of one analysis shares.
pub struct Numeric {
    pub program: Rc<Program>,
    pub graph: ContextGraph,
    pub domain: Domain,
    /// The same domain, if the program has arrays.
    arrays: Option<Rc<dyn ArrayDomain<Element = State>>>,
    pub setup: Rc<Setup>,
    local_iterations: usize,
    /// The domain loses nothing, so neither may the transfer functions.
    is_exact: bool,
    /// Its widening may drop a fact that is stable.
    is_erratic: bool,
    changes: OnceCell<entry::Changes>,
    pub bottom: State,
    pub top: State,
}

impl Numeric {
    pub fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    /// The states that pass the condition, or, if `truth` is false, its negation. It holds no call.
    pub fn filter(&self, state: &State, condition: &Cond, truth: bool) -> State {
        Transfer::alone(self).filter(condition, state, truth)
    }

    /// The state with nothing but the point's written variables.
    pub fn visible(&self, point: PointId, state: &State) -> State {
        let scope = &self.cfg().points[point].scope;
        self.domain.forget(state, &|var| scope.binary_search(&var).is_err())
    }

    /// Whether a loop should be widened at this node rather than at another.
    fn is_natural_head(&self, node: NodeId) -> bool {
        let node = &self.graph.nodes[node];
        let procedure = &self.cfg().procedures[self.cfg().points[node.point].procedure];
        super::code::is_loop_head(self.cfg(), node.point) || [procedure.entry, procedure.exit].contains(&node.point)
    }

    fn next(&self, node: NodeId) -> &Next {
        &self.cfg().points[self.graph.nodes[node].point].next
    }
}
