//! What the search for the cause of an alarm follows, and what it finds.

use crate::analysis::NodeId;
use crate::cfg::PointId;
use crate::domain::State;

#[derive(Clone)]
pub struct Blame {
    pub cause: Cause,
    /// The step that let the failing states in, and its point.
    pub step: Option<usize>,
    pub point: PointId,
    /// Those states, in words.
    pub states: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    Widening,
    Join,
    /// The transfer function of this code.
    Transfer(String),
    /// The summaries of these procedures, which the code at the point calls.
    Summary(Vec<String>),
    /// The state before the check excludes the failure, but the domain's test does not see it.
    Check,
    /// The states can be traced back to the start of the program.
    Nothing,
}

/// States of a node that may lead to the failure. The node's value after `steps` steps holds some.
pub struct Trail {
    pub node: NodeId,
    pub steps: usize,
    pub bad: State,
    /// A call on the way from here that sharper summaries would have stopped. It is blamed if no step is.
    pub weak_call: Option<Blame>,
}
