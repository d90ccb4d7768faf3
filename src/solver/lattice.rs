//! What a solver needs of the values it iterates on.

/// A lattice is an object, so that its parameters (bounds, thresholds) are fields.
pub trait Lattice {
    type Element: Clone + 'static;

    fn bottom(&self) -> Self::Element;
    fn top(&self) -> Self::Element;
    fn leq(&self, a: &Self::Element, b: &Self::Element) -> bool;
    fn join(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn meet(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// `old` ∇ `new`, given `old` ⊑ `new`. The result is above both, and feeding it back as `old` always ends.
    /// The default suits a lattice with no infinite ascending chain.
    fn widen(&self, old: &Self::Element, new: &Self::Element) -> Self::Element {
        self.join(old, new)
    }

    /// `old` Δ `new`, given `new` ⊑ `old`. The result lies between them.
    /// The default suits a lattice with no infinite descending chain.
    fn narrow(&self, old: &Self::Element, new: &Self::Element) -> Self::Element {
        self.meet(old, new)
    }

    /// Whether it is the least element.
    fn is_bottom(&self, a: &Self::Element) -> bool {
        self.leq(a, &self.bottom())
    }

    fn equal(&self, a: &Self::Element, b: &Self::Element) -> bool {
        self.leq(a, b) && self.leq(b, a)
    }
}
