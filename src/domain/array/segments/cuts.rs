//! Adding a cut splits the segments, and loses nothing. Removing one joins them.

use super::{Element, Segment, Segments};
use crate::cfg::{Atom, Expr};
use crate::domain::{State, StateDomain};
use crate::limits;
use crate::math::{Comparison, Linear};
use crate::solver::Lattice;

impl Segments {
    /// Whether k is at or above `cut`, if the sides of cuts that differ from it by a constant tell.
    pub(super) fn evident_side(&self, cuts: &[Linear], sides: &[bool], cut: &Linear) -> Option<bool> {
        if cut.as_constant().zip(self.least.as_ref()).is_some_and(|(cut, least)| cut <= least) {
            return Some(true);
        }
        for (other, &is_above) in cuts.iter().zip(sides).filter(|(other, _)| other.terms() == cut.terms()) {
            if is_above && other.constant >= cut.constant {
                return Some(true);
            }
            if !is_above && other.constant <= cut.constant {
                return Some(false);
            }
        }
        None
    }

    /// A cut on an unassigned variable could be anywhere, so such states go to both sides.
    pub(super) fn on_side(&self, state: &State, cut: &Linear, is_above: bool) -> State {
        let mut kept = self.on_side_of_value(state, cut, is_above);
        for var in cut.vars().filter(|_| self.inner.tracks_initialization()) {
            kept = self.inner.join(&kept, &self.inner.guard(state, &Atom::Initialized(var, false)));
        }
        kept
    }

    fn on_side_of_value(&self, state: &State, cut: &Linear, is_above: bool) -> State {
        if is_above {
            return self.inner.compare(state, self.k(), Comparison::Ge, self.expr(cut));
        }
        let below = self.inner.compare(state, self.k(), Comparison::Lt, self.expr(cut));
        match &self.least {
            Some(least) => self.inner.compare(&below, self.k(), Comparison::Ge, Expr::constant(least.clone())),
            None => below,
        }
    }

    pub(super) fn split(&self, element: &mut Element, cut: &Linear) {
        if element.cuts.contains(cut) {
            return;
        }
        for segment in std::mem::take(&mut element.segments) {
            let evident = self.evident_side(&element.cuts, &segment.sides, cut);
            for is_above in [false, true] {
                let state = match evident {
                    Some(side) if side != is_above => continue,
                    Some(_) => segment.state.clone(),
                    None => self.on_side(&segment.state, cut, is_above),
                };
                if !self.inner.is_empty(&state) {
                    element.segments.push(Segment { sides: [&segment.sides[..], &[is_above]].concat(), state });
                }
            }
        }
        element.cuts.push(cut.clone());
    }

    /// Puts k on its side of each cut again. A non-relational state keeps only the bounds that the cut had when it was
    /// made: after `i = 10` is learnt, k ≥ i gives k ≥ 10.
    pub(super) fn tighten(&self, element: &mut Element) {
        for segment in &mut element.segments {
            for (cut, &is_above) in element.cuts.iter().zip(&segment.sides) {
                segment.state = self.on_side(&segment.state, cut, is_above);
            }
        }
        element.segments.retain(|segment| !self.inner.is_empty(&segment.state));
    }

    pub(super) fn merge(&self, element: &mut Element, cut: &Linear) {
        let Some(at) = element.cuts.iter().position(|known| known == cut) else { return };
        element.cuts.remove(at);
        for mut segment in std::mem::take(&mut element.segments) {
            segment.sides.remove(at);
            match element.segments.iter_mut().find(|twin| twin.sides == segment.sides) {
                Some(twin) => twin.state = self.inner.join(&twin.state, &segment.state),
                None => element.segments.push(segment),
            }
        }
    }

    /// Removes a cut if splitting again would give back all that is known. Tells whether it did.
    pub(super) fn merge_if_idle(&self, element: &mut Element, cut: &Linear) -> bool {
        let mut merged = element.clone();
        self.merge(&mut merged, cut);
        let is_idle = self.segments_within(&merged, element);
        if is_idle {
            *element = merged;
        }
        is_idle
    }

    pub(super) fn merge_idle(&self, element: &mut Element, cuts: &[Linear]) {
        for cut in cuts {
            if element.cuts.contains(cut) {
                self.merge_if_idle(element, cut);
            }
        }
    }

    /// Adds the cuts that can part anything. If the state grows too large, others go.
    pub(super) fn add_cuts(&self, element: &mut Element, cuts: &[Linear]) {
        for cut in cuts.iter().filter(|cut| self.evident_side(&[], &[], cut).is_none()) {
            self.split(element, cut);
        }
        self.shrink(element, cuts);
    }

    /// Keeps a state within the limits: the idle cuts go first, then the oldest.
    pub(super) fn shrink(&self, element: &mut Element, kept: &[Linear]) {
        let fits = |element: &Element| {
            element.cuts.len() <= limits::SEGMENT_BOUNDS && element.segments.len() <= limits::SEGMENTS
        };
        if fits(element) {
            return;
        }
        let others: Vec<Linear> = element.cuts.iter().filter(|cut| !kept.contains(cut)).cloned().collect();
        for cut in &others {
            if !fits(element) {
                self.merge_if_idle(element, cut);
            }
        }
        for cut in &others {
            if !fits(element) {
                self.merge(element, cut);
                self.inner.setup.meter.notice("an array had too many segments, so some were joined".into());
            }
        }
    }

    /// Writes a cut as a form that has the same value in every state.
    pub(super) fn rewrite(&self, element: &mut Element, cut: &Linear, equal: &Linear) {
        let Some(at) = element.cuts.iter().position(|known| known == cut) else { return };
        let mut others = element.cuts.clone();
        others.remove(at);
        element.segments.retain(|segment| {
            let mut sides = segment.sides.clone();
            let side = sides.remove(at);
            self.evident_side(&others, &sides, equal) != Some(!side)
        });
        if others.contains(equal) {
            self.merge(element, cut);
        } else {
            element.cuts[at] = equal.clone();
        }
    }

    /// The same state with exactly these cuts, in this order.
    pub(super) fn with_cuts(&self, element: &Element, cuts: &[Linear]) -> Element {
        let mut result = element.clone();
        if element.cuts == cuts {
            return result;
        }
        for cut in cuts {
            self.split(&mut result, cut);
        }
        for cut in element.cuts.iter().filter(|cut| !cuts.contains(cut)) {
            self.merge(&mut result, cut);
        }
        let places: Vec<usize> = cuts.iter().filter_map(|cut| result.cuts.iter().position(|own| own == cut)).collect();
        for segment in &mut result.segments {
            segment.sides = places.iter().map(|&place| segment.sides[place]).collect();
        }
        result.cuts = cuts.to_vec();
        result
    }

    /// Whether each segment of `a` lies within those of `b` that it overlaps.
    pub(super) fn segments_within(&self, a: &Element, b: &Element) -> bool {
        self.with_cuts(a, &b.cuts)
            .segments
            .iter()
            .all(|segment| b.state_on(&segment.sides).is_some_and(|other| self.inner.leq(&segment.state, other)))
    }
}

impl Element {
    pub(super) fn state_on(&self, sides: &[bool]) -> Option<&State> {
        self.segments.iter().find(|segment| segment.sides == sides).map(|segment| &segment.state)
    }
}
