//! The settings of a solver.

use crate::options::{Descent, Iteration};

#[derive(Clone, Debug)]
pub struct Plan {
    pub iteration: Iteration,
    /// By unknown; they cut every cycle.
    pub widening_points: Vec<bool>,
    /// If false, widening points only join.
    pub widens: bool,
    /// How often a widening point grows by ⊔ before ∇ takes over.
    pub delay: usize,
    /// How often a widening point is refined in one descent. With 0 there is no descent.
    pub narrowing: usize,
    /// Whether a widening point is refined with Δ or with ⊓.
    pub descent: Descent,
    /// Branches join the system only once they are feasible.
    pub guided: bool,
    /// The dual sequences are followed, so the result lies below a fixpoint.
    pub from_below: bool,
    /// Every step is recorded.
    pub traced: bool,
}
