//! Call strings (Sharir & Pnueli, 1981): a procedure is analysed once for each stack of calls that is kept apart.

use std::rc::Rc;

use crate::cfg::Site;
use crate::graph::index_type;
use crate::solver::Unknown;

index_type! {
    /// A point in one context.
    NodeId
}

impl NodeId {
    /// The first unknowns of a numeric system are the nodes, in their order.
    pub fn unknown(self) -> Unknown {
        Unknown(self.0)
    }

    /// The node of an unknown of the forward system.
    pub fn of(unknown: Unknown) -> NodeId {
        NodeId(unknown.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CallString {
    /// The last few call sites, the latest first. The main program has none.
    Last(Rc<[Site]>),
    /// The whole stack: this call, on top of the call string of its node.
    Whole { caller: NodeId, site: Site },
}

/// Which calls of a procedure are kept apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallSensitivity {
    /// Those whose last so many call sites differ.
    Sites(usize),
    /// All, so that calls in a row are not widened like a loop. Only a procedure that is on the stack more than
    /// `recursion` times goes back to its latest context.
    All { recursion: usize },
}

impl Default for CallString {
    fn default() -> CallString {
        CallString::Last(Rc::default())
    }
}

impl CallString {
    /// The node whose call is on top of a whole stack.
    pub fn caller(&self) -> Option<NodeId> {
        match self {
            CallString::Whole { caller, .. } => Some(*caller),
            CallString::Last(_) => None,
        }
    }

    /// With one more call, cut to `length` sites.
    pub fn pushed(&self, site: Site, length: usize) -> CallString {
        let earlier: &[Site] = match self {
            CallString::Last(sites) => sites,
            CallString::Whole { .. } => &[],
        };
        CallString::Last(std::iter::once(site).chain(earlier.iter().copied()).take(length).collect())
    }
}
