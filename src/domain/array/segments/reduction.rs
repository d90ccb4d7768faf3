//! What the segments imply of the scalars. If k = 0 throughout `[0, i)`, then i ≤ 1.
//!
//! A state is shown with that, since the next step may use it. It is not stored, since it could undo a widening.

use super::{Element, Segment, Segments};
use crate::cfg::Expr;
use crate::domain::{State, StateDomain};
use crate::math::{Comparison, Linear, Rational};
use crate::solver::Lattice;

impl Segments {
    /// The indices on either side of each cut must lie in some segment.
    pub(super) fn reduced_scalars(&self, element: &Element) -> State {
        let mut scalars = element.scalars.clone();
        // A cut on an unassigned variable names no index.
        if self.inner.tracks_initialization() {
            return scalars;
        }
        for index in element.cuts.iter().flat_map(|cut| [cut.clone().shift(&-Rational::ONE), cut.clone()]) {
            let holding = element.segments.iter().map(|segment| self.where_it_holds(element, segment, &index));
            let below_all = self.least.iter().map(|least| {
                self.inner.compare(&scalars, self.expr(&index), Comparison::Lt, Expr::constant(least.clone()))
            });
            let possible = self.inner.join_all(holding.chain(below_all));
            if !self.inner.leq(&scalars, &possible) {
                scalars = self.inner.meet(&scalars, &possible);
            }
        }
        scalars
    }

    /// The values of the scalars for which the segment holds this index.
    fn where_it_holds(&self, element: &Element, segment: &Segment, index: &Linear) -> State {
        let mut state = self.inner.compare(&segment.state, self.k(), Comparison::Eq, self.expr(index));
        for (cut, &is_above) in element.cuts.iter().zip(&segment.sides) {
            let side = if is_above { Comparison::Ge } else { Comparison::Lt };
            state = self.inner.compare(&state, self.expr(&(index - cut)), side, Expr::constant(0));
        }
        self.project(&state)
    }
}
