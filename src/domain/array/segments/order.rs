//! The lattice: two states are first given the same cuts, and then go segment by segment.
//!
//! A cut that one of them lacks may part off an empty segment. That is how the join at a loop's head finds that
//! `[0, i)` is initialised: on entry it is ⊥.

use super::{Element, Segment, Segments};
use crate::domain::State;
use crate::limits;
use crate::math::Linear;
use crate::solver::Lattice;

/// After so many widenings that add cuts or segments, the cuts stay as they are and ∇ always widens, so that the
/// iteration ends.
const MOST_GROWTHS: usize = 6;

fn all_cuts(a: &Element, b: &Element) -> Vec<Linear> {
    let further = b.cuts.iter().filter(|cut| !a.cuts.contains(cut));
    a.cuts.iter().chain(further).take(limits::SEGMENT_BOUNDS).cloned().collect()
}

impl Segments {
    /// A segment that only one has is kept as it is.
    fn unite(&self, a: &Element, b: &Element, cuts: &[Linear], combine: impl Fn(&State, &State) -> State) -> Element {
        let mut result = self.with_cuts(a, cuts);
        result.scalars = combine(&a.scalars, &b.scalars);
        for segment in self.with_cuts(b, cuts).segments {
            match result.segments.iter_mut().find(|twin| twin.sides == segment.sides) {
                Some(twin) => twin.state = combine(&twin.state, &segment.state),
                None => result.segments.push(segment),
            }
        }
        result
    }

    /// A segment that only one has is ⊥.
    pub(super) fn intersect(
        &self,
        a: &Element,
        b: &Element,
        cuts: &[Linear],
        combine: impl Fn(&State, &State) -> State,
    ) -> Element {
        let (mut result, b) = (self.with_cuts(a, cuts), self.with_cuts(b, cuts));
        result.scalars = combine(&a.scalars, &b.scalars);
        let both = |segment: Segment| {
            Some(Segment { state: combine(&segment.state, b.state_on(&segment.sides)?), sides: segment.sides })
        };
        result.segments = result.segments.into_iter().filter_map(both).collect();
        self.pruned(result)
    }
}

impl Lattice for Segments {
    type Element = Element;

    fn bottom(&self) -> Element {
        Element { scalars: self.inner.bottom(), cuts: Vec::new(), segments: Vec::new(), growths: 0 }
    }

    fn top(&self) -> Element {
        let whole = Segment { sides: Vec::new(), state: self.inner.top() };
        Element { scalars: self.inner.top(), cuts: Vec::new(), segments: vec![whole], growths: 0 }
    }

    fn is_bottom(&self, a: &Element) -> bool {
        a.segments.is_empty()
    }

    fn leq(&self, a: &Element, b: &Element) -> bool {
        self.inner.leq(&a.scalars, &b.scalars) && self.segments_within(a, b)
    }

    fn join(&self, a: &Element, b: &Element) -> Element {
        let mut joined = self.unite(a, b, &all_cuts(a, b), |a, b| self.inner.join(a, b));
        self.shrink(&mut joined, &a.cuts);
        joined
    }

    fn meet(&self, a: &Element, b: &Element) -> Element {
        let mut met = self.intersect(a, b, &all_cuts(a, b), |a, b| self.inner.meet(a, b));
        self.shrink(&mut met, &a.cuts);
        met
    }

    fn widen(&self, old: &Element, new: &Element) -> Element {
        if self.is_bottom(old) {
            return new.clone();
        }
        let may_grow = old.growths < MOST_GROWTHS;
        let cuts = if may_grow { all_cuts(old, new) } else { old.cuts.clone() };
        // A segment that has just appeared has no iterate to be compared with. Widening only the others would leave
        // them at odds with it: the scalars would say i ≥ 0, and the segment `[0, i)` still i = 1.
        let joined = self.unite(old, new, &cuts, |old, new| self.inner.join(old, new));
        if may_grow && joined.segments.len() > self.with_cuts(old, &cuts).segments.len() {
            return Element { growths: old.growths + 1, ..joined };
        }
        let widened = self.unite(old, new, &cuts, |old, new| self.inner.widen(old, &self.inner.join(old, new)));
        Element { growths: old.growths + usize::from(cuts != old.cuts), ..widened }
    }

    fn narrow(&self, old: &Element, new: &Element) -> Element {
        self.intersect(old, new, &old.cuts, |old, new| self.inner.narrow(old, &self.inner.meet(old, new)))
    }
}
